import { broadKindOf } from "../../core/cells/kinds.ts";
import { standsOut } from "../../core/cells/header.ts";
import type { SampleReading, SampleRow } from "./_sample_reading.ts";

/** What the rules below look at. */
interface Measures extends Pick<SampleReading, "table" | "rows" | "width"> {
  readonly reading: SampleReading;
  readonly delimiter: string;
  /** The first few lines under the table's first, as they are written. */
  readonly lines: readonly string[];
  /** The share of the table's rows that have its width. */
  readonly evenShare: number;
  readonly isHeaded: boolean;
  /** Columns that hold anything, and those of them that hold no words. */
  readonly filledColumns: number;
  readonly valueColumns: number;
}

const LINES_COMPARED = 7;
const ROWS_OF_NUMBERS = 12;
/** Fewer rows can be even by chance. Rows of nothing but words need more still. */
const ENOUGH_ROWS = 5;
const ENOUGH_ROWS_OF_WORDS = 8;
const MOSTLY_EVEN = 0.75;
const NEARLY_EVEN = 0.9;
const LEAST_NUMBERS_IN_A_LINE = 5;
const MOST_DAMAGED_ROWS = 0.25;

/** Whether a rare delimiter makes a table that prose, times, ratios or links would not. */
export function isProven(reading: SampleReading): boolean {
  if (reading.table.length < 2) return isLineOfNumbers(reading);
  const measures = measuresOf(reading);
  const { delimiter, evenShare, isHeaded } = measures;
  if (cutsValuesApart(measures)) return false;
  if (separatesQuotedFields(measures)) return true;
  if (splitsTooLittle(measures) || splitsCellsUnderOneName(measures)) return false;
  if (delimiter !== " " && delimiter !== ":") {
    return !startsWords(measures) && standsInMostRows(measures);
  }
  if (evenShare < NEARLY_EVEN) return isRaggedGridOfNumbers(measures);
  if (isHeaded) return true;
  if (delimiter === " ") return isGridOfValues(measures) || isEvenBeyondChance(measures);
  return !isProseOrAddresses(measures) && isEvenBeyondChance(measures);
}

function measuresOf(reading: SampleReading): Measures {
  const { table, rows, width, syntax: { delimiter } } = reading;
  const [first, ...below] = table.map((row) => row.cells);
  const filled = reading.columnKinds.filter((kinds) => kinds.size > 1 || !kinds.has("empty"));
  return {
    reading,
    table,
    rows,
    width,
    delimiter,
    lines: below.slice(0, LINES_COMPARED).map((cells) => cells.join(delimiter)),
    evenShare: reading.agreeing / table.length,
    isHeaded: standsOut(first!, below),
    filledColumns: filled.length,
    valueColumns: filled.filter((kinds) => !kinds.has("word")).length,
  };
}

/** For a file of one line, such as `1 2 3 4 5`. */
function isLineOfNumbers({ syntax, width, rows }: SampleReading): boolean {
  return syntax.delimiter === " " && width >= LEAST_NUMBERS_IN_A_LINE && areAllNumbers(rows);
}

/** Against a column of `10:30`, `2024-01-31 10:30` or `1 200`: each line is a value as it stands. */
function cutsValuesApart({ lines }: Measures): boolean {
  return lines.every((line) => broadKindOf(line) !== "word");
}

/** For `"Ann Lee" "Alder Road"`: quotes open and close at the delimiter. */
function separatesQuotedFields({ reading, table }: Measures): boolean {
  return reading.wellQuoted >= table.length &&
    reading.block.notices.length < MOST_DAMAGED_ROWS * table.length;
}

/** Against a list in which a few lines have the sign, or each line ends with it. */
function splitsTooLittle({ table, rows, filledColumns }: Measures): boolean {
  if (filledColumns < 2) return true;
  return table.length < rows.length / 2 && table.length < ENOUGH_ROWS;
}

/** Against the header `name` above `Ann Lee` and `Bo Park`. */
function splitsCellsUnderOneName({ reading, isHeaded }: Measures): boolean {
  return reading.isUnderLoneName && !isHeaded;
}

/** Against posts with a `#tag`, or notes such as `about ~5`. */
function startsWords({ table }: Measures): boolean {
  const startsWord = ({ cells }: SampleRow) =>
    cells[0]!.endsWith(" ") && /^\S/.test(cells[1] ?? "");
  return table.filter(startsWord).length > table.length / 2;
}

/** For `id^name^town`, also where rows differ in length. */
function standsInMostRows({ table, evenShare }: Measures): boolean {
  if (evenShare >= MOSTLY_EVEN) return true;
  return table.length >= ENOUGH_ROWS && table.every(({ cells }) => cells.length > 1);
}

/** For measurements in lines of uneven length, under any first line. */
function isRaggedGridOfNumbers({ delimiter, width, table }: Measures): boolean {
  return delimiter === " " && width > 2 && table.length >= ENOUGH_ROWS &&
    areAllNumbers(table.slice(1));
}

/** For `0.5 1.25 3` in every line, with no header. */
function isGridOfValues({ valueColumns, filledColumns }: Measures): boolean {
  return valueColumns === filledColumns;
}

/** Against `Note: call back`, and lists of IPv6 or hardware addresses. */
function isProseOrAddresses({ lines }: Measures): boolean {
  return lines.some((line) => /: |^(?:[\da-f]{0,4}:)+[\da-f]{1,4}$/i.test(line));
}

/** Names and phrases have a like number of words for a few lines, but not for long. */
function isEvenBeyondChance(measures: Measures): boolean {
  const { table, width, valueColumns, evenShare } = measures;
  if (width > 2 && table.length > 2 && valueColumns >= width / 2) return true;
  if (evenShare < 1) return false;
  if (width === 2) return isListOfCounts(measures);
  return table.length >= (valueColumns > 0 ? ENOUGH_ROWS : ENOUGH_ROWS_OF_WORDS);
}

/** For `bolt 12` and `nut 7`. Against `Room 12` and `5 kg`, which repeat their word. */
function isListOfCounts({ table, valueColumns }: Measures): boolean {
  const words = new Set(
    table.flatMap(({ cells }) => cells.filter((cell) => broadKindOf(cell) !== "number")),
  );
  return valueColumns > 0 && table.length >= ENOUGH_ROWS && words.size > table.length / 2 &&
    words.size <= table.length;
}

function areAllNumbers(rows: readonly SampleRow[]): boolean {
  return rows.slice(0, ROWS_OF_NUMBERS)
    .every(({ cells }) => cells.every((cell) => broadKindOf(cell) === "number"));
}
