import type { Brief } from "../../core/brief.ts";
import type { Draft } from "../../core/rows/draft.ts";
import { ARRAY } from "../../core/rows/shape.ts";
import { tracker } from "../../core/rows/tracker.ts";
import type { Settled } from "../../core/settled.ts";
import type { Block } from "../../core/tokens/block.ts";
import type { RowOf } from "../../core/types/named_row.ts";
import type { Known } from "../../core/types/typed_row.ts";
import { finishing } from "../../fast/rows/fast_stages.ts";
import { type Emit, type Run, startChain } from "../../stream/stages/converter.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import { blockChain, readAll, recordLinks, typingLinks } from "../chains/chain.ts";
import { namingLink } from "../chains/links.ts";
import { checkReadOptions, type ReadOptions } from "../chains/options.ts";
import { readTables } from "../chains/read_tables.ts";

/** One table of a report. */
export interface Table<Row = Record<string, string>> {
  /** The text of each row above the header. */
  readonly title: string[];
  /** The names of the columns. A header of several rows has been joined. */
  readonly names: string[];
  /** The records. */
  readonly rows: Row[];
  /** The totals under them, as records too. A cell that does not fit its column's type stays text. */
  readonly totals: Record<string, Row[keyof Row] | string>[];
  /** The text of each footnote, and of each comment between records. */
  readonly notes: string[];
  /** The line of the header, or else of the first record, from 1. */
  readonly line: number;
}

type TablesOptions = Omit<ReadOptions, "table">;

/**
 * Finds all the tables in a report, each with its title, totals and notes. Every table gets its own
 * names and types. The columns of one that has no header are named `column_1` and so on.
 *
 * @example
 * ```ts
 * import { parseTables } from "@rowflow/csv";
 *
 * const [stock] = parseTables("Stock\n\npart,qty\nbolt,4\nnut,7\nTotal,11\n", { types: true });
 * console.log(stock?.title); // ["Stock"]
 * console.log(stock?.rows); // [{ part: "bolt", qty: 4 }, { part: "nut", qty: 7 }]
 * console.log(stock?.totals); // [{ part: "Total", qty: 11 }]
 * ```
 */
export function parseTables<
  const Options extends Omit<ReadOptions, "table"> = Record<never, never>,
>(
  input: Chunk | ArrayBuffer,
  options?: Known<Options, Omit<ReadOptions, "table">>,
): Table<RowOf<Options & { table: "all" }, true>>[] {
  checkReadOptions(options ?? {}, "table", "split");
  const given: TablesOptions = options ?? {};
  const { header = "auto", headerRows = header === false ? 0 : undefined } = given;
  const all = { ...given, header: header || true, headerRows, table: "all" } as const;
  return readAll([...blockChain(all), (emit) => collectTables(all, emit)], input);
}

function collectTables(options: ReadOptions, emit: Emit<Table<object>>): Run<Block> {
  let title: string[] = [];
  let notes: string[] = [];
  let totals: string[][] = [];
  return readTables(options, { keepsRows: true }, {
    keepsAside: true,
    aside({ cells, role, isTitle }) {
      const text = cells.map((cell) => cell.trim()).filter(Boolean).join(" ");
      if (role === "total") totals.push(cells);
      else if (role === "note" && isTitle) title.push(text);
      else if (role === "note") notes.push(text);
    },
    start(own, brief, start) {
      notes = [];
      totals = [];
      const table = { title, names: [], rows: [], totals: [], notes, line: start.line };
      title = [];
      emit(table);
      return fillTable(table, own, brief, totals);
    },
  });
}

/** The totals are read last, when the records have settled the types. */
function fillTable(
  table: Table<object>,
  options: ReadOptions,
  brief: Brief,
  totals: string[][],
): Run<Block> {
  let namer: Run<never>;
  let target: object[] = table.rows;
  const settled: Settled = {};
  const run = startChain<Block, object>(
    [
      ...recordLinks(options, brief),
      (...link) => {
        namer = namingLink(options, brief)(...link);
        return namer;
      },
      ...typingLinks(options, brief),
      finishing,
    ],
    (row) => void target.push(row),
    settled,
  );
  return {
    push: run.push,
    halt: run.halt,
    end() {
      run.end();
      const names = settled.context?.names ??
        (typeof options.header === "object" ? options.header : []);
      for (const name of names) table.names.push(name);
      target = table.totals;
      settled.typed?.keepMisfits();
      const track = tracker();
      for (const cells of totals.map(withoutPadding)) {
        (namer as Run<Draft>).push({ cells, shape: ARRAY, provenance: track(cells) });
      }
    },
  };
}

function withoutPadding(cells: string[]): string[] {
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}
