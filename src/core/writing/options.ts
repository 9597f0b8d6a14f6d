// The options of the writers, the guards against formulas, and what cannot be written.
import { type Decimal, type Dialect, MARK_RULES } from "../dialect/dialect.ts";
import { type Advice, createError, quoted, START } from "../issues/issues.ts";
import {
  BOOLEAN,
  DECIMAL,
  either,
  FUNCTION,
  isObject,
  listOf,
  oneOf,
  type Rule,
  type Rules,
  STRING,
} from "../issues/option_rules.ts";
import { isIndexed } from "../rows/csv_row.ts";
import type { Rename } from "../rows/shape.ts";
import type { TypeOptions } from "../types/type_table.ts";
import type { ColumnName } from "./column_names.ts";

/** Gives one column's value. `model` is the object whose `toJSON` gave the record, if one did. */
export type Getter = (record: object, model: object | undefined) => unknown;

/** Reads a key, or else a path such as `buyer.name` or `items[0].sku`. A key that exists comes first. */
export function getterOf(path: string): (record: unknown) => unknown {
  const [head, rest] = stepsOf(path);
  const getRest = head === undefined ? undefined : getterOf(rest!);
  // Read back from an object, a key is the engine's own copy, which it looks up fastest.
  const [key, first] = [path, head ?? ""].map((name) => Object.keys({ [name]: 0 })[0]!);
  const mayBeInherited = (first || key!) in Object.prototype;
  return (record) => {
    if (typeof record !== "object" || record === null) return undefined;
    // No class has a getter with a point in its name, and own keys are the quicker to ask for.
    const isKey = !getRest || Object.hasOwn(record, key!);
    const name = isKey ? key! : first!;
    // A getter of the record's class counts, but not what every object inherits.
    const value = mayBeInherited && !Object.hasOwn(record, name)
      ? undefined
      : record[name as never];
    return isKey ? value : getRest(value);
  };
}

/** A column that the caller has named may be one that `toJSON` leaves out. */
export function columnGetter(path: string): Getter {
  const get = getterOf(path);
  return (record, model) => {
    const value = get(record);
    return value === undefined ? get(model) : value;
  };
}

/** A path's first key and the rest of it, unless it is one key. */
function stepsOf(path: string): [head?: string, rest?: string] {
  const [, head, rest] = /^(.+?)[.[](.*)$/s.exec(path) ?? [];
  return head === undefined ? [] : [head, rest!.replace(/^(\d+)]/, "$1")];
}

/** Whether a path leads to an object that has no such key. A `null` or a short list on the way says nothing. */
function lacksPath(value: unknown, path: string): boolean {
  if (typeof value !== "object" || value === null || path in value) return false;
  const [head, rest] = stepsOf(path);
  if (head !== undefined && head in value) return lacksPath(value[head as never], rest!);
  return !Array.isArray(value);
}

// Text that a spreadsheet would run, and the apostrophe that keeps it from that.

/** Which text gets an apostrophe before it, and which gets quotes. */
export interface Guard {
  /** Text without any of these needs neither. */
  readonly signs: string;
  needsApostrophe(text: string): boolean;
  /** Whether a spreadsheet that splits at another delimiter would find a formula, as in `x,=1+1`. */
  needsQuotes(text: string): boolean;
}

