/**
 * Whether the line at `at` is a note: it starts as comments usually do. Notes are still rows, but
 * they do not count towards a sample, and say nothing about a dialect or a table's width.
 */
export function startsNote(text: string, at = 0): boolean {
  const first = text.charAt(at);
  return first === "/" ? text[at + 1] === "/" : first === "#" || first === "%";
}
