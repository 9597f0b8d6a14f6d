import { checkChunk } from "../../core/tokens/text_input.ts";
import type { Progress } from "../../stream/combinators/progress.ts";
import { isBytes } from "../../stream/helpers/bytes.ts";
import { type HttpBody, isBody, sizeOfBody, toChunk } from "../../stream/stages/bodies.ts";
import { lazyStage } from "../../stream/stages/converter_flow.ts";
import { Flow } from "../../stream/stages/flow.ts";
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

/** What a source says of its size. A stage before the import may change that, and so hides it. */
export function sizeOfSource(given: unknown): number | undefined {
  const source = toChunk(given instanceof Flow ? given.given : given);
  if (typeof source === "string" || isBytes(source)) return source.length;
  if (isBody(Object(source))) return sizeOfBody(source as HttpBody);
  // A file on disk. A pipe has the size 0.
  const { size, read } = Object(source);
  return read && size > 0 ? size : undefined;
}
