import { isBytes, plainBytes } from "../helpers/bytes.ts";
import { describe } from "../helpers/inspect.ts";
import { drain } from "../stages/apply.ts";
import type { ByteSource, Chunk, Source } from "../stages/stage.ts";

/**
 * Joins chunks into one string. Bytes must be valid UTF-8.
 *
 * @example
 * ```ts
 * import { formatRows, pipe, toText } from "@rowflow/csv";
 *
 * await toText(pipe([["a", 1]], formatRows())); // "a,1"
 * ```
 */
export async function toText(source: Chunk | Source<Chunk> | ByteSource): Promise<string> {
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  let text = "";
  await drain(source as Source<Chunk>, (chunk) => {
    if (typeof chunk === "string") text += chunk;
    else if (isBytes(chunk)) text += decoder.decode(plainBytes(chunk), { stream: true });
    else throw new TypeError(`toText joins text or bytes, not ${describe(chunk)}`);
  });
  return text + decoder.decode();
}
