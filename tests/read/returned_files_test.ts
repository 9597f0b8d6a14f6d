import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import iconv from "iconv-lite";
import { z } from "zod";
import {
  importCsv,
  importRows,
  parse,
  pipe,
  stringify,
  toArray,
  writeRejected,
} from "../../mod.ts";
import { cut, lines } from "../support.ts";

const PROBLEMS = "Problems (ignored on import)";
const SURPLUS = "Extra cell 1 (must be empty)";
const types = { name: "string", sum: "number" };
const options = { types, escapeFormulas: true };
const sentBack = async (source, given = options) =>
  Buffer.from(writeRejected(await importCsv(source, given))).toString();

Deno.test("rejected rows go back under their own headings, with their problems and no formula", async () => {
  assert.equal(
    await sentBack("Report\n\nName;SUM\n+49 30 2;1,50\n+49 30 1;=open\n"),
    `Name;SUM;${PROBLEMS}\n'+49 30 1;'=open;"Line 5: ""=open"" in SUM is not a number"\n`,
  );
  assert.equal(await sentBack("Name,Sum\r\na,1\r\n"), `Name,Sum,${PROBLEMS}\r\n`);
  const result = await importCsv("a\n1\n");
  for (const part of ["rejected", "header", "dialect"]) {
    assert.throws(
      () => writeRejected({ ...result, [part]: undefined }),
      /expected the result of importCsv/,
    );
  }
});

