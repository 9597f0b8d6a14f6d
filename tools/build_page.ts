// Bundles the pages of examples/browser and examples/upload into dist/page, which any static host can serve.
import * as esbuild from "esbuild";
import { fileURLToPath } from "node:url";
import "zod";

const PAGES = [
  { folder: "browser", outdir: "page", files: ["index.html", "page.css", "page.js", "worker.js"] },
  { folder: "upload", outdir: "page/upload", files: ["index.html", "page.css", "page.js"] },
];

for (const { folder, outdir, files } of PAGES) {
  await esbuild.build({
    absWorkingDir: fileURLToPath(new URL(`../examples/${folder}`, import.meta.url)),
    entryPoints: files,
    outdir: `../../dist/${outdir}`,
    // There is no node_modules. The import above has had Deno fetch it.
    alias: { zod: fileURLToPath(import.meta.resolve("zod")) },
    loader: { ".html": "copy" },
    bundle: true,
    minify: true,
    format: "esm",
    logLevel: "error",
  });
}
await esbuild.stop();
