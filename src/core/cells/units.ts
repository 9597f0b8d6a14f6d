// What may stand beside a number.

/**
 * The codes of ISO 4217: those in use, and those that the euro and others have replaced. `Intl` has
 * a list too, but not the same one in every runtime.
 */
const CODES = "AED AFN ALL AMD ANG AOA ARS ATS AUD AWG AZN BAM BBD BDT BEF BGN BHD BIF BMD BND " +
  "BOB BRL BSD BTN BWP BYN BYR BZD CAD CDF CHF CLP CNH CNY COP CRC CUC CUP CVE CYP CZK DEM DJF " +
  "DKK DOP DZD EEK EGP ERN ESP ETB EUR FIM FJD FKP FRF GBP GEL GHS GIP GMD GNF GRD GTQ GYD HKD " +
  "HNL HRK HTG HUF IDR IEP ILS INR IQD IRR ISK ITL JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD " +
  "KZT LAK LBP LKR LRD LSL LTL LUF LVL LYD MAD MDL MGA MKD MMK MNT MOP MRU MTL MUR MVR MWK MXN " +
  "MYR MZN NAD NGN NIO NLG NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PTE PYG QAR RON RSD RUB RWF " +
  "SAR SBD SCR SDG SEK SGD SHP SIT SKK SLE SLL SOS SRD SSP STN SVC SYP SZL THB TJS TMT TND TOP " +
  "TRY TTD TWD TZS UAH UGX USD UYU UZS VED VEF VES VND VUV WST XAF XAG XAU XCD XCG XDR XOF XPF " +
  "XSU YER ZAR ZMW ZWG ZWL";

/** `\p{Sc}` says the same, but takes long to make, and grows with the runtime. */
const SIGN = /[$¢-¥֏؋৲৳૱௹฿៛\u20a0-\u20cf﷼﹩￠￡￥￦]/.source;
const NAME =
  /[kK]r\.?|zł|Kč|Ft|Fr\.|Rs\.?|Rp|RM|TL|lei|руб\.?|грн|лв\.|[円元원]|[ء-ي]\.[ء-ي]\.?/.source;
/** A sign may have its country, as `US$` and `$ CA` do. */
const CURRENCY = new RegExp(`^(?:[A-Z]{0,3}${SIGN}|\\$ ?(?:US|CA|AU)|${NAME})$`);

export function isCurrency(text: string): boolean {
  if (CURRENCY.test(text)) return true;
  return /^[A-Z]{3}$/.test(text) && CODES.includes(text);
}

/** ISO 4217 gives these no minor unit, and those a thousandth. `¥` is left out, as the yuan has it too. */
const WITHOUT_PLACES =
  /^(?:[円₩원₫₲]|JP[Y¥]|BIF|CLP|DJF|GNF|ISK|KMF|KRW|PYG|RWF|UGX|VND|VUV|X[AOP]F)$/;
const WITH_THREE_PLACES = /^(?:BHD|IQD|JOD|KWD|LYD|OMR|TND)$/;

/** The places of a currency that has none or three, and so shows what `1,250` means. */
export function placesOf(unit: string): 0 | 3 | undefined {
  if (WITHOUT_PLACES.test(unit)) return 0;
  return WITH_THREE_PLACES.test(unit) ? 3 : undefined;
}

/** The symbol of a physical unit, with or without a prefix. */
export const SYMBOL =
  /^(?:[kMGTcdhmnpu]?(?:[gmstlLVAWJNKCFHSTB]|Hz|Pa|Wh|Ah|eV|mol|bar|cal|rad|Ohm|bit)[23]?|deg ?[CF]?|min|hr?s?|ppm|ppb|dB[mA]?|rpm|[kmb]p[hms]|psi|ft|in|mi|lbs?|oz|gal|ha|pcs|pct|[mb]n)$/;
