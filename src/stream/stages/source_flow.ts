import { Flow } from "./flow.ts";
import { traceOf } from "./trace.ts";

/** A flow whose items come from outside its pipeline. They may tell what was settled about them there. */
export abstract class SourceFlow<T> extends Flow<T> {
  #hasContext = false;

  protected learnFrom(item: T): void {
    if (this.#hasContext) return;
    const context = traceOf(item)?.context;
    if (!context) return;
    this.settled.context = context;
    this.#hasContext = true;
  }

  protected take(item: T): void {
    this.learnFrom(item);
    this.emit(item);
  }
}
