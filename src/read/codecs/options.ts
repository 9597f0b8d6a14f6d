import type { PathOf, WriteOptions } from "../../core/writing/options.ts";
import type { ReadOptions } from "../chains/options.ts";

/** Reading and writing options together. Those that both have apply in both directions. */
export interface CsvOptions<Row = unknown, Path = PathOf<Row>>
  extends
    ReadOptions,
    Omit<WriteOptions<Row, Path>, "header" | "firstYear" | "locale" | "timeZone"> {
  /** Takes the place of `transform` when decoding. */
  decoderTransform?: ReadOptions["transform"];
  /** Takes the place of `transform` when encoding. */
  encoderTransform?: WriteOptions["transform"];
}
