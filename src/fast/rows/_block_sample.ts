import { kindOf } from "../../core/cells/kinds.ts";
import type { Draft } from "../../core/rows/draft.ts";
import type { Origin } from "../../core/rows/provenance.ts";
import type { Shape } from "../../core/rows/shape.ts";
import type { Block } from "../../core/tokens/block.ts";
import {
  ESCAPED,
  FIELD_END,
  FIELD_FLAGS,
  FIELD_SIZE,
  RECORD_QUOTED,
  RECORD_SIZE,
} from "../../core/tokens/layout.ts";
import type { TypeOptions } from "../../core/types/options.ts";
import { type CellFinder, Sample, visitDraft } from "../../core/types/sample.ts";
import type { Visitor } from "../../core/types/survey.ts";
import type { Steps } from "../../stream/helpers/steps.ts";
import { Kernel, kernelOf } from "../kernel/kernel.ts";
import type { Fields } from "../kernel/strip.ts";
import { type Heap, Tally } from "./_tally.ts";
import type { Plan } from "./plan.ts";

/** Ordinary records that wait, with no string made of them. */
export interface HeldBlock {
  readonly block: Block;
  readonly origin: Origin;
  readonly plan: Plan;
  /** Its text as the kernel has had it, if that is beyond ASCII. */
  readonly narrowed: Uint8Array | undefined;
  /** By field, if its cells have been tallied: the heaps that start here. */
  readonly heaps: readonly (readonly Heap[] | undefined)[];
}

const PARTS_PER_STEP = 16;
/** A tally takes longer than a look at fewer cells. */
const LEAST_TALLIED = 8;

/** A sample that holds ordinary records as blocks, whose cells are looked at in place. */
export class BlockSample extends Sample {
  /** All after the first row, in order. */
  readonly parts: (Draft | HeldBlock)[] = [];
  readonly #nulls: readonly string[];
  /** By field, once it has shown a value. */
  readonly #tallies: (Tally | undefined)[] = [];
  #plan: Plan | undefined;

  constructor(first: Draft, { nullValues = [] }: TypeOptions) {
    super(first);
    this.#nulls = nullValues;
  }

  override add(row: Draft): void {
    if (this.count > 0) this.parts.push(row);
    super.add(row);
  }

