// Installs what git has committed, outside the checkout, the ways that users do.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { blocksOf } from "../manual.ts";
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
    await t.step("on workerd, which forbids generated code and compiling WebAssembly", async () => {
      const bundle = ["workerd.js", "--bundle", "--format=esm", "--outfile=worker.js"];
      await outputOf(["npx", "-y", "esbuild@0.28.2", ...bundle], { cwd });
      const workerd = ["npx", "-y", "workerd@1.20261211.1", "test", "workerd.capnp"];
      assert.match(await outputOf(workerd, { cwd }), /^12 passed, eval false/);
    });
    await t.step("with the README's example for Node", async () => {
      cpSync(pathOf("examples/statement.csv"), `${cwd}/examples/statement.csv`);
      await Deno.writeTextFile(`${cwd}/readme.js`, blocksOf("README.md", "js")[0]);
      const printed = await outputOf(["node", "readme.js"], { cwd });
      assert.equal(printed, blocksOf("README.md", "jsonl")[0]);
    });
    await t.step("with its command", async () => {
      assert.match(
        await outputOf(["npx", "--no", "rowflow", "view", SAMPLE], { cwd }),
        /1043 +2024-02-29 +Rod 3" long/,
      );
    });
    await t.step("with its declarations", async () => {
      await Deno.writeTextFile(`${cwd}/user.ts`, USER_CODE);
      await outputOf([...TSC, "user.ts"], { cwd });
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
      await outputOf(["npx", "-y", "@arethetypeswrong/cli@0.18.5", path, "--profile", "esm-only"], {
        cwd,
      });
    });
  }));

Deno.test("npm install from a git URL gives a working package", () =>
  inScratch(async (folder) => smoke(await install(folder, `git+file://${pathOf("")}`), "node")));

Deno.test("Deno uses a clone directly", () =>
  inScratch(async (cwd) => {
    cpSync(pathOf("tests/ship/smoke"), cwd, { recursive: true });
    await Deno.writeTextFile(
      `${cwd}/deno.json`,
      JSON.stringify({
        imports: Object.fromEntries(
          Object.entries(JSON.parse(await Deno.readTextFile(pathOf("deno.json"))).exports).map((
            [name, path],
          ) => [`@rowflow/csv${name.slice(1)}`, pathOf(path)]),
        ),
      }),
    );
    await smoke(cwd, Deno.execPath(), "run", "-A");
  }));

Deno.test("both manifests give the same version", async () => {
  const version = async (name) => JSON.parse(await Deno.readTextFile(pathOf(name))).version;
  assert.equal(await version("package.json"), await version("deno.json"));
});
