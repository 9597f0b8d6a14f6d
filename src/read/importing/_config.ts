// What an import's options come to.
import { lazily, remembering, times } from "../../stream/helpers/basics.ts";
import { extentOf, type Row } from "../../core/cells/text.ts";
import { isDamage, type IssueDetails } from "../../core/issues/issues.ts";
import { pick, STRING } from "../../core/issues/option_rules.ts";
import { isMadeUp, isPosition } from "../../core/rows/shape.ts";
import { isMode, TYPE_ERROR, type Typing } from "../../core/types/column_type.ts";
import { namesColumns, typeEntries } from "../../core/types/type_table.ts";
import { unguardFormula } from "../../core/writing/options.ts";
import { type Field, isRequired, Matcher } from "../../guess/records/header_finder.ts";
import type { TableChoice } from "../../guess/records/table_reader.ts";
import type { Expected, SoughtNames } from "../../guess/tables/line.ts";
import { READ_RULES, type ReadConfig, type ReadOptions } from "../chains/config.ts";
import { describeSchema } from "../schemas/describe_schema.ts";
import { columnsOf } from "../schemas/form.ts";
import { otherTypeOf, parserFor, typesOf, wantedFields } from "./_fields.ts";
import { Validator } from "./_validator.ts";
import type { ImportOptions } from "./options.ts";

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
  /** Present in an upload. */
  readonly sought: SoughtNames | undefined;
  /** The same, unless the caller has left the other columns, and so the rows, to guesses. */
  readonly expected: Expected | undefined;
  readonly validator: Validator | undefined;
}

export function importConfig(options: ImportOptions): ImportConfig {
  const { schema, table, onInvalid, rename, select = [], headings = {}, unique = [] } = options;
  const description = schema && describeSchema(schema);
  const described = description?.form && columnsOf(description.form);
  const types = typesOf(options, described);
  const otherTypes = otherTypeOf(options, description?.form);
  const guessesOthers = isMode(otherTypes);
  const hasTypes = typeof types === "object" || (Boolean(otherTypes) && !guessesOthers);
  const isUpload = schema !== undefined || hasTypes;
  const hasFields = namesColumns(types) || Object.keys(headings).length > 0 || unique.length > 0;
  const hasNames = hasFields || schema !== undefined;
  const fields = wantedFields(options, described);
  const knowsRows = isUpload && (schema !== undefined || !guessesOthers);
  const guessesTable = isUpload && !knowsRows;
  const needsHeader = hasNames && !goByPosition(fields) && !guessesTable;
  const { header = needsHeader || "auto" } = options;
  const matchesNames = hasFields || (hasNames && select.some(STRING[1]));
  const matcher = new Matcher(fields, {
    rename: typeof rename === "function" ? askedOnce(rename) : rename,
    looseNames: options.looseNames ?? (matchesNames && header !== false),
  });
  const outcome = onInvalid ?? (isUpload ? "skip" : undefined);
  const fails = isUpload ? failsUpload : failsExport;
  const reading: ReadConfig = {
    ...pick<ReadOptions>(options, READ_RULES),
    types,
    otherTypes,
    table: table || 0,
    // Records need names, so a table without a header gets made-up ones.
    header: header || [],
    headerRows: options.headerRows ?? (header ? undefined : 0),
    // The matcher does these.
    rename: undefined,
    looseNames: false,
    unguard: options.escapeFormulas ? unguardFormula : undefined,
    onInvalid: outcome && OUTCOMES[outcome],
    onMisguess: guessesOthers && !onInvalid ? "text" : undefined,
    rejectsRecord: onInvalid === "keep" ? isTooWide : fails,
  };
  const expected = isUpload ? expectedOf(reading, matcher) : undefined;
  return {
    options,
    reading,
    givesCells: true,
    judgesRows: schema !== undefined || options.unique !== undefined ||
      options.maxRows !== undefined,
    choice: table === false ? "only" : table ?? "first",
    matcher,
    sought: expected,
    expected: knowsRows ? expected : undefined,
    validator: description && new Validator(options, description, types),
  };
}

const OUTCOMES = { throw: "throw", null: "null", skip: "reject", keep: "text" } as const;

/** Whether the caller has given positions, or names such as `column_2`, and so needs no name to be in the file. */
function goByPosition(fields: readonly Field[]): boolean {
  const hasPosition = ({ name, heading }: Field) =>
    typeof heading === "number" || (heading === undefined && isMadeUp(name));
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

/** Such a row is kept in the end, but has no say in the types. */
function isTooWide(details: IssueDetails): boolean {
  return details.code === "too_many_fields" && failsExport(details);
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
  const { nullValues = [], otherTypes } = settings;
  const types = typeEntries(settings.types);

  function typedColumns(names: Row, width: number) {
    const { positions } = matcher.place(names.length > 0 ? names : Array(width).fill(""));
    const typings = times(width, (): Typing => otherTypes);
    for (const [name, type] of types) {
      const at = positions.get(name) ?? (isPosition(name) ? Number(name) : width);
      if (at < width) typings[at] = type ?? otherTypes;
    }
    return typings.flatMap((typing, at) => {
      const parse = parserFor(typing, settings);
      return parse ? [{ at, parse }] : [];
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

  const countNames = (row: Row) => matcher.countNames(row);
  return { countNames, areInFirstRow: (row) => countNames(row) > 0, testFor };
}
