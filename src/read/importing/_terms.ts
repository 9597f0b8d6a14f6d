import { lazily, remembering } from "../../stream/helpers/lazily.ts";
import { extentOf, type Row } from "../../core/cells/filled.ts";
import { isDamage } from "../../core/issues/create_issue.ts";
import type { Finding } from "../../core/issues/finding.ts";
import { pick, STRING } from "../../core/issues/option_rules.ts";
import { isPosition } from "../../core/rows/names.ts";
import { MISFIT } from "../../core/types/cell_reader.ts";
import { namesColumns, typeEntries } from "../../core/types/options.ts";
import { unguardFormula } from "../../core/writing/formulas.ts";
import { type Field, isRequired, Matcher } from "../../guess/records/matcher.ts";
import type { TableChoice } from "../../guess/records/table_choice.ts";
import type { Expected } from "../../guess/tables/roles.ts";
import type { ReadConfig } from "../chains/config.ts";
import { READ_RULES, type ReadOptions } from "../chains/options.ts";
import { describeSchema } from "../schemas/describe_schema.ts";
import { columnsOf } from "../schemas/schema_columns.ts";
import { parserFor, typesOf, wantedFields } from "./_fields.ts";
import { PROBLEMS } from "./_returned_file.ts";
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
  const rejectsMisfits = onInvalid ? onInvalid === "skip" : isUpload;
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
    onInvalid: rejectsMisfits ? "reject" : onInvalid,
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
function failsUpload({ code, kind, isHarmful }: Finding): boolean {
  if (code === "suspect_quote") return kind !== "quoted lines";
  return code === "stray_quote" ? isHarmful === true : isDamage(code);
}

/** An export's rows fail only by a harmful fault. If most are wider than the header, that lacks a name. */
function failsExport({ kind, isHarmful }: Finding): boolean {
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
      return hasValue && values.every(({ text, parse }) => parse(text) !== MISFIT);
    };
  }

  /** `writeRejected` has written a header with its problems, whatever the other cells look like. */
  function countNames(row: Row): number {
    return row.includes(PROBLEMS) ? row.length : matcher.countNames(row);
  }

  return { countNames, testFor };
}
