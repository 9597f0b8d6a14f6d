// Last steps, which give one value for a whole source.
import { describe, isBytes, keep, plainBytes } from "../helpers/basics.ts";
import { then } from "../stages/flow.ts";
import { drain } from "../stages/pipe.ts";
import type { ByteSource, Chunk, ItemOf, Source } from "../stages/stage.ts";
import { take } from "./pass_on.ts";

/**
 * Collects every item of a source.
 *
 * @example
 * ```ts
 * import { pipe, readCsv, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe("a,b", readCsv())); // [["a", "b"]]
 * ```
 */
export async function toArray<S extends Source<unknown> | ByteSource>(
  source: S,
): Promise<ItemOf<S>[]> {
  const items: ItemOf<S>[] = [];
  await drain(source as Source<ItemOf<S>>, (item) => void items.push(keep(item)));
  return items;
}

/**
 * Joins chunks into one string. Bytes must be valid UTF-8.
 *
 * @example
 * ```ts
 * import { formatRows, pipe, toText } from "@rowflow/csv";
 *
 * await toText(pipe([["a", 1]], formatRows())); // "a,1"
 * ```
 */
export async function toText(source: Chunk | Source<Chunk> | ByteSource): Promise<string> {
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  let text = "";
  await drain(source as Source<Chunk>, (chunk) => {
    if (typeof chunk === "string") text += chunk;
    else if (isBytes(chunk)) text += decoder.decode(plainBytes(chunk), { stream: true });
    else throw new TypeError(`toText joins text or bytes, not ${describe(chunk)}`);
  });
  return text + decoder.decode();
}

/** Folds one more item into a total. */
export type Reducer<T, Total> = (total: Total, item: T, index: number) => Total | Promise<Total>;

/**
 * Folds a source into one value.
 *
 * @example
 * ```ts
 * import { reduce } from "@rowflow/csv";
 *
 * await reduce([1, 2, 3], (sum, n) => sum + n, 0); // 6
 * ```
 */
export function reduce<T, Total>(
  source: Source<T>,
  fold: Reducer<T, Total>,
  initial: Total,
): Promise<Total>;
/** Without a source, makes the last step of a `pipe`. */
export function reduce<T, Total>(
  fold: Reducer<T, Total>,
  initial: Total,
): (source: Source<T>) => Promise<Total>;
export function reduce<T, Total>(
  ...args: [Source<T>, Reducer<T, Total>, Total] | [Reducer<T, Total>, Total]
): unknown {
  if (args.length === 2) return (source: Source<T>) => reduce(source, ...args);
  const [source, fold, initial] = args;
  let total = initial;
  let index = 0;
  const store = (next: Total) => void (total = next);
  return drain(source, (item) => then(fold(total, item, index++), store)).then(() => total);
}

/**
 * Gives the first item, or `undefined` if there is none, and cancels the source.
 *
 * @example
 * ```ts
 * import { first, pipe, readCsv } from "@rowflow/csv";
 *
 * await first(pipe("a,b\n1,2", readCsv())); // ["a", "b"]
 * ```
 */
export async function first<S extends Source<unknown> | ByteSource>(
  source: S,
): Promise<ItemOf<S> | undefined> {
  const [item] = await toArray(take(1)(source));
  return item as ItemOf<S> | undefined;
}

/**
 * Gives the only item of a source. Throws a `RangeError` if there are none or several.
 *
 * @example
 * ```ts
 * import { filter, pipe, single } from "@rowflow/csv";
 *
 * await single(pipe([1, 2, 3], filter((n) => n === 2))); // 2
 * ```
 */
export async function single<S extends Source<unknown> | ByteSource>(
  source: S,
): Promise<ItemOf<S>> {
  const items = await toArray(take(2)(source));
  if (items.length === 1) return items[0] as ItemOf<S>;
  throw new RangeError(`expected one item, found ${items.length === 0 ? "none" : "several"}`);
}
