/** Excel's way to name the delimiter: one character, perhaps repeated, or a few signs. */
const SEP_LINE = /^sep=(([^\r\n])\2*|[^\w\s"]{2,4})(?:\r\r\n|\r\n|\n|\r|$)/i;
const LINES_COMPARED = 8;

export function looksLikeSepLine(text: string): boolean {
  return SEP_LINE.test(text);
}

/** The delimiter that a text's first line names, and that line's length. */
export function readSepLine(text: string): { delimiter: string; length: number } | undefined {
  const [line, mark = "", repeated] = SEP_LINE.exec(text) ?? [];
  if (line === undefined) return undefined;
  const { length } = line;
  const below = text.slice(length).split(/[\r\n]+/, LINES_COMPARED).slice(0, -1);
  const first = /^.*/.exec(text.slice(length))![0];
  const isInUse = [first, ...below].every((row) => row.includes(mark));
  if (repeated === undefined) return isInUse ? { delimiter: mark, length } : undefined;
  // Saving a file again pads the line to the table's width, so `sep=;;` mostly means `;`.
  const isLong = isInUse && !first.replaceAll(mark, "").includes(repeated) &&
    !first.endsWith(mark);
  return { delimiter: isLong ? mark : repeated, length };
}
