import { MOST_SAMPLED_CHARACTERS, MOST_SAMPLED_ROWS } from "../../core/rows/first_records.ts";
import { sizeOf } from "../../core/rows/provenance.ts";
import type { Line } from "./_line.ts";

/**
 * The rows that have no role yet. Rules read it as if it held the rest of the input. If one has
 * asked for a row that is still to come, `decide` drops its answer, and it is asked again later.
 */
export class LookAhead<Item> {
  #entries: { line: Line; item: Item; charactersBefore: number }[] = [];
  #start = 0;
  #characters = 0;
  #isStarved = false;
  /** The length at which it is worth asking again. It doubles, which keeps the work linear. */
  #wanted: number;
  hasEnded = false;

  /** `wanted` is how many rows the first question needs. */
  constructor(wanted: number) {
    this.#wanted = wanted;
  }

  get first(): Item {
    return this.#entries[this.#start]!.item;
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
    if (!entry && !this.hasEnded) this.#isStarved = true;
    return entry?.line;
  }

  /** Each line from `from` on that holds anything, with its index. */
  *filled(from: number): Generator<Placed> {
    for (let at = from;; at++) {
      const line = this.at(at);
      if (!line) return;
      if (line.filled > 0) yield [line, at];
    }
  }

  decide<Answer>(rule: () => Answer): Answer | undefined {
    const isFull = this.#isBeyond(this.length, this.#characters);
    const isWorthAsking = this.length >= this.#wanted || this.hasEnded || isFull;
    if (this.length === 0 || !isWorthAsking) return undefined;
    this.#isStarved = false;
    const answer = rule();
    this.#wanted = this.#isStarved ? 2 * this.length : 0;
    return this.#isStarved ? undefined : answer;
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
export type Lines = Pick<LookAhead<unknown>, "at" | "filled">;

/** A row, and its index in the look-ahead. */
export type Placed = readonly [line: Line, at: number];
