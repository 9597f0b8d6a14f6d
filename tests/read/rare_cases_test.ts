// Rules that few files need, each with a case that needs it.
import assert from "node:assert/strict";
import * as csv from "../../mod.ts";
import * as core from "../../src/core/mod.ts";
import { isTwoWay, mayBeCode, splitAmount } from "../../src/core/cells/amounts.ts";
import { findDecimal, likeliestDecimal } from "../../src/core/cells/kinds.ts";
import { kindOf } from "../../src/core/cells/kinds.ts";
import { bytesOf, fileOf, issuesOf, lines, outcomeOf, settle, utf8Of } from "../support.ts";

const { importCsv, parse, pipe, stringify, toArray } = csv;
const column = (text, options) => parse(text, { header: true, ...options }).map(({ n }) => n);

Deno.test("a list such as 1,2,3 keeps its column from proving a decimal comma", () => {
  assert.equal(findDecimal([["1,5"], ["2,25"]]), ",");
  assert.equal(findDecimal([["1,5"], ["1,2,3"]]), ".");
  assert.equal(findDecimal([["1,5", "2,5"], ["1,200,000.50", "3,5"]]), ",");
});

Deno.test("1.200 beside 45 suggests a decimal comma, and 1.25 or 1.234 beside 45 does not", () => {
  assert.equal(likeliestDecimal([["1.200"], ["45"]]), ",");
  assert.equal(likeliestDecimal([["1.25"], ["45"]]), ".");
  assert.equal(likeliestDecimal([["1.234"], ["45"]]), ".");
});

Deno.test("apostrophes for thousands are usual with a point, and loose with a comma", () => {
  assert.equal(splitAmount("1'200.50").style, "usual");
  assert.equal(splitAmount("1'200,50").style, "loose");
});

Deno.test("a year with a footnote's mark is a period", () => {
  assert.deepEqual(["2007p", "2007*", "340*"].map(kindOf), ["period", "period", "number"]);
});

Deno.test("a pattern reads a year of two digits or four, as it says, and a zone without a clock", () => {
  const read = (format, cell) => column(`n\n${cell}`, { types: { n: { type: "date", format } } });
  assert.deepEqual(read("dd.MM.yy", "03.04.21"), [new Date("2021-04-03")]);
  assert.throws(() => read("dd.MM.yy", "03.04.2021"), csv.CsvError);
  assert.throws(() => read("dd.MM.yyyy", "03.04.21"), csv.CsvError);
  assert.deepEqual(read("yyyy-MM-ddX", "2021-04-03+02:00"), [new Date("2021-04-02T22:00Z")]);
  assert.deepEqual(read("yyyyMMdd H:mm", "20210403 9:30"), [new Date("2021-04-03T09:30Z")]);
});

Deno.test("a count with three decimals is no spreadsheet day, as it may hold thousands", () => {
  const types = { n: { type: "date", format: "excel" } };
  assert.deepEqual(column("n\n45000.5", { types }), [new Date("2023-03-15T12:00Z")]);
  assert.throws(() => column("n\n45.000", { types }), csv.CsvError);
});

Deno.test("a schema names the order of a date only where the year is not first", () => {
  assert.deepEqual(csv.inferSchema("n\n2021-04-23\n2021-05-24"), { n: "date" });
});

Deno.test("a key with a point in it is written, even if it starts like an inherited one", () => {
  const columns = ["constructor", "toString.a"];
  const rows = [{ constructor: "own", toString: { a: 1 } }, {}];
  assert.equal(stringify(rows, { columns }), "constructor,toString.a\r\nown,1\r\n,");
});

Deno.test("columns with headings take an array's cells by position, or else in order", () => {
  const columns = [{ header: "a", value: "1" }, { header: "b", value: "other" }];
  assert.equal(stringify([["x", "y"]], { columns }), "a,b\r\ny,y");
});

Deno.test("ISO-2022-JP leaves its Roman set for a backslash and a tilde, and refuses shift codes", async () => {
  const encoded = async (text) => {
    const chunks = await pipe([text], csv.encodeText("iso-2022-jp"), toArray);
    return new TextDecoder("iso-2022-jp").decode(Uint8Array.from(chunks.flatMap((c) => [...c])));
  };
  assert.equal(await encoded("¥a\\¥~"), "¥a\\¥~");
  for (const text of ["\x0e", "\x0f", "\x1b", "ｱ"]) await assert.rejects(encoded(text));
});

