import { describe } from "../helpers/inspect.ts";
import { DONE, Flow, ignore, WAIT } from "./flow.ts";
import { AsyncIteratorFlow, toFlow } from "./sources.ts";
import type { Source, StageLike } from "./stage.ts";
import type { BaseSettled } from "./trace.ts";

/** For a step's result that must be handed on as it is, such as a `ReadableStream`. */
const settledBefore = /* @__PURE__ */ new WeakMap<object, BaseSettled>();

/**
 * Calls one step of a pipeline. A user's generator is wrapped, so that it cannot leak its source.
 */
export function applyStep(source: unknown, step: (source: never) => unknown): unknown {
  if (typeof step !== "function") {
    const hint = "readable" in Object(step) ? "; wrap it in fromTransformStream" : "";
    throw new TypeError(`expected a stage, not ${describe(step)}${hint}`);
  }
  const upstream = toFlow(source as Source<unknown>);
  const earlier = settledBefore.get(source as object);
  if (earlier) upstream.settled = earlier;
  const result = step(upstream as never);
  if (typeof result !== "object" || result === null || result instanceof Flow) return result;
  const isGenerator = "next" in result && Symbol.asyncIterator in result;
  if (isGenerator) return new AsyncIteratorFlow(result as AsyncIterable<unknown>, upstream);
  settledBefore.set(result, upstream.settled);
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
