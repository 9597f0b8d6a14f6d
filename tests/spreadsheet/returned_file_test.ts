// A returned file that LibreOffice has opened and saved. `deno task test:spreadsheet` needs its `soffice`.
import assert from "node:assert/strict";
import { importCsv, writeRejected } from "../../mod.ts";
import { inScratch, outputOf } from "../processes.ts";

/** Opens a file with the options of one filter, and saves it with those of another. */
function saved(bytes, opening, saving) {
  return inScratch(async (cwd) => {
    await Deno.writeFile(`${cwd}/a.csv`, bytes);
    const profile = `-env:UserInstallation=file://${cwd}/profile`;
    const target = `csv:Text - txt - csv (StarCalc):${saving}`;
    const conversion = [
      `--infilter=CSV:${opening}`,
      "--convert-to",
      target,
      "--outdir",
      "out",
      "a.csv",
    ];
    await outputOf(["soffice", profile, "--headless", ...conversion], { cwd });
    return await Deno.readTextFile(`${cwd}/out/a.csv`);
  });
}

const options = {
  types: { name: "string", born: "date", sum: "number", seats: "number", note: "string" },
  unique: ["name"],
};

function uploadOf({ delimiter, quote, day, sum }) {
  const rows = [
    ["Name", "Born", "Sum", "Seats", "Note"],
    ["Ann", day(25, 3), sum("1,200.50"), "1", "first"],
    ["Bo", day(1, 4), sum("1,500"), "lots", "+49 30 1"],
    ["Cy Müller", day(2, 5), sum("-2,250"), "lots", "a,=1+1,b"],
    ["=1+1", day(3, 6), sum("1.125"), "lots", "two\nlines"],
    ["Short", day(4, 7), "1", "1"],
    ["Ann", day(5, 8), "1", "1", "again"],
    ["Long", day(6, 9), "1", "1", "one", "two"],
  ];
  return rows.map((cells) => `${cells.map((cell) => quote + cell + quote).join(delimiter)}\r\n`)
    .join("");
}

const GERMAN = {
  delimiter: ";",
  quote: '"',
  day: (day, month) => `0${day}/0${month}/1985`.slice(-10),
  sum: (text) => text.replace(/[.,]/g, (mark) => mark === "." ? "," : "."),
};
const AMERICAN = {
  delimiter: ",",
  quote: "'",
  day: (day, month) => `${month}/${day}/1985`,
  sum: String,
};

// A filter has the delimiter, the quote, the encoding, the first line, the columns and the language. Then
// come whether quoted cells are text and whether dates are detected, or whether all text is to be quoted.
const VISITS = {
  "as it came": [AMERICAN, "44,34,76,1,,1033", "44,34,76,1,,1033,false"],
  "with its dates detected, and all text in quotes": [
    AMERICAN,
    "44,34,76,1,,1033,false,true",
    "44,34,76,1,,1033,true",
  ],
  "with another delimiter": [
    { ...AMERICAN, delimiter: ";" },
    "59,34,76,1,,1033",
    "9,34,76,1,,1033,false",
  ],
};

for (const [name, [style, opening, saving]] of Object.entries(VISITS)) {
  Deno.test(`a returned file that LibreOffice has saved ${name} is read as the first time`, async () => {
    const given = { ...options, quote: style.quote };
    const first = await importCsv(uploadOf(style), given);
    assert.deepEqual(first.lines, [2]);
    const text = await saved(writeRejected(first), opening, saving);
    assert.deepEqual((await importCsv(text, given)).records, []);

    const { records, rejected } = await importCsv(text.replaceAll("lots", "2"), given);
    assert.deepEqual(records, [
      { name: "Bo", born: new Date("1985-04-01"), sum: 1500, seats: 2, note: "+49 30 1" },
      { name: "Cy Müller", born: new Date("1985-05-02"), sum: -2250, seats: 2, note: "a,=1+1,b" },
      { name: "=1+1", born: new Date("1985-06-03"), sum: 1.125, seats: 2, note: "two\nlines" },
    ]);
    assert.deepEqual(rejected.map(({ issues }) => issues.map(({ code }) => code)), [
      ["too_few_fields"],
      ["duplicate_value"],
      ["too_many_fields"],
    ]);
  });
}

Deno.test("opened in German and saved in English, a number whose mark has changed is refused", async () => {
  const first = await importCsv(uploadOf(GERMAN), options);
  const text = await saved(writeRejected(first), "59,34,76,1,,1031", "59,34,76,1,,1033,false");
  assert.match(text, /;1\.125;lots;/);
  const { records, rejected } = await importCsv(text.replaceAll("lots", "2"), options);
  assert.deepEqual(records.map(({ born, sum }) => [born, sum]), [[new Date("1985-04-01"), 1500], [
    new Date("1985-05-02"),
    -2250,
  ]]);
  assert.deepEqual([rejected[0].cells[0], rejected[0].issues[0].code], ["=1+1", "ambiguous"]);
});