// LibreOffice drops each NUL, and may then trim spaces.
const FIRST_SIGN = /^(?:\0[\0 ]*)?[-=+@]/;
const INNER_SIGN = /[,;\t][ "\0]*[-+@]/;
const INNER_EQUALS = /[,;\t][ "\0]*=/;
/** A command for another program, or a name before a bracket. Looking back keeps the search linear. */
const CALL = /\||\((?<=[A-Za-z\u00c0-\uffff][\d._]*\()/;

/** Guards what can do harm, and leaves `+49 30 123`, `@bo` and `- a note` as they are. */
const FORMULAS: Guard = {
  signs: "=|(",
  needsApostrophe(text) {
    const start = FIRST_SIGN.exec(text)?.[0];
    return start !== undefined && (start.endsWith("=") || CALL.test(text));
  },
  needsQuotes: (text) => INNER_EQUALS.test(text) || (INNER_SIGN.test(text) && CALL.test(text)),
};

// The signs are those of OWASP's page on CSV injection. Text that already has apostrophes before
// such a sign gets one more, so that guarding can be undone.
const SIGNED = /^'*[-=+@\t\r\n－＝＋＠]/;
// `unguardFormula` leaves this guard on, as stored files have `'\0=` for just that text.
const SIGNED_BEHIND_NUL = /^\0[\0 ]*[-=+@\t\r\n－＝＋＠]/;
const NEGATIVE_NUMBER = /^-[.,]?\d[\d.,]*(?:e[-+]?\d+)?$/i;
const SIGNED_INSIDE = /[,;\t][ "'\0]*[-=+@－＝＋＠]/;

/** Guards all that a spreadsheet may try to compute. */
const SIGNS: Guard = {
  signs: "-=+@\t\r\n－＝＋＠\0",
  needsApostrophe: (text) =>
    SIGNED_BEHIND_NUL.test(text) || (SIGNED.test(text) && !NEGATIVE_NUMBER.test(text)),
  needsQuotes: (text) => SIGNED_INSIDE.test(text),
};

/** The options that show where the text is going. */
interface Target extends Pick<Dialect, "backslashes"> {
  readonly escapeFormulas?: boolean | undefined;
  readonly bom?: boolean | undefined;
  readonly sepLine?: boolean | undefined;
  readonly columns?: readonly unknown[] | undefined;
}

/** The guard for the target that these options show: a spreadsheet, a database, or anything. */
export function guardFor(options: Target): Guard | undefined {
  const { escapeFormulas, backslashes, bom, sepLine, columns = [] } = options;
  if (escapeFormulas !== undefined) return escapeFormulas ? SIGNS : undefined;
  if (backslashes) return undefined;
  const hasExcelText = columns.some((column) => isObject(column) && column.excelText);
  return bom || sepLine || hasExcelText ? SIGNS : FORMULAS;
}

/** The same guard for a codec. Text that looks guarded gets one more apostrophe, so that all come off. */
export function reversible(guard: Guard): Guard {
  return { ...guard, needsApostrophe: (text) => guard.needsApostrophe(text.replace(/^'+/, "")) };
}

/** Takes off any guard that `escapeFormulas: true` has stored, even that of a negative number. */
export function unguardFormula(text: string): string {
  return text.startsWith("'") && SIGNED.test(text) ? text.slice(1) : text;
}

/** Excel's limit for a string in a formula. */
const LONGEST_STRING = 255;

/** Whether a text can stand in a formula's string, and could not get out of it. */
function fitsFormula(text: string): boolean {
  return text !== "" && text.length <= LONGEST_STRING && !/[\r\n]/.test(text) &&
    !SIGNS.needsQuotes(text);
}

/** Whether a release may have put a text in such a string. The earlier ones took NUL for a letter. */
export function mayHaveBeenFormula(text: string): boolean {
  return fitsFormula(text.replaceAll("\0", "a"));
}

/** A formula that gives just this text, or else the text with a guard. */
export function asExcelText(text: string): string {
  if (fitsFormula(text)) return `="${text.replaceAll('"', '""')}"`;
  return SIGNS.needsApostrophe(text) ? `'${text}` : text;
}

/** Which cells are quoted: those that need it, all strings too, or all. */
export type QuoteMode = "necessary" | "strings" | "always";

/** A column with a heading or a spelling of its own. */
export interface ExportColumn<Row = unknown, Path = ColumnName<Row>> {
  /** A key, a path such as `buyer.name`, or a function of the record. */
  readonly value: Path | ((record: Row) => unknown);
  /** Its heading. The default is the key or the path. */
  readonly header?: string | undefined;
  /** Numbers, and exact text such as `"12.345"`, are rounded to this many decimals, half away from zero. */
  readonly decimals?: number | undefined;
  /** The pattern of its dates. */
  readonly dateFormat?: string | undefined;
  /** Which of its cells are quoted. */
  readonly quoteMode?: QuoteMode | undefined;
  /** Writes `="01067"`, so that a spreadsheet keeps the cell as text. */
  readonly excelText?: boolean | undefined;
}

/** Options for writing rows of a type. The dialect defaults to `,`, `"` and CRLF. */
export interface WriteOptions<Row = unknown, Path = ColumnName<Row>> extends Dialect {
  /** One mode for all columns, or modes by name or position. The default is `"necessary"`. */
  quoteMode?:
    | QuoteMode
    | { readonly [column: string]: QuoteMode | undefined }
    | readonly (QuoteMode | undefined)[]
    | undefined;
  /** Written for `null` and `undefined`. The default is nothing. */
  nullValue?: string | undefined;
  /** The mark before a number's fraction. The default is `.`. */
  decimal?: Decimal | undefined;
  /** A pattern in Unicode's letters, such as `dd.MM.yyyy`, for dates. Else ISO 8601. */
  dateFormat?: string | undefined;
  /** `false` spells out numbers such as `1e-7`. */
  exponents?: boolean | undefined;
  /** A language tag such as `de-DE`. It gives the decimal mark, month names, and `;` beside a decimal comma. */
  locale?: string | undefined;
  /** The IANA zone in which dates are written. The default is UTC. */
  timeZone?: string | undefined;
  /** The first of the hundred years that `yy` in a pattern can spell. The default is 1969. */
  firstYear?: number | undefined;
  /**
   * The columns to write, in order: keys, paths, functions of the record, or objects. The default is
   * the records' own keys.
   */
  columns?: readonly (Path | ((record: Row) => unknown) | ExportColumn<Row, Path>)[] | undefined;
  /** The `types` that the text is read with. Each column is spelt so that they give its values back. */
  types?: TypeOptions["types"];
  /** The same for the columns that `types` does not name. */
  otherTypes?: TypeOptions["otherTypes"];
  /** `false` leaves out the row of names. */
  header?: boolean | undefined;
  /** Starts with a byte-order mark, by which Excel knows UTF-8. */
  bom?: boolean | undefined;
  /** Starts with a `sep=` line, by which Excel knows the delimiter. */
  sepLine?: boolean | undefined;
  /** Ends the last row with a line end too. */
  trailingNewline?: boolean | undefined;
  /**
   * By default a formula gets a `'` before it, and with `bom`, `sepLine` or `excelText` so does any text
   * that starts with `+`, `-` or `@`. `true` always guards all of those, and `false` nothing.
   */
  escapeFormulas?: boolean | undefined;
  /**
   * Changes each cell before it is written. `header` is its column's name, where there are names.
   */
  transform?: ((value: unknown, index: number, header: string | undefined) => unknown) | undefined;
}

/** Gives a value as it is, or as `Spelt`. */
export type Speller = (value: unknown) => unknown;

/** The options, and what a codec adds from what it knows of how the text will be read. */
export interface WriteSettings extends WriteOptions {
  /** The headings. */
  columns?: readonly string[] | undefined;
  /** By position: what gives each column's value, if not its name, and what then spells it. */
  readonly getters?: readonly (Getter | undefined)[];
  readonly spellers?: readonly (Speller | undefined)[];
  /** The quote modes that entries of `columns` have. */
  readonly ownModes?: readonly (QuoteMode | undefined)[];
  /** What `exponents: false` asks for. */
  readonly spellOut?: ((value: number) => string) | undefined;
  /** What `dateFormat` and `timeZone` ask for. */
  readonly spellDate?: ((date: Date) => string) | undefined;
  /** By position, the key or the path that an entry of `columns` reads. */
  readonly keys?: readonly (string | undefined)[];
  /** What spells a column as `types` reads it, if it has one of these names or this position. */
  readonly spellerByType?:
    | ((names: readonly string[], position: number) => Speller | undefined)
    | undefined;
  /** A codec's new names, which its `types` go by. */
  readonly rename?: Rename | undefined;
  /** The guard against formulas, if it is not the one that the options give. */
  readonly guard?: Guard | undefined;

  /** What stands between two cells, if that is more than the delimiter. */
  readonly separator?: string;
  /** Texts that mean a missing value unless they are quoted. */
  readonly reserved?: readonly string[];
  /** Whether `""`, which a row of one null is written as, would be read as text instead. */
  readonly refusesLoneNull?: boolean;
  /** Says why a text cannot be encoded, if it cannot. */
  readonly findUnencodable?: (text: string) => string | undefined;
  /** Text whose units are all below this one can surely be encoded. */
  readonly surelyEncodable?: number;
}

export const QUOTE_MODE: Rule = /* @__PURE__ */ oneOf("necessary", "strings", "always");
const QUOTE_MODES: Rule = [
  "such modes by column",
  (modes) =>
    typeof modes === "object" && modes !== null &&
    Object.values(modes).every((mode) => mode === undefined || QUOTE_MODE[1](mode)),
];

/** Options of the core's `formatRows`. */
export interface CoreWriteOptions extends
  Omit<
    WriteOptions,
    | "backslashes"
    | "dateFormat"
    | "exponents"
    | "firstYear"
    | "locale"
    | "timeZone"
    | "types"
    | "otherTypes"
  > {
  /** The keys or paths to write, in order. The default is the first record's keys. */
  columns?: readonly string[] | undefined;
}

export const CORE_WRITE_RULES: Rules<CoreWriteOptions> = {
  ...MARK_RULES,
  quoteMode: either(QUOTE_MODE, QUOTE_MODES),

  nullValue: STRING,
  decimal: DECIMAL,
  columns: listOf(STRING),
  header: BOOLEAN,
  bom: BOOLEAN,
  sepLine: BOOLEAN,
  trailingNewline: BOOLEAN,
  escapeFormulas: BOOLEAN,
  transform: FUNCTION,
};

// What cannot be written.

/** Why a cell cannot be written. It is thrown to the writer, which knows where the cell is. */
export class Unwritable {
  /** What is said of the cell. */
  readonly cause: string;
  readonly advice: readonly Advice[];

  constructor(cause: string, ...advice: Advice[]) {
    this.cause = cause;
    this.advice = advice;
  }
}

/**
 * Watches for a name in `columns` that no record has. Records may all lack an optional key, so it
 * counts as misspelt only if they have something that no column writes.
 */
export class NamedColumns {
  readonly #paths: readonly string[];
  #unseen: readonly string[];
  #hasUnwritten = false;

  constructor(paths: readonly string[]) {
    this.#paths = paths;
    this.#unseen = paths;
  }

  /** `model` is the object whose `toJSON` gave the record, if one did. */
  see(row: object, model: object | undefined): void {
    if (this.#unseen.length === 0) return;
    const record = isIndexed(row) ? row.toObject() : row;
    this.#unseen = this.#unseen.filter((path) =>
      lacksPath(record, path) && lacksPath(model ?? record, path)
    );
    this.#hasUnwritten ||= Object.keys(record).some((key) => !this.#paths.includes(key));
  }

  /** Throws for the names that were misspelt. */
  end(): void {
    const missing = this.#unseen;
    if (missing.length === 0 || !this.#hasUnwritten) return;
    throw createError({
      code: "missing_column",
      cause: `columns names ${missing.map(quoted).join(", ")}, which no record has`,
      advice: [{ action: "if records may lack it, give the column a function as its value" }],
      namesPlace: true,
      missing,
    }, START);
  }
}
