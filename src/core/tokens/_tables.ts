export interface Limits {
  readonly maxRecordSize: number;
  readonly maxColumns: number;
}

/** Where a scanner puts its results; see `layout.ts`. */
export interface Tables {
  readonly fields: Int32Array;
  readonly records: Int32Array;
}
