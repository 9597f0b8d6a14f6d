import { toArray } from "../combinators/to_array.ts";
import { isBytes, joinBytes, keep } from "../helpers/bytes.ts";
import { describe } from "../helpers/inspect.ts";
import { applyStage } from "../stages/apply.ts";
import { isBody } from "../stages/bodies.ts";
import { DONE, ignore, WAIT } from "../stages/flow.ts";
import type { Source, StageLike } from "../stages/stage.ts";
import type { Form } from "./codec.ts";
import type { Direction } from "./create_codec.ts";

/** Makes half a codec from a function that builds its stage for a call's options. */
export function direction<Options>(
  name: "decode" | "encode",
  stageFor: (options?: Options) => StageLike<never, unknown>,
  from: Form,
  to: Form,
): Direction {
  const run = (source: unknown, options?: unknown) =>
    applyStage(source as Source<never>, stageFor(options as Options));
  return {
    whole(input, options) {
      const flow = run(from === "value" ? [input] : input, options);
      flow.settled.isSynchronous = true;
      const items = [];
      for (let item = flow.poll(); item !== DONE; item = flow.poll()) {
        if (item !== WAIT) items.push(keep(item));
        else {
          flow.cancel().catch(ignore);
          throw new TypeError(`the stage or its source is asynchronous; call ${name}Async`);
        }
      }
      return gather(items, to);
    },
    async async(source, options) {
      const parts = from === "value" && !isStream(source) ? [source] : source;
      return gather(await toArray(run(parts, options)), to);
    },
    stage: (source) => run(source),
  };
}

export function isStream(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return Symbol.asyncIterator in value || "getReader" in value || isBody(value);
}

function gather(items: unknown[], form: Form): unknown {
  if (form === "items") return items;
  if (form === "value") {
    if (items.length === 1) return items[0];
    throw new RangeError(`expected the stage to give one value, not ${items.length}`);
  }
  for (const item of items) {
    if (form === "text" ? typeof item === "string" : isBytes(item)) continue;
    throw new TypeError(
      `expected the stage to give ${form}, not ${describe(item)}; tell toCodec the right form`,
    );
  }
  return form === "text" ? items.join("") : joinBytes(items as Uint8Array[]);
}
