import { applyStep } from "./apply.ts";
import { toFlow } from "./sources.ts";
import type { ByteSource, ItemOf, Source, StageLike } from "./stage.ts";

/**
 * Sends a source through stages, from left to right. Nothing is read until the result is. The
 * last step may also be an end, such as `toArray` or `writeTo(file)`. Types are inferred for up to
 * twelve steps; `compose` joins several into one.
 *
 * @example
 * ```ts
 * import { pipe, readCsv } from "@rowflow/csv";
 *
 * for await (const part of pipe("name;mass\nbolt;4,5", readCsv({ header: true, types: true }))) {
 *   console.log(part); // { name: "bolt", mass: 4.5 }
 * }
 * ```
 */
export function pipe<S extends Source<unknown> | ByteSource>(source: S): AsyncIterable<ItemOf<S>>;
/** Sends a source through one step. */
export function pipe<S extends Source<unknown> | ByteSource, R>(
  source: S,
  last: (source: AsyncIterable<ItemOf<S>>) => R,
): R;
/** Sends a source through two steps. */
export function pipe<S extends Source<unknown> | ByteSource, A, R>(
  source: S,
  a: StageLike<ItemOf<S>, A>,
  last: (source: AsyncIterable<A>) => R,
): R;
/** Sends a source through three steps. */
export function pipe<S extends Source<unknown> | ByteSource, A, B, R>(
  source: S,
  a: StageLike<ItemOf<S>, A>,
  b: StageLike<A, B>,
  last: (source: AsyncIterable<B>) => R,
): R;
/** Sends a source through four steps. */
export function pipe<S extends Source<unknown> | ByteSource, A, B, C, R>(
  source: S,
  a: StageLike<ItemOf<S>, A>,
  b: StageLike<A, B>,
  c: StageLike<B, C>,
  last: (source: AsyncIterable<C>) => R,
): R;
/** Sends a source through five steps. */
export function pipe<S extends Source<unknown> | ByteSource, A, B, C, D, R>(
  source: S,
  a: StageLike<ItemOf<S>, A>,
  b: StageLike<A, B>,
  c: StageLike<B, C>,
  d: StageLike<C, D>,
  last: (source: AsyncIterable<D>) => R,
): R;
/** Sends a source through six steps. */
export function pipe<S extends Source<unknown> | ByteSource, A, B, C, D, E, R>(
  source: S,
  a: StageLike<ItemOf<S>, A>,
  b: StageLike<A, B>,
  c: StageLike<B, C>,
  d: StageLike<C, D>,
  e: StageLike<D, E>,
  last: (source: AsyncIterable<E>) => R,
): R;
/** Sends a source through seven steps. */
export function pipe<S extends Source<unknown> | ByteSource, A, B, C, D, E, F, R>(
  source: S,
  a: StageLike<ItemOf<S>, A>,
  b: StageLike<A, B>,
  c: StageLike<B, C>,
  d: StageLike<C, D>,
  e: StageLike<D, E>,
  f: StageLike<E, F>,
  last: (source: AsyncIterable<F>) => R,
): R;
/** Sends a source through eight steps. */
export function pipe<S extends Source<unknown> | ByteSource, A, B, C, D, E, F, G, R>(
  source: S,
  a: StageLike<ItemOf<S>, A>,
  b: StageLike<A, B>,
  c: StageLike<B, C>,
  d: StageLike<C, D>,
  e: StageLike<D, E>,
  f: StageLike<E, F>,
  g: StageLike<F, G>,
  last: (source: AsyncIterable<G>) => R,
): R;
/** Sends a source through nine steps. */
export function pipe<S extends Source<unknown> | ByteSource, A, B, C, D, E, F, G, H, R>(
  source: S,
  a: StageLike<ItemOf<S>, A>,
  b: StageLike<A, B>,
  c: StageLike<B, C>,
  d: StageLike<C, D>,
  e: StageLike<D, E>,
  f: StageLike<E, F>,
  g: StageLike<F, G>,
  h: StageLike<G, H>,
  last: (source: AsyncIterable<H>) => R,
): R;
/** Sends a source through ten steps. */
export function pipe<S extends Source<unknown> | ByteSource, A, B, C, D, E, F, G, H, I, R>(
  source: S,
  a: StageLike<ItemOf<S>, A>,
  b: StageLike<A, B>,
  c: StageLike<B, C>,
  d: StageLike<C, D>,
  e: StageLike<D, E>,
  f: StageLike<E, F>,
  g: StageLike<F, G>,
  h: StageLike<G, H>,
  i: StageLike<H, I>,
  last: (source: AsyncIterable<I>) => R,
): R;
/** Sends a source through eleven steps. */
export function pipe<S extends Source<unknown> | ByteSource, A, B, C, D, E, F, G, H, I, J, R>(
  source: S,
  a: StageLike<ItemOf<S>, A>,
  b: StageLike<A, B>,
  c: StageLike<B, C>,
  d: StageLike<C, D>,
  e: StageLike<D, E>,
  f: StageLike<E, F>,
  g: StageLike<F, G>,
  h: StageLike<G, H>,
  i: StageLike<H, I>,
  j: StageLike<I, J>,
  last: (source: AsyncIterable<J>) => R,
): R;
/** Sends a source through twelve steps. */
export function pipe<S extends Source<unknown> | ByteSource, A, B, C, D, E, F, G, H, I, J, K, R>(
  source: S,
  a: StageLike<ItemOf<S>, A>,
  b: StageLike<A, B>,
  c: StageLike<B, C>,
  d: StageLike<C, D>,
  e: StageLike<D, E>,
  f: StageLike<E, F>,
  g: StageLike<F, G>,
  h: StageLike<G, H>,
  i: StageLike<H, I>,
  j: StageLike<I, J>,
  k: StageLike<J, K>,
  last: (source: AsyncIterable<K>) => R,
): R;
export function pipe(
  source: Source<unknown> | ByteSource,
  ...steps: ((source: never) => unknown)[]
): unknown {
  const flow = toFlow(source);
  flow.settled.isPiped = true;
  return steps.reduce(applyStep, flow as unknown);
}
