import type { Records } from "../../core/tokens/records.ts";
import type { QuickReader } from "../values/quick_reader.ts";

/** One column of some records of one width. */
export interface Strip {
  readonly block: Records;
  /** The first record's field, and how far apart the fields are. */
  readonly field: number;
  readonly step: number;
}

/** All that the kernel needs to know of a column's reader. */
export type ValueReader = Omit<QuickReader, "read">;
