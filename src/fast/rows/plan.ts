import type { Decimal } from "../../core/dialect/dialect.ts";
import type { Layout, Origin } from "../../core/rows/provenance.ts";
import type { Shape } from "../../core/rows/shape.ts";
import type { Block } from "../../core/tokens/block.ts";
import type { Run } from "../../stream/stages/converter.ts";
import type { Strip } from "../kernel/strip.ts";
import type { QuickReader } from "../values/quick_reader.ts";

/**
 * What the stages after `parseRows` would do to an ordinary record, written down so that it can be
 * done in one step. Each adds its part and hands the plan on.
 */
export interface Plan {
  /** The fields of an ordinary record, and how many of them give cells. */
  readonly width: number;
  readonly used: number;
  /** The field of each cell. */
  readonly fields: readonly number[];
  /** The reader of each cell, once there are types. A cell without one is text. */
  readonly readers?: readonly (QuickReader | undefined)[];
  readonly decimal: Decimal;
  readonly shape: Shape;
  readonly layout: Layout;
  /** Whether all the rows stay in memory, rather than being dropped as they come. */
  readonly isKept: boolean;
}

/** Delivers ordinary records from `from` up to `to`, and returns the first that it declines. */
export type RowBuilder = (block: Block, origin: Origin, from: number, to: number) => number;

/** A run that can have its work done by a row builder. It gives none while it still has to see rows. */
export interface RowRun<In> extends Run<In> {
  rowBuilder?(plan: Plan): RowBuilder | undefined;
}

/** The strip of the cell at a position, from one record on. */
export function stripOf(plan: Plan, block: Block, record: number, position: number): Strip {
  const field = block.firstField(record) + plan.fields[position]!;
  return {
    block,
    field,
    step: plan.width,
    reader: plan.readers?.[position],
    decimal: plan.decimal,
  };
}
