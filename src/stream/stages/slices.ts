import { isBytes } from "../helpers/bytes.ts";
import { isChain } from "./converter_flow.ts";
import { type Delay, DONE, WAIT } from "./flow.ts";
import { Relay } from "./relay.ts";
import type { Source, Stage } from "./stage.ts";

/** Small enough that what is made from one slice stays in the processor's cache and dies young. */
const SLICE_LENGTH = 1 << 16;

/** A chunk in slices. Any other item is given whole. */
export function* slices<T>(item: T, length = SLICE_LENGTH): Generator<T, void> {
  if ((typeof item !== "string" && !isBytes(item)) || item.length <= length) {
    return yield item;
  }
  for (let at = 0; at < item.length; at += length) {
    const end = at + length;
    yield (typeof item === "string" ? item.slice(at, end) : item.subarray(at, end)) as T;
  }
}

/** Feeds a stage in slices, so that one huge chunk is still converted only as it is asked for. */
export function sliced<In, Out>(stage: Stage<In, Out>, length = SLICE_LENGTH): Stage<In, Out> {
  // Slicing belongs at a chain's start, and must not keep this stage from joining one.
  return (source) => stage(isChain(source) ? source : new SliceFlow(source, length));
}

class SliceFlow<T> extends Relay<T, T> {
  readonly #length: number;
  #slices: Iterator<T, void> | undefined;

  constructor(source: Source<T>, length: number) {
    super(source);
    this.#length = length;
  }

  protected fill(): Delay {
    const slice = this.#slices?.next();
    if (slice && !slice.done) return this.emit(slice.value);
    this.upstream.isBorrowed = true;
    const item = this.upstream.poll();
    if (item === WAIT) return this.upstream;
    if (item === DONE) return this.finish();
    this.#slices = slices(item, this.#length);
  }
}