Deno.test("a replacement character in the file is no damage, and its near neighbours are", () => {
  const codes = (text, encoding) => issuesOf(bytesOf(text), { encoding }).length;
  assert.equal(codes("a\n\xef\xbf\xbd\n", "utf-8"), 0);
  assert.equal(codes("a\n\xef\xbfx\n", "utf-8"), 1);
  assert.equal(codes("a\0\xfd\xff", "utf-16le"), 0);
  assert.equal(codes("a\0\xff\xdc", "utf-16le"), 1);
});

Deno.test("a first character that only starts like a byte-order mark is kept", () => {
  assert.deepEqual(parse(utf8Of("\uff3fa,b")), [["\uff3fa", "b"]]);
});

Deno.test("a sender's Latin-1 is believed of Western text, even with four accents in a row", async () => {
  const read = (text, charset) => {
    const source = new Blob([bytesOf(text)], { type: `text/csv; charset=${charset}` });
    return outcomeOf((onIssue) => pipe(source, csv.readCsv({ onIssue })));
  };
  assert.deepEqual((await read("caf\xe9,ab\n", "iso-8859-1")).items, [["café", "ab"]]);
  const western = await read("Größe,café\nÅÄÖÜ,über\n", "iso-8859-1");
  assert.deepEqual([western.items[1], western.issues], [["ÅÄÖÜ", "über"], []]);
});

Deno.test("one row or one column of markup is a table, and a page is not", () => {
  assert.deepEqual(parse("<html></html>,200"), [["<html></html>", "200"]]);
  assert.equal(parse("<html>a</html>\n<html>b</html>").length, 2);
  assert.equal(parse("<html>a</html>,1\nb,2").length, 2);
  for (const page of ["<html>a,b</html>", "<html>\n<p>a</p>\n</html>"]) {
    assert.throws(() => parse(page), /web page/);
  }
});

Deno.test("Infinity counts as a number of items, and a fraction does not", async () => {
  assert.deepEqual(await pipe([1, 2], csv.take(Infinity), toArray), [1, 2]);
  assert.throws(() => csv.take(1.5), RangeError);
});

Deno.test("a batch gathers what an inner pipeline or an import has ready", async () => {
  const doubled = csv.flatMap((n) => [n, n]);
  assert.deepEqual(await pipe([1, 2], doubled, csv.batch(), toArray), [[1, 1, 2, 2]]);
  const text = `id,n\n${lines(50, (at) => `${at},a`)}`;
  const batches = await pipe(text, csv.importRows(), csv.batch(), toArray);
  assert.ok(batches.length < 4, `${batches.length} batches`);
  assert.equal(batches.flat().filter(({ record }) => record).length, 50);
});

Deno.test("tables of an empty input have the names that were given", () => {
  assert.deepEqual(csv.parseTables("", { header: ["a", "b"] }).flatMap(({ rows }) => rows), []);
  assert.deepEqual(csv.parseTables("1,2\n3,4", { header: ["a", "b"] })[0].names, ["a", "b"]);
});

Deno.test("exact decimals are the same key with and without their last zeros", async () => {
  const options = { types: { n: "decimal" }, unique: ["n"] };
  const { records, rejected } = await importCsv("id,n\n1,1.50\n2,1.5\n3,\n4,15", options);
  assert.deepEqual(rejected.map(({ cells }) => cells[0]), ["2"]);
  assert.equal(records.length, 3);
});

Deno.test("a plan keeps a limit of Infinity, and the positions in a list with a hole", async () => {
  const file = fileOf(utf8Of("a,b\n1,2\n"));
  const [{ options }] = await csv.planSplits(file, { parts: 2, maxRecordSize: Infinity });
  assert.equal(options.maxRecordSize, Number.MAX_SAFE_INTEGER);
  const [split] = await csv.planSplits(file, { parts: 2, types: [undefined, "number"] });
  assert.deepEqual(split.options.types, { 1: "number" });
});

Deno.test("a short file with a line end of its own is one part, and a long one is refused", async () => {
  const plan = (count) =>
    csv.planSplits(fileOf(utf8Of("a,b~".repeat(count))), { parts: 2, newline: "~" });
  assert.equal((await plan(3)).length, 1);
  await assert.rejects(plan(500_000), /cannot be split/);
});

Deno.test("a dump is not cut at a line end that a backslash has made text", async () => {
  const bytes = utf8Of(lines(30_000, (at) => `${at}\t${"a\\\n".repeat(6)}b`));
  const splits = await csv.planSplits(fileOf(bytes), { backslashes: "mysql", parts: 6 });
  assert.ok(splits.length > 3);
  for (const { start } of splits.slice(1)) assert.equal(bytes[start - 2], "b".charCodeAt(0));
});

