import type { Decimal, Extended } from "../dialect/dialect.ts";

/** The types that a column can be given by name. {@linkcode Accepted} options also take `"decimal"`. */
export type TypeName = "string" | "number" | "percent" | "bigint" | "boolean" | "date";

/** Whether the day or the month comes first. {@linkcode Accepted} options also take `"ymd"`. */
export type DateOrder = "dmy" | "mdy";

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

// The types above are released, and so never gain values. Those below have all that there are.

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

/**
 * The name of any type.
 *
 * @internal
 */
export type AnyTypeName = keyof Values;

/**
 * The order of a date's numbers.
 *
 * @internal
 */
export type Order = DateOrder | "ymd";

/**
 * Any type, with how one column spells its values.
 *
 * @internal
 */
export interface AnyFormat extends Omit<TypeFormat, "type" | "dateOrder"> {
  /** The type. */
  readonly type: AnyTypeName;
  /** How to read dates such as 03/04/24. */
  readonly dateOrder?: Order | undefined;
}

/**
 * All that a column can be said to hold.
 *
 * @internal
 */
export type AnyColumnType = AnyTypeName | AnyFormat | ((text: string) => unknown);

/**
 * The values that functions take for an option, besides those that `Extended` adds.
 *
 * @internal
 */
export interface LaterValues {
  /** Any type for each column. */
  types:
    | { readonly [column: string]: AnyColumnType | undefined }
    | readonly (AnyColumnType | undefined)[];
  /** The year first, with two digits. */
  dateOrder: "ymd";
}

/**
 * Options with every value that the functions take, as in `Accepted<ImportOptions>`. Unlike the
 * other types it gains values in later releases, so use it for options that you only pass on.
 */
export type Accepted<Options> = {
  [Name in keyof Options]: Extended<Options>[Name] | LaterValues[Name & keyof LaterValues];
};

/** A built-in type in its long form. A mark between thousands leaves only the other for fractions. */
export function toFormat(type: AnyColumnType | undefined): AnyFormat | undefined {
  if (typeof type === "string") return { type };
  if (typeof type !== "object") return undefined;
  if (type.decimal || !type.thousands) return type;
  return { ...type, decimal: type.thousands === "." ? "," : "." };
}
