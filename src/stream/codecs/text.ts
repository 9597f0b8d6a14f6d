// Stages and codecs for text in any encoding, and for JSON.
import { map } from "../combinators/change.ts";
import { runtimeCaveat } from "../encodings/decoders.ts";
import { type Encoding, findEncoding } from "../encodings/encodings.ts";
import { checkCount, describe, isBytes, NO_BYTES } from "../helpers/basics.ts";
import { type Emit, joining, type Run } from "../stages/converter.ts";
import { chainStage, createStage, lazyStage, sliced } from "../stages/drivers.ts";
import { compose } from "../stages/pipe.ts";
import type { BuiltInStage, Chunk, Stage } from "../stages/stage.ts";
import { type Codec, createCodec, direction } from "./codec.ts";

// Stages and codecs for text in any encoding.

function checkText(chunk: unknown): string {
  if (typeof chunk === "string") return chunk;
  const hint = isBytes(chunk) ? "; put decodeText() before this stage" : "";
  throw new TypeError(`expected text, not ${describe(chunk)}${hint}`);
}

/** Options for converting between text and bytes. */
export interface TextOptions {
  /** Replaces bad input with U+FFFD (or `?` where that cannot be written) instead of throwing. */
  replace?: boolean;
}

/**
 * Decodes bytes, and drops a leading byte-order mark. Bad input throws a `TypeError`. Labels are
 * those of `encodingByName`.
 *
 * @example
 * ```ts
 * import { decodeText, pipe, toText } from "@rowflow/csv";
 *
 * await toText(pipe(Uint8Array.of(0x80, 0x35), decodeText("windows-1252"))); // "€5"
 * ```
 */
export function decodeText(
  label = "utf-8",
  { replace = false }: TextOptions = {},
): BuiltInStage<Uint8Array, string> {
  const encoding = findEncoding(label);
  return lazyStage((emit, _stop, state) => {
    const decoder = encoding.decoder();
    let offset = 0;
    function decode(bytes: Uint8Array, last: boolean): void {
      if (!isBytes(bytes)) throw new TypeError(`expected bytes, not ${describe(bytes)}`);
      // What the sender has said of these bytes does not hold for any that are made from the text.
      if (offset === 0) state.context = undefined;
      const { text, invalid } = decoder(bytes, last);
      const start = offset === 0 && text.startsWith("\ufeff") ? 1 : 0;
      const end = replace ? text.length : invalid[0] ?? text.length;
      if (end > start) emit(text.slice(start, end));
      offset += end;
      if (end === text.length) return;
      throw new TypeError(
        `the bytes at character ${offset + 1} are not valid ${encoding.name}` +
          `${runtimeCaveat(encoding.name)}; name the right encoding, or pass replace: true`,
      );
    }
    return { push: (bytes) => decode(bytes, false), end: () => decode(NO_BYTES, true) };
  });
}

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
  return lazyStage((emit) => encodingRun(encoding, replace, emit));
}

function encodingRun(
  encoding: Encoding,
  replace: boolean,
  emit: Emit<Uint8Array<ArrayBuffer>>,
): Run<string> {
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
}

/** Passes bytes on as they are, and encodes text. */
export function asBytes(label: string): (emit: Emit<Uint8Array>) => Run<Chunk> {
  return (emit) => {
    let text: Run<string> | undefined;
    return {
      push(chunk) {
        if (isBytes(chunk)) return emit(chunk);
        if (typeof chunk !== "string") {
          throw new TypeError(`expected text or bytes, not ${describe(chunk)}`);
        }
        text ??= encodingRun(findEncoding(label), false, emit);
        text.push(chunk);
      },
      end: () => text?.end?.(),
    };
  };
}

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

/** Options for reading lines. */
export interface LineOptions {
  /** A longer line throws a `RangeError`. The default is 64 Mi characters. */
  maxLineLength?: number;
}

/**
 * Cuts text into lines at LF, CRLF and CR, which it drops.
 *
 * @example
 * ```ts
 * import { pipe, splitLines, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe(["a\r", "\nb\n"], splitLines())); // ["a", "b"]
 * ```
 */
export function splitLines(
  { maxLineLength = 2 ** 26 }: LineOptions = {},
): BuiltInStage<string, string> {
  checkCount("maxLineLength", maxLineLength, 1);
  return sliced(chainStage<string, string>([(emit) => {
    let line = "";
    let number = 1;
    let afterCr = false;
    return {
      push(chunk: string) {
        if (checkText(chunk) === "") return;
        // A CR at the last chunk's end may have been half of a CRLF.
        const parts = (afterCr && chunk[0] === "\n" ? chunk.slice(1) : chunk).split(/\r\n?|\n/);
        afterCr = chunk.endsWith("\r");
        for (let at = 0; at < parts.length; at++) {
          line += parts[at];
          if (line.length > maxLineLength) {
            throw new RangeError(`line ${number} is longer than maxLineLength (${maxLineLength})`);
          }
          if (at === parts.length - 1) break;
          emit(line);
          line = "";
          number++;
        }
      },
      end() {
        if (line !== "") emit(line);
      },
    };
  }]));
}

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/**
 * Makes text safe inside an HTML element or a quoted attribute.
 *
 * @example
 * ```ts
 * import { escapeHtml, pipe, toText } from "@rowflow/csv";
 *
 * escapeHtml("a < b"); // "a &lt; b"
 * await toText(pipe(["<", ">"], escapeHtml())); // "&lt;&gt;"
 * ```
 */
