// Installs what git has committed, outside the checkout, the ways that users do.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { blocksOf } from "../manual/blocks.ts";
import { inScratch, outputOf, pathOf, spawn } from "../processes.ts";

const SAMPLE = pathOf("examples/orders.csv");
const WRITTEN = "order,mass\r\n1041,4.5\r\n1042,1.25\r\n1043,12\r\n1044,";

const USER_CODE = `import { parse, pipe, readCsv, toArray } from "@rowflow/csv";
export const rows: string[][] = await toArray(pipe("a", readCsv()));
export const n: number | null = parse("n", { header: true, types: { n: "number" } })[0].n;
// @ts-expect-error: records are no arrays
export const wrong: string[][] = parse("a", { header: true });
`;

const NODE_CODE = `import { createReadStream, createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { filter, formatRows, fromTransformStream, pipe, readCsv, writeTo } from "@rowflow/csv";
await pipeline(createReadStream("a"), readCsv(), formatRows(), createWriteStream("b"));
const filled = filter((row: string[]) => row.length > 0);
await pipeline(createReadStream("a"), readCsv(), filled, formatRows(), createWriteStream("b"));
const gunzip = fromTransformStream(() => new DecompressionStream("gzip"));
await pipe(createReadStream("a"), gunzip, readCsv(), formatRows(), writeTo(process.stdout));
// @ts-expect-error: text is no row
pipe("a", formatRows());
`;

const REQUIRING_CODE = `import { parse } from "@rowflow/csv";
import { openFile } from "@rowflow/csv/file";
export const rows: string[][] = parse("a");
export const size: Promise<number> = openFile("a").then((file) => file.size);
`;

const BIG = `shop,units,note\n${"north,3,sold at the door\n".repeat(15e5)}`;

const PROGRAMS = { npm: "npm@12.2.3", pnpm: "pnpm@12.30.1", bun: "bun@1.5.0" };

function installCommands() {
  const commands = blocksOf("docs/runtimes.md", "sh")[0].trim().split("\n");
  assert.equal(commands.length, 3);
  return commands.map((command) => command.split(" "));
}

const TSC = [
  "npx",
  "-y",
  "-p",
  "typescript@5.9.3",
  "tsc",
  "--noEmit",
  "--strict",
  "--module",
  "nodenext",
  "--target",
  "es2022",
];

const HAS_MICROMAMBA = await spawn(["micromamba", "--version"]).then(() => true, () => false);

/** The path of conda-forge's build of this version of Node. */
async function installNode(folder, version) {
  const prefix = `${folder}/node-${version}`;
  const from = ["--override-channels", "-c", "conda-forge"];
  await outputOf(["micromamba", "create", "-qy", "-p", prefix, ...from, `nodejs=${version}`]);
  const node = `${prefix}/bin/node`;
  assert.equal(await outputOf([node, "--version"]), `v${version}\n`);
  return node;
}

async function install(folder, source) {
  const cwd = `${folder}/app`;
  cpSync(pathOf("tests/ship/smoke"), cwd, { recursive: true });
  await Deno.writeTextFile(`${cwd}/package.json`, '{ "type": "module" }');
  await outputOf(["npm", "install", "--no-audit", source], { cwd });
  const installed = [...Deno.readDirSync(`${cwd}/node_modules`)].map(({ name }) => name);
  assert.deepEqual(installed.filter((name) => !name.startsWith(".")), ["@rowflow"]);
  return cwd;
}

async function smoke(cwd, ...runtime) {
  assert.equal(await outputOf([...runtime, "installed.js", SAMPLE, "out.csv"], { cwd }), "12\n");
  assert.equal(await Deno.readTextFile(`${cwd}/out.csv`), WRITTEN);
  await Deno.remove(`${cwd}/out.csv`);
}

