// The escapes of PostgreSQL's COPY and of MySQL's dumps.

export const DUMPED_NULL = "\\N";
/** A line with which PostgreSQL may end its data. */
export const END_OF_DUMP = "\\.";

const LETTERS = "bfnrtvZ";
const CONTROLS = "\b\f\n\r\t\v\x1a";
const BYTE = /\\(?:[0-7]{1,3}|x[\da-fA-F]{1,2})/g;
const ESCAPE = /((?:\\(?:[0-7]{1,3}|x[\da-fA-F]{1,2}))+)|\\([^])/g;

export function withoutBackslashes(text: string): string {
  return text.replace(
    ESCAPE,
    (_, bytes?: string, next = "") =>
      bytes ? decodeBytes(bytes) : CONTROLS[LETTERS.indexOf(next)] ?? next,
  );
}

/** Bytes that are no UTF-8 stand for the characters of their numbers. */
function decodeBytes(escapes: string): string {
  const bytes = escapes.match(BYTE)!.map((one) =>
    (one[1] === "x" ? parseInt(one.slice(2), 16) : parseInt(one.slice(1), 8)) & 0xff
  );
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(Uint8Array.from(bytes));
  return text.includes("\ufffd") ? bytes.map((byte) => String.fromCharCode(byte)).join("") : text;
}

/** One character in a form that both databases read back, where there is one. */
export function withBackslash(character: string): string {
  if ("\b\n\r\t".includes(character)) return `\\${LETTERS[CONTROLS.indexOf(character)]}`;
  // deno-lint-ignore no-control-regex
  const needsNumber = /[\w.\0\x1a]/.test(character);
  return `\\${needsNumber ? character.charCodeAt(0).toString(8).padStart(3, "0") : character}`;
}
