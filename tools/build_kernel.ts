// Compiles kernel/ and embeds each binary in a module. With --check, fails if one is stale.
import asc from "assemblyscript/asc";
import { fileURLToPath } from "node:url";
import { MEMORY_LENGTH } from "../src/fast/kernel/memory_layout.ts";

const root = new URL("../", import.meta.url);
const MODULES = [
  { entry: "kernel/index.ts", target: "src/fast/kernel/_kernel_binary.ts", name: "KERNEL_BINARY" },
  {
    entry: "kernel/batches.ts",
    target: "src/fast/kernel/_passes_binary.ts",
    name: "PASSES_BINARY",
  },
];

/** These run seldom, or are loops that need all the registers for themselves. */
const CALLED = [
  ...["addOutline", "addShape", "setLane", "readAnyNumber", "highHalf"],
  ...["scanLean", "scanQuoted", "readUsualNumbers"],
];

/**
 * A call in a hot loop would spill its vectors, so nearly every function is marked for inlining.
 * That is done here because a decorator on a function is no TypeScript that `deno fmt` can read.
 */
async function readFile(name: string): Promise<string | null> {
  const source = await Deno.readTextFile(new URL(name, root)).catch(() => null);
  const inlined = source?.replace(
    /^(?:export )?function (\w+)/gm,
    (head, name) => CALLED.includes(name) ? head : `@inline ${head}`,
  );
  return inlined?.replaceAll('.ts"', '"') ?? null;
}

async function compile(entry: string): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([
    entry,
    ...entry === MODULES[0]!.entry ? [] : ["--importMemory"],
    ...["--baseDir", fileURLToPath(root), "--outFile", "kernel.wasm"],
    ...["--enable", "simd", "--runtime", "stub", "-O3", "--noAssert"],
    ...["--initialMemory", `${Math.ceil(MEMORY_LENGTH / 65536)}`],
  ], { readFile, writeFile: (_name, contents) => void (binary = contents as Uint8Array) });
  if (error || !binary) throw new Error(`the kernel does not compile:\n${stderr}`);
  return binary;
}

/** A digit from `(` to `[`, behind a letter from `a` on for each 52 that the byte has besides. */
function spell(byte: number): string {
  return String.fromCharCode(...byte < 52 ? [] : [96 + Math.floor(byte / 52)], 40 + byte % 52);
}

for (const { entry, target, name } of MODULES) {
  const binary = await compile(entry);
  const lines = Array.from(binary, spell).join("").match(/.{1,96}/g)!;
  const source = `// Generated from ${entry} by \`deno task kernel\`. Do not edit.

/** The WebAssembly module, as \`compileModule\` reads it. */
export const ${name}: string = "\\
${lines.join("\\\n")}";
`;
  if (!Deno.args.includes("--check")) {
    await Deno.writeTextFile(new URL(target, root), source);
    console.log(`embedded ${binary.length} bytes in ${target}`);
  } else if (await Deno.readTextFile(new URL(target, root)) !== source) {
    console.error(`${target} is stale; run \`deno task kernel\``);
    Deno.exit(1);
  }
}
