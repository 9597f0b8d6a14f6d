// Turns the changes to one row into changes of its text.
import { hasTag } from "../../stream/helpers/basics.ts";
import { misleads, type Syntax } from "../../core/dialect/dialect.ts";
import { createError, type CsvError, type IssueDetails, quoted } from "../../core/issues/issues.ts";
import { positionOfCell, rangeOf, type RowGroup, traceAt } from "../../core/rows/row_group.ts";
import type { Block } from "../../core/tokens/block.ts";
import { FIELD_END, FIELD_SIZE } from "../../core/tokens/layout.ts";
import { isPadding, lineEndLength } from "../../core/tokens/records.ts";
import { CellWriter } from "../../core/writing/cell_writer.ts";
import { Unwritable, type WriteSettings } from "../../core/writing/options.ts";
import { wouldBeMisread } from "../../core/writing/row_writer.ts";
import { endOfField, endOfLine } from "../chains/spans.ts";
import type { TableForm } from "../forms/table_form.ts";

/** Text in the place of other text, by offsets in the row's block. */
export interface Patch {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  /** The position of its cell in the record, if that has the cell. */
  readonly position?: number | undefined;
}

/** A cell that is to be written. */
export interface NewCell {
  readonly name: string;
  readonly position: number | undefined;
  /** Its field in the record. Those of added columns count on from the table's width. */
  readonly field: number;
  readonly value: unknown;
}

/** One row of a table. */
export interface Place {
  readonly group: RowGroup;
  readonly row: number;
}

/** What is to become of a row. */
export interface Edit extends Place {
  readonly cells: readonly NewCell[];
  readonly added: readonly NewCell[];
  readonly isDeleted: boolean;
}

/** The error for a cell that cannot be written. */
export function cellError(
  { group, row }: Place,
  { cause, advice }: Pick<IssueDetails, "cause" | "advice">,
  cell?: Pick<NewCell, "name" | "position">,
): CsvError {
  const subject = cell ? `the new cell in column ${quoted(cell.name)}` : "this row";
  return createError(
    { code: "invalid_value", cause: `${subject} ${cause}`, advice, field: cell?.name },
    positionOfCell(traceAt(group, row), cell?.position),
  );
}

/** Leaves a row out, with its line end. */
export function deletion({ group, row }: Place): Patch {
  const { block, first } = rangeOf(group)!;
  const { text, syntax: { newline } } = block;
  const end = endOfLine(block, first + row);
  const length = end === text.length ? 0 : newline.length || lineEndLength(text, end);
  return { start: block.start(first + row), end: end + length, text: "" };
}

/** Writes cells into the rows of one table. */
export class Patcher {
  readonly #syntax: Syntax;
  readonly #form: TableForm;
  /** The fields of the header. Added columns stand behind them, and before any surplus cell. */
  readonly #width: number;
  readonly #separator: string;
  readonly #bare: CellWriter;
  readonly #quoting: CellWriter;

  constructor(syntax: Syntax, settings: WriteSettings, form: TableForm, width: number) {
    this.#syntax = syntax;
    this.#form = form;
    this.#width = width;
    this.#separator = settings.separator ?? syntax.delimiter;
    this.#bare = new CellWriter(syntax, settings, "necessary");
    this.#quoting = new CellWriter(syntax, settings, "always");
  }

