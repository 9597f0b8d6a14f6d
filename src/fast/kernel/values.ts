// Reads a column's values without making strings: plain ones in the kernel, and others by stencils.

import type { Stencils } from "../../core/cells/stencils.ts";
import { FIELD_END, FIELD_FLAGS, FIELD_SIZE } from "../../core/tokens/layout.ts";
import type { DateStencil } from "../values/date_stencil.ts";
import type { Instance } from "./instance.ts";
import { DATE, MOST_OUTLINES, NUMBER } from "./memory_layout.ts";
import { sortByOutline } from "./outlines.ts";
import type { Fields, Storage, ValueStrip } from "./strip.ts";

/** A pass is not worth its time for less than this share of the cells. */
const FEW = 1 / 8;
const LEAST_FOR_STENCILS = 4;

/** Puts a strip's values into `kernel.values`, and gives how many it has left at most. */
export function readValues(
  kernel: Instance,
  strip: ValueStrip,
  count: number,
  storage: Storage,
): number {
  const { takesPlain, divisors, dates } = strip.reader;
  const stencils = divisors ?? dates;
  let left = count;
  if (takesPlain && !stencils?.suffice) {
    left = readPlain(kernel, strip, count, storage);
    if (left - kernel.emptyCount <= FEW * count) return left;
  } else if (storage === "list") kernel.values.fill(NaN, 0, count);
  else clearFlags(kernel, strip, count);
  if (!stencils || count < LEAST_FOR_STENCILS) return left;

  if (divisors) divideDigits(kernel, strip, count, divisors);
  else readDates(kernel, strip, count, dates!);
  const unread = storage === "by field"
    ? flagResults(kernel, strip, count, divisors ? NUMBER : DATE)
    : listResults(kernel, count);
  stencils.suffice = unread - kernel.emptyCount <= FEW * count;
  return unread;
}

function readPlain(kernel: Instance, strip: ValueStrip, count: number, storage: Storage): number {
  const { sharedLists, values } = kernel;
  const { shortcut, sharesLists } = strip.reader;
  const shared = storage === "list" && shortcut === "number" && sharedLists.find(strip, count);
  if (shared) {
    values.set(shared);
    return 0;
  }
  const left = kernel.readPlainValues(strip, count, storage);
  if (sharesLists && left === 0) sharedLists.keep(strip, values.subarray(0, count));
  return left;
}

/** Rows may be read again behind a misfit, when another column's list has overwritten their values. */
function clearFlags({ fields }: Instance, { field, step }: Fields, count: number): void {
  let entry = FIELD_SIZE * field + FIELD_FLAGS;
  for (let row = 0; row < count; row++, entry += FIELD_SIZE * step) {
    fields[entry]! &= ~(NUMBER | DATE);
  }
}

/** By the id of an outline. A typed array keeps the loop over the rows free of checks. */
const divisorById = /* @__PURE__ */ new Float64Array(MOST_OUTLINES + 1);

/** Leaves the amounts in the place of their digits. */
function divideDigits(
  kernel: Instance,
  cells: Fields,
  count: number,
  known: Stencils<number>,
): void {
  const { digits, outlineIds } = kernel;
  const divisors = sortByOutline(kernel, cells, count, known, true);
  for (let id = 0; id < divisors.length; id++) divisorById[id] = divisors[id] ?? NaN;
  for (let row = 0; row < count; row++) digits[row]! /= divisorById[outlineIds[row]!]!;
}

/** Leaves the dates in the place of their digits. */
function readDates(
  kernel: Instance,
  cells: Fields,
  count: number,
  known: Stencils<DateStencil | undefined>,
): void {
  const { digits, outlineIds, input, shift } = kernel;
  const { block: { fields }, field, step } = cells;
  const stencils = sortByOutline(kernel, cells, count, known);
  for (let row = 0, entry = FIELD_SIZE * field; row < count; row++, entry += FIELD_SIZE * step) {
    const stencil = stencils[outlineIds[row]!];
    const start = fields[entry]!;
    // In UTF-8 that was never decoded, a letter beyond ASCII moves the digits behind it.
    const isInPlace = stencil !== undefined &&
      stencil.layout.length === fields[entry + FIELD_END]! - start;
    digits[row] = isInPlace ? stencil.timeAt(input, start - shift) : NaN;
  }
}

/** Both give how many cells the stencils have left. A plain value that is there already stays. */
function listResults({ digits, values }: Instance, count: number): number {
  let left = 0;
  for (let row = 0; row < count; row++) {
    const value = digits[row]!;
    if (Number.isNaN(value)) left++;
    else values[row] = value;
  }
  return left;
}

function flagResults(kernel: Instance, cells: Fields, count: number, flag: number): number {
  const { digits, values, fields } = kernel;
  const { step } = cells;
  let left = 0;
  for (let row = 0, field = cells.field; row < count; row++, field += step) {
    const value = digits[row]!;
    if (Number.isNaN(value)) left++;
    else {
      values[field] = value;
      fields[FIELD_SIZE * field + FIELD_FLAGS]! |= flag;
    }
  }
  return left;
}
