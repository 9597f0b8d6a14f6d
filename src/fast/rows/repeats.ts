import { rangeOf, type RowGroup } from "../../core/rows/row_group.ts";
import { kernelOf } from "../kernel/kernel.ts";
import type { Strip } from "../kernel/strip.ts";
import { AS_TEXT, KernelValues, stripOf } from "./kernel_values.ts";

/** Fewer records do not show whether a column repeats. */
const LEAST_RECORDS = 8;
/** A shorter table saves too little by sharing its strings. */
const LEAST_TABLE = 8192;
/** The most groups for which a column with few repeats is left alone. */
const LONGEST_REST = 64;

/**
 * Has the kernel give ids to the equal cells of text columns. That costs a little more than a string
 * that dies young, and less than one that is kept.
 */
export class Repeats {
  /** By position: the groups to go until repeats are sought again, and how many that is next time. */
  readonly #rests: { left: number; next: number }[] = [];

  mark(group: RowGroup): void {
    const range = rangeOf(group);
    const kernel = range && kernelOf(range.block);
    if (!kernel || group.count < LEAST_RECORDS) return;
    if (range.block.firstRecord + range.block.count < LEAST_TABLE) return;
    kernel.makeRoomForRepeats();
    for (let position = 0; position < group.width; position++) {
      const rest = this.#rests[position] ??= { left: 0, next: 1 };
      const strip = textStripOf(group, position);
      if (!strip) continue;
      if (rest.left > 0) rest.left--;
      else if (kernel.markRepeats(strip, group.count)) rest.next = 1;
      else {
        rest.next = Math.min(2 * rest.next, LONGEST_REST);
        rest.left = rest.next;
      }
    }
  }
}

function textStripOf(group: RowGroup, position: number): Strip | undefined {
  const values = group.values[position];
  if (!(values instanceof KernelValues)) return stripOf(group, position);
  return values.numbers[0] === AS_TEXT ? values.strip : undefined;
}
