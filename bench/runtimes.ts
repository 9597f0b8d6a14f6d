import * as esbuild from "esbuild";
import { isBuiltin } from "node:module";
import { fileURLToPath } from "node:url";
import { packageEntry } from "../tools/packages.ts";

export type Runtime = "deno" | "node";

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
        { filter: /^[a-z][^:]*$/ },
        async ({ path }) =>
          isBuiltin(path) ? undefined : ({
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
  await esbuild.build({ ...options, entryPoints: [path], outfile, plugins: [peers] });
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
