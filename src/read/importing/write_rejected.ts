// Writes the rejected rows as a file that can be mended and imported again.
import { type Encoding, findEncoding } from "../../stream/encodings/encodings.ts";
import { describe, remembering, sameItems, times } from "../../stream/helpers/basics.ts";
import { extentOf, type Row } from "../../core/cells/text.ts";
import type { DetectedDialect } from "../../core/dialect/dialect.ts";
import type { WriteOptions } from "../../core/writing/options.ts";
import { writeAll } from "../../core/writing/write_csv.ts";
import { GuessedDecoding } from "../../guess/encoding/guess_encoding.ts";
import {
  guardInside,
  keysOf,
  lineNote,
  NOTES,
  PROBLEMS,
  spellNotes,
  surplusHeading,
} from "../returns/format.ts";
import { amountsIn } from "../returns/spellings.ts";
import { notesOfRow, type UnseenFault } from "../returns/unseen_faults.ts";
import type { ImportResult, RejectedRow } from "./options.ts";

/** Each costs a cell in every row, so the last of them takes all further cells. */
const MOST_SURPLUS_COLUMNS = 20;

/** The `notes` of a rejected row. */
export interface RowNotes extends TableNotes {
  readonly faults: readonly UnseenFault[];
}

export interface TableNotes {
  readonly width: number;
  /** How each column was read, as the heading of the notes says it. */
  readonly spellings: string;
}

/** Rejected rows that stood under one header, and were read alike. */
interface Section {
  readonly header: Row;
  notes: TableNotes | undefined;
  readonly rows: RejectedRow[];
}

/**
 * Makes a file to send back: the rejected rows under the file's own headings, with its delimiter and
 * encoding, and a last column that says what is wrong. Formulas are guarded. An import takes the mended
 * file as it is, and reads each cell as it did the first time.
 *
 * @example
 * ```ts
 * import { importCsv, writeRejected } from "@rowflow/csv";
 *
 * const result = await importCsv("SKU;Qty\nA1;4\nB2;none\n", { types: { qty: "number" } });
 * new TextDecoder().decode(writeRejected(result));
 * // SKU;Qty;Import notes (keep this column);Problems (ignored on import)
 * // B2;none;[line 3];"Line 3: ""none"" in Qty is not a number"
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
  const { delimiter, newline = "", sepLine, trim } = dialect;
  const options = {
    // A spreadsheet knows no other quotes and line ends than RFC 4180's.
    delimiter: /["\r\n]/.test(delimiter) ? "," : delimiter,
    newline: ["\n", "\r"].includes(newline) ? newline : "\r\n",
    sepLine,
    trim: trim && delimiter !== " ",
    escapeFormulas: true,
    trailingNewline: true,
  };
  const encoding = findEncoding(dialect.encoding);
  const inUnicode = (encoding: Encoding, bom: boolean) =>
    encoding.encoder(true)(writeAll(rows, { ...options, bom }), true).bytes;
  if (encoding.name.startsWith("utf-")) return inUnicode(encoding, dialect.bom);
  return inCodePage(rows, options, encoding) ?? inUnicode(findEncoding("utf-8"), true);
}

/** Gives nothing if the encoding lacks a character of the sender's, or these few rows would not show which it is. */
function inCodePage(
  rows: readonly Row[],
  options: WriteOptions,
  encoding: Encoding,
): Uint8Array<ArrayBuffer> | undefined {
  const encodable = encodableIn(encoding);
  const plain = rows.map((cells) => cells.with(-1, encodable(cells.at(-1)!)));
  const text = writeAll(plain, options);
  const { bytes } = encoding.encoder(true)(text, true);
  return new GuessedDecoding().decode(bytes, true).text === text ? bytes : undefined;
}

/** A row that the caller has made has no notes, and goes with those around it. */
function sectionsOf(rejected: readonly RejectedRow[], first: Row): Section[] {
  const sections: Section[] = [];
  for (const row of rejected) {
    const { header = first } = row;
    const notes = notesOf(row);
    const last = sections.at(-1);
    const isReadAlike = !notes || !last?.notes || notes.spellings === last.notes.spellings;
    if (!isReadAlike || !sameItems(header, last?.header)) {
      sections.push({ header, notes, rows: [] });
    }
    sections.at(-1)!.notes ??= notes;
    sections.at(-1)!.rows.push(row);
  }
  return sections.length > 0 ? sections : [{ header: first, notes: undefined, rows: [] }];
}

function notesOf({ notes }: RejectedRow): RowNotes | undefined {
  return notes as RowNotes | undefined;
}

/** A table without a header gets blank headings, as only a header can show that the file is a returned one. */
function rowsOf({ header, notes, rows }: Section, dialect: DetectedDialect): string[][] {
  const least = Math.max(header.length, notes?.width ?? 0);
  const table = rows.map((row) => withoutLastBlanks(withOpenQuote(row, dialect), least));
  // The last columns may have no heading, and still be the table's own.
  const width = Math.max(least, widthOf(table.filter((_, at) => !isTooWide(rows[at]!))));
  const surplus = Math.min(Math.max(0, widthOf(table) - width), MOST_SURPLUS_COLUMNS);
  const keys = keysOf(header, width);
  const { spellings = "" } = notes ?? {};
  const amounts = amountsIn(spellings, keys);
  const heading = `${NOTES} ${spellings}`.trim();
  const lines = rows.map((row, at) => {
    const cells = fitted(table[at]!, width + surplus, dialect.delimiter);
    const own = notesOfRow(
      cells,
      notesOf(row)?.faults ?? [],
      keys,
      hasMovedCells(row) ? [] : amounts,
    );
    const problems = row.issues.map(({ problem }) => problem).join(". ");
    return [...cells, spellNotes([lineNote(row.line), ...own]), problems];
  });
  const headings = [
    ...fitted(header, width, ""),
    ...times(surplus, surplusHeading),
    heading,
    PROBLEMS,
  ];
  return [headings, ...lines].map((cells) => cells.map(guardInside));
}

/** The quote that was not closed is put back, so that the sender has something to mend. */
function withOpenQuote(row: RejectedRow, { quote }: DetectedDialect): Row {
  const [at] = notesOf(row)?.faults.find(({ code }) => code === "unclosed_quote")?.cells ?? [];
  const cell = row.cells[at ?? -1];
  if (cell === undefined || /^["']/.test(cell)) return row.cells;
  return row.cells.with(at!, `${quote ?? ""}${cell}`);
}

function isTooWide({ issues }: RejectedRow): boolean {
  return issues.some(({ code }) => code === "too_many_fields");
}

function hasMovedCells(row: RejectedRow): boolean {
  return isTooWide(row) || row.issues.some(({ code }) => code === "too_few_fields");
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

/**
 * Makes a function that puts `?` for each character of a problem that an encoding lacks. The encoder's
 * own stand-ins would come after quoting and guarding, and in Shift_JIS that for `−` is a formula's sign.
 */
function encodableIn(encoding: Encoding): (text: string) => string {
  const standIn = remembering((character: string) => {
    const { end } = encoding.encoder(false)(character, true);
    return end === character.length ? character : "?";
  }, Infinity);
  return (text) => text.replace(/[^ -~]/gu, standIn);
}
