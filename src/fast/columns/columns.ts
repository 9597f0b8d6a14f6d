/** A column of numbers, with NaN for empty cells, or an array of any other values. */
export type ColumnValues = Float64Array | unknown[];

/** A table, column by column. */
export interface Columns {
  /** The name of each column. */
  readonly names: string[];
  /** The values of each column, in the order of `names`. */
  readonly columns: ColumnValues[];
  /** The number of rows. */
  readonly length: number;
}
