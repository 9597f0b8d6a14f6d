import assert from "node:assert/strict";
import * as fc from "fast-check";
import iconv from "iconv-lite";
import {
  batch,
  csvCodec,
  detectDialect,
  excel,
  firstOccurrence,
  formatRows,
  parse,
  parseColumns,
  pipe,
  readCsv,
  sniff,
  stringify,
  toArray,
  tokenize,
  writeCsv,
} from "../../../mod.ts";
import * as any from "../../arbitraries.ts";
import { bytesOf, cut, holds, readBothWays } from "../../support.ts";

const written = async (rows, options) =>
  new Uint8Array(await new Blob(await toArray(pipe(rows, writeCsv(options)))).arrayBuffer());

Deno.test("numbers and dates are spelt as asked", () => {
  const row = [[1234.5, new Date("2024-04-03T00:05:09.250Z")]];
  const spelt = (dateFormat) => stringify(row, { delimiter: ";", decimal: ",", dateFormat });
  assert.equal(spelt("dd.MM.yyyy"), "1234,5;03.04.2024");
  assert.equal(spelt("EEE d MMMM yy, h:mm:ss.SS a X"), "1234,5;Wed 3 April 24, 12:05:09.25 AM Z");
  assert.equal(excel.encode([[-1.5]], { decimal: "," }), "\ufeff-1,5");
  assert.throws(() => stringify([[new Date("1950-01-01")]], { dateFormat: "yy" }), {
    code: "invalid_value",
    message: /year 1950, which "yy" cannot spell/,
  });
});

Deno.test("quoteMode may be given by name or position", () => {
  const records = Array(40).fill({ id: 1, zip: "007", note: "a" });
  const lines = (quoteMode) => new Set(stringify(records, { quoteMode }).split("\r\n"));
  assert.deepEqual(lines({ zip: "strings" }), new Set(['id,"zip",note', '1,"007",a']));
  assert.deepEqual(lines(["always"]), new Set(['"id",zip,note', '"1",007,a']));
  assert.throws(() => lines({ zap: "always" }), /"zap", which is no column/);
  assert.throws(() => lines({ zip: "never" }), { code: "invalid_options" });
});

Deno.test("a character that the encoding lacks is an error with its position", async () => {
  const records = [...Array(99).fill({ id: 1, town: "Köln" }), { id: 2, town: "Łódź" }];
  await assert.rejects(written(records, { encoding: "windows-1252" }), {
    code: "invalid_value",
    record: 101,
    column: 2,
    field: "town",
    message: /"Ł" \(U\+0141\), which windows-1252 lacks/,
  });
  await assert.rejects(written([...Array(99).fill(["a", "🙂"]), ["a", "\ud83d"]]), { record: 100 });
  assert.throws(() => writeCsv({ encoding: "gbk", bom: true }), /no byte-order mark/);
  assert.throws(() => writeCsv({ encoding: "klingon" }), { code: "invalid_options" });
});

Deno.test("every reader and writer takes what sniff gives", async () => {
  const text = "\ufeffsep=;\r\na;b\r\n1,5;x\r\n";
  const found = sniff(text);
  assert.deepEqual([found.bom, found.sepLine, found.trailingNewline], [true, true, true]);
  assert.equal(stringify(parse(text, { ...found, types: true }), found), text);
  assert.equal(csvCodec(found).encode(csvCodec(found).decode(text)), text);
  assert.equal(parseColumns(text, found).length, 1);
  for (const stage of [readCsv, detectDialect, tokenize]) {
    assert.ok((await toArray(pipe(text, stage(found)))).length > 0);
  }
  assert.deepEqual(await toArray(pipe([["a"]], formatRows(found))), ["\ufeffsep=;\r\na\r\n"]);
  assert.equal(sniff(bytesOf("a,b\n".repeat(9999) + "a,b")).trailingNewline, false);
});

const WORDS = {
  "utf-8": ["Köln", "東京", "🙂"],
  "utf-16le": ["Köln", "東京"],
  "utf-16be": ["Łódź", "🙂"],
  "windows-1250": ["Łódź", "Győr"],
  "windows-1251": ["Москва", "да"],
  "windows-1252": ["Köln", "café €"],
  "windows-1253": ["Αθήνα"],
  "windows-1254": ["Muğla", "ışık"],
  "windows-1255": ["חיפה"],
  "windows-1256": ["بيروت"],
  "macintosh": ["crème"],
  "shift_jis": ["東京", "ソフト"],
  "gbk": ["北京"],
  "big5": ["臺北", "功能"],
  "euc-kr": ["서울"],
};
const CELLS = ["", "bolt", "Elm Road", "12", "4.5", "3,5", "a;b", 'a "b"', "it's", "two\nlines"];

