import type { Decimal } from "../dialect/dialect.ts";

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
