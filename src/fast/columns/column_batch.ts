import { utf8Decoder, utf8Encoder, withRoom } from "../../stream/helpers/basics.ts";
import type { RowGroup } from "../../core/rows/row_group.ts";
import { FIELD_SIZE } from "../../core/tokens/layout.ts";
import type { Given } from "../../core/types/row_types.ts";
import { type Kernel, kernelOf, passesOn } from "../kernel/kernel.ts";
import { KernelValues, stripOf } from "../rows/kernel_values.ts";
import { copyDecimal } from "../values/quick_reader.ts";

/** What every column of a batch has. Its buffers are laid out as Apache Arrow's are. */
export interface BatchColumnOf<Type extends string, Values, Cell> {
  /** What the column holds. It is the same in every batch. */
  readonly type: Type;
  /** The number of rows. */
  readonly length: number;
  /** The cells, in a form that `type` decides. */
  readonly values: Values;
  /** For text: where each row's bytes start in `values`, and where the last one ends. */
  readonly offsets: Type extends "string" | "decimal" ? Int32Array<ArrayBuffer> : undefined;
  /** A bit for each row, the lowest first, which is 0 where the cell is `null`. Absent if none is. */
  readonly validity: Uint8Array<ArrayBuffer> | undefined;
  /** The value that `readCsv` gives for a row's cell. */
  at(row: number): Cell | null | undefined;
}

/**
 * One column of a batch. Numbers have NaN for `null`, dates are milliseconds since 1970, booleans
 * are a bit each, and text and exact decimals are UTF-8. `"any"` is for cells that have no one type.
 */
export type BatchColumn =
  | BatchColumnOf<"number", Float64Array<ArrayBuffer>, number>
  | BatchColumnOf<"bigint", BigInt64Array<ArrayBuffer>, bigint>
  | BatchColumnOf<"date", BigInt64Array<ArrayBuffer>, Date>
  | BatchColumnOf<"boolean", Uint8Array<ArrayBuffer>, boolean>
  | BatchColumnOf<"string", Uint8Array<ArrayBuffer>, string>
  | BatchColumnOf<"decimal", Uint8Array<ArrayBuffer>, string>
  | BatchColumnOf<"any", unknown[], unknown>;

/** A stretch of rows, column by column. It owns its buffers, so it can be kept or transferred. */
export interface ColumnBatch<Columns = BatchColumn[]> {
  /** The name of each column. */
  readonly names: string[];
  /** The columns, in the order of `names`. */
  readonly columns: Columns;
  /** The number of rows. */
  readonly length: number;
}

/**
 * The column that an entry of `types` gives.
 *
 * @internal
 */
export type ColumnOfType<Type> = Type extends { type: infer Name } ? ColumnOfType<Name>
  : Type extends "number" | "percent" ? Extract<BatchColumn, { type: "number" }>
  : Type extends "bigint" ? Extract<BatchColumn, { type: "bigint" | "any" }>
  : Type extends string ? Extract<BatchColumn, { type: Type }>
  : BatchColumn;

/**
 * The columns that these options give: a tuple if `select` lists them.
 *
 * @internal
 */
export type ColumnsOf<Options, Types = Given<Options, "types">, Select = Given<Options, "select">> =
  [Select] extends [never] ? BatchColumn[]
    : undefined extends Select ? BatchColumn[]
    : {
      -readonly [At in keyof Select]: [Types] extends [never] ? BatchColumn
        : Extract<keyof Options, "transform" | "emptyValue"> extends never
          ? Select[At] extends string & keyof Types ? ColumnOfType<Types[Select[At]]> : BatchColumn
        : BatchColumn;
    };

type Type = BatchColumn["type"];

/** Its own properties are only data, so it can be posted to a worker. */
export class FinishedColumn {
  readonly type: Type;
  readonly length: number;
  readonly values: BatchColumn["values"];
  readonly offsets: Int32Array | undefined;
  readonly validity: Uint8Array | undefined;

  constructor(
    type: Type,
    length: number,
    values: BatchColumn["values"],
    validity?: Uint8Array,
    offsets?: Int32Array,
  ) {
    this.type = type;
    this.length = length;
    this.values = values;
    this.offsets = offsets;
    this.validity = validity;
  }

  at(row: number): unknown {
    const { type, values, offsets, validity } = this;
    if (row < 0) row += this.length;
    if (!(row >= 0 && row < this.length)) return undefined;
    if (validity && !bitAt(validity, row)) return null;
    if (offsets) {
      return utf8Decoder().decode((values as Uint8Array).subarray(offsets[row], offsets[row + 1]));
    }
    if (type === "boolean") return bitAt(values as Uint8Array, row);
    return type === "date" ? new Date(Number(values[row])) : values[row];
  }
}

export function bitAt(bits: Uint8Array, row: number): boolean {
  return (bits[row >> 3]! >> (row & 7) & 1) === 1;
}

// The columns of a batch while they are filled.

/** One column as it is being filled. It keeps its memory from batch to batch. */
export abstract class ColumnBuffer<Finished = FinishedColumn> {
  /** Rows are set in order. */
  abstract set(row: number, value: unknown): void;

  /** Copies the first rows into a column of their own. */
  abstract finish(length: number): Finished;

