import { provenMark } from "../../core/cells/decimal_marks.ts";
import type { Decimal } from "../../core/dialect/dialect.ts";
import type { Draft } from "../../core/rows/draft.ts";
import { type Origin, sizeOf } from "../../core/rows/provenance.ts";
import type { Shape } from "../../core/rows/shape.ts";
import type { Block } from "../../core/tokens/block.ts";
import { FIELD_END, FIELD_SIZE, RECORD_QUOTED, RECORD_SIZE } from "../../core/tokens/layout.ts";
import { MISFIT } from "../../core/types/cell_reader.ts";
import { readDate } from "../../core/types/dates.ts";
import { exactNumber, respelling } from "../../core/types/numbers.ts";
import {
  allEvidenceIn,
  type Cells,
  evidenceIn,
  FIELDS_JUDGED,
  Sample,
  valuesAmong,
} from "../../core/types/sample.ts";
import { times } from "../../stream/helpers/numbers.ts";
import { Kernel, kernelOf } from "../kernel/kernel.ts";
import type { Strip } from "../kernel/strip.ts";
import type { Plan } from "./plan.ts";

/** Ordinary records that wait, with no string made of them. */
export interface Stretch {
  readonly block: Block;
  readonly origin: Origin;
  readonly plan: Plan;
}

/** A sample that holds ordinary records as blocks, and has the kernel look at their cells in place. */
export class BlockSample extends Sample {
  /** All after the first row, in order. */
  readonly parts: (Draft | Stretch)[] = [];
  /** By field, a few cells that say all that the ordinary records do, if those are of one kind. */
  #digests: (string[] | undefined)[] | undefined;
  #plan: Plan | undefined;
  #mayBeWrapped = false;

  override add(row: Draft): void {
    if (this.count > 0) this.parts.push(row);
    super.add(row);
    this.#mayBeWrapped ||= row.cells.some((cell) =>
      typeof cell === "string" && cell.includes('="')
    );
  }

  /** Holds records until the sample is full, and returns the first that it has not taken. */
  hold(block: Block, origin: Origin, plan: Plan, from: number, to: number): number {
    if ((this.#plan ??= plan) !== plan) return from;
    const { fields, records, syntax } = block;
    const last = (plan.layout.fields ? plan.width : plan.used) - 1;
    const isTight = !syntax.trim && syntax.delimiter.length === 1 && block.text !== "";
    let end = from;
    for (; end < to && !this.isFull; end++, this.count++) {
      this.characters += isTight && records[RECORD_SIZE * end + RECORD_QUOTED] === 0
        ? fields[FIELD_SIZE * (block.firstField(end) + last) + FIELD_END]! - block.start(end) + 1
        : sizeOf(block.cells(end).slice(0, last + 1));
    }
    const held = block.slice(from, end).copy();
    this.#mayBeWrapped ||= held.text.slice(held.start(0), held.start(held.count)).includes("=");
    this.parts.push({
      block: held,
      origin: block.text ? origin : { text: held.text, syntax },
      plan,
    });
    return end;
  }

  override column(
    positionIn: (shape: Shape) => number,
    decimal: Decimal,
    nulls: ReadonlySet<string>,
    wantsAll: boolean,
  ): string[] {
    const field = this.#plan?.fields[positionIn(this.#plan.shape)];
    if (field === undefined) {
      return super.column(positionIn, decimal, nulls, wantsAll);
    }
    const cellOf = (row: Draft) => evidenceIn(row)[positionIn(row.shape)];
    const digest = !wantsAll && nulls.size === 0 &&
      (this.#digests ??= this.#digest(decimal))[field];
    // A few cells cannot stand for the rest beside one of another kind.
    const isAlike = digest &&
      this.drafts.every((row) => isOfKind(cellOf(row), digest[0]!, decimal));
    return valuesAmong(
      this.#cells(field, cellOf, isAlike ? digest : undefined),
      nulls.size > 0 ? nulls : undefined,
      this.#mayBeWrapped,
    );
  }

  override fields(): string[][] {
    const width = Math.max(
      this.#plan?.used ?? 0,
      ...this.drafts.map((row) => allEvidenceIn(row).length),
    );
    return times(Math.min(width, FIELDS_JUDGED), (field) =>
      valuesAmong(
        this.#cells(
          field < this.#plan?.width! ? field : undefined,
          (row) => allEvidenceIn(row)[field],
        ),
        undefined,
        false,
      ));
  }

  #cells(field: number | undefined, cellOf: (row: Draft) => unknown, digest?: string[]): Cells {
    return (visit) => {
      if (this.countsFirst && !visit(cellOf(this.first))) return;
      if (digest) return void [...this.rows.map(cellOf), ...digest].every(visit);
      for (const part of this.parts) {
        if (!("block" in part)) {
          if (!visit(cellOf(part))) return;
          continue;
        }
        for (let record = 0; field !== undefined && record < part.block.count; record++) {
          if (!visit(part.block.cell(part.block.firstField(record) + field))) return;
        }
      }
    };
  }

  #digest(decimal: Decimal): (string[] | undefined)[] {
    const digests: (string[] | undefined)[] = [];
    const { fields, width: step } = this.#plan!;
    for (const field of fields) digests[field] = [];
    for (const part of this.parts) {
      if (!("block" in part)) continue;
      withKernel(part.block, (block) => {
        for (const field of fields) {
          digests[field] &&= digestOf({ block, field, step, decimal }, digests[field]);
        }
      });
    }
    return digests.map((cells) => cells && saysAll(cells) ? cells : undefined);
  }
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

