import type { Block } from "../../core/tokens/block.ts";
import type { Owner } from "../../core/tokens/records.ts";

/** What the kernel does for plain rows, if it has scanned them. This wing may not import it. */
export interface KernelAid extends Owner {
  /** Lists a strip's amounts in `values`, with NaN for a hard case, and gives the most it has left. */
  readValues(strip: object, reader: object, count: number): number;
  readonly values: Float64Array;
  /** Counts the rows that need no closer look. */
  glance(first: number, most: number, marks: readonly number[]): number;
}

export function aidOf({ owner }: Block): KernelAid | undefined {
  return owner as KernelAid | undefined;
}