  /** Sets `count` rows that have no such cell. */
  pad(row: number, count: number): void {
    for (let at = 0; at < count; at++) this.set(row + at, null);
  }

  /** Sets the rows from `row` on to a column of a group. */
  fill(row: number, group: RowGroup, position: number): void {
    for (let at = 0; at < group.count; at++) this.set(row + at, group.cell(at, position));
  }
}

/** For big integers, and for cells of no one type. */
export class ListBuffer extends ColumnBuffer {
  readonly #type: "bigint" | "any";
  readonly #values: unknown[] = [];

  constructor(type: "bigint" | "any") {
    super();
    this.#type = type;
  }

  set(row: number, value: unknown): void {
    this.#values[row] = value;
  }

  finish(length: number): FinishedColumn {
    const cells = this.#values.splice(0).slice(0, length);
    const validity = cells.includes(null)
      ? toBits(length, (row) => cells[row] !== null)
      : undefined;
    const values = this.#type === "any"
      ? cells
      : BigInt64Array.from(cells, (cell) => cell as bigint ?? 0n);
    return new FinishedColumn(this.#type, length, values, validity);
  }
}

export function toBits(length: number, isSet: (row: number) => boolean): Uint8Array<ArrayBuffer> {
  const bits = new Uint8Array(length + 7 >> 3);
  for (let row = 0; row < length; row++) bits[row >> 3]! |= +isSet(row) << (row & 7);
  return bits;
}

/** Sets the cells of a column that the kernel has no number for. */
export function setOthers(
  buffer: Pick<ColumnBuffer, "set">,
  row: number,
  { numbers, others }: KernelValues,
): void {
  for (let at = 0; at < others.length; at++) {
    if (Number.isNaN(numbers[at])) buffer.set(row + at, others[at]);
  }
}

type BufferedType = "number" | "boolean" | "date";

/** Numbers, booleans or dates. All are kept as doubles, with NaN for `null`, until they are done. */
export class ValueBuffer extends ColumnBuffer {
  readonly #type: BufferedType;
  #values = new Float64Array(0);
  #mayHaveNulls = false;

  constructor(type: BufferedType) {
    super();
    this.#type = type;
  }

  set(row: number, value: unknown): void {
    this.#values = withRoom(this.#values, row + 1);
    this.#values[row] = value === null ? NaN : Number(value);
    this.#mayHaveNulls ||= value === null;
  }

  override fill(row: number, group: RowGroup, position: number): void {
    const values = group.values[position];
    const isListed = values instanceof KernelValues && values.kind === this.#type;
    if (!isListed) return super.fill(row, group, position);
    this.#values = withRoom(this.#values, row + group.count);
    this.#values.set(values.numbers, row);
    setOthers(this, row, values);
  }

  finish(length: number): FinishedColumn {
    const doubles = this.#values;
    const type = this.#type;
    const validity = this.#mayHaveNulls ? validityOf(doubles, length) : undefined;
    this.#mayHaveNulls = false;
    return new FinishedColumn(type, length, LAYOUTS[type](doubles, length), validity);
  }
}

/** Copies the doubles of each type into Arrow's layout for it. */
const LAYOUTS = {
  number: (doubles: Float64Array<ArrayBuffer>, length: number) => doubles.slice(0, length),
  date: toIntegers,
  boolean: truthOf,
};

// These loops run for every cell, so each is written out rather than given a function to call.

function validityOf(doubles: Float64Array, length: number): Uint8Array | undefined {
  const bits = new Uint8Array(length + 7 >> 3);
  let valid = 0;
  for (let row = 0; row < length; row++) {
    const bit = Number(!Number.isNaN(doubles[row]));
    bits[row >> 3]! |= bit << (row & 7);
    valid += bit;
  }
  return valid < length ? bits : undefined;
}

function truthOf(doubles: Float64Array, length: number): Uint8Array<ArrayBuffer> {
  const bits = new Uint8Array(length + 7 >> 3);
  for (let row = 0; row < length; row++) bits[row >> 3]! |= (doubles[row]! | 0) << (row & 7);
  return bits;
}

/** Writes the halves of each integer, as making a bigint for it would take ten times as long. */
function toIntegers(doubles: Float64Array, length: number): BigInt64Array<ArrayBuffer> {
  const halves = new Int32Array(2 * length);
  for (let row = 0; row < length; row++) {
    const high = Math.floor(doubles[row]! / 2 ** 32);
    halves[2 * row] = doubles[row]! - high * 2 ** 32;
    halves[2 * row + 1] = high;
  }
  return new BigInt64Array(halves.buffer);
}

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
    const { strip: { block: { fields }, field, step }, numbers, others, templates } = values;
    this.#startAt(row, numbers.length);
    for (let at = 0; at < numbers.length; at++) {
      if (Number.isNaN(numbers[at])) {
        this.set(row + at, others[at]);
        continue;
      }
      const template = templates[numbers[at]!]!;
      const start = this.#offsets[row + at]!;
      const from = fields[FIELD_SIZE * (field + at * step)]! - shift;
      this.#bytes = withRoom(this.#bytes, start + template.length);
      copyDecimal(template, input, from, this.#bytes, start);
      this.#offsets[row + at + 1] = start + template.length;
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
