// How the library must behave beside Node's streams and Web Streams, on every runtime that has both.
import assert from "node:assert/strict";
import { createReadStream } from "node:fs";
import { createServer } from "node:http";
import { PassThrough, Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { runInNewContext } from "node:vm";

const later = (ms = 5) => new Promise((resolve) => setTimeout(resolve, ms));
const accept = (_item, _encoding, done) => done();
const stall = () => new Promise(() => {});

/** Checks by what they show. An error that nobody listens to ends the process, and fails them too. */
export function streamChecks(lib) {
  const { abortable, formatRows, pipe, readCsv, toArray, toTransformStream, writeTo } = lib;
  const failing = async function* () {
    yield "a";
    throw new Error("source");
  };
  const stalled = () => [new Writable({ write() {} }), new WritableStream({ write: stall })];
  return {
    async "a server can answer a request whose reading has failed"() {
      const server = createServer((request, response) =>
        pipe(request, readCsv({ header: true, types: { n: "number" } }), toArray)
          .then(() => 200, () => 400).then((status) => response.writeHead(status).end())
      );
      await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
      try {
        const upload = { method: "POST", body: `n\nx\n${"1\n".repeat(1e6)}` };
        const response = await fetch(`http://127.0.0.1:${server.address().port}`, upload);
        assert.deepEqual([response.status, await response.text()], [400, ""]);
      } finally {
        server.closeAllConnections();
        server.close();
      }
    },
    async "writeTo fails if its destination is destroyed while it ends"() {
      const sink = new Writable({ write: accept, final: () => void sink.destroy() });
      await assert.rejects(pipe(["a"], writeTo(sink)), /closed|destroyed/);
    },
    async "writeTo fails if its destination is already gone"() {
      for (const [items, preventClose] of [[[], false], [[], true], [["a"], false]]) {
        const sink = new Writable({ write: accept }).destroy();
        await later();
        await assert.rejects(pipe(items, writeTo(sink, { preventClose })), /closed/);
      }
    },
    async "writeTo waits for the close, and fails with it"() {
      const closing = (error) =>
        new Writable({ write: accept, destroy: (_, done) => setTimeout(done, 5, error) });
      const sink = closing(null);
      await pipe(["a"], writeTo(sink));
      assert.ok(sink.closed);
      await assert.rejects(pipe(["a"], writeTo(closing(new Error("no space")))), /no space/);
    },
    async "writeTo does not wait for a close that is not to come"() {
      const options = [{ autoDestroy: false }, { emitClose: false }];
      const sinks = [
        new PassThrough(),
        ...options.map((o) => new Writable({ ...o, write: accept })),
      ];
      for (const sink of sinks) {
        await pipe(["a"], writeTo(sink));
        assert.ok(sink.writableFinished);
      }
    },
    async "an abort stops a stalled destination, as an option or as a stage"() {
      for (const length of [1, 100_000]) {
        for (const asStage of [false, true]) {
          for (const sink of stalled()) {
            const stop = new AbortController();
            const { signal } = stop;
            const rows = Array(length).fill(["a", "b"]);
            const done = asStage
              ? pipe(rows, abortable(signal), formatRows(), writeTo(sink))
              : pipe(rows, formatRows(), writeTo(sink, { signal }));
            await later();
            stop.abort(new Error("enough"));
            await assert.rejects(done, /enough/);
            assert.ok(sink.destroyed ?? !sink.locked);
          }
        }
      }
    },
    async "a stage that recovers from an abort still gets to write"() {
      const sink = new PassThrough();
      const recover = lib.fromHandlers({ error: (_, emit) => emit("cut short") });
      await pipe(["a"], abortable(AbortSignal.abort()), recover, writeTo(sink));
      assert.equal(`${sink.read()}`, "cut short");
    },
    async "preventAbort leaves the destination fit for more"() {
      const written = [];
      const sinks = [
        new Writable({ write: (text, _, done) => done(void written.push(`${text}`)) }),
        new WritableStream({ write: (text) => void written.push(text) }),
      ];
      for (const sink of sinks) {
        await assert.rejects(pipe(failing(), writeTo(sink, { preventAbort: true })), /source/);
        await pipe(["b"], writeTo(sink));
      }
      assert.deepEqual(written, ["a", "b", "a", "b"]);
    },
    async "a file that is missing fails its reader, and nobody else"() {
      const rows = () => pipe(createReadStream("no such file"), readCsv());
      assert.deepEqual(await pipe(rows(), lib.take(0), toArray), []);
      const aborted = abortable(AbortSignal.abort(new Error("enough")));
      await assert.rejects(pipe(rows(), aborted, toArray), /enough/);
      const unread = rows();
      await later(30);
      await assert.rejects(toArray(unread), { code: "ENOENT" });
    },
    async "a stage that fails at the end fails both sides of its TransformStream"() {
      const { readable, writable } = toTransformStream(readCsv({ strict: true }));
      const rows = [];
      const read = toArray(pipe(readable, lib.tap((row) => rows.push(row))));
      await Promise.all([
        assert.rejects(new Blob(['a\n"b']).stream().pipeTo(writable), { code: "unclosed_quote" }),
        assert.rejects(read, { code: "unclosed_quote" }),
      ]);
      assert.deepEqual(rows, [["a"]]);
    },
    async "a TransformStream closes before its last items are read"() {
      const { readable, writable } = toTransformStream(readCsv());
      const [reader, writer] = [readable.getReader(), writable.getWriter()];
      const first = reader.read();
      await writer.write("a\nb\nc");
      await writer.close();
      const results = [await first, await reader.read(), await reader.read(), await reader.read()];
      assert.deepEqual(results.map(({ value }) => value), [["a"], ["b"], ["c"], undefined]);
    },
    async "pipeline takes stages, and their TransformStreams"() {
      for (const reader of [readCsv(), toTransformStream(readCsv())]) {
        const sink = new PassThrough();
        await pipeline(Readable.from(["a;b\n1;2"]), reader, formatRows(), sink);
        assert.equal(`${sink.read()}`, "a,b\r\n1,2");
      }
      assert.ok(toTransformStream(readCsv()) instanceof TransformStream);
    },
    async "disposing of a pipeline cancels its source"() {
      const source = Readable.from(["a\n"]);
      await pipe(source, readCsv())[Symbol.asyncDispose]();
      assert.ok(source.destroyed);
    },
    "values from another realm are written as those of this one"() {
      const row = runInNewContext("[new Date(0), new Map([[1, 2]]), new Set([3])]");
      assert.equal(lib.stringify([row]), '1970-01-01T00:00:00.000Z,"[[1,2]]",[3]');
    },
  };
}
