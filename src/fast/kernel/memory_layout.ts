// The kernel's flags and its memory. The kernel compiles this file, so it holds only constants.

import { FIELD_SIZE, RECORD_SIZE, WINDOW } from "../../core/tokens/layout.ts";

/** What the pass for values is to read, and what it finds a cell to be. */
export const NUMBER = 1;
export const BOOLEAN = 2;
export const DATE = 3;
/** Surely no number or boolean, and not empty. */
export const TEXT = 4;
/** Numbers and text. Bare cells are text wherever they are in quotes. */
export const ANY_CELL = 5;
export const BARE_CELL = 6;
/** Set by the kernel's pass for repeats: the flags from this bit on are an id of the text. */
export const ID_SHIFT = 2;
export const MOST_IDS = 4096;
export const KEY_LENGTH = 32;
export const SLOT_BITS = 14;

/** The outlines that one pass over a column tells apart, the bytes of each, and their hash table. */
export const MOST_OUTLINES = 255;
export const OUTLINE_SIZE = 80;
export const OUTLINE_SLOT_BITS = 10;

/** The bytes that say how to read the plain numbers of one sign, length and count of places. */
export const SHAPE_SIZE = 64;

/** A byte that UTF-8 never holds, for a mark that is not in use. */
export const UNUSED = 0xff;

export const SHUFFLES_AT = 1024;
export const POWERS_AT = SHUFFLES_AT + 256 * 8;
export const FILLS_AT = POWERS_AT + 256;
export const VECTORS_AT = FILLS_AT + 2 * KEY_LENGTH;
/** What a pass finds besides its result: four integers. */
export const EMPTY_COUNT_AT = VECTORS_AT + 256;
export const UNEVEN_AT = EMPTY_COUNT_AT + 4;
export const BLANK_START_AT = UNEVEN_AT + 4;
export const GAP_AT = BLANK_START_AT + 4;

export const SHAPES_AT = 4096;
export const SLOTS_AT = SHAPES_AT + 512 * SHAPE_SIZE;
export const KEYS_AT = SLOTS_AT + (2 << SLOT_BITS);
export const INPUT_AT = KEYS_AT + KEY_LENGTH * MOST_IDS;
export const INPUT_LENGTH = 3 * WINDOW;
/** Where a column's text is gathered. The input needs this room only until it has been narrowed. */
export const TEXT_AT = INPUT_AT + WINDOW + 256;
export const FIELDS_AT = INPUT_AT + INPUT_LENGTH + 256;
export const RECORDS_AT = FIELDS_AT + 4 * FIELD_SIZE * (WINDOW + 64);
export const NUMBERS_AT = RECORDS_AT + 4 * RECORD_SIZE * (WINDOW + 1);
/** By row: the digits of a cell, and the id of its outline. By id: the first row, and the outline. */
export const DIGITS_AT = NUMBERS_AT + 8 * WINDOW;
export const OUTLINE_IDS_AT = DIGITS_AT + 8 * WINDOW;
export const LEADERS_AT = OUTLINE_IDS_AT + WINDOW;
export const OUTLINES_AT = LEADERS_AT + 4 * (MOST_OUTLINES + 1);
export const OUTLINE_SLOTS_AT = OUTLINES_AT + OUTLINE_SIZE * (MOST_OUTLINES + 1);
export const MEMORY_LENGTH = OUTLINE_SLOTS_AT + (1 << OUTLINE_SLOT_BITS);
