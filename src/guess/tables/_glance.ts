import { isDigit } from "../../core/cells/scripts.ts";
import { FIELD_END, FIELD_SIZE } from "../../core/tokens/layout.ts";
import type { Body } from "./_body.ts";
import type { Cells } from "./_sums.ts";

/** What `Total`, `Sum`, `Grand total`, an escape and a byte-order mark start with in a scanner's input. */
const ODD_STARTS = "TtSsGg\\\x80\xef";
const LETTER_L = 0x6c;

/** Passes the rows that need no closer look: they have a number, and start as no header or total does. */
export class Glance {
  readonly #width: number;
  /** A column whose cells mostly have a digit at both ends. */
  readonly #anchor: number;
  /** By the first byte of a row's first cell. */
  readonly #isOddStart = new Array<boolean>(256).fill(false);

  /** `name` is the header's first cell. */
  constructor(width: number, anchor: number, name: string) {
    this.#width = width;
    this.#anchor = anchor;
    for (const character of ODD_STARTS) this.#isOddStart[character.charCodeAt(0)] = true;
    const code = name.charCodeAt(0);
    if (code < 0x80) this.#isOddStart[code] = true;
    else this.#isOddStart.fill(true, 0x80);
  }

  /** It runs for nearly every row of a large file, so it calls nothing and reads four bytes. */
  countPassing({ fields, owner }: Cells, first: number, most: number): number {
    if (!owner) return 0;
    const { input, shift } = owner;
    const isOddStart = this.#isOddStart;
    const anchor = FIELD_SIZE * this.#anchor;
    const step = FIELD_SIZE * this.#width;
    for (let row = 0, entry = FIELD_SIZE * first; row < most; row++, entry += step) {
      const leadStart = input[fields[entry]! - shift]!;
      const leadEnd = input[fields[entry + FIELD_END]! - shift - 1]!;
      if (isOddStart[leadStart] === true || (leadEnd | 0x20) === LETTER_L) return row;
      const start = fields[entry + anchor]! - shift;
      const end = fields[entry + anchor + FIELD_END]! - shift;
      if (start === end || !isDigit(input[start]!) || !isDigit(input[end - 1]!)) return row;
    }
    return most;
  }
}

/** There is none for a table whose anchors all have a sign or a word at one end. */
export function glanceAt(
  { sample, width }: Body,
  anchors: readonly number[],
  name: string,
): Glance | undefined {
  const anchor = anchors.find((column) =>
    sample.some(({ cells }) => /^\d(?:.*\d)?$/.test(cells[column] ?? ""))
  );
  return anchor === undefined ? undefined : new Glance(width, anchor, name);
}
