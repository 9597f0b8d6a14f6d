import type { Decimal } from "../../core/dialect/dialect.ts";
import type { Reader } from "../../core/types/cell_reader.ts";
import type { Layout, Origin } from "../../core/rows/provenance.ts";
import type { Shape } from "../../core/rows/shape.ts";
import type { Block } from "../../core/tokens/block.ts";
import type { Run } from "../../stream/stages/converter.ts";

/**
 * What the stages after `parseRows` would do to an ordinary record, written down so that it can be
 * done in one step. Each adds its part and hands the plan on.
 */
export interface Plan {
  /** The fields of an ordinary record. Those from `used` on are empty. */
  readonly width: number;
  readonly used: number;
  /** Whether a record of blank fields is out of the ordinary. */
  readonly skipsBlank: boolean;
  /** The field of each cell. */
  readonly fields: readonly number[];
  /** The reader of each cell, once there are types. A cell without one is text. */
  readonly readers?: readonly (Reader | undefined)[];
  readonly decimal: Decimal;
  readonly shape: Shape;
  readonly layout: Layout;
  /** Whether all the rows stay in memory, rather than being dropped as they come. */
  readonly isKept: boolean;
}

/** Delivers a block's records from `from` up to `to`, and returns the first that it declines. */
export type RowBuilder = (block: Block, origin: Origin, from: number, to: number) => number;

/** A run that can have its work done by a row builder. It gives none while it still has to see rows. */
export interface RowRun<In> extends Run<In> {
  rowBuilder?(plan: Plan): RowBuilder | undefined;
}
