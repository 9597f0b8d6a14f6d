// Values in other scripts: `１，２００`, `١٢٣٫٥` and `२५/३/२०२४`.

import { lazily, remembering } from "../../stream/helpers/lazily.ts";

const DIGIT = lazily(() => /\p{Nd}/u);
const BEYOND_ASCII = /[^ -~]/gu;
const MAY_DIFFER = /[^ -~¡-\u05ff]/;
const FULL_WIDTH_SHIFT = 0xfee0;

/** Arabic has marks of its own. A mark of direction says nothing about a value. */
const MARKS: Readonly<Record<string, string>> = {
  "٫": ".",
  "٬": "'",
  "٪": "%",
  "،": ",",
  "\u061c": "",
  "\u200e": "",
  "\u200f": "",
};

const inAscii = /* @__PURE__ */ remembering((character: string) => {
  const code = character.codePointAt(0)!;
  if (/[！-～]/.test(character)) return String.fromCharCode(code - FULL_WIDTH_SHIFT);
  if (/\s/.test(character)) return " ";
  // Unicode keeps the digits of each script together, from zero to nine.
  let zero = code + 1;
  while (DIGIT().test(String.fromCodePoint(zero - 1))) zero--;
  return zero <= code ? `${(code - zero) % 10}` : MARKS[character] ?? character;
}, 4096);

/** A text with the digits, marks and spaces of ASCII. Letters of other scripts stay as they are. */
export function withAsciiMarks(text: string): string {
  return MAY_DIFFER.test(text) ? text.replace(BEYOND_ASCII, inAscii) : text;
}

export function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

/** Every digit beyond ASCII is beyond the Latin, Greek and Cyrillic letters too. */
export function mayHaveDigit(text: string): boolean {
  return /[\d\u0660-\uffff]/.test(text);
}
