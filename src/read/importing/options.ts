import { checkedSyntax } from "../../core/dialect/conflicts.ts";
import type { Extended } from "../../core/dialect/dialect.ts";
import {
  checkOptions,
  COUNT,
  either,
  FUNCTION,
  LIMIT,
  oneOf,
  type Rules,
} from "../../core/issues/option_rules.ts";
import type { Accepted } from "../../core/types/column_type.ts";
import type { StandardSchema } from "../../core/types/validate.ts";
import type { Progress } from "../../stream/combinators/progress.ts";
import { READ_RULES, type ReadOptions, SIGNAL } from "../chains/options.ts";

/**
 * Options of {@linkcode importCsv}. It starts from `header: "auto"` and `types: "auto"`, and reads
 * the first table. It also takes `table: false`, as {@linkcode ImportRowsOptions} has it.
 */
export interface ImportOptions extends Extended<Omit<ReadOptions, "indexed" | "split">> {
  /** Any Standard Schema. If it describes itself, as Zod's do, it also gives the names and types. */
  schema?: StandardSchema<unknown> | undefined;
  /** A longer input throws `limit_exceeded`. The default is 256 MiB. */
  maxBytes?: number | undefined;
  /** More errors throw `limit_exceeded`. The default is 1,000. */
  maxIssues?: number | undefined;
  /** More records and rejected rows throw `limit_exceeded`. There is no default. */
  maxRows?: number | undefined;
  /** Stops the import, which then throws the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Called as the input is read. */
  onProgress?: ((progress: Progress) => void) | undefined;
}

/** Options of {@linkcode importRows}, which has no limit on bytes or issues. */
export interface ImportRowsOptions extends Omit<ImportOptions, "table" | "maxBytes" | "maxIssues"> {
  /** The table to read, from 0, or `"all"`. With `false`, every row below the header is data. */
  table?: number | "all" | false | undefined;
}

/**
 * All that `importCsv` takes.
 *
 * @internal
 */
export type AnyImportOptions = Accepted<
  ImportRowsOptions & Pick<ImportOptions, "maxBytes" | "maxIssues">
>;

export const DEFAULT_MAX_ISSUES = 1000;

function rowsRules(): Rules<ImportRowsOptions> {
  const { indexed: _, split: __, ...rules } = READ_RULES;
  return {
    ...rules,
    table: either(rules.table, oneOf(false)),
    schema: [
      "a Standard Schema",
      (schema) => typeof Object(schema)["~standard"]?.validate === "function",
    ],
    maxRows: either(COUNT, oneOf(Infinity)),
    signal: SIGNAL,
    onProgress: FUNCTION,
  };
}

export function checkRowsOptions(options: Accepted<ImportRowsOptions>): void {
  checkOptions(options, rowsRules());
  checkedSyntax(options);
}

export function checkImportOptions(options: AnyImportOptions): void {
  const maxIssues = either(COUNT, oneOf(Infinity));
  checkOptions(options, { ...rowsRules(), maxBytes: LIMIT, maxIssues });
  checkedSyntax(options);
}
