// Labels the rows that do not fit their table.
import { times } from "../../stream/helpers/basics.ts";
import { isValue } from "../../core/cells/kinds.ts";
import {
  featuresOf,
  type Limit,
  MARGIN,
  Readings,
  type Spaced,
  spaced,
  type State,
} from "./_model.ts";
import { WEIGHTS } from "./_weights.ts";
import { type Body, kindsOfColumns, SAMPLE_ROWS } from "./body.ts";
import { headAt } from "./head.ts";
import {
  bareName,
  filledFrom,
  type Head,
  isMeasured,
  type Line,
  type Lines,
  linesUpTo,
  type Ruling,
} from "./line.ts";
import {
  hasKey,
  hasLabel,
  hasNoteMark,
  hasSummaryWord,
  hasWord,
  isHeading,
  isProse,
  isSentence,
  STATISTIC,
  TOTAL,
  withoutDigits,
} from "./words.ts";

// Which of the odd rows at a table's end are records, notes, or the title and header of the next.

/** What is decided about the next rows, unless they turn out to be totals, and a head behind them. */
export interface Step {
  readonly rulings: readonly Ruling[];
  /** Whether the table ends among these rows. */
  readonly isEnd?: boolean;
  readonly head?: Head | undefined;
  /** The first of the rows that belong to that head, as its title. */
  readonly titleAt?: number;
}

/** Odd rows. They end above the header `again`, or with a sure record if the table `goesOn`. */
interface Run {
  readonly rows: readonly Line[];
  readonly mayHoldHeader: boolean;
  readonly again?: Head;
  readonly goesOn?: boolean;
}

/** The records that the model sees above a run. */
const CONTEXT = 6;
/** A record that is set apart may lack this many values at once, and be left with only its name. */
const FEW_VALUES = 3;
/** Each question takes two passes over the run. */
const MOST_QUESTIONS = 6;
/** More odd rows than these are no notes, but records that look like them. */
const MOST_NOTES = 300;

const DATA: Ruling = { role: "data" };

