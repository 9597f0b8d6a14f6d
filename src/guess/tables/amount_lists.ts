// The kernel compiles this file too, so it holds only constants.

/** A few lists of this many amounts, from which a table's sums are kept. */
export const AMOUNTS = 512;
export const AMOUNT_LISTS = 3;
