import { parse } from "../../../mod.ts";
import type { Settings } from "./_arguments.ts";
import { replay } from "./_input.ts";

/** More than any sample of the library's. */
const PEEKED_BYTES = 1 << 21;

/** An input whose start may be looked at before all of it is read. */
export class Input {
  readonly #rest: AsyncIterator<Uint8Array>;
  readonly #chunks: Uint8Array[] = [];
  #start: Promise<Start> | undefined;

  constructor(bytes: AsyncIterable<Uint8Array>) {
    this.#rest = bytes[Symbol.asyncIterator]();
  }

  peek(): Promise<Start> {
    return this.#start ??= this.#readStart();
  }

  /** All the bytes, from the first. */
  async *read(): AsyncGenerator<Uint8Array> {
    try {
      yield* replay(this.#chunks, this.#rest);
    } finally {
      await this.#rest.return?.();
    }
  }

  async #readStart(): Promise<Start> {
    let length = 0;
    while (length < PEEKED_BYTES) {
      const next = await this.#rest.next();
      if (next.done) break;
      length += next.value.length;
      this.#chunks.push(next.value);
    }
    const bytes = new Uint8Array(await new Blob(this.#chunks as BlobPart[]).arrayBuffer());
    if (length < PEEKED_BYTES) return { bytes, isWhole: true };
    let end = bytes.lastIndexOf(0x0a) + 1;
    if (end === 0) return { bytes, isWhole: false };
    // In UTF-16 a line feed may have its zero behind it.
    if (bytes[end] === 0) end++;
    return { bytes: bytes.subarray(0, end), isWhole: false };
  }
}

export interface Start {
  /** Whole lines. */
  readonly bytes: Uint8Array;
  readonly isWhole: boolean;
}

/** What `--select` means: a number is a position from 1, unless a column has it for its name. */
export async function selection(
  input: Input,
  { select, reading }: Settings,
  header: boolean | "auto",
): Promise<(string | number)[] | undefined> {
  const isNumber = (column: string) => /^[1-9]\d*$/.test(column);
  if (!select?.some(isNumber)) return select;
  let names: string[] | undefined;
  if (header) {
    const onHeader = (found: string[]) => names ??= found;
    parse((await input.peek()).bytes, { ...reading, strict: false, header, onHeader });
  }
  return select.map((column) => {
    if (!isNumber(column) || names?.includes(column)) return column;
    // A position that the header lacks stays a name, for which the error lists the columns.
    return names && Number(column) > names.length ? column : Number(column) - 1;
  });
}
