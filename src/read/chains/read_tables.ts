import type { Run } from "../../stream/stages/converter.ts";
import { createError, quoted, START } from "../../core/issues/create_issue.ts";
import type { CsvError } from "../../core/issues/csv_error.ts";
import type { Block } from "../../core/tokens/block.ts";
import {
  type TableHandler,
  TableReader,
  type TableStart,
} from "../../guess/records/table_reader.ts";
import { noHeaderError } from "../../guess/records/wanted_names.ts";
import type { ReadConfig, ReadState } from "./config.ts";
import type { ReadOptions } from "./options.ts";

interface Handler extends Omit<TableHandler, "start"> {
  /** The config is for reading this table alone. */
  start(config: ReadConfig, table: TableStart): Run<Block>;
  /** For an input that has no table at all, where the first was wanted. It takes the place of the error. */
  lacksTable?(): void;
}

/** Reads the tables that the options ask for. */
export function readTables(
  options: ReadConfig,
  handler: Handler,
  settled: ReadState = {},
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
      const own = {
        ...options,
        header: options.known ? options.header : headerOf(start, options),
        skipRows: 0,
        onAbsent: table === "all" ? onAbsent : undefined,
      };
      return handler.start(own, start);
    },
  }, settled);

  function checkNoTable(): void {
    if (handler.lacksTable && (table === 0 || table === "all")) return handler.lacksTable();
    const isEmpty = !reader.hasRows && !table;
    if (!isEmpty && typeof table === "number") {
      throw noTableError(table, reader.started);
    }
    if (options.looseNames) throw noHeaderError(options);
  }

  function checkNames(): void {
    const missing = names.filter((name) => absences.get(name) === count);
    if (missing.length === 0) return;
    const cause = `types names ${missing.map(quoted).join(", ")}, which no table has`;
    throw createError({ code: "missing_column", cause, missing, isOfFile: true }, START);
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

function noTableError(table: number, count: number): CsvError {
  const found = count === 1 ? "1 table" : `${count} tables`;
  return createError({
    code: "missing_column",
    cause: `there is no table ${table}: the input has ${found}, counted from 0`,
    plainCause: count === 0 ? "the file has no table" : `the file has only ${found}`,
    advice: [{ action: "check", option: "table" }],
    isOfFile: true,
  }, START);
}

/** Whether a table has a header is settled by now. An empty list has names made up. */
function headerOf(start: TableStart, { header }: ReadConfig): ReadOptions["header"] {
  if (typeof header === "object" || !header) return header;
  return start.names ? true : [];
}
