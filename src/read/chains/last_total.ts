import type { Brief } from "../../core/brief.ts";
import type { Row } from "../../core/cells/filled.ts";
import { createIssue, splitError } from "../../core/issues/create_issue.ts";
import { type Finding, pass } from "../../core/issues/finding.ts";
import type { Draft } from "../../core/rows/draft.ts";
import { positionOfCell } from "../../core/rows/rescan.ts";
import type { Settled } from "../../core/settled.ts";
import type { Plan, RowBuilder, RowRun } from "../../fast/rows/plan.ts";
import { builderFor, draftBuilder } from "../../fast/rows/row_builder.ts";
import { hasTotalLabel, mayBeTotalRecord, RunningTotal } from "../../guess/tables/running_total.ts";
import type { Emit, Link } from "../../stream/stages/converter.ts";
import type { ReadOptions } from "./options.ts";

type Options = Pick<ReadOptions, "header" | "onIssue">;

const LEFT_OUT: Finding = {
  code: "row_skipped",
  cause: "this row is the total of those above, and is left out",
  advice: [pass("skipFooter", 0, "to keep it")],
};

/** Leaves out a last row that is proven to be a total, as whoever adds up a column would count it twice. */
export function lastTotalLink(options: Options, brief: Brief = {}): Link {
  return (emit, next, settled) => new LastTotal(options, brief, emit, next, settled);
}

/** It stands before the namer, so that it sees a label that `select` leaves out. Only a row like a total is ever held back. */
class LastTotal implements RowRun<Draft> {
  readonly #options: Options;
  readonly #emit: Emit<Draft>;
  readonly #next: RowRun<Draft> | undefined;
  readonly #settled: Settled;
  /** A part of a file has no sums to go by. */
  readonly #sums: RunningTotal | undefined;
  /** A row with the label of a total, until another follows. */
  #held: Draft | undefined;
  #isProven: boolean | undefined;
  /** How many of the coming rows have been added up already. None of them is the last. */
  #ahead = 0;

  constructor(
    options: Options,
    { isCut, isMidFile }: Brief,
    emit: Emit<Draft>,
    next: RowRun<Draft> | undefined,
    settled: Settled,
  ) {
    const { header = true } = options;
    this.#options = options;
    this.#emit = emit;
    this.#next = next;
    this.#settled = settled;
    const hasHeader = typeof header !== "object" && header;
    if (!isCut && !isMidFile) this.#sums = new RunningTotal(hasHeader, () => settled.selected);
    settled.leavesOut = this.#leavesOut.bind(this);
  }

  push(row: Draft): void {
    this.halt();
    if (this.#ahead > 0) {
      this.#ahead--;
      return this.#emit(row);
    }
    const cells = textsOf(row);
    if (hasTotalLabel(cells, this.#settled.header ?? [])) this.#held = row;
    else this.#pass(row, cells);
  }

  #pass(row: Draft, cells: Row): void {
    this.#sums?.add(cells);
    this.#emit(row);
  }

  /** Only for the end of the input. */
  #leavesOut(line: number): boolean {
    if (this.#held?.provenance.line !== line || !this.#sums) return false;
    return this.#isProven ??= this.#sums.isProvenBy(textsOf(this.#held));
  }

  rowBuilder(plan: Plan): RowBuilder | undefined {
    const build = builderFor(this.#next, this.#emit, plan);
    if (!build) return undefined;
    // An earlier stage has chosen among the fields, so the block does not show these rows.
    if (plan.layout.fields) return draftBuilder(plan, (row) => this.push(row));
    return (block, origin, from, to) => {
      this.halt();
      if (this.#ahead === 0) {
        this.#ahead = to - from - Number(mayBeTotalRecord(block, to - 1));
        this.#sums?.addRecords(block, from, from + this.#ahead);
      }
      const end = this.#ahead > 0
        ? build(block, origin, from, Math.min(to, from + this.#ahead))
        : from;
      this.#ahead -= end - from;
      return end;
    };
  }

  /** Gives up the row that is held, as it is not the last. */
  halt(): void {
    const held = this.#held;
    if (!held) return;
    this.#held = undefined;
    this.#pass(held, textsOf(held));
  }

  end(): void {
    const held = this.#held;
    if (!held) return;
    if (this.#sums && !this.#leavesOut(held.provenance.line)) return this.halt();
    this.#held = undefined;
    if (!this.#sums) {
      throw splitError("this part ends with what may be a total; read the file in one piece");
    }
    this.#options.onIssue?.(createIssue(LEFT_OUT, positionOfCell(held.provenance)));
  }
}

function textsOf({ cells }: Draft): string[] {
  return cells.map(textOfValue);
}

/** An earlier stage may have typed the cells. */
function textOfValue(cell: unknown): string {
  if (typeof cell === "string") return cell;
  if (typeof cell !== "object") return String(cell ?? "");
  return cell instanceof Date ? cell.toJSON() ?? "" : "";
}
