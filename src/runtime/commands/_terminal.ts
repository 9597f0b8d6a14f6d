import process from "node:process";
import type { Progress } from "../../../mod.ts";

const NAMED: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
/** Control codes, and the marks that reorder or break a line. */
const INVISIBLE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

/** Text from a file, in a form that cannot command a terminal. */
export function visible(text: string): string {
  return text.replace(
    INVISIBLE,
    (character) =>
      NAMED[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

/** The terminal cells that a text covers. */
export function widthOf(text: string): number {
  let width = 0;
  for (const character of text) {
    const isAttached = /[\p{Mn}\p{Cf}]/u.test(character);
    if (!isAttached) width += WIDE.test(character) ? 2 : 1;
  }
  return width;
}

const BAR_LENGTH = 30;
const FIRST_DRAW_MS = 500;
const REDRAW_MS = 100;

let isBarShown = false;

/** Makes a progress callback that draws on a terminal, once the work has turned out to be long. */
export function progressBar(): (progress: Progress) => void {
  let due = performance.now() + FIRST_DRAW_MS;
  return ({ bytes, fraction }) => {
    if (!process.stderr.isTTY || performance.now() < due) return;
    due = performance.now() + REDRAW_MS;
    const bar = fraction === undefined
      ? ""
      : `[${"#".repeat(fraction * BAR_LENGTH).padEnd(BAR_LENGTH)}] ${Math.floor(100 * fraction)}% `;
    process.stderr.write(`\r${bar}${(bytes / 1e6).toFixed(0)} MB`);
    isBarShown = true;
  };
}

export function clearBar(): void {
  if (isBarShown) process.stderr.write("\r\x1b[K");
  isBarShown = false;
}

export function warn(line: string): void {
  clearBar();
  process.stderr.write(`${line}\n`);
}
