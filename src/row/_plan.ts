import type { Decimal } from "../dialect/dialect.ts";
import type { Block } from "../scan/_block.ts";
import type { Run } from "../stream/_converter.ts";
import type { Layout, Origin } from "./_provenance.ts";
import type { Shape } from "./_shape.ts";

/** What a reader gives for text that is not of its type. */
export const MISFIT: unique symbol = Symbol("misfit");

/** Turns a cell's text into its value. It has no side effects, and may be asked twice. */
export interface Reader {
  read(text: string, quoted: boolean): unknown;
  /**
   * When the kernel's flags stand in for `read`. With a type, any value of that type that it found
   * is the answer. With `"cell"`, unquoted numbers and booleans are, and what is quoted is text.
   */
  readonly shortcut?: "number" | "boolean" | "date" | "cell" | undefined;
  /** Whether the kernel must leave numbers such as `1.200` to `read`. */
  readonly isWary?: boolean;
}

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
  /** Which rows are stamped. */
  readonly stamps: "all" | "quoted" | "none";
}

/** Delivers a block's records from `from` up to `to`, and returns the first that it declines. */
export type Lane = (block: Block, origin: Origin, from: number, to: number) => number;

/** A run that can have its work done by a lane. It gives none while it still has to see rows. */
export interface RowRun<In> extends Run<In> {
  express?(plan: Plan): Lane | undefined;
}
