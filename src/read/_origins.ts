import type { Origin } from "../row/_provenance.ts";
import type { Block } from "../scan/_block.ts";

/** More than any stage holds back as a sample, so that each can still place its cells. */
const KEPT_CHARACTERS = 1 << 19;

/** Makes the origin of each block's rows, and lets go of the text of those that are long past. */
export class Origins {
  readonly #recent: { origin: Origin; length: number }[] = [];
  #length = 0;

  create(block: Block): Origin {
    const recent = this.#recent;
    while (recent.length > 1 && this.#length - recent[0]!.length > KEPT_CHARACTERS) {
      const { origin, length } = recent.shift()!;
      origin.text = undefined;
      this.#length -= length;
    }
    const origin = { text: block.text, syntax: block.syntax, decimal: block.decimal };
    const length = block.start(block.count) - block.start(0);
    recent.push({ origin, length });
    this.#length += length;
    return origin;
  }
}
