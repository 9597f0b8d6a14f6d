/** Whether a line starts as comments usually do. */
export function startsNote(line: string): boolean {
  return line.startsWith("#") || line.startsWith("%") || line.startsWith("//");
}
