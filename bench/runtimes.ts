import * as esbuild from "esbuild";
import { isBuiltin } from "node:module";
import process from "node:process";
import { fileURLToPath } from "node:url";
import config from "./deno.json" with { type: "json" };
import { packageEntry } from "../tools/packages.ts";

export type Runtime = "deno" | "node";

/** Add-ons cannot be bundled. */
const NATIVE = ["nodejs-polars", "@duckdb/node-api"];

/** Installs packages where Node finds them, in the versions that deno.json names. */
export async function installForNode(scratch: string, names = NATIVE): Promise<void> {
  const pinned = names.map((name) => config.imports[name as "papaparse"].replace("npm:", ""));
  // Under an older Node than it asks for, npm leaves out Polars' binary unless it is named.
  const platform = `${process.platform}-${process.arch}${
    process.platform === "linux" ? "-gnu" : ""
  }`;
  const binaries = pinned.filter((name) => name.startsWith("nodejs-polars"))
    .map((name) => name.replace("@", `-${platform}@`));
  const args = ["install", "--silent", "--prefix", scratch, ...pinned, ...binaries];
  const { success } = await new Deno.Command("npm", { args, stderr: "inherit" }).output();
  if (!success) throw new Error(`${names} could not be installed`);
}

/** The command that runs a script of this folder, with `gc()` at hand. */
export async function commandFor(
  runtime: Runtime,
  script: string,
  scratch: string,
): Promise<string[]> {
  const path = fileURLToPath(new URL(script, import.meta.url));
  if (runtime === "deno") {
    return [Deno.execPath(), "run", "-A", "--no-check", "--v8-flags=--expose-gc", path];
  }
  // Node gets one file, with the peers from Deno's cache bundled into it.
  const outfile = `${scratch}/${script}.mjs`;
  const peers: esbuild.Plugin = {
    name: "peers",
    setup: (build) =>
      build.onResolve(
        { filter: /^[@a-z][^:]*$/ },
        async ({ path }) =>
          isBuiltin(path) || NATIVE.includes(path) ? { external: true } : ({
            path: fileURLToPath(
              await packageEntry(path === "detect-eol" ? "npm:detect-eol@3.0.1" : path),
            ),
          }),
      ),
  };
  const options = {
    bundle: true,
    format: "esm",
    platform: "node",
    minifySyntax: true,
    logLevel: "error",
  } as const;
  const worker = fileURLToPath(new URL("../src/runtime/files/_column_worker.ts", import.meta.url));
  await esbuild.build({ ...options, entryPoints: [path], outfile, plugins: [peers] });
  await esbuild.build({
    ...options,
    entryPoints: [worker],
    outfile: `${scratch}/_column_worker.mjs`,
  });
  await esbuild.stop();
  return ["node", "--expose-gc", outfile];
}

/** Runs a command, and parses what it prints. */
export async function answerOf<T>([program, ...args]: string[]): Promise<T> {
  const { success, stdout } = await new Deno.Command(program!, { args, stderr: "inherit" })
    .output();
  if (!success) throw new Error(`${args.join(" ")} failed`);
  return JSON.parse(new TextDecoder().decode(stdout));
}
