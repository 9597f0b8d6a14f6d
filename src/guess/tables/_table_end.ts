// Which of the odd rows at a table's end are records, notes, or the title and header of the next.
import { times } from "../../stream/helpers/numbers.ts";
import { type Body, SAMPLE_ROWS } from "./_body.ts";
import { featuresOf, type Spaced, spaced } from "./_features.ts";
import { headAt } from "./_likeliest_head.ts";
import type { Line } from "./_line.ts";
import { filledFrom, type Lines, linesUpTo } from "./_look_ahead.ts";
import { type Limit, MARGIN, Readings, type State } from "./_model.ts";
import { hasLabel, TOTAL } from "./_summaries.ts";
import { WEIGHTS } from "./_weights.ts";
import type { Head, Ruling } from "./roles.ts";
import { hasKey, hasNoteMark, isProse, isSentence, withoutDigits } from "./words.ts";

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
export function rulingInside(line: Line, body: Body): Ruling {
  const isComment = line.cells.length < body.width && /^(?:#|\/\/)\s/.test(line.lead);
  return isComment ? { role: "note" } : DATA;
}

export function readEnd(lines: Lines, body: Body, run: Run): Step {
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
    rulings[row.at] = isRecord(state) ? rulingInside(row.line, body) : { role: "note", isGuess };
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

function isRecord(state: State): boolean {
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
    return at < header.length ? state === "names" : isRecord(state);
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
    if (!isStated && isRecord(best[above.length + index] ?? "data")) continue;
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
    if (at >= run.rows.length || isRecord(state)) return state !== "title";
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
