// What an import's options come to: its columns, their types and its validator.
import { lazily, remembering } from "../../stream/helpers/basics.ts";
import { extentOf, type Row } from "../../core/cells/text.ts";
import {
  createError,
  createIssue,
  isDamage,
  type Issue,
  type IssueDetails,
  optionsError,
  pass,
  quoted,
  START,
} from "../../core/issues/issues.ts";
import { pick, STRING } from "../../core/issues/option_rules.ts";
import { type RowTrace, spellingOf } from "../../core/rows/row_group.ts";
import { isPosition, positionIn } from "../../core/rows/shape.ts";
import {
  type ColumnType,
  isRefused,
  type Parse,
  type Spelling,
  toFormat,
  TYPE_ERROR,
} from "../../core/types/column_type.ts";
import { namesColumns, openParser, typeEntries, typeIn } from "../../core/types/type_table.ts";
import {
  describeFailure,
  keyOfStep,
  type Objection,
  type StandardSchema,
  type Verdict,
} from "../../core/types/validate.ts";
import { unguardFormula } from "../../core/writing/options.ts";
import { type Field, isRequired, Matcher, wantedNames } from "../../guess/records/header_finder.ts";
import type { TableChoice } from "../../guess/records/table_reader.ts";
import type { Expected } from "../../guess/tables/line.ts";
import { GUESSER, regionOf } from "../../guess/values/guesser.ts";
import { READ_RULES, type ReadConfig, type ReadOptions } from "../chains/config.ts";
import { describeSchema, type Description } from "../schemas/describe_schema.ts";
import {
  columnsOf,
  InputBuilder,
  type SchemaColumn,
  type SchemaForm,
  UNKNOWN,
} from "../schemas/form.ts";
import type { ImportOptions } from "./options.ts";
import { PROBLEMS } from "./write_rejected.ts";

type Types = NonNullable<ReadOptions["types"]>;

/** `described` has the columns of the schema, if they are known. */
function typesOf(
  options: ImportOptions,
  described: readonly SchemaColumn[] | undefined,
): Types {
  const { types, schema } = options;
  if (!described) return types ?? (schema ? false : "auto");
  if (!takesSchemaTypes(options)) return types!;
  const entries = described.map((column) => [column.name, typeOf(column, options)]);
  return { ...Object.fromEntries(entries), ...types as object };
}

/** Types by name are added to those of a schema. Any others take their place. */
function takesSchemaTypes({ types }: ImportOptions): boolean {
  return types === undefined || namesColumns(types);
}

/** To the typer each is optional, as it is the matcher that knows which a file must have. */
function typeOf(column: SchemaColumn, options: ImportOptions): ColumnType {
  const { types: [type = "string", ...others], words, takesText } = column;
  const isUnion = others.length > 0 || words.length > 0 || takesText;
  if (type === "string" || !isUnion) return { type, optional: true };

  const parsers = others.map((other) => parserFor(other, options)!);
  function orElse(text: string): unknown {
    if (words.includes(text)) return text;
    for (const parse of parsers) {
      const value = parse(text);
      if (!isRefused(value)) return value;
    }
    return takesText ? text : TYPE_ERROR;
  }
  const format: Omit<Spelling, "policy"> = { type, optional: true, orElse };
  return format;
}

/** Reads a type in any spelling, with no sample. Text and the caller's functions have no parser. */
export function parserFor(
  type: ColumnType | undefined,
  options: Pick<ReadOptions, "decimal" | "dateOrder" | "firstYear" | "locale" | "timeZone">,
): Parse | undefined {
  const format = toFormat(type);
  if (!format || format.type === "string") return undefined;
  const { decimal = ".", dateOrder, firstYear } = options;
  const order = format.dateOrder ?? dateOrder;
  return openParser(
    { firstYear, ...format, orders: order && [order] },
    { decimal, nulls: new Set(), region: regionOf(options), guesser: GUESSER },
  );
}

function wantedFields(
  options: ImportOptions,
  described: readonly SchemaColumn[] | undefined,
): Field[] {
  const headings = new Map(Object.entries(options.headings ?? {}));
  const types = new Map(typeEntries(options.types));
  const fields = new Map<string, Field>();
  function add(name: string, isOptional: boolean, parts: readonly string[] = []): void {
    fields.set(name, { name, isOptional, parts, heading: headings.get(name) });
  }

  // A schema that is given other types may find its columns in a way of its own.
  const isBinding = takesSchemaTypes(options);
  for (const { name, isOptional, parts } of described ?? []) {
    const isSetAside = types.has(name) && types.get(name) === undefined;
    if (!isSetAside) add(name, isOptional || !isBinding, parts);
  }
  for (const [name, type] of types) {
    const isByPosition = isPosition(name) && !fields.has(name);
    if (type === undefined || isByPosition) continue;
    const known = fields.get(name);
    add(name, toFormat(type)?.optional ?? known?.isOptional ?? false, known?.parts);
  }
  for (const name of wantedNames(options).select) add(name, false, fields.get(name)?.parts);

  const byOption = { headings: [...headings.keys()], unique: options.unique?.flat() ?? [] };
  for (const [option, names] of Object.entries(byOption)) {
    for (const name of names.filter((name) => !fields.has(name))) {
      if (described) throw unknownField(option, name, [...fields.keys()]);
      add(name, headings.get(name) === null);
    }
  }
  return [...fields.values()];
}

