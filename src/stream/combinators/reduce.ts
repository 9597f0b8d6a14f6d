import { drain } from "../stages/apply.ts";
import type { Source } from "../stages/stage.ts";
import { then } from "../stages/then.ts";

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
