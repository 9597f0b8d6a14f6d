// The command line must not damage the files that it writes to.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { gunzipSync } from "node:zlib";
import { denoRun, inScratch, spawn } from "../processes.ts";

const command = (...args) => denoRun("src/cli/main.ts", "convert", ...args);
const convertTo = (path) => spawn(command("-o", path), { input: "a;b" });
const textOf = (path) => fs.readFileSync(path, "utf8");
const WRITTEN = "a,b\r\n";

Deno.test("standard output under another name is appended to as the shell opened it", () =>
  inScratch(async (cwd) => {
    fs.writeFileSync(`${cwd}/log`, "before\n");
    fs.symlinkSync("/dev/stdout", `${cwd}/out`);
    for (const name of ["/dev/stdout", "/dev/fd/1", "out"]) {
      await spawn(["bash", "-c", '"$@" >> log', "bash", ...command("-o", name)], {
        input: "a;b",
        cwd,
      });
    }
    assert.equal(textOf(`${cwd}/log`), `before\n${WRITTEN.repeat(3)}`);
  }));

Deno.test("a replaced file keeps its owner, its mode and its other names", () =>
  inScratch(async (folder) => {
    for (const isLinked of [false, true]) {
      const path = `${folder}/${isLinked}.csv`;
      fs.writeFileSync(path, "a longer text than the new one", { mode: 0o640 });
      if (Deno.uid() === 0) fs.chownSync(path, 1234, 4321);
      if (isLinked) fs.linkSync(path, `${folder}/other.csv`);
      const identity = () => (({ uid, gid, mode }) => [uid, gid, mode])(fs.statSync(path));
      const before = identity();
      await convertTo(path);
      assert.deepEqual([textOf(path), identity()], [WRITTEN, before]);
    }
    assert.equal(textOf(`${folder}/other.csv`), WRITTEN);
  }));

Deno.test("a read-only file is refused", () =>
  inScratch(async (folder) => {
    fs.writeFileSync(`${folder}/a.csv`, "old", { mode: 0o444 });
    const { code, stderr } = await convertTo(`${folder}/a.csv`);
    assert.deepEqual([code, textOf(`${folder}/a.csv`), fs.readdirSync(folder)], [1, "old", [
      "a.csv",
    ]]);
    assert.match(stderr, /read-only.*a\.csv/);
  }));

Deno.test("a link to a file that is not there yet stays a link", () =>
  inScratch(async (folder) => {
    fs.symlinkSync("target.csv", `${folder}/link.csv`);
    await convertTo(`${folder}/link.csv`);
    assert.deepEqual([fs.readlinkSync(`${folder}/link.csv`), textOf(`${folder}/target.csv`)], [
      "target.csv",
      WRITTEN,
    ]);
  }));

Deno.test("a name may be as long as the file system allows", () =>
  inScratch(async (folder) => {
    const path = `${folder}/${"n".repeat(251)}.csv`;
    await convertTo(path);
    assert.equal(textOf(path), WRITTEN);
  }));

for (const [signal, status] of Object.entries({ SIGHUP: 129, SIGINT: 130, SIGTERM: 143 })) {
  Deno.test(`${signal} ends a conversion from an idle pipe, and leaves no file`, () =>
    inScratch(async (cwd) => {
      const [program, ...args] = command("-o", "a.csv");
      const child = new Deno.Command(program, { args, cwd, stdin: "piped" }).spawn();
      while (fs.readdirSync(cwd).length === 0) await new Promise((go) => setTimeout(go, 10));
      child.kill(signal);
      assert.deepEqual([(await child.status).code, fs.readdirSync(cwd)], [status, []]);
      await child.stdin.close();
    }));
}

Deno.test("a name that ends in .GZ is gzipped too", () =>
  inScratch(async (folder) => {
    await convertTo(`${folder}/up.CSV.GZ`);
    assert.equal(`${gunzipSync(fs.readFileSync(`${folder}/up.CSV.GZ`))}`, WRITTEN);
  }));

Deno.test("a JSON string of millions of escapes is read", async () => {
  const input = `${JSON.stringify({ text: "\n".repeat(4e6), n: 1e21 })}\n`;
  const { stdout } = await spawn(command("--from", "jsonl", "--to", "jsonl"), { input });
  assert.ok(stdout === input);
});

Deno.test("a path through a link and back is written where the system would write it", () =>
  inScratch(async (folder) => {
    fs.mkdirSync(`${folder}/far/inner`, { recursive: true });
    fs.symlinkSync("far/inner", `${folder}/link`);
    fs.symlinkSync("link/../b.csv", `${folder}/to-b.csv`);
    await convertTo(`${folder}/link/../a.csv`);
    await convertTo(`${folder}/to-b.csv`);
    assert.deepEqual([textOf(`${folder}/far/a.csv`), textOf(`${folder}/far/b.csv`)], [
      WRITTEN,
      WRITTEN,
    ]);
  }));
