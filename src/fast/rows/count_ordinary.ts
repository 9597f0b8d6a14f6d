import { isBlankRecord } from "../../core/rows/blank_records.ts";
import type { Block } from "../../core/tokens/block.ts";
import type { Plan } from "./plan.ts";

/** How many of the next `most` records are ordinary. */
export function countOrdinary(plan: Plan, block: Block, from: number, most: number): number {
  return countWith(block, from, most, plan.width, plan.used, plan.skipsBlank);
}

/** It takes nothing that belongs to one run, so the engine keeps its optimised code between runs. */
function countWith(
  block: Block,
  from: number,
  most: number,
  width: number,
  used: number,
  skipsBlank: boolean,
): number {
  for (let record = from; record < from + most; record++) {
    let isOrdinary = block.width(record) === width && !(skipsBlank && isBlankRecord(block, record));
    for (let at = used; isOrdinary && at < width; at++) {
      isOrdinary = block.isEmpty(block.firstField(record) + at);
    }
    if (!isOrdinary) return record - from;
  }
  return most;
}
