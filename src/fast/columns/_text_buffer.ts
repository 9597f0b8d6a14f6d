import { withRoom } from "../../stream/helpers/room.ts";
import { utf8Encoder } from "../../stream/helpers/utf8.ts";
import type { RowGroup } from "../../core/rows/row_group.ts";
import { FIELD_SIZE } from "../../core/tokens/layout.ts";
import { type Kernel, kernelOf } from "../kernel/kernel.ts";
import { passesOn } from "../kernel/passes.ts";
import { KernelValues, stripOf } from "../rows/kernel_values.ts";
import { copyDecimal } from "../values/decimal_stencil.ts";
import { ColumnBuffer, toBits } from "./_column_buffer.ts";
import { FinishedColumn } from "./_finished_column.ts";

/** Text as UTF-8, end to end. */
export class TextBuffer extends ColumnBuffer {
  readonly #type: "string" | "decimal";
  #bytes = new Uint8Array(0);
  #offsets = new Int32Array(1);
  /** The rows that are `null`, in order. */
  readonly #nulls: number[] = [];

  constructor(type: "string" | "decimal") {
    super();
    this.#type = type;
  }

  set(row: number, value: unknown): void {
    const text = value as string | null ?? "";
    const start = this.#startAt(row, 1);
    this.#bytes = withRoom(this.#bytes, start + 3 * text.length);
    const bytes = this.#bytes;
    let length = 0;
    // A call of the encoder costs as much as copying a short cell.
    const most = Math.min(text.length, 32);
    for (; length < most; length++) {
      const code = text.charCodeAt(length);
      if (code >= 0x80) break;
      bytes[start + length] = code;
    }
    if (length < text.length) {
      length = utf8Encoder().encodeInto(text, bytes.subarray(start)).written;
    }
    this.#offsets[row + 1] = start + length;
    if (value === null) this.#nulls.push(row);
  }

  override fill(row: number, group: RowGroup, position: number): void {
    const { count } = group;
    const given = group.values[position];
    const values = given instanceof KernelValues ? given : undefined;
    const strip = values?.strip ?? stripOf(group, position);
    const kernel = strip && kernelOf(strip.block);
    if (kernel && values?.kind === "decimal") return this.#fillDecimals(kernel, row, values);
    const changesText = values !== undefined && values.kind !== "text";
    if (!kernel?.isVerbatim || changesText) return super.fill(row, group, position);

    const { block, field, step } = strip!;
    const { copyText, text, ends } = passesOn(kernel);
    const start = this.#startAt(row, count);
    const quote = block.syntax.quote.charCodeAt(0);
    const length = copyText(field, step, count, kernel.shift, start, quote);
    this.#bytes = withRoom(this.#bytes, start + length);
    this.#bytes.set(text.subarray(0, length), start);
    this.#offsets.set(ends.subarray(0, count), row + 1);
    if (values) this.#takeOutNulls(row, values.others);
  }

  #fillDecimals({ input, shift }: Kernel, row: number, values: KernelValues): void {
    const { strip: { block: { fields }, field, step }, numbers, others, stencils } = values;
    this.#startAt(row, numbers.length);
    for (let at = 0; at < numbers.length; at++) {
      if (Number.isNaN(numbers[at])) {
        this.set(row + at, others[at]);
        continue;
      }
      const stencil = stencils[numbers[at]!]!;
      const start = this.#offsets[row + at]!;
      const from = fields[FIELD_SIZE * (field + at * step)]! - shift;
      this.#bytes = withRoom(this.#bytes, start + stencil.length);
      copyDecimal(stencil, input, from, this.#bytes, start);
      this.#offsets[row + at + 1] = start + stencil.length;
    }
  }

  /** A `null` has no bytes, so the text behind it moves up. */
  #takeOutNulls(row: number, others: readonly unknown[]): void {
    const offsets = this.#offsets;
    let start = offsets[row]!;
    // The text from `unmoved` on has still to move up by `gap` bytes.
    let unmoved = start;
    let gap = 0;
    for (let at = row; at < row + others.length; at++) {
      const end = offsets[at + 1]!;
      if (others[at - row] === null) {
        if (gap > 0) this.#bytes.copyWithin(unmoved - gap, unmoved, start);
        this.#nulls.push(at);
        gap += end - start;
        unmoved = end;
      }
      offsets[at + 1] = end - gap;
      start = end;
    }
    if (gap > 0) this.#bytes.copyWithin(unmoved - gap, unmoved, start);
  }

  finish(length: number): FinishedColumn {
    const values = this.#bytes.slice(0, this.#startAt(length, 0));
    const nulls = this.#nulls.splice(0);
    const validity = nulls.length > 0 ? toBits(length, () => true) : undefined;
    for (const row of nulls) validity![row >> 3]! ^= 1 << (row & 7);
    return new FinishedColumn(
      this.#type,
      length,
      values,
      validity,
      this.#offsets.slice(0, length + 1),
    );
  }

  /** Makes room for `count` rows from `row` on, and gives where they start. */
  #startAt(row: number, count: number): number {
    this.#offsets = withRoom(this.#offsets, row + count + 1);
    return this.#offsets[row]!;
  }
}
