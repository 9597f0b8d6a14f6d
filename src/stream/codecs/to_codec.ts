import type { StageLike } from "../stages/stage.ts";
import type { Codec, Form } from "./codec.ts";
import { createCodec } from "./create_codec.ts";
import { direction } from "./direction.ts";

/**
 * The whole value that a stream of `Item`s makes in a form.
 *
 * @internal
 */
export type WholeOf<Item, F extends Form> = F extends "text" ? string
  : F extends "bytes" ? Uint8Array
  : F extends "items" ? Item[]
  : Item;

/**
 * Turns two stages into a codec. Unless `forms` says otherwise, the decoded value is a list of the
 * decoder's items, and the encoded value is the encoder's text, joined.
 *
 * @example
 * ```ts
 * import { compose, map, splitLines, toCodec, utf8 } from "@rowflow/csv";
 *
 * const numbers = toCodec(compose(splitLines(), map(Number)), map((n: number) => `${n}\n`));
 * numbers.decode("1\n2\n"); // [1, 2]
 * numbers.fuse(utf8).encode([1]); // Uint8Array [49, 10]
 * ```
 */
export function toCodec<
  DecoderIn,
  DecoderOut,
  EncoderIn,
  EncoderOut,
  Decoded extends Form = "items",
  Encoded extends Form = "text",
>(
  decoder: StageLike<DecoderIn, DecoderOut>,
  encoder: StageLike<EncoderIn, EncoderOut>,
  forms: { decoded?: Decoded; encoded?: Encoded } = {},
): Codec<
  WholeOf<DecoderOut, Decoded>,
  WholeOf<EncoderOut, Encoded>,
  never,
  WholeOf<EncoderIn, Decoded>,
  WholeOf<DecoderIn, Encoded>
> {
  const { decoded = "items", encoded = "text" } = forms;
  return createCodec(
    direction("decode", () => decoder, encoded, decoded),
    direction("encode", () => encoder, decoded, encoded),
  );
}
