import type { Decimal } from "../../core/dialect/dialect.ts";
import type { Block } from "../../core/tokens/block.ts";
import type { QuickReader } from "../values/quick_reader.ts";

/** One column of some ordinary records. */
export interface Fields {
  readonly block: Block;
  /** The first record's field, and how far apart the fields are. */
  readonly field: number;
  readonly step: number;
}

/** The same, and how it is read. */
export interface Strip extends Fields {
  /** Absent for text that is left as it is. */
  readonly reader: QuickReader | undefined;
  readonly decimal: Decimal;
}

/** A strip of values, with all that the kernel needs of its reader. */
export interface ValueStrip extends Omit<Strip, "reader"> {
  readonly reader: Omit<QuickReader, "read">;
}

/** Where a pass puts values: in a list, with NaN for those that it leaves, or by field, with a flag. */
export type Storage = "list" | "by field";
