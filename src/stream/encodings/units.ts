/** The bytes of an ASCII character in an encoding. */
export function unitOf(encoding: string): 1 | 2 {
  return encoding.startsWith("utf-16") ? 2 : 1;
}

/** The unit at an offset. Only if it is a control code is it sure to be a character of its own. */
export function asciiAt(bytes: Uint8Array, at: number, encoding: string): number | undefined {
  if (encoding === "utf-16le") return bytes[at + 1] === 0 ? bytes[at] : undefined;
  if (encoding === "utf-16be") return bytes[at] === 0 ? bytes[at + 1] : undefined;
  return bytes[at];
}
