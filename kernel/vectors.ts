// An engine builds a constant vector anew at each use, in three steps. One that was loaded from
// memory stays in a register.
import { VECTORS_AT } from "../src/fast/kernel/memory_layout";

/** Sixteen times a byte. */
export function all(byte: i32): v128 {
  return v128.load8_splat(byte, VECTORS_AT);
}

/** The same vector, which the engine no longer takes for a constant. */
export function kept(vector: v128): v128 {
  return v128.or(vector, all(0));
}

/** The passes for batches share the kernel's memory, and so find this done. */
export function setUpVectors(): void {
  for (let byte = 0; byte < 256; byte++) store<u8>(byte, byte, VECTORS_AT);
}
