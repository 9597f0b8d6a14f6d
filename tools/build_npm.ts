// Builds dist/ for npm: each module with its declarations, for bundlers and browsers, and all of
// them in a few files for Node, which would spend most of an import on finding modules. Those come
// as ES modules and as CommonJS.
import * as esbuild from "esbuild";
import { cpSync, readdirSync, rmSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

Deno.chdir(fileURLToPath(new URL("../", import.meta.url)));

async function run(program: string, ...args: string[]): Promise<void> {
  const { success, stderr } = await new Deno.Command(program, { args }).output();
  if (!success) throw new Error(`${program} failed:\n${new TextDecoder().decode(stderr)}`);
}

rmSync("dist", { recursive: true, force: true });
await Deno.mkdir("dist");
await run(Deno.execPath(), "pack", "--allow-dirty", "--no-source-maps", "--output", "dist/all.tgz");
await run(
  "tar",
  "-xzf",
  "dist/all.tgz",
  "-C",
  "dist",
  "--strip-components=1",
  "package/src",
  "package/mod.js",
  "package/mod.d.ts",
);
await Deno.remove("dist/all.tgz");

// No module imports the worker's, so `deno pack` has left it as it is.
const WORKER = "dist/src/runtime/files/_column_worker";
const worker = await esbuild.transform(await Deno.readTextFile(`${WORKER}.ts`), { loader: "ts" });
await Deno.writeTextFile(`${WORKER}.js`, worker.code.replaceAll('.ts"', '.js"'));
await Deno.remove(`${WORKER}.ts`);

/**
 * Node decodes and parses all of the file at each start, so it is made quick to read. The names of
 * functions and classes stay, for the sake of stack traces.
 */
async function quickToLoad(bundle: string): Promise<string> {
  // Without its imports and exports the text is a script, in which only local names are shortened.
  const [imports] = /^(?:import[^;]*;\s*)*/.exec(bundle)!;
  const exportsAt = bundle.search(/\bexport\s*\{[^}]*\};\s*$|$/);
  const { code } = await esbuild.transform(bundle.slice(imports.length, exportsAt), {
    minify: true,
    lineLimit: 200,
    // The engine checks such a literal while it parses, which takes long. A string waits for its use.
    supported: { "regexp-unicode-property-escapes": false },
  });
  // What is left beyond ASCII is in patterns. One such character doubles the size of all the text.
  const ascii = code.replace(
    /\\?([^\0-\x7f])|\\\\/g,
    (match, wide?: string) =>
      wide ? `\\u${wide.charCodeAt(0).toString(16).padStart(4, "0")}` : match,
  );
  return imports + ascii + bundle.slice(exportsAt);
}

const { version } = JSON.parse(await Deno.readTextFile("deno.json"));

/** A process may load several of the bundles. The first to do so supplies the class for all. */
const ONE_ERROR_CLASS: esbuild.Plugin = {
  name: "one CsvError",
  setup: (build) =>
    build.onLoad({ filter: /issues\/issues\.js$/ }, async ({ path }) => ({
      contents: `${await Deno.readTextFile(path)}
        CsvError = globalThis[Symbol.for("@rowflow/csv@${version} CsvError")] ??= CsvError;`,
    })),
};

const FOR_NODE = {
  bundle: true,
  format: "esm",
  platform: "node",
  // Folds the table layout's constants into the code, which a bundle would keep in variables.
  minifySyntax: true,
  minifyWhitespace: true,
  lineLimit: 200,
  logLevel: "error",
  plugins: [ONE_ERROR_CLASS],
} satisfies esbuild.BuildOptions;

const ENTRIES = { main: "mod.js", core: "src/core/mod.js", stream: "src/stream/mod.js" };
/** These stand alone, so that the other entries are not cut into more files for their sake. */
const FILE_ENTRIES = {
  file: "dist/src/runtime/files/mod.js",
  _column_worker: `${WORKER}.js`,
};

/** Jest's jsdom hides some of the web's classes, which Node still has as modules. */
function standIn(names: string[], module: string, load: string): string {
  return `const { ${names.join(", ")} } = globalThis.${
    names[0]
  } ? globalThis : ${load}("${module}") ?? {};\n`;
}

const CODERS = standIn(
  ["TextDecoder", "TextEncoder"],
  "node:util",
  "globalThis.process?.getBuiltinModule?.",
);

async function buildModules(): Promise<void> {
  // What entries share is in files of its own, so that each class exists once.
  const entryPoints = Object.entries(ENTRIES).map(([out, path]) => ({ out, in: `dist/${path}` }));
  await esbuild.build({ ...FOR_NODE, entryPoints, outdir: "dist/node", splitting: true });
  for (const name of readdirSync("dist/node")) {
    const path = `dist/node/${name}`;
    const code = await quickToLoad(await Deno.readTextFile(path));
    await Deno.writeTextFile(path, code.includes("TextDecoder") ? CODERS + code : code);
  }
  await esbuild.build({ ...FOR_NODE, entryPoints: FILE_ENTRIES, outdir: "dist/node" });
  await esbuild.build({
    ...FOR_NODE,
    entryPoints: ["dist/src/cli/main.js"],
    outfile: "dist/rowflow.js",
  });
}

const MISSING_IN_JSDOM = '"use strict";\n' +
  standIn(["TextDecoder", "TextEncoder"], "node:util", "module.require") +
  standIn(["ReadableStream", "WritableStream"], "node:stream/web", "module.require");

async function buildCommonJs(): Promise<void> {
  const declarations = (path: string) => statSync(path).isDirectory() || path.endsWith(".d.ts");
  for (const path of ["mod.d.ts", "src"]) {
    cpSync(`dist/${path}`, `dist/cjs/${path}`, { recursive: true, filter: declarations });
  }
  await Deno.writeTextFile("dist/cjs/package.json", '{ "type": "commonjs" }\n');
  const options = { ...FOR_NODE, format: "cjs", banner: { js: MISSING_IN_JSDOM } } as const;
  // CommonJS cannot be split, so one file has the three entries whose stages mix.
  const contents = Object.entries(ENTRIES).map(([name, path]) =>
    `export * as ${name} from "./${path}";`
  ).join("");
  await esbuild.build({
    ...options,
    stdin: { contents, resolveDir: "dist" },
    outfile: "dist/cjs/all.js",
  });
  for (const name of Object.keys(ENTRIES)) {
    const stub =
      `module.exports = { ...require("./all.js").${name} };\nObject.defineProperty(module.exports, "__esModule", { value: true });\n`;
    await Deno.writeTextFile(`dist/cjs/${name}.js`, stub);
  }
  await esbuild.build({
    ...options,
    entryPoints: FILE_ENTRIES,
    outdir: "dist/cjs",
    define: { "import.meta.url": "ownUrl" },
    banner: {
      js: `${MISSING_IN_JSDOM}\nconst ownUrl = require("node:url").pathToFileURL(__filename).href;`,
    },
  });
}

await buildModules();
await buildCommonJs();
await esbuild.stop();
