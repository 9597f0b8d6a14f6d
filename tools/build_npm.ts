// Builds dist/ for npm: each module with its declarations, for bundlers and browsers, and all of
// them in a few files for Node, which would spend most of an import on finding modules.
import * as esbuild from "esbuild";
import { readdirSync, rmSync } from "node:fs";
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

const FOR_NODE = {
  bundle: true,
  format: "esm",
  platform: "node",
  // Folds the table layout's constants into the code, which a bundle would keep in variables.
  minifySyntax: true,
  minifyWhitespace: true,
  lineLimit: 200,
  logLevel: "error",
} as const;

// What entries share is in files of its own, so that each class exists once.
await esbuild.build({
  ...FOR_NODE,
  entryPoints: {
    main: "dist/mod.js",
    core: "dist/src/core/mod.js",
    stream: "dist/src/stream/mod.js",
  },
  outdir: "dist/node",
  splitting: true,
});
for (const name of readdirSync("dist/node")) {
  const path = `dist/node/${name}`;
  await Deno.writeTextFile(path, await quickToLoad(await Deno.readTextFile(path)));
}
await esbuild.build({
  ...FOR_NODE,
  entryPoints: ["dist/src/cli/main.js"],
  outfile: "dist/rowflow.js",
});
await esbuild.stop();
