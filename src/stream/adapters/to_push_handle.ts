import { applyStage } from "../stages/apply.ts";
import { DONE, ignore, WAIT } from "../stages/flow.ts";
import type { StageLike } from "../stages/stage.ts";
import { keep } from "../helpers/bytes.ts";
import { Inlet } from "./_inlet.ts";

/** One run of a stage, driven by its caller. */
export interface PushHandle<In, Out> {
  /** Takes a chunk and returns the items that it completed. The chunk's buffer is then free. */
  push(chunk: In): Out[];
  /** Ends the input and returns the remaining items. */
  end(): Out[];
}

/**
 * Runs a synchronous stage for a caller that lives in callbacks. If items precede an error in the
 * same `push`, they are returned and the next call throws.
 *
 * @example
 * ```ts
 * import { readCsv, toPushHandle } from "@rowflow/csv";
 *
 * const reader = toPushHandle(readCsv({ detect: false }));
 * reader.push("a,b\n1,"); // [["a", "b"]]
 * reader.push("2"); // []
 * reader.end(); // [["1", "2"]]
 * ```
 */
export function toPushHandle<In, Out>(stage: StageLike<In, Out>): PushHandle<In, Out> {
  let ended = false;
  let failure: { error: unknown } | undefined;
  const inlet = new Inlet<In>(ignore, ignore);
  const flow = applyStage(inlet, stage);

  function collect(): Out[] {
    const items: Out[] = [];
    try {
      let flushed = false;
      for (let item = flow.poll(); item !== DONE; item = flow.poll()) {
        if (item !== WAIT) items.push(keep(item));
        else if (flow.waitingOn !== inlet) throw asynchronousStage();
        else if (flushed) break;
        else {
          flow.flush();
          flushed = true;
        }
      }
    } catch (error) {
      failure = { error };
      flow.cancel(error).catch(ignore);
      if (ended || items.length === 0) throw error;
    }
    return items;
  }

  function checkOpen(): void {
    if (failure) throw failure.error;
    if (ended) throw new TypeError("the input has already ended");
  }

  return {
    push(chunk) {
      checkOpen();

      inlet.push(chunk);
      return collect();
    },
    end() {
      checkOpen();
      ended = true;
      inlet.end();
      return collect();
    },
  };
}

function asynchronousStage(): TypeError {
  return new TypeError("this stage is asynchronous; run it with pipe or toTransformStream");
}
