import type { FindingAt } from "../issues/finding.ts";
import type { Block } from "./block.ts";
import type { RecordNotice } from "./records.ts";

/** Notices about a tokenizer's pending text, until the records that they are in have been found. */
export class WaitingNotices {
  /** By their offset in the pending text. */
  #waiting: FindingAt[] = [];
  #attached = 0;

  get length(): number {
    return this.#waiting.length - this.#attached;
  }

  /** `start` is where in the pending text their chunk starts. */
  add(notices: readonly FindingAt[], start: number): void {
    for (const notice of notices) this.#waiting.push({ ...notice, offset: start + notice.offset });
  }

  /** The pending text has lost this many characters at its start. */
  advance(count: number): void {
    if (this.#waiting.length === 0) return;
    const left = this.#waiting.slice(this.#attached);
    this.#waiting = [];
    this.#attached = 0;
    this.add(left, -count);
  }

  attachTo(block: Block): void {
    const found: RecordNotice[] = [];
    for (let index = 0; index < block.count && this.length > 0; index++) {
      const start = block.start(index);
      const end = block.end(index);
      for (; this.length > 0; this.#attached++) {
        const notice = this.#waiting[this.#attached]!;
        if (notice.offset > end) break;
        // Bad bytes in a comment do no harm, but a guess that was made there holds for the rest.
        if (notice.offset < start && notice.code === "invalid_encoding") continue;
        found.push({ ...notice, offset: Math.max(notice.offset, start), index });
      }
    }
    if (found.length === 0) return;
    block.notices = [...found, ...block.notices].sort((a, b) => a.offset - b.offset);
  }
}
