import { copy } from "../../stream/helpers/basics.ts";
import { type ColumnData, NO_FIELD, rangeOf, type RowGroup } from "../../core/rows/row_group.ts";
import type { Block } from "../../core/tokens/block.ts";
import { ESCAPED, FIELD_END, FIELD_FLAGS, FIELD_SIZE } from "../../core/tokens/layout.ts";
import { readingCells } from "../../core/types/column.ts";
import type { Conventions } from "../../core/types/column_stats.ts";
import { type Reader, type Spelling, TYPE_ERROR } from "../../core/types/column_type.ts";
import type { ReadColumn } from "../../core/types/sample.ts";
import type { Strip } from "../kernel/instance.ts";
import { type Kernel, kernelOf, sortByOutline } from "../kernel/kernel.ts";
import { ID_SHIFT } from "../kernel/memory_layout.ts";
import { decimalBy, quickReader, type ValueKind } from "../values/quick_reader.ts";

/** The kernel's passes take longer to start than it takes to read fewer cells one by one. */
const LEAST_ROWS = 6;

/** In a shorter table, too few cells share an outline to pay for its template. */
const LEAST_FOR_TEMPLATES = 64;

/** In the place of a number: the cell is its field's text. */
export const AS_TEXT = Infinity;

/** A field's text. Equal fields that the kernel has given one id share one string. */
export function textOf(block: Block, field: number): string {
  const id = block.fields[FIELD_SIZE * field + FIELD_FLAGS]! >> ID_SHIFT;
  if (id === 0) return block.cell(field);
  return kernelOf(block)!.strings[id] ??= copy(block.cell(field));
}

/** The fields of a column that has no values yet, if it is in a block. */
export function stripOf(group: RowGroup, position: number): Strip | undefined {
  const range = rangeOf(group);
  const field = group.layout.fields[position]!;
  if (!range || group.values[position] || field === NO_FIELD) return undefined;
  const { block, first } = range;
  return { block, field: block.firstField(first) + field, step: block.width(first) };
}

/**
 * A column that the kernel has read, with no string or object made of most cells. Like the block
 * that it is from, it lasts only until the next scan.
 */
export class KernelValues implements ColumnData {
  /** What the numbers stand for. Those of a `"decimal"` are indexes of its `templates`. */
  readonly kind: ValueKind;
  readonly strip: Strip;
  /** By row. Where it has NaN, the value is in `others`. */
  readonly numbers: Float64Array;
  readonly others: unknown[];
  readonly templates: readonly (string | undefined)[];

  constructor(
    kind: ValueKind,
    strip: Strip,
    numbers: Float64Array,
    others: unknown[],
    templates: KernelValues["templates"] = [],
  ) {
    this.kind = kind;
    this.strip = strip;
    this.numbers = numbers;
    this.others = others;
    this.templates = templates;
  }

  at(row: number): unknown {
    const { kind, strip: { block, field, step } } = this;
    const number = this.numbers[row]!;
    if (Number.isNaN(number)) return this.others[row];
    if (number === AS_TEXT) return textOf(block, field + row * step);
    if (kind === "date") return new Date(number);
    if (kind === "decimal") {
      return decimalBy(this.templates[number]!, block.cell(field + row * step));
    }
    return kind === "boolean" ? number === 1 : number;
  }

  slice(from: number, to: number): KernelValues {
    const { block, field, step } = this.strip;
    const strip = { block, field: field + from * step, step };
    const [numbers, others] = [this.numbers.subarray(from, to), this.others.slice(from, to)];
    return new KernelValues(this.kind, strip, numbers, others, this.templates);
  }
}

