import { SNIFFED_RULES } from "../../core/dialect/dialect.ts";
import { checkWriterOptions, pick } from "../../core/issues/option_rules.ts";
import { ENCODING } from "../../core/tokens/text_input.ts";
import { WRITE_RULES } from "../../core/writing/full_settings.ts";
import type { ColumnName } from "../../core/writing/column_names.ts";
import { writeCsv, type WriteCsvOptions } from "../../core/writing/write_csv.ts";
import { READ_RULES, type ReadConfig, type ReadOptions } from "../chains/config.ts";

/**
 * Options of `appendTo`. Those of writing say how a new file is made. Where a file has its own way,
 * they only say how it is to be read.
 */
export interface AppendOptions<Row = unknown, Path = ColumnName<Row>>
  extends
    WriteCsvOptions<Row, Path>,
    Pick<ReadOptions, "skipRows" | "dateOrder" | "strict" | "onIssue"> {}

export function checkAppendOptions(options: AppendOptions<never, string>): void {
  const { dateOrder, strict, onIssue } = READ_RULES;
  const rules = {
    ...SNIFFED_RULES,
    ...WRITE_RULES,
    encoding: ENCODING,
    dateOrder,
    strict,
    onIssue,
  };
  checkWriterOptions(options, rules);
  const { dateOrder: _order, strict: _strict, onIssue: _onIssue, ...writing } = options;
  // It throws for options that do not go together.
  writeCsv(writing);
}

/** How the file that is added to is read. */
export function readingOf(options: AppendOptions<never, string>): ReadConfig {
  const { header = true, newline, transform: _, ...others } = options;
  return {
    ...pick<ReadOptions>(others, READ_RULES),
    header: header || [],
    // Any of the usual line ends is found by itself.
    newline: /^[\r\n]+$/.test(newline ?? "") ? undefined : newline,
    // Records may have columns that the file lacks, and that is told of the record.
    matchNames: (names) => [...names],
  };
}

/** A file as it is before anything is added. What a read gives lasts until the next. */
export interface KeptFile {
  readonly size: number;
  read(start: number, end: number): Uint8Array;
  /** Drops its last bytes. */
  cut(count: number): void;
}
