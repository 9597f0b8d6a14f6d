import type { Draft } from "../../core/rows/draft.ts";
import { type Origin, sizeOf } from "../../core/rows/provenance.ts";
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
import { type CellOf, Sample, visitDraft } from "../../core/types/sample.ts";
import type { Visitor } from "../../core/types/survey.ts";
import type { Steps } from "../../stream/helpers/steps.ts";
import { Kernel, kernelOf } from "../kernel/kernel.ts";
import type { Plan } from "./plan.ts";

/** Ordinary records that wait, with no string made of them. */
export interface Stretch {
  readonly block: Block;
  readonly origin: Origin;
  readonly plan: Plan;
  /** By field, where the kernel has read most cells. */
  readonly digests: readonly (Digest | undefined)[];
}

/** Pairs of a row and the count of cells that it stands for. That is 0 if the kernel left its cell. */
type Digest = readonly number[];

const PARTS_PER_STEP = 16;
const [HYPHEN, NINE] = [0x2d, 0x39];

/** A sample that holds ordinary records as blocks, whose cells are looked at in place. */
export class BlockSample extends Sample {
  /** All after the first row, in order. */
  readonly parts: (Draft | Stretch)[] = [];
  #plan: Plan | undefined;

  override add(row: Draft): void {
    if (this.count > 0) this.parts.push(row);
    super.add(row);
  }

  /** Holds records until the sample is full, and returns the first that it has not taken. */
  hold(block: Block, origin: Origin, plan: Plan, from: number, to: number): number {
    if ((this.#plan ??= plan) !== plan) return from;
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
      digests: digestsOf(block, plan, from, end),
    });
    return end;
  }

  /** Counts each record up to its `last` field as the core would, so that both end at the same. */
  protected take(block: Block, from: number, to: number, last: number): number {
    const { fields, records, syntax } = block;
    const isTight = !syntax.trim && syntax.delimiter.length === 1 && block.text !== "";
    let end = from;
    for (; end < to && !this.isComplete(); end++, this.count++) {
      this.characters += isTight && records[RECORD_SIZE * end + RECORD_QUOTED] === 0
        ? fields[FIELD_SIZE * (block.firstField(end) + last) + FIELD_END]! - block.start(end) + 1
        : sizeOf(block.cells(end).slice(0, last + 1));
    }
    return end;
  }

  protected override fieldOfColumn(positionIn: (shape: Shape) => number): number | undefined {
    return this.#plan?.fields[positionIn(this.#plan.shape)];
  }

  protected override *walk(
    visitor: Visitor,
    step: number,
    cellOf: CellOf,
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
          ? visitStretch(visitor, part, field, skipped, step)
          : visitDraft(visitor, part, cellOf);
        if (!goesOn) return;
        skipped += step * Math.ceil((count - skipped) / step);
      }
      skipped -= count;
      if (at % PARTS_PER_STEP === PARTS_PER_STEP - 1) yield;
    }
  }
}

/** The kernel has the block at hand now, and would have to take it up again later. */
function digestsOf(block: Block, plan: Plan, from: number, to: number): (Digest | undefined)[] {
  const digests: (Digest | undefined)[] = [];
  const kernel = kernelOf(block);
  if (!kernel) return digests;
  const { width: step, decimal } = plan;
  for (const column of plan.fields) {
    const field = block.firstField(from) + column;
    const start = block.fields[FIELD_SIZE * field]!;
    const isEmpty = block.isEmpty(field);
    if (!isEmpty && block.charCodeAt(start) > NINE) continue;
    const shortcut = !isEmpty && block.charCodeAt(start + 4) === HYPHEN ? "date" : "number";
    kernel.countAlike({ field, step, decimal, reader: { shortcut } }, to - from);
    digests[column] = digestOf(kernel.values, to - from);
  }
  return digests;
}

function digestOf(counts: Float64Array, length: number): Digest | undefined {
  const digest: number[] = [];
  for (let row = 0; row < length; row++) {
    if (counts[row] === 0) continue;
    if (digest.length > length) return undefined;
    digest.push(row, counts[row]! | 0);
  }
  return digest;
}

function visitStretch(
  visitor: Visitor,
  stretch: Stretch,
  field: number,
  from: number,
  step: number,
): boolean {
  const { block, plan: { width }, digests } = stretch;
  const digest = visitor.takesCounts && step === 1 ? digests[field] : undefined;
  if (digest) {
    for (let at = 0; at < digest.length; at += 2) {
      if (!visitField(visitor, block, field + digest[at]! * width, digest[at + 1]!)) return false;
    }
    return true;
  }
  for (let row = from; row < block.count; row += step) {
    if (!visitField(visitor, block, field + row * width, 0)) return false;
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
export function withKernel(block: Block, use: (block: Block) => void): void {
  const kernel = block.scanner === "simd" ? Kernel.acquire() : undefined;
  try {
    use(kernel?.adopt(block) ?? block);
  } finally {
    kernel?.release();
  }
}
