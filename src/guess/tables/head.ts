// Where the first table starts, and how tall its header is. Every reader asks this.
import {
  type CellKind,
  couldBeNames,
  hasValue,
  HEADER_SAMPLE,
  isValue,
  kindOf,
  namesAxis,
  standsOut,
} from "../../core/cells/kinds.ts";
import { countFilled, type Row, startsNote } from "../../core/cells/text.ts";
import { FEW_ROWS } from "../../core/rows/reporter.ts";
import {
  featuresOf,
  type Limit,
  MARGIN,
  Readings,
  type Spaced,
  spaced,
  type State,
  type Weights,
} from "./_model.ts";
import { WEIGHTS } from "./_weights.ts";
import { joinHeader, SAMPLE_ROWS } from "./body.ts";
import { type Head, isMeasured, type LabelConfig, Line, type Lines, rowsBetween } from "./line.ts";
import { endsAsKey, hasKey, isDetail, isHeading, isUnit } from "./words.ts";

// The plain reading stands unless the model is clearly against it. It is asked three questions in
// turn: is there a title, is there a header, and does that have a second row?

/** The lead that a guess needs against a full row of names. */
const PLAIN_MARGIN = 4;
/** A guess that clears its margin by less is in doubt, as is one that would have won without it. */
const CLEAR = 2;
const FEW_RECORDS = 5;

function likeliestHead(all: readonly Spaced[], config: LabelConfig): Head | undefined {
  if (all.length === 0) return undefined;
  const rows = withFewerRecords(all);
  const weights = config.header === true ? withHeader(WEIGHTS) : WEIGHTS;
  const readings = new Readings(featuresOf(rows), weights, limitOf(rows, config));
  const isTitleInDoubt = settleTitle(readings, rows, config);
  const top = readings.best().findIndex((state) => state !== "title");
  if (top < 0) return undefined;
  readings.restrict((state, at) => at > top || (state === "title") === (at < top));

  const { line } = rows[top]!;
  const lead = readings.settle(top, "names", marginOfHeader(rows, top));
  const isHeaderInDoubt = lead > 0
    ? lead < CLEAR && line.kinds.some(isValue)
    : lead > -2 * MARGIN || mayNameByNumbers(line);
  const areUnitsInDoubt = lead > 0 && namesTable(rows, top) && settleUnits(readings, rows, top);

  const states = readings.best();
  const head = headAt(all, [...states, ...all.slice(rows.length).map(() => states.at(-1)!)], top);
  if (isTitleInDoubt) return { ...head, doubt: "title" };
  if (isHeaderInDoubt) return { ...head, doubt: "header" };
  return areUnitsInDoubt ? { ...head, doubt: "units" } : head;
}

/** Of the rows at the end that are all alike, a few say all that there is to know. */
function withFewerRecords(rows: readonly Spaced[]): readonly Spaced[] {
  const { cells, kinds } = rows.at(-1)!.line;
  if (!kinds.some(isValue)) return rows;
  const last = rows.findLastIndex(({ line, isApart }) =>
    isApart || line.cells.length !== cells.length ||
    kinds.some((kind, at) => isValue(kind) !== isValue(line.kinds[at]))
  );
  return rows.slice(0, last + 1 + 2 * FEW_RECORDS);
}

/** For a caller who has said that there is a header: no record comes before one. */
function withHeader({ features, moves }: Weights): Weights {
  const start = { ...moves.start, first: -Infinity };
  return { features, moves: { ...moves, start, title: { ...moves.title, first: -Infinity } } };
}

/** What the caller has said, and what needs no model, as limits on it. */
function limitOf(rows: readonly Spaced[], config: LabelConfig): Limit {
  const leastTitleRows = config.hasNoTitle ? 0 : countComments(rows);
  const hasNoTitle = config.hasNoTitle || isList(rows) || areEvenWords(rows);
  const mostTitleRows = hasNoTitle ? 0 : firstFitting(rows, config);
  return (state, at) => {
    if (at < leastTitleRows) return state === "title";
    // A header or a record that a quote has damaged is to be told of, and not skipped.
    const { quoting, filled } = rows[at]!.line;
    if (quoting.isBroken && filled > 1 && state === "title") return false;
    if (state === "title") return at < Math.min(mostTitleRows, rows.length - 1);
    return state !== "units" || !quoting.isBroken;
  };
}

/** Nothing could show a header further down among rows of words that are all of one width. */
function areEvenWords(rows: readonly Spaced[]): boolean {
  const { length } = rows[0]!.line.cells;
  const areEven = rows.every(({ line, isApart }) => line.cells.length === length && !isApart);
  const hasValues = rows.slice(-FEW_RECORDS).some(({ line }) => line.kinds.some(isValue));
  return areEven && !hasValues && namesTable(rows, 0);
}

