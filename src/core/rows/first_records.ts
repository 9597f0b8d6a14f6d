import type { Converter } from "../../stream/stages/converter.ts";
import type { Row } from "../cells/filled.ts";
import type { Block } from "../tokens/block.ts";
import type { Records } from "../tokens/records.ts";
import type { RowState } from "./record_reader.ts";
import { sizeOf } from "./row_group.ts";

/** No sample goes beyond this many rows, or characters in them. */
export const MOST_SAMPLED_ROWS = 1000;
export const MOST_SAMPLED_CHARACTERS: number = 1 << 18;

/** Whether the rows so far show what is to be found out. */
export type IsEnough = (sample: readonly Row[]) => boolean;

/** Makes a function that adds a block's records to a sample, and says whether that is complete. */
export function sampling(sample: string[][], isEnough: IsEnough) {
  let characters = 0;
  return (block: Records, from = 0): boolean => {
    for (let record = from; record < block.count; record++) {
      const row = block.cells(record);
      characters += sizeOf(row);
      sample.push(row);
      const isFull = sample.length >= MOST_SAMPLED_ROWS || characters >= MOST_SAMPLED_CHARACTERS;
      if (isFull || isEnough(sample)) return true;
    }
    return false;
  };
}

/** Holds the first blocks back, so that the converters after it find a sample of them settled. */
export function sampleFirstRecords(isEnough: IsEnough): Converter<Block, Block> {
  return (emit, _next, settled: RowState) => {
    const sample: string[][] = [];
    const add = sampling(sample, isEnough);
    let held: Block[] | undefined = [];
    function release(): void {
      const blocks = held;
      held = undefined;
      if (!blocks) return;
      settled.sample = sample;
      settled.widths = undefined;
      for (const block of blocks) emit(block);
    }
    return {
      borrows: true,
      push(block) {
        if (held && !add(block)) {
          held.push(block.copy());
          return;
        }
        release();
        emit(block);
      },
      end: release,
      halt: release,
    };
  };
}
