import type { Parse } from "./cell_reader.ts";
import type { DateOrder, TypeFormat } from "./column_type.ts";

/**
 * Which cells of its type a column takes. `"lossless"` is for `types: "columns"`: only the usual
 * spellings, and only if the value says all that the text did. `"guessed"` is for `"auto"`: any
 * spelling, but nothing that may be a code. `"given"` is for the caller's own type: those too.
 */
export type Policy = "lossless" | "guessed" | "given";

/** Whether a two-way amount, such as `1.200`, may be read: by what it would be read as. */
export interface Trusts {
  readonly fraction: boolean;
  /** A fraction of money, which seldom has three places. */
  readonly price: boolean;
  readonly thousands: boolean;
}

/**
 * How one column is read: what its cells have in common, narrowed by the caller's options and by the
 * file's other columns. It is plain data, so a split can carry it.
 */
export interface Spelling extends TypeFormat {
  readonly policy: Policy;
  /**
   * Whether a cell with another decimal mark or another order is refused. That is so if the caller
   * has said which it is, or if other cells were read on a guess that such a cell would disprove.
   */
  readonly isFixed?: boolean;
  /** Reads what the type refuses, for a union in a schema. Only an import has it, and that is not split. */
  readonly orElse?: Parse;

  /** Whether the sample had a few words among its values, such as `pending`. */
  readonly hasWords?: boolean;

  /** For amounts. The one currency that they may have, once a cell has shown it. */
  currency?: string | undefined;
  readonly trusts?: Trusts;
  /** Whether `(14.50)` and `14.50-` are negative. */
  readonly hasLedgerSigns?: boolean;
  /** Whether the column has no fractions, so that `4.00638E+12` was a longer whole number. */
  readonly isWhole?: boolean;
  /** For big integers in batches: whether the sample fits 64 bits, so that every cell must. */
  readonly hasInt64?: boolean | undefined;

  /** For dates. The orders that are still possible, if any cell has needed one. */
  readonly orders?: readonly DateOrder[] | undefined;
  /** The languages that know all the words of its cells. */
  readonly languages?: readonly string[];
  /** Another order that the file speaks for, which is to be told. */
  readonly rivalOrder?: DateOrder | undefined;
  /** A year of two digits that is read as later than this is in doubt. */
  readonly lastYear?: number | undefined;
  /** The zone that the file names for its times, which have none of their own. */
  readonly namedZone?: string | undefined;
  /** Whether the file speaks of a zone, but does not settle it. */
  readonly isZoneOpen?: boolean;
  /** For counts of days: whether whole ones are times too, as others have fractions. */
  readonly hasClock?: boolean;

  /** For text. Whether it may be wrapped for Excel, as `="007"`. */
  readonly isWrapped?: boolean;
  /** Whether the sample had no value to decide by. */
  readonly isUnseen?: boolean;

  /** For typing cell by cell, after a stage that may have respelt them: whether a point is proven. */
  readonly takesPoints?: boolean;
}

export const TEXT: Spelling = { type: "string", policy: "lossless" };
