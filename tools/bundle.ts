import * as esbuild from "esbuild";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

/** What a user's bundler makes of one import from dist/. */
export async function bundleOf(
  name: string,
  entry = "mod.js",
): Promise<{ modules: string[]; gzipped: number }> {
  const resolveDir = fileURLToPath(new URL("../", import.meta.url));
  const { metafile, outputFiles } = await esbuild.build({
    stdin: { contents: `export { ${name} } from "./dist/${entry}";`, resolveDir },
    ...{ bundle: true, minify: true, format: "esm", metafile: true, write: false } as const,
  });
  await esbuild.stop();
  const inputs = Object.entries(Object.values(metafile.outputs)[0]!.inputs);
  return {
    modules: inputs.filter(([, { bytesInOutput }]) => bytesInOutput > 0).map(([path]) => path),
    gzipped: gzipSync(outputFiles[0]!.contents).length,
  };
}
