// A row is a total if its label says so, and it has the sums or the gaps of one.
import { hasHeader, isValue, kindOf } from "../../core/cells/kinds.ts";
import { isDigit, type Row } from "../../core/cells/text.ts";
import type { Syntax } from "../../core/dialect/dialect.ts";
import { Block, scanText } from "../../core/tokens/block.ts";
import { Scanner } from "../../core/tokens/scanner.ts";
import { Body, kindsOfColumns, MOST_LISTED, Sum, sumsFor } from "./body.ts";
import { Line, type Lines, type Ruling } from "./line.ts";
import {
  BALANCE,
  hasLabel,
  hasSummaryWord,
  hasWord,
  LONGEST_LABEL,
  STATISTIC,
  TOTAL,
} from "./words.ts";

/** Without a label, sums with fewer digits than these may be there by chance. */
const LEAST_DIGITS = 2;

/** If so many have all had a name, a last row without one is worth telling of. */
const MANY_RECORDS = 8;

const PROVEN: Ruling = { role: "total" };
const GUESSED: Ruling = { role: "total", isGuess: true };
const KEPT: Ruling = { role: "data", looksLike: "total" };

/** Where a row stands. It is `last` if no record follows, and `under` a total that is. */
type Place = "inside" | "last" | "under";

/**
 * The rulings on a run of odd rows, with its totals found. `isEnd` says that the table ends in it.
 * Each is worked out only when it is asked for, so that the sums have come up to its row.
 */
export function* withTotals(
  lines: readonly Line[],
  rulings: readonly Ruling[],
  body: Body,
  isEnd: boolean,
): Generator<Ruling> {
  const mayBeSummary = (line: Line) =>
    line.isDrawn || hasSummaryWord(line) || hasWord(line, STATISTIC);
  const isRecord = (line: Line, at: number) => rulings[at]!.role === "data" && !mayBeSummary(line);
  const lastRecord = isEnd ? lines.findLastIndex(isRecord) : lines.length;
  let placeAtEnd: Place = "last";
  for (const [at, ruling] of rulings.entries()) {
    const place: Place = at < lastRecord ? "inside" : placeAtEnd;
    const total = rulingOnTotal(lines[at]!, body, place);
    if (total?.role === "total" && place !== "inside") placeAtEnd = "under";
    yield total && (total.role === "total" || ruling.role === "data") ? total : ruling;
  }
}

/** Gives nothing for a row that shows no sign of a total or a balance. */
function rulingOnTotal(line: Line, body: Body, place: Place): Ruling | undefined {
  if (line.extent < 2 || !line.kinds.some(isValue)) return undefined;
  if (place === "inside" && !hasSummaryWord(line)) return undefined;
  const ruling = asTotal(line, body, place) ?? asBalance(line, body, place) ??
    asSummary(line, body, place);
  return ruling === GUESSED && body.expected ? KEPT : ruling;
}

function asTotal(line: Line, body: Body, place: Place): Ruling | undefined {
  const sums = body.sums.filter((sum) => sum.digitsMatched(line) > 0);
  const isLast = place !== "inside";
  const isMisplaced = body.isMisplaced(line);
  const lacking = body.usualColumns().filter((column) => line.lacks(column));
  const gaps = lacking.length;
  if (hasLabel(line, TOTAL(), body.names)) {
    // A small amount that equals the only one above it is no sum.
    const hasSums = sums.some((sum) =>
      sum.count > 1 || sum.digitsMatched(line) > LEAST_DIGITS || gaps > 0
    );
    if (hasSums || isMisplaced) return PROVEN;
    if (body.isMidway) return isLast ? PROVEN : { ...KEPT, needsSums: true };
    if (!isLast) return gaps > 0 ? KEPT : undefined;
    if (gaps === 0) return place === "under" ? PROVEN : KEPT;
    // Records may have such gaps too.
    const isSure = body.expected ||
      lacking.some((column) => body.filled.includes(column));
    return isSure ? PROVEN : GUESSED;
  }
  if (isDated(line, body)) return undefined;
  const digits = sums.reduce(
    (count, sum) => count + (sum.count > 1 ? sum.digitsMatched(line) : 0),
    0,
  );
  const hasSums = digits >= LEAST_DIGITS;
  // `Total Paints` is a name, unless it is unlike the records in some other way too.
  if (hasWord(line, TOTAL())) {
    if (hasSums) return gaps > 0 || isMisplaced ? PROVEN : KEPT;
    return isMisplaced && gaps > 0 ? GUESSED : undefined;
  }
  const lacksName = isMisplaced || (line.first > 0 && body.filled.includes(0));
  if (!isLast || !lacksName) return undefined;
  if (hasSums) return GUESSED;
  if (body.isMidway) return KEPT;
  const standsOut = gaps > 1 || body.rows >= MANY_RECORDS;
  return standsOut && !line.kinds.includes("word") ? KEPT : undefined;
}

