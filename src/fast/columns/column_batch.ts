import type { Given } from "../../core/types/typed_row.ts";

/** What every column of a batch has. Its buffers are laid out as Apache Arrow's are. */
export interface BatchColumnOf<Type extends string, Values, Cell> {
  /** What the column holds. It is the same in every batch. */
  readonly type: Type;
  /** The number of rows. */
  readonly length: number;
  /** The cells, in a form that `type` decides. */
  readonly values: Values;
  /** For text: where each row's bytes start in `values`, and where the last one ends. */
  readonly offsets: Type extends "string" | "decimal" ? Int32Array<ArrayBuffer> : undefined;
  /** A bit for each row, the lowest first, which is 0 where the cell is `null`. Absent if none is. */
  readonly validity: Uint8Array<ArrayBuffer> | undefined;
  /** The value that `readCsv` gives for a row's cell. */
  at(row: number): Cell | null | undefined;
}

/**
 * One column of a batch. Numbers have NaN for `null`, dates are milliseconds since 1970, booleans
 * are a bit each, and text and exact decimals are UTF-8. `"any"` is for cells that have no one type.
 */
export type BatchColumn =
  | BatchColumnOf<"number", Float64Array<ArrayBuffer>, number>
  | BatchColumnOf<"bigint", BigInt64Array<ArrayBuffer>, bigint>
  | BatchColumnOf<"date", BigInt64Array<ArrayBuffer>, Date>
  | BatchColumnOf<"boolean", Uint8Array<ArrayBuffer>, boolean>
  | BatchColumnOf<"string", Uint8Array<ArrayBuffer>, string>
  | BatchColumnOf<"decimal", Uint8Array<ArrayBuffer>, string>
  | BatchColumnOf<"any", unknown[], unknown>;

/** A stretch of rows, column by column. It owns its buffers, so it can be kept or transferred. */
export interface ColumnBatch<Columns = BatchColumn[]> {
  /** The name of each column. */
  readonly names: string[];
  /** The columns, in the order of `names`. */
  readonly columns: Columns;
  /** The number of rows. */
  readonly length: number;
}

/**
 * The column that an entry of `types` gives.
 *
 * @internal
 */
export type ColumnOfType<Type> = Type extends { type: infer Name } ? ColumnOfType<Name>
  : Type extends "number" | "percent" ? Extract<BatchColumn, { type: "number" }>
  : Type extends "bigint" ? Extract<BatchColumn, { type: "bigint" | "any" }>
  : Type extends string ? Extract<BatchColumn, { type: Type }>
  : BatchColumn;

/**
 * The columns that these options give: a tuple if `select` lists them.
 *
 * @internal
 */
export type ColumnsOf<Options, Types = Given<Options, "types">, Select = Given<Options, "select">> =
  [Select] extends [never] ? BatchColumn[]
    : undefined extends Select ? BatchColumn[]
    : {
      -readonly [At in keyof Select]: [Types] extends [never] ? BatchColumn
        : Extract<keyof Options, "transform" | "emptyValue"> extends never
          ? Select[At] extends string & keyof Types ? ColumnOfType<Types[Select[At]]> : BatchColumn
        : BatchColumn;
    };