/** Without a header, a row that fits the caller's types is no title. */
function firstFitting(
  rows: readonly Spaced[],
  { header, headerRows, expected }: LabelConfig,
): number {
  const names = typeof header === "object" ? header : [];
  if (!expected || (names !== header && headerRows !== 0)) return Infinity;
  const fits = expected.testFor(names, names.length || rows.at(-1)!.line.cells.length);
  const first = rows.findIndex(({ line }) => line.filled > 1 && fits(line.cells));
  return first < 0 ? Infinity : first;
}

/** For lines such as `# exported today` at the top. One alone may also name a list. */
function countComments(rows: readonly Spaced[]): number {
  const count = rows.findIndex(({ line }) =>
    line.filled > 1 || !/^(?:#|%|\/\/)(?: |$)/.test(line.lead)
  );
  if (count < 0) return rows.length;
  return count === 1 && isList(rows) ? 0 : count;
}

/** For one column, in which a line here and there may hold a delimiter. */
function isList(rows: readonly Spaced[]): boolean {
  const isWide = (at: number) => rows[at]?.line.cells.length !== 1;
  return !rows.some(({ isApart }, at) => isWide(at) && (isApart || isWide(at + 1)));
}

/** Asks about the first row, and the first that could head a table. Gives whether that leaves doubt. */
function settleTitle(readings: Readings, rows: readonly Spaced[], config: LabelConfig): boolean {
  const names = rows.findIndex((_, at) => namesTable(rows, at));
  const margin = names < 0 ? Infinity : marginOfTable(rows, names);
  const tableLead = names < 0 ? -Infinity : readings.settle(names, "title", margin);
  const lead = names === 0 ? tableLead : readings.settle(0, "title", marginOfTop(rows, config));
  return isClose(lead) || (tableLead > 0 && margin > PLAIN_MARGIN);
}

function isClose(lead: number): boolean {
  return lead > -MARGIN && lead < CLEAR;
}

/** Names above two records are a table, unless they may be settings such as `Holder,Ash` and `Account,42`. */
function marginOfTable(rows: readonly Spaced[], at: number): number {
  const [names, first, second] = rows.slice(at, at + 3).map(({ line }) => line);
  const isShared = (kind: CellKind, column: number) =>
    isValue(kind) && kind === second?.kinds[column];
  if (!first!.kinds.some(isShared)) return PLAIN_MARGIN;
  if ([first!, second!].some(({ lead }) => hasKey(lead) || isDetail(lead))) return PLAIN_MARGIN;
  return names!.cells.some(isHeading) ? Infinity : 2 * PLAIN_MARGIN;
}

/** The first row's. Under given names, it may as well be a short record. */
function marginOfTop(rows: readonly Spaced[], { header }: LabelConfig): number {
  const [first, second] = rows;
  // No plain reading explains a lone cell that is set apart from wider rows.
  if (second?.isApart && first!.line.filled === 1 && second.line.filled > 1) return -PLAIN_MARGIN;
  if (typeof header === "object") return 2 * PLAIN_MARGIN;
  // A shorter row above a full one of names is no record, so nothing is lost either way.
  const { cells, extent, filled } = first!.line;
  if (!second || filled < extent || !namesTable(rows, 1)) return MARGIN;
  const headsValues = extent < second.line.extent && rows[2]!.line.kinds.some(isValue);
  return extent < cells.length || headsValues ? -MARGIN : MARGIN;
}

/** Whether a row has a name for each column of the next two, or of most of the next few. */
function namesTable(rows: readonly Spaced[], at: number): boolean {
  const { filled, extent, kinds, isDrawn, lead } = rows[at]!.line;
  if (endsAsKey(lead)) return false;
  if (isDrawn || filled < extent || kinds.some(isMeasured)) return false;
  const next = rows.slice(at + 1, at + 1 + FEW_RECORDS);
  // A header may lack one name.
  const isAsWide = ({ line }: Spaced) =>
    line.extent <= extent + Number(filled > 1 && line.kinds.some(isValue)) &&
    line.cells.length >= extent;
  if (next[0] && next[0].line.extent > extent && !isAsWide(next[0])) return false;
  const isTable = 2 * next.filter(isAsWide).length > next.length ||
    (next.length > 1 && next.slice(0, 2).every(isAsWide));
  return isTable && (filled > 1 || isList(rows));
}

/** A row of words is taken for names, and so is an axis of numbers. A row with other values is not. */
function marginOfHeader(rows: readonly Spaced[], top: number): number {
  const [first, ...below] = rows.slice(top, top + HEADER_SAMPLE).map(({ line }) => line);
  const names = first!.count((kind, at) => kind === "word" && isValue(below[0]?.kinds[at]));
  const values = first!.count(isMeasured);
  if (names > values) return -2 * PLAIN_MARGIN;
  if (values === 0) return -MARGIN;
  if (namesAxis(first!.cells, below.map(({ cells }) => cells))) return -2 * PLAIN_MARGIN;
  return names > 0 || isHeading(first!.lead) || first!.first > 0 ? MARGIN : 2 * PLAIN_MARGIN;
}

/** For `Site,10` and `Pupil,1,2,3`: words, and then rising whole numbers that could name columns. */
function mayNameByNumbers({ cells, kinds, lead }: Line): boolean {
  const numbers = cells.slice(kinds.findIndex((kind) => kind !== "word"));
  if (kinds[0] !== "word" || !numbers.every((cell) => /^\d+$/.test(cell))) return false;
  const rise = numbers.every((cell, at) => at === 0 || Number(cell) > Number(numbers[at - 1]));
  return rise && (numbers.length > 2 || isHeading(lead));
}

/** Asks about the row under a full row of names. Gives whether that leaves doubt. */
function settleUnits(readings: Readings, rows: readonly Spaced[], top: number): boolean {
  if (top > 0) return isClose(readings.settle(top + 1, "units", MARGIN));
  const second = secondRowOf(rows);
  const lead = readings.settle(1, "units", second === "record" ? Infinity : PLAIN_MARGIN);
  return isClose(lead) || (lead > 0 && second === "words");
}

/**
 * What the second row of a plain table has above the values: `units`, `words` that may be more names,
 * or too little to be anything but a `record`. `Ann,absent,late` has its own name, and so needs more.
 */
function secondRowOf(rows: readonly Spaced[]): "units" | "words" | "record" {
  const cells = rows[1]!.line.cells.map((cell) => cell.trim());
  const below = rows.slice(2, 2 + FEW_RECORDS);
  const isAboveValues = (at: number) => below.some(({ line }) => isValue(line.kinds[at]));
  const words = cells.filter((cell, at) => cell !== "" && isAboveValues(at));
  if (words.length === 0 || words.some((word) => isMeasured(kindOf(word)))) return "record";
  const units = words.filter(isUnit).length;
  if (cells[0] !== "" && !isAboveValues(0) && !isUnit(cells[0]!)) {
    return units === words.length || new Set(words).size >= FEW_RECORDS ? "words" : "record";
  }
  if (2 * units >= words.length) return "units";
  return words.length > 2 ? "words" : "record";
}

/** The head whose first row is `rows[top]`, in a reading. */
export function headAt(rows: readonly Spaced[], states: readonly State[], top: number): Head {
  function endOf(first: number, others: State): number {
    const end = states.findIndex((state, at) => at > first && state !== others);
    return end < 0 ? states.length : end;
  }
  const first = states[top] === "names" ? endOf(top, "units") : top;
  const start = rows[top]!.at;
  const end = first > top ? rows[first - 1]!.at + 1 : start;
  return { start, end, recordsEnd: rows[endOf(first, "data") - 1]!.at + 1 };
}

// Where the first table starts, and how tall its header is. Every reader asks this.

const STEADY_ROWS = 16;
/** A list of settings or a preamble may be long, and its rows all alike. */
const LONGEST_LIST = 128;

/** Whether a table has surely started among the first rows, so that no more are needed. */
export function showsHead(rows: readonly Row[]): boolean {
  if (rows.length % FEW_ROWS > 0 || rows.length === 0) return false;
  if (startsPlainly(rows)) return true;
  const last = rows.slice(-STEADY_ROWS);
  if (last.filter((row) => countFilled(row) > 2).length > STEADY_ROWS / 2) return true;
  return rows.length >= LONGEST_LIST && !last.some((row) => startsNote(row[0]!));
}

export function startOf(cell: string): "letter" | "sign" | "nothing" {
  if (cell === "") return "nothing";
  return /^[a-z\xc0-\ufefe]/i.test(cell) ? "letter" : "sign";
}

export function startsWithLetter(cell: string): boolean {
  return startOf(cell) === "letter";
}

/**
 * For a full row of words above rows of its width that all start alike, as those of a title and of
 * a table hardly do. It has no title, whatever follows.
 */
function startsPlainly(rows: readonly Row[]): boolean {
  const [names, ...below] = rows.slice(0, FEW_ROWS);
  const start = startOf(below[0]?.[0] ?? "");
  return names !== undefined && names.every(startsWithLetter) &&
    below.every((row) => row.length === names.length && startOf(row[0]!) === start);
}

/** It looks at the rows that `showsHead` asks for, and gives nothing if all are notes or blank. */
export function findHead(rows: readonly Row[], config: LabelConfig): Head | undefined {
  let count = 0;
  while (count < rows.length && !showsHead(rows.slice(0, count))) count += FEW_ROWS;
  return headOf(rows.slice(0, count).map((cells) => new Line(cells)), config);
}

export function headOf(lines: readonly Line[], config: LabelConfig): Head | undefined {
  const isPlain = startsPlainly(lines.map(({ cells }) => cells));
  const head = isPlain && hasOneRowOfNames(lines)
    ? { start: 0, end: 1, recordsEnd: lines.length }
    : likeliestHead(spaced(lines), isPlain ? { ...config, hasNoTitle: true } : config);
  return head && asGiven(lines, head, config);
}

/** Whether the first row has only words of its own, and the second none where the last has a value. */
function hasOneRowOfNames([names, ...below]: readonly Line[]): boolean {
  const isAlike = ({ cells }: Line) => cells.some((cell, at) => cell === names!.cells[at]);
  if (hasValue(names!.cells) || below.some(isAlike)) return false;
  const mayBeUnit = (kind: string, at: number) =>
    (kind === "word" || kind === "filler") && isValue(below.at(-1)!.kinds[at]);
  return !below[0]?.kinds.some(mayBeUnit);
}

/** The same head, with as many rows as the options allow. */
export function asGiven(lines: readonly Line[], head: Head, config: LabelConfig): Head {
  const count = config.headerRows ?? countRows(lines, head, config);
  if (count === undefined) return head;
  let end = head.start;
  for (let left = count; left > 0 && end < lines.length; end++) if (lines[end]!.filled > 0) left--;
  return { ...head, end, doubt: head.doubt === "title" ? "title" : undefined };
}

/** How many rows a header has, if that may not be what was guessed. */
function countRows(lines: readonly Line[], head: Head, config: LabelConfig): number | undefined {
  const { header, isOneTable } = config;
  if (typeof header === "object") {
    const below = lines.slice(head.end).map(({ cells }) => cells);
    if (!lines.slice(head.start, head.end).some(({ cells }) => standsOut(cells, below))) return 0;
  }
  return isOneTable && head.end > head.start + 1 ? 1 : undefined;
}

/**
 * The row that has the caller's names. Of several, it is the first with the most. If each has only
 * one, it is the guess: a setting such as `Name,Ash` may stand above the header.
 */
export function headWithNames(
  lines: Lines,
  given: Head | undefined,
  config: LabelConfig,
): Head | undefined {
  const sought = config.sought!;
  const guess = withNamesFirst(lines, given, config);
  const header = guess ? rowsBetween(lines, guess.start, guess.end) : [];
  // Whoever leaves the other columns to guesses gets the names for them that a guess gives.
  if (!config.expected && sought.countNames(joinHeader(header)) > 0) return guess;
  let start = -1;
  let most = 0;
  for (let at = 0, line = lines.at(0); line; at++, line = lines.at(at)) {
    const isGuessed = header.includes(line);
    const count = isGuessed || couldBeNames(line.cells) ? sought.countNames(line.cells) : 0;
    const isAsGood = isGuessed && count === 1 && most === 1 && !line.repeats(lines.at(start)!);
    if (count > most || isAsGood) {
      start = at;
      most = count;
    }
    if (isGuessed && count > 0) break;
    // Names that are joined from several rows are in none of them.
    if (isGuessed && sought.countNames(joinHeader(header)) > most) return guess;
  }
  if (start < 0) return guess;
  // A first record that is wrong in every cell is to be rejected, so only plain units join the header.
  const below = header.includes(lines.at(start)!) ? rowsBetween(lines, start + 1, guess!.end) : [];
  const end = below.length > 0 && below.every(hasOnlyUnits) ? guess!.end : start + 1;
  const recordsEnd = start === guess?.start ? guess.recordsEnd : end + SAMPLE_ROWS;
  return { start, end, recordsEnd, isNamedByTop: true };
}

/** For `sku,qty,36`, which is taken for a record unless the caller has said that there is a header. */
function withNamesFirst(
  lines: Lines,
  guess: Head | undefined,
  config: LabelConfig,
): Head | undefined {
  if (config.header !== "auto" || !guess || guess.end > guess.start) return guess;
  const head = headOf(rowsBetween(lines, 0, guess.recordsEnd), { ...config, header: true });
  return head && config.sought!.areInFirstRow(lines.at(head.start)!.cells) ? head : guess;
}

function hasOnlyUnits(line: Line): boolean {
  return line.cells.every((cell, at) => !line.has(at) || isUnit(cell.trim()));
}
