// The tables that a scanner fills. The kernel compiles this file too, so it holds only constants.

/** A field is three integers: where its content starts and ends, inside any quotes, and flags. */
export const FIELD_SIZE = 3;
export const FIELD_END = 1;
export const FIELD_FLAGS = 2;

export const QUOTED = 1;
/** The content holds an escaped quote or escape. */
export const ESCAPED = 2;
/**
 * A record is four integers: where it starts, the index of its first field, the lines before it in
 * the block, and the empty lines above it that have been left out of the block. One more record marks where the last one ends.
 */
export const RECORD_SIZE = 4;
export const RECORD_FIELD = 1;
export const RECORD_LINE = 2;
export const RECORD_LEFT_OUT = 3;

/** The characters scanned at once: a usual chunk, and a little more. */
export const WINDOW = 72 * 1024;
