// Bodies that are not the whole of a file, and cells that are too long to see their end.
import assert from "node:assert/strict";
import { brotliCompressSync, deflateRawSync, deflateSync } from "node:zlib";
import iconv from "iconv-lite";
import * as core from "../../src/core/mod.ts";
import {
  fromTransformStream,
  importCsv,
  importRows,
  pipe,
  planSplits,
  previewCsv,
  readCsv,
  stringify,
  toArray,
} from "../../mod.ts";
import { cut, lines, utf8Of } from "../support.ts";

const NOT_CSV = { name: "CsvError", code: "not_csv" };
const TABLE = `part,qty\n${lines(200, (n) => `bolt ${n * n},${n}`)}`;
const countOf = async (source) => (await importCsv(source)).records.length;

Deno.test("a response that is still packed is refused, and one that only has the header is read", async () => {
  const response = (body, coding) =>
    new Response(body, { headers: { "content-encoding": coding } });
  const packers = [[deflateSync, "deflate"], [deflateRawSync, "deflate"], [
    brotliCompressSync,
    "br",
  ]];
  for (const [pack, coding] of packers) {
    await assert.rejects(importCsv(response(pack(TABLE), coding)), {
      ...NOT_CSV,
      message: /compressed/,
    });
    assert.equal(await countOf(response(TABLE, coding)), 200);
  }
  assert.equal(await countOf(response(iconv.encode("\ufeffимя,n\nболт,1\n", "utf-16le"), "br")), 1);
  const unpack = fromTransformStream(new DecompressionStream("deflate"));
  assert.equal(await countOf(pipe(response(deflateSync(TABLE), "deflate"), unpack)), 200);
});

const bytes = utf8Of(TABLE);
const range = (start, end, size = bytes.length) =>
  new Response(bytes.subarray(start, end), {
    status: 206,
    headers: { "content-range": `bytes ${start}-${end - 1}/${size}` },
  });

Deno.test("a range of a file is refused by every reader, unless it is all of the file", async () => {
  for (const part of [[0, 20], [20, bytes.length], [0, 20, "*"]]) {
    await assert.rejects(importCsv(range(...part)), NOT_CSV);
    await assert.rejects(pipe(range(...part), readCsv(), toArray), NOT_CSV);
    await assert.rejects(pipe(range(...part), core.tokenize(), toArray), NOT_CSV);
  }
  assert.equal(await countOf(range(0, bytes.length)), 200);
});

Deno.test("a split is still read from a range", async () => {
  const long = utf8Of(`part,qty\n${lines(20_000, (n) => `bolt,${n}`)}`);
  const read = (start, end) => new Response(long.subarray(start, end), { status: 206 });
  const splits = await planSplits({ size: long.length, read }, { header: true, parts: 3 });
  let count = 0;
  for (const { start, end, options } of splits) {
    count += (await pipe(read(start, end), readCsv(options), toArray)).length;
  }
  assert.deepEqual([splits.length, count], [3, 20_000]);
});

Deno.test("a form's own fields are no table, and a file that curl sends under their type is one", async () => {
  const headers = { "content-type": "application/x-www-form-urlencoded" };
  const request = (body) => new Request("http://localhost", { method: "POST", body, headers });
  for (const body of ["name=Ann&age=31", "file=a.csv", "rows%5B%5D=1,2"]) {
    await assert.rejects(importCsv(request(body)), { ...NOT_CSV, status: 415 });
  }
  for (const body of ["a,b\n1,2", "sep=;\na;b\n1;2", "x=y,b\n1,2"]) {
    assert.equal(await countOf(request(body)), 1);
  }
});

Deno.test("a form without the file, or the whole form in its place, is the sender's fault", async () => {
  const form = new FormData();
  for (const read of [importCsv, previewCsv]) {
    await assert.rejects(read(form.get("file")), { ...NOT_CSV, problem: "No file was sent" });
    for (const source of [undefined, form, new URLSearchParams("a=1")]) {
      await assert.rejects(read(source), NOT_CSV);
    }
  }
});

const withLog = (log) => stringify([{ id: 1, log }, { id: 2, log: "x" }]);

Deno.test("a quoted cell of 60,000 lines that closes properly is one cell, in any chunks", async () => {
  const log = lines(60_000, (n) => `${n},ok`);
  assert.deepEqual((await importCsv(withLog(log))).records, [{ id: 1, log }, { id: 2, log: "x" }]);
  const rows = await pipe(cut(utf8Of(withLog(log)), 65_000), importRows(), toArray);
  assert.deepEqual(rows.map(({ line }) => line), [1, 2, 60_003]);
});

Deno.test("one that closes too far below throws, and one that never closes costs only its row", async () => {
  const log = lines(9000, (n) => `${n},${"o".repeat(990)}${n === 8900 ? '""' : ""}`);
  await assert.rejects(importCsv(`id,log\n0,x\n1,"a\n${log}"\n2,x\n`), {
    code: "limit_exceeded",
    line: 3,
    column: 3,
  });
  const { records, rejected } = await importCsv(`id,log\n0,x\n1,"a\n${log}2,"x"\n`);
  assert.deepEqual([records.length, rejected.map(({ line }) => line)], [9002, [3]]);
});

Deno.test("an open quote behind a cell of several lines costs only its row", async () => {
  const rows = lines(4, (n) => `${n},plain,${n},last`);
  const text = `id,text,n,end\n${rows}9,"two\nlines",9,"open\n${rows}9,"'a",9,last\n`;
  const { records, rejected } = await importCsv(text, { types: { id: "number" } });
  assert.deepEqual([records.length, rejected.map(({ line }) => line)], [9, [6]]);
});
