import type { Progress } from "../../stream/combinators/pass_on.ts";
import { lazily } from "../../stream/helpers/basics.ts";
import type { ByteSource, Chunk, Source } from "../../stream/stages/stage.ts";
import { checkedSyntax } from "../../core/dialect/conflicts.ts";
import type { DetectedDialect } from "../../core/dialect/dialect.ts";
import type { Issue } from "../../core/issues/issues.ts";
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
import type { TypeName } from "../../core/types/column_type.ts";
import type { Given, Known, NamesOf, OptionOf, RecordOf } from "../../core/types/row_types.ts";
import type { StandardSchema } from "../../core/types/validate.ts";
import type { Heading } from "../../guess/records/header_finder.ts";
import type { Role } from "../../guess/tables/line.ts";
import { READ_RULES, type ReadOptions, SIGNAL } from "../chains/config.ts";

/**
 * Options of {@linkcode importCsv}. It starts from `header: "auto"` and `types: "auto"`, and reads
 * the first table.
 */
export interface ImportOptions
  extends Omit<ReadOptions, "indexed" | "split" | "table" | "onInvalid"> {
  /**
   * As for other readers, where `"skip"` rejects the row. `"keep"` rejects none for its cells or its
   * width: a cell that does not fit stays text, and is reported.
   */
  onInvalid?: ReadOptions["onInvalid"] | "keep";
  /** The table to read, from 0, or `"all"`. With `false`, every row below the header is data. */
  table?: number | "all" | false | undefined;
  /** Any Standard Schema. One of Zod, Valibot, ArkType or Effect also gives the names and types. */
  schema?: StandardSchema<unknown> | undefined;
  /** Where each field is: further names for its column, its position from 0, or `null` for nowhere. */
  headings?: { readonly [field: string]: Heading | undefined } | undefined;
  /** Fields, or lists of fields, whose values no later record may repeat. */
  unique?: readonly (string | readonly string[])[] | undefined;
  /** Takes off the `'` that a writer has put before a formula's sign. For a returned file that is done anyway. */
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

/** A file in any form. `null` is what a form gives for a field that it lacks, and throws `not_csv`. */
export type Upload = Chunk | Source<Chunk> | ByteSource | null | undefined;

/** Options of {@linkcode importRows}, which has no limit on bytes or issues. */
export interface ImportRowsOptions extends Omit<ImportOptions, "maxBytes" | "maxIssues"> {
  /** Gives each row its `raw`. */
  raw?: boolean | undefined;
}

/** What the option `raw` adds to a row. */
export interface RawText {
  /** Its text as the file has it, without the line end. */
  readonly raw: string;
}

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

const sharedRules = /* @__PURE__ */ lazily((): Rules<Omit<ImportRowsOptions, "raw">> => {
  const { indexed: _, split: __, ...rules } = READ_RULES;
  return {
    ...rules,
    table: either(rules.table, oneOf(false)),
    onInvalid: either(rules.onInvalid, oneOf("keep")),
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
  ...sharedRules(),
  maxBytes: LIMIT,
  maxIssues: either(COUNT, oneOf(Infinity)),
}));

export function checkRowsOptions(options: ImportRowsOptions): void {
  checkOptions(options, { ...sharedRules(), raw: BOOLEAN });
  checkedSyntax(options);
}

export function checkImportOptions(options: ImportOptions): void {
  checkOptions(options, importRules());
  checkedSyntax(options);
}

// The names that `headings` and `unique` may use, for the compiler.

/**
 * The keys of an object, and the paths of those in nested ones. `Depth` counts the levels.
 *
 * @internal
 */
export type FieldPathOf<Value, Depth extends unknown[] = []> = Value extends unknown ? {
    [Key in keyof Value & string]: [NestedIn<Value[Key]>] extends [never] ? Key
      : Depth["length"] extends 4 ? Key | `${Key}.${string}`
      : `${Key}.${FieldPathOf<NestedIn<Value[Key]>, [...Depth, Key]>}`;
  }[keyof Value & string]
  : never;

/**
 * Those of some values that are read from several columns.
 *
 * @internal
 */
export type NestedIn<Value> = Value extends string | number | bigint | Date | readonly unknown[]
  ? never
  : Value extends object ? string extends keyof Value ? never : Value
  : never;

/**
 * The fields of a schema. It is any string if the schema has no types.
 *
 * @internal
 */
export type SchemaField<Schema> = Schema extends
  { readonly "~standard": { readonly types?: { readonly input: infer Input } | undefined } }
  ? unknown extends Input ? string : FieldPathOf<Input>
  : string;

/**
 * The fields that `types` names.
 *
 * @internal
 */
export type TypedField<Types> = Types extends readonly unknown[] ? never
  : Types extends object ? keyof Types & string
  : never;

/**
 * The fields that options declare, or any string if they declare none.
 *
 * @internal
 */
export type FieldOf<
  Options,
  Declared = SchemaField<Given<Options, "schema">> | TypedField<Given<Options, "types">>,
  Selected = Given<Options, "select"> extends readonly (infer Name)[] ? Name : never,
> = [Declared] extends [never] ? string
  : Extract<Declared | ([Given<Options, "select">] extends [never] ? never : Selected), string>;

/**
 * A name, unless it is surely not among the fields.
 *
 * @internal
 */
export type AmongFields<Name, Field> = string extends Name ? Name
  : Name extends Field ? Name
  : Field;

/**
 * The entries of `unique`, each with only such names.
 *
 * @internal
 */
export type AllAmongFields<List, Field> = List extends readonly unknown[]
  ? { readonly [At in keyof List]: AllAmongFields<List[At], Field> }
  : List extends string ? AmongFields<List, Field>
  : List;

/**
 * `headings`, with only such names.
 *
 * @internal
 */
export type KeysAmongFields<Headings, Field> = {
  readonly [Name in keyof Headings]: Name extends AmongFields<Name, Field> | number ? unknown
    : never;
};

/**
 * Keeps options from compiling if `headings` or `unique` has a misspelt field.
 *
 * @internal
 */
export type KnownFields<Options> = NoInfer<{
  headings?: KeysAmongFields<OptionOf<Options, "headings">, FieldOf<Options>> | undefined;
  unique?: AllAmongFields<OptionOf<Options, "unique">, FieldOf<Options>> | undefined;
}>;

/**
 * The options of an import, with no misspelt option or field. Their constraint checks the schema.
 * Here it may be any object, as one of ArkType is too deep to be intersected with `StandardSchema`.
 *
 * @internal
 */
export type Checked<Options, Allowed> =
  & Known<
    Options,
    Omit<Allowed, "schema"> & { schema?: StandardSchema<unknown> | object | undefined }
  >
  & KnownFields<Options>;

/** A column of an imported table. */
export interface ImportedColumn {
  /** Its key in the records. */
  readonly name: string;
  /** What it holds. `"any"` is for cells that have no one type. */
  readonly type: TypeName | "any";
  /** The sign or code that its amounts had, such as `€` or `EUR`. */
  readonly currency?: string;
  /** How many records have no value in it. */
  readonly empty: number;
  /** How many have a cell that is left as text among its values, such as `pending`. */
  readonly words: number;
  /** For numbers: the most digits behind the mark. It is 0 if all are whole. */
  readonly places?: number;
  /** For dates: whether any is more than a day. */
  readonly hasTime?: boolean;
}

/** A row that did not fit. */
export interface RejectedRow {
  /** The line where it starts, from 1. */
  readonly line: number;
  /** All its cells, as the file had them. */
  readonly cells: string[];
  /** All its faults, from left to right. */
  readonly issues: Issue[];
  /** The headings above it, if they are not those of the first table. */
  readonly header?: string[];
  /** What `writeRejected` needs to know of the row and its table. It is plain data, and no public API. */
  readonly notes?: object;
}

/** A row that is neither a record nor rejected, and is not blank. */
export interface SkippedRow {
  /** What it is to its table. Only the rows of a table that is not read are `"data"`. */
  readonly role: Role;
  /** The table that it belongs to, from 0. Each header starts one, also a repeated one. */
  readonly table: number;
  /** All its cells, as the file had them. */
  readonly cells: string[];
  /** The line where it starts, from 1. */
  readonly line: number;
}

/**
 * What {@linkcode importCsv} gives. Every row that is not blank or a comment is in `records`, in
 * `rejected` or in `skipped`.
 */
export interface ImportResult<Row> {
  /** The rows that fit. */
  readonly records: Row[];
  /** Their columns, in the file's order. */
  readonly columns: ImportedColumn[];
  /** The rows that did not fit. */
  readonly rejected: RejectedRow[];
  /** Every fault and every doubtful guess, in the order of the file. */
  readonly issues: Issue[];
  /** How the file is written. */
  readonly dialect: DetectedDialect;
  /** The line where each record starts, from 1. */
  readonly lines: number[];
  /** Titles, headers, totals, notes, and the rows of other tables. */
  readonly skipped: SkippedRow[];
  /** The file's own headings, all of them. It is empty if the file has none. */
  readonly header: string[];
}

/** What {@linkcode importRows} gives for each row that is not blank or a comment. */
export type ImportedRow<Row> =
  | {
    /** The row fits. */
    readonly status: "accepted";
    /** The line where it starts, from 1. */
    readonly line: number;
    /** All its cells, as the file had them. */
    readonly cells: string[];
    /** Its record. */
    readonly record: Row;
  }
  | { readonly status: "rejected" } & RejectedRow
  | { readonly status: "skipped" } & SkippedRow;

/** The record that {@linkcode importCsv} gives with these options. */
export type ImportedRecord<Options> = Options extends { schema: StandardSchema<infer Output> }
  ? Output
  : RecordOf<
    NamesOf<Options>,
    Options extends { types: unknown } ? Options : Options & { types: "auto" }
  >;
