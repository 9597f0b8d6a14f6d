import { type Delay, DONE, WAIT } from "./flow.ts";
import { Relay } from "./relay.ts";
import type { BuiltInStage, Source } from "./stage.ts";
import { then } from "./then.ts";

/** What {@linkcode fromHandlers} calls. Each may emit any number of items, and return a promise. */
export interface Handlers<In, Out> {
  /** Takes each item. Without it, items pass through. */
  data?(item: In, emit: (item: Out) => void): unknown;
  /** Takes an error of the source. Unless it throws, the stage ends as if the source had. */
  error?(error: unknown, emit: (item: Out) => void): unknown;
  /** Called after the last item, or after `error` has recovered. */
  done?(emit: (item: Out) => void): unknown;
}

/**
 * Makes a stage from callbacks. For state that belongs to one run, see `createStage`.
 *
 * @example
 * ```ts
 * import { fromHandlers, pipe, toArray } from "@rowflow/csv";
 *
 * const withFooter = fromHandlers<string>({
 *   error: (error, emit) => emit(`broke off: ${error}`),
 *   done: (emit) => emit("end"),
 * });
 * await toArray(pipe(["a"], withFooter)); // ["a", "end"]
 * ```
 */
export function fromHandlers<In, Out = In>(handlers: Handlers<In, Out>): BuiltInStage<In, Out> {
  return (source: Source<In>) => new HandlerFlow(source, handlers);
}

class HandlerFlow<In, Out> extends Relay<In, Out> {
  readonly #handlers: Handlers<In, Out>;

  constructor(source: Source<In>, handlers: Handlers<In, Out>) {
    super(source);
    this.#handlers = handlers;
  }

  override get signals(): readonly AbortSignal[] {
    return this.#handlers.error ? [] : super.signals;
  }

  protected fill(): Delay {
    const handlers = this.#handlers;
    let item;
    try {
      item = this.upstream.poll();
    } catch (error) {
      if (!handlers.error) throw error;
      // A flow that has failed answers DONE from then on, which leads to `done`.
      return then(handlers.error(error, this.emit), () => {});
    }
    if (item === WAIT) return this.upstream;
    if (item === DONE) return then(handlers.done?.(this.emit), () => this.finish());
    if (!handlers.data) return this.emit(item as unknown as Out);
    return then(handlers.data(item, this.emit), () => {});
  }
}
