import { toArray } from "../combinators/ends.ts";
import { describe, isBytes, joinBytes, keep } from "../helpers/basics.ts";
import { DONE, ignore, WAIT } from "../stages/flow.ts";
import { applyStage, compose } from "../stages/pipe.ts";
import { isBody } from "../stages/sources.ts";
import type { BuiltInStage, ByteSource, Source, Stage, StageLike } from "../stages/stage.ts";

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

/** Makes half a codec from a function that builds its stage for a call's options. */
export function direction<Options>(
  name: "decode" | "encode",
  stageFor: (options?: Options) => StageLike<never, unknown>,
  from: Form,
  to: Form,
): Direction {
  const run = (source: unknown, options?: unknown) =>
    applyStage(source as Source<never>, stageFor(options as Options));
  return {
    whole(input, options) {
      const flow = run(from === "value" ? [input] : input, options);
      flow.state.isSynchronous = true;
      const items = [];
      for (let item = flow.poll(); item !== DONE; item = flow.poll()) {
        if (item !== WAIT) items.push(keep(item));
        else {
          flow.cancel().catch(ignore);
          throw new TypeError(`the stage or its source is asynchronous; call ${name}Async`);
        }
      }
      return gather(items, to);
    },
    async async(source, options) {
      const parts = from === "value" && !isStream(source) ? [source] : source;
      return gather(await toArray(run(parts, options)), to);
    },
    stage: (source) => run(source),
  };
}

export function isStream(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  const stream = "getReader" in value ? value : Reflect.get(value, "readable");
  return Symbol.asyncIterator in value || "getReader" in Object(stream) || isBody(value);
}

function gather(items: unknown[], form: Form): unknown {
  if (form === "items") return items;
  if (form === "value") {
    if (items.length === 1) return items[0];
    throw new RangeError(`expected the stage to give one value, not ${items.length}`);
  }
  for (const item of items) {
    if (form === "text" ? typeof item === "string" : isBytes(item)) continue;
    throw new TypeError(
      `expected the stage to give ${form}, not ${describe(item)}; tell toCodec the right form`,
    );
  }
  return form === "text" ? items.join("") : joinBytes(items as Uint8Array[]);
}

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
