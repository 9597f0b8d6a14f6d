/**
 * Stages, combinators, adapters and codecs for any async iterable or Web Stream. Nothing here
 * knows of CSV.
 *
 * @example
 * ```ts
 * import { map, pipe, splitLines, toArray } from "@rowflow/csv/stream";
 *
 * await pipe("a\nbc", splitLines(), map((line) => line.length), toArray); // [1, 2]
 * ```
 *
 * @module
 */
export { fromTransformStream } from "./adapters/transforms.ts";
export { type PushHandle, toPushHandle } from "./adapters/transforms.ts";
export { toReadableStream } from "./adapters/transforms.ts";
export { toTransformStream } from "./adapters/transforms.ts";
export { type Destination, writeTo, type WriteToOptions } from "./adapters/write_to.ts";
export type { Codec, Form, PartOf } from "./codecs/codec.ts";
export { decodeText, type TextOptions } from "./codecs/text.ts";
export { encodeText } from "./codecs/text.ts";
export { ascii, encodingByName, latin1, type TextCodec, utf8 } from "./codecs/text.ts";
export { escapeHtml } from "./codecs/text.ts";
export { json, jsonCodec, type JsonOptions } from "./codecs/text.ts";
export {
  jsonLines,
  type JsonLinesCodec,
  jsonLinesCodec,
  type JsonLinesOptions,
} from "./codecs/text.ts";
export { type LineOptions, splitLines } from "./codecs/text.ts";
export { toCodec } from "./codecs/codec.ts";
export { abortable } from "./combinators/pass_on.ts";
export { asyncMap } from "./combinators/change.ts";
export { batch } from "./combinators/change.ts";
export { broadcast } from "./combinators/pass_on.ts";
export { cast } from "./combinators/change.ts";
export { distinct } from "./combinators/pass_on.ts";
export { filter } from "./combinators/pass_on.ts";
export { first } from "./combinators/ends.ts";
export { flatMap } from "./combinators/change.ts";
export { flatten } from "./combinators/change.ts";
export { map } from "./combinators/change.ts";
export { type Progress, progress } from "./combinators/pass_on.ts";
export { reduce, type Reducer } from "./combinators/ends.ts";
export { single } from "./combinators/ends.ts";
export { skip } from "./combinators/pass_on.ts";
export { skipWhile } from "./combinators/pass_on.ts";
export { take } from "./combinators/pass_on.ts";
export { takeWhile } from "./combinators/pass_on.ts";
export { tap } from "./combinators/change.ts";
export { toArray } from "./combinators/ends.ts";
export { toText } from "./combinators/ends.ts";
export { compose } from "./stages/pipe.ts";
export { type Converter, createStage } from "./stages/drivers.ts";
export { fromHandlers, type Handlers } from "./stages/drivers.ts";
export { pipe } from "./stages/pipe.ts";
export type {
  ByteSource,
  Chunk,
  ItemOf,
  NodeWritable,
  Predicate,
  Source,
  Stage,
  StageLike,
} from "./stages/stage.ts";
