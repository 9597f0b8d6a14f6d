import { findEncoding } from "../encodings/encodings.ts";
import type { Codec } from "./codec.ts";
import { createCodec } from "./create_codec.ts";
import { decodeText, type TextOptions } from "./decode_text.ts";
import { direction } from "./direction.ts";
import { encodeText } from "./encode_text.ts";

/** A codec between text and bytes. */
export type TextCodec = Codec<string, Uint8Array<ArrayBuffer>, TextOptions, string, Uint8Array>;

/**
 * Makes the codec for a WHATWG encoding label, `cp437` or `cp850`, and throws a `RangeError` for an
 * unknown one. The labels of ISO 8859-1 and ASCII mean those encodings here, and not Windows-1252.
 *
 * @example
 * ```ts
 * import { encodingByName } from "@rowflow/csv";
 *
 * encodingByName("shift_jis").encode("東"); // Uint8Array [147, 140]
 * ```
 */
export function encodingByName(label: string, options: TextOptions = {}): TextCodec {
  findEncoding(label);
  return textCodec(label, options);
}

function textCodec(label: string, options?: TextOptions): TextCodec {
  const merged = (given?: TextOptions) => ({ ...options, ...given });
  return createCodec(
    direction<TextOptions>("decode", (given) => decodeText(label, merged(given)), "bytes", "text"),
    direction<TextOptions>("encode", (given) => encodeText(label, merged(given)), "text", "bytes"),
  );
}

/** UTF-8. Bad input throws unless a call passes `replace: true`. */
export const utf8: TextCodec = /* @__PURE__ */ textCodec("utf-8");

/** ISO 8859-1: each byte is the code point of the same number. */
export const latin1: TextCodec = /* @__PURE__ */ textCodec("latin1");

/** Seven-bit ASCII. */
export const ascii: TextCodec = /* @__PURE__ */ textCodec("ascii");
