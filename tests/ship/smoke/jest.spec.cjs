// Runs under Jest with no settings, in its `node` and `jsdom` environments.

const { Buffer } = require("node:buffer");
const { CsvError, importCsv, parse, parseColumns, pipe, readCsv, stringify, toArray } = require(
  "@rowflow/csv",
);
const core = require("@rowflow/csv/core");
const { openFile } = require("@rowflow/csv/file");

const TEXT = `town;mass\r\n${"Köln;4,5\r\n".repeat(3000)}`;
const RECORDS = Array(3000).fill({ town: "Köln", mass: 4.5 });

test("strings and buffers are read", async () => {
  const { buffer } = Uint8Array.from(Buffer.from(TEXT));
  for (const input of [TEXT, Buffer.from(TEXT), Buffer.from(TEXT, "latin1"), buffer]) {
    expect(parse(input, { header: true, types: "columns" })).toEqual(RECORDS);
    expect((await importCsv(input)).records).toEqual(RECORDS);
    expect(parseColumns(input).columns[1][2999]).toBe(4.5);
  }
  expect(core.parse(Buffer.from("é,b"))).toStrictEqual([["é", "b"]]);
  const rows = await toArray(pipe(await openFile(__filename), readCsv({ delimiter: "\t" })));
  expect(rows[0][0]).toMatch(/^\/\/ Runs under Jest/);
});

test("a File is read, as a form gives it", async () => {
  expect((await importCsv(new File([TEXT], "a.csv"))).records).toEqual(RECORDS);
});

test("records are written", () => {
  expect(stringify(RECORDS, { locale: "de-DE", trailingNewline: true })).toBe(TEXT);
});

test("an error is a CsvError", () => {
  expect(() => parse('a\n"', { strict: true })).toThrow(CsvError);
});
