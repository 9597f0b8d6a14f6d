// Joins stages.
import { describe } from "../helpers/basics.ts";
import { DONE, Flow, ignore, WAIT } from "./flow.ts";
import { AsyncIteratorFlow, toFlow } from "./sources.ts";
import {
  askForTraces,
  type BuiltInStage,
  type ByteSource,
  type ItemOf,
  type PipelineState,
  type Source,
  type StageLike,
} from "./stage.ts";

/** For a step's result that must be handed on as it is, such as a `ReadableStream`. */
const stateBefore = /* @__PURE__ */ new WeakMap<object, PipelineState>();

/**
 * Calls one step of a pipeline. A user's generator is wrapped, so that it cannot leak its source.
 */
function applyStep(source: unknown, step: (source: never) => unknown): unknown {
  if (typeof step !== "function") {
    const hint = "readable" in Object(step) ? "; wrap it in fromTransformStream" : "";
    throw new TypeError(`expected a stage, not ${describe(step)}${hint}`);
  }
  const upstream = toFlow(source as Source<unknown>);
  const earlier = stateBefore.get(source as object);
  if (earlier) upstream.state = earlier;
  const result = step(upstream as never);
  if (typeof result !== "object" || result === null) return result;
  if (result instanceof Flow) {
    // The step has started a pipeline of its own, whose stages cannot ask this one for traces.
    if (result.state !== upstream.state) askForTraces(upstream.state);
    return result;
  }
  const isGenerator = "next" in result && Symbol.asyncIterator in result;
  if (isGenerator) return new AsyncIteratorFlow(result as AsyncIterable<unknown>, upstream);
  stateBefore.set(result, upstream.state);
  return result;
}

export function applyStage<In, Out>(source: Source<In>, stage: StageLike<In, Out>): Flow<Out> {
  return toFlow(applyStep(source, stage) as AsyncIterable<Out>);
}

/** Hands each item to `visit`, waits for any promise it returns, and always lets the source go. */
export async function drain<T>(
  source: Source<T>,
  visit: (item: T) => void | PromiseLike<unknown>,
): Promise<void> {
  const flow = toFlow(source);
  try {
    for (let item = flow.poll(); item !== DONE; item = flow.poll()) {
      const pause = item === WAIT ? flow.wait() : visit(item);
      if (pause) await pause;
    }
  } catch (error) {
    await flow.cancel(error).catch(ignore);
    throw error;
  }
  await flow.cancel();
}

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
  flow.state.isPiped = true;
  return steps.reduce(applyStep, flow as unknown);
}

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