Deno.test("npm pack in a fresh clone gives a working package", (t) =>
  inScratch(async (folder) => {
    await outputOf(["git", "clone", "--quiet", pathOf(""), `${folder}/clone`]);
    await outputOf(["npm", "pack", "--pack-destination", folder], { cwd: `${folder}/clone` });
    const tarball = [...Deno.readDirSync(folder)].find(({ name }) => name.endsWith(".tgz"));
    const cwd = await install(folder, `${folder}/${tarball.name}`);

    for (const version of ["20.20.2", "24.16.0"]) {
      await t.step({
        name: `on Node ${version}, which micromamba installs`,
        ignore: !HAS_MICROMAMBA,
        fn: async () => smoke(cwd, await installNode(folder, version)),
      });
    }
    await t.step("on Bun", () => smoke(cwd, "npx", "-y", "bun@1.5.0"));
    await t.step("by require, beside import", async () => {
      for (const runtime of [["node"], ["npx", "-y", "bun@1.5.0"]]) {
        assert.equal(await outputOf([...runtime, "required.cjs", SAMPLE], { cwd }), "4\n");
      }
    });
    await t.step("on threads, and on one where a bundle has lost their file", async () => {
      await Deno.writeTextFile(`${cwd}/big.csv`, BIG);
      const run = (runtime, ...more) =>
        outputOf([...runtime, "threads.js", "big.csv", ...more], { cwd });
      assert.equal(await run(["node"]), "4500000 shared\n");
      assert.equal(await run(["node"], "require"), "4500000 shared\n");
      assert.equal(await run(["npx", "-y", "bun@1.5.0"]), "4500000 shared\n");
      assert.equal(await run([Deno.execPath(), "run", "-A"]), "4500000 shared\n");
      cpSync(`${cwd}/node_modules/@rowflow/csv/dist/node/file.js`, `${cwd}/bundled.js`);
      assert.equal(await run(["node"], "./bundled.js"), "4500000 alone\n");
    });
    await t.step("once only, in a bundle whose file has no extension", async () => {
      const esbuild = ["npx", "-y", "esbuild@0.28.2", "tool.js", "--bundle", "--platform=node"];
      await outputOf([...esbuild, "--format=esm", "--outfile=tool"], { cwd });
      await outputOf([
        "npx",
        "-y",
        PROGRAMS.bun,
        "build",
        "--compile",
        "tool.js",
        "--outfile=compiled",
      ], { cwd });
      for (const command of [["node", "tool"], [`${cwd}/compiled`]]) {
        await Deno.writeTextFile(`${cwd}/starts.txt`, "");
        assert.equal(await outputOf([...command, "big.csv"], { cwd }), "4500000\n");
        assert.equal(await Deno.readTextFile(`${cwd}/starts.txt`), "started\n");
      }
    });
    await t.step("with Express, node-fetch and undici", async () => {
      const fetches = ["node-fetch@3.3.2", "node-fetch-2@npm:node-fetch@2.7.0"];
      await outputOf(
        ["npm", "install", "--no-audit", "express@5.3.0", "undici@6.29.2", ...fetches],
        { cwd },
      );
      assert.equal(await outputOf(["node", "clients.js"], { cwd }), "all read\n");
    });
    await t.step("without TextDecoder, TextEncoder and Web Streams", async () => {
      const code =
        `for (const name of ["TextDecoder", "TextEncoder", "ReadableStream", "TransformStream", "WritableStream"]) delete globalThis[name];
        const { parse, stringify } = await import("@rowflow/csv");
        const text = "a,b\\r\\n".repeat(9000) + "c,d";
        console.log(stringify(parse(text)) === text, parse(Buffer.from("é,b")).join());`;
      assert.equal(
        await outputOf(["node", "--input-type=module", "-e", code], { cwd }),
        "true é,b\n",
      );
    });
    await t.step("under Jest, in Node and in jsdom", async () => {
      await outputOf([
        "npm",
        "install",
        "--no-audit",
        "jest@30.5.2",
        "jest-environment-jsdom@30.5.2",
      ], { cwd });
      for (const environment of ["node", "jsdom"]) {
        const { code, stderr } = await spawn(["npx", "--no", "--", "jest", "--env", environment], {
          cwd,
        });
        assert.deepEqual([code, /Tests: .*/.exec(stderr)?.[0]], [
          0,
          "Tests:       4 passed, 4 total",
        ], stderr);
      }
    });
    for (const [program, ...words] of installCommands()) {
      await t.step({
        name: `from the tarball with ${PROGRAMS[program]}, as the manual says`,
        ignore: !HAS_MICROMAMBA,
        async fn() {
          const cwd = `${folder}/with-${program}`;
          cpSync(pathOf("tests/ship/smoke"), cwd, { recursive: true });
          await Deno.writeTextFile(`${cwd}/package.json`, '{ "type": "module" }');
          const command = words.map((word) => word.replace("/path/to/clone", folder));
          const path = `PATH=${folder}/node-24.16.0/bin:${Deno.env.get("PATH")}`;
          await outputOf(["env", path, "npx", "-y", PROGRAMS[program], ...command], { cwd });
          await smoke(cwd, "node");
        },
      });
    }
    await t.step("on workerd, which forbids generated code and compiling WebAssembly", async () => {
      const bundle = ["workerd.js", "--bundle", "--format=esm", "--outfile=worker.js"];
      await outputOf(["npx", "-y", "esbuild@0.28.2", ...bundle], { cwd });
      const workerd = ["npx", "-y", "workerd@1.20261211.1", "test", "workerd.capnp"];
      assert.match(await outputOf(workerd, { cwd }), /^12 passed, eval false/);
    });
    await t.step("with the manual's example for Node", async () => {
      cpSync(pathOf("examples/statement.csv"), `${cwd}/examples/statement.csv`);
      await Deno.writeTextFile(`${cwd}/manual.js`, blocksOf("docs/runtimes.md", "ts")[0]);
      const printed = await outputOf(["node", "manual.js"], { cwd });
      assert.equal(printed, blocksOf("docs/runtimes.md", "text")[0]);
    });
    await t.step("with the recipe for worker threads", async () => {
      await Deno.writeTextFile(`${cwd}/sales.csv`, BIG);
      await Deno.writeTextFile(`${cwd}/count.js`, blocksOf("docs/big-files.md", "ts").at(-1));
      assert.equal(await outputOf(["node", "count.js"], { cwd }), "1500000\n");
    });
    await t.step("with its command", async () => {
      assert.match(
        await outputOf(["npx", "--no", "rowflow", "view", SAMPLE], { cwd }),
        /1043 +2024-02-29 +Rod 3" long/,
      );
    });
    await t.step("with its declarations", async () => {
      await Deno.writeTextFile(`${cwd}/user.ts`, USER_CODE);
      await Deno.writeTextFile(`${cwd}/required.cts`, REQUIRING_CODE);
      // An empty folder of types keeps out those that Jest brought along.
      await Deno.mkdir(`${cwd}/no-types`);
      await outputOf([...TSC, "--typeRoots", "no-types", "user.ts", "required.cts"], { cwd });
    });
    for (const version of ["20.19.43", "24.19.5"]) {
      await t.step(`with the types of Node ${version}, and without those of the DOM`, async () => {
        await outputOf(["npm", "install", "--no-audit", `@types/node@${version}`], { cwd });
        await Deno.writeTextFile(`${cwd}/node.ts`, NODE_CODE);
        await outputOf([...TSC, "--lib", "es2023", "--types", "node", "node.ts"], { cwd });
      });
    }
    await t.step("in the eyes of publint and attw", async () => {
      const path = `${folder}/${tarball.name}`;
      await outputOf(["npx", "-y", "publint@0.3.25", "run", path, "--strict"], { cwd });
      await outputOf(["npx", "-y", "@arethetypeswrong/cli@0.18.5", path], {
        cwd,
      });
    });
  }));

