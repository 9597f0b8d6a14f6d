import { SourceFlow } from "../stages/source_flow.ts";

/** A flow that is fed from outside, for drivers whose caller pushes. */
export class Inlet<T> extends SourceFlow<T> {
  readonly #onDemand: () => void;
  readonly #onRelease: (reason: unknown) => void;

  /** `onDemand` is called when all that was pushed has been read and more is asked for. */
  constructor(onDemand: () => void, onRelease: (reason: unknown) => void) {
    super();
    this.#onDemand = onDemand;
    this.#onRelease = onRelease;
  }

  push(item: T): void {
    this.take(item);
    this.wake();
  }

  end(): void {
    this.finish();
  }

  abort(error: unknown): void {
    this.fail(error);
  }

  protected fill(): Promise<void> {
    this.#onDemand();
    // Never settles: `push`, `end` and `abort` wake the reader.
    return new Promise(() => {});
  }

  protected release(reason: unknown): void {
    this.#onRelease(reason);
  }
}