export function escapeHtml(text: string): string;
/** Without an argument, makes a stage that escapes each chunk. */
export function escapeHtml(): BuiltInStage<string, string>;
export function escapeHtml(...args: [string?]): string | BuiltInStage<string, string> {
  if (args.length === 0) return map((chunk: string) => escapeHtml(chunk));
  return checkText(args[0]).replace(/[&<>"']/g, (character) => ENTITIES[character]!);
}

/** Like `JSON.stringify`, but a value that has no JSON throws rather than vanishes. */
function jsonText(
  value: unknown,
  replacer?: (key: string, value: unknown) => unknown,
  space?: string | number,
): string {
  const text = JSON.stringify(value, replacer, space) as string | undefined;
  if (text === undefined) throw new TypeError(`${describe(value)} cannot be written as JSON`);
  return text;
}

/** The arguments of `JSON.parse` and `JSON.stringify`, by name. */
export interface JsonOptions {
  /** Changes each value that is read. */
  reviver?: ((key: string, value: unknown) => unknown) | undefined;
  /** Changes each value that is written. */
  replacer?: ((key: string, value: unknown) => unknown) | undefined;
  /** Indents the output. */
  space?: string | number | undefined;
}

/**
 * Makes a codec between one value and its JSON text. Its decoder holds the whole text, so use
 * `jsonLines` for what is large.
 *
 * @example
 * ```ts
 * import { jsonCodec } from "@rowflow/csv";
 *
 * const replacer = (_: string, value: unknown) => typeof value === "bigint" ? `${value}` : value;
 * jsonCodec({ replacer }).encode({ id: 1n }); // '{"id":"1"}'
 * ```
 */
export function jsonCodec(options: JsonOptions = {}): Codec<unknown, string, JsonOptions> {
  return createCodec(
    direction<JsonOptions>("decode", (given) => decoder({ ...options, ...given }), "text", "value"),
    direction<JsonOptions>("encode", (given) => encoder({ ...options, ...given }), "value", "text"),
  );
}

/** JSON. A call may pass `reviver`, `replacer` and `space`. */
export const json: Codec<unknown, string, JsonOptions> = /* @__PURE__ */ jsonCodec();

function decoder({ reviver }: JsonOptions): Stage<string, unknown> {
  return createStage((emit) => {
    let text = "";
    return {
      push: (chunk) => void (text += checkText(chunk)),
      end: () => emit(JSON.parse(text.replace(/^\ufeff/, ""), reviver)),
    };
  });
}

function encoder(options: JsonOptions): Stage<unknown, string> {
  return map((value, index) => {
    if (index > 0) throw new RangeError("JSON holds one value; use jsonLines for several");
    return jsonText(value, options.replacer, options.space);
  });
}

/** Options of JSON Lines. */
export interface JsonLinesOptions extends Omit<JsonOptions, "space">, LineOptions {}

/** A codec between a list of values and text with one JSON value on each line. */
export type JsonLinesCodec = Codec<unknown[], string, JsonLinesOptions, Iterable<unknown>>;

/**
 * Makes a codec for JSON Lines. Blank lines are skipped, and a bad one throws a `SyntaxError` that
 * gives its number.
 *
 * @example
 * ```ts
 * import { jsonLinesCodec } from "@rowflow/csv";
 *
 * jsonLinesCodec({ maxLineLength: 1000 }).decode('{"a":1}\n2\n'); // [{ a: 1 }, 2]
 * ```
 */
export function jsonLinesCodec(options: JsonLinesOptions = {}): JsonLinesCodec {
  const merged = (given?: JsonLinesOptions) => ({ ...options, ...given });
  return createCodec(
    direction<JsonLinesOptions>("decode", (given) => linesDecoder(merged(given)), "text", "items"),
    direction<JsonLinesOptions>("encode", (given) => linesEncoder(merged(given)), "items", "text"),
  );
}

/** JSON Lines. A call may pass `reviver`, `replacer` and `maxLineLength`. */
export const jsonLines: JsonLinesCodec = /* @__PURE__ */ jsonLinesCodec();

function linesDecoder(options: JsonLinesOptions): Stage<string, unknown> {
  const parseLines = createStage<string, unknown>((emit) => {
    let number = 0;
    return {
      push(line) {
        number++;
        const text = number === 1 ? line.replace(/^\ufeff/, "") : line;
        if (text.trim() === "") return;
        try {
          emit(JSON.parse(text, options.reviver));
        } catch (cause) {
          if (!(cause instanceof SyntaxError)) throw cause;
          throw new SyntaxError(`line ${number} is not JSON: ${cause.message}`, { cause });
        }
      },
    };
  });
  return compose(splitLines(options), parseLines);
}

function linesEncoder({ replacer }: JsonLinesOptions): Stage<unknown, string> {
  const lines = joining(() => ({ text: (value: unknown) => jsonText(value, replacer) + "\n" }));
  return chainStage([lines], { flushes: true });
}
