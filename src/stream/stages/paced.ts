import type { Steps } from "../helpers/steps.ts";
import { breathing } from "./breathing.ts";
import type { Emit } from "./converter.ts";
import { type Delay, DONE, WAIT } from "./flow.ts";
import { Relay } from "./relay.ts";
import type { Source, Stage } from "./stage.ts";
import type { BaseSettled } from "./trace.ts";

/** A run that does its work in steps. An item lasts until its steps are done. */
export interface PacedRun<In> {
  push(item: In): Steps;
  end(): Steps;
  /** An error is on its way: emit what is complete, so that it arrives first. */
  halt(): Steps;
}

type PacedStart<In, Out> = (emit: Emit<Out>, settled: BaseSettled) => PacedRun<In>;

/** A stage that lets timers run between its steps, so that a server can answer others meanwhile. */
export function pacedStage<In, Out>(start: PacedStart<In, Out>): Stage<In, Out> {
  return (source) => new PacedFlow(source, start);
}

class PacedFlow<In, Out> extends Relay<In, Out> {
  readonly #start: PacedStart<In, Out>;
  readonly #breathe = breathing(this.settled);
  #run: PacedRun<In> | undefined;
  #steps: Steps | undefined;
  #state: "reading" | "ending" | "halting" = "reading";

  constructor(source: Source<In>, start: PacedStart<In, Out>) {
    super(source);
    this.#start = start;
  }

  protected fill(): Delay {
    const run = this.#run ??= this.#start(this.emit, this.settled);
    try {
      return this.#step(run);
    } catch (error) {
      // What was held back may have a fault of its own, which came first in the input.
      if (this.#state === "halting") throw error;
      this.#state = "halting";
      this.#steps = haltAndThrow(run, error);
    }
  }

  #step(run: PacedRun<In>): Delay {
    if (this.#steps) {
      if (this.#steps.next().done) this.#steps = undefined;
      return this.#breathe();
    }
    if (this.#state === "ending") return this.finish();
    const item = this.upstream.poll();
    if (item === WAIT) return this.upstream;
    if (item === DONE) this.#state = "ending";
    this.#steps = item === DONE ? run.end() : run.push(item);
  }
}

function* haltAndThrow<In>(run: PacedRun<In>, error: unknown): Steps {
  yield* run.halt();
  throw error;
}
