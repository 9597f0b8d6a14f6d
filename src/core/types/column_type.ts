import type { Decimal } from "../dialect/dialect.ts";
import { type Advice, type Finding, pass } from "../issues/issues.ts";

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
}

/** What a column holds. A function reads each cell that is not empty, and throws for a misfit. */
export type ColumnType = TypeName | TypeFormat | ((text: string) => unknown);

/** Types by column name or position. Columns that are not listed stay text. */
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
export function toFormat(type: ColumnType | undefined): TypeFormat | undefined {
  if (typeof type === "string") return { type };
  if (typeof type !== "object") return undefined;
  if (type.decimal || !type.thousands) return type;
  return { ...type, decimal: type.thousands === "." ? "," : "." };
}

/** What a reader gives for text that is not of its type. */
export const MISFIT: unique symbol = Symbol("misfit");

/** A value that comes with a finding, or `MISFIT` with its reason. */
export class Remark {
  readonly value: unknown;
  /** Its cause is said of the cell. One finding is told once for each column. */
  readonly finding: Finding;

  constructor(value: unknown, finding: Finding) {
    this.value = value;
    this.finding = finding;
  }
}

export function refusal(finding: Finding): Remark {
  return new Remark(MISFIT, finding);
}

/** Gives a value, `MISFIT` or a `Remark` for a cell that is trimmed and not empty. */
export type Parse = (text: string) => unknown;

export function isRefused(result: unknown): boolean {
  const value = result instanceof Remark ? result.value : result;
  return value === MISFIT;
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

// What can be said of a cell. `valueIssue` puts the cell before each cause.

export function inCode(action: string): Advice {
  return { action, needsCode: true };
}

export function asType(type: TypeName, purpose = "to read it"): Advice {
  return inCode(`give the column the type "${type}" ${purpose}`);
}

export const BY_FUNCTION: Advice = { action: "read it with a function in types" };

export const OPEN_MARK: Finding = {
  code: "ambiguous",
  cause: "may hold thousands or a fraction",
  advice: [pass("decimal")],
};

export const OTHER_MARK: Finding = {
  code: "ambiguous",
  cause: "has another decimal mark than other numbers of its column",
  advice: [pass("decimal", undefined, "to refuse one of them")],
};

export const OPEN_SIGN: Finding = {
  code: "invalid_value",
  cause: "may or may not be negative",
  advice: [asType("number", "if it is")],
};

export const OTHER_SIGN: Finding = {
  code: "ambiguous",
  cause: "has a minus before it, so other numbers that were read as negative may not be",
  advice: [asType("number", "if they are")],
};

export const TOO_LONG: Finding = {
  code: "invalid_value",
  cause: "has more digits than a number holds",
  advice: [asType("decimal", "to keep them")],
};
export const ROUNDED: Finding = { ...TOO_LONG, code: "repaired", outcome: "rounded" };

export const ROUNDED_ID: Finding = {
  code: "ambiguous",
  cause: "may be a longer number whose last digits a spreadsheet has dropped",
  advice: [{ action: "have the file saved again, with the column formatted as text" }],
};

/** A column takes on its first currency, unless it is read in parts. */
export const FIRST_CURRENCY: Finding = {
  code: "invalid_split",
  cause: "has a currency that the start of the file lacks, so its parts could disagree on it",
  advice: [{ action: "read the column as text, or the file in one piece" }],
};

export function otherCurrency(unit: string, currency: string): Finding {
  return {
    code: "invalid_value",
    cause: `is in ${unit}, but the column is in ${currency}`,
    advice: [{ action: "read a column of several currencies as text, or with a function" }],
  };
}

export const OPEN_ORDER: Finding = {
  code: "ambiguous",
  cause: "may start with the day or the month",
  advice: [pass("dateOrder")],
};
export const OPEN_YEAR: Finding = { ...OPEN_ORDER, cause: "may start or end with its year" };

export const OPEN_LANGUAGE: Finding = {
  code: "ambiguous",
  cause: "names another month in each of two languages",
  advice: [pass("locale")],
};

export const OTHER_ORDER: Finding = {
  code: "ambiguous",
  cause: "has its day and month in another order than other dates of its column",
  advice: [pass("dateOrder", undefined, "to refuse one of them")],
};

export function inOtherOrder(order: DateOrder): Finding {
  return {
    code: "ambiguous",
    cause: order === "ymd"
      ? "may be meant with its year first"
      : "may be in another order, in which the column's dates would follow each other closely",
    advice: [pass("dateOrder", order, "if it is")],
  };
}

export const OPEN_CENTURY: Finding = {
  code: "ambiguous",
  cause: "has a year that may be in the last century",
  advice: [pass("firstYear")],
};

export const OTHER_CALENDAR: Finding = {
  code: "ambiguous",
  cause: "has a year that may be of another calendar",
  advice: [pass("locale", "th-TH", "for Buddhist years"), BY_FUNCTION],
};

export const OPEN_ZONE: Finding = {
  code: "ambiguous",
  cause: "has no zone, and the file names one that does not settle its time",
  advice: [pass("timeZone")],
};

export const TOO_FINE: Finding = {
  code: "invalid_value",
  cause: "is finer than the milliseconds that a date holds",
  advice: [asType("string", "to keep it")],
};

export const CUT_TIME: Finding = {
  code: "repaired",
  severity: "info",
  cause: "is cut to milliseconds, as are any more like it",
  advice: [asType("string", "to keep the rest")],
};

export const NO_VALUE: Finding = {
  code: "repaired",
  severity: "info",
  cause: "is taken to mean no value, as are any more like it",
  advice: [{ action: "name it in", option: "nullValues", purpose: "to say so" }],
};

export const UNSEEN: Finding = {
  code: "untyped_column",
  cause: "comes after the first rows, which had no value to decide by",
  outcome: "column text",
  advice: [inCode("give the column a type")],
};

/** For a cell at which the caller's function has thrown. */
export function refusedWith(error: unknown): Finding {
  const reason = error instanceof Error ? error.message : String(error);
  return { code: "invalid_value", cause: `was refused: ${reason}` };
}
