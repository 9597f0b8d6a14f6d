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
export { fromTransformStream } from "./adapters/from_transform_stream.ts";
export { type PushHandle, toPushHandle } from "./adapters/to_push_handle.ts";
export { toReadableStream } from "./adapters/to_readable_stream.ts";
export { toTransformStream } from "./adapters/to_transform_stream.ts";
export { writeTo, type WriteToOptions } from "./adapters/write_to.ts";
export type { Codec, Form, PartOf } from "./codecs/codec.ts";
export { decodeText, type TextOptions } from "./codecs/decode_text.ts";
export { encodeText } from "./codecs/encode_text.ts";
export { ascii, encodingByName, latin1, type TextCodec, utf8 } from "./codecs/encoding_by_name.ts";
export { escapeHtml } from "./codecs/escape_html.ts";
export { json, jsonCodec, type JsonOptions } from "./codecs/json.ts";
export {
  jsonLines,
  type JsonLinesCodec,
  jsonLinesCodec,
  type JsonLinesOptions,
} from "./codecs/json_lines.ts";
export { type LineOptions, splitLines } from "./codecs/split_lines.ts";
export { toCodec } from "./codecs/to_codec.ts";
export { abortable } from "./combinators/abortable.ts";
export { asyncMap } from "./combinators/async_map.ts";
export { batch } from "./combinators/batch.ts";
export { broadcast } from "./combinators/broadcast.ts";
export { cast } from "./combinators/cast.ts";
export { distinct } from "./combinators/distinct.ts";
export { filter } from "./combinators/filter.ts";
export { first } from "./combinators/first.ts";
export { flatMap } from "./combinators/flat_map.ts";
export { flatten } from "./combinators/flatten.ts";
export { map } from "./combinators/map.ts";
export { type Progress, progress } from "./combinators/progress.ts";
export { reduce, type Reducer } from "./combinators/reduce.ts";
export { single } from "./combinators/single.ts";
export { skip } from "./combinators/skip.ts";
export { skipWhile } from "./combinators/skip_while.ts";
export { take } from "./combinators/take.ts";
export { takeWhile } from "./combinators/take_while.ts";
export { tap } from "./combinators/tap.ts";
export { toArray } from "./combinators/to_array.ts";
export { toText } from "./combinators/to_text.ts";
export { compose } from "./stages/compose.ts";
export { type Converter, createStage } from "./stages/create_stage.ts";
export { fromHandlers, type Handlers } from "./stages/from_handlers.ts";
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
