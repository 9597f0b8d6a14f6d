import type { Origin } from "./provenance.ts";
import type { Block } from "../tokens/block.ts";

/** At first, more than any stage holds back as a sample, so that each can still place its cells. */
const KEPT_AT_FIRST = 1 << 19;
const KEPT_LATER = 1 << 15;

export function originOf({ text, syntax }: Block): Origin {
  return { text, syntax };
}

/** Makes the origin of each block's rows, and lets go of the text of those that are long past. */
export class Origins {
  #recent: Origin[] = [];
  #older: Origin[] = [];
  #recentLength = 0;

  of(block: Block): Origin {
    let origin = this.#recent.at(-1);
    if (origin?.text !== block.text) {
      if (this.#recentLength > (this.#older.length > 0 ? KEPT_LATER : KEPT_AT_FIRST)) this.#age();
      this.#recent.push(origin = originOf(block));
    }
    this.#recentLength += block.start(block.count) - block.start(0);
    return origin;
  }

  #age(): void {
    for (const origin of this.#older) origin.text = undefined;
    this.#older = this.#recent;
    this.#recent = [];
    this.#recentLength = 0;
  }
}
