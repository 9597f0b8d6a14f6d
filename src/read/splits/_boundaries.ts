import type { Syntax } from "../../core/dialect/syntax.ts";
import { CR, LF } from "../../core/tokens/locator.ts";
import { NO_LIMITS } from "../../core/tokens/scanner.ts";
import type { Tokenizer } from "../../core/tokens/tokenizer.ts";
import { KernelTokenizer } from "../../fast/kernel/kernel_tokenizer.ts";
import { createDecoder, type Decoder } from "../../stream/encodings/decoders.ts";
import { asciiAt, unitOf } from "../../stream/encodings/units.ts";
import { ignore } from "../../stream/stages/flow.ts";
import { slices } from "../../stream/stages/slices.ts";

/** Follows bytes from the start of a line, and knows where the last whole record ends. */
export class Boundaries {
  /** In the file. It is `undefined` until a record has ended. */
  last: number | undefined;
  /** Whether the text has held the mark that would close a quoted field. */
  hasQuotes = false;
  readonly #encoding: string;
  readonly #endQuote: string;
  readonly #decode: Decoder;
  readonly #tokenizer: Tokenizer;

  /** With `isInQuotes`, the line is taken to be the middle of a quoted field. */
  constructor(syntax: Syntax, encoding: string, isInQuotes: boolean) {
    this.#encoding = encoding;
    this.#endQuote = syntax.endQuote;
    this.#decode = createDecoder(encoding);
    this.#tokenizer = new KernelTokenizer(syntax, NO_LIMITS, ignore);
    if (isInQuotes) this.#tokenizer.push({ text: syntax.quote, notices: [] });
  }

  /** `start` is where the bytes are in the file. They hold whole units. */
  push(bytes: Uint8Array, start: number): void {
    for (const slice of slices(bytes)) {
      const { text } = this.#decode(slice, false);
      this.hasQuotes ||= this.#endQuote !== "" && text.includes(this.#endQuote);
      this.#tokenizer.push({ text, notices: [] });
    }
    // Each CR and LF is one unit in every encoding, so counting them leads from text back to bytes.
    let after = this.#tokenizer.unfinished.replace(/[^\r\n]+/g, "").length;
    const unit = unitOf(this.#encoding);
    for (let at = bytes.length - unit; at >= 0; at -= unit) {
      const code = asciiAt(bytes, at, this.#encoding);
      if (code !== LF && code !== CR) continue;
      if (after === 0) {
        this.last = start + at + unit;
        return;
      }
      after--;
    }
  }
}
