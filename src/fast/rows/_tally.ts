import { splitAmount } from "../../core/cells/amounts.ts";
import { SAFE_DIGITS } from "../../core/cells/numbers.ts";
import { ByOutline, outlineText } from "../../core/cells/outline.ts";
import { mayHaveDigit } from "../../core/cells/scripts.ts";
import { FIELD_END, FIELD_SIZE } from "../../core/tokens/layout.ts";
import type { Bucket } from "../../core/types/sample.ts";
import { isPaddedFraction } from "../../core/types/survey.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { MOST_OUTLINES } from "../kernel/memory_layout.ts";
import { sortByOutline } from "../kernel/outlines.ts";
import type { Strip } from "../kernel/strip.ts";
import { FEW_KEYS, keyOfDate, NO_KEY } from "../values/date_keys.ts";
import { DATE_LAYOUTS, type DateLayout } from "../values/date_layout.ts";

/** What makes the cells of an outline alike. */
type Likeness =
  /** Nothing more: a short amount, or a word without digits. */
  | "outline"
  /** Being read exactly by the kernel, as a plain number. */
  | "exact"
  /** Nothing short of a look at each. */
  | "none"
  | DateLayout;

/** What the grammar says of an outline, in any file. */
interface OutlineKind {
  readonly outline: string;
  readonly likeness: Likeness;
}

const KINDS = /* @__PURE__ */ new ByOutline((outline): OutlineKind => (
  { outline, likeness: likenessOf(outline) }
));

function likenessOf(outline: string): Likeness {
  if (!mayHaveDigit(outline)) return "outline";
  const amount = splitAmount(outline.trim());
  if (!amount) return DATE_LAYOUTS.get(outline) ?? "none";
  if (isPaddedFraction(amount)) return "none";
  const isShort = amount.whole.length + amount.fraction.length <= SAFE_DIGITS && !amount.exponent;
  return isShort ? "outline" : "exact";
}

/** The buckets of one outline in one column. */
class Buckets {
  readonly likeness: Likeness;
  readonly #bySmallKey: (Bucket | undefined)[] = [];
  #byDay: Map<number, Bucket> | undefined;

  constructor(likeness: Likeness) {
    this.likeness = likeness;
  }

  bucket(key: number): Bucket {
    if (key >= FEW_KEYS) return this.#bucketOfDay(key);
    while (this.#bySmallKey.length <= key) this.#bySmallKey.push(undefined);
    return this.#bySmallKey[key] ??= { row: 0, count: 0 };
  }

  #bucketOfDay(key: number): Bucket {
    const byDay = this.#byDay ??= new Map();
    const bucket = byDay.get(key) ?? { row: 0, count: 0 };
    if (bucket.count === 0) byDay.set(key, bucket);
    return bucket;
  }
}

/** A column of codes may have any number of outlines. */
const MOST_KINDS = 1024;

/** Counts the cells of a column that are alike, so that a survey need look at only one of them. */
export class Tally {
  /** The outlines that a null such as -999 shares with values. */
  readonly #nullOutlines: readonly string[];
  readonly #byKind = new Map<OutlineKind, Buckets>();

  constructor(nulls: readonly string[]) {
    this.#nullOutlines = nulls.filter(mayHaveDigit).map(outlineText);
  }

  /** Counts some more cells, and gives the buckets that start among them, in order. */
  add(kernel: Kernel, strip: Strip, count: number): Bucket[] {
    const kinds = sortByOutline(kernel, strip, count, KINDS)
      .map((kind) => kind && this.#bucketsOf(kind));
    const areAlike = kinds.every((kind) => kind === undefined || kind.likeness === "outline");
    if (areAlike) {
      const unsorted = countOutlines(kernel.outlineIds, count, kinds.length);
      if (unsorted === kernel.emptyCount) return addByOutline(kinds, kernel.leaders);
    }
    if (kinds.some((kind) => kind?.likeness === "exact")) {
      kernel.readPlainValues(strip, { decimal: strip.block.syntax.decimal }, count);
    }
    return addByRow(kinds, kernel, strip, count);
  }

  #bucketsOf(kind: OutlineKind): Buckets {
    let buckets = this.#byKind.get(kind);
    if (!buckets) {
      if (this.#byKind.size === MOST_KINDS) this.#byKind.clear();
      buckets = new Buckets(this.#nullOutlines.includes(kind.outline) ? "none" : kind.likeness);
      this.#byKind.set(kind, buckets);
    }
    return buckets;
  }
}

/** By the id that the kernel has given an outline. */
type BucketsById = readonly (Buckets | undefined)[];

const countById = /* @__PURE__ */ new Int32Array(MOST_OUTLINES + 1);

/** Fills `countById`, and gives the count of cells that have no outline. */
function countOutlines(ids: Uint8Array, count: number, idCount: number): number {
  countById.fill(0, 0, idCount);
  for (let row = 0; row < count; row++) countById[ids[row]!]!++;
  return countById[0]!;
}

function addByOutline(kinds: BucketsById, leaders: Int32Array): Bucket[] {
  const started: Bucket[] = [];
  for (let id = 1; id < kinds.length; id++) {
    addTo(kinds[id]!.bucket(0), leaders[id]!, countById[id]!, started);
  }
  return started;
}

function addByRow(kinds: BucketsById, kernel: Kernel, cells: Strip, count: number): Bucket[] {
  const { block: { fields }, field, step } = cells;
  const { outlineIds, input, shift, values } = kernel;
  const started: Bucket[] = [];
  for (let row = 0, entry = FIELD_SIZE * field; row < count; row++, entry += FIELD_SIZE * step) {
    const start = fields[entry]!;
    const length = fields[entry + FIELD_END]! - start;
    if (length === 0) continue;
    const kind = kinds[outlineIds[row]!];
    const likeness = kind === undefined ? "none" : kind.likeness;
    let key = NO_KEY;
    if (typeof likeness === "object") {
      if (likeness.length === length) key = keyOfDate(likeness, input, start - shift);
    } else if (likeness === "outline") key = 0;
    else if (likeness === "exact" && !Number.isNaN(values[row])) key = 0;
    addTo(key === NO_KEY ? { row, count: 0 } : kind!.bucket(key), row, 1, started);
  }
  return started;
}

function addTo(bucket: Bucket, row: number, count: number, started: Bucket[]): void {
  if (bucket.count === 0) {
    bucket.row = row;
    started.push(bucket);
  }
  bucket.count += count;
}