  /** `cells` are in the order of their fields. */
  patches(place: Place, cells: readonly NewCell[], added: readonly NewCell[]): Patch[] {
    const { block, first } = rangeOf(place.group)!;
    const record = first + place.row;
    const width = ownWidth(block, record);
    const patches: Patch[] = [];
    const lacking: NewCell[] = [];
    for (const cell of cells) {
      if (cell.field < width) patches.push(this.#replacement(place, cell, width));
      else lacking.push(cell);
    }
    if (lacking.length + added.length === 0) return patches;

    const kept = Math.min(width, this.#width);
    const last = block.firstField(record) + kept - 1;
    const writer = areQuoted(block, last + 1 - kept, last) ? this.#quoting : this.#bare;
    // Behind a quote that never closes, they would be a part of its field.
    const isOpen = isUnclosedField(block, last) && !cells.some(({ field }) => field === kept - 1);
    const more = lacking.length > 0 ? [...lacking, ...added] : added;
    const text = (isOpen ? this.#syntax.endQuote : "") +
      this.#fieldsFrom(kept, more, place, writer);
    const at = endOfPadding(block, endOfField(block, last));
    patches.push({ start: at, end: at, text });
    // A surplus cell stands behind the added ones.
    return kept < width ? patches.sort((a, b) => a.start - b.start) : patches;
  }

  /** The fields from one on, up to the last of some cells. The others are empty. */
  #fieldsFrom(from: number, cells: readonly NewCell[], place: Place, writer: CellWriter): string {
    let text = "";
    for (const cell of cells) {
      for (; from < cell.field; from++) text += this.#separator + writer.write("");
      text += this.#separator + this.#write(place, cell, "", writer);
      from++;
    }
    return text;
  }

  #replacement(place: Place, cell: NewCell, width: number): Patch {
    const { block, first } = rangeOf(place.group)!;
    const field = block.firstField(first + place.row) + cell.field;
    const old = block.cell(field);
    const isQuoted = block.isQuoted(field);
    let text = this.#write(place, cell, old, isQuoted ? this.#quoting : this.#bare, width === 1);
    // The spaces around a value are no part of it.
    const isPadded = old.trim() !== old && old.trim() !== "";
    const { quote } = this.#syntax;
    if (isPadded && isValue(cell.value) && !(quote && text.startsWith(quote))) {
      text = /^[ \t]*/.exec(old)![0] + text + old.slice(old.trimEnd().length);
    }
    return {
      start: block.offset(field),
      end: endOfField(block, field),
      text,
      position: cell.position,
    };
  }

  #write(place: Place, cell: NewCell, old: string, writer: CellWriter, isAlone = false): string {
    try {
      const isHeading = place.group.layout.shape.names === undefined;
      const value = isHeading ? cell.value : this.#form.spell(cell.name, cell.value, old);
      const text = cell.value === undefined ? writer.write("") : writer.write(value);
      const startsLine = cell.field === 0 && (isAlone || text !== "");
      const isMisread = startsLine &&
        wouldBeMisread(text, this.#syntax, place.group.placeOf(place.row).line === 1);
      const isIrregular = isAlone || isHeading;
      return isMisread || (isIrregular && this.#misleads(text)) ? writer.protect(text) : text;
    } catch (error) {
      throw error instanceof Unwritable ? cellError(place, error, cell) : error;
    }
  }

  /** Whether detection could take a field for a sign of another dialect. */
  #misleads(field: string): boolean {
    const { delimiter, quote, backslashes } = this.#syntax;
    return quote === '"' && !backslashes && misleads([field], 0, undefined, delimiter);
  }
}

function isValue(value: unknown): boolean {
  return ["number", "bigint", "boolean"].includes(typeof value) || hasTag(value, "Date");
}

/** The fields that a record has in the text. A short one may have been given more, which are nowhere. */
function ownWidth(block: Block, record: number): number {
  const first = block.firstField(record);
  let width = block.width(record);
  while (width > 1 && block.offset(first + width - 1) === endOfField(block, first + width - 2)) {
    width--;
  }
  return width;
}

function areQuoted(block: Block, first: number, last: number): boolean {
  for (let field = first; field <= last; field++) if (!block.isQuoted(field)) return false;
  return true;
}

function isUnclosedField(block: Block, field: number): boolean {
  return block.isQuoted(field) &&
    endOfField(block, field) === block.fields[FIELD_SIZE * field + FIELD_END];
}

function endOfPadding({ text, syntax }: Block, from: number): number {
  let at = from;
  while (isPadding(text.charCodeAt(at)) && !text.startsWith(syntax.delimiter, at)) at++;
  return at;
}
