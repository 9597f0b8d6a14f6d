import { checkChunk } from "../../core/tokens/text_input.ts";
import type { Progress } from "../../stream/combinators/progress.ts";
import { isBytes } from "../../stream/helpers/bytes.ts";
import { isBody, toChunk } from "../../stream/stages/bodies.ts";
import { lazyStage } from "../../stream/stages/converter_flow.ts";
import type { Chunk, Stage } from "../../stream/stages/stage.ts";
import { limitExceeded } from "./_useless_file.ts";

/** What is done with the input on its way in. */
export interface Meter {
  /** What the source says of its size. */
  readonly total?: number | undefined;
  readonly maxBytes?: number | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

/** Passes chunks on while they stay within `maxBytes`. */
export function metered(meter: Meter): Stage<Chunk, Chunk> {
  const { total, maxBytes = Infinity, onProgress } = meter;
  // Text counts as UTF-8 only where that could pass the limit, as counting so takes time.
  const countsUtf8 = 3 * (total ?? Infinity) > maxBytes;
  return lazyStage((emit) => {
    if (total !== undefined && total > maxBytes) throw tooLarge(maxBytes);
    let bytes = 0;
    return {
      push(chunk) {
        checkChunk(chunk);
        const isText = typeof chunk === "string";
        bytes += isText && countsUtf8 ? new Blob([chunk]).size : chunk.length;
        if (bytes > maxBytes) throw tooLarge(maxBytes);
        emit(chunk);
        const fraction = total === undefined ? undefined : Math.min(1, bytes / (total || 1));
        onProgress?.({ bytes, fraction });
      },
    };
  });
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
