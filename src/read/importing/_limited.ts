import { checkChunk } from "../../core/tokens/text_input.ts";
import { abortable } from "../../stream/combinators/abortable.ts";
import { isBytes } from "../../stream/helpers/bytes.ts";
import { isBody, toChunk } from "../../stream/stages/bodies.ts";
import { slices } from "../../stream/stages/slices.ts";
import { toFlow } from "../../stream/stages/sources.ts";
import type { ByteSource, Chunk, Source } from "../../stream/stages/stage.ts";
import { limitExceeded } from "./_useless_file.ts";
import type { ImportOptions } from "./options.ts";

/** The chunks of a source, for as long as they stay within `maxBytes` and the signal allows. */
export async function* limited(
  source: Chunk | Source<Chunk> | ByteSource,
  { maxBytes = 2 ** 28, signal, onProgress }: ImportOptions,
): AsyncGenerator<Chunk> {
  const total = sizeOfSource(toChunk(source));
  const flow = toFlow<Chunk>(source as Source<Chunk>);
  const refuse = () => limitExceeded(`the file is larger than ${maxBytes} bytes`, "maxBytes");
  let bytes = 0;
  try {
    if (total! > maxBytes) throw refuse();
    for await (const whole of signal ? abortable<Chunk>(signal)(flow) : flow) {
      checkChunk(whole);
      for (const chunk of slices(whole, LONGEST_CHUNK)) {
        if ((bytes += lengthOf(chunk, maxBytes - bytes)) > maxBytes) throw refuse();
        yield chunk;
        onProgress?.({
          bytes,
          fraction: total === undefined ? undefined : Math.min(1, bytes / total),
        });
      }
    }
  } finally {
    await flow.cancel();
  }
}

const LONGEST_CHUNK = 1 << 20;

/** What a source says of its size. A compressed response may turn out longer. */
function sizeOfSource(source: unknown): number | undefined {
  if (typeof source === "string" || isBytes(source)) return source.length;
  if (!isBody(Object(source)) && !Object(source).method) return undefined;
  const { size, headers } = Object(source);
  return size ??
    (Number(headers?.get?.("content-length") ?? headers?.["content-length"]) || undefined);
}

/** Text counts as UTF-8 only where that could pass the limit, as counting so takes time. */
function lengthOf(chunk: Chunk, room: number): number {
  return typeof chunk === "string" && 3 * chunk.length > room
    ? new Blob([chunk]).size
    : chunk.length;
}
