import type { Extended } from "../../core/dialect/dialect.ts";
import type { Accepted } from "../../core/types/column_type.ts";
import type { ExportOptions } from "../../core/writing/columns.ts";
import type { WriteOptions } from "../../core/writing/options.ts";
import type { ReadOptions } from "../chains/options.ts";

/** Reading and writing options together. Those that both have apply in both directions. */
export interface CsvOptions
  extends ReadOptions, Omit<WriteOptions, "header" | "firstYear" | "locale" | "timeZone"> {
  /** Takes the place of `transform` when decoding. */
  decoderTransform?: ReadOptions["transform"];
  /** Takes the place of `transform` when encoding. */
  encoderTransform?: WriteOptions["transform"];
}

/** A codec's options, for records of this type. */
export type CodecOptions<Row = never> =
  & Omit<Extended<CsvOptions>, "columns">
  & Pick<ExportOptions<Row>, "columns">;

/**
 * The same with the values that later releases have added.
 *
 * @internal
 */
export type AnyCodecOptions<Row = never> =
  & Omit<Accepted<CsvOptions>, "columns">
  & Pick<ExportOptions<Row>, "columns">;
