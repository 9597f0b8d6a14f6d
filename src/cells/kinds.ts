/** What a cell's text looks like. `word` is any other text. */
export type CellKind = "empty" | "number" | "time" | "link" | "word";

/** The cells of a record, as text. */
export type Row = readonly string[];

const NUMBER =
  /^[-+(]?(?:[$€£¥] ?)?-?(?:(?:\d{1,3}(?:[,.' ]\d{3})+|\d+)(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?(?: ?[%€$£])?\)?$/i;
const DATE = /\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}/.source;
const CLOCK = /\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m|z|utc|[-+]\d\d(?::?\d\d)?)?/.source;
const TIME = new RegExp(`^(?:${DATE}(?:[T ]${CLOCK})?|${CLOCK})$`, "i");
const LINK = /^(?:[a-z]{2,12}:\/\/[^\s,;|"]+|[\w.+-]+@[\w-]+\.[\w.-]+)$/i;

/** Longer text is no number or time, and the patterns need not be tried on it. */
const LONGEST_VALUE = 40;

export function kindOf(cell: string): CellKind {
  const text = cell.trim();
  if (text === "") return "empty";
  if (text.length <= LONGEST_VALUE && /\d/.test(text)) {
    if (NUMBER.test(text)) return "number";
    if (TIME.test(text)) return "time";
  }
  return text.length < 2000 && LINK.test(text) ? "link" : "word";
}

export function isBlank(cell: string): boolean {
  return cell === "" || cell.trim() === "";
}

export function countFilled(row: readonly string[]): number {
  return row.reduce((count, cell) => isBlank(cell) ? count : count + 1, 0);
}

/** Where the last cell that holds anything ends. */
export function extentOf(row: Row): number {
  return row.findLastIndex((cell) => !isBlank(cell)) + 1;
}

/** Text as it is written to keep Excel from making a number of it. */
export const WRAPPED = /^="[^"]*"$/;
