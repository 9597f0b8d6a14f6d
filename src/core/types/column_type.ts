import type { Decimal } from "../dialect/dialect.ts";
import type { IssueDetails } from "../issues/issues.ts";

/** The types that a column can be given by name. */
export type TypeName = keyof Values;

/** The order of a date's day, month and year. */
export type DateOrder = "dmy" | "mdy" | "ymd";

/** A type, with how one column spells its values. */
export interface TypeFormat {
  /** The type. */
  readonly type: TypeName;
  /** The mark before a number's fraction. */
  readonly decimal?: Decimal | undefined;
  /** The mark between groups of three digits. */
  readonly thousands?: string | undefined;
  /** How to read dates such as 03/04/2024. */
  readonly dateOrder?: DateOrder | undefined;
  /**
   * The pattern of a date, in Unicode's letters: `dd.MM.yy` or `yyyyMMdd HH:mm`. For a count of
   * seconds, milliseconds or days it is `"unix"`, `"unix-ms"` or `"excel"`.
   */
  readonly format?: string | undefined;
  /** The first of the hundred years that two digits can mean. */
  readonly firstYear?: number | undefined;
  /** Whether the file may lack this column. Records then lack its key. */
  readonly optional?: boolean | undefined;
  /** Whether each row must have a value. An empty cell then does not fit, and nor does one of `nullValues`. */
  readonly required?: boolean | undefined;
}

/** What a column holds. A function reads each cell that is not empty, and throws for a type error. */
export type ColumnType = TypeName | TypeFormat | ((text: string) => unknown);

/** A way to guess types: for each unquoted cell, for each cell, or for each column. */
export type TypeMode = true | "cells" | "columns" | "auto";

/** How one column is typed. With `false` it stays text. */
export type Typing = ColumnType | TypeMode | false | undefined;

export function isByCell(typing: unknown): typing is true | "cells" {
  return typing === true || typing === "cells";
}

export function isByColumn(typing: unknown): typing is "columns" | "auto" {
  return typing === "columns" || typing === "auto";
}

export function isMode(typing: unknown): typing is TypeMode {
  return isByCell(typing) || isByColumn(typing);
}

/** Types by column name or position. Other columns stay text, or get `otherTypes`. */
export type Schema =
  | { readonly [column: string]: ColumnType | undefined }
  | readonly (ColumnType | undefined)[];

/**
 * The value of each type.
 *
 * @internal
 */
export interface Values {
  /** Text as it is. */
  string: string;
  /** The nearest double. */
  number: number;
  /** Exact text with a point, such as `-1200.50`. */
  decimal: string;
  /** A share of 1. */
  percent: number;
  /** A whole number of any size. */
  bigint: bigint;
  /** Yes or no. */
  boolean: boolean;
  /** A day or an instant. */
  date: Date;
}

/** A built-in type in its long form. A mark between thousands leaves only the other for fractions. */
export function toFormat(type: Typing): TypeFormat | undefined {
  if (typeof type === "string") return isMode(type) ? undefined : { type };
  if (typeof type !== "object") return undefined;
  if (type.decimal || !type.thousands) return type;
  return { ...type, decimal: type.thousands === "." ? "," : "." };
}

/** What a reader gives for text that is not of its type. */
export const TYPE_ERROR: unique symbol = Symbol("type error");

/** A value that comes with an issue, or `TYPE_ERROR` with its reason. */
export class ValueWithIssue {
  readonly value: unknown;
  /** Its cause is said of the cell. One issue is told once for each column. */
  readonly details: IssueDetails;

  constructor(value: unknown, details: IssueDetails) {
    this.value = value;
    this.details = details;
  }
}

export function refusal(details: IssueDetails): ValueWithIssue {
  return new ValueWithIssue(TYPE_ERROR, details);
}

/** Gives a value, `TYPE_ERROR` or a `ValueWithIssue` for a cell that is trimmed and not empty. */
export type Parse = (text: string) => unknown;

export function withoutIssue(result: unknown): unknown {
  return result instanceof ValueWithIssue ? result.value : result;
}

export function isRefused(result: unknown): boolean {
  return withoutIssue(result) === TYPE_ERROR;
}