Deno.test("npm install from a git URL gives a working package", () =>
  inScratch(async (folder) => smoke(await install(folder, `git+file://${pathOf("")}`), "node")));

Deno.test("Deno uses a clone directly", () =>
  inScratch(async (cwd) => {
    cpSync(pathOf("tests/ship/smoke"), cwd, { recursive: true });
    await Deno.writeTextFile(`${cwd}/deno.json`, JSON.stringify({ links: [pathOf("")] }));
    await smoke(cwd, Deno.execPath(), "run", "-A");
  }));

Deno.test("threads start where the module is served over HTTP", () =>
  inScratch(async (cwd) => {
    const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async ({ url }) =>
      new Response(await Deno.readFile(pathOf(new URL(url).pathname.slice(1))), {
        headers: { "content-type": "application/typescript" },
      }));
    try {
      await Deno.writeTextFile(`${cwd}/big.csv`, BIG);
      const entry = `http://127.0.0.1:${server.addr.port}/src/runtime/files/mod.ts`;
      const deno = ["env", `DENO_DIR=${cwd}/cache`, Deno.execPath(), "run", "-A", "--no-config"];
      const printed = await outputOf([
        ...deno,
        pathOf("tests/ship/smoke/threads.js"),
        "big.csv",
        entry,
      ], { cwd });
      assert.equal(printed, "4500000 shared\n");
    } finally {
      await server.shutdown();
    }
  }));

Deno.test("both manifests give the same version", async () => {
  const version = async (name) => JSON.parse(await Deno.readTextFile(pathOf(name))).version;
  assert.equal(await version("package.json"), await version("deno.json"));
});
