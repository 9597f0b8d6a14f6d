import { FIELD_SIZE } from "../../core/tokens/layout.ts";
import { withRoom } from "../../stream/helpers/room.ts";
import { utf8Encoder } from "../../stream/helpers/utf8.ts";
import { type Kernel, kernelOf } from "../kernel/kernel.ts";
import { sortByOutline } from "../kernel/outlines.ts";
import { passesOn } from "../kernel/passes.ts";
import type { Strip } from "../kernel/strip.ts";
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

  override fill(row: number, count: number, strip: Strip): number {
    const { block, field, step, reader } = strip;
    const { syntax } = block;
    const kernel = kernelOf(block);
    if (kernel && reader?.decimals) return this.#fillDecimals(kernel, row, count, strip);
    const changesText = reader !== undefined && reader.longestNull === undefined;
    if (!kernel?.isVerbatim || changesText) return super.fill(row, count, strip);
    const { copyText, text, ends } = passesOn(kernel);
    const start = this.#startAt(row, count);
    const length = copyText(field, step, count, kernel.shift, start, syntax.quote.charCodeAt(0));
    this.#bytes = withRoom(this.#bytes, start + length);
    this.#bytes.set(text.subarray(0, length), start);
    this.#offsets.set(ends.subarray(0, count), row + 1);
    if (reader) this.#takeOutNulls(row, count, strip);
    return count;
  }

  #fillDecimals(kernel: Kernel, row: number, count: number, strip: Strip): number {
    const { block: { fields }, field, step, reader } = strip;
    const { input, shift, outlineIds } = kernel;
    const stencils = sortByOutline(kernel, strip, count, reader!.decimals!);
    this.#startAt(row, count);
    for (let at = 0; at < count; at++) {
      const own = field + at * step;
      const stencil = stencils[outlineIds[at]!];
      if (stencil === undefined) {
        if (super.fill(row + at, 1, { ...strip, field: own }) === 0) return at;
        continue;
      }
      const start = this.#offsets[row + at]!;
      this.#bytes = withRoom(this.#bytes, start + stencil.length);
      copyDecimal(stencil, input, fields[FIELD_SIZE * own]! - shift, this.#bytes, start);
      this.#offsets[row + at + 1] = start + stencil.length;
    }
    return count;
  }

  /** A `null` has no bytes, so the text behind it moves up. */
  #takeOutNulls(row: number, count: number, { block, field, step, reader }: Strip): void {
    const offsets = this.#offsets;
    let start = offsets[row]!;
    // The text from `unmoved` on has still to move up by `gap` bytes.
    let unmoved = start;
    let gap = 0;
    for (let at = row; at < row + count; at++, field += step) {
      const end = offsets[at + 1]!;
      const isShort = end - start <= reader!.longestNull!;
      if (isShort && reader!.read(block.cell(field), block.isQuoted(field)) === null) {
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

  /** Forgets the rows from `row` on, makes room for `count` more, and gives where they start. */
  #startAt(row: number, count: number): number {
    while (this.#nulls.at(-1)! >= row) this.#nulls.pop();
    this.#offsets = withRoom(this.#offsets, row + count + 1);
    return this.#offsets[row]!;
  }
}
