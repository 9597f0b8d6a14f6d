import { isValue } from "../../core/cells/kinds.ts";
import { lazily } from "../../stream/helpers/lazily.ts";
import { mostCommon } from "../../stream/helpers/most_common.ts";
import { times } from "../../stream/helpers/numbers.ts";
import { sameItems } from "../../stream/helpers/strings.ts";
import { ValueColumns } from "./_columns.ts";
import { joinHeader, lacksFirstName } from "./_join_header.ts";
import { isLabelled, TOTAL } from "./_labels.ts";
import { type Line, usualWidth } from "./_line.ts";
import type { Lines } from "./_look_ahead.ts";
import { startsLikeNote } from "./_note_start.ts";
import { type Sum, sumsFor } from "./_sums.ts";
import type { Expected } from "./expected.ts";

const SAMPLE_ROWS = 24;
/** Among fewer, one bad record hides what a column holds. */
const FEW_RECORDS = 3;

/** The rows that hold anything at a table's start. The title is that of the first table. */
interface FirstRows {
  readonly title: readonly Line[];
  readonly header: readonly Line[];
  readonly sample: readonly Line[];
  /** The sums to go on with, if some rows have been added up already. */
  readonly sums?: readonly Sum[] | undefined;
}

/** What the data rows of one table are like, and what they add up to so far. */
export class Body {
  readonly title: readonly Line[];
  readonly header: readonly Line[];
  readonly sample: readonly Line[];
  /** Whether reading starts somewhere in the table, so that no sum can be known. */
  readonly isMidway: boolean;
  /** The header as one row. */
  readonly names: readonly string[];
  readonly hasRowNames: boolean;
  readonly columns: ValueColumns;
  /** How many fields and how many values a row usually has. */
  readonly width: number;
  readonly usualValues: number;
  readonly sums: readonly Sum[];
  /** The columns that most of the first rows have filled. Only a row like a total needs them. */
  readonly usualColumns = lazily(() => usualColumnsOf(this.sample, this.width));
  /** The columns that every row has filled, apart from the headings of groups. */
  filled: readonly number[];
  /** What the first cells of rows have been like, so that a note can be told from them. */
  longestLead = 0;
  hasMarkedLeads = false;
  hasLoneCells = false;
  hasRowsLikeHeader = false;
  /** Whether its cells start with a space, as those of prose do behind a comma. */
  readonly isPadded: boolean;
  readonly expected: Expected | undefined;
  rows = 0;

  constructor(rows: FirstRows, expected?: Expected, isMidway = false) {
    const { title, header, sample, sums } = rows;
    this.isMidway = isMidway;
    this.title = title;
    this.header = header;
    this.sample = sample;
    this.expected = expected;
    this.isPadded = [...header, ...sample.slice(0, 1)].some(({ cells }) =>
      cells[1]?.startsWith(" ")
    );
    this.hasRowNames = header.length === 1 && lacksFirstName(header[0]!, sample, !expected);
    this.names = this.hasRowNames ? ["", ...joinHeader(header)] : joinHeader(header);
    this.columns = new ValueColumns(sample);
    this.width = usualWidth(sample) ?? header[0]?.cells.length ?? 0;
    this.usualValues = mostCommon(sample.map((row) => this.columns.values(row))) ?? 0;
    this.sums = isMidway ? [] : sums ?? sumsFor(this.columns, this.width, sample);
    this.filled = times(this.width, (column) => column);
    for (const line of isMidway ? sample : []) this.add(line);
  }

  /** Learns from a row of data. */
  add(line: Line): void {
    for (const sum of this.sums) sum.add(sum.amountOf(line));
    this.longestLead = Math.max(this.longestLead, line.lead.length);
    this.hasRowsLikeHeader ||= this.header[0] !== undefined && line.repeats(this.header[0]);
    this.hasMarkedLeads ||= line.filled > 1 && startsLikeNote(line.lead);
    if (line.filled === 1 && (this.width > 2 || this.usualValues > 0)) this.hasLoneCells = true;
    else if (line.filled < this.width || line.cells.length !== this.width) {
      this.hasLoneCells ||= line.filled === 1;
      this.filled = this.filled.filter((column) => line.has(column));
    }
    this.rows++;
  }

  /** Whether it is only the next page of another, which has shown more of its records and has their sums. */
  continues(other: Body): boolean {
    if (this.names.length === 0 || !sameItems(this.names, other.names)) return false;
    if (this.width !== other.width) return other.width === other.names.length;
    if (this.sample.length < FEW_RECORDS) return other.sample.length >= this.sample.length;
    return other.sample.length >= FEW_RECORDS &&
      this.columns.count === other.columns.count &&
      this.columns.agreeWith(other.columns);
  }

  /** After a subtotal, and on a new page. */
  startGroup(): void {
    for (const sum of this.sums) sum.group = 0;
  }
}

function usualColumnsOf(sample: readonly Line[], width: number): number[] {
  const records = sample.filter((row) => !isLabelled(row, TOTAL()));
  return times(width, (column) => column).filter((column) =>
    2 * records.filter((row) => row.has(column) && !row.isDash(column)).length > records.length
  );
}

/** The first rows of a table, up to what may be the header of another. */
export function sampleOf(lines: Lines, from: number): Line[] {
  const rows: Line[] = [];
  let last = from - 1;
  const headerWidth = from > 0 ? lines.at(last)!.cells.length : undefined;
  for (const [line, at] of lines.filled(from)) {
    const { length } = line.cells;
    const hasOtherWidth = length !== headerWidth && length !== rows.at(-1)?.cells.length;
    const isApart = at > last + 1 || hasOtherWidth;
    if (isApart && mayStartTable(line, rows) && !goesOn(lines.at(at + 1), rows, headerWidth)) break;
    last = at;
    rows.push(line);
    if (rows.length === SAMPLE_ROWS) break;
  }
  const wide = rows.filter((row) => row.filled > 1);
  return wide.length > 0 && rows[0]!.cells.length > 1 ? wide : rows;
}

/** Whether a row is a record like those above, or the first sound one. No table starts just above it. */
function goesOn(line: Line | undefined, above: readonly Line[], headerWidth?: number): boolean {
  if (!line?.kinds.some(isValue)) return false;
  const asWide = above.filter(({ cells }) => cells.length === line.cells.length);
  if (asWide.length === 0) return line.cells.length === headerWidth;
  return asWide.some(({ kinds }) =>
    kinds.every((kind, at) => kind === "empty" || isValue(kind) === isValue(line.kinds[at]))
  );
}

/** After a break: words under rows of values or far narrower ones, or anything wide under words. */
function mayStartTable(line: Line, above: readonly Line[]): boolean {
  if (line.filled < 2 || line.quoting.isUnclosed) return false;
  const isFarWider = above.length > 0 && above.every((row) => line.filled > row.cells.length + 1);
  if (isFarWider && above[0]!.filled > 1 && !line.kinds.some(isValue)) return true;
  if (above.every((row) => !row.kinds.some(isValue))) {
    return above.length > 1 && above.at(-1)!.filled > 1;
  }
  return !line.kinds.some(isValue) &&
    above.some((row) => row.filled > 1 && 2 * row.count(isValue) >= row.filled);
}