const ISO_DAY = /^\d{4}-/;
/** Enough cells with a fraction for two of them to prove its mark. */
const MOST_DIGESTED = 8;

/**
 * Adds to a digest: a column's first cell, its first small whole number, and some with a fraction.
 * Gives nothing unless the kernel reads every cell, as a date or as a number.
 */
function digestOf(strip: Omit<Strip, "reader">, cells: string[]): string[] | undefined {
  const { block, field, step, decimal } = strip;
  const { count } = block;
  const kernel = kernelOf(block);
  for (let row = 0; cells.length === 0 && row < count; row++) {
    if (!block.isEmpty(field + row * step)) cells.push(block.cell(field + row * step));
  }
  if (cells.length === 0) return cells;
  if (!kernel || cells[0]! > ":") return undefined;
  const isDate = ISO_DAY.test(cells[0]!);
  let left = kernel.readValues(
    { field, step, decimal, reader: { shortcut: isDate ? "date" : "number" } },
    count,
    0,
  );
  const { values } = kernel;
  let hasWhole = false;
  for (
    let row = 0, at = field;
    row < count && (left > 0 || !isDate && cells.length < MOST_DIGESTED);
    row++, at += step
  ) {
    const value = values[row]!;
    if (value !== value) {
      if (!block.isEmpty(at)) return undefined;
      left--;
    } else if (!isDate && cells.length < MOST_DIGESTED) {
      const end = block.fields[FIELD_SIZE * at + FIELD_END]!;
      const hasFraction = value % 1 !== 0 ||
        block.codeAt(end - 1) === 0x30 && end - block.offset(at) > 2 &&
          block.cell(at).includes(decimal);
      const isWhole: boolean = !hasWhole && !hasFraction && value !== 0 && Math.abs(value) < 1000;
      hasWhole ||= isWhole;
      if (
        (hasFraction || isWhole) && (row > 0 || cells.length > 1 || block.cell(at) !== cells[0])
      ) cells.push(block.cell(at));
    }
  }
  return cells;
}

/** Numbers need the rest of their column if their mark is in doubt, or if they may be dates. */
function saysAll(cells: readonly string[]): boolean {
  if (cells.length === 0) return false;
  if (ISO_DAY.test(cells[0]!) || cells.filter(provenMark).length > 1) return true;
  return cells[0]!.length < 8 && cells.every((cell) => /^-?\d+$/.test(cell));
}

function isOfKind(cell: unknown, other: string, decimal: Decimal): boolean {
  if (typeof cell !== "string" || cell === "") return true;
  if (ISO_DAY.test(other)) return readDate(cell, undefined, true) !== MISFIT;
  return exactNumber(respelling({ decimal })(cell)) !== MISFIT;
}
