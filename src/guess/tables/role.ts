/** What a row is to its table. A `"note"` is a title above it or a footnote below it. */
export type Role = "note" | "header" | "data" | "total" | "blank";

/**
 * A subtotal sums up other rows, although the table goes on, and counts as data. An opening balance
 * counts as a note, but ends nothing.
 */
export type FineRole = Role | "subtotal" | "opening";
