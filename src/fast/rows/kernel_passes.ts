import type { Decimal } from "../../core/dialect/dialect.ts";
import type { Reader } from "../../core/types/cell_reader.ts";
import type { Block } from "../../core/tokens/block.ts";
import type { Plan } from "./plan.ts";

/** A pass over fewer records is not worth its call. */
const LEAST_RECORDS = 8;
/** A shorter table saves too little by sharing its strings. */
const LEAST_FOR_REPEATS = 2048;
/** The most blocks for which a column with few repeats is left alone. */
const LONGEST_REST = 64;

interface TextColumn {
  readonly field: number;
  /** Blocks to go until it is tried again, and how many that will be next time. */
  rest: number;
  nextRest: number;
}

/** Has the kernel go over a block again, column by column, to flag what a plan can use. */
export class KernelPasses {
  readonly #decimal: Decimal;
  readonly #valued: (readonly [field: number, reader: Reader])[] = [];
  readonly #texts: TextColumn[] = [];

  constructor({ fields, readers, decimal, isKept }: Plan) {
    this.#decimal = decimal;
    fields.forEach((field, position) => {
      const reader = readers?.[position];
      if (reader?.shortcut) this.#valued.push([field, reader]);
      // Finding a repeat costs a little more than a string that dies young, and much less than one
      // that lives.
      if (isKept && (!reader || reader.shortcut?.endsWith("cell"))) {
        this.#texts.push({ field, rest: 0, nextRest: 1 });
      }
    });
  }

  run(block: Block): void {
    const { kernel, count } = block;
    if (!kernel || block.isFlagged || count < LEAST_RECORDS) return;
    block.isFlagged = true;
    for (const [field, { shortcut, isWary = false }] of this.#valued) {
      kernel.readValues(block, field, this.#decimal, shortcut === "date", isWary);
    }
    if (this.#texts.length === 0 || block.firstRecord + count < LEAST_FOR_REPEATS) return;
    kernel.makeRoomForRepeats();
    for (const column of this.#texts) {
      if (column.rest > 0) column.rest--;
      else if (kernel.markRepeats(block, column.field)) column.nextRest = 1;
      else column.rest = column.nextRest = Math.min(2 * column.nextRest, LONGEST_REST);
    }
  }
}
