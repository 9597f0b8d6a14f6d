import type { BuiltInStage, ByteSource, Source } from "../stages/stage.ts";

/** What streams when a whole value is cut up: chunks of text or bytes, or the items of a list. */
export type PartOf<Whole> = Whole extends string ? string
  : Whole extends Uint8Array ? Uint8Array
  : Whole extends Iterable<infer Item> ? Item
  : Whole;

/**
 * A pair of conversions, for whole values and for streams. `Encodable` and `Decodable` are what
 * the two directions accept, where that is more than the other one gives.
 */
export interface Codec<
  Decoded,
  Encoded,
  Options = never,
  Encodable = Decoded,
  Decodable = Encoded,
> {
  /** Decodes a whole value. `options` override the codec's own. */
  decode(input: Decodable, options?: Options): Decoded;
  /** Encodes a whole value. `options` override the codec's own. */
  encode(value: Encodable, options?: Options): Encoded;
  /** Like `decode`, but from any source, and with asynchronous stages too. */
  decodeAsync(
    source:
      | Decodable
      | Source<PartOf<Decodable>>
      | (Uint8Array extends Decodable ? ByteSource : never),
    options?: Options,
  ): Promise<Decoded>;
  /** Like `encode`, but from any source, and with asynchronous stages too. */
  encodeAsync(source: Encodable | Source<PartOf<Encodable>>, options?: Options): Promise<Encoded>;
  /** Decoding as a stage. */
  readonly decoder: BuiltInStage<PartOf<Decodable>, PartOf<Decoded>>;
  /** Encoding as a stage. */
  readonly encoder: BuiltInStage<PartOf<Encodable>, PartOf<Encoded>>;
  /** A codec that encodes with this one and then with `next`. A call's options go to this one. */
  fuse<NextEncoded, NextDecodable>(
    next: NextCodec<Encoded, Decodable, NextEncoded, NextDecodable>,
  ): Codec<Decoded, NextEncoded, Options, Encodable, NextDecodable>;
  /** The same codec with its directions swapped. */
  readonly inverted: Codec<Encoded, Decoded, Options, Decodable, Encodable>;
}

/**
 * What `fuse` needs of the next codec: it takes what this one gives, and gives what it takes.
 *
 * @internal
 */
export interface NextCodec<Given, Taken, Encoded, Decodable> {
  /** Decodes a whole value. */
  decode: (input: Decodable) => Taken;
  /** Encodes a whole value. */
  encode: (value: Given) => Encoded;
  /** Decoding as a stage. */
  readonly decoder: unknown;
  /** Encoding as a stage. */
  readonly encoder: unknown;
}

/** How a whole value relates to a stream: joined text, joined bytes, a list, or the only item. */
export type Form = "text" | "bytes" | "items" | "value";