/** Reads a column with the kernel where that has the block, and else cell by cell. */
export function fastColumnReader(
  slow: Reader,
  spelling: Spelling,
  conventions: Conventions,
): ReadColumn {
  const reader = quickReader(slow, spelling, conventions);
  const { kind } = reader;
  if (!kind) return readingCells(reader.read);
  const [byGrammar, byTemplates] = [readingCells(slow.read), readingCells(reader.read)];
  let rows = 0;
  return (group, position, odd) => {
    const { count } = group;
    const strip = count < LEAST_ROWS ? undefined : stripOf(group, position);
    const kernel = strip && kernelOf(strip.block);
    rows += count;
    if (!kernel) {
      return (rows < LEAST_FOR_TEMPLATES ? byGrammar : byTemplates)(group, position, odd);
    }

    const templates = reader.decimals && sortByOutline(kernel, strip, count, reader.decimals);
    let left;
    if (templates) left = listTemplates(kernel, templates, count);
    else if (kind === "text") {
      left = listLongTexts(kernel.values, strip, count, reader.longestNull!);
    } else left = kernel.readValues(strip, reader, count);
    const numbers = kernel.keepValues(count);
    const others = left > 0 ? readOthers(numbers, strip, reader, odd) : [];
    return { values: new KernelValues(kind, strip, numbers, others, templates), cells: others };
  };
}

/** Both give how many cells they have left. */
function listTemplates(
  { values, outlineIds }: Kernel,
  templates: KernelValues["templates"],
  count: number,
): number {
  let left = 0;
  for (let row = 0; row < count; row++) {
    const id = outlineIds[row]!;
    values[row] = templates[id] === undefined ? NaN : id;
    if (templates[id] === undefined) left++;
  }
  return left;
}

function listLongTexts(values: Float64Array, strip: Strip, count: number, longest: number): number {
  const { block: { fields }, field, step } = strip;
  let left = 0;
  for (let row = 0, entry = FIELD_SIZE * field; row < count; row++, entry += FIELD_SIZE * step) {
    const isShort = fields[entry + FIELD_END]! - fields[entry]! <= longest ||
      fields[entry + FIELD_FLAGS]! & ESCAPED;
    values[row] = isShort ? NaN : AS_TEXT;
    if (isShort) left++;
  }
  return left;
}

/** Reads the cells that have no number. Most are gaps, or the column's one word for a gap. */
function readOthers(numbers: Float64Array, strip: Strip, reader: Reader, odd: number[]): unknown[] {
  const { block, step } = strip;
  const others = new Array<unknown>(numbers.length);
  const empty = reader.read("", false);
  let nullWord: string | undefined;
  for (let row = 0, field = strip.field; row < numbers.length; row++, field += step) {
    if (!Number.isNaN(numbers[row])) continue;
    const text = block.isEmpty(field) ? "" : block.cell(field);
    const isQuoted = block.isQuoted(field);
    let value;
    if (isQuoted) value = reader.read(text, true);
    else if (text === "") value = empty;
    else {
      value = text === nullWord ? null : reader.read(text, false);
      if (value === null) nullWord = text;
    }
    others[row] = value;
    if (value === TYPE_ERROR) odd.push(row);
  }
  return others;
}

/** Fewer records do not show whether a column repeats. */
const LEAST_RECORDS = 8;
/** A shorter table saves too little by sharing its strings. */
const LEAST_TABLE = 8192;
/** The most groups for which a column with few repeats is left alone. */
const LONGEST_REST = 64;

/**
 * Has the kernel give ids to the equal cells of text columns. That costs a little more than a string
 * that dies young, and less than one that is kept.
 */
export class Repeats {
  /** By position: the groups to go until repeats are sought again, and how many that is next time. */
  readonly #rests: { left: number; next: number }[] = [];

  mark(group: RowGroup): void {
    const range = rangeOf(group);
    const kernel = range && kernelOf(range.block);
    if (!kernel || group.count < LEAST_RECORDS) return;
    if (range.block.firstRecord + range.block.count < LEAST_TABLE) return;
    kernel.makeRoomForRepeats();
    for (let position = 0; position < group.width; position++) {
      const rest = this.#rests[position] ??= { left: 0, next: 1 };
      const strip = textStripOf(group, position);
      if (!strip) continue;
      if (rest.left > 0) rest.left--;
      else if (kernel.markRepeats(strip, group.count)) rest.next = 1;
      else {
        rest.next = Math.min(2 * rest.next, LONGEST_REST);
        rest.left = rest.next;
      }
    }
  }
}

function textStripOf(group: RowGroup, position: number): Strip | undefined {
  const values = group.values[position];
  if (!(values instanceof KernelValues)) return stripOf(group, position);
  return values.numbers[0] === AS_TEXT ? values.strip : undefined;
}
