import { Flow } from "./flow.ts";
import { toFlow } from "./sources.ts";
import type { Source } from "./stage.ts";

/** A flow that reads one source, and cancels it when it ends. */
export abstract class Relay<In, Out> extends Flow<Out> {
  declare protected upstream: Flow<In>;

  constructor(source: Source<In>) {
    const upstream = toFlow(source);
    super(upstream.settled);
    this.upstream = upstream;
  }

  override get signals(): readonly AbortSignal[] {
    return this.upstream.signals;
  }

  protected release(reason: unknown): Promise<void> {
    return this.upstream.cancel(reason);
  }
}
