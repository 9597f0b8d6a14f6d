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
}

const PARTS_PER_STEP = 16;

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
    const end = this.isWhole ? this.#takeAll(block, from, to) : this.#take(block, last, from, to);
    const held = block.slice(from, end).copy();
    this.fieldCount = Math.max(this.fieldCount, last + 1);
    this.mayBeWrapped ||= held.text.slice(held.start(0), held.start(held.count)).includes('="');
    this.parts.push({
      block: held,
      origin: block.text ? origin : { text: held.text, syntax },
      plan,
    });
    return end;
  }

  /** Counts each record up to its `last` field as the core would, so that both end at the same. */
  #take(block: Block, last: number, from: number, to: number): number {
    const { fields, records, syntax } = block;
    const isTight = !syntax.trim && syntax.delimiter.length === 1 && block.text !== "";
    let end = from;
    for (; end < to && !this.isFull; end++, this.count++) {
      this.characters += isTight && records[RECORD_SIZE * end + RECORD_QUOTED] === 0
        ? fields[FIELD_SIZE * (block.firstField(end) + last) + FIELD_END]! - block.start(end) + 1
        : sizeOf(block.cells(end).slice(0, last + 1));
    }
    return end;
  }

  #takeAll(block: Block, from: number, to: number): number {
    this.count += to - from;
    this.characters += block.start(to) - block.start(from);
    return to;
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

/** It runs for every cell of a sample, so it makes a string only of one with escapes. */
function visitStretch(
  visitor: Visitor,
  stretch: Stretch,
  field: number,
  from: number,
  step: number,
): boolean {
  const { block, plan: { width } } = stretch;
  const { text, fields, count } = block;
  let checked: Float64Array | undefined;
  for (let row = from; row < count; row += step) {
    if (!checked && visitor.wantsChecked && step === 1) {
      checked = kernelValues(stretch, field, visitor.wantsChecked);
    }
    const entry = FIELD_SIZE * (field + row * width);
    let goesOn;
    if (fields[entry + FIELD_FLAGS]! & ESCAPED) {
      const cell = block.cell(field + row * width);
      goesOn = visitor.visit(cell, 0, cell.length, false);
    } else {
      const isChecked = checked !== undefined && row < checked.length &&
        !Number.isNaN(checked[row]);
      goesOn = visitor.visit(text, fields[entry]!, fields[entry + FIELD_END]!, isChecked);
    }
    if (!goesOn) return false;
  }
  return true;
}

/** A value for each record, with NaN where the kernel leaves a cell. Empty if there is no kernel. */
function kernelValues(
  { block, plan }: Stretch,
  field: number,
  shortcut: "number" | "date",
): Float64Array {
  let values = new Float64Array(0);
  withKernel(block, (own) => {
    const kernel = kernelOf(own);
    const strip = { field, step: plan.width, decimal: own.syntax.decimal, reader: { shortcut } };
    kernel?.readValues(strip, own.count, 0);
    if (kernel) values = kernel.values.slice(0, own.count);
  });
  return values;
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