Deno.test("without a header, a first row that fits the types is a record and no title", async () => {
  const text = `Ash,1\n\n${lines(8, (at) => `Name ${at},${at},x,y`)}`;
  const options = { header: ["name", "n"], types: { n: "number" } };
  const { records, rejected } = await importCsv(text, options);
  assert.equal(records.length + rejected.length, 9);
  assert.deepEqual(records[0], { name: "Ash", n: 1 });
});

Deno.test("a row of data with another delimiter is no note, and a sentence is", () => {
  const body = `name,n,m,o,p,q\n${lines(6, (at) => `Ash,${at},2,3,4,5`)}`;
  const count = (last) => csv.parseTables(`${body.trimEnd()}\n${last}`)[0].rows.length;
  assert.equal(count("Oak;7;2;3;4;5"), 7);
  assert.equal(count("These figures were counted by hand."), 6);
});

Deno.test("a plus behind an amount is loose, and an exponent settles its mark", () => {
  assert.deepEqual(["$5", "5+"].map((text) => splitAmount(text).style), ["usual", "loose"]);
  assert.deepEqual(["1.200", "1.200e3"].map(splitAmount).map(isTwoWay), [true, false]);
});

Deno.test("zeros pad an amount only before two decimals", () => {
  assert.deepEqual(["000012,50", "000012,5"].map(splitAmount).map(mayBeCode), [false, true]);
});

Deno.test("a sep= line whose long mark the rows lack is a row", () => {
  assert.deepEqual(parse("sep=:|\na:|b\n1:|2\n"), [["a", "b"], ["1", "2"]]);
  assert.deepEqual(parse("sep=:|\na\nb\n").flat(), ["sep=:|", "a", "b"]);
});

Deno.test("a refused option is shown as it was given", () => {
  const shown = [["x", /not "x"$/], [-1, /not -1$/], [true, /not true$/], [[], /not .*array$/i]];
  for (const [maxColumns, message] of shown) {
    assert.throws(() => parse("", { maxColumns }), message);
  }
  assert.throws(
    () => parse("", { types: [{ type: "int" }] }),
    /type of column "0" .* or a function/,
  );
});

Deno.test("a column named like an inherited member has no type of its own", () => {
  const rows = parse("toString,n\n1,2", { header: true, types: { n: "number" } });
  assert.deepEqual(rows, [{ toString: "1", n: 2 }]);
});

Deno.test("a locale that puts the year first still reads a day before its month", () => {
  const options = { types: { n: "date" }, locale: "sv-SE" };
  assert.deepEqual(column("n\n23/04/2021", options), [new Date("2021-04-23")]);
});

Deno.test("rows of no known file pass at once, until one has a decimal comma", async () => {
  async function passedBeforeEnd(rows) {
    const passed = [];
    let count;
    async function* source() {
      yield* rows;
      count = passed.length;
    }
    for await (const row of pipe(source(), csv.inferTypes())) passed.push(row);
    return count;
  }
  assert.equal(await passedBeforeEnd([["7", "a"], ["8", 1.5], ["9", "1,2,3"]]), 3);
  assert.equal(await passedBeforeEnd([["7", "a"], ["1.5", "b"], ["9", "c"]]), 3);
  assert.equal(await passedBeforeEnd([["1.5", 2], ["9", "c"]]), 2);
  assert.equal(await passedBeforeEnd([["7", "a"], ["1,5", "2.5"], ["9", "c"]]), 1);
  assert.equal(await passedBeforeEnd([["1,5", "a"], ["9", "c"]]), 0);
});

Deno.test("what toJSON gives is written as that value would be", () => {
  const options = { decimal: ",", delimiter: ";" };
  for (const value of [1.5, "=1", "a;b", null, true]) {
    assert.equal(
      stringify([[{ toJSON: () => value }, 0]], options),
      stringify([[value, 0]], options),
    );
  }
});

Deno.test("a column's decimals and date format leave other values to the usual writing", () => {
  const columns = [{ header: "n", value: "n", decimals: 1, dateFormat: "dd.MM.yyyy" }];
  const written = (n) => stringify([{ n }], { columns, header: false, quoteMode: "strings" });
  const usual = (n) => stringify([[n]], { quoteMode: "strings" });
  for (const value of ["=1", true, "a,b"]) assert.equal(written(value), usual(value));
});

Deno.test("a number that Excel is to keep as text is spelt out in full", () => {
  const columns = [{ header: "n", value: "n", excelText: true }];
  const text = stringify([{ n: 1e21 }], { columns });
  assert.deepEqual(column(text), [`="1${"0".repeat(21)}"`]);
});

