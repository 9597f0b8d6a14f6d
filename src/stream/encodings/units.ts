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

/** Text from its UTF-16 units, or from bytes that are code points. */
export function textOfUnits(units: Uint8Array | Uint16Array): string {
  const parts: string[] = [];
  for (let at = 0; at < units.length; at += 8192) {
    parts.push(Reflect.apply(String.fromCharCode, null, units.subarray(at, at + 8192)));
  }
  return parts.join("");
}
