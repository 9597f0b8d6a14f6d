import { type Kernel, kernelOf } from "../kernel/kernel.ts";
import type { Strip, ValueStrip } from "../kernel/strip.ts";

/** Fewer records do not show whether a column repeats. */
const LEAST_RECORDS = 8;
/** A shorter table saves too little by sharing its strings. */
export const LEAST_FOR_REPEATS = 8192;
/** The most strips for which a column with few repeats is left alone. */
const LONGEST_REST = 64;

/** Has the kernel go over one column again, to flag its values and its repeats. */
export class ColumnPass {
  /** Strips to go until repeats are sought again, and how many that will be next time. */
  #rest = 0;
  #nextRest = 1;

  /** Finding a repeat costs a little more than a string that dies young, and less than one kept. */
  run(strip: Strip, count: number, isKept: boolean): void {
    const { block, reader } = strip;
    const kernel = kernelOf(block);
    if (!kernel) return;
    if (reader?.shortcut) kernel.readValues(strip as ValueStrip, count, "by field");
    const hasText = !reader || reader.shortcut?.endsWith("cell");
    const isLong = block.firstRecord + block.count >= LEAST_FOR_REPEATS;
    if (isKept && hasText && isLong && count >= LEAST_RECORDS) {
      this.#seekRepeats(kernel, strip, count);
    }
  }

  #seekRepeats(kernel: Kernel, strip: Strip, count: number): void {
    if (this.#rest > 0) this.#rest--;
    else if (kernel.markRepeats(strip, count)) this.#nextRest = 1;
    else {
      this.#nextRest = Math.min(2 * this.#nextRest, LONGEST_REST);
      this.#rest = this.#nextRest;
    }
  }
}