/** Between records, only a comment is not one. */
function rulingInside(line: Line, body: Body): Ruling {
  const isComment = line.cells.length < body.width && /^(?:#|\/\/)\s/.test(line.lead);
  return isComment ? { role: "note" } : DATA;
}

function readEnd(lines: Lines, body: Body, run: Run): Step {
  const { length } = run.rows;
  // The model also sees some rows of whatever follows.
  const most = run.again ? CONTEXT : Number(run.goesOn ?? 0) * SAMPLE_ROWS;
  const seen = linesUpTo(lines, (filledFrom(lines, length, most).at(-1) ?? length - 1) + 1);
  const filled = run.rows.filter(({ filled }) => filled > 0).length;
  const areTooMany = filled > MOST_NOTES && !run.mayHoldHeader;
  if (filled === 0 || areTooMany || lines.isStarved) {
    return { rulings: run.rows.map((row) => rulingInside(row, body)), head: run.again };
  }
  const [rows, states] = statesOf(seen, body, run);
  const top = states.findIndex((state, at) => state === "names" && rows[at]!.at < length);
  const head = run.again ?? (top < 0 ? undefined : headAt(rows, states, top));
  let rulings = times(head?.start ?? length, () => DATA);
  let isApart = false;
  rows.filter(({ at }) => at < rulings.length).forEach((row, index) => {
    const state = states[index] ?? "data";
    isApart = state !== "data" && (isApart || row.isApart);
    // Above a repeated header, a lone cell may as well be the last record of a page.
    const isTitle = state === "caption" && isApart && row.line.filled === 1 && top >= 0;
    const isGuess = !isTitle && !saysItIsNote(row.line, body, isApart);
    rulings[row.at] = isOfRecord(state) ? rulingInside(row.line, body) : { role: "note", isGuess };
  });
  if (body.expected) rulings = rulings.map((ruling) => ruling.isGuess ? DATA : ruling);
  const lastRecord = rulings.findLastIndex((ruling, at) =>
    ruling === DATA && run.rows[at]!.filled > 0
  );
  const caption = rows.find(({ at }, index) => states[index] === "caption" && at > lastRecord);
  // The last record of a plain table stays one, whatever it says.
  const last = run.rows[lastRecord];
  if (last?.filled === 1 && body.width > 1 && hasNoteMark(last.lead)) {
    rulings[lastRecord] = { role: "data", looksLike: "note" };
  }
  const titleAt = head && caption ? Math.min(caption.at, rulings.length) : rulings.length;
  return { rulings, isEnd: head !== undefined || !run.goesOn, head, titleAt };
}

function isOfRecord(state: State): boolean {
  return state === "data" || state === "first";
}

/** The model reads the run, between the table's first rows and those that follow. */
function statesOf(seen: readonly Line[], body: Body, run: Run): [Spaced[], State[]] {
  const header = body.header.slice(-1);
  const above = [...header, ...body.sample.filter((row) => !seen.includes(row)).slice(0, CONTEXT)];
  const all = spaced([...above, ...seen], -above.length);
  const rows = all.slice(above.length);
  const isLawful = lawsFor(rows, body, run);
  const readings = new Readings(featuresOf(all), WEIGHTS, (state, at) => {
    if (at >= above.length) return isLawful(state, at - above.length);
    return at < header.length ? state === "names" : isOfRecord(state);
  });
  // The tables of one file tend to start with the same name, which the model cannot know.
  const namesake = rows.findIndex(({ line }) => line.filled > 1 && line.lead === header[0]?.lead);
  if (namesake >= 0 && run.mayHoldHeader) {
    readings.settle(above.length + namesake, "names", -6 * MARGIN);
  }
  // The table ends at the first row that is plainly unlike a record, or of which the model is sure.
  const best = readings.best();
  const mayEnd = !run.goesOn || best.includes("names", above.length);
  let questions = 0;
  for (const [index, { line, at, isApart }] of rows.entries()) {
    if (at >= run.rows.length || questions === MOST_QUESTIONS) break;
    const lacksAll = isApart && line.filled === 1 && body.usualValues > FEW_VALUES;
    const isStated = mayEnd && (lacksAll || saysItIsNote(line, body, isApart));
    if (!isStated && isOfRecord(best[above.length + index] ?? "data")) continue;
    questions++;
    if (readings.settle(above.length + index, "data", isStated ? 2 * MARGIN : -MARGIN) <= 0) break;
  }
  return [rows, readings.best().slice(above.length)];
}

/**
 * A row that belongs in its column is no note. In a plain table that is any row of its width, up to
 * the first break. In others it must also be spelt as the records are: `#1003` under `#1002`.
 */
function lawsFor(rows: readonly Spaced[], body: Body, run: Run): Limit {
  const { title, header, width, sample } = body;
  let isPlain = title.length === 0 && header.length < 2 && body.names.length <= width;
  const belongs = rows.map(({ line, isApart }) => {
    const isInPlace = line.cells.length === width && !body.isMisplaced(line);
    const mayBeTotal = hasLabel(line, TOTAL(), body.names) && line.kinds.includes("number");
    isPlain &&= isInPlace && !isApart && !mayBeTotal;
    const sketch = line.sketches[line.first];
    const alike = sample.filter((row) => row !== line && row.sketches[line.first] === sketch);
    const isSpeltAlike = isInPlace && sketch !== "a" && 2 * alike.length > sample.length;
    return isPlain || isSpeltAlike || isDamaged(line, width);
  });
  return (state, index) => {
    const { line, at } = rows[index]!;
    if (at === run.again?.start) return state === "names";
    if (at >= run.rows.length || isOfRecord(state)) return state !== "title";
    if (run.goesOn && at === run.rows.length - 1) return false;
    if (state === "names") return run.mayHoldHeader && (line.filled > 1 || line.first > 0);
    return state === "units" || (state !== "title" && !belongs[index]);
  };
}

/** For a record whose cells have run together, by a broken quote or another delimiter. */
function isDamaged({ quoting, cells, lead }: Line, width: number): boolean {
  const isSquashed = (delimiter: string) =>
    lead.split(delimiter).length === width && !lead.includes(`${delimiter} `);
  if (quoting.isBroken) return true;
  return cells.length === 1 && width > 2 && [",", ";", "\t", "|"].some(isSquashed);
}

/** Whether a row has a note's mark, is a sentence that stands out of the table, or repeats the title. */
function saysItIsNote(line: Line, body: Body, isApart: boolean): boolean {
  const { cells, lead } = line;
  const isOutOfPlace = isApart || cells.length < body.width || body.isMisplaced(line);
  const isText = hasKey(lead) || isProse(cells) || isSentence(lead);
  if (isOutOfPlace && isText) return true;
  if (line.isDrawn || hasNoteMark(lead)) return true;
  // Each page has its own number.
  const textOf = ({ cells, extent }: Line) => withoutDigits(cells.slice(0, extent).join());
  return body.title.slice(0, CONTEXT).some((row) => textOf(row) === textOf(line));
}

// The rows below a header. One that fits its columns is a record. The model is asked only about a run
// of odd rows that ends the table, or that may hold the header of another.

/** The rows under a possible header that show what it heads. */
const ROWS_BELOW = 6;

/** Labels the rows up to the next sure record, or up to the next header. */
export function nextStep(lines: Lines, body: Body): Step {
  const run: Line[] = [];
  let isApart = false;
  /** How many rows of several cells have followed a possible header, if there has been one. */
  let headed = -1;
  for (let line = lines.at(0); line && headed < SAMPLE_ROWS; line = lines.at(run.length)) {
    const again = line.filled > 0 && headerAgain(lines, run.length, body);
    if (again) return readEnd(lines, body, { rows: run, again, mayHoldHeader: false });
    if (run.length === 0 && isBareRecord(line, body)) return { rulings: [{ role: "data" }] };
    if (mayStartTable(lines, run.length, body, isApart)) headed = 0;
    else if (isRecord(line, body, run.length > 0)) {
      run.push(line);
      if (headed >= 0) {
        return readEnd(lines, body, { rows: run, goesOn: true, mayHoldHeader: true });
      }
      return { rulings: run.map((row) => rulingInside(row, body)) };
    } else if (headed >= 0 && line.filled > 1) headed++;
    // A title may stand between a break and a header.
    isApart = line.filled < 2 || (isApart && line.filled < body.width);
    run.push(line);
  }
  return readEnd(lines, body, { rows: run, mayHoldHeader: headed >= 0 });
}

/** Once a table has had a record without values, the next is no news. */
function isBareRecord(line: Line, body: Body): boolean {
  return body.hasBareRows && body.isBare(line) && !hasSummaryWord(line);
}

/** Whether a row surely is one. Behind odd rows, it must have most of the usual values. */
function isRecord(line: Line, body: Body, followsOddRow: boolean): boolean {
  const { width, usualValues, filled } = body;
  if (line.quoting.isBroken) return true;
  if (line.filled < (width > 1 ? 2 : 1)) return false;
  const mayBeTotal = hasSummaryWord(line) || (line.first > 0 && filled.includes(0));
  const isCutShort = line.cells.length < width && !filled.every((column) => line.has(column));
  if (mayBeTotal || isCutShort) return false;
  if (followsOddRow && (hasWord(line, STATISTIC) || body.isMisplaced(line))) return false;
  if (usualValues === 0) return !hasNoteMark(line.lead) || line.filled > 2;
  return 2 * body.countValues(line) > (followsOddRow ? usualValues : 0);
}

/** The header on a new page, or in a file that was joined on. An upload may reorder its names. */
function headerAgain(lines: Lines, start: number, body: Body): Head | undefined {
  const { header, expected } = body;
  const line = lines.at(start)!;
  const headTo = (end: number) => ({ start, end, recordsEnd: endOfPage(lines, end) });
  if (!header[0] || body.hasRowsLikeHeader || body.rows === 0) return undefined;
  if (!line.repeats(header[0])) {
    const hasNames = expected && body.countValues(line) === 0 &&
      expected.countNames(line.cells) > 1;
    return hasNames ? headTo(start + 1) : undefined;
  }
  // In a list of words, the name may just be one of them.
  if (body.width === 1 && !body.kinds[0] && !line.startsFile) return undefined;
  const rows = filledFrom(lines, start, header.length);
  const differs = rows.findIndex((at, index) => !lines.at(at)!.repeats(header[index]!));
  // The rule above a header may also close its table.
  if (line.isDrawn && (differs > 0 || rows.length < header.length)) return undefined;
  return headTo(rows.at(differs < 0 ? -1 : differs - 1)! + 1);
}

/** Where a page's first records end: at a break behind them, as another table may follow. */
function endOfPage(lines: Lines, from: number): number {
  const rows = filledFrom(lines, from, SAMPLE_ROWS);
  const last = rows.find((at, index) => rows[index + 1] !== at + 1);
  return last === undefined ? from : last + 1;
}

/**
 * Whether a row shows something that the table cannot explain: it is like a header, and the rows
 * below it have another width or other kinds of column. Behind a break, several names are enough.
 */
function mayStartTable(lines: Lines, at: number, body: Body, isApart: boolean): boolean {
  const { expected, names, width } = body;
  const line = lines.at(at)!;
  if (line.filled < 2 || body.rows === 0 || line.quoting.isBroken) return false;
  const hasOtherWidth = line.cells.length !== width;
  const followsBreak = isApart || line.startsFile;
  const mayBeRecord = body.usualValues === 0 || line.kinds.some(isValue);
  if (mayBeRecord && !followsBreak && !hasOtherWidth) return false;
  if (2 * line.count(isMeasured) >= line.filled) return false;

  const hasValue = line.count((kind, at) => isMeasured(kind) && body.kinds[at] !== undefined) > 0;
  if (hasValue && !hasOtherWidth) return false;

  const below = filledFrom(lines, at + 1, ROWS_BELOW).map((at) => lines.at(at)!);
  const fits = expected?.testFor(names, names.length || width);
  if (fits && (!isApart || [line, ...below].some(({ cells }) => fits(cells)))) return false;
  if (below.length === 0) return false;
  if (hasOtherWidth && below.slice(0, 3).every(({ cells }) => cells.length !== width)) return true;
  if (hasValue) return false;
  if (below.length > 1 && hasNewColumn(below, body)) return true;

  const overValues = line.count((kind, at) =>
    /word|period/.test(kind) && body.kinds[at] !== undefined && kind !== body.kinds[at]
  );
  const known = line.cells.filter((cell) => isHeading(cell) || names.includes(bareName(cell)));
  return followsBreak && overValues + known.length + Number(line.startsFile) > 1;
}

/** Whether rows have numbers or dates in a column where the records have always had something else. */
function hasNewColumn(rows: readonly Line[], { sample, filled }: Body): boolean {
  return kindsOfColumns(rows).some((kind, at) => {
    const isAlike = ({ kinds }: Line) =>
      isValue(kinds[at]) && (kinds[at] === "time") === (kind === "time");
    return kind !== undefined && filled.includes(at) && !sample.some(isAlike);
  });
}
