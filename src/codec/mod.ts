export type { Codec, Form, PartOf } from "./codec.ts";
export { decodeText, type TextOptions } from "./decode_text.ts";
export { encodeText } from "./encode_text.ts";
export { ascii, encodingByName, latin1, type TextCodec, utf8 } from "./encoding_by_name.ts";
export { escapeHtml } from "./escape_html.ts";
export { json, jsonCodec, type JsonOptions } from "./json.ts";
export {
  jsonLines,
  type JsonLinesCodec,
  jsonLinesCodec,
  type JsonLinesOptions,
} from "./json_lines.ts";
export { type LineOptions, splitLines } from "./split_lines.ts";
export { toCodec } from "./to_codec.ts";
