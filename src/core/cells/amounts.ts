// How amounts are spelt, and the words that stand in the place of one.
import { remembering } from "../../stream/helpers/basics.ts";
import type { Decimal } from "../dialect/dialect.ts";
import { isDigit, plainTruth, SCIENTIFIC, withAsciiMarks } from "./text.ts";

// The words that stand for a value, or for the lack of one.

const NO_VALUE = /#?n[./]?a\.?|n\.d\.|nan|nil|null|none|\\n|[-–—−]{1,3}|\.{1,3}|\?/.source;
/** These may say more than that there is no value: it is withheld, unbounded or in error. */
const REASON = /#?n\.?\/?[ad]\.?|missing|unknown|tb[acd]|-?inf|x/.source;
const SPREADSHEET_ERROR = /#[\w/]+[!?]/.source;
const RULE = /[$€£¥]?\s*[-–—−.…:*?]+\s*€?/.source;
const FOOTNOTE = /\([a-z]{1,2}\)/.source;

const PLACEHOLDER = new RegExp(`^(?:${NO_VALUE})$`, "i");
const FILLER = new RegExp(
  `^(?:[([]?(?:${NO_VALUE}|${REASON})[)\\]]?|${SPREADSHEET_ERROR}|${RULE}|${FOOTNOTE})$`,
  "i",
);

/** Whether a text means no value and nothing else, as `N/A` and `--` do. */
export function isPlaceholder(text: string): boolean {
  return PLACEHOLDER.test(text);
}

/** Whether a text stands where a value is missing: a placeholder, `#DIV/0!` or `(x)`. */
export function isFiller(text: string): boolean {
  return FILLER.test(text);
}

/** No placeholder or filler of letters is longer than `unknown`. */
const LONGEST_FILLER = 7;

