import { runtimeCaveat } from "../encodings/decoders.ts";
import { findEncoding } from "../encodings/encodings.ts";
import { lazyStage } from "../stages/converter_flow.ts";
import type { BuiltInStage } from "../stages/stage.ts";
import { checkText } from "./_check_text.ts";
import type { TextOptions } from "./decode_text.ts";

/**
 * Encodes text. A character that the encoding lacks throws a `TypeError`. Labels are those of
 * `encodingByName`.
 *
 * @example
 * ```ts
 * import { encodeText, pipe, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe("é", encodeText())); // [Uint8Array [195, 169]]
 * ```
 */
export function encodeText(
  label = "utf-8",
  { replace = false }: TextOptions = {},
): BuiltInStage<string, Uint8Array<ArrayBuffer>> {
  const encoding = findEncoding(label);
  return lazyStage((emit) => {
    const encoder = encoding.encoder(replace);
    let offset = 0;
    let held = "";
    function encode(text: string, last: boolean): void {
      const { bytes, end } = encoder(text, last);
      offset += end;
      if (bytes.length > 0) emit(bytes);
      if (end === text.length) return;
      const code = text.codePointAt(end)!.toString(16).toUpperCase().padStart(4, "0");
      throw new TypeError(
        `character ${offset + 1}, U+${code}, cannot be written in ${encoding.name}` +
          `${runtimeCaveat(encoding.name)}; choose another encoding, or pass replace: true`,
      );
    }
    return {
      push(chunk) {
        const text = held + checkText(chunk);
        // A high surrogate at the chunk's end may be half of a pair.
        held = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800 ? text.slice(-1) : "";
        encode(text.slice(0, text.length - held.length), false);
      },
      end: () => encode(held, true),
    };
  });
}
