import { MOST_SAMPLED_CHARACTERS, MOST_SAMPLED_ROWS } from "../../core/rows/first_records.ts";
import { sizeOf } from "../../core/rows/row_group.ts";
import type { Line } from "./_line.ts";

/**
 * The rows that have no role yet. Rules read it as if it held the rest of the input. If one has
 * asked for a row that is still to come, `decide` drops its answer, and it is asked again later.
 */
export class LookAhead<Item> {
  #entries: { line: Line; item: Item; charactersBefore: number }[] = [];
  #start = 0;
  #characters = 0;
  /** The length at which it is worth asking again. It doubles, which keeps the work linear. */
  #wanted: number;
  hasEnded = false;
  /** Whether the rule that is being asked has missed a row. It can then spare itself its work. */
  isStarved = false;

  /** `wanted` is how many rows the first question needs. */
  constructor(wanted: number) {
    this.#wanted = wanted;
  }

  get length(): number {
    return this.#entries.length - this.#start;
  }

  add(line: Line, item: Item): void {
    this.#entries.push({ line, item, charactersBefore: this.#characters });
    this.#characters += sizeOf(line.cells);
  }

  /** `undefined` at the end of the input, and beyond the bounds. */
  at(index: number): Line | undefined {
    const entry = this.#entries[this.#start + index];
    if (this.#isBeyond(index, entry?.charactersBefore ?? this.#characters)) return undefined;
    if (!entry && !this.hasEnded) this.isStarved = true;
    return entry?.line;
  }

  decide<Answer>(rule: () => Answer): Answer | undefined {
    const isFull = this.#isBeyond(this.length, this.#characters);
    const isWorthAsking = this.length >= this.#wanted || this.hasEnded || isFull;
    if (this.length === 0 || !isWorthAsking) return undefined;
    this.isStarved = false;
    const answer = rule();
    this.#wanted = this.isStarved ? 2 * this.length : 0;
    return this.isStarved ? undefined : answer;
  }

  shift(): { readonly line: Line; readonly item: Item } {
    const entry = this.#entries[this.#start++]!;
    if (2 * this.#start >= this.#entries.length) {
      this.#entries = this.#entries.slice(this.#start);
      this.#start = 0;
    }
    return entry;
  }

  #isBeyond(index: number, charactersBefore: number): boolean {
    if (index >= MOST_SAMPLED_ROWS) return true;
    // However long the rows are, a header can be compared with a few of them.
    if (index <= 3) return false;
    const characters = charactersBefore - this.#entries[this.#start]!.charactersBefore;
    return characters > MOST_SAMPLED_CHARACTERS;
  }
}

/** What the rules see of it. */
export type Lines = Pick<LookAhead<unknown>, "at" | "isStarved">;

/** The indexes of the first `most` rows from `from` on that hold anything. */
export function filledFrom(lines: Lines, from: number, most: number): number[] {
  const found: number[] = [];
  for (let at = from; found.length < most && lines.at(at); at++) {
    if (lines.at(at)!.filled > 0) found.push(at);
  }
  return found;
}

/** The first `end` rows, or as many as there are. */
export function linesUpTo(lines: Lines, end: number): Line[] {
  const rows: Line[] = [];
  while (rows.length < end && lines.at(rows.length)) rows.push(lines.at(rows.length)!);
  return rows;
}

/** The rows in a range that hold anything. */
export function rowsBetween(lines: Lines, from: number, to: number): Line[] {
  return linesUpTo(lines, to).slice(from).filter(({ filled }) => filled > 0);
}
