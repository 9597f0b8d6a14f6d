import assert from "node:assert/strict";
import { z } from "zod";
import { importCsv, importRows, pipe, toArray, toTransformStream } from "../../mod.ts";
import { lines, utf8Of, watchedStream } from "../support.ts";

const stock = { types: { name: "string", qty: "number" } };
const REPORT = "Stock\n\nname,qty\nbolt,04\nnut,free\nrod,7\nTotal,11\nSource: the depot\n";

async function countsOf(source, options) {
  const counts = { accepted: 0, rejected: 0, skipped: 0 };
  for await (const { status } of pipe(source, importRows(options))) counts[status]++;
  return counts;
}

Deno.test("importRows gives each row with its status, line and cells, in the file's order", async () => {
  const rows = await pipe(REPORT, importRows(stock), toArray);
  const { issues, notes: _, ...rejected } = rows[3];
  assert.deepEqual(rows.with(3, rejected), [
    { status: "skipped", line: 1, cells: ["Stock"], role: "note", table: 0 },
    { status: "skipped", line: 3, cells: ["name", "qty"], role: "header", table: 0 },
    { status: "accepted", line: 4, cells: ["bolt", "04"], record: { name: "bolt", qty: 4 } },
    { status: "rejected", line: 5, cells: ["nut", "free"] },
    { status: "accepted", line: 6, cells: ["rod", "7"], record: { name: "rod", qty: 7 } },
    { status: "skipped", line: 7, cells: ["Total", "11"], role: "total", table: 0 },
    { status: "skipped", line: 8, cells: ["Source: the depot"], role: "note", table: 0 },
  ]);
  assert.deepEqual(issues.map(({ problem }) => problem), ['Line 5: "free" in qty is not a number']);
});

Deno.test("a rejected row keeps its issues, and onIssue hears the others", async () => {
  const heard = [];
  await countsOf(REPORT, { ...stock, onIssue: ({ code, line }) => heard.push([code, line]) });
  assert.deepEqual(heard, [["title_skipped", 1], ["row_skipped", 7]]);
});

Deno.test("importRows is a Web Streams transform too, and keeps no state between runs", async () => {
  const stage = importRows(stock);
  const expected = await pipe(REPORT, stage, toArray);
  const stream = new Blob([REPORT]).stream().pipeThrough(toTransformStream(stage));
  assert.deepEqual(await Array.fromAsync(stream), expected);
});

Deno.test("a source may fill the same buffer again and again", async () => {
  const bytes = utf8Of("name,qty\n" + lines(3000, (n) => `é${n},${n === 2500 ? "x" : n}`));
  function* reusing() {
    const buffer = new Uint8Array(1000);
    for (let at = 0; at < bytes.length; at += buffer.length) {
      const part = bytes.subarray(at, at + buffer.length);
      buffer.set(part);
      yield buffer.subarray(0, part.length);
    }
  }
  assert.deepEqual(await importCsv(reusing()), await importCsv(bytes));
  assert.deepEqual(await countsOf(reusing(), stock), { accepted: 2999, rejected: 1, skipped: 1 });
});

Deno.test("importRows reads little ahead of its reader, and lets go of the source", async () => {
  const watch = watchedStream((n) => n === 0 ? "name,qty\n" : "bolt,4\n".repeat(1000));
  for await (const { line } of pipe(watch.stream, importRows(stock))) if (line === 5000) break;
  assert.ok(watch.pulls < 40, `${watch.pulls} chunks were read`);
  assert.ok(watch.cancelled);
});

Deno.test("importRows has no limit on issues, and takes none as an option", async () => {
  const text = "name,qty\n" + lines(3000, () => "bolt,free");
  assert.deepEqual(await countsOf(text, stock), { accepted: 0, rejected: 3000, skipped: 1 });
  assert.throws(() => importRows({ maxIssues: 5 }), { code: "invalid_options" });
  assert.throws(() => importRows({ maxBytes: 5 }), { code: "invalid_options" });
});

Deno.test("an open quote in a long feed costs one row", async () => {
  function* feed() {
    yield "name,qty\n" + lines(100, () => "bolt,3") + '"12 inch pipe,3\n';
    for (let turn = 0; turn < 100; turn++) yield lines(1000, () => "bolt,3");
  }
  assert.deepEqual(await countsOf(feed(), stock), { accepted: 100_100, rejected: 1, skipped: 1 });
});

Deno.test("a cell of prose stays whole, however many lines it has", async () => {
  const letter = lines(20_000, (n) => `Line ${n} of a letter, with a comma`);
  const { records, issues } = await importCsv(`name,qty\nbolt,1\n"${letter}",2\nnut,3\n`, stock);
  assert.deepEqual(records.map(({ name }) => name), ["bolt", letter, "nut"]);
  assert.deepEqual(issues, []);
});

Deno.test("maxRows counts records and rejected rows, and the rows before it arrive", async () => {
  const text = "Stock\n\nname,qty\nbolt,4\nnut,free\nrod,7\n";
  assert.equal((await importCsv(text, { ...stock, maxRows: 3 })).records.length, 2);
  const refusal = { code: "limit_exceeded", line: 6 };
  await assert.rejects(importCsv(text, { ...stock, maxRows: 2 }), refusal);
  const seen = [];
  await assert.rejects(async () => {
    for await (const { line } of pipe(text, importRows({ ...stock, maxRows: 2 }))) seen.push(line);
  }, refusal);
  assert.deepEqual(seen, [1, 3, 4, 5]);
});

Deno.test("a schema that waits keeps the rows in order", async () => {
  const later = (qty) => new Promise((resolve) => setTimeout(resolve, qty, qty !== 2));
  const schema = z.object({ name: z.string(), qty: z.number().refine(later) });
  const rows = await pipe("name,qty\na,3\nb,2\nc,1\nTotal,6\n", importRows({ schema }), toArray);
  assert.deepEqual(rows.map(({ status }) => status[0]).join(""), "saras");
});

Deno.test("a signal stops a schema that never answers", async () => {
  const stop = new AbortController();
  const validate = () => new Promise(() => queueMicrotask(() => stop.abort(new Error("enough"))));
  const schema = { "~standard": { version: 1, vendor: "test", validate } };
  await assert.rejects(importCsv("name\na\nb\n", { schema, signal: stop.signal }), /enough/);
});
