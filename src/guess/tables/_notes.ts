// Which of the rows at a table's end are notes, rather than sparse rows of data.
import { isValue } from "../../core/cells/kinds.ts";
import type { Body } from "./_body.ts";
import { Line, withoutDigits, wordsIn } from "./_line.ts";
import { hasNoteMark, startsLikeNote } from "./_note_start.ts";

const WORDS_OF_PROSE = 4;
const WORDS_OF_A_SENTENCE = 7;
/** How much longer than the first cell of any row a sentence must be. */
const MUCH_LONGER = 1.5;
const MOST_TITLE_ROWS = 8;
/** A record may lack this many values at once, and so be left with only its name. */
const MOST_MISSING_VALUES = 3;

/** What lies around a row at a table's end. */
interface Surroundings {
  /** A blank row precedes it. */
  readonly isApart: boolean;
  /** A row that is plainly a note follows it. */
  readonly precedesNote: boolean;
}

export function isFootnote(line: Line, body: Body, around: Surroundings): boolean {
  if (isProse(line, body)) return true;
  if (isSquashedRow(line, body)) return false;
  if (body.width === 1) return isClosingLineOfList(line, body, around.isApart);
  if (around.isApart && isScrap(line, body)) return true;
  if (isMarkedAsNote(line, body, around.isApart) || isNumberedNote(line, body)) return true;
  const isLoneText = line.filled === 1 && line.kinds[line.first] === "word";
  return isLoneText && isLoneRemark(line, body, around);
}

/** For `Printed,3 May` under wider records: at most half a row, and short or without its date. */
function isScrap(line: Line, { columns, width }: Body): boolean {
  if (2 * line.filled > width) return false;
  const lacksDate = columns.kinds[0] === "time" && line.kinds[0] === "word" && line.filled === 2;
  return line.cells.length < width || lacksDate;
}

/** Whether a row is a note by what it says itself: it is a sentence, or has a note's mark. */
export function isStatedNote(line: Line, body: Body): boolean {
  if (isProse(line, body) || isPageTitle(line, body)) return true;
  const isNarrow = line.cells.length < body.width;
  if (line.filled === 1 && isSentence(line.lead) && !isSquashedRow(line, body)) {
    return isNarrow || line.lead.length > MUCH_LONGER * body.longestLead;
  }
  if (!hasNoteMark(line.lead)) return false;
  if (isNarrow || /[:：]$/.test(line.lead)) return true;
  return line.filled === 1 && !body.hasMarkedLeads;
}

function isSentence(text: string): boolean {
  const words = wordsIn(text);
  if (words >= WORDS_OF_A_SENTENCE) return true;
  return words >= WORDS_OF_PROSE && /[.!。]$/.test(text);
}

/** For the title of a report, which each page repeats with its own number. */
function isPageTitle(line: Line, { title }: Body): boolean {
  const textOf = ({ cells, extent }: Line) => withoutDigits(cells.slice(0, extent).join());
  return title.slice(0, MOST_TITLE_ROWS).some((other) => textOf(other) === textOf(line));
}

/** For `Prices are, unless marked, in euros.`: a sentence that its commas have cut into cells. */
export function isProse({ cells, extent, kinds }: Line, body: Body): boolean {
  const pieces = cells.slice(0, extent);
  if (extent < 2 || body.isPadded || body.columns.count === 0 || kinds[0] !== "word") return false;
  const areJoined = pieces.slice(1).every((piece, at) => continuesProse(pieces[at]!, piece));
  if (!areJoined || wordsIn(pieces.join("")) < WORDS_OF_A_SENTENCE - 1) return false;
  return 2 * kinds.filter(isValue).length < extent;
}

/** In prose, a comma has a space behind it, or parts the thousands of `1,200 tonnes`. */
function continuesProse(before: string, after: string): boolean {
  if (after.startsWith(" ")) return true;
  return /\d$/.test(before) && /^\d{3}\b./.test(after);
}

/** For `Source: census` or `* estimated`, unless records start like that too. */
function isMarkedAsNote(line: Line, body: Body, isApart: boolean): boolean {
  if (!startsLikeNote(line.lead)) return false;
  if (line.cells.length < body.width) return true;
  const lacksValues = body.columns.count > 0 && body.columns.values(line) === 0;
  if (line.filled === 1 && lacksValues) return true;
  if (body.hasMarkedLeads && !isApart) return false;
  return line.filled === 1 || lacksValues;
}

/** For `1,Without hazardous waste`: a number where records have names, and prose for a value. */
function isNumberedNote({ filled, cells, lead }: Line, { columns, longestLead }: Body): boolean {
  if (filled !== 2 || !/^\(?[\d*]{1,2}\)?$/.test(lead)) return false;
  const haveNames = !columns.kinds[0] && longestLead > lead.length;
  return haveNames && columns.kinds[1] !== undefined && wordsIn(cells[1]!) > 2;
}

/** For a sentence, or any words where records have a value. Against the sparse record `Oak,,`. */
function isLoneRemark(line: Line, body: Body, { isApart, precedesNote }: Surroundings): boolean {
  const { columns, hasLoneCells } = body;
  const isWordy = wordsIn(line.lead) >= WORDS_OF_PROSE;
  if (columns.kinds[line.first]) return line.first === 0 || isWordy || isApart;
  const isLong = isSentence(line.lead) && line.first === 0 && body.rows > 0 &&
    line.lead.length > MUCH_LONGER * body.longestLead;
  if (isLong && (columns.count > 0 || !hasLoneCells)) return true;
  if (isWordy && columns.count > 1 && line.cells.length === 1) return true;
  if (columns.count === 0) return isApart && line.cells.length < body.width;
  const mayBeRecord = line.first === 0 && line.cells.length === body.width &&
    columns.count <= MOST_MISSING_VALUES && line.lead.length <= MUCH_LONGER * body.longestLead;
  if (!isApart) return isWordy && precedesNote;
  if (isWordy || precedesNote) return true;
  return !hasLoneCells && !mayBeRecord;
}

/** For `(3 rows)` under one column. Anything else in a list of words may be one of them. */
function isClosingLineOfList(line: Line, body: Body, isApart: boolean): boolean {
  if (/^\(\d+ (?:rows?|records?)\b.*\)$/.test(line.lead)) return true;
  if (!startsLikeNote(line.lead)) return false;
  const isListOfValues = body.columns.count > 0;
  return isListOfValues || (isApart && !body.hasMarkedLeads);
}

/** For a row of data that has another delimiter, and so is one cell. */
function isSquashedRow(line: Line, { width, columns }: Body): boolean {
  if (line.cells.length >= width || width < 3) return false;
  return [",", ";", "\t", "|", " "].some((delimiter) => {
    const pieces = new Line(line.lead.split(delimiter));
    if (delimiter !== " ") return pieces.cells.length === width && columns.names(pieces) === 0;
    // Any sentence has spaces, so most of the pieces must be values.
    const values = columns.values(pieces);
    return values > 1 && columns.names(pieces) <= values && isValue(pieces.kinds[0]);
  });
}