/** Whether a text is only Latin letters and spaces, and no word for a value or its lack. Most text is. */
export function isPlainWords(text: string): boolean {
  if (!/^[a-z][a-z '&-]*$/i.test(text)) return false;
  if (text.length > LONGEST_FILLER) return true;
  return !isFiller(text) && plainTruth(text) === undefined;
}

/** What people write, and then what spreadsheets do in other languages. */
const TRUE = "TRUE T YES Y 1 " +
  "WAHR VRAI VERDADERO VERO VERDADEIRO WAAR SANT SAND SANN TOSI PRAWDA PRAVDA IGAZ DOĞRU " +
  "ADEVĂRAT CERT ИСТИНА ІСТИНА ΑΛΗΘΕΣ";
const FALSE = "FALSE F NO N 0 " +
  "FALSCH FAUX FALSO ONWAAR FALSKT FALSK USANN EPÄTOSI FAŁSZ NEPRAVDA HAMIS YANLIŞ " +
  "FALS ЛОЖЬ ХИБНІСТЬ ΨΕΥΔΕΣ";

const TRUTHS = /* @__PURE__ */ new Map(
  /* @__PURE__ */ [TRUE, FALSE].flatMap((words) =>
    words.split(" ").map((word) => [word, words === TRUE])
  ),
);

/** Reads any word for yes or no. */
export function anyTruth(text: string): boolean | undefined {
  return TRUTHS.get(text.toUpperCase());
}

/** Text as it is written to keep Excel from making a number of it. */
export const WRAPPED = /^="[^"]*(?:""[^"]*)*"$/;

export function unwrap(text: string): string {
  return WRAPPED.test(text) ? text.slice(2, -1).replaceAll('""', '"') : text;
}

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

// The grammar of amounts: `−14,5`, `($1,200.00)`, `14.50- EUR`, `7%` and `2.5E-07`.

/**
 * How far a spelling is from a program's. `1200.5` is plain, `(1,200.50)` is usual, and `1’200.–`
 * and `'-42` are loose.
 */
type Style = "plain" | "usual" | "loose";

/** What stands around an amount's digits. */
interface Frame {
  readonly sign: "" | "+" | "-";
  /** Its currency or percent sign, or `""`. */
  readonly unit: string;
  /** Whether it is negative by brackets, or by a minus behind it. */
  readonly hasLedgerSign: boolean;
  readonly style: Style;
  /** Whether it is only a sign and a space. */
  readonly isSignApart: boolean;
}

/** An amount taken apart. */
export interface Amount extends Omit<Frame, "isSignApart"> {
  /** The digits before the fraction, and the mark that stood between them: `,` `.` `'` or a space. */
  readonly whole: string;
  readonly thousands: string;
  /** If the amount is two-way, its mark and its fraction may be thousands instead. */
  readonly mark: Decimal | "";
  readonly fraction: string;
  /** With its letter, as in `E-07`. */
  readonly exponent: string;
}

const THREES = /[1-9]\d{0,2}(?:(?:,\d{3})+|(?:\.\d{3})+|(?:[ \xa0\u202f'’]\d{3})+)/.source;
/** India has twos before the last three. */
const TWOS = /[1-9]\d?(?:,\d\d)+,\d{3}/.source;
const GROUPS = new RegExp(`(?:${THREES}|${TWOS})(?!\\d)`, "y");
/** A whole price may have a dash for its fraction, as in `12,-`. */
const DASH = /[-–]{1,2}/y;
const EXPONENT = /[eE][-+−]?\d+/y;
/** The zero of a spreadsheet's accounting format. */
const DASH_FOR_ZERO = /(?<=^[$€£¥] *)[-–]$|^[-–](?= *€$)/;

/** A `bigint` may be this long. */
const LONGEST = 4100;
/** However it is padded, no more stands on one side of the digits. */
const LONGEST_FRAME = 40;

export function splitAmount(text: string): Amount | undefined {
  if (text.length > LONGEST) return undefined;
  const amount = splitAscii(text);
  if (amount || !/[^ -~]|-$/.test(text)) return amount;
  const respelt = withAsciiMarks(text).replace(DASH_FOR_ZERO, "0");
  const loose = respelt === text ? undefined : splitAscii(respelt);
  return loose && { ...loose, style: "loose" };
}

/**
 * For an amount whose digits are those of ASCII. It runs for every cell that the kernel leaves, so
 * it goes from left to right, and tries a pattern only where a character calls for one.
 */
function splitAscii(text: string): Amount | undefined {
  const start = startOfNumber(text);
  if (start === text.length) return undefined;
  let end = endOfDigits(text, start);
  let whole = text.slice(start, end);
  let thousands = "";
  let isLoose = false;
  if (goesOnInGroups(text, end)) {
    thousands = text[end]!;
    isLoose = thousands === "’" || endOfDigits(text, end + 1) === end + 3;
    end = endOfMatch(GROUPS, text, start);
    whole = text.slice(start, end).replace(/\D/g, "");
    if (!isMark(thousands)) thousands = /\s/.test(thousands) ? " " : "'";
  }

  const mark = isMark(text[end]) ? text[end] as Decimal : "";
  let fraction = "";
  if (mark) {
    const first = end + 1;
    end = endOfDigits(text, first);
    fraction = text.slice(first, end);
    if (end === first) end = endOfMatch(DASH, text, first);
    if (end > first && !fraction) {
      fraction = "00";
      isLoose = true;
    }
    if (mark === thousands) return undefined;
    if (mark === "," && !fraction) return undefined;
  }

  const last = end < text.length && !thousands ? endOfMatch(EXPONENT, text, end) : end;
  const exponent = text.slice(end, last);
  const frame = frameOf(text.slice(0, start), text.slice(last));
  if (!frame || !(whole || fraction)) return undefined;
  // `- 5` may as well be an item of a list.
  if (frame.isSignApart && fraction.length !== 2) return undefined;

  let { style } = frame;
  if (style === "plain" && (thousands || exponent.includes("−"))) style = "usual";
  if (thousands === "'" && mark === ",") isLoose = true;
  if (isLoose) style = "loose";
  const { sign, unit, hasLedgerSign } = frame;
  const power = exponent && exponent.replace("−", "-");
  return { sign, unit, hasLedgerSign, style, whole, thousands, mark, fraction, exponent: power };
}

function isMark(character: string | undefined): boolean {
  return character === "." || character === ",";
}

/** A point belongs to the unit in `Rs.5`, and to the number in `$.5`. */
function startOfNumber(text: string): number {
  let at = 0;
  while (at < text.length && !isDigit(text.charCodeAt(at))) at++;
  if (at === 0 || at === text.length || !isMark(text[at - 1])) return at;
  return /[a-zа-яء-ي]/.test(text[at - 2] ?? "") ? at : at - 1;
}

function endOfDigits(text: string, from: number): number {
  let at = from;
  while (at < text.length && isDigit(text.charCodeAt(at))) at++;
  return at;
}

/** Where a sticky pattern ends, or `from` if it does not match there. */
function endOfMatch(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : from;
}

/** Whether more digits follow, that cannot be a fraction. */
function goesOnInGroups(text: string, at: number): boolean {
  if (at === text.length) return false;
  const end = endOfDigits(text, at + 1);
  if (end === at + 1) return false;
  return isMark(text[at]) ? isMark(text[end]) : " \xa0\u202f'’".includes(text[at]!);
}

const BARE: Frame = {
  sign: "",
  unit: "",
  hasLedgerSign: false,
  style: "plain",
  isSignApart: false,
};
const NEGATIVE: Frame = { ...BARE, sign: "-" };

function frameOf(before: string, after: string): Frame | undefined {
  if (after === "" && before === "") return BARE;
  if (after === "" && before === "-") return NEGATIVE;
  if (before.length + after.length > LONGEST_FRAME || /\d/.test(after)) return undefined;
  return framesBefore(after)(before);
}

/** A column has few frames, so each is read once. */
const framesBefore = /* @__PURE__ */ remembering((after: string) =>
  remembering((before: string) => readFrame(`${before}0${after}`))
);

/** A sign may stand on either side of a unit. The zero is in the place of the digits. */
const FRAME = /^([-+(]?) ?([^ 0(+-]*) ?([-+(]?) ?0 ?([-+)]?) ?([^)+-]*)([-+)]?)$/;
/** By the signs before and behind the digits. */
const SIGNS: Readonly<Record<string, Frame["sign"]>> = {
  "0": "",
  "-0": "-",
  "+0": "+",
  "(0)": "-",
  "0-": "-",
  "0+": "+",
};

function readFrame(given: string): Frame | undefined {
  const usual = given.replace(/[\xa0\u202f]/g, " ").replace("−", "-");
  // An apostrophe keeps a spreadsheet from taking a sign for a formula.
  const text = withAsciiMarks(usual).replace(/^'(?=[-+])/, "").replace("–", "-")
    .replace(/ +/g, " ").trim();
  const [, outer, before, inner, innerEnd, after, outerEnd] = FRAME.exec(text) ?? [];
  const signs = `${outer}${inner}0${innerEnd}${outerEnd}`;
  const sign = SIGNS[signs];
  const unit = before || after || "";
  if (sign === undefined || text === "0 -") return undefined;
  if (before && after) return undefined;
  // The rand has a space behind it, and the part `R12` has none.
  const isRand = unit === "R" && text.includes("R ");
  const isUnit = unit === "" || unit === "%" || isCurrency(unit) || isRand;
  if (!isUnit) return undefined;
  const isSignApart = /^[-+] 0$/.test(text);
  const style = text === usual && signs !== "0+" && !isSignApart ? "usual" : "loose";
  return { sign, unit, hasLedgerSign: sign === "-" && signs !== "-0", style, isSignApart };
}

/** Whether an amount's one mark may as well separate thousands, as in `1.200`. */
export function isTwoWay({ whole, thousands, fraction, exponent }: Amount): boolean {
  return fraction.length === 3 && !thousands && !exponent && /^[1-9]\d{0,2}$/.test(whole);
}

/** Whether an amount is two-way, and its mark parts thousands where `decimal` stands before fractions. */
export function readsAsThousands(amount: Amount, decimal: Decimal | undefined): boolean {
  return amount.mark !== decimal && isTwoWay(amount);
}

/** The mark of a fraction that cannot be thousands. */
export function markOfFraction(amount: Amount | undefined): Decimal | undefined {
  return amount?.mark && amount.fraction && !isTwoWay(amount) ? amount.mark : undefined;
}

/** The decimal mark that an amount can only be read with, if there is one. */
export function ownMark(amount: Amount): Decimal | undefined {
  const { thousands } = amount;
  const byThousands = thousands === "," || thousands === "." ? otherMark(thousands) : undefined;
  return markOfFraction(amount) ?? byThousands;
}

export function otherMark(mark: Decimal): Decimal {
  return mark === "." ? "," : ".";
}

export function isMoney({ unit }: Amount): boolean {
  return unit !== "" && unit !== "%";
}

export function isWhole({ mark, exponent }: Amount): boolean {
  return !mark && !exponent;
}

/** An amount as a program spells it. `decimal` says how to read one that is two-way. */
export function plainSpelling(amount: Amount, decimal: Decimal | undefined): string {
  const { whole, fraction, exponent } = amount;
  const sign = amount.sign === "-" ? "-" : "";
  if (fraction === "") return sign + whole + exponent;
  const point = readsAsThousands(amount, decimal) ? "" : ".";
  return sign + whole + point + fraction + exponent;
}

const SHORTEST_PHONE_NUMBER = 7;

/** Whether an amount may as well be a code: `007`, `+4930123`, `482915e2` or the ordinal `5.`. */
export function mayBeCode(amount: Amount): boolean {
  const { sign, whole, mark, fraction, exponent } = amount;
  if (exponent && !SCIENTIFIC.test(`${whole}${mark && "."}${fraction}${exponent}`)) return true;
  if (mark && !fraction) return sign !== "-";
  if (hasLeadingZero(amount)) {
    // A bank's `000012,50` and `-0130,00` are no codes.
    const isPadded = sign ? fraction !== "" : whole.startsWith("000") && fraction.length === 2;
    return !isPadded;
  }
  return sign === "+" && mayBePhoneNumber(amount);
}

/** Its digits may be in groups, but only with spaces between them. */
function mayBePhoneNumber({ unit, mark, whole, thousands }: Amount): boolean {
  if (unit || mark || /[,.']/.test(thousands)) return false;
  return whole.length >= SHORTEST_PHONE_NUMBER;
}

export function hasLeadingZero({ whole }: Amount): boolean {
  return whole.length > 1 && whole[0] === "0";
}

/** For `4.00638E+12`, which is what a spreadsheet leaves of a barcode. */
export function mayBeRoundedId({ sign, whole, fraction, exponent }: Amount): boolean {
  return /^E\+(?:1[1-9]|2\d)$/.test(exponent) && !sign && whole.length === 1 &&
    fraction.length <= 5;
}

/** Whether an amount has no sign, zero or point that its value would not have. */
export function isCanonical(amount: Amount): boolean {
  const hasBarePoint = amount.mark !== "" && amount.fraction === "";
  return amount.sign !== "+" && !hasBarePoint && !hasLeadingZero(amount) && !mayBeCode(amount);
}
