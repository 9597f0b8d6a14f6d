// Which of the rows above a table's first values are its header.

import type { CellKind } from "../../core/cells/kinds.ts";
import { startsNote } from "../../core/cells/notes.ts";
import { isCurrency, SYMBOL } from "../../core/cells/units.ts";
import { lazily } from "../../stream/helpers/lazily.ts";
import type { ValueColumns } from "./_columns.ts";
import type { Line } from "./_line.ts";
import type { Placed } from "./_look_ahead.ts";

const MARKED_UNIT = lazily(() =>
  /^[(\[].*[)\]]$|[%°/‰²³µΩ\p{Sc}]|\b(?:number|percent|per|thousand|million|billion|dollar|euro|index|unit|ton|tonne|degree|second|met[er]{2})s?\b/iu
);

const SHORT_WORD = lazily(() => /^\p{L}{1,4}\d?$/u);
const COUNTED = /^(?:days?|years?|hours?|count)$/;

/** Fewer rows do not show what every record has. */
const FEW_ROWS = 8;

/** The first rows that hold values, and their columns. */
export interface ValueRows {
  readonly sample: readonly Line[];
  readonly columns: ValueColumns;
  /** Where the last filled cell of any of them ends. */
  readonly extent: number;
}

/** For `day,item,sum`, and `,min,max` whose first column needs no name. */
export function namesEveryColumn(line: Line, extent: number): boolean {
  const names = new Set(line.cells.slice(1, extent).map((cell) => cell.trim()));
  return line.extent >= extent && names.size === extent - 1 && !names.has("");
}

/** The index of the header's last row. Those after it head a group, or are data without values. */
export function lastHeaderRow(rows: readonly Placed[], values: ValueRows): number {
  let last = 0;
  let isComplete = false;
  for (let at = 1; at < rows.length; at++) {
    const [line] = rows[at]!;
    isComplete ||= rows.slice(0, last + 1)
      .some(([row]) => namesEveryColumn(row, values.extent) && !isSettings(row));
    const carriesOn = line.repeats(rows[last]![0]) || isUnderline(line) ||
      continuesName(rows[at]!, rows[last]!, values);
    const namesIndex = last > 0 && namesDates(line, values);
    const addsToHeader = isComplete ? addsUnits : addsNames;
    if (carriesOn || namesIndex || addsToHeader(line, values)) last = at;
    else if (isComplete && line.filled > 1 && line.first === 0) break;
  }
  return last;
}

/** For `-,-,-`, with a dash even where a record has its name. */
export function isUnderline({ cells, extent, filled }: Line): boolean {
  return filled > 2 && cells.slice(0, extent).every((cell) => cell.trim() === "-");
}

/** For `,min,max,min,max` under names that span columns. */
function addsNames(line: Line, { columns }: ValueRows): boolean {
  const isAboveValues = (kind: CellKind, column: number) =>
    kind !== "filler" && kind !== "empty" && columns.kinds[column] !== undefined;
  if (line.first > 0 && line.count(isAboveValues) > 0) return true;
  return line.filled > 1 && columns.names(line) > 0;
}

/** For `,code,,` right under `country,postal,people,area`, where every record names its country. */
function continuesName([line, at]: Placed, [above, aboveAt]: Placed, values: ValueRows): boolean {
  const { sample, columns } = values;
  const isLoneWord = line.filled === 1 && line.kinds[line.first] === "word";
  if (!isLoneWord || line.first === 0 || /\s/.test(line.lead)) return false;
  const isUnderName = at === aboveAt + 1 && aboveAt > 0 && above.has(line.first) && above.has(0);
  if (!isUnderName || columns.count < 2 || sample.length <= FEW_ROWS) return false;
  return sample.every((row) => row.first === 0 && row.cells[line.first]?.trim() !== line.lead);
}

/** For `Date,,`, which pandas writes under a header of several rows to name the first column. */
function namesDates(line: Line, { columns }: ValueRows): boolean {
  return line.extent === 1 && /^(?:date|time)\w*$/i.test(line.lead) && columns.kinds[0] === "time";
}

/** For `s,degC` or `,(kg)` under a complete header. Against `Ann,absent`, which is a record. */
function addsUnits(line: Line, { columns, sample }: ValueRows): boolean {
  if (columns.names(line) === 0 || sample.some((row) => row !== line && isAlike(row, line))) {
    return false;
  }
  const isAboveValues = (column: number) => columns.kinds[column] !== undefined;
  const fillsTextColumn = line.count((kind, at) => kind === "word" && !isAboveValues(at)) > 0;
  const words = line.cells.filter((_, at) => isAboveValues(at) && line.kinds[at] === "word");
  if (!fillsTextColumn) return (line.first > 0 || line.filled > 1) && !areStandIns(words);
  const units = words.filter((word) =>
    MARKED_UNIT().test(word.trim()) || SHORT_WORD().test(word.trim())
  );
  return words.length === 0 || new Set(words).size > 2 || units.length > 1 ||
    units.some((unit) => /^[(\[]/.test(unit));
}

/** For `,pending,pending`: one word wherever a value is still to come. Against `,kg,kg`. */
function areStandIns(words: readonly string[]): boolean {
  const word = words[0]?.trim() ?? "";
  return new Set(words).size === 1 && !isUnit(word);
}

export function isUnit(word: string): boolean {
  return MARKED_UNIT().test(word) || SYMBOL.test(word) || COUNTED.test(word) || isCurrency(word);
}

/** Whether a record has one of the row's words in the same column, or losses spelt as `(1,000)`. */
function isAlike({ cells }: Line, line: Line): boolean {
  const isInBrackets = (cell = "") => /^\(\d[\d.,]*\)$/.test(cell);
  return line.cells.some((cell, at) => {
    if (line.kinds[at] !== "word") return false;
    return cells[at] === cell || (isInBrackets(cell) && cells.some(isInBrackets));
  });
}

/** The index of the header's first row. Those before it are a title that has several cells. */
export function firstHeaderRow(rows: readonly Placed[], values: ValueRows): number {
  return rows.findIndex((row, at) => !isTitle(row, rows.slice(at + 1), values));
}

function isTitle(
  [line, at]: Placed,
  rest: readonly Placed[],
  { sample, extent }: ValueRows,
): boolean {
  const below = rest.map(([row]) => row);
  if (line.first > 0 || !below.some((row) => row.filled > 1)) return false;
  if (line.filled === 1) return true;
  const [next, nextAt] = rest[0]!;
  const width = sample[0]!.cells.length;
  const isAboveNames = below.some((row) => row.first === 0 && namesEveryColumn(row, extent));
  const hasOtherWidth = line.cells.length !== width && next.cells.length === width;
  const isAboveCaption = next.cells.length === 1 && width > 1;
  const isUnlikeNames = hasOtherWidth || isAboveCaption || isSettings(line);
  if (isAboveNames && isUnlikeNames) return true;
  const isShort = line.filled === line.extent && 2 * line.extent <= extent;
  if (!isShort || !below.some((row) => row.first === 0 && row.filled > 1)) return false;
  const isApart = nextAt > at + 1;
  return next.first === 0 || (isApart && isAboveNames);
}

/** For a logger's `TOA5,Site 1,4711,CPU:main`, or `Account:,42`. */
function isSettings(line: Line): boolean {
  if (line.first > 0) return false;
  const hasKey = /[:=]$/.test(line.lead) || line.cells.some((cell) => /^[\w ]+=\S/.test(cell));
  const isComment = startsNote(line.lead) && line.filled < line.cells.length;
  return line.kinds.includes("number") || hasKey || isComment;
}
