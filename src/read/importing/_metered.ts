import { checkChunk } from "../../core/tokens/text_input.ts";
import type { Progress } from "../../stream/combinators/progress.ts";
import { isBytes } from "../../stream/helpers/bytes.ts";
import { breathing, isBody, toChunk } from "../../stream/stages/bodies.ts";
import { lazyStage } from "../../stream/stages/converter_flow.ts";
import { toFlow } from "../../stream/stages/sources.ts";
import type { Chunk, Stage } from "../../stream/stages/stage.ts";
import { limitExceeded } from "./_useless_file.ts";

/** What is done with the input on its way in. */
export interface Meter {
  /** What the source says of its size. */
  readonly total?: number | undefined;
  readonly maxBytes?: number | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** Gets each chunk, which lasts only until the next. */
  readonly onChunk?: ((chunk: Chunk) => void) | undefined;
}

/** Passes chunks on while they stay within `maxBytes`, and lets timers run between them. */
export function metered(meter: Meter): Stage<Chunk, Chunk> {
  const { total, maxBytes = Infinity, onProgress, onChunk } = meter;
  return (source) => {
    const flow = toFlow(source);
    return lazyStage<Chunk, Chunk>((emit) => {
      if (total !== undefined && total > maxBytes) throw tooLarge(maxBytes);
      const breathe = breathing(flow.settled);
      let bytes = 0;
      return {
        push(chunk) {
          checkChunk(chunk);
          bytes += sizeOf(chunk, maxBytes);
          if (bytes > maxBytes) throw tooLarge(maxBytes);
          onChunk?.(chunk);
          emit(chunk);
          const fraction = total === undefined ? undefined : Math.min(1, bytes / (total || 1));
          onProgress?.({ bytes, fraction });
          return breathe();
        },
      };
    })(flow);
  };

  /** Text counts as UTF-8 only where that could pass the limit, as counting so takes time. */
  function sizeOf(chunk: Chunk, most: number): number {
    const mayPass = typeof chunk === "string" && 3 * (total ?? Infinity) > most;
    return mayPass ? new Blob([chunk]).size : chunk.length;
  }
}

function tooLarge(maxBytes: number): Error {
  return limitExceeded(`the file is larger than ${maxBytes} bytes`, "maxBytes");
}

/** What a source says of its size. A compressed response may turn out longer. */
export function sizeOfSource(given: unknown): number | undefined {
  const source = toChunk(given);
  if (typeof source === "string" || isBytes(source)) return source.length;
  if (!isBody(Object(source)) && !Object(source).method) return undefined;
  const { size, headers } = Object(source);
  return size ??
    (Number(headers?.get?.("content-length") ?? headers?.["content-length"]) || undefined);
}
