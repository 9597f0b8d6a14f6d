import { runtimeCaveat } from "../encodings/decoders.ts";
import { findEncoding } from "../encodings/encodings.ts";
import { lazyStage } from "../stages/converter_flow.ts";
import type { BuiltInStage } from "../stages/stage.ts";
import { isBytes, NO_BYTES } from "../helpers/bytes.ts";
import { describe } from "../helpers/inspect.ts";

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
  return lazyStage((emit, _stop, settled) => {
    const decoder = encoding.decoder();
    let offset = 0;
    function decode(bytes: Uint8Array, last: boolean): void {
      if (!isBytes(bytes)) throw new TypeError(`expected bytes, not ${describe(bytes)}`);
      // What the sender has said of these bytes does not hold for any that are made from the text.
      if (offset === 0) settled.context = undefined;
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
