// Bundles the page of examples/browser into dist/page, which any static host can serve.
import * as esbuild from "esbuild";
import { fileURLToPath } from "node:url";

await esbuild.build({
  absWorkingDir: fileURLToPath(new URL("../examples/browser", import.meta.url)),
  entryPoints: ["index.html", "page.css", "page.js", "worker.js"],
  outdir: "../../dist/page",
  loader: { ".html": "copy" },
  bundle: true,
  minify: true,
  format: "esm",
  logLevel: "error",
});
await esbuild.stop();
