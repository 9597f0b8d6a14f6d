import assert from "node:assert/strict";
import * as lib from "../../mod.ts";
import { bytesOf, cut, lines, passThrough, utf8Of, watchedStream } from "../support.ts";

const { concatCsv, formatRows, pipe, toArray, toText } = lib;
const joined = (sources, options = {}) => toArray(concatCsv(sources, options));
const written = (sources, options = {}, writing = {}) =>
  pipe(concatCsv(sources, options), formatRows({ newline: "\n", ...writing }), toText);

Deno.test("each source of a join has its own dialect, encoding, title and marks", async () => {
  const sources = () => [
    "Town,Rain\nUlm,1.5\n",
    passThrough(cut(bytesOf("Rainfall\n\nRAIN;town\n2,5;K\xf6ln\n"), 3)),
    new Blob([bytesOf("town\train\n\xe0\t3\n")], { type: "text/csv; charset=windows-1251" }),
    new Response(bytesOf("town|rain\n\xff|4\n"), {
      headers: { "content-type": "text/csv; charset=windows-1251" },
    }),
    "",
  ];
  assert.deepEqual(await joined(sources(), { types: "auto" }), [
    { Town: "Ulm", Rain: 1.5 },
    { Town: "Köln", Rain: 2.5 },
    { Town: "а", Rain: 3 },
    { Town: "я", Rain: 4 },
  ]);
});

Deno.test("a column that a source lacks is empty, as its type has it", async () => {
  const lacking = async (options) => (await joined(["a\n1\n", "a,b\n2,3\n"], options))[0].b;
  assert.equal(await lacking({}), "");
  assert.equal(await lacking({ types: "auto" }), null);
  assert.equal(await lacking({ types: { b: "number" } }), null);
  assert.equal(await lacking({ types: "columns", emptyValue: 0 }), 0);
  await assert.rejects(lacking({ types: { b: { type: "number", required: true } } }), {
    code: "invalid_value",
    source: 0,
  });
});

Deno.test("names that only look alike stay apart where either has a rival", async () => {
  const header = async (...sources) => (await written(sources)).split("\n")[0];
  assert.equal(
    await header("Unit Price,Größe", "groesse,unit_price,GRÖSSE"),
    "Unit Price,Größe,groesse",
  );
  assert.equal(await header("Price $,Price %", "Price %,price"), "Price $,Price %");
  assert.equal(await header("Price $,Price %", "price,n"), "Price $,Price %,price,n");
  assert.equal(await header("price,n", "Price $,Price %"), "price,n,Price $,Price %");
  assert.equal(await written(["a,a\n1,2\n", "A,A\n3,4\n"]), "a,a_2\n1,2\n3,4");
});

Deno.test("sourceColumn has each source's key or position, and is never typed", async () => {
  const options = { sourceColumn: "from", types: "auto" };
  assert.equal(
    await written({ "007": "2024,k\n1,a\n", "x": "k,2025\nb,2\n" }, { ...options, header: true }),
    "from,2024,k,2025\n007,1,a,\nx,,b,2",
  );
  assert.deepEqual(await joined(["a\n1", "a\n2"], options), [{ from: 0, a: 1 }, { from: 1, a: 2 }]);
  await assert.rejects(joined(["from\n1"], options), { code: "duplicate_header" });
});

Deno.test("select, types and rename go by the joined names", async () => {
  const sources = ["Part,Qty\nbolt,4\n", "amount,PART,Note\n7,nut,x\n"];
  const options = { rename: { amount: "qty" }, select: ["qty", "note"], types: { qty: "number" } };
  assert.deepEqual(await joined(sources, { ...options, looseNames: true }), [
    { qty: 4, note: "" },
    { qty: 7, note: "x" },
  ]);
  await assert.rejects(joined(sources, { select: ["Part", "size"] }), { missing: ["size"] });
  await assert.rejects(joined(sources, { types: { size: "number" } }), { missing: ["size"] });
  const [row] = await joined(sources, { indexed: true, sourceColumn: "n" });
  assert.deepEqual([[...row], row.Qty], [[0, "bolt", "4", "", ""], "4"]);
});

Deno.test("a writer learns the names and the exact decimals from a join", async () => {
  const heard = [];
  assert.equal(await written(["a\n", "b\n"], { onHeader: (names) => heard.push(names) }), "a,b");
  assert.deepEqual(heard, [["a", "b"]]);
  const options = { types: { sum: "decimal" }, sourceColumn: "n" };
  assert.equal(await written(["sum\n1.50\n"], options, { locale: "de" }), "n;sum\n0;1,50");
});

Deno.test("cells beyond a header, and the nulls of a dump, come through a join", async () => {
  assert.deepEqual(await joined(["a\n1,2\n", "b\n3\n"], { delimiter: ",", strict: false }), [
    { a: "1", b: "", column_3: "2" },
    { a: "", b: "3" },
  ]);
  assert.deepEqual(await joined(["a\tb\n\\N\t1\n", "b\n2\n"], { backslashes: "mysql" }), [
    { a: null, b: "1" },
    { a: "", b: "2" },
  ]);
});

Deno.test("an issue is told once, and says which source it is about", async () => {
  const sources = { jan: "a,b\n1,2\n", feb: "a,b,b\n3,4,5\n6,7,8,9\n" };
  const issues = [];
  await joined(sources, { onIssue: ({ code, source, line }) => issues.push([code, source, line]) });
  assert.deepEqual(issues, [["duplicate_header", "feb", 1], ["too_many_fields", "feb", 3]]);

  const seen = [];
  await assert.rejects(async () => {
    for await (const { a } of concatCsv(sources)) seen.push(a);
  }, { source: "feb", message: /^source "feb", line 3, column 7: / });
  assert.deepEqual(seen, ["1", "3"]);
  await assert.rejects(joined(["a\n1", bytesOf("%PDF-1.4 ...")]), { code: "not_csv", source: 1 });
});

Deno.test("a later stage knows the line of a joined record", async () => {
  const typing = lib.inferTypes({ types: { a: "number" } });
  await assert.rejects(pipe(concatCsv(["a\n1\n", "a\n\n\nx\n"]), typing, toArray), { line: 4 });
});

Deno.test("a join holds only the heads, and lets all its sources go", async () => {
  const endless = () => watchedStream((at) => utf8Of(at ? lines(100, (n) => `${n},x`) : "a,b\n"));
  const watches = [endless(), endless(), endless()];
  await pipe(concatCsv(watches.map(({ stream }) => stream)), lib.take(1000), toArray);
  assert.deepEqual(watches.map(({ cancelled }) => cancelled), [true, true, true]);
  assert.ok(watches[1].pulls < 10, `${watches[1].pulls} pulls`);

  const other = endless();
  await assert.rejects(joined([other.stream, bytesOf("%PDF-1.4 ...")]), { code: "not_csv" });
  assert.ok(other.cancelled);
});

Deno.test("a join refuses what is no list of sources, and options that make no records", () => {
  for (const sources of ["a,b", new Blob(["a"]), passThrough(["a"]), new Map()]) {
    assert.throws(() => concatCsv(sources), /expected a list of sources/);
  }
  for (const options of [{ header: false }, { table: "all" }]) {
    assert.throws(() => concatCsv([], options), { code: "invalid_options" });
  }
});
