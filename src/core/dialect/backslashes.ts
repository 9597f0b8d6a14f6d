// The escapes of PostgreSQL's COPY and of MySQL's dumps.
import type { Dialect } from "./dialect.ts";

export const DUMPED_NULL = "\\N";

/** A line with which PostgreSQL ends its data, in its text format and in CSV. */
export const END_OF_DUMP = "\\.";

export type Dump = NonNullable<Dialect["backslashes"]>;

/** The letters that stand for control codes. */
const CONTROLS: Readonly<Record<string, string>> = {
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  Z: "\x1a",
  0: "\0",
};
const LETTERS = { postgresql: "bfnrtv", mysql: "bnrtZ0" };

const BYTE = /\\(?:[0-7]{1,3}|x[\da-fA-F]{1,2})/g;
const ESCAPE = /((?:\\(?:[0-7]{1,3}|x[\da-fA-F]{1,2}))+)|\\([^])/g;

export function withoutBackslashes(text: string, dump: Dump): string {
  const plain = (next: string) => LETTERS[dump].includes(next) ? CONTROLS[next]! : next;
  // MySQL has no escapes by number: its `\01` is a NUL and a digit.
  return dump === "mysql"
    ? text.replace(/\\([^])/g, (_, next) => plain(next))
    : text.replace(ESCAPE, (_, bytes, next) => bytes ? decodeBytes(bytes) : plain(next));
}

/** Bytes that are no UTF-8 stand for the characters of their numbers. */
function decodeBytes(escapes: string): string {
  const bytes = escapes.match(BYTE)!.map((one) =>
    (one[1] === "x" ? parseInt(one.slice(2), 16) : parseInt(one.slice(1), 8)) & 0xff
  );
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(Uint8Array.from(bytes));
  return text.includes("\ufffd") ? bytes.map((byte) => String.fromCharCode(byte)).join("") : text;
}

/** One character in a form that the database reads back. `next` is the character behind it. */
export function withBackslash(character: string, dump: Dump, next = ""): string {
  // PostgreSQL would read a digit behind `\0` as a part of that escape.
  const shared = /[0-7]/.test(next) ? "bnrt" : "bnrt0";
  const letters = dump === "mysql" ? LETTERS.mysql : shared;
  const letter = [...letters].find((letter) => CONTROLS[letter] === character);
  if (letter) return `\\${letter}`;
  // deno-lint-ignore no-control-regex
  const needsNumber = dump !== "mysql" && /[\w.\0\x1a]/.test(character);
  return `\\${needsNumber ? character.charCodeAt(0).toString(8).padStart(3, "0") : character}`;
}