/** For `Closing balance,,84.50` among dated records. One that has its date needs more gaps. */
function asBalance(line: Line, body: Body, place: Place): Ruling | undefined {
  if (!body.kinds.includes("time") || !hasWord(line, BALANCE)) return undefined;
  const isHollow = body.filled.filter((column) => !line.has(column)).length > 1;
  const isBare = hasLabel(line, BALANCE, []);
  const isUnlike = body.isMisplaced(line) || (isHollow && place !== "inside");
  if (isDated(line, body)) return isBare && isUnlike ? PROVEN : undefined;
  if (isBare) return PROVEN;
  return isUnlike ? GUESSED : undefined;
}

/** For an `Average` or `Total of all depots` right under the last total. */
function asSummary(line: Line, body: Body, place: Place): Ruling | undefined {
  const label = [TOTAL(), STATISTIC, BALANCE].find((label) => hasWord(line, label));
  if (place !== "under" || !label) return undefined;
  return hasLabel(line, label, body.names) ? PROVEN : GUESSED;
}

/** A row that has its own date where the records have theirs is one of them. `1:30` may be a sum. */
function isDated({ kinds, cells }: Line, body: Body): boolean {
  return kinds.some((kind, at) =>
    kind === "time" && body.kinds[at] === "time" && !/^\s*\d+:/.test(cells[at]!)
  );
}

/** For the total that advertising and video reports put right under their header. */
export function rulingOnOpening(lines: Lines, body: Body): Ruling | undefined {
  const line = lines.at(0)!;
  const isLabelled = hasLabel(line, TOTAL(), body.names);
  if (!isLabelled && line.first === 0) return undefined;
  if (!body.sums.some((sum) => isSumOfRowsBelow(lines, sum))) return undefined;
  return isLabelled ? PROVEN : KEPT;
}

function isSumOfRowsBelow(lines: Lines, { column, decimal }: Sum): boolean {
  const line = lines.at(0)!;
  const sum = new Sum(column, decimal);
  const bound = 2 * Math.abs(sum.amountOf(line));
  for (let at = 1;; at++) {
    const row = lines.at(at);
    if (!row?.has(0) || !(sum.size < bound)) break;
    sum.add(sum.amountOf(row));
  }
  return sum.count > 2 && sum.digitsMatched(line) >= LEAST_DIGITS;
}

/** The rows that show which columns hold amounts, and which are filled as a rule. */
const SAMPLE_ROWS = 8;
/** So much of a table is only kept. Few tables end in a label, and the others need no sums. */
const KEPT_LENGTH = 1 << 20;
/** About what a cell takes up as a string of its own. */
const LENGTH_OF_CELL = 32;

/** Whether the first words of a row have the word for a total in them. Only then does it need a closer look. */
function mayBeTotal(width: number, cellAt: (position: number) => string): boolean {
  for (let at = 0; at < width; at++) {
    const cell = cellAt(at);
    if (cell !== "" && kindOf(cell) === "word") {
      return cell.length <= LONGEST_LABEL && TOTAL().test(cell);
    }
  }
  return false;
}

/** The same for a record. No bare label starts with a digit, so no string is made of such a cell. */
export function mayBeTotalRecord(block: Block, record: number): boolean {
  const first = block.firstField(record);
  return mayBeTotal(
    block.width(record),
    (at) => isDigit(block.charCodeAt(block.offset(first + at))) ? "" : block.cell(first + at),
  );
}

/** Whether a row is labelled `Total` or the like, rather than having a name with that word in it. */
export function hasTotalLabel(cells: Row, names: Row): boolean {
  return mayBeTotal(cells.length, (at) => cells[at]!) &&
    hasLabel(new Line(cells), TOTAL(), names);
}

/** Follows a table's rows, and says of the last whether it is their total. It asks nothing else of them. */
export class RunningTotal {
  readonly #header: boolean | "auto";
  readonly #selected: () => readonly number[] | undefined;
  /** The first rows, which are not in the sums yet. */
  readonly #kept: (Row | Passage)[] = [];
  #keptRows = 0;
  #keptLength = 0;
  /** Set once the table is too long to keep. */
  #sums: readonly Sum[] | undefined;

