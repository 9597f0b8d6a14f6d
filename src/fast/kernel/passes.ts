import { WINDOW } from "../../core/tokens/layout.ts";
import { PASSES_BINARY } from "./_passes_binary.ts";
import { compileModule, type Kernel } from "./kernel.ts";
import { NUMBERS_AT, TEXT_AT } from "./memory_layout.ts";

/** What `kernel/batches.ts` exports. */
interface PassExports {
  isPlainAscii(length: number): number;
  isUtf8(length: number): number;
  holdsControl(length: number): number;

  copyText(
    field: number,
    step: number,
    count: number,
    shift: number,
    base: number,
    quote: number,
  ): number;
}

/** The passes that fill batches, on one kernel's memory, and where `copyText` leaves its results. */
export interface Passes extends PassExports {
  readonly text: Uint8Array;
  readonly ends: Int32Array;
}

let compiled: WebAssembly.Module | undefined;
const instances = new WeakMap<Kernel, Passes>();

export function passesOn(kernel: Kernel): Passes {
  let passes = instances.get(kernel);
  if (!passes) {
    const { memory } = kernel;
    compiled ??= compileModule(PASSES_BINARY);
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
    passes = {
      ...exports as unknown as PassExports,
      text: new Uint8Array(memory.buffer, TEXT_AT, WINDOW),
      ends: new Int32Array(memory.buffer, NUMBERS_AT, WINDOW),
    };
    instances.set(kernel, passes);
  }
  return passes;
}
