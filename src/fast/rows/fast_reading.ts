import { times } from "../../stream/helpers/numbers.ts";
import { kindOf } from "../../core/cells/kinds.ts";
import { keepGroup, rangeOf, RowGroup } from "../../core/rows/row_group.ts";
import type { FastReading } from "../../core/types/config.ts";
import type { Bucket, Hold, Key } from "../../core/types/sample.ts";
import { Kernel, kernelOf } from "../kernel/kernel.ts";
import type { Strip } from "../kernel/strip.ts";
import { Tally } from "./_tally.ts";
import { fastColumnReader, stripOf } from "./kernel_values.ts";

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

/** A survey soon gives up on words, and so they are not worth a tally. */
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
