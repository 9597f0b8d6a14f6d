// How the library must treat the messages of `node:http` and of `fetch`, on every runtime that has both.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { once } from "node:events";
import { createServer, get } from "node:http";
import { PassThrough, Readable } from "node:stream";
import { brotliCompressSync, createBrotliDecompress, deflateSync, gzipSync } from "node:zlib";

export const TABLE = "part,price\nbolt,4 €\n";
export const RECORDS = [{ part: "bolt", price: "4 €" }];
export const LATIN_9 = Buffer.from(TABLE.replace("€", "\xa4"), "latin1");
export const STATED = { "content-type": "text/csv; charset=iso-8859-15" };
export const SPENT = { name: "TypeError", message: /already been read/ };

export async function served(handle, use) {
  const server = createServer(handle);
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  try {
    return await use(`http://127.0.0.1:${server.address().port}`);
  } finally {
    server.closeAllConnections();
    await new Promise((closed) => server.close(closed));
  }
}

/** Answers with the status that the path names. */
export function answer({ url }, response) {
  response.writeHead(Number(url.slice(1)), { ...STATED, "content-length": LATIN_9.length });
  response.end(LATIN_9);
}

function deflated(_request, response) {
  response.writeHead(200, { "content-encoding": "deflate" }).end(deflateSync(TABLE));
}

/** What `read` makes of an upload on the server. The client gets its answer in any case. */
async function uploaded(body, headers, read) {
  let result;
  const handle = (request, response) => {
    result = read(request);
    result.catch(() => {}).then(() => response.end("done"));
  };
  await served(handle, async (address) => {
    assert.equal(await (await fetch(address, { method: "POST", body, headers })).text(), "done");
  });
  return result;
}