  /** `header` says whether the first row is one, and `selected` gives the columns that are read. */
  constructor(header: boolean | "auto", selected: () => readonly number[] | undefined) {
    this.#header = header;
    this.#selected = selected;
  }

  add(cells: Row): void {
    const sums = this.#runningSums();
    if (sums) addRow(sums, cells);
    else this.#keep(cells, 1, LENGTH_OF_CELL * cells.length);
  }

  /** For records of one width. */
  addRecords(block: Block, from: number, to: number): void {
    if (from === to) return;
    const sums = this.#runningSums();
    if (sums) return addRecords(sums, block, from, to);
    const passage = { text: block.keepText(from, to), syntax: block.syntax };
    this.#keep(passage, to - from, block.start(to) - block.start(from));
  }

  /** Whether the last row, which has a total's label, also has the sums or the gaps of one. Ask only once. */
  isProvenBy(cells: Row): boolean {
    const { header, sample } = this.#firstLines();
    const body = new Body({ title: [], header, sample, sums: this.#sums });
    let skipped = header.length;
    for (const rows of this.#kept) {
      if ("syntax" in rows) {
        const block = scanText(rows.text(), rows.syntax);
        addRecords(body.sums, block, skipped, block.count);
      } else if (skipped === 0) addRow(body.sums, rows);
      skipped = 0;
    }

    return rulingOnTotal(new Line(cells), body, "last")?.role === "total";
  }

  #keep(rows: Row | Passage, count: number, length: number): void {
    this.#kept.push(rows);
    this.#keptRows += count;
    this.#keptLength += length;
  }

  #runningSums(): readonly Sum[] | undefined {
    const isLong = this.#keptLength > KEPT_LENGTH && this.#keptRows > SAMPLE_ROWS;
    if (isLong) this.#sums ??= this.#chooseSums();
    return this.#sums;
  }

  /** To read amounts that nobody has asked for would take half as long again, so those that are read come first. */
  #chooseSums(): Sum[] {
    const { sample } = this.#firstLines();
    const selected = this.#selected();
    const sums = selected ? sumsOf(sample.map((line) => onlyAt(selected, line))) : [];
    return sums.length > 0 ? sums : sumsOf(sample);
  }

  #firstLines(): { header: Line[]; sample: Line[] } {
    const first: Row[] = [];
    for (const rows of this.#kept) {
      if (first.length === SAMPLE_ROWS) break;
      first.push(..."syntax" in rows ? rowsOf(rows, SAMPLE_ROWS - first.length) : [rows]);
    }
    const hasNames = this.#header === "auto" ? hasHeader(first) : this.#header;
    const sample = first.map((cells) => new Line(cells));
    return { header: sample.splice(0, Number(hasNames)), sample };
  }
}

function addRow(sums: readonly Sum[], cells: Row): void {
  const line = new Line(cells);
  for (const sum of sums) sum.add(sum.amountOf(line));
}

/** It makes no string of most cells. */
function addRecords(sums: readonly Sum[], block: Block, from: number, to: number): void {
  for (let record = from, count; record < to; record += count) {
    const width = block.width(record);
    count = block.endOfWidth(record, Math.min(to, record + MOST_LISTED), width) - record;
    for (const sum of sums) {
      if (sum.column >= width) continue;
      sum.addAll(sum.list(block, block.firstField(record), width, count), count);
    }
  }
}

function sumsOf(sample: readonly Line[]): Sum[] {
  return sumsFor(kindsOfColumns(sample), sample[0]?.cells.length ?? 0, sample);
}

function onlyAt(columns: readonly number[], { cells }: Line): Line {
  return new Line(cells.map((cell, at) => columns.includes(at) ? cell : ""));
}

/** Ordinary records and any empty lines among them as their text, which costs little to keep. */
interface Passage {
  readonly text: () => string;
  readonly syntax: Syntax;
}

function rowsOf({ text, syntax }: Passage, most: number): Row[] {
  const scanner = new Scanner(text(), syntax, { final: true });
  const rows: Row[] = [];
  for (let at = 0; rows.length < most && at < scanner.text.length;) {
    const block = new Block(scanner.text, syntax, scanner.scan(at, 1));
    if (block.count > 0 && !block.isEmptyLine(0)) rows.push(block.cells(0));
    at = block.start(block.count);
  }
  return rows;
}
