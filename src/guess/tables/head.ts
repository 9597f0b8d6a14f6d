// Where the first table starts, and how tall its header is. Every reader asks this.
import { countFilled, type Row } from "../../core/cells/filled.ts";
import { hasValue, standsOut } from "../../core/cells/header.ts";
import { isValue } from "../../core/cells/kinds.ts";
import { startsNote } from "../../core/cells/notes.ts";
import { FEW_ROWS } from "../../core/rows/widths.ts";
import { spaced } from "./_features.ts";
import { likeliestHead } from "./_likeliest_head.ts";
import { Line } from "./_line.ts";
import type { Givens, Head } from "./roles.ts";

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
export function findHead(rows: readonly Row[], givens: Givens): Head | undefined {
  let count = 0;
  while (count < rows.length && !showsHead(rows.slice(0, count))) count += FEW_ROWS;
  return headOf(rows.slice(0, count).map((cells) => new Line(cells)), givens);
}

export function headOf(lines: readonly Line[], givens: Givens): Head | undefined {
  const isPlain = startsPlainly(lines.map(({ cells }) => cells));
  const head = isPlain && hasOneRowOfNames(lines)
    ? { start: 0, end: 1, recordsEnd: lines.length }
    : likeliestHead(spaced(lines), isPlain ? { ...givens, hasNoTitle: true } : givens);
  return head && asGiven(lines, head, givens);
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
export function asGiven(lines: readonly Line[], head: Head, givens: Givens): Head {
  const count = givens.headerRows ?? countRows(lines, head, givens);
  if (count === undefined) return head;
  let end = head.start;
  for (let left = count; left > 0 && end < lines.length; end++) if (lines[end]!.filled > 0) left--;
  return { ...head, end, doubt: head.doubt === "title" ? "title" : undefined };
}

/** How many rows a header has, if that may not be what was guessed. */
function countRows(lines: readonly Line[], head: Head, givens: Givens): number | undefined {
  const { header, isOneTable } = givens;
  if (typeof header === "object") {
    const below = lines.slice(head.end).map(({ cells }) => cells);
    if (!lines.slice(head.start, head.end).some(({ cells }) => standsOut(cells, below))) return 0;
  }
  return isOneTable && head.end > head.start + 1 ? 1 : undefined;
}
