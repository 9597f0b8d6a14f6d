import type { Brief } from "../../core/brief.ts";
import { type Advice, type Finding, pass } from "../../core/issues/finding.ts";
import type { RowSettings } from "../../core/rows/options.ts";
import type { Settled } from "../../core/settled.ts";
import type { Block } from "../../core/tokens/block.ts";
import { sameItems } from "../../stream/helpers/strings.ts";
import type { Converter } from "../../stream/stages/converter.ts";
import { BlockLabeller } from "../tables/block_labeller.ts";
import type { RowLabel } from "../tables/labeller.ts";
import type { FineRole } from "../tables/role.ts";
import { Inspector } from "./inspector.ts";

const LOOKS: Partial<Record<FineRole, string>> = {
  note: "a note",
  total: "a total",
  subtotal: "a total of other records",
};

const READ_ONLY_DATA: readonly Advice[] = [
  pass("table", 0),
  { action: "", option: "table", value: "all", purpose: "to read only data" },
];

/** For a record that is kept although it has this role. */
export function notData(role: FineRole, looks = LOOKS[role]): Finding {
  const isSubtotal = role === "subtotal";
  return {
    code: "not_data",
    kind: isSubtotal ? "subtotal" : undefined,
    cause: `this record looks like ${looks}`,
    outcome: "record kept",
    advice: isSubtotal ? [{ action: "leave it out before you add up the column" }] : READ_ONLY_DATA,
  };
}

/** Passes every record on, and tells of those that are no data. A run of them is told once. */
export function watchForStrays(options: RowSettings, brief: Brief): Converter<Block, Block> {
  return (emit, _next, settled: Settled) => {
    const { header } = options;
    const { known, isCut } = brief;
    const inspector = new Inspector(options, brief);
    const givens = {
      header: known?.header ?? (header === "auto" ? undefined : header),
      hasNoTitle: known !== undefined,
      start: known?.table,
      isCut,
    };
    const labeller = new BlockLabeller(see, givens);
    settled.tableFacts = labeller.tableFacts;
    /** Whether the row that the reader takes for names is still to come. */
    let awaitsHeader = typeof givens.header !== "object";
    let firstNames: readonly string[] | undefined;
    let last: RowLabel | undefined;
    /** The block that is being labelled, and how many of its records have been passed on. */
    let current: Block | undefined;
    let passed = 0;

    function passUpTo(end: number): void {
      if (passed >= end) return;
      const part = current!.slice(passed, end);
      passed = end;
      emit(part);
    }

    function see(block: Block, label: RowLabel): void {
      const { role, table } = label;
      if (role === "blank") return;
      const names = role === "header" ? label.names : undefined;
      if (table === 0) firstNames ??= names;
      if (awaitsHeader) {
        awaitsHeader = false;
        return;
      }
      const isNew = role !== last?.role || table !== last.table;
      last = label;
      if (role === "data" || !isNew) return;
      if (!current && settled.leavesOut?.(block.line(0))) return;
      // The issue has the same place among the others, wherever the chunks are cut.
      if (current) passUpTo(labeller.position);
      inspector.at(block, 0, notData(role, names && looksOfHeader(names, table)));
    }

    function looksOfHeader(names: readonly string[], table: number): string {
      if (table === 0) return "names or units of the columns";
      return sameItems(names, firstNames) ? "the header again" : "the header of another table";
    }

    return {
      borrows: true,
      push(block) {
        current = block;
        passed = 0;
        labeller.push(block);
        passUpTo(block.count);
        current = undefined;
      },
      end: () => labeller.end(),
      halt: () => labeller.end(),
    };
  };
}
