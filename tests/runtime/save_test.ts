import assert from "node:assert/strict";
import { readdirSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import * as lib from "../../mod.ts";
import { openFile, saveTo } from "../../src/runtime/files/mod.ts";
import { inScratch, pathOf, spawn, withFile } from "../processes.ts";
import { lines, utf8Of, watchedStream } from "../support.ts";

const { editCsv, pipe, readCsv, writeCsv, writeTo } = lib;

Deno.test("text and bytes are saved, even where a chunk ends within a character", () =>
  inScratch(async (folder) => {
    const path = pathToFileURL(`${folder}/new.csv`);
    await pipe(["a\ud83d", "\ude42", utf8Of("é")], saveTo(path));
    assert.equal(await Deno.readTextFile(path), "a🙂é");
    await saveTo(path)(new Blob([]));
    assert.equal(await Deno.readTextFile(path), "");
  }));

Deno.test("a large file is edited in place, and keeps its mode", () => {
  const text = (last) => `n,word\n${lines(400_000, (n) => `${n},${n % 1000 ? "é" : last}`)}`;
  return withFile(text("old"), async (path) => {
    await Deno.chmod(path, 0o640);
    const change = ({ word }) => word === "old" ? { word: "newer" } : undefined;
    await pipe(await openFile(path), editCsv(change), saveTo(path));
    assert.ok(await Deno.readTextFile(path) === text("newer"));
    assert.equal(statSync(path).mode & 0o777, 0o640);
  });
});

Deno.test("an error leaves the file as it was, and nothing beside it", () => {
  const text = `a,b\n${lines(400_000, (n) => `${n},x`)}1,2,3\n`;
  return withFile(text, async (path) => {
    await assert.rejects(pipe(await openFile(path), editCsv(() => null), saveTo(path)), {
      line: 400_002,
    });
    await assert.rejects(pipe([{ a: 1 }], saveTo(path)), /expected text or bytes/);
    assert.ok(await Deno.readTextFile(path) === text);
    assert.deepEqual(readdirSync(dirname(path)), ["table.csv"]);
  });
});

Deno.test("a file that cannot be written is named, and the source is let go", () =>
  inScratch(async (folder) => {
    const watch = watchedStream(() => "a\n");
    const path = `${folder}/none/x.csv`;
    await assert.rejects(pipe(watch.stream, saveTo(path)), { code: "ENOENT", path });
    assert.ok(watch.cancelled);
  }));

/** Runs a program that may only read and write files. */
async function script(folder, code, input = "") {
  const imports = `import * as lib from "${pathToFileURL(pathOf("mod.ts"))}";
    import * as file from "${pathToFileURL(pathOf("src/runtime/files/mod.ts"))}";`;
  await Deno.writeTextFile(`${folder}/script.js`, imports + code);
  return await spawn([Deno.execPath(), "run", "-RW", "--no-check", "script.js"], {
    cwd: folder,
    input,
  });
}

Deno.test("a program that exits while it saves leaves nothing behind", () =>
  inScratch(async (folder) => {
    const { code } = await script(
      folder,
      `
      await lib.pipe([{ a: 1 }], file.appendTo("log.csv"));
      await lib.pipe("a", file.saveTo("log.csv"));
      await lib.pipe(["b", "c"], lib.tap((text) => text === "c" && Deno.exit(7)), file.saveTo("log.csv"));`,
    );
    assert.deepEqual([code, readdirSync(folder).sort()], [7, ["log.csv", "script.js"]]);
    assert.equal(await Deno.readTextFile(`${folder}/log.csv`), "a");
  }));

Deno.test("Deno's standard streams are a source and an end", () =>
  inScratch(async (folder) => {
    const code =
      "await lib.pipe(Deno.stdin, lib.editCsv(() => ({ b: 3 })), lib.writeTo(Deno.stdout));";
    assert.deepEqual(await script(folder, code, "a;b\n1;2\n"), {
      code: 0,
      stdout: "a;b\n1;3\n",
      stderr: "",
    });
  }));

Deno.test("so are its files, which are closed however that ends", () =>
  withFile("a;b\n1;2\n", async (path) => {
    const [from, to] = [await Deno.open(path), await Deno.create(`${path}.out`)];
    await pipe(from, readCsv(), writeCsv(), writeTo(to));
    assert.equal(await Deno.readTextFile(`${path}.out`), "a,b\r\n1,2");
    assert.deepEqual((await lib.importCsv(await Deno.open(path))).records, [{ a: 1, b: 2 }]);
    assert.equal(await lib.utf8.decodeAsync(await Deno.open(path)), "a;b\n1;2\n");
    const unread = await Deno.open(path);
    await pipe(unread, lib.take(0), lib.toArray);
    for (const file of [from, to, unread]) {
      assert.throws(() => file.statSync(), Deno.errors.BadResource);
    }
  }));

Deno.test("a join keeps no file open while it waits for its turn", () =>
  withFile(`a\n${lines(100_000, (n) => n)}`, async (path) => {
    const openFiles = () => readdirSync("/dev/fd").length;
    const before = openFiles();
    const files = await Promise.all(Array.from({ length: 50 }, () => openFile(path)));
    const count = await pipe(lib.concatCsv(files), lib.map(openFiles), lib.first);
    assert.ok(count < before + 25, `${count - before} more files are open`);
  }));