Deno.test("JSON Lines lose a byte-order mark on their first line only, and cannot hold a function", async () => {
  const [decode, encode] = [csv.jsonLines.decoder, csv.jsonLines.encoder];
  assert.deepEqual(await pipe(["\ufeff1\n2\n"], decode, toArray), [1, 2]);
  await assert.rejects(pipe(["1\n\ufeff2\n"], decode, toArray), /line 2 is not JSON/);
  await assert.rejects(pipe([() => {}], encode, toArray), /cannot be written as JSON/);
});

Deno.test("Big5 has pictures for the control codes", () => {
  const bytes = Uint8Array.of(0xa3, 0xc0, 0xa3, 0xdf, 0xa3, 0xe0);
  assert.deepEqual(parse(bytes, { encoding: "big5" }), [["\u2400\u241f\u2421"]]);
});

Deno.test("onInvalid hears of every bad cell, however many are alike", async () => {
  const heard = [];
  const text = `id,n\n${lines(300, (at) => `${at},x`)}`;
  await importCsv(text, {
    types: { n: "number" },
    onInvalid: "null",
    onIssue: (i) => heard.push(i),
  });
  assert.equal(heard.filter(({ severity }) => severity === "error").length, 300);
});

Deno.test("a stream that is cancelled while it waits takes no late item", async () => {
  const { promise, resolve } = Promise.withResolvers();
  async function* source() {
    yield await promise;
  }
  const reader = csv.toReadableStream(source()).getReader();
  const reading = reader.read();
  await settle();
  const cancelling = reader.cancel();
  resolve(1);
  await cancelling;
  assert.deepEqual(await reading, { done: true, value: undefined });
});

Deno.test("bytes are one cell of a flat record", () => {
  const bytes = Uint8Array.of(1, 2);
  assert.deepEqual(csv.flattenRecord({ a: { bytes, none: null } }), {
    "a.bytes": bytes,
    "a.none": null,
  });
});

Deno.test("a pattern reads a half of the day, a fraction of a second and a zone", () => {
  const types = { n: { type: "date", format: "dd.MM.yyyy h:mm:ss.S a X" } };
  const read = column("n\n03.04.2021 1:02:03.456 pm +02:00", { types });
  assert.deepEqual(read, [new Date("2021-04-03T11:02:03.456Z")]);
});

Deno.test("a column that only some tables have is filled up, whatever its type in each", () => {
  const text = "a,n,m\nx,1,5\ny,,6\nz,3,7\n\nSecond\na,n\nu,few\nv,many\nw,some\n";
  const { columns } = csv.parseColumns(text, { table: "all" });
  assert.deepEqual(columns[1], [1, null, 3, "few", "many", "some"]);
  assert.deepEqual(columns[2], Float64Array.of(5, 6, 7, NaN, NaN, NaN));
});

Deno.test("an import that is too large by its stated size is refused before a byte is read", async () => {
  let reads = 0;
  const file = {
    size: 100,
    read: () => void reads++,
    async *[Symbol.asyncIterator]() {
      yield "a";
    },
  };
  await assert.rejects(importCsv(file, { maxBytes: 99 }), { code: "limit_exceeded" });
  assert.equal(reads, 0);
});

Deno.test("a response without a body has no rows", async () => {
  assert.deepEqual(await pipe(new Response(null), csv.readCsv(), toArray), []);
});

Deno.test("a batch of no items is refused", () => {
  assert.throws(() => csv.batch(0), RangeError);
});

Deno.test("flatMap waits for an inner source", async () => {
  async function* slowly(n) {
    await settle();
    yield n;
  }
  assert.deepEqual(await pipe([1, 2], csv.flatMap(slowly), toArray), [1, 2]);
});

Deno.test("a first character that only starts like a UTF-16 mark is kept", () => {
  assert.deepEqual(parse(bytesOf("\xfea,b"), { encoding: "latin1" }), [["þa", "b"]]);
  assert.deepEqual(core.parse(utf8Of("\uff3fa,b")), [["\uff3fa", "b"]]);
});

Deno.test("a problem keeps its commas in a returned file that has quotes", async () => {
  const result = await importCsv('id,n\n1,"a, b"\n2,3', { types: { n: "number" } });
  const returned = parse(csv.writeRejected(result), { header: true });
  assert.match(Object.values(returned[0]).at(-1), /"a, b"/);
});

Deno.test("an undecodable byte below a sep= line is told at its own place", () => {
  const places = [];
  const onIssue = ({ code, line, column }) => places.push([code, line, column]);
  parse(bytesOf(`sep=;\na;b\xff\n${"c;d\n".repeat(9)}`), { encoding: "utf-8", onIssue });
  assert.deepEqual(places, [["invalid_encoding", 2, 4]]);
});
