import { WINDOW } from "../../core/tokens/layout.ts";
import type { Strip, ValueReader } from "./strip.ts";

/** The plain numbers of a strip, none of which was left unread. It holds no block, and so no input. */
interface PlainList extends Omit<Strip, "block">, Pick<ValueReader, "decimal"> {
  readonly isWary: boolean | undefined;
  readonly numbers: Float64Array;
}

const MOST_SHARED = 8;

/** The columns that have been read since the last scan. The next pass overwrites a kernel's own list. */
export class KeptLists {
  readonly #room = new Float64Array(WINDOW);
  #used = 0;
  /** Those that a table's sums have read, as the typer is about to ask for them too. */
  #shared: PlainList[] = [];

  keep(values: Float64Array, count: number): Float64Array {
    const end = this.#used + count;
    if (end > WINDOW) return values.slice(0, count);
    const list = this.#room.subarray(this.#used, end);
    list.set(values.subarray(0, count));
    this.#used = end;
    return list;
  }

  share({ field, step }: Strip, reader: ValueReader, values: Float64Array, count: number): void {
    if (this.#shared.length === MOST_SHARED) return;
    const { decimal = ".", isWary } = reader;
    this.#shared.push({ field, step, decimal, isWary, numbers: this.keep(values, count) });
  }

  /** A wary reader leaves `1.200` unread, so only a list that was read as warily will do for it. */
  find({ field, step }: Strip, reader: ValueReader, count: number): Float64Array | undefined {
    const isOfStrip = (list: PlainList) =>
      list.field === field && list.step === step && list.numbers.length === count;
    const list = this.#shared.find(isOfStrip);
    const serves = list?.decimal === reader.decimal && (list?.isWary || !reader.isWary);
    return serves ? list?.numbers : undefined;
  }

  /** For when the fields change. */
  clear(): void {
    this.#shared = [];
    this.#used = 0;
  }
}
