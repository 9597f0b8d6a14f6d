// `deno task test:spreadsheet` needs LibreOffice's `soffice`.
import assert from "node:assert/strict";
import { stringify } from "../../mod.ts";
import { inScratch, outputOf } from "../processes.ts";

const TEXTS = [
  "=1+1",
  "+1+1",
  "-1+1",
  "@SUM(1)",
  '"&(1+1)&"',
  '=")&(1+1)&("',
  "a,=1+1",
  "a;=1+1",
  `=${"1+".repeat(200)}1`,
];

/** The codes by which LibreOffice's filter knows a delimiter and a language. */
const LOCALES = {
  "en-US": [44, 1033, "MM/dd/yyyy HH:mm"],
  "de-DE": [59, 1031, "dd.MM.yyyy HH:mm"],
};

/** The cells of a flat OpenDocument sheet, each with its attributes and its text. */
function rowsOf(xml) {
  const decode = (text) =>
    text.replaceAll("&quot;", '"').replaceAll("&apos;", "'").replaceAll("&amp;", "&");
  return Array.from(
    xml.matchAll(/<table:table-row[^]*?<\/table:table-row>/g),
    ([row]) =>
      Array.from(
        row.matchAll(/<table:table-cell ([^>]*[^/])>\s*<text:p>(.*?)<\/text:p>/g),
        ([, attributes, text]) => ({
          ...Object.fromEntries(
            Array.from(
              attributes.matchAll(/(?:office|table):([\w-]+)="(.*?)"/g),
              ([, name, value]) => [name, decode(value)],
            ),
          ),
          text: decode(text),
        }),
      ).flatMap((cell) => Array(+(cell["number-columns-repeated"] ?? 1)).fill(cell)),
  );
}

for (const [locale, [delimiter, language, dateFormat]] of Object.entries(LOCALES)) {
  Deno.test(`LibreOffice opens a file for ${locale} as it was meant`, () =>
    inScratch(async (cwd) => {
      const records = TEXTS.map((note) => ({
        sum: -1234.505,
        tiny: 1e-7,
        at: new Date("2024-03-04T23:30Z"),
        zip: "01067",
        note,
      }));
      const columns = [
        { value: "sum", decimals: 2, header: "=Sum" },
        "tiny",
        "at",
        { value: "zip", excelText: true },
        ({ note }) => note,
        { value: "note", excelText: true },
      ];
      const options = {
        locale,
        dateFormat,
        columns,
        timeZone: "Europe/Berlin",
        exponents: false,
        escapeFormulas: true,
        bom: true,
      };
      await Deno.writeTextFile(`${cwd}/a.csv`, stringify(records, options));
      // It is to detect dates, and to evaluate formulas.
      const filter = `--infilter=CSV:${delimiter},34,76,1,,${language},false,true,,,,,true`;
      await outputOf([
        "soffice",
        `-env:UserInstallation=file://${cwd}/profile`,
        "--headless",
        filter,
        "--convert-to",
        "fods",
        "a.csv",
      ], { cwd });
      const [header, ...rows] = rowsOf(await Deno.readTextFile(`${cwd}/a.fods`));
      assert.deepEqual([header[0].formula, rows.length], [undefined, TEXTS.length]);
      rows.forEach(([sum, tiny, at, zip, note, wrapped], row) => {
        assert.deepEqual([+sum.value, +tiny.value, at["date-value"], zip.text], [
          -1234.51,
          1e-7,
          "2024-03-05T00:30:00",
          "01067",
        ]);
        assert.deepEqual([note.formula, note["value-type"]], [undefined, "string"]);
        assert.match(wrapped.formula ?? 'of:=""', /^of:="(?:[^"]|"")*"$/);
        for (const { text } of [note, wrapped]) assert.equal(text.replace(/^'/, ""), TEXTS[row]);
      });
    }));
}
