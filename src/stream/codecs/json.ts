import { map } from "../combinators/map.ts";
import { createStage } from "../stages/create_stage.ts";
import type { Stage } from "../stages/stage.ts";
import { checkText } from "./_check_text.ts";
import { jsonText } from "./_to_json.ts";
import type { Codec } from "./codec.ts";
import { createCodec } from "./create_codec.ts";
import { direction } from "./direction.ts";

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
