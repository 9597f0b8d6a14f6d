import type { Extended } from "../../core/dialect/dialect.ts";
import { createError, quoted, START } from "../../core/issues/create_issue.ts";
import type { Block } from "../../core/tokens/block.ts";
import type { TypeSettings } from "../../core/types/options.ts";
import {
  type TableHandler,
  TableReader,
  type TableStart,
} from "../../guess/records/table_reader.ts";
import { noHeaderError } from "../../guess/records/wanted_names.ts";
import type { Run } from "../../stream/stages/converter.ts";
import type { ReadOptions } from "./options.ts";

interface Handler extends Pick<TableHandler, "aside"> {
  /** `options` are those for reading this table alone. */
  start(options: Extended<ReadOptions> & TypeSettings, table: TableStart): Run<Block>;
}

/** Reads the tables that the options ask for. */
export function readTables(
  options: Extended<ReadOptions>,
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
  return {
    borrows: true,
    push: (block) => reader.push(block),
    halt: () => reader.halt(),
    end() {
      reader.end();
      if (count === 0 && options.looseNames) throw noHeaderError(options);
      const missing = names.filter((name) => count > 0 && absences.get(name) === count);
      if (missing.length === 0) return;
      const cause = `types names ${missing.map(quoted).join(", ")}, which no table has`;
      throw createError({ code: "invalid_options", cause, missing }, START);
    },
  };
}

/** What a row of names looks like is no longer in doubt if it was joined, or started a table. */
function headerOf(
  start: TableStart,
  { header, headerRows }: Extended<ReadOptions>,
): ReadOptions["header"] {
  if (typeof header === "object" || !header) return header;
  if (headerRows === 0) return [];
  return start.header === "joined" || start.index > 0 || headerRows ? true : header;
}
