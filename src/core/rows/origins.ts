import type { Records } from "../tokens/records.ts";
import type { Origin } from "./provenance.ts";

/** At first, more than any stage holds back as a sample, so that each can still place its cells. */
const KEPT_AT_FIRST = 1 << 19;
const KEPT_LATER = 1 << 15;

/** Makes the origin of each block's rows, and lets go of the text of those that are long past. */
export function origins(keepsText = false): (block: Records, from: number, to: number) => Origin {
  let recent: Origin[] = [];
  let older: Origin[] = [];
  let recentLength = 0;
  return (block, from, to) => {
    const { text, syntax } = block;
    if (recent.at(-1)?.text !== text) {
      if (keepsText) recent = [];
      else if (recentLength > (older.length > 0 ? KEPT_LATER : KEPT_AT_FIRST)) {
        for (const origin of older) origin.text = undefined;
        [older, recent, recentLength] = [recent, [], 0];
      }
      recent.push({ text, syntax });
    }
    recentLength += block.start(to) - block.start(from);
    return recent.at(-1)!;
  };
}
