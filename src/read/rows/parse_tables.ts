import { type Emit, type Run, startChain } from "../../stream/stages/converter.ts";
import { ignore } from "../../stream/stages/flow.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import { withTrace } from "../../stream/stages/trace.ts";
import { OwnRows } from "../../core/rows/own_rows.ts";
import type { Block } from "../../core/tokens/block.ts";
import type { RowOf } from "../../core/types/named_row.ts";
import type { Known } from "../../core/types/typed_row.ts";
import type { CodeState } from "../../fast/rows/row_builder.ts";
import {
  blockChain,
  keepingRows,
  namingLink,
  readAll,
  recordLinks,
  typingLinks,
} from "../chains/chain.ts";
import type { ReadConfig, ReadState } from "../chains/config.ts";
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
  return readAll(
    [...blockChain(all), (emit, _next, state) => collectTables(all, emit, state)],
    input,
  );
}

function collectTables(
  options: ReadOptions,
  emit: Emit<Table<object>>,
  state: CodeState,
): Run<Block> {
  let title: string[] = [];
  let notes: string[] = [];
  let totals: string[][] = [];
  return readTables(options, {
    keepsAside: true,
    aside({ cells, role, isTitle }) {
      const text = cells.map((cell) => cell.trim()).filter(Boolean).join(" ");
      if (role === "total") totals.push(cells);
      else if (role === "note" && isTitle) title.push(text);
      else if (role === "note") notes.push(text);
    },
    start(own, start) {
      notes = [];
      totals = [];
      const table = { title, names: [], rows: [], totals: [], notes, line: start.line };
      title = [];
      emit(table);
      return fillTable(table, own, totals, { ...state, context: undefined });
    },
  });
}

/** The totals are read last, when the records have settled the types. */
function fillTable(
  table: Table<object>,
  config: ReadConfig,
  totals: string[][],
  state: ReadState,
): Run<Block> {
  const rows: object[] = [];
  const naming = startChain(
    [namingLink(config), ...typingLinks(config), keepingRows(rows)],
    ignore,
    state,
  );
  const run = startChain([...recordLinks(config), () => naming], ignore, state);
  return {
    push: run.push,
    halt: run.halt,
    end() {
      run.end();
      const { context, typed } = state;
      const names = context?.names ?? (typeof config.header === "object" ? config.header : []);
      for (const name of names) table.names.push(name);
      for (const row of rows.splice(0)) table.rows.push(row);
      withTrace(table.rows, { context });

      typed?.keepMisfits();
      const own = new OwnRows();
      for (const cells of totals) naming.push(own.groupOf(withoutPadding(cells)));
      for (const row of rows) table.totals.push(row as never);
    },
  };
}

function withoutPadding(cells: string[]): string[] {
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}
