import { countFilled } from "../../core/cells/filled.ts";
import { type Advice, pass } from "../../core/issues/finding.ts";
import type { Block } from "../../core/tokens/block.ts";
import { isUnclosed } from "../../core/tokens/quote_faults.ts";
import { OTHER_DELIMITERS } from "./_repairer.ts";

/** The likely reason why a record has another width than `expected`, and what helps. */
export function adviceOnWidth(
  block: Block,
  record: number,
  expected: number,
  repairs = false,
): Advice[] {
  const cells = block.cells(record);
  const source = block.source(record);
  const orRepair = repairs ? [] : [pass("repair", true)];
  const hasOpenQuote = block.noticesOf(record).some(isUnclosed);
  if (hasOpenQuote || /[\r\n]./.test(source)) return [{ action: "check its quotes" }, ...orRepair];
  if (cells.length === expected + 1 && cells.includes("")) {
    return [{ action: "remove the surplus delimiter" }, ...orRepair];
  }
  if (cells.length > expected) {
    return [{ action: "a cell may hold a delimiter without being quoted" }];
  }
  const fits = (other: string) => other !== " " && source.split(other).length === expected;
  if (cells.length === 1 && OTHER_DELIMITERS.some(fits)) {
    return [{ action: "it has another delimiter; mend it" }, ...orRepair];
  }
  if (countFilled(cells) === 1) {
    const action = "it may be a note or a footer, which";
    return [{ action, option: "table", value: 0, purpose: "leaves out" }];
  }
  return [{ action: "cells are missing from it, or a line end in a cell is not quoted" }];
}
