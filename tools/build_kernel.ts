// Compiles kernel/ and embeds the binary in a module. With --check, fails if that module is stale.
import asc from "assemblyscript/asc";
import { fileURLToPath } from "node:url";
import { MEMORY_LENGTH } from "../src/scan/layout.ts";

const root = new URL("../", import.meta.url);
const target = new URL("src/scan/_kernel_binary.ts", root);

/**
 * A call in a hot loop would spill its vectors, so every function is marked for inlining.
 * That is done here because a decorator on a function is no TypeScript that `deno fmt` can read.
 */
async function readFile(name: string): Promise<string | null> {
  const source = await Deno.readTextFile(new URL(name, root)).catch(() => null);
  return source?.replace(/^(export )?function /gm, "@inline $&") ?? null;
}

async function compile(): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([
    "kernel/index.ts",
    ...["--baseDir", fileURLToPath(root), "--outFile", "kernel.wasm"],
    ...["--enable", "simd", "--runtime", "stub", "-O3", "--noAssert"],
    ...["--initialMemory", `${Math.ceil(MEMORY_LENGTH / 65536)}`],
  ], { readFile, writeFile: (_name, contents) => void (binary = contents as Uint8Array) });
  if (error || !binary) throw new Error(`the kernel does not compile:\n${stderr}`);
  return binary;
}

const binary = await compile();
const lines = btoa(String.fromCharCode(...binary)).match(/.{1,96}/g)!;
const source = `// Generated from kernel/ by \`deno task kernel\`. Do not edit.

/** The WebAssembly module, in Base64. */
export const KERNEL_BINARY: string = \`
${lines.join("\n")}
\`;
`;

if (!Deno.args.includes("--check")) {
  await Deno.writeTextFile(target, source);
  console.log(`embedded ${binary.length} bytes`);
} else if (await Deno.readTextFile(target) !== source) {
  console.error("the embedded kernel is stale; run `deno task kernel`");
  Deno.exit(1);
}
