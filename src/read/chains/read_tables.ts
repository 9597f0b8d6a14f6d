import { createError, optionsError, quoted, START } from "../../core/issues/create_issue.ts";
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
  /** `options` are those for reading this table alone. */
  start(options: ReadSettings, table: TableStart): Run<Block>;
  /** Takes the place of the error for an input that lacks the table, and has `count` of them. */
  lacksTable?(count: number): void;
}

/** Reads the tables that the options ask for. */
export function readTables(
  options: ReadSettings,
  handler: Handler,
  settled: object = {},
): Run<Block> {
  const { table, types } = options;
  const names = typeof types === "object" && table === "all" ? Object.keys(types) : [];
  const absences = new Map(names.map((name) => [name, 0]));
  const onAbsent = (name: string) => void absences.set(name, absences.get(name)! + 1);
  let count = 0;
  const reader = new TableReader(options, {
    ...handler,
    start(start) {
      count++;
      const own = { ...options, header: headerOf(start, options), skipRows: 0 };
      return handler.start(table === "all" ? { ...own, onAbsent } : own, start);
    },
  }, settled);

  function checkNoTable(): void {
    const isEmpty = !reader.hasRows && !table;
    if (handler.lacksTable) return isEmpty ? undefined : handler.lacksTable(reader.started);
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
function headerOf(start: TableStart, { header, known }: ReadSettings): ReadOptions["header"] {
  if (typeof header === "object" || !header || known) return header;
  return start.names ? true : [];
}
