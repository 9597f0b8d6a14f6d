// `deno task test:spreadsheet` needs LibreOffice's `soffice`.
import assert from "node:assert/strict";
import { writeFile } from "node:fs/promises";
import { stringify } from "../../mod.ts";
import { blocksOf } from "../manual/blocks.ts";
import { inScratch, outputOf, pathOf } from "../processes.ts";

const TEXTS = [
  "=1+1",
  "+1+1",
  "-1+1",
  "@SUM(1)",
  '"&(1+1)&"',
  '=")&(1+1)&("',
  "a,=1+1",
  "a;=1+1",
  "\0=1+1",
  "\0\0=1+1",
  "a,\0=1+1",
  '"\0&(1+1)&\0"',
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

/** The rows that LibreOffice makes of a text, given the options of its filter. */
function opened(text, filter) {
  return inScratch(async (cwd) => {
    await writeFile(`${cwd}/a.csv`, text);
    const profile = `-env:UserInstallation=file://${cwd}/profile`;
    const conversion = [`--infilter=CSV:${filter}`, "--convert-to", "fods", "a.csv"];
    await outputOf(["soffice", profile, "--headless", ...conversion], { cwd });
    return rowsOf(await Deno.readTextFile(`${cwd}/a.fods`));
  });
}

for (const [locale, [delimiter, language, dateFormat]] of Object.entries(LOCALES)) {
  Deno.test(`LibreOffice opens a file for ${locale} as it was meant`, async () => {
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
      bom: true,
    };
    // It is to detect dates, and to evaluate formulas.
    const filter = `${delimiter},34,76,1,,${language},false,true,,,,,true`;
    const [header, ...rows] = await opened(stringify(records, options), filter);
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
      // It drops each NUL.
      for (const { text } of [note, wrapped]) {
        assert.equal(text.replace(/^'/, ""), TEXTS[row].replaceAll("\0", ""));
      }
    });
  });
}

/** It is to split at each of these delimiters, and to evaluate formulas. */
function evaluating(delimiters) {
  const codes = Array.from(delimiters, (delimiter) => delimiter.charCodeAt(0));
  return `${codes.join("/")},34,76,1,,1033,false,true,,,,,true`;
}

const formulasOf = (rows) => rows.flat().flatMap(({ formula }) => formula ?? []);

Deno.test("nothing that stringify writes by default is computed, even if semicolons split it too", async () => {
  const rows = TEXTS.map((text) => ["x", text]);
  for (const delimiters of [",", ",;\t"]) {
    assert.deepEqual(formulasOf(await opened(stringify(rows), evaluating(delimiters))), []);
  }
  const cells = (await opened(stringify(rows), evaluating(","))).map(([, cell]) => cell);
  assert.deepEqual(cells.map((cell) => cell["value-type"]), TEXTS.map(() => "string"));
  const unguarded = await opened(stringify(rows, { escapeFormulas: false }), evaluating(","));
  assert.ok(formulasOf(unguarded).includes("of:=1+1"));
});

/** The file that the tutorial's last step writes, once `change` has edited the program or its input. */
function tutorialReport(change) {
  return inScratch(async (cwd) => {
    await Deno.writeTextFile(`${cwd}/orders.csv`, change(blocksOf("docs/tutorial.md", "csv")[0]));
    await Deno.writeTextFile(
      `${cwd}/report.mjs`,
      change(blocksOf("docs/tutorial.md", "ts").at(-1)),
    );
    const run = ["run", "-RW", "--config", pathOf("tools/doc_examples.jsonc"), "report.mjs"];
    await outputOf([Deno.execPath(), ...run], { cwd });
    return await Deno.readFile(`${cwd}/report.csv`);
  });
}

Deno.test("the tutorial's report opens with its values, and a formula in its input stays text", async () => {
  const valuesOf = (rows) =>
    rows.map((row) => row.map((cell) => cell["date-value"] ?? cell.value ?? cell.text));
  const report = await opened(await tutorialReport((text) => text), evaluating(","));
  assert.deepEqual(valuesOf(report), [
    ["Order", "Shipped", "With tax"],
    ["1041", "2024-03-25", "1440.6"],
    ["1044", "2024-04-03", "11.1"],
  ]);
  const withFormula = (text) => text.replace("z.int()", "z.string()").replace("1041", "=1+1");
  const guarded = await opened(await tutorialReport(withFormula), evaluating(","));
  assert.deepEqual([formulasOf([...report, ...guarded]), guarded[1][0].text], [[], "'=1+1"]);
});

Deno.test("no character before a formula gets it past the guard, although NUL would run it", async () => {
  const starts = Array.from({ length: 0xd800 }, (_, code) => String.fromCharCode(code));
  const rows = [...starts, "\ufeff", "\0 ", " \0", "\0 \0"].map((start) => ["x", `${start}=1+1`]);
  // It is to trim spaces too.
  const filter = "44,34,76,1,,1033,false,true,false,false,true,,true";
  const formulasIn = async (escapeFormulas) => {
    const cells = await opened(stringify(rows, { escapeFormulas }), filter);
    return cells.flatMap(([, cell], at) => cell?.formula ? [rows[at][1]] : []);
  };
  assert.deepEqual(await formulasIn(false), ["\0=1+1", "==1+1", "\0 =1+1", "\0 \0=1+1"]);
  assert.deepEqual([await formulasIn(true), await formulasIn(undefined)], [[], []]);
});

Deno.test("for es-EC and fr-CH, LibreOffice needs the decimal point that the manual names", async () => {
  for (const [locale, language] of [["es-EC", 12298], ["fr-CH", 4108]]) {
    const text = stringify([[1.5, "x"]], { locale, trailingNewline: true }) +
      stringify([[1.5, "x"]], { locale, decimal: ".", delimiter: ";" });
    const rows = await opened(text, `59,34,76,1,,${language}`);
    assert.deepEqual(rows.map(([cell]) => [cell.text, cell.value]), [["1,5", undefined], [
      "1.5",
      "1.5",
    ]]);
  }
});
