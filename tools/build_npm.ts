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

await esbuild.build({
  entryPoints: { node: "dist/mod.js", rowflow: "dist/src/cli/main.js" },
  outdir: "dist",
  bundle: true,
  format: "esm",
  platform: "node",
  // Folds the table layout's constants into the code, which a bundle would keep in variables.
  minifySyntax: true,
  // Node reads every character of this file at each start. Names stay, for the sake of stack traces.
  minifyWhitespace: true,
  lineLimit: 200,
  logLevel: "error",
});
await esbuild.stop();
