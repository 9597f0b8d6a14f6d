import type { Decimal } from "../../core/dialect/dialect.ts";
import type { Block } from "../../core/tokens/block.ts";
import type { Reader } from "../../core/types/cell_reader.ts";

/** One column of some ordinary records. */
export interface Strip {
  readonly block: Block;
  /** The first record's field, and how far apart the fields are. */
  readonly field: number;
  readonly step: number;
  /** Absent for text that is left as it is. */
  readonly reader: Reader | undefined;
  readonly decimal: Decimal;
}
