/** The start of a cell, with each run of digits or of words as one character: `9/9/9`, `$9.9`. */
export function sketchOf(cell: string): string {
  return cell.slice(0, 24).replace(/\p{L}[\p{L} ']*/gu, "a").replace(/\d+/g, "9").slice(0, 5);
}
