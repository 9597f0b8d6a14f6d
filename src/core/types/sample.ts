import type { Steps } from "../../stream/helpers/basics.ts";
import { hasHeader, HEADER_SAMPLE } from "../cells/kinds.ts";
import { isEmptyValue } from "../cells/text.ts";
import type { Syntax } from "../dialect/dialect.ts";
import { MOST_SAMPLED_CHARACTERS, MOST_SAMPLED_ROWS } from "../rows/record_reader.ts";
import {
  type ColumnData,
  isQuotedAt,
  keepGroup,
  type Layout,
  NO_FIELD,
  rangeOf,
  recordsOf,
  RowGroup,
  type RowTrace,
  sizeOf,
} from "../rows/row_group.ts";
import { positionIn } from "../rows/shape.ts";
import type { Block, RecordRange } from "../tokens/block.ts";
import { ESCAPED, FIELD_END, FIELD_FLAGS, FIELD_SIZE } from "../tokens/layout.ts";
import type {
  ColumnCells,
  Conventions,
  Decision,
  Evidence,
  Guesser,
  MarkHints,
  Proofs,
  Region,
  Visitor,
} from "./column_stats.ts";
import type { Reader, Spelling, Typing } from "./column_type.ts";
import type { TypeOptions } from "./type_table.ts";

/** A row that is narrower than this says nothing of a column beyond it. */
const BAND = 256;
const GROUPS_PER_STEP = 256;

/** The first of some cells that are alike, by its row, and how many the whole column has. */
export interface Bucket {
  row: number;
  count: number;
}

/** Rows that wait in a sample. */
export interface HeldGroup {
  readonly group: RowGroup;
  /** By position, if the column's cells have been counted: the buckets that start in these rows. */
  readonly buckets?: readonly (readonly Bucket[] | undefined)[];
  /** Gives the rows in the form in which they are fastest to read. */
  resume?(use: (group: RowGroup) => void): void;
}

export type Hold = (group: RowGroup) => HeldGroup;

export const holdGroup: Hold = (group) => ({ group: keepGroup(group) });

/** A column's name, or its position if it has none. */
export type Key = string | number;

/** Where a column is in some rows. They lack it if the position is beyond them. */
interface Place {
  readonly held: HeldGroup;
  readonly position: number;
}

type Finder = (held: HeldGroup) => Place;

/** The rows from which a table's columns are settled. Their cells are looked at in place. */
export class Sample {
  /** The first row's layout, and where that row is. */
  readonly layout: Layout;
  readonly trace: RowTrace;
  readonly held: HeldGroup[] = [];
  /** Whether the first group, which then has one row, has no say. */
  skipsFirst = false;
  /** Whether more rows may follow those that it has. */
  isCut = true;
  count = 0;
  characters = 0;
  /** The rows that are rejected. Their cells may stand in the wrong columns, and so have no say. */
  rejected = 0;
  /** The cells of its widest row, and the fields of its widest record. */
  width = 0;
  fieldCount = 0;
  /** Whether each field is the cell at the same position, in rows of one shape. */
  hasAllFields = true;
  #mayBeWrapped = false;
  #band: { readonly index: number; readonly held: readonly HeldGroup[] } | undefined;

  constructor(layout: Layout, trace: RowTrace) {
    this.layout = layout;
    this.trace = trace;
  }

  /** How the file is written, if the rows or the stages before have told. */
  get syntax(): Syntax | undefined {
    return this.trace.origin?.syntax ?? this.layout.context?.syntax;
  }

  /** Whether the caller has made the rows, or changed them beyond recognition. */
  get isRebuilt(): boolean {
    return !this.trace.origin;
  }

  /** Whether it has all that a stream may hold back. */
  get isFull(): boolean {
    return this.count > MOST_SAMPLED_ROWS || this.characters >= MOST_SAMPLED_CHARACTERS;
  }

  /** How many of some rows it takes to make it full. */
  roomFor(group: RowGroup): number {
    const most = Math.min(group.count, MOST_SAMPLED_ROWS + 1 - this.count);
    let { characters } = this;
    if (characters + spanOf(group) + group.count * group.width < MOST_SAMPLED_CHARACTERS) {
      return most;
    }
    let count = 0;
    while (count < most && characters < MOST_SAMPLED_CHARACTERS) {
      characters += sizeOfRow(group, count++);
    }
    return count;
  }

  add(group: RowGroup, hold: Hold): void {
    const held = hold(group);
    const { count, width, layout, faults } = held.group;
    this.held.push(held);
    this.#band = undefined;
    // Once it is full, the size is only a measure of memory.
    this.characters += this.isFull ? spanOf(held.group) : sizeOfRows(held.group);
    this.count += count;
    if (faults) this.rejected++;
    const fields = layout.isSelection ? recordsOf(held.group) : undefined;
    this.width = Math.max(this.width, width);
    this.fieldCount = Math.max(this.fieldCount, fields?.block.width(fields.first) ?? width);
    if (fields || layout.shape !== this.layout.shape) this.hasAllFields = false;
    this.#mayBeWrapped ||= mayHoldWrapped(held.group);
  }