function unknownField(option: string, name: string, known: readonly string[]): Error {
  const fields = known.map(quoted).join(", ");
  return optionsError(`${option} names ${quoted(name)}, but the schema's fields are ${fields}`);
}

type TypedRecord = Readonly<Record<string, unknown>>;

/** A schema that gets only text is suspected if it refuses this many rows before it accepts one. */
const SUSPECT_REFUSALS = 100;

/** Hands rows to the caller's schema, and turns its objections into issues. */
export class Validator {
  readonly #options: ImportOptions;
  readonly #standard: StandardSchema<unknown>["~standard"];
  readonly #builder: InputBuilder;
  readonly #failure: string | undefined;
  /** Gives the place of the row that is being validated, if it is one of the file. */
  #trace: (() => RowTrace) | undefined;
  /** The rows that were refused before any was accepted. It is `undefined` once that is moot. */
  #refusals: number | undefined;

  /** `types` are those that the columns are read with. */
  constructor(
    options: ImportOptions,
    { form, failure }: Description,
    types: ImportOptions["types"],
  ) {
    this.#options = options;
    this.#standard = options.schema!["~standard"];
    this.#builder = new InputBuilder(form ?? optionalTypes(options), (name) => {
      // Only a type that the schema itself has asked for is taken back.
      const isTyped = toFormat(typeIn(types, name))?.type !== "string";
      const isOurs = form && takesSchemaTypes(options) && !typeIn(options.types, name);
      return isOurs && isTyped ? textOf(this.#trace?.(), name) : undefined;
    });
    const getsText = !form && options.types === undefined;
    this.#failure = failure;
    this.#refusals = getsText ? 0 : undefined;
  }

  validate(row: object, trace?: () => RowTrace): Verdict<unknown> | Promise<Verdict<unknown>> {
    this.#trace = trace;
    return this.#standard.validate(this.#builder.build(row as TypedRecord));
  }

  /** Notes that a row has passed. */
  accepted(): void {
    if (this.#refusals === undefined) return;
    this.#refusals = undefined;
    // A converter shows that the caller counts on names being matched.
    if (this.#failure !== undefined) this.#options.onIssue?.(createIssue(this.#details, START));
  }

  /** The faults of a row that has not passed. A cell that has one already is not objected to again. */
  refused(
    row: object,
    trace: RowTrace,
    faults: readonly Issue[],
    all: readonly Objection[],
  ): Issue[] {
    if (this.#refusals !== undefined) this.#refusals++;
    if (this.#refusals === SUSPECT_REFUSALS) this.end();

    const faulty = new Set<unknown>(faults.flatMap(({ field }) => field ?? []));
    const objections = all.length > 0 ? all : [{ message: "the row is not valid" }];
    const issues = [...faults];
    for (const objection of objections) {
      const name = columnOf(objection, row);
      if (faulty.has(name)) continue;
      const path = name === undefined ? [] : [name];
      issues.push(describeFailure(row, trace, [{ message: objection.message, path }]));
    }
    return issues;
  }

  /** Says why, if the schema has accepted nothing and the cause may be that it got only text. */
  end(): void {
    if (!this.#refusals) return;
    this.#refusals = undefined;
    if (this.#failure !== undefined) throw createError(this.#details, START);
    this.#options.onIssue?.(createIssue(this.#details, START));
  }

  get #details(): IssueDetails {
    const reason = this.#failure === undefined ? "" : ` (${this.#failure})`;
    return {
      code: "invalid_options",
      severity: "warning",
      cause: `the schema does not describe its fields${reason}, so it gets each cell as text, ` +
        "under the file's own heading",
      plainCause: "the rows may have been checked against the wrong columns or types",
      advice: [pass("types", undefined, "with the name and the type of each field")],
      isOfFile: true,
    };
  }
}

/** All that is known of a schema that has no description: the fields that `types` calls optional. */
function optionalTypes({ types }: ImportOptions): SchemaForm {
  const optional = typeEntries(types).filter(([, type]) => toFormat(type)?.optional);
  const members = optional.map(([name]) => (
    { key: name, name, form: UNKNOWN, presence: "optional" } as const
  ));
  return { kinds: [], values: [], variants: [members] };
}

function textOf(trace: RowTrace | undefined, name: string): string | undefined {
  return trace && spellingOf(trace, positionIn(trace.layout.shape.names!, name));
}

/** The column that an objection is about. If the row has none such, it is the whole path. */
export function columnOf({ path = [] }: Objection, row: object): string | undefined {
  let name: string | undefined;
  for (const step of path) {
    const key = String(keyOfStep(step));
    name = name === undefined ? key : `${name}.${key}`;
    if (Object.hasOwn(row, name)) break;
  }
  return name;
}

/** What an import's options come to, with its defaults filled in. They serve one reading. */
export interface ImportConfig {
  readonly options: ImportOptions;
  /** For the reader under it. */
  readonly reading: ReadConfig;
  /** Whether each row comes with its cells, and not only one that is rejected. */
  readonly givesCells: boolean;
  /** Whether a row that has been read well may still be rejected, or be one too many. */
  readonly judgesRows: boolean;
  readonly choice: TableChoice;
  readonly matcher: Matcher;
  /** Present in an upload, where the caller has said what the rows must be like. */
  readonly expected: Expected | undefined;
  readonly validator: Validator | undefined;
}

export function importConfig(options: ImportOptions): ImportConfig {
  const { schema, table, onInvalid, rename, select = [], headings = {}, unique = [] } = options;
  const description = schema && describeSchema(schema);
  const described = description?.form && columnsOf(description.form);
  const types = typesOf(options, described);
  const isUpload = schema !== undefined || typeof types === "object";
  const hasFields = namesColumns(types) || Object.keys(headings).length > 0 || unique.length > 0;
  const hasNames = hasFields || schema !== undefined;
  const fields = wantedFields(options, described);
  const needsHeader = hasNames && !goByPosition(fields);
  const { header = needsHeader || "auto" } = options;
  const matchesNames = hasFields || (hasNames && select.some(STRING[1]));
  const matcher = new Matcher(fields, {
    rename: typeof rename === "function" ? askedOnce(rename) : rename,
    looseNames: options.looseNames ?? (matchesNames && header !== false),
  });
  const rejectsTypeErrors = onInvalid ? onInvalid === "skip" : isUpload;
  const reading: ReadConfig = {
    ...pick<ReadOptions>(options, READ_RULES),
    types,
    table: table || 0,
    // Records need names, so a table without a header gets made-up ones.
    header: header || [],
    headerRows: options.headerRows ?? (header ? undefined : 0),
    // The matcher does these.
    rename: undefined,
    looseNames: false,
    unguard: options.escapeFormulas ? unguardFormula : undefined,
    onInvalid: rejectsTypeErrors ? "reject" : onInvalid,
    rejectsRecord: isUpload ? failsUpload : failsExport,
  };
  return {
    options,
    reading,
    givesCells: true,
    judgesRows: schema !== undefined || options.unique !== undefined ||
      options.maxRows !== undefined,
    choice: table === false ? "only" : table ?? "first",
    matcher,
    expected: isUpload ? expectedOf(reading, matcher) : undefined,
    validator: description && new Validator(options, description, types),
  };
}

/** Whether the caller has given positions, and so needs no name to be in the file. */
function goByPosition(fields: readonly Field[]): boolean {
  const hasPosition = ({ heading }: Field) => typeof heading === "number";
  return fields.some(hasPosition) && fields.filter(isRequired).every(hasPosition);
}

/** An upload's rows must be sound. Only a stray quote that is plainly text passes. */
function failsUpload({ code, kind, isHarmful }: IssueDetails): boolean {
  if (code === "suspect_quote") return kind !== "quoted lines";
  return code === "stray_quote" ? isHarmful === true : isDamage(code);
}

/** An export's rows fail only by a harmful fault. If most are wider than the header, that lacks a name. */
function failsExport({ kind, isHarmful }: IssueDetails): boolean {
  return isHarmful === true && kind !== "as most rows";
}

type RenameFunction = (name: string, index: number) => string | undefined;

/** A heading is renamed to find the header, and again to read it. The caller is asked only once. */
function askedOnce(rename: RenameFunction): RenameFunction {
  const answersAt = remembering(
    (index: number) => remembering((name: string) => rename(name, index)),
    Infinity,
  );
  return (name, index) => answersAt(index)(name);
}

/** What the settings of an upload say of its table. */
function expectedOf(settings: ReadConfig, matcher: Matcher): Expected {
  const { nullValues = [] } = settings;
  const types = typeEntries(settings.types);

  function typedColumns(names: Row, width: number) {
    const { positions } = matcher.place(names.length > 0 ? names : Array(width).fill(""));
    return types.flatMap(([name, type]) => {
      const at = positions.get(name) ?? (isPosition(name) ? Number(name) : undefined);
      const parse = at === undefined ? undefined : parserFor(type, settings);
      return parse ? [{ at: at!, parse }] : [];
    });
  }

  function testFor(names: Row, width: number): (row: Row) => boolean {
    const columns = lazily(() => typedColumns(names, width));
    const least = extentOf(names) || width;
    return (row) => {
      if (row.length < least || extentOf(row) > width) return false;
      const cells = columns().map(({ at, parse }) => ({ text: row[at]?.trim() ?? "", parse }));
      const values = cells.filter(({ text }) => text !== "" && !nullValues.includes(text));
      const hasValue = values.length > 0 || cells.length === 0;
      return hasValue && values.every(({ text, parse }) => parse(text) !== TYPE_ERROR);
    };
  }

  /** `writeRejected` has written a header with its problems, whatever the other cells look like. */
  function countNames(row: Row): number {
    return row.includes(PROBLEMS) ? row.length : matcher.countNames(row);
  }

  return { countNames, testFor };
}
