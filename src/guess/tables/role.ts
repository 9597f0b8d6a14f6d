/** What a row is to its table. A `"note"` is a title above it or a footnote below it. */
export type Role = "note" | "header" | "data" | "total" | "blank";

/** A subtotal sums up other rows, or may do so, and counts as data. */
export type FineRole = Role | "subtotal";

/** What the rules make of a row. */
export interface Ruling {
  readonly role: FineRole;
  /** Whether it is a total or a note only by what lies around it, and not by what it says itself. */
  readonly isGuess?: boolean;
  /** Whether it stands before the first record, as an opening balance does, and so ends nothing. */
  readonly isOpening?: boolean;
}
