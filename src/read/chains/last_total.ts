import type { Emit, Link, Run } from "../../stream/stages/converter.ts";
import { createIssue, splitError } from "../../core/issues/create_issue.ts";
import { type Finding, pass } from "../../core/issues/finding.ts";
import { positionOfCell } from "../../core/rows/rescan.ts";
import { keepGroup, rangeOf, type RowGroup, traceAt } from "../../core/rows/row_group.ts";
import type { Block } from "../../core/tokens/block.ts";
import type { RecordRange } from "../../core/tokens/records.ts";
import { hasTotalLabel, mayBeTotalRecord, RunningTotal } from "../../guess/tables/running_total.ts";
import type { ReadConfig, ReadState } from "./config.ts";

type Config = Pick<ReadConfig, "header" | "onIssue" | "isCut" | "isMidFile">;

const LEFT_OUT: Finding = {
  code: "row_skipped",
  cause: "this row is the total of those above, and is left out",
  advice: [pass("skipFooter", 0, "to keep it")],
};

/** Leaves out a last row that is proven to be a total, as whoever adds up a column would count it twice. */
export function lastTotalLink(config: Config): Link {
  return (emit, _next, state) => new LastTotal(config, emit, state);
}

/** It stands before the namer, so that it sees a label that `select` leaves out. Only a row like a total is ever held back. */
class LastTotal implements Run<RowGroup> {
  readonly #config: Config;
  readonly #emit: Emit<RowGroup>;
  readonly #state: ReadState;
  /** A part of a file has no sums to go by. */
  readonly #sums: RunningTotal | undefined;
  /** A row with the label of a total, until another follows. */
  #held: RowGroup | undefined;
  #isProven: boolean | undefined;

  constructor(config: Config, emit: Emit<RowGroup>, state: ReadState) {
    const { header = true, isCut, isMidFile } = config;
    this.#config = config;
    this.#emit = emit;
    this.#state = state;
    const hasHeader = typeof header !== "object" && header;
    if (!isCut && !isMidFile) this.#sums = new RunningTotal(hasHeader, () => state.selected);
    state.leavesOut = this.#leavesOut.bind(this);
  }

  push(group: RowGroup): void {
    this.halt();
    const last = group.count - 1;
    const range = plainRangeOf(group);
    if (range && !mayBeTotalRecord(range.block, range.first + last)) return this.#pass(group);
    if (last > 0) this.#pass(group.slice(0, last));
    const row = group.slice(last);
    if (hasTotalLabel(textsOf(row, 0), this.#state.header ?? [])) this.#held = keepGroup(row);
    else this.#pass(row);
  }

  #pass(group: RowGroup): void {
    const range = plainRangeOf(group);
    if (range) this.#sums?.addRecords(range.block as Block, range.first, range.first + group.count);
    else for (let row = 0; row < group.count; row++) this.#sums?.add(textsOf(group, row));
    this.#emit(group);
  }

  /** Only for the end of the input. */
  #leavesOut(line: number): boolean {
    if (this.#held?.placeOf(0).line !== line || !this.#sums) return false;
    return this.#isProven ??= this.#sums.isProvenBy(textsOf(this.#held, 0));
  }

  /** Gives up the row that is held, as it is not the last. */
  halt(): void {
    const held = this.#held;
    this.#held = undefined;
    if (held) this.#pass(held);
  }

  end(): void {
    const held = this.#held;
    if (!held) return;
    if (this.#sums && !this.#leavesOut(held.placeOf(0).line)) return this.halt();
    this.#held = undefined;
    if (!this.#sums) {
      throw splitError("this part ends with what may be a total; read the file in one piece");
    }
    this.#config.onIssue?.(createIssue(LEFT_OUT, positionOfCell(traceAt(held, 0))));
  }
}

/** The records of rows, unless an earlier stage has chosen among their cells or typed them. */
function plainRangeOf(group: RowGroup): RecordRange | undefined {
  return group.layout.isSelection || group.values.length > 0 ? undefined : rangeOf(group);
}

function textsOf(group: RowGroup, row: number): string[] {
  return group.cells(row).map((cell) => {
    if (typeof cell !== "object") return String(cell ?? "");
    return cell instanceof Date ? cell.toJSON() ?? "" : "";
  });
}