/** Turns a cell's text into its value. It has no side effects, and may be asked twice. */
export interface Reader {
  read(text: string, quoted: boolean): unknown;
  /** Whether it does nothing but read by its column's spelling, so that a faster one may stand in. */
  readonly followsSpelling?: boolean;
  /** For a reader that decides cell by cell, and knows no nulls: whether it reads quoted cells too. */
  readonly readsQuoted?: boolean | undefined;
  /** For a reader that leaves text as it is or makes it `null`: no more bytes than this are `null`. */
  readonly longestNull?: number | undefined;
  /** Whether the kernel must leave numbers such as `1.200` to `read`. */
  readonly isWary?: boolean;
}

/**
 * Which cells of its type a column takes. `"lossless"` is for `types: "columns"`: only the usual
 * spellings, and only if the value says all that the text did. `"guessed"` is for `"auto"`: any
 * spelling, but nothing that may be a code. `"given"` is for the caller's own type: those too.
 */
export type Policy = "lossless" | "guessed" | "given";

/** Whether a two-way amount, such as `1.200`, may be read: by what it would be read as. */
export interface Trusts {
  readonly fraction: boolean;
  /** A fraction of money, which seldom has three places. */
  readonly price: boolean;
  readonly thousands: boolean;
}

/**
 * How one column is read: what its cells have in common, narrowed by the caller's options and by the
 * file's other columns. It is plain data, so a split can carry it.
 */
export interface Spelling extends TypeFormat {
  readonly policy: Policy;
  /**
   * Whether a cell with another decimal mark or another order is refused. That is so if the caller
   * has said which it is, or if other cells were read on a guess that such a cell would disprove.
   */
  readonly isFixed?: boolean;
  /** Reads what the type refuses, for a union in a schema. Only an import has it, and that is not split. */
  readonly orElse?: Parse;

  /** Whether the sample had a few words among its values, such as `pending`. */
  readonly hasWords?: boolean;

  /** For amounts. The one currency that they may have, once a cell has shown it. */
  currency?: string | undefined;
  readonly trusts?: Trusts;
  /** Whether `(14.50)` and `14.50-` are negative. */
  readonly hasLedgerSigns?: boolean;
  /** Whether the column has no fractions, so that `4.00638E+12` was a longer whole number. */
  readonly isWhole?: boolean;
  /** For big integers in batches: whether the sample fits 64 bits, so that every cell must. */
  readonly hasInt64?: boolean | undefined;

  /** For dates. The orders that are still possible, if any cell has needed one. */
  readonly orders?: readonly DateOrder[] | undefined;
  /** The languages that know all the words of its cells. */
  readonly languages?: readonly string[];
  /** Another order that the file speaks for, which is to be told. */
  readonly rivalOrder?: DateOrder | undefined;
  /** A year of two digits that is read as later than this is in doubt. */
  readonly lastYear?: number | undefined;
  /** The zone that the file names for its times, which have none of their own. */
  readonly namedZone?: string | undefined;
  /** Whether the file speaks of a zone, but does not settle it. */
  readonly isZoneOpen?: boolean;
  /** For counts of days: whether whole ones are times too, as others have fractions. */
  readonly hasClock?: boolean;

  /** For text. Whether it may be wrapped for Excel, as `="007"`. */
  readonly isWrapped?: boolean;
  /** Whether the sample had no value to decide by. */
  readonly isUnseen?: boolean;

  /** For typing cell by cell, after a stage that may have respelt them: whether a point is proven. */
  readonly takesPoints?: boolean;
}

export const TEXT: Spelling = { type: "string", policy: "lossless" };

/** The entry of `types` for a name or a position. */
export function typeIn(
  types: TypingOptions["types"],
  key: string | number,
): ColumnType | undefined {
  const hasEntry = typeof types === "object" &&
    Object.prototype.propertyIsEnumerable.call(types, key);
  return hasEntry ? types[key as never] : undefined;
}

interface TypingOptions {
  readonly types?: Schema | TypeMode | false | undefined;
  readonly otherTypes?: Typing;
}

/** How the columns are typed that `types` does not name. */
export function otherTyping(
  { types, otherTypes }: TypingOptions,
): Typing {
  return otherTypes ?? (typeof types === "object" ? undefined : types);
}

/** Each way in which some column may be typed. */
export function allTypings(options: TypingOptions): Typing[] {
  const { types } = options;
  return [otherTyping(options), ...typeof types === "object" ? Object.values(types) : []];
}

/** How the column of this name and position is typed. */
export function typingAt(options: TypingOptions, name: string, position: number): Typing {
  return typeIn(options.types, name) ?? typeIn(options.types, position) ?? otherTyping(options);
}
