// Reads a column's values without making strings: plain ones in the kernel, and others by stencils.

import type { Stencils } from "../../core/cells/stencils.ts";
import { FIELD_END, FIELD_SIZE } from "../../core/tokens/layout.ts";
import type { DateStencil } from "../values/date_stencil.ts";
import type { Instance } from "./instance.ts";
import { MOST_OUTLINES } from "./memory_layout.ts";
import { sortByOutline } from "./outlines.ts";
import type { Strip, ValueReader } from "./strip.ts";

/** A pass is not worth its time for less than this share of the cells. */
const FEW = 1 / 8;
const LEAST_FOR_STENCILS = 4;

/** Puts a strip's values into `kernel.values`, and gives how many it has left at most. */
export function readValues(
  kernel: Instance,
  strip: Strip,
  reader: ValueReader,
  count: number,
): number {
  const { takesPlain, divisors, dates } = reader;
  const stencils = divisors ?? dates;
  let left = count;
  if (takesPlain && !stencils?.suffice) {
    left = readPlain(kernel, strip, reader, count);
    if (left - kernel.emptyCount <= FEW * count) return left;
  } else kernel.values.fill(NaN, 0, count);
  if (!stencils || count < LEAST_FOR_STENCILS) return left;

  left = divisors
    ? divideDigits(kernel, strip, count, divisors)
    : readDates(kernel, strip, count, dates!);
  stencils.suffice = left - kernel.emptyCount <= FEW * count;
  return left;
}

function readPlain(kernel: Instance, strip: Strip, reader: ValueReader, count: number): number {
  const { lists, values } = kernel;
  const shared = reader.kind === "number" && lists.find(strip, reader, count);
  if (shared) {
    values.set(shared);
    return 0;
  }
  const left = kernel.readPlainValues(strip, reader, count);
  if (reader.sharesLists && left === 0) lists.share(strip, reader, values, count);
  return left;
}

/** By the id of an outline. A typed array keeps the loop over the rows free of checks. */
const divisorById = /* @__PURE__ */ new Float64Array(MOST_OUTLINES + 1);

/** Both give how many cells they have left. A plain value that is there already stays. */
function divideDigits(
  kernel: Instance,
  cells: Strip,
  count: number,
  known: Stencils<number>,
): number {
  const { digits, outlineIds, values } = kernel;
  const divisors = sortByOutline(kernel, cells, count, known, true);
  for (let id = 0; id < divisors.length; id++) divisorById[id] = divisors[id] ?? NaN;
  let left = 0;
  for (let row = 0; row < count; row++) {
    const divisor = divisorById[outlineIds[row]!]!;
    if (Number.isNaN(divisor)) left++;
    else values[row] = digits[row]! / divisor;
  }
  return left;
}

function readDates(
  kernel: Instance,
  cells: Strip,
  count: number,
  known: Stencils<DateStencil | undefined>,
): number {
  const { values, outlineIds, input, shift } = kernel;
  const { block: { fields }, field, step } = cells;
  const stencils = sortByOutline(kernel, cells, count, known);
  let left = 0;
  for (let row = 0, entry = FIELD_SIZE * field; row < count; row++, entry += FIELD_SIZE * step) {
    const stencil = stencils[outlineIds[row]!];
    const start = fields[entry]!;
    // In UTF-8 that was never decoded, a letter beyond ASCII moves the digits behind it.
    const isInPlace = stencil !== undefined &&
      stencil.layout.length === fields[entry + FIELD_END]! - start;
    const time = isInPlace ? stencil.timeAt(input, start - shift) : NaN;
    if (Number.isNaN(time)) left++;
    else values[row] = time;
  }
  return left;
}
