/** The cells of a record, as text. */
export type Row = readonly string[];

export function isBlank(cell: string): boolean {
  const first = cell.charCodeAt(0);
  return !(first > 0x20 && first < 0x80) && cell.trim() === "";
}

/** Whether a cell has nothing, before or after typing. */
export function isEmptyValue(value: unknown): boolean {
  return value === "" || value === null || value === undefined;
}

export function countFilled(row: readonly string[]): number {
  let count = 0;
  for (let at = 0; at < row.length; at++) if (!isBlank(row[at]!)) count++;
  return count;
}

/** Where the last cell that holds anything ends. */
export function extentOf(row: Row): number {
  return row.findLastIndex((cell) => !isBlank(cell)) + 1;
}
