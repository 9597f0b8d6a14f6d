// What `Intl` writes, and what a codec writes by it, is read back.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { csvCodec, importCsv } from "../../mod.ts";
import { tableOf } from "../read/spelt_columns.ts";
import { holds } from "../support.ts";

const CURRENCIES = {
  "en-US": "USD",
  "en-GB": "GBP",
  "en-IN": "INR",
  "en-ZA": "ZAR",
  "de-DE": "EUR",
  "de-CH": "CHF",
  "fr-FR": "EUR",
  "fr-CA": "CAD",
  "es-ES": "EUR",
  "es-MX": "MXN",
  "it-IT": "EUR",
  "pt-BR": "BRL",
  "ca-ES": "EUR",
  "nl-NL": "EUR",
  "pl-PL": "PLN",
  "cs-CZ": "CZK",
  "hu-HU": "HUF",
  "ro-RO": "RON",
  "bg-BG": "BGN",
  "ru-RU": "RUB",
  "uk-UA": "UAH",
  "el-GR": "EUR",
  "tr-TR": "TRY",
  "sv-SE": "SEK",
  "da-DK": "DKK",
  "fi-FI": "EUR",
  "lt-LT": "EUR",
  "ja-JP": "JPY",
  "zh-TW": "TWD",
  "ko-KR": "KRW",
  "vi-VN": "VND",
  "hi-IN": "INR",
  "bn-BD": "BDT",
  "he-IL": "ILS",
  "ar-EG": "EGP",
};

const DAY = 86_400_000;
const several = (item) => fc.array(item, { minLength: 1, maxLength: 6 });
const hundredths = several(fc.integer({ min: -999_999_999, max: 999_999_999 }));
const minutes = several(fc.integer({ min: 6e6, max: 3e7 }).map((minute) => 60_000 * minute));

async function readBack(cells, values, locale, type) {
  for (const types of ["auto", { value: type }]) {
    const options = { header: true, table: false, delimiter: "\t", locale, types };
    const text = tableOf(cells, "\t").replace("value", type === "date" ? "date" : "value");
    const rename = { date: "value" };
    const { records } = await importCsv(text, types === "auto" ? options : { ...options, rename });
    assert.deepEqual(records.map((record) => record.value ?? record.date), values);
  }
}

for (const [locale, currency] of Object.entries(CURRENCIES)) {
  const numberStyles = fc.constantFrom(
    {},
    { style: "percent" },
    { style: "currency", currency },
    { style: "currency", currency, currencyDisplay: "code", currencySign: "accounting" },
  );
  Deno.test(`the amounts that Intl writes in ${locale} are read back`, () =>
    holds(
      fc.asyncProperty(hundredths, numberStyles, (counts, style) => {
        const format = new Intl.NumberFormat(locale, { ...style, maximumFractionDigits: 2 });
        const values = counts.map((count) => count / 100);
        const type = style.style === "percent" ? "percent" : "number";
        return readBack(values.map(format.format), values, locale, type);
      }),
      8,
    ));

  const dateStyles = fc.record({
    dateStyle: fc.constantFrom("short", "medium", "long", "full"),
    timeStyle: fc.constantFrom(undefined, "short", "medium"),
  });
  Deno.test(`the dates that Intl writes in ${locale} are read back`, () =>
    holds(
      fc.asyncProperty(minutes, dateStyles, (given, style) => {
        const format = new Intl.DateTimeFormat(locale, { ...style, timeZone: "UTC" });
        // A day late in the last century leaves no doubt about a year of two digits.
        const times = [...given, Date.UTC(1999, 11, 25)];
        const values = times.map((time) => new Date(style.timeStyle ? time : time - time % DAY));
        return readBack(times.map(format.format), values, locale, "date");
      }),
      8,
    ));
}

Deno.test("a codec reads its own names of months and weekdays in every locale", () => {
  const letters = [..."abcdefghijklmnopqrstuvwxyz"];
  const tags = letters.flatMap((first) => letters.map((second) => first + second));
  const locales = Intl.DateTimeFormat.supportedLocalesOf(tags);
  assert.ok(locales.includes("bg") && locales.includes("lt"));
  const records = letters.slice(0, 12).map((_, month) => ({
    day: new Date(Date.UTC(2024, month)),
  }));
  for (const locale of locales) {
    for (const dateFormat of ["d MMM yyyy", "MMM yyyy", "EEE MMMM d yyyy"]) {
      const codec = csvCodec({ header: true, locale, dateFormat, types: { day: "date" } });
      assert.deepEqual(codec.decode(codec.encode(records)), records, `${dateFormat} in ${locale}`);
    }
  }
});
