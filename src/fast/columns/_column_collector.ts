import { countOrdinary } from "../rows/count_ordinary.ts";
import { KernelPasses } from "../rows/kernel_passes.ts";
import type { Plan, RowBuilder } from "../rows/plan.ts";
import { type NamedCells, recordShape } from "../../core/rows/shape.ts";
import type { Block } from "../../core/tokens/block.ts";
import { WINDOW } from "../../core/tokens/layout.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import type { TypedColumns } from "../../core/types/typed_columns.ts";
import { ColumnBuilder } from "./_column_builder.ts";
import type { Columns } from "./columns.ts";

/** Records that a row builder takes at first. It doubles, so that a misfit wastes little work. */
const FIRST_STRETCH = 8;

/** Fewer records say too little about the length of the rest. */
const LEAST_BASIS = 100;

/** Gathers typed rows into columns. */
export class ColumnCollector {
  typed: TypedColumns | undefined;
  #names: readonly string[] = [];
  readonly #builders: ColumnBuilder[] = [];
  #length = 0;
  #expected = 0;
  #stretch = FIRST_STRETCH;
  readonly #emit: Emit<Columns>;

  constructor(emit: Emit<Columns>) {
    this.#emit = emit;
  }

  push({ shape, cells }: NamedCells): void {
    if (cells.length > this.#names.length) this.#addColumns(shape.names, cells);
    this.#builders.forEach((builder, at) => builder.set(this.#length, cells[at] ?? null));
    this.#length++;
  }

  rowBuilder(plan: Plan): RowBuilder {
    const passes = new KernelPasses({ ...plan, isKept: true });
    return (block, _origin, from, to) => {
      passes.run(block);
      this.#expect(block, from);
      let record = from;
      while (record < to) {
        const wanted = Math.min(this.#stretch, to - record);
        const taken = this.#take(plan, block, record, countOrdinary(plan, block, record, wanted));
        record += taken;
        this.#stretch = taken < wanted ? FIRST_STRETCH : Math.min(2 * this.#stretch, WINDOW);
        if (taken < wanted) break;
      }
      return record;
    };
  }

  finish(names: readonly string[]): void {
    if (names.length > this.#names.length) this.#addColumns(names, []);
    const columns = this.#builders.map((builder) => builder.finish(this.#length));
    this.#emit({ names: [...this.#names], columns, length: this.#length });
  }

  /** Where a whole text is being read, the length of these records tells how many will follow. */
  #expect(block: Block, from: number): void {
    const start = block.start(from);
    const span = block.start(block.count) - start;
    const rest = block.text.length - start;
    if (this.#expected > this.#length || block.count - from < LEAST_BASIS || rest < 4 * span) {
      return;
    }
    this.#expected = this.#length + Math.ceil(1.05 * (block.count - from) * rest / span);
    for (const builder of this.#builders) builder.expect(this.#expected);
  }

  /** Column by column, so that each loop stays on one kind of value and one destination. */
  #take(plan: Plan, block: Block, record: number, ordinary: number): number {
    const stretch = { block, first: block.firstField(record), width: plan.width };
    let count = ordinary;
    this.#builders.forEach((builder, at) => {
      const field = plan.fields[at];
      if (field === undefined) builder.pad(this.#length, count);
      else count = builder.fill(this.#length, count, stretch, field, plan.readers?.[at]);
    });
    this.#length += count;
    return count;
  }

  /** A column that first appears in a later row is `null` above it. */
  #addColumns(names: readonly string[], row: readonly unknown[]): void {
    const columns = this.typed?.columnsOf(recordShape(names), names.length);
    for (let at = this.#builders.length; at < names.length; at++) {
      const isNumeric = /number|percent/.test(columns?.[at]?.format?.type ?? "") ||
        typeof row[at] === "number";
      const builder = new ColumnBuilder(isNumeric);
      builder.pad(0, this.#length);
      this.#builders.push(builder);
    }
    this.#names = names;
  }
}
