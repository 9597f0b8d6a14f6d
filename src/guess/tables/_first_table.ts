import { extentOf, isBlank, type Row } from "../../core/cells/filled.ts";
import { standsOut } from "../../core/cells/header.ts";
import { broadKindOf } from "../../core/cells/kinds.ts";
import { startsNote } from "../../core/cells/notes.ts";
import { mostCommon } from "../../stream/helpers/most_common.ts";
import { sameItems } from "../../stream/helpers/strings.ts";
import { BALANCE } from "./_labels.ts";
import { withoutDigits } from "./_line.ts";
import { isListOfDetails, isMarkedList, isMixed } from "./_settings.ts";

/** Whether the rows above a table hold another one, which must not pass for a title. */
export function holdsTable(above: readonly Row[]): boolean {
  const isTable = (rows: readonly Row[]) =>
    !isMarkedList(rows) && !isListOfDetails(rows) && !areBalances(rows);
  const runs = runsOfEqualWidth(above);
  if (runs.some((rows) => isTable(rows) && (isHeadedTable(rows) || isLongList(rows)))) return true;
  // Blank rows and bad records may have cut a table into short runs.
  const width = mostCommon(runs.flat().map(({ length }) => length).filter((length) => length > 1));
  const rows = runs.flat().filter(({ length }) => length === width);
  return rows.length > MOST_ALIKE && isTable(rows) && isHeadedTable(rows) && !isMixed(rows);
}

/** Neighbouring rows that end in the same column. Blank rows and notes part them. */
function runsOfEqualWidth(rows: readonly Row[]): Row[][] {
  const runs: Row[][] = [];
  let width = 0;
  for (const [at, padded] of rows.entries()) {
    const row = padded.slice(0, extentOf(padded));
    // A row of the run may leave its last cells empty. A lone cell at its end is a caption.
    const isRecord = row.length > 1 || extentOf(rows[at + 1] ?? []) === width;
    const isSparse = isRecord && row.length < width && padded.length >= width;
    const continues = row.length === width || (isSparse && runs.at(-1)!.length > 1);
    if (row.length === 0 || startsNote(row[0]!)) width = 0;
    else if (continues) runs.at(-1)!.push(row);
    else {
      runs.push([row]);
      width = row.length;
    }
  }
  return runs;
}

/** For `Beginning balance` and `Ending balance`, with a few totals between. */
function areBalances(rows: readonly Row[]): boolean {
  return rows.length < MOST_CAPTIONS && rows.filter(([key]) => BALANCE.test(key!)).length > 1;
}

/** Names above values, such as `town,people` and two towns with their numbers. */
function isHeadedTable([names, ...below]: readonly Row[]): boolean {
  // Each page may repeat the names.
  const body = below.filter((row) => !sameItems(row, names));
  return body.length > 1 && standsOut(names!, body);
}

/** The most rows of a title whose cells are all alike. A list of settings may be longer. */
const MOST_ALIKE = 5;
const MOST_CAPTIONS = 11;
const UNIFORM_SHARE = 0.9;
const WORDS_OF_PROSE = 5;

/** Many rows whose columns each hold one kind of value, with or without names above them. */
function isLongList([first, ...body]: readonly Row[]): boolean {
  if (body.length < (first!.length > 1 ? MOST_ALIKE : MOST_CAPTIONS)) return false;
  const columns = first!.map((_, at) =>
    body.map((row) => row[at] ?? "").filter((c) => !isBlank(c))
  );
  return !areSettings(first!, columns) && (columns.length > 2 || columns.every(isUniform));
}

/** One word may stand in for missing values again and again, as `absent` does among scores. */
function isUniform(cells: Row): boolean {
  const words = cells.filter((cell) => broadKindOf(cell) === "word");
  const hasStandIn = words.length > 1 && new Set(words).size === 1;
  const kinds = cells.map(broadKindOf).filter((kind) => kind !== "word" || !hasStandIn);
  const usual = mostCommon(kinds);
  return kinds.filter((kind) => kind === usual).length >= UNIFORM_SHARE * kinds.length;
}

/** Lines such as `Gain: 4` or `Gain=,4`, prose, or numbered keys with no header: `Channel 1,on`. */
function areSettings(first: Row, [keys = [], values]: readonly Row[]): boolean {
  const isKey = (cell: string) => /[:=]/.test(cell) && broadKindOf(cell) === "word";
  const isProse = (cell: string) =>
    values === undefined && cell.split(" ").length >= WORDS_OF_PROSE;
  if (keys.filter((key) => isKey(key) || isProse(key)).length > keys.length / 2) return true;
  if (!values || first.length !== 2 || broadKindOf(first[0]!) !== "word") return false;
  const stem = withoutDigits(first[0]!);
  const areNumbered = keys.every((key) => withoutDigits(key) === stem);
  return areNumbered && new Set(values).size < values.length / 2;
}
