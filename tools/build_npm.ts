// Builds dist/ for npm: each module with its declarations, for bundlers and browsers, and all of
// them as one file for Node, which would spend most of an import on finding modules.
import * as esbuild from "esbuild";
import { rmSync } from "node:fs";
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
  // Without its exports the text is a script, in which esbuild shortens only local names.
  const exportsAt = bundle.search(/\bexport\s*\{[^}]*\};\s*$/);
  const { code } = await esbuild.transform(bundle.slice(0, exportsAt), {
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
  return ascii + bundle.slice(exportsAt);
}

await esbuild.build({
  entryPoints: { node: "dist/mod.js", rowflow: "dist/src/cli/main.js" },
  outdir: "dist",
  bundle: true,
  format: "esm",
  platform: "node",
  // Folds the table layout's constants into the code, which a bundle would keep in variables.
  minifySyntax: true,
  minifyWhitespace: true,
  lineLimit: 200,
  logLevel: "error",
});
await Deno.writeTextFile(
  "dist/node.js",
  await quickToLoad(await Deno.readTextFile("dist/node.js")),
);
await esbuild.stop();
