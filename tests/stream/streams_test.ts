import assert from "node:assert/strict";
import { Readable, Writable } from "node:stream";
import {
  batch,
  first,
  flatten,
  map,
  pipe,
  readCsv,
  tap,
  toArray,
  toText,
  toTransformStream,
  writeTo,
} from "../../mod.ts";
import * as lib from "../../mod.ts";
import { httpChecks } from "../ship/smoke/http.js";
import { streamChecks } from "../ship/smoke/streams.js";
import { cut, lines, settle, utf8Of, watchedStream } from "../support.ts";

const chunk = () => utf8Of(lines(100, (n) => `${n},x`));

Deno.test("a slow consumer slows the source, through a Web Stream too", async () => {
  const watch = watchedStream(chunk);
  const reader = watch.stream.pipeThrough(toTransformStream(readCsv())).getReader();
  for (let row = 0; row < 250; row++) await reader.read();
  await settle();
  assert.ok(watch.pulls <= 4, `${watch.pulls} pulls`);
  await reader.cancel();
  await settle();
  assert.deepEqual([watch.cancelled, watch.stream.locked], [true, false]);
});

Deno.test("rows before a fault are delivered before it is thrown, by every driver", async () => {
  const stage = readCsv({ strict: true, header: true, types: "columns" });
  const drivers = [
    (stream) => pipe(stream, stage),
    (stream) => pipe(stream, stage, map((row) => row), batch(), flatten()),
    (stream) => stream.pipeThrough(toTransformStream(stage)),
  ];
  for (const drive of drivers) {
    const watch = watchedStream((n) => n === 0 ? "a,b\n1,x\n2,y\n3\n" : "4,z\n".repeat(99));
    const rows = [];
    await assert.rejects(toArray(pipe(drive(watch.stream), tap((row) => rows.push(row)))), {
      line: 4,
    });
    await settle();
    assert.deepEqual(rows, [{ a: 1, b: "x" }, { a: 2, b: "y" }]);
    assert.deepEqual([watch.cancelled, watch.stream.locked], [true, false]);
  }
});

Deno.test("a source may reuse its buffer", async () => {
  const text = lines(400, (n) => `${n},é東🙂`);
  function* reusing() {
    const buffer = new Uint8Array(7);
    for (const piece of cut(utf8Of(text), 7)) {
      buffer.fill(0).set(piece);
      yield buffer.subarray(0, piece.length);
    }
  }
  const rows = await toArray(pipe(reusing(), readCsv()));
  assert.deepEqual([rows.length, rows[0], rows[399]], [400, ["0", "é東🙂"], ["399", "é東🙂"]]);
  assert.equal(await toText(await toArray(reusing())), text);
  assert.equal(await toText(pipe(reusing(), batch(5), flatten())), text);
});

Deno.test("one huge chunk is converted only as far as it is read", async () => {
  let cells = 0;
  await first(pipe(lines(100_000, () => "a,b"), readCsv({ transform: () => cells++ })));
  assert.ok(cells < 50_000, `${cells} cells`);
});

Deno.test("the rows behind a quote that never closes are not all made at once", async () => {
  const text = `a,b\n1,"x\n${lines(100_000, () => "2,y")}`;
  const sizes = await toArray(
    pipe(text, readCsv({ strict: false }), batch(), map((rows) => rows.length)),
  );
  assert.equal(sizes.reduce((sum, size) => sum + size), 100_002);
  assert.ok(Math.max(...sizes) < 20_000);
});

Deno.test("calls to next that overlap are answered in order", async () => {
  const rows = pipe(watchedStream((n) => `${n}\n`, 2).stream, readCsv())[Symbol.asyncIterator]();
  const results = await Promise.all([rows.next(), rows.next(), rows.next()]);
  assert.deepEqual(results.map(({ value }) => value), [["0"], ["1"], undefined]);
});

Deno.test("writeTo waits for its destination, and closes it", async () => {
  const watch = watchedStream(String, 5);
  const gate = Promise.withResolvers();
  const log = [];
  const sink = new WritableStream({
    write: (text) => gate.promise.then(() => log.push(text)),
    close: () => void log.push("closed"),
  });
  const done = pipe(watch.stream, writeTo(sink));
  await settle();
  assert.equal(watch.pulls, 1);
  gate.resolve();
  await done;
  assert.deepEqual([log, sink.locked], [["0", "1", "2", "3", "4", "closed"], false]);
});

Deno.test("writeTo aborts the destination on an error, and cancels the source if that fails", async () => {
  let reason;
  const sink = new WritableStream({ abort: (error) => void (reason = error.message) });
  await assert.rejects(pipe([1], map(() => assert.fail("source")), writeTo(sink)), /source/);
  assert.equal(reason, "source");
  const broken = [
    new WritableStream({ write: () => assert.fail("full") }),
    new Writable({ write: (_c, _e, done) => done(new Error("full")) }),
  ];
  for (const destination of broken) {
    const watch = watchedStream(String);
    await assert.rejects(pipe(watch.stream, writeTo(destination)), /full/);
    assert.ok(watch.cancelled);
  }
});

Deno.test("Node streams serve as source and destination", async () => {
  const rows = [];
  const sink = new Writable({
    objectMode: true,
    highWaterMark: 1,
    write: (row, _, done) => setTimeout(done, 0, null, rows.push(row)),
  });
  await pipe(Readable.from(["a,b\n1", ",2\n"]), readCsv(), writeTo(sink));
  assert.deepEqual([rows, sink.writableFinished], [[["a", "b"], ["1", "2"]], true]);
  const source = Readable.from(watchedStream(chunk).stream);
  await first(pipe(source, readCsv()));
  assert.ok(source.destroyed);
});

for (const [name, check] of Object.entries(streamChecks(lib))) Deno.test(name, check);
for (const [name, check] of Object.entries(httpChecks(lib))) Deno.test(name, check);

Deno.test("a stage that never ends does not run far ahead of a closed TransformStream", async () => {
  let made = 0;
  const { readable, writable } = toTransformStream(async function* (source) {
    await toArray(source);
    while (true) yield made++;
  });
  const closed = writable.close();
  assert.equal(await first(readable), 0);
  await closed;
  assert.ok(made < 100_000);
});
