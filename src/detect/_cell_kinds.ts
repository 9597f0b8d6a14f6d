/** What a cell's text looks like. `word` is any other text. */
export type CellKind = "empty" | "number" | "time" | "link" | "word";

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

/** Whether a line starts as comments usually do. */
export function startsNote(line: string): boolean {
  return line.startsWith("#") || line.startsWith("%") || line.startsWith("//");
}

export function isBlank(cell: string): boolean {
  return cell === "" || cell.trim() === "";
}

export function countFilled(row: readonly string[]): number {
  return row.reduce((count, cell) => isBlank(cell) ? count : count + 1, 0);
}

/** The value with the most weight. Of equals, the one that reached it last. */
export function mostCommon<T>(values: Iterable<T>): T | undefined {
  const counts = new Map<T, number>();
  let best: T | undefined;
  let most = 0;
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= most) [best, most] = [value, count];
  }
  return best;
}
