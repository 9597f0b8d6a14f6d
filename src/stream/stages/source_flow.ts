import { Flow } from "./flow.ts";
import { traceOf } from "./trace.ts";

/** Looking for a trace that is not there takes as long as a stage does, so it must end. */
const MOST_LOOKS = 1024;

/** A flow whose items come from outside its pipeline. The first may tell what was settled there. */
export abstract class SourceFlow<T> extends Flow<T> {
  #looksLeft = MOST_LOOKS;

  protected take(item: T): void {
    if (this.#looksLeft > 0) this.#learnFrom(item);
    this.emit(item);
  }

  #learnFrom(item: T): void {
    this.#looksLeft--;
    const context = traceOf(item)?.context;
    if (!context) return;
    this.settled.context = context;
    this.#looksLeft = 0;
  }
}