  /** Whether the first row looks like the names of those below it. */
  get isHeaded(): boolean {
    const rows: string[][] = [];
    for (const { group } of this.held) {
      const count = Math.min(group.count, HEADER_SAMPLE + 1 - rows.length);
      for (let row = 0; row < count; row++) rows.push(group.cells(row).map(String));
    }
    return rows.length > 1 && hasHeader(rows);
  }

  /** The groups that have a say. */
  get counted(): readonly HeldGroup[] {
    return this.skipsFirst ? this.held.slice(1) : this.held;
  }

  /** What `field` and `isQuoted` know a column by. */
  fieldAt(position: number): number {
    const { isSelection, fields } = this.layout;
    return isSelection ? fields[position] ?? position : position;
  }

  /** The cells of a column. `names` are those that a header above arrays gives. */
  column(key: Key, names: readonly string[] | undefined): ColumnCells {
    const positionFor = ({ shape }: Layout) =>
      typeof key === "number" ? key : positionIn(shape.names ?? names ?? [], key);
    return this.#cells(
      (held) => ({ held, position: positionFor(held.group.layout) }),
      positionFor(this.layout),
    );
  }

  /** The same by field, selected or not. */
  field(field: number): ColumnCells {
    return this.#cells((held) => placeOfField(held, field), 0);
  }

  /** Whether a field is in quotes wherever it holds anything. */
  isQuoted(field: number): boolean {
    return this.counted.every((held) =>
      held.group.faults || isAllQuoted(placeOfField(held, field))
    );
  }

  #cells(find: Finder, position: number): ColumnCells {
    return {
      length: this.count - Number(this.skipsFirst),
      mayBeWrapped: this.#mayBeWrapped,
      walk: (visitor, step) => walk(this.#reaching(position), find, visitor, step),
    };
  }

  /** Passes over the rows that end far before a position, as one row may be very wide. */
  #reaching(position: number): readonly HeldGroup[] {
    const index = Math.floor(position / BAND);
    if (index <= 0) return this.counted;
    if (this.#band?.index !== index) {
      this.#band = { index, held: this.counted.filter(({ group }) => group.width > index * BAND) };
    }
    return this.#band.held;
  }
}

/** Cells that `select` has dropped count, or the sample would depend on it. */
function sizeOfRow(group: RowGroup, row: number): number {
  const { width, layout: { isSelection } } = group;
  const range = isSelection ? recordsOf(group) : rangeOf(group);
  if (!range) return sizeOf(group.cells(row));
  const { block, first } = range;
  const start = block.firstField(first + row);
  // A cell that pads a row counts too, and so it makes no difference which step has added it.
  const count = isSelection ? block.width(first) : width;
  const end = start + Math.min(count, block.width(first));
  let size = count;
  for (let field = start; field < end; field++) size += lengthOfCell(block, field);
  return size;
}

function lengthOfCell(block: Block, field: number): number {
  const entry = FIELD_SIZE * field;
  const { fields } = block;
  const isEscaped = fields[entry + FIELD_FLAGS]! & ESCAPED;
  return isEscaped ? block.cell(field).length : fields[entry + FIELD_END]! - fields[entry]!;
}

function sizeOfRows(group: RowGroup): number {
  let size = 0;
  for (let row = 0; row < group.count; row++) size += sizeOfRow(group, row);
  return size;
}

/** No less than the size of the rows, but for cells that they lack. */
function spanOf(group: RowGroup): number {
  const range = rangeOf(group);
  if (!range) return sizeOfRows(group);
  return range.block.start(range.first + group.count) - range.block.start(range.first);
}

function mayHoldWrapped(group: RowGroup): boolean {
  const range = rangeOf(group);
  if (!range) return group.cells(0).some((cell) => typeof cell === "string" && cell.includes('="'));
  const { block, first } = range;
  return block.text.slice(block.start(first), block.start(first + group.count)).includes('="');
}

/** A field that `select` has dropped is looked at through a layout of its own. */
function placeOfField(held: HeldGroup, field: number): Place {
  const { group } = held;
  const range = group.layout.isSelection ? recordsOf(group) : undefined;
  if (!range) return { held, position: field };
  const position = group.layout.fields.indexOf(field);
  if (position >= 0 && !group.values[position]) return { held, position };
  const fields = field < range.block.width(range.first) ? [field] : [];
  const view = new RowGroup(range, group.count, { ...group.layout, fields });
  return { held: { group: view }, position: 0 };
}

function isAllQuoted({ held: { group }, position }: Place): boolean {
  if (position < 0 || position >= group.width) return true;
  for (let row = 0; row < group.count; row++) {
    const cell = group.cell(row, position);
    if (!isEmptyValue(cell) && !isQuotedAt(group, row, position, cell as string)) return false;
  }
  return true;
}

function* walk(all: readonly HeldGroup[], find: Finder, visitor: Visitor, step: number): Steps {
  // The rows to pass over before the next one that is visited.
  let skipped = 0;
  for (let at = 0; at < all.length; at++) {
    const held = all[at]!;
    const { count, faults } = held.group;
    if (skipped < count) {
      if (!faults && !visitGroup(visitor, find(held), skipped, step)) return;
      skipped += step * Math.ceil((count - skipped) / step);
    }
    skipped -= count;
    if (at % GROUPS_PER_STEP === GROUPS_PER_STEP - 1 || (at % 16 === 15 && count > 16)) yield;
  }
}