export function httpChecks(lib) {
  const { importCsv, pipe, readCsv, toArray } = lib;
  const recordsOf = async (source) => (await importCsv(source, { types: false })).records;
  const download = (address) => new Promise((got) => get(address, { agent: false }, got));
  const request = (body, headers) =>
    new Request("http://localhost", { method: "POST", body, headers });
  return {
    "a download by node:http is read in its charset, and refused unless it has succeeded": () =>
      served(answer, async (address) => {
        assert.deepEqual(await recordsOf(await download(`${address}/200`)), RECORDS);
        await assert.rejects(importCsv(await download(`${address}/206`)), { code: "not_csv" });
        for (const status of [302, 404, 500]) {
          const response = await download(`${address}/${status}`);
          await assert.rejects(importCsv(response), { code: "not_csv", status });
        }
        await assert.rejects(pipe(await download(`${address}/404`), readCsv(), toArray), /404/);
      }),
    "a download that fetch may have left packed is read or refused, and never taken for rows": () =>
      served(deflated, async (address) => {
        const outcome = await recordsOf(await fetch(address)).catch(({ code }) => code);
        assert.deepEqual(outcome, "Deno" in globalThis ? "not_csv" : RECORDS);
      }),
    "a download tells how far it is": () =>
      served(answer, async (address) => {
        for (const open of [download, fetch]) {
          const fractions = [];
          const onProgress = ({ fraction }) => fractions.push(fraction);
          await importCsv(await open(`${address}/200`), { onProgress });
          await pipe(await open(`${address}/200`), lib.importRows({ onProgress }), toArray);
          assert.deepEqual(fractions, [1, 1]);
        }
      }),
    async "an upload to node:http is read in its charset"() {
      assert.deepEqual(await uploaded(LATIN_9, STATED, recordsOf), RECORDS);
    },
    async "an upload that another reader has had, or is having, is no empty file"() {
      for (const event of ["end", "data"]) {
        const second = async (request) => {
          await once(request.on("data", () => {}), event);
          return importCsv(request);
        };
        await assert.rejects(uploaded(TABLE, {}, second), SPENT);
      }
    },
    async "an upload is refused once a listener has had some of it, and not before"() {
      const upload = () => Object.assign(new PassThrough(), { httpVersion: "2.0", headers: {} });
      const late = upload().on("data", () => {});
      late.write(TABLE);
      await new Promise((later) => setTimeout(later, 5));
      await assert.rejects(importCsv(late), SPENT);
      const early = upload().on("data", () => {});
      const records = recordsOf(early);
      setTimeout(() => early.end(TABLE), 20);
      assert.deepEqual(await records, RECORDS);
    },
    async "a body or a stream of bytes cannot be read twice"() {
      const bytes = Buffer.from(TABLE);
      const stream = () => Readable.from([bytes], { objectMode: false });
      const sources = [new Response(bytes), request(bytes), new Blob([bytes]).stream(), stream()];
      for (const source of sources) {
        assert.deepEqual(await recordsOf(source), RECORDS);
        await assert.rejects(importCsv(source), SPENT);
      }
      const decoded = new Response(bytes);
      await decoded.text();
      await assert.rejects(importCsv(decoded), SPENT);
      const previewed = new Response(bytes);
      await lib.previewCsv(previewed);
      await assert.rejects(pipe(previewed, readCsv(), toArray), SPENT);
    },
    async "a Blob can be read twice, and a response without a body is empty"() {
      for (const [source, records] of [[new Blob([TABLE]), RECORDS], [new Response(null), []]]) {
        assert.deepEqual([await recordsOf(source), await recordsOf(source)], [records, records]);
      }
    },
    async "a Blob is streamed, and a set of chunks is no Blob"() {
      const blob = Object.assign(new Blob([TABLE]), {
        arrayBuffer: () => assert.fail("read whole"),
      });
      assert.deepEqual(await recordsOf(blob), RECORDS);
      assert.deepEqual(await recordsOf(new Set([TABLE])), RECORDS);
    },
    async "a form is refused, and is left for the caller to read"() {
      const form = new FormData();
      form.set("file", new Blob([TABLE]), "a.csv");
      const upload = request(form);
      await assert.rejects(importCsv(upload), { code: "not_csv", status: 415 });
      assert.deepEqual(await recordsOf((await upload.formData()).get("file")), RECORDS);
    },
    async "a compressed upload is refused"() {
      const packers = { br: brotliCompressSync, deflate: deflateSync, gzip: gzipSync };
      const refusal = { code: "not_csv", message: /compressed with|gzip archive/ };
      for (const [coding, pack] of Object.entries(packers)) {
        const sending = [pack(TABLE), { "content-encoding": coding }];
        await assert.rejects(uploaded(...sending, importCsv), refusal);
        await assert.rejects(pipe(request(...sending), readCsv(), toArray), refusal);
        await assert.rejects(pipe(request(...sending), lib.readColumns(), toArray), refusal);
      }
    },
    async "a compressed upload is read once a stage has unpacked it"() {
      const sending = [brotliCompressSync(LATIN_9), { ...STATED, "content-encoding": "br" }];
      const unpack = (source) => Readable.from(source).pipe(createBrotliDecompress());
      assert.deepEqual(await uploaded(...sending, (got) => pipe(got, unpack, recordsOf)), RECORDS);
    },
    "a compressed download is unpacked by fetch, and refused from node:http": () =>
      served(
        (_, response) =>
          response.writeHead(200, { "content-encoding": "br" }).end(brotliCompressSync(TABLE)),
        async (address) => {
          assert.deepEqual(await recordsOf(await fetch(address)), RECORDS);
          await assert.rejects(importCsv(await download(address)), /compressed with br/);
        },
      ),
    async "a response that has no stream, as a polyfill's, is read whole"() {
      const arrayBuffer = () => new Blob([TABLE]).arrayBuffer();
      const response = { ok: true, bodyUsed: false, headers: new Headers(), arrayBuffer };
      assert.deepEqual(await recordsOf(response), RECORDS);
    },
  };
}