const savedTable = fc.record({
  encoding: fc.constantFrom(...Object.keys(WORDS)),
  delimiter: fc.constantFrom(",", ";", "\t", "|"),
  quote: fc.constantFrom('"', '"', '"', "'"),
  escape: fc.constantFrom(undefined, undefined, undefined, "\\"),
  newline: fc.constantFrom("\n", "\r\n", "\r"),
  bom: fc.boolean(),
  sepLine: fc.constantFrom(false, false, true),
  trailingNewline: fc.boolean(),
  width: fc.integer({ min: 2, max: 5 }),
}).chain(({ encoding, width, bom, ...dialect }) => {
  const cell = fc.constantFrom(...CELLS, ...WORDS[encoding]);
  const row = fc.array(cell, { minLength: width, maxLength: width });
  const names = ["id", "name", "town", "mass", "note"].slice(0, width);
  return fc.array(row, { maxLength: 90, size: "medium" }).map((rows) => {
    const text = stringify([names, ...rows], { ...dialect, bom: bom && /utf/.test(encoding) });
    return new Uint8Array(iconv.encode(text, encoding, { addBOM: false }));
  });
});

Deno.test("a file that is read and written as sniff found it keeps its bytes, or a guess is told", async () => {
  let same = 0;
  await holds(
    fc.asyncProperty(savedTable, async (bytes) => {
      const codes = [];
      const rows = parse(bytes, { onIssue: ({ code }) => codes.push(code) });
      const again = await written(rows, sniff(bytes)).catch((error) => error);
      if (`${again}` === `${bytes}`) return void same++;
      // A quote that is read as text is a guess too: the file may have used another one.
      const isTold = codes.includes("ambiguous") || codes.includes("stray_quote");
      assert.ok(isTold, `${codes} ${JSON.stringify([rows.slice(0, 5), sniff(bytes)])}`);
    }),
    300,
  );
  assert.ok(same > 285, `only ${same} files came back the same`);
});

Deno.test("a dump's backslashes are read, and its nulls", async () => {
  const dump = "1\tleft\\\tright\n2\tup\\ndown\\\nend\n3\tC:\\\\tmp\n4\t\\N\n5\t\\\\N\n" +
    '6\t"\\101\\x42\\303\\251\\0\n\t\n\\.\n';
  assert.deepEqual(
    await readBothWays(dump.repeat(20), { backslashes: "postgresql" }),
    Array(20).fill([
      ["1", "left\tright"],
      ["2", "up\ndown\nend"],
      ["3", "C:\\tmp"],
      ["4", null],
      ["5", "\\N"],
      ["6", '"ABé\0'],
      ["", ""],
    ]).flat(),
  );
  const mysql = { backslashes: "mysql", delimiter: ",", quote: '"', header: ["a", "b", "c"] };
  assert.deepEqual(parse('"x\\"y\\n",\\N,7\n', { ...mysql, types: { c: "number" } }), [
    { a: 'x"y\n', b: null, c: 7 },
  ]);
});

Deno.test("a dump is written as PostgreSQL writes it", () => {
  const rows = [[1, "a\tb\nc\\", null], [" x ", "\\N", '"']];
  assert.equal(
    stringify(rows, { backslashes: "postgresql" }),
    '1\ta\\tb\\nc\\\\\t\\N\n x \t\\\\N\t"\n',
  );
});

Deno.test("reading undoes writing with backslashes, in any chunks", () => {
  const cell = fc.oneof(any.markText, fc.constantFrom(null, "\\N", "\\.", "\x000", "PK\x03\x04"));
  const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 3 }), { maxLength: 4 });
  const dialect = fc.record({
    backslashes: fc.constant("postgresql"),
    delimiter: fc.constantFrom(undefined, ",", "||"),
    quote: fc.constantFrom(undefined, '"'),
    newline: fc.constantFrom(undefined, "\r\n"),
  });
  return holds(
    fc.asyncProperty(table, dialect, any.chunkSizes, async (few, dialect, sizes) => {
      const rows = Array(12).fill(few).flat();
      const text = stringify(rows, dialect);
      assert.deepEqual(parse(text, dialect), rows);
      assert.deepEqual(await toArray(pipe(cut(text, ...sizes), readCsv(dialect))), rows);
    }),
    500,
  );
});

Deno.test("a codec may transform in each direction its own way", () => {
  const codec = csvCodec({ decoderTransform: Number, encoderTransform: (n) => n.toFixed(1) });
  assert.equal(codec.encode([[1, 2]]), "1.0,2.0");
  assert.deepEqual(codec.decode("1.0,2.0"), [[1, 2]]);
});

Deno.test("the end quote may be chosen from candidates", () => {
  const candidates = { quotes: ["«"], endQuotes: ["›", "»"] };
  for (const detect of [candidates, firstOccurrence(candidates)]) {
    assert.deepEqual(parse("«a,b»,c\n«d»,e", { detect }), [["a,b", "c"], ["d", "e"]]);
  }
});

Deno.test("batches that do not wait hold at most their size of what is ready", async () => {
  const gate = Promise.withResolvers();
  async function* stalling() {
    yield "1\n2\n3\n4\n5\n";
    await gate.promise;
    yield "6\n";
  }
  const sizes = [];
  const batches = pipe(stalling(), readCsv({ detect: false }), batch(2, { wait: false }));
  for await (const { length } of batches) if (sizes.push(length) === 3) gate.resolve();
  assert.deepEqual(sizes, [2, 2, 1, 1]);
});
