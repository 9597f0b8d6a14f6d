import type { Steps } from "../../stream/helpers/steps.ts";
import type { ColumnData, RowGroup } from "../rows/row_group.ts";
import type { Reader } from "./cell_reader.ts";
import type { Conventions, Guesser, MarkHints, Proofs, Region } from "./evidence.ts";
import type { TypeOptions } from "./options.ts";
import type { Hold, Sample } from "./sample.ts";
import type { Spelling } from "./spelling.ts";

/** How rows are typed: the caller's options, and what an entry point or a reader adds to them. */
export interface TypeConfig extends Omit<TypeOptions, "onInvalid"> {
  /**
   * With `"reject"`, the row goes on with the issue among its `faults`. With `"as sampled"`, the cell
   * stays text if the sample of its column had such cells, and else throws.
   */
  readonly onInvalid?: TypeOptions["onInvalid"] | "reject" | "as sampled";
  /** What `locale` and `timeZone` say, and the guesses and fast ways that the main entry adds. */
  readonly region?: Region | undefined;
  readonly guesser?: Guesser;
  readonly fastReading?: FastReading;
  /** Whether the caller writes decimal points, so that `1.125` is a fraction unless the file says no. */
  readonly expectsPoints?: boolean;
  /** Whether a column of big integers is held to 64 bits, if its sample allows that. */
  readonly wantsInt64?: boolean;
  /** Whether the rows may lack the column of this entry of `types`. */
  readonly mayLack?: ((key: string) => boolean) | undefined;
  /** What an earlier part of the file has settled. It takes the place of a sample. */
  readonly known?: { readonly types?: TypeFacts | undefined } | undefined;
  /** Whether the file goes on behind the input. */
  readonly isCut?: boolean | undefined;
  /** Whether the rows of a sample go on at once, as long as no cell of theirs is in doubt. */
  readonly isLive?: boolean;
  /** Makes a test that ends the sample. Until it does, the sample takes all rows. */
  readonly sampleLimit?: (() => SampleLimit) | undefined;
  /** Takes the typing of a large sample, to run it in steps before any more input is pushed. */
  readonly defer?: (steps: Steps) => void;
}

/** `countMisfits` counts the cells that are not of the caller's types, whatever rows may follow. */
export type SampleLimit = (sample: Sample, countMisfits: () => number) => boolean;

/** All that a sample has settled about types, as plain data. */
export interface TypeFacts {
  readonly names: readonly string[] | undefined;
  readonly hints: MarkHints;
  readonly proofs: Proofs | undefined;
  readonly columns: readonly (readonly [key: string | number, spelling: Spelling])[];
}

/** One column of a group, as far as it can be read with nothing to tell. */
export interface ColumnRead {
  readonly values: ColumnData;
  /** By row. It has `MISFIT` where a cell is still to be read, and takes that cell's value. */
  readonly cells: unknown[];
}

/** Adds the row of each cell that it leaves to `odd`. */
export type ReadColumn = (group: RowGroup, position: number, odd: number[]) => ColumnRead;

/** Faster ways to do the same. */
export interface FastReading {
  holder(nulls: readonly string[]): Hold;
  reader(reader: Reader, spelling: Spelling, conventions: Conventions): ReadColumn;
}