  /** Holds records until the sample is full, and returns the first that it has not taken. */
  hold(block: Block, origin: Origin, plan: Plan, from: number, to: number): number {
    this.#plan ??= plan;
    if (this.#plan !== plan) return from;
    const { syntax } = block;
    const last = (plan.layout.fields ? plan.width : plan.used) - 1;
    const end = this.take(block, from, to, last);
    const held = block.slice(from, end).copy();
    this.fieldCount = Math.max(this.fieldCount, last + 1);
    this.mayBeWrapped ||= held.text.slice(held.start(0), held.start(held.count)).includes('="');
    this.parts.push({
      block: held,
      origin: block.text ? origin : { text: held.text, syntax },
      plan,
      narrowed: kernelOf(block)?.keepNarrowed(block.start(from), block.start(end)),
      heaps: this.#tally(block, plan, from, end - from),
    });
    return end;
  }

  /** The kernel has the block at hand now, and would have to take it up again later. */
  #tally(block: Block, plan: Plan, from: number, count: number): HeldBlock["heaps"] {
    const heaps: Heap[][] = [];
    const kernel = kernelOf(block);
    if (!kernel || count < LEAST_TALLIED) return heaps;
    const { width: step, decimal } = plan;
    for (const column of plan.fields) {
      const strip = { block, field: block.firstField(from) + column, step, decimal };
      if (!this.#tallies[column] && !startsWithValue(strip, count)) continue;
      const tally = this.#tallies[column] ??= new Tally(this.#nulls);
      heaps[column] = tally.add(kernel, strip, count);
    }
    return heaps;
  }

  /** Counts each record up to its `last` field as the core would, so that both end at the same. */
  protected take(block: Block, from: number, to: number, last: number): number {
    const { fields, records, syntax } = block;
    const isTight = !syntax.trim && syntax.delimiter.length === 1 && block.text !== "";
    let end = from;
    for (; end < to && !this.isComplete(); end++, this.count++) {
      const first = block.firstField(end);
      // With nothing but one delimiter between its cells, a record's length is their size.
      const isBare = isTight && records[RECORD_SIZE * end + RECORD_QUOTED] === 0;
      const length = fields[FIELD_SIZE * (first + last) + FIELD_END]! - block.start(end);
      this.characters += isBare ? length + 1 : sizeOfFields(block, first, first + last);
    }
    return end;
  }

  override isQuoted(field: number): boolean {
    const isAllQuoted = (part: Draft | HeldBlock) => !("block" in part) || isQuotedIn(part, field);
    return this.parts.every(isAllQuoted) && super.isQuoted(field);
  }

  protected override fieldOfColumn(positionIn: (shape: Shape) => number): number | undefined {
    return this.#plan?.fields[positionIn(this.#plan.shape)];
  }

  protected override *walk(
    visitor: Visitor,
    step: number,
    cellOf: CellFinder,
    field: number | undefined,
    rows?: readonly Draft[],
  ): Steps {
    if (field === undefined || !(field < this.#plan?.width!)) {
      return yield* super.walk(visitor, step, cellOf, field, rows);
    }
    if (this.countsFirst && !visitDraft(visitor, this.first, cellOf)) return;
    // The rows to pass over before the next one that is visited.
    let skipped = this.countsFirst ? step - 1 : 0;
    for (const [at, part] of this.parts.entries()) {
      const count = "block" in part ? part.block.count : 1;
      if (skipped < count) {
        const goesOn = "block" in part
          ? visitHeld(visitor, part, field, skipped, step)
          : visitDraft(visitor, part, cellOf);
        if (!goesOn) return;
        skipped += step * Math.ceil((count - skipped) / step);
      }
      skipped -= count;
      if (at % PARTS_PER_STEP === PARTS_PER_STEP - 1) yield;
    }
  }
}

/** What `sizeOf` gives for the cells of these fields. */
function sizeOfFields(block: Block, first: number, last: number): number {
  const { text, fields } = block;
  let size = 0;
  for (let field = first, entry = FIELD_SIZE * first; field <= last; field++, entry += FIELD_SIZE) {
    const isAsSpelt = text !== "" && !(fields[entry + FIELD_FLAGS]! & ESCAPED);
    const length = isAsSpelt
      ? fields[entry + FIELD_END]! - fields[entry]!
      : block.cell(field).length;
    size += length + 1;
  }
  return size;
}

/** A survey soon gives up on words, and so they are not worth a tally. */
function startsWithValue({ block, field, step }: Fields, count: number): boolean {
  for (let row = 0; row < count; row++, field += step) {
    if (!block.isEmpty(field)) return !["word", "link"].includes(kindOf(block.cell(field)));
  }
  return true;
}

function isQuotedIn({ block, plan: { width } }: HeldBlock, field: number): boolean {
  if (field >= width) return true;
  for (let own = field; own < block.count * width; own += width) {
    if (!block.isQuoted(own) && !block.isEmpty(own)) return false;
  }
  return true;
}

function visitHeld(
  visitor: Visitor,
  held: HeldBlock,
  field: number,
  from: number,
  step: number,
): boolean {
  const { block, plan: { width } } = held;
  const heaps = visitor.takesCounts && step === 1 ? held.heaps[field] : undefined;
  if (heaps) {
    return heaps.every(({ row, count }) => visitField(visitor, block, field + row * width, count));
  }
  for (let row = from; row < block.count; row += step) {
    if (!visitField(visitor, block, field + row * width, 1)) return false;
  }
  return true;
}

/** It may run for every cell of a file, so it makes a string only of one with escapes. */
function visitField(visitor: Visitor, block: Block, field: number, count: number): boolean {
  const { text, fields } = block;
  const entry = FIELD_SIZE * field;
  if (!(fields[entry + FIELD_FLAGS]! & ESCAPED)) {
    return visitor.visit(text, fields[entry]!, fields[entry + FIELD_END]!, count);
  }
  const cell = block.cell(field);
  return visitor.visit(cell, 0, cell.length, count);
}

/** Runs a function on a held block, with the kernel's help if the kernel has scanned it. */
export function withKernel({ block, narrowed }: HeldBlock, use: (block: Block) => void): void {
  const kernel = block.scanner === "simd" ? Kernel.acquire() : undefined;
  try {
    use(kernel?.adopt(block, narrowed) ?? block);
  } finally {
    kernel?.release();
  }
}
