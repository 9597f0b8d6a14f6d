// From its 17th line on, a writer collects lines in a buffer. Each must be as it is on its own.
import assert from "node:assert/strict";
import { CsvRow, pipe, stringify, toArray, writeCsv } from "../../../mod.ts";
import { LineBuffer } from "../../../src/core/writing/_line_buffer.ts";
import { callsOf } from "../../support.ts";

const FILLER = Array.from({ length: 20 }, () => ["a", "b"]);
const DAY = new Date("2024-03-25");

const CELLS = [
  ["plain", "plain"],
  ["é東🙂", "é東🙂"],
  ["a,b", '"a,b"'],
  ['say "x"', '"say ""x"""'],
  [" padded", '" padded"'],
  ["padded ", '"padded "'],
  ["two\nlines", '"two\nlines"'],
  ["end\x1a", '"end\x1a"'],
  ["", ""],
  ["x".repeat(200), "x".repeat(200)],
  [-0, "-0"],
  [12n, "12"],
  [null, ""],
  [DAY, "2024-03-25T00:00:00.000Z"],
  [{ a: 1 }, '"{""a"":1}"'],
  [{ toJSON: () => "own" }, "own"],
];

async function bytesAsText(rows, options) {
  return await new Blob(await toArray(pipe(rows, writeCsv(options)))).text();
}

for (const [cell, field] of CELLS) {
  Deno.test(`far down, a cell is written as ${JSON.stringify(field.slice(0, 30))} (${typeof cell})`, async () => {
    const rows = [...FILLER, ["z", cell], ["y", "x"]];
    const expected = `${"a,b\r\n".repeat(20)}z,${field}\r\ny,x`;
    assert.equal(stringify(rows), expected);
    assert.equal(await bytesAsText(rows), expected);
  });
}

Deno.test("far down, a cell that cannot be written is refused with its place", async () => {
  for (const cell of [() => {}, Symbol(), new Date(NaN)]) {
    assert.throws(() => stringify([...FILLER, ["z", cell]]), { line: 21, column: 2 });
  }
  await assert.rejects(bytesAsText([...FILLER, ["z", "\ud800"]]), { line: 21, column: 2 });
});

Deno.test("far down, an object is asked for its JSON once", () => {
  let calls = 0;
  const toJSON = () => ++calls;
  stringify([...FILLER, [{ toJSON }, "x".repeat(200)]]);
  assert.equal(calls, 1);
});

Deno.test("far down, a quote beyond ASCII, a comment and a formula are still noticed", () => {
  const last = (row, options) => stringify([...FILLER, row], options).split("\r\n").at(-1);
  assert.equal(last(["é", "§"], { quote: "§" }), "é,§§§§");
  assert.equal(last(["#1", "b"], { comment: "#" }), '"#1",b');
  assert.equal(last(["=1", "b"], { escapeFormulas: true }), "'=1,b");
  assert.equal(last(["a", "b"], { delimiter: "::" }), "a::b");
  assert.equal(last(["a", "b"], { quoteMode: [undefined, "always"] }), 'a,"b"');
  assert.equal(last([""]), '""');
});

Deno.test("an output of many chunks comes whole, in ASCII and beyond", async () => {
  for (const word of ["bolt", "Größe", "東京🙂"]) {
    const rows = Array.from({ length: 12_000 }, (_, n) => [word, `${n}`]);
    const expected = rows.map((row) => row.join()).join("\r\n");
    assert.ok(await bytesAsText(rows) === expected);
    assert.ok(stringify(rows) === expected);
  }
});

Deno.test("the buffer takes every short line from the 17th on, also one with a date", async () => {
  const rows = [...FILLER, ["a,b", DAY], ["é", 1]];
  stringify(rows);
  const calls = await callsOf(LineBuffer.prototype, "add", () => stringify(rows));
  assert.deepEqual(calls.map(({ result }) => result), Array(6).fill(true));
});

Deno.test("columns with headings of their own take the cells of indexed rows by name", () => {
  const rows = [CsvRow.fromCells(["bolt", 4], ["part", "qty"])];
  const columns = [{ value: "qty", header: "part" }, { value: "part", header: "qty" }];
  assert.equal(stringify(rows, { columns }), "part,qty\r\n4,bolt");
});

Deno.test("a column's own spelling leaves null alone", () => {
  const columns = [{ value: "a", excelText: true }, { value: "b", decimals: 1 }];
  assert.equal(stringify([{ a: null }], { columns, nullValue: "NA" }), "a,b\r\nNA,NA");
});

Deno.test("a record's own key is written although every object has one of that name", () => {
  const rows = [{ toString: "x", n: 1 }, { n: 2 }];
  assert.equal(stringify(rows), "toString,n\r\nx,1\r\n,2");
});

Deno.test("Excel's count of days skips its 29 February 1900, and has fractions for times", () => {
  const count = (date, timeZone) =>
    stringify([[new Date(date)]], { dateFormat: "excel", timeZone });
  assert.equal(count("1900-02-28"), "59");
  assert.equal(count("1900-03-01"), "61");
  assert.equal(count("2024-03-25T06:00Z"), "45376.250000000");
  assert.equal(count("2024-03-24T23:00Z", "Europe/Berlin"), "45376.0");
});

Deno.test("a count of seconds and an offset with seconds name the same instant in any zone", () => {
  const spelt = (date, options) => stringify([[new Date(date)]], options);
  assert.equal(spelt(60_000, { dateFormat: "unix", timeZone: "Asia/Tokyo" }), "60");
  assert.equal(spelt("1960-01-01", { timeZone: "Africa/Monrovia" }), "1960-01-01T00:00:00.000Z");
  assert.equal(
    spelt("1960-01-01", { timeZone: "Africa/Monrovia", dateFormat: "HH:mm:ss" }),
    "23:15:30",
  );
});

Deno.test("a locale gives a dump its decimal comma, and leaves it its tabs", () => {
  assert.equal(stringify([[1.5, 2]], { locale: "de", backslashes: "mysql" }), "1,5\t2\n");
});
