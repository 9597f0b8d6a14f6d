import { checkedSyntax } from "../../core/dialect/conflicts.ts";
import {
  BOOLEAN,
  checkOptions,
  COUNT,
  either,
  FUNCTION,
  isObject,
  LIMIT,
  listOf,
  oneOf,
  type Rule,
  type Rules,
  STRING,
} from "../../core/issues/option_rules.ts";
import type { StandardSchema } from "../../core/types/validate.ts";
import type { Heading } from "../../guess/records/matcher.ts";
import type { Progress } from "../../stream/combinators/progress.ts";
import { lazily } from "../../stream/helpers/lazily.ts";
import { READ_RULES, type ReadOptions, SIGNAL } from "../chains/options.ts";

/**
 * Options of {@linkcode importCsv}. It starts from `header: "auto"` and `types: "auto"`, and reads
 * the first table.
 */
export interface ImportOptions extends Omit<ReadOptions, "indexed" | "split" | "table"> {
  /** The table to read, from 0, or `"all"`. With `false`, every row below the header is data. */
  table?: number | "all" | false | undefined;
  /** Any Standard Schema. One of Zod, Valibot, ArkType or Effect also gives the names and types. */
  schema?: StandardSchema<unknown> | undefined;
  /** Where each field is: further names for its column, its position from 0, or `null` for nowhere. */
  headings?: { readonly [field: string]: Heading | undefined } | undefined;
  /** Fields, or lists of fields, whose values no later record may repeat. */
  unique?: readonly (string | readonly string[])[] | undefined;
  /** Takes off the `'` that `writeRejected` and other writers put before a formula's sign. */
  escapeFormulas?: boolean | undefined;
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
export type ImportRowsOptions = Omit<ImportOptions, "maxBytes" | "maxIssues">;

export const DEFAULT_MAX_BYTES = 2 ** 28;
export const DEFAULT_MAX_ISSUES = 1000;

function headingsRule(): Rule {
  const [, isHeading] = either(STRING, listOf(STRING), COUNT, oneOf(null, undefined));
  return [
    "an object that gives each field a list of names, a position from 0 or null",
    (headings) => isObject(headings) && Object.values(headings).every(isHeading),
  ];
}

function uniqueRule(): Rule {
  const [, isNames] = listOf(STRING);
  const isEntry = (entry: unknown) =>
    Array.isArray(entry) ? entry.length > 0 && isNames(entry) : typeof entry === "string";
  return listOf(["a field or a list of fields", isEntry]);
}

const rowsRules = /* @__PURE__ */ lazily((): Rules<ImportRowsOptions> => {
  const { indexed: _, split: __, ...rules } = READ_RULES;
  return {
    ...rules,
    table: either(rules.table, oneOf(false)),
    schema: [
      "a Standard Schema",
      (schema) => typeof Object(schema)["~standard"]?.validate === "function",
    ],
    headings: headingsRule(),
    unique: uniqueRule(),
    escapeFormulas: BOOLEAN,
    maxRows: either(COUNT, oneOf(Infinity)),
    signal: SIGNAL,
    onProgress: FUNCTION,
  };
});

const importRules = /* @__PURE__ */ lazily(() => ({
  ...rowsRules(),
  maxBytes: LIMIT,
  maxIssues: either(COUNT, oneOf(Infinity)),
}));

export function checkRowsOptions(options: ImportRowsOptions): void {
  checkOptions(options, rowsRules());
  checkedSyntax(options);
}

export function checkImportOptions(options: ImportOptions): void {
  checkOptions(options, importRules());
  checkedSyntax(options);
}
