import { sameItems } from "../../stream/helpers/strings.ts";
import type { Converter } from "../../stream/stages/converter.ts";
import type { Block } from "../../core/tokens/block.ts";
import { BlockLabeller } from "../tables/block_labeller.ts";
import type { RowLabel } from "../tables/labeller.ts";
import { notData } from "./_table_findings.ts";
import type { RecordConfig, TableState } from "./config.ts";
import { Inspector } from "./inspector.ts";

/** Passes every record on, and tells of those that are no data. A run of them is told once. */
export function watchForStrays(config: RecordConfig): Converter<Block, Block> {
  return (emit, _next, settled: TableState) => {
    const { header, known, isCut } = config;
    const inspector = new Inspector(config);
    const givens = {
      header: known?.header ?? header,
      // Any title has been skipped by now.
      hasNoTitle: true,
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
      const { role, table, looksLike } = label;
      if (role === "blank") return;
      const names = role === "header" ? label.names : undefined;
      if (table === 0) firstNames ??= names;
      if (awaitsHeader) {
        awaitsHeader = false;
        return;
      }
      const isNew = role !== last?.role || table !== last.table;
      last = label;
      if (role === "data" ? !looksLike : !isNew) return;
      if (!current && settled.leavesOut?.(block.line(0))) return;
      // The issue has the same place among the others, wherever the chunks are cut.
      if (current) passUpTo(labeller.position);
      const looks = names ? looksOfHeader(names, table) : `a ${looksLike ?? role}`;
      inspector.at(block, 0, notData(looks, looksLike !== undefined));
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
