import type { ValueStrip } from "./strip.ts";

/** The plain numbers of a strip, none of which was left unread. It holds no block, and so no input. */
interface List extends Pick<ValueStrip, "field" | "step" | "decimal"> {
  readonly isWary: boolean | undefined;
  readonly numbers: Float64Array;
}

/** Room for the sums of a window of ordinary rows. Lists beyond it are simply read again. */
const CAPACITY = 8192;
const MOST_LISTS = 8;

/** The lists that a table's sums have read since the last scan, as a batch is about to ask for them too. */
export class SharedLists {
  #room: Float64Array | undefined;
  #used = 0;
  #lists: List[] = [];

  keep({ field, step, decimal, reader }: ValueStrip, numbers: Float64Array): void {
    const end = this.#used + numbers.length;
    if (end > CAPACITY || this.#lists.length === MOST_LISTS) return;
    this.#room ??= new Float64Array(CAPACITY);
    const copy = this.#room.subarray(this.#used, end);
    copy.set(numbers);
    this.#lists.push({ field, step, decimal, isWary: reader.isWary, numbers: copy });
    this.#used = end;
  }

  find(wanted: ValueStrip, count: number): Float64Array | undefined {
    return this.#lists.find((list) => list.numbers.length === count && serves(list, wanted))
      ?.numbers;
  }

  /** For when the fields change. */
  clear(): void {
    this.#lists = [];
    this.#used = 0;
  }
}

/** A wary reader leaves `1.200` unread, so only a list that was read as warily will do for it. */
function serves(list: List, { field, step, decimal, reader }: ValueStrip): boolean {
  if (reader.isWary && !list.isWary) return false;
  return list.field === field && list.step === step && list.decimal === decimal;
}
