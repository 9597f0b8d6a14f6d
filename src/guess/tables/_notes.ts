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
  const lacksDate = body.columns.kinds[0] === "time" && line.kinds[0] === "word" &&
    line.filled === 2;
  const isScrap = around.isApart && (line.cells.length < body.width || lacksDate) &&
    2 * line.filled <= body.width;
  return isScrap || isMarkedAsNote(line, body, around.isApart) || isNumberedNote(line, body) ||
    line.filled === 1 && line.kinds[line.first] === "word" && isLoneRemark(line, body, around);
}

/** Whether a row is a note by what it says itself: it is a sentence, or has a note's mark. */
export function isStatedNote(line: Line, body: Body): boolean {
  if (isProse(line, body) || isPageTitle(line, body)) return true;
  const isNarrow = line.cells.length < body.width;
  if (line.filled === 1 && isSentence(line.lead) && !isSquashedRow(line, body)) {
    return isNarrow || line.lead.length > MUCH_LONGER * body.longestLead;
  }
  if (!hasNoteMark(line.lead)) return false;
  return isNarrow || /[:：]$/.test(line.lead) || line.filled === 1 && !body.hasMarkedLeads;
}

function isSentence(text: string): boolean {
  const words = wordsIn(text);
  return words >= WORDS_OF_A_SENTENCE || words >= WORDS_OF_PROSE && /[.!。]$/.test(text);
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
  return pieces.every((piece, at) =>
    at === 0 || piece.startsWith(" ") || /\d$/.test(pieces[at - 1]!) && /^\d{3}\b./.test(piece)
  ) &&
    wordsIn(pieces.join("")) >= WORDS_OF_A_SENTENCE - 1 &&
    2 * kinds.filter(isValue).length < extent;
}

/** For `Source: census` or `* estimated`, unless records start like that too. */
function isMarkedAsNote(line: Line, body: Body, isApart: boolean): boolean {
  if (!startsLikeNote(line.lead)) return false;
  if (line.cells.length < body.width) return true;
  const lacksValues = body.columns.count > 0 && body.columns.values(line) === 0;
  if (line.filled === 1 && lacksValues) return true;
  return (line.filled === 1 || lacksValues) && (!body.hasMarkedLeads || isApart);
}

/** For `1,Without hazardous waste`: a number where records have names, and prose for a value. */
function isNumberedNote({ filled, cells, lead }: Line, { columns, longestLead }: Body): boolean {
  return filled === 2 && /^\(?[\d*]{1,2}\)?$/.test(lead) && longestLead > lead.length &&
    !columns.kinds[0] && columns.kinds[1] !== undefined && wordsIn(cells[1]!) > 2;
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
  return isApart && (isWordy || precedesNote || !hasLoneCells && !mayBeRecord) ||
    isWordy && precedesNote;
}

/** For `(3 rows)` under one column. Anything else in a list of words may be one of them. */
function isClosingLineOfList(line: Line, body: Body, isApart: boolean): boolean {
  if (/^\(\d+ (?:rows?|records?)\b.*\)$/.test(line.lead)) return true;
  return startsLikeNote(line.lead) && (body.columns.count > 0 || isApart && !body.hasMarkedLeads);
}

/** For a row of data that has another delimiter, and so is one cell. */
function isSquashedRow(line: Line, { width, columns }: Body): boolean {
  if (line.cells.length >= width || width < 3) return false;
  return [",", ";", "\t", "|", " "].some((delimiter) => {
    const pieces = new Line(line.lead.split(delimiter));
    return delimiter === " "
      ? columns.values(pieces) > 1 && columns.names(pieces) <= columns.values(pieces) &&
        isValue(pieces.kinds[0])
      : pieces.cells.length === width && columns.names(pieces) === 0;
  });
}
