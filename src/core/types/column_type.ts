import type { Decimal } from "../dialect/dialect.ts";

/** The types that a column can be given by name. */
export type TypeName = "string" | "number" | "percent" | "bigint" | "boolean" | "date";

/** Whether the day or the month comes first. A date that starts with its year needs neither. */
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
  /** The pattern of a date, in Unicode's letters: `dd.MM.yy` or `yyyyMMdd HH:mm`. */
  readonly format?: string | undefined;
}

/** A type with all that a sample has shown about its column. */
export interface Spelling extends TypeFormat {
  /** Whether an inferred number may be `(14.50)` or `14.50-`. */
  readonly hasLedgerSigns?: boolean;
  /** Whether inferred text may be wrapped for Excel, as `="007"`. */
  readonly isWrapped?: boolean;
  /** For `types: "auto"`: what its reader needs to know, as plain data. */
  readonly loose?: object;
  /** For big integers in batches: whether the sample fits 64 bits, so that every cell must. */
  readonly hasInt64?: boolean;
}

/** What a column holds. A function reads each cell that is not empty, and throws for a misfit. */
export type ColumnType = TypeName | TypeFormat | ((text: string) => unknown);

/** Types by column name or position. Columns that are not listed stay text. */
export type Schema =
  | { readonly [column: string]: ColumnType | undefined }
  | readonly (ColumnType | undefined)[];
