import { applyStep } from "./apply.ts";
import type { BuiltInStage, StageLike } from "./stage.ts";

/**
 * Joins stages into one, from left to right. Types are inferred for up to ten.
 *
 * @example
 * ```ts
 * import { compose, formatRows, pipe, readCsv, toText } from "@rowflow/csv";
 *
 * const toTabs = compose(readCsv(), formatRows({ delimiter: "\t" }));
 * await toText(pipe("a;b", toTabs)); // "a\tb"
 * ```
 */
export function compose<A, B>(a: StageLike<A, B>): BuiltInStage<A, B>;
/** Joins two stages. */
export function compose<A, B, C>(a: StageLike<A, B>, b: StageLike<B, C>): BuiltInStage<A, C>;
/** Joins three stages. */
export function compose<A, B, C, D>(
  a: StageLike<A, B>,
  b: StageLike<B, C>,
  c: StageLike<C, D>,
): BuiltInStage<A, D>;
/** Joins four stages. */
export function compose<A, B, C, D, E>(
  a: StageLike<A, B>,
  b: StageLike<B, C>,
  c: StageLike<C, D>,
  d: StageLike<D, E>,
): BuiltInStage<A, E>;
/** Joins five stages. */
export function compose<A, B, C, D, E, F>(
  a: StageLike<A, B>,
  b: StageLike<B, C>,
  c: StageLike<C, D>,
  d: StageLike<D, E>,
  e: StageLike<E, F>,
): BuiltInStage<A, F>;
/** Joins six stages. */
export function compose<A, B, C, D, E, F, G>(
  a: StageLike<A, B>,
  b: StageLike<B, C>,
  c: StageLike<C, D>,
  d: StageLike<D, E>,
  e: StageLike<E, F>,
  f: StageLike<F, G>,
): BuiltInStage<A, G>;
/** Joins seven stages. */
export function compose<A, B, C, D, E, F, G, H>(
  a: StageLike<A, B>,
  b: StageLike<B, C>,
  c: StageLike<C, D>,
  d: StageLike<D, E>,
  e: StageLike<E, F>,
  f: StageLike<F, G>,
  g: StageLike<G, H>,
): BuiltInStage<A, H>;
/** Joins eight stages. */
export function compose<A, B, C, D, E, F, G, H, I>(
  a: StageLike<A, B>,
  b: StageLike<B, C>,
  c: StageLike<C, D>,
  d: StageLike<D, E>,
  e: StageLike<E, F>,
  f: StageLike<F, G>,
  g: StageLike<G, H>,
  h: StageLike<H, I>,
): BuiltInStage<A, I>;
/** Joins nine stages. */
export function compose<A, B, C, D, E, F, G, H, I, J>(
  a: StageLike<A, B>,
  b: StageLike<B, C>,
  c: StageLike<C, D>,
  d: StageLike<D, E>,
  e: StageLike<E, F>,
  f: StageLike<F, G>,
  g: StageLike<G, H>,
  h: StageLike<H, I>,
  i: StageLike<I, J>,
): BuiltInStage<A, J>;
/** Joins ten stages. */
export function compose<A, B, C, D, E, F, G, H, I, J, K>(
  a: StageLike<A, B>,
  b: StageLike<B, C>,
  c: StageLike<C, D>,
  d: StageLike<D, E>,
  e: StageLike<E, F>,
  f: StageLike<F, G>,
  g: StageLike<G, H>,
  h: StageLike<H, I>,
  i: StageLike<I, J>,
  j: StageLike<J, K>,
): BuiltInStage<A, K>;
export function compose(...stages: StageLike<never, unknown>[]): BuiltInStage<unknown, unknown> {
  return (source) => stages.reduce(applyStep, source as unknown) as AsyncIterable<unknown>;
}
