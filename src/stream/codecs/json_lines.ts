import { compose } from "../stages/compose.ts";
import { chainStage } from "../stages/converter_flow.ts";
import { createStage } from "../stages/create_stage.ts";
import { joining } from "../stages/joining.ts";
import type { Stage } from "../stages/stage.ts";
import { jsonText } from "./_to_json.ts";
import type { Codec } from "./codec.ts";
import { createCodec } from "./create_codec.ts";
import { direction } from "./direction.ts";
import type { JsonOptions } from "./json.ts";
import { type LineOptions, splitLines } from "./split_lines.ts";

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
    direction<JsonLinesOptions>("decode", (given) => decoder(merged(given)), "text", "items"),
    direction<JsonLinesOptions>("encode", (given) => encoder(merged(given)), "items", "text"),
  );
}

/** JSON Lines. A call may pass `reviver`, `replacer` and `maxLineLength`. */
export const jsonLines: JsonLinesCodec = /* @__PURE__ */ jsonLinesCodec();

function decoder(options: JsonLinesOptions): Stage<string, unknown> {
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

function encoder({ replacer }: JsonLinesOptions): Stage<unknown, string> {
  const lines = joining(() => ({ text: (value: unknown) => jsonText(value, replacer) + "\n" }));
  return chainStage([lines], { flushes: true });
}
