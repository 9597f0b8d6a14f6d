// Writes the rejected rows as a file that can be mended and imported again.
import { type Encoding, findEncoding } from "../../stream/encodings/encodings.ts";
import { describe, remembering, sameItems, times } from "../../stream/helpers/basics.ts";
import { extentOf, isBlank, type Row } from "../../core/cells/text.ts";
import type { DetectedDialect } from "../../core/dialect/dialect.ts";
import { createIssue, quoted } from "../../core/issues/issues.ts";
import { fieldsOf, positionOfField, type RowGroup, traceAt } from "../../core/rows/row_group.ts";
import { writeAll } from "../../core/writing/write_csv.ts";
import type { ImportResult, RejectedRow } from "./options.ts";

// The columns that `writeRejected` adds. Files with these headings are stored, so they never change.

export const PROBLEMS = "Problems (ignored on import)";

/** Above a cell that a row has beyond its header. Without a heading, it would hide the fault. */
function surplusHeading(index: number): string {
  return `Extra cell ${index + 1} (must be empty)`;
}

export function isSurplusHeading(heading = ""): boolean {
  return /^Extra cell \d+ \(must be empty\)$/.test(heading);
}

export function isAddedHeading(heading: string): boolean {
  return heading === PROBLEMS || isSurplusHeading(heading);
}

/** The positions of the columns that the sender's own file had. */
export function ownPositions(header: Row): number[] {
  return [...header.keys()].filter((at) => !isAddedHeading(header[at]!));
}

/** A row that has come again with a cell too many has that fault again. */
export function withSurplusFault(row: RowGroup, header: Row): RowGroup {
  const cells = fieldsOf(row, 0);
  const at = cells.findIndex((cell, at) => isSurplusHeading(header[at]) && !isBlank(cell));
  if (at < 0) return row;
  const fault = createIssue({
    code: "too_many_fields",
    cause: `this record has the extra cell ${quoted(cells[at]!)}`,
    hint: "the row was sent back for that, and has not been mended",
  }, positionOfField(traceAt(row, 0), at));
  return row.with(row.layout, row.values, [...row.faults ?? [], fault]);
}

/** Each costs a cell in every row, so the last of them takes all further cells. */
const MOST_SURPLUS_COLUMNS = 20;

/** Rejected rows that stood under one header. */
interface Section {
  readonly header: Row;
  readonly rows: RejectedRow[];
}

/**
 * Makes a file to send back: the rejected rows under the file's own headings, in its dialect and
 * encoding, with a last column that says what is wrong. Formulas are guarded. An import with
 * `escapeFormulas: true` takes the mended file as it is.
 *
 * @example
 * ```ts
 * import { importCsv, writeRejected } from "@rowflow/csv";
 *
 * const result = await importCsv("SKU;Qty\nA1;4\nB2;none\n", { types: { qty: "number" } });
 * new TextDecoder().decode(writeRejected(result));
 * // SKU;Qty;Problems (ignored on import)
 * // B2;none;"Line 3: ""none"" in Qty is not a number"
 * ```
 */
export function writeRejected(
  result: Pick<ImportResult<unknown>, "rejected" | "header" | "dialect">,
): Uint8Array<ArrayBuffer> {
  const { rejected, header, dialect } = result ?? {};
  if (!Array.isArray(rejected) || !Array.isArray(header) || !dialect) {
    throw new TypeError(`expected the result of importCsv, not ${describe(result)}`);
  }
  const rows = sectionsOf(rejected, header).flatMap((section) => rowsOf(section, dialect));
  const encoding = findEncoding(dialect.encoding);
  const encodable = encodableIn(encoding);
  const text = writeAll(rows.map((cells) => cells.map(encodable)), {
    ...dialect,
    bom: dialect.bom && encoding.name.startsWith("utf-"),
    escapeFormulas: true,
    trailingNewline: true,
  });
  return encoding.encoder(true)(text, true).bytes;
}

function sectionsOf(rejected: readonly RejectedRow[], first: Row): Section[] {
  const sections: Section[] = [];
  for (const row of rejected) {
    const { header = first } = row;
    if (!sameItems(header, sections.at(-1)?.header)) sections.push({ header, rows: [] });
    sections.at(-1)!.rows.push(row);
  }
  return sections.length > 0 ? sections : [{ header: first, rows: [] }];
}

/** A file that has been sent back before has added columns already, and they are made anew. */
function rowsOf({ header, rows }: Section, dialect: DetectedDialect): string[][] {
  const problems = rows.map((row) => problemsOf(row, dialect));
  if (header.length === 0) return rows.map(({ cells }, at) => [...cells, problems[at]!]);

  const own = header.filter((heading) => !isAddedHeading(heading));
  const table = rows.map(({ cells }) => withoutLastBlanks(ownCells(cells, header), own.length));
  // The last columns may have no heading, and still be the table's own.
  const fitting = table.filter((_, at) => !isTooWide(rows[at]!));
  const width = widthOf([own, ...fitting]);
  const surplus = Math.min(widthOf([own, ...table]) - width, MOST_SURPLUS_COLUMNS);
  const gap = dialect.quote === null ? standInFor(dialect) : dialect.delimiter;
  return [
    [...fitted(own, width, gap), ...times(surplus, surplusHeading), PROBLEMS],
    ...table.map((cells, at) => [...fitted(cells, width + surplus, gap), problems[at]!]),
  ];
}

/** A short row is taken to have lost its old problem. In a long one, that has moved to the right. */
function ownCells(cells: Row, header: Row): Row {
  const at = header.indexOf(PROBLEMS);
  const excess = cells.length - header.length;
  return at < 0 || excess < 0 ? cells : cells.toSpliced(at + excess, 1);
}

function isTooWide({ issues }: RejectedRow): boolean {
  return issues.some(({ code }) => code === "too_many_fields");
}

function widthOf(rows: readonly Row[]): number {
  return rows.reduce((most, { length }) => Math.max(most, length), 0);
}

function withoutLastBlanks(cells: Row, least: number): Row {
  return cells.slice(0, Math.max(least, extentOf(cells)));
}

function fitted(cells: Row, width: number, gap: string): string[] {
  if (cells.length <= width) return times(width, (at) => cells[at] ?? "");
  return [...cells.slice(0, width - 1), cells.slice(width - 1).join(gap)];
}

/** A dialect without quotes cannot hold its own marks in a cell. */
function problemsOf({ issues }: RejectedRow, dialect: DetectedDialect): string {
  const { quote, backslashes, delimiter, newline = "\n" } = dialect;
  const text = issues.map(({ problem }) => problem).join(". ");
  if (quote !== null || backslashes) return text;
  const marks = new Set(`${delimiter}${newline}\r\n`);
  const characters = Array.from(text, (one) => marks.has(one) ? standInFor(dialect) : one);
  return characters.join("").trim();
}

function standInFor({ delimiter }: DetectedDialect): string {
  return delimiter.includes(" ") ? "_" : " ";
}

/**
 * Makes a function that puts `?` for each character that an encoding lacks. The encoder's own stand-ins
 * would come after quoting and guarding, and in Shift_JIS that for `−` is a formula's sign.
 */
function encodableIn(encoding: Encoding): (text: string) => string {
  const standIn = remembering((character: string) => {
    const { end } = encoding.encoder(false)(character, true);
    return end === character.length ? character : "?";
  }, Infinity);
  return (text) => text.replace(/[^ -~]/gu, standIn);
}