function visitGroup(visitor: Visitor, place: Place, from: number, step: number): boolean {
  const { held: { group, buckets }, position } = place;
  if (position < 0 || position >= group.width) return true;
  const counted = visitor.takesCounts && step === 1 ? buckets?.[position] : undefined;
  if (counted) {
    return counted.every(({ row, count }) => visitCell(visitor, group, row, position, count));
  }
  for (let row = from; row < group.count; row += step) {
    if (!visitCell(visitor, group, row, position, 1)) return false;
  }
  return true;
}

/** It may run for every cell of a file, so it makes no string of a field without escapes. */
function visitCell(
  visitor: Visitor,
  group: RowGroup,
  row: number,
  position: number,
  count: number,
): boolean {
  const field = group.layout.fields[position]!;
  if (!group.values[position] && field !== NO_FIELD) {
    const { block, first } = group.source as RecordRange;
    const { text, fields } = block;
    const entry = FIELD_SIZE * (block.firstField(first + row) + field);
    if (!(fields[entry + FIELD_FLAGS]! & ESCAPED)) {
      return visitor.visit(text, fields[entry]!, fields[entry + FIELD_END]!, count);
    }
  }
  const cell = group.cell(row, position);
  return typeof cell !== "string" || visitor.visit(cell, 0, cell.length, count);
}

/** How rows are typed: the caller's options, and what an entry point or a reader adds to them. */
export interface TypeConfig extends Omit<TypeOptions, "onInvalid"> {
  /** With `"reject"`, the row goes on with the issue among its `faults`. With `"text"`, the cell stays text. */
  readonly onInvalid?: TypeOptions["onInvalid"] | "reject" | "text";
  /**
   * Takes the place of `onInvalid` in a column whose type is guessed. With `"as sampled"`, the cell stays
   * text if the sample of its column had such cells, and else throws.
   */
  readonly onMisguess?: "text" | "as sampled" | undefined;
  /** What `locale` and `timeZone` say, and the guesses and fast ways that the main entry adds. */
  readonly region?: Region | undefined;
  readonly guesser?: Guesser;
  readonly fastReading?: FastReading;
  /** Whether the caller writes decimal points, so that `1.125` is a fraction unless the file says no. */
  readonly expectsPoints?: boolean;
  /** Whether a column of big integers is held to 64 bits, if its sample allows that. */
  readonly wantsInt64?: boolean;
  /** Whether the rows may lack the column of this entry of `types`. */
  readonly mayLack?: ((key: string) => boolean) | undefined;
  /** What an earlier part of the file has settled. It takes the place of a sample. */
  readonly known?: { readonly types?: TypeFacts | undefined } | undefined;
  /** Decides on the column of a field, if an earlier reading of the same table has a say in that. */
  readonly recall?: (
    field: number,
    typing: Typing,
    evidence: () => Evidence,
  ) => Decision | undefined;
  /** Hears of each column of amounts, with the statistics that it was settled from. */
  readonly onAmounts?: ((key: Key, spelling: Spelling, evidence: Evidence) => void) | undefined;
  /** Whether the file goes on behind the input. */
  readonly isCut?: boolean | undefined;
  /** Whether the rows of a sample go on at once, as long as no cell of theirs is in doubt. */
  readonly isLive?: boolean;
  /** Makes a test that ends the sample. Until it does, the sample takes all rows. */
  readonly sampleLimit?: (() => SampleLimit) | undefined;
  /** Takes the typing of a large sample, to run it in steps before any more input is pushed. */
  readonly defer?: (steps: Steps) => void;
}

/** What becomes of a cell that does not fit a guessed type. */
export function outcomeOfMisguess(
  config: TypeConfig,
): Evidence["onMisguess"] {
  return config.onMisguess ?? config.onInvalid ?? "text";
}

/** `countTypeErrors` counts the cells that are not of the caller's types, whatever rows may follow. */
export type SampleLimit = (sample: Sample, countTypeErrors: () => number) => boolean;

/** All that a sample has settled about types, as plain data. */
export interface TypeFacts {
  readonly names: readonly string[] | undefined;
  readonly hints: MarkHints;
  readonly proofs: Proofs | undefined;
  readonly columns: readonly (readonly [key: string | number, spelling: Spelling])[];
}

/** One column of a group, as far as it can be read with nothing to tell. */
export interface ColumnRead {
  readonly values: ColumnData;
  /** By row. It has `TYPE_ERROR` where a cell is still to be read, and takes that cell's value. */
  readonly cells: unknown[];
}

/** Adds the row of each cell that it leaves to `odd`. */
export type ReadColumn = (group: RowGroup, position: number, odd: number[]) => ColumnRead;

/** Faster ways to do the same. */
export interface FastReading {
  holder(nulls: readonly string[]): Hold;
  reader(reader: Reader, spelling: Spelling, conventions: Conventions): ReadColumn;
}
