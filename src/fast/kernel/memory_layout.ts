// The kernel's flags and its memory. The kernel compiles this file, so it holds only constants.

import { FIELD_SIZE, RECORD_SIZE, WINDOW } from "../../core/tokens/layout.ts";

/** Set by the kernel's pass for values: what the field is. Its value is in the table of numbers. */
export const NUMBER = 4;
export const BOOLEAN = 8;
export const DATE = 16;
/** Set by the same pass: the field is surely no number or boolean, and not empty. */
export const TEXT = 32;
/** Set by the kernel's pass for repeats: the flags from this bit on are an id of the text. */
export const ID_SHIFT = 6;
export const MOST_IDS = 4096;
export const KEY_LENGTH = 32;
export const SLOT_BITS = 14;

/** A byte that UTF-8 never holds, for a mark that is not in use. */
export const UNUSED = 0xff;

/** What the check of UTF-8 finds. */
export const ASCII = 0;
export const UTF8 = 1;
export const INVALID = 2;

export const SHUFFLES_AT = 1024;
export const POWERS_AT = SHUFFLES_AT + 256 * 8;
export const FILLS_AT = POWERS_AT + 256;
export const VECTORS_AT = FILLS_AT + 2 * KEY_LENGTH;
export const OUTLINES_AT = VECTORS_AT + 128;
export const SLOTS_AT = 4096;
export const KEYS_AT = SLOTS_AT + (2 << SLOT_BITS);
export const INPUT_AT = KEYS_AT + KEY_LENGTH * MOST_IDS;
export const INPUT_LENGTH = 3 * WINDOW;
/** Where a column's text is gathered. The input needs this room only until it has been narrowed. */
export const TEXT_AT = INPUT_AT + WINDOW + 256;
export const FIELDS_AT = INPUT_AT + INPUT_LENGTH + 256;
export const RECORDS_AT = FIELDS_AT + 4 * FIELD_SIZE * (WINDOW + 64);
export const NUMBERS_AT = RECORDS_AT + 4 * RECORD_SIZE * (WINDOW + 1);
export const MEMORY_LENGTH = NUMBERS_AT + 8 * WINDOW;
