import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import {
  appendFileSync,
  readdirSync,
  readlinkSync,
  renameSync,
  rmSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { abortable, importCsv, map, parse, pipe, planSplits, readCsv, toArray } from "../../mod.ts";
import * as lib from "../../mod.ts";
import { workerUrl } from "../../src/runtime/files/_threads.ts";
import { appendTo, openFile, saveTo } from "../../src/runtime/files/mod.ts";
import { outputOf, withFile } from "../processes.ts";
import { pathChecks } from "../ship/smoke/paths.js";
import { lines } from "../support.ts";

const TEXT = `id,note\n${lines(200_000, (n) => `${n},"é\n${n % 13}"`)}`;
const header = true;

function isOpen(path) {
  return readdirSync("/proc/self/fd").some((descriptor) => {
    try {
      return readlinkSync(`/proc/self/fd/${descriptor}`) === path;
    } catch {
      return false;
    }
  });
}

Deno.test("a file gives the rows of its text, by path and by URL, as often as it is read", () =>
  withFile(TEXT, async (path) => {
    const file = await openFile(pathToFileURL(path));
    const rows = JSON.stringify(parse(TEXT, { header }));
    assert.equal(file.size, Buffer.byteLength(TEXT));
    assert.equal(JSON.stringify(await toArray(pipe(file, readCsv({ header })))), rows);
    assert.equal((await importCsv(file)).records.length, 200_000);
    const splits = await planSplits(await openFile(path), { header, parts: 3 });
    const parts = splits.map(({ start, end, options }) =>
      toArray(pipe(file.read(start, end), readCsv(options)))
    );
    assert.deepEqual([splits.length, JSON.stringify((await Promise.all(parts)).flat())], [3, rows]);
  }));

Deno.test("a loop and a function of the caller's may keep their chunks", () =>
  withFile(TEXT, async (path) => {
    const file = await openFile(path);
    const [looped, mapped] = [await Array.fromAsync(file), []];
    await toArray(pipe(file, map((chunk) => (mapped.push(chunk), chunk)), readCsv()));
    for (const chunks of [looped, mapped]) assert.ok(Buffer.concat(chunks).toString() === TEXT);
  }));

Deno.test("the file is closed after a break, an error and an abort", {
  ignore: Deno.build.os !== "linux",
}, () =>
  withFile(TEXT, async (path) => {
    const file = await openFile(path);
    assert.equal(isOpen(path), false);
    for await (const _ of pipe(file, readCsv())) {
      assert.equal(isOpen(path), true);
      break;
    }
    assert.equal(isOpen(path), false);
    await assert.rejects(toArray(pipe(file, readCsv({ header, types: { note: "number" } }))), {
      code: "invalid_value",
    });
    assert.equal(isOpen(path), false);
    const stop = new AbortController();
    const rows = pipe(file, readCsv(), map(() => stop.abort("enough")), abortable(stop.signal));
    await assert.rejects(toArray(rows), (reason) => reason === "enough");
    assert.equal(isOpen(path), false);
  }));

Deno.test("a file that shrinks or is replaced is an error, and one that grows is read to its end", () =>
  withFile(TEXT, async (path) => {
    const file = await openFile(path);
    appendFileSync(path, "last,row\n");
    assert.deepEqual((await toArray(pipe(file, readCsv()))).at(-1), ["last", "row"]);
    const cutting = pipe(
      file,
      readCsv(),
      map((_, index) => index === 0 && truncateSync(path, 100)),
    );
    await assert.rejects(toArray(cutting), /had \d+ bytes when it was opened, but now ends/);
    writeFileSync(`${path}.new`, TEXT);
    renameSync(`${path}.new`, path);
    await assert.rejects(toArray(file), /was replaced by another file/);
  }));

Deno.test("a missing file and a folder are refused at once, and an empty file has no rows", () =>
  withFile("", async (path) => {
    await assert.rejects(openFile(`${path}.not`), { code: "ENOENT" });
    await assert.rejects(openFile(dirname(path)), /is a folder, not a file/);
    assert.deepEqual(await toArray(pipe(await openFile(path), readCsv())), []);
  }));

Deno.test(
  "a named pipe is read in order",
  { ignore: Deno.build.os === "windows" },
  () =>
    withFile(TEXT, async (path) => {
      await outputOf(["mkfifo", `${path}.pipe`]);
      const written = outputOf(["cp", path, `${path}.pipe`]);
      const rows = await toArray(pipe(await openFile(`${path}.pipe`), readCsv({ header })));
      await written;
      assert.deepEqual([rows.length, rows.at(-1).id], [200_000, "199999"]);
    }),
);

for (const [name, check] of Object.entries(pathChecks(lib, { appendTo, openFile, saveTo }))) {
  Deno.test(name, check);
}

Deno.test("a file that is deleted and made again is an error, whatever its size and time", async () => {
  for (const next of ["a\n2\n", "a\n2\n3\n", "a\n"]) {
    await withFile("a\n1\n", async (path) => {
      utimesSync(path, 1, 1);
      const file = await openFile(path);
      rmSync(path);
      writeFileSync(path, next);
      utimesSync(path, 1, 1);
      await assert.rejects(toArray(file), /replaced|now ends/);
      await assert.rejects(toArray(file.read(0, 2)), /replaced|now ends/);
    });
  }
});

Deno.test("a file that is rewritten while it is read gives no new row", async () => {
  const changes = [TEXT.replace("150000,", "XXXXXX,"), `${TEXT.replaceAll("0,", "X,")}more,rows\n`];
  for (const next of changes) {
    await withFile(TEXT, async (path) => {
      utimesSync(path, 1, 1);
      const rewriting = map(([id], index) => {
        if (index === 0) writeFileSync(path, next, { flag: "r+" });
        assert.doesNotMatch(id, /X/);
      });
      await assert.rejects(pipe(await openFile(path), readCsv(), rewriting, toArray), /rewritten/);
    });
  }
});

Deno.test("a change at either end of a file shows, even if its time does not", async () => {
  for (const next of [TEXT.replace("id", "ID"), TEXT.replace("199999,", "XXXXXX,")]) {
    await withFile(TEXT, async (path) => {
      utimesSync(path, 1, 1);
      const file = await openFile(path);
      writeFileSync(path, next, { flag: "r+" });
      utimesSync(path, 1, 1);
      await assert.rejects(toArray(file), /rewritten/);
    });
  }
});

Deno.test("a file may grow, be renamed or be deleted while it is read", async () => {
  const changes = [
    [(path) => appendFileSync(path, "last,row\n"), 200_002],
    [(path) => renameSync(path, `${path}.1`), 200_001],
    [(path) => rmSync(path), 200_001],
  ];
  for (const [change, count] of changes) {
    await withFile(TEXT, async (path) => {
      const changing = map((_, index) => index === 0 && change(path));
      assert.equal((await pipe(await openFile(path), readCsv(), changing, toArray)).length, count);
    });
  }
});

Deno.test("an import of a file tells how far it is, unless a stage before it hides the size", () =>
  withFile(TEXT, async (path) => {
    const file = await openFile(path);
    const imports = [
      (onProgress) => importCsv(file, { onProgress }),
      (onProgress) => pipe(file, lib.importRows({ onProgress }), toArray),
    ];
    for (const run of imports) {
      const seen = [];
      await run((progress) => seen.push(progress));
      assert.ok(seen.length > 2 && seen.at(-1).fraction === 1);
      for (const { bytes, fraction } of seen) assert.equal(fraction, bytes / file.size);
    }
    const fractions = new Set();
    const onProgress = ({ fraction }) => fractions.add(fraction);
    await pipe(file, lib.take(1), lib.importRows({ onProgress }), toArray);
    assert.deepEqual([...fractions], [undefined]);
  }));

Deno.test("a thread runs the file beside the library's, and never the bundle that it is in", () => {
  assert.equal(`${workerUrl("file:///a/file.js")}`, "file:///a/_column_worker.js");
  assert.equal(
    `${workerUrl("https://x.test/a/b.ts?v=1")}`,
    "https://x.test/a/_column_worker.ts?v=1",
  );
  for (
    const own of [
      "file:///$bunfs/root/tool",
      "file:///a.b/tool",
      "data:text/javascript,a.js",
      undefined,
    ]
  ) {
    assert.throws(() => workerUrl(own));
  }
});

Deno.test(
  { name: "no range of a pipe can be read", ignore: Deno.build.os === "windows" },
  () =>
    withFile("", async (path) => {
      await outputOf(["mkfifo", `${path}.pipe`]);
      const file = await openFile(`${path}.pipe`);
      assert.throws(() => file.read(0, 1), /is a pipe, of which no range can be read/);
    }),
);
