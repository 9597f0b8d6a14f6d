import { times } from "../../stream/helpers/basics.ts";
import { splitAmount } from "../../core/cells/amounts.ts";
import { ByOutline, kindOf, outlineText } from "../../core/cells/kinds.ts";
import { mayHaveDigit, SAFE_DIGITS } from "../../core/cells/text.ts";
import { keepGroup, rangeOf, RowGroup } from "../../core/rows/row_group.ts";
import { FIELD_END, FIELD_SIZE } from "../../core/tokens/layout.ts";
import { isPaddedFraction } from "../../core/types/column_stats.ts";
import type { Bucket, FastReading, Hold, Key } from "../../core/types/sample.ts";
import type { Strip } from "../kernel/instance.ts";
import { Kernel, kernelOf, sortByOutline } from "../kernel/kernel.ts";
import { MOST_OUTLINES } from "../kernel/memory_layout.ts";
import {
  DATE_LAYOUTS,
  type DateLayout,
  FEW_KEYS,
  keyOfDate,
  NO_KEY,
} from "../values/date_template.ts";
import { fastColumnReader, stripOf } from "./kernel_values.ts";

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

/** Counts the cells of a column that are alike, so that its statistics need look at only one of them. */
class Tally {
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

/** A tally takes longer than a look at fewer cells. */
const LEAST_TALLIED = 8;

/** What the main entry hands to the typer. */
export const FAST_READING: FastReading = { holder, reader: fastColumnReader };

/** Counts the cells of each group while the kernel has it at hand, and has it taken up again later. */
function holder(nulls: readonly string[]): Hold {
  /** For each column that has shown a value. */
  const tallies = new Map<Key, Tally>();

  function bucketsOf(kernel: Kernel, group: RowGroup, position: number): Bucket[] | undefined {
    const strip = stripOf(group, position);
    if (!strip) return undefined;
    const key = group.layout.shape.names?.[position] ?? position;
    if (!tallies.has(key) && startsWithValue(strip, group.count)) {
      tallies.set(key, new Tally(nulls));
    }
    return tallies.get(key)?.add(kernel, strip, group.count);
  }

  return (group) => {
    const held = keepGroup(group);
    const range = rangeOf(group);
    const kernel = range && kernelOf(range.block);
    if (!kernel || group.count < LEAST_TALLIED) return { group: held };
    const { block, first } = range;
    const narrowed = kernel.keepNarrowed(block.start(first), block.start(first + group.count));
    const buckets = times(group.width, (position) => bucketsOf(kernel, group, position));
    return { group: held, buckets, resume: (use) => withKernel(held, narrowed, use) };
  };
}

/** Statistics soon give up on words, and so they are not worth a tally. */
function startsWithValue({ block, field, step }: Strip, count: number): boolean {
  for (let row = 0; row < count; row++, field += step) {
    if (!block.isEmpty(field)) return !["word", "link"].includes(kindOf(block.cell(field)));
  }
  return true;
}

/** `narrowed` is the group's text as the kernel has had it, if that is beyond ASCII. */
function withKernel(
  group: RowGroup,
  narrowed: Uint8Array | undefined,
  use: (group: RowGroup) => void,
): void {
  const kernel = Kernel.acquire();
  if (!kernel) return use(group);
  try {
    const block = kernel.adopt(rangeOf(group)!.block, narrowed);
    use(new RowGroup({ block, first: 0 }, group.count, group.layout, group.values));
  } finally {
    kernel.release();
  }
}
