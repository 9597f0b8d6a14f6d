import { compose } from "../stages/compose.ts";
import type { Stage } from "../stages/stage.ts";
import type { Codec } from "./codec.ts";

/** One half of a codec. Types are checked where a codec is made and used, not in between. */
export interface Direction {
  whole(input: unknown, options?: unknown): unknown;
  async(source: unknown, options?: unknown): Promise<unknown>;
  readonly stage: Stage<unknown, unknown>;
}

type AnyCodec = Codec<unknown, unknown, unknown>;

export function createCodec<C>(decoding: Direction, encoding: Direction): C {
  const codec: AnyCodec = {
    decode: decoding.whole,
    encode: encoding.whole,
    decodeAsync: decoding.async,
    encodeAsync: encoding.async,
    decoder: decoding.stage,
    encoder: encoding.stage,
    fuse(other) {
      const next = other as unknown as AnyCodec;
      return createCodec({
        whole: (input, options) => decoding.whole(next.decode(input), options),
        async: async (source, options) => decoding.async(await next.decodeAsync(source), options),
        stage: compose(next.decoder, decoding.stage),
      }, {
        whole: (value, options) => next.encode(encoding.whole(value, options)),
        async: async (source, options) => next.encodeAsync(await encoding.async(source, options)),
        stage: compose(encoding.stage, next.encoder),
      });
    },
    get inverted() {
      return createCodec<AnyCodec>(encoding, decoding);
    },
  };
  return codec as C;
}