Deno.test("the file keeps its encoding, its byte-order mark and its sep line", async () => {
  const files = [
    ["Name;Sum\nGrößere Bäckerei Müller;viel\n", "windows-1252"],
    ["Name;Sum\n東京の会社です;たくさん\n", "shift_jis"],
    ["\ufeffName\tSum\r\nŁódź 😀\tdużo\r\n", "utf-16le"],
    ["\ufeffsep=|\nName|Sum\nCafé|beaucoup\n", "utf-8"],
  ];
  for (const [text, encoding] of files) {
    const result = await importCsv(iconv.encode(text, encoding), options);
    const back = iconv.decode(Buffer.from(writeRejected(result)), encoding, { stripBOM: false });
    const { delimiter } = result.dialect;
    assert.equal(back.replace(delimiter + PROBLEMS, "").replace(/."Line.*/, ""), text);
  }
});

Deno.test("a character that the encoding lacks becomes a question mark", async () => {
  const schema = z.object({ name: z.string().max(1, "слишком") });
  const result = await importCsv(iconv.encode("name\nMüller\n", "latin1"), {
    schema,
    encoding: "windows-1252",
  });
  assert.match(iconv.decode(Buffer.from(writeRejected(result)), "latin1"), /^Müller,.*: \?{7}"$/m);
});

Deno.test("the mended file comes again, without its guards and its column of problems", async () => {
  const schema = z.strictObject({
    name: z.string(),
    sum: z.number(),
    fee: z.number(),
    note: z.string().optional(),
  });
  const given = { schema, escapeFormulas: true };
  const back = await sentBack("Name;Sum;Fee\n@ann;-1.201,50 €;open\n", given);
  assert.match(back, /^'@ann;'-1\.201,50 €;open;/m);
  const { records, columns, issues } = await importCsv(back.replace(";open;", ";2,50;"), given);
  assert.deepEqual([records, issues], [[{ name: "@ann", sum: -1201.5, fee: 2.5 }], []]);
  assert.deepEqual(columns.map(({ name }) => name), ["name", "sum", "fee"]);
});

Deno.test("a file that comes again unmended goes back the same", async () => {
  const back = await sentBack("Name,Sum\n=a,x\nb,1,200\n");
  assert.equal(back.split("\n")[0], `Name,Sum,${SURPLUS},${PROBLEMS}`);
  const again = await sentBack(back);
  const withoutProblems = (text) => parse(text).map((cells) => cells.slice(0, -1));
  assert.deepEqual(withoutProblems(again), [["Name", "Sum", SURPLUS], ["'=a", "x", ""], [
    "b",
    "1",
    "200",
  ]]);
  assert.equal(parse(again)[2][3], 'Line 3: this record has the extra cell "200"');
  assert.deepEqual((await importCsv(back.replace("1,200", "1200,"), options)).records, [{
    name: "b",
    sum: 1200,
  }]);
});

Deno.test("a ragged row has its problem in the last column, and loses no cell", async () => {
  const many = Array.from({ length: 30 }, (_, at) => `c${at}`);
  const rows = parse(await sentBack(`Name,Sum\na,1\nb,2\nshort\nlong,${many}\nc,3\n`));
  assert.deepEqual(rows.map((cells) => cells.length), [23, 23, 23]);
  assert.match(rows[1].at(-1), /^Line 4: this record has 1 field/);
  assert.equal(rows[2].slice(0, -1).join(), `long,${many}`);
});

Deno.test("a returned header is found again, even if the row below looks more like one", async () => {
  const given = { types: { name: "string", sum: "string" }, headings: { name: 0, sum: 2 } };
  const rows = `Year,Unit,Sum,old\n${lines(5, (n) => `${1970 + n},1,2,old`)}`;
  assert.equal((await importCsv(`,,,${PROBLEMS}\n${rows}`, given)).records.length, 6);
});

Deno.test("a last column without a heading is no surplus", async () => {
  const back = await sentBack(`Name,Sum,\n${lines(30, () => "a,1,")}b,x,late\n`);
  assert.match(back, /^Name,Sum,,Problems.*\nb,x,late,/);
  assert.deepEqual((await importCsv(back.replace("b,x", "b,2"), options)).rejected, []);
});

Deno.test("a row that is damaged while it is mended does not keep its old problem as a cell", async () => {
  const rows = parse(await sentBack(`Name,Sum,${PROBLEMS}\na,1,old\nb,1,200,old\nc,x\n`));
  assert.deepEqual(rows.map((cells) => cells.slice(0, -1)).slice(1), [["b", "1", "200"], [
    "c",
    "x",
    "",
  ]]);
});

Deno.test("rows under a later header go back under that one, and come again", async () => {
  const back = await sentBack("Name,Sum\na,x\nb,1\nSum,Name\ny,c\n");
  assert.deepEqual(parse(back).map((cells) => cells.slice(0, 2).join()), [
    "Name,Sum",
    "a,x",
    "Sum,Name",
    "y,c",
  ]);
  const { records } = await importCsv(back.replace("a,x", "a,2").replace("y,c", "3,c"), options);
  assert.deepEqual(records, [{ name: "a", sum: 2 }, { name: "c", sum: 3 }]);
});

Deno.test("a file without a header or without quotes gets none", async () => {
  const given = { types: ["string", "number"], header: false, quote: null };
  assert.equal(
    await sentBack("a,1\nb,x\n", given),
    'b,x,Line 2: "x" in column_2 is not a number\n',
  );
  const schema = z.object({ name: z.string().max(1, "long,\nfar too long") });
  assert.match(
    await sentBack("name,k\nab,1\n", { schema, quote: null }),
    /^ab,1,[^,]*long {2}far too long$/m,
  );
});

Deno.test("only an import with escapeFormulas takes guards off, and only guards", async () => {
  const text = `'=name,sum\n${lines(2000, () => "plain,1")}"'+1, 2",'-5%\n'tis,2\n''=x,3\n`;
  const types = { "=name": "string", sum: "string" };
  const last = async (more) =>
    (await importCsv(cut(text, 999), { types, ...more })).records.slice(-3).map(Object.values);
  assert.deepEqual(await last({ escapeFormulas: true }), [["+1, 2", "-5%"], ["'tis", "2"], [
    "'=x",
    "3",
  ]]);
  assert.deepEqual(await last({}), [["'+1, 2", "'-5%"], ["'tis", "2"], ["''=x", "3"]]);
  const [header] = await pipe(text, importRows({ escapeFormulas: true }), toArray);
  assert.deepEqual(header.cells, ["=name", "sum"]);
});

Deno.test("whatever a rejected row holds, it comes again as it was", async () => {
  const cell = fc.string({ unit: fc.constantFrom(..."ab1 ,;|'\"=+-@\\é\n"), maxLength: 6 });
  const dialect = fc.record({
    delimiter: fc.constantFrom(",", ";", "\t", "|"),
    quote: fc.constantFrom('"', "'"),
    newline: fc.constantFrom("\n", "\r\n"),
  });
  const rows = fc.array(fc.tuple(cell, cell, fc.constant("bad")), { minLength: 1, maxLength: 5 });
  const given = {
    types: { a: "string", b: "string", n: "number" },
    escapeFormulas: true,
    table: false,
  };
  await fc.assert(
    fc.asyncProperty(rows, dialect, async (rows, dialect) => {
      const text = stringify([["a", "b", "n"], ...rows], { ...dialect, escapeFormulas: true });
      const first = await importCsv(text, { ...given, ...dialect });
      assert.deepEqual(first.rejected.map(({ cells }) => cells), rows);
      // Only the quote is given, as a guard may look like one.
      const again = await importCsv(writeRejected(first), { ...given, quote: dialect.quote });
      assert.deepEqual(again.rejected.map(({ cells }) => cells.slice(0, 3)), rows);
    }),
    { seed: 29, numRuns: 300 },
  );
});
