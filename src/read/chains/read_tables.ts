import type { Brief } from "../../core/brief.ts";
import { createError, optionsError, quoted, START } from "../../core/issues/create_issue.ts";
import type { Settled } from "../../core/settled.ts";
import type { Block } from "../../core/tokens/block.ts";
import {
  type TableHandler,
  TableReader,
  type TableStart,
} from "../../guess/records/table_reader.ts";
import { noHeaderError } from "../../guess/records/wanted_names.ts";
import type { Run } from "../../stream/stages/converter.ts";
import type { ReadOptions, ReadSettings } from "./options.ts";

interface Handler extends Omit<TableHandler, "start"> {
  /** The options and the brief are for reading this table alone. */
  start(options: ReadSettings, brief: Brief, table: TableStart): Run<Block>;
  /** Takes the place of the error for an input that lacks the table, and has `count` of them. */
  lacksTable?(count: number): void;
}

/** Reads the tables that the options ask for. */
export function readTables(
  options: ReadSettings,
  brief: Brief,
  handler: Handler,
  settled: Settled = {},
): Run<Block> {
  const { table, types } = options;
  const names = typeof types === "object" && table === "all" ? Object.keys(types) : [];
  const absences = new Map(names.map((name) => [name, 0]));
  const onAbsent = (name: string) => void absences.set(name, absences.get(name)! + 1);
  let count = 0;
  const reader = new TableReader(options, brief, {
    ...handler,
    start(start) {
      count++;
      const own = {
        ...options,
        header: brief.known ? options.header : headerOf(start, options),
        skipRows: 0,
      };
      return handler.start(own, table === "all" ? { ...brief, onAbsent } : brief, start);
    },
  }, settled);

  function checkNoTable(): void {
    const isEmpty = !reader.hasRows && !table;
    if (handler.lacksTable) {
      if (!isEmpty) handler.lacksTable(reader.started);
      return;
    }
    if (!isEmpty && typeof table === "number") {
      const found = reader.started === 1 ? "1 table" : `${reader.started} tables`;
      throw optionsError(`there is no table ${table}: the input has ${found}, counted from 0`);
    }
    if (options.looseNames) throw noHeaderError(options);
  }

  function checkNames(): void {
    const missing = names.filter((name) => absences.get(name) === count);
    if (missing.length === 0) return;
    const cause = `types names ${missing.map(quoted).join(", ")}, which no table has`;
    throw createError({ code: "invalid_options", cause, missing }, START);
  }

  return {
    borrows: true,
    push: (block) => reader.push(block),
    halt: () => reader.halt(),
    end() {
      reader.end();
      if (count === 0) checkNoTable();
      else checkNames();
    },
  };
}

/** Whether a table has a header is settled by now. An empty list has names made up. */
function headerOf(start: TableStart, { header }: ReadSettings): ReadOptions["header"] {
  if (typeof header === "object" || !header) return header;
  return start.names ? true : [];
}
