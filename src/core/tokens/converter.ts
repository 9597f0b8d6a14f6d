import type { Extended } from "../dialect/dialect.ts";
import type { Settled } from "../rows/settled.ts";
import {
  checkedSyntax,
  DIALECT_RULES,
  type Label,
  type Marks,
  withDumpDefaults,
} from "../dialect/syntax.ts";
import type { Bypassable } from "./bypass.ts";
import type { LabelledChunk } from "./labelled_chunk.ts";
import { fixedDecoding, type PartSettings, TextInput } from "./text_input.ts";
import { pick } from "../issues/option_rules.ts";
import { AGAIN, type Converter } from "../../stream/stages/converter.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import type { Block } from "./block.ts";
import type { TokenizeOptions } from "./options.ts";
import { Tokenizer } from "./tokenizer.ts";

/** The converter under `tokenize`. */
export function tokenConverter(
  options: Extended<TokenizeOptions> & PartSettings,
): Converter<Chunk | LabelledChunk, Block> {
  const { encoding = "utf-8", simd = true } = options;
  const { maxRecordSize = 2 ** 26, maxColumns = 100_000 } = options;
  const given = withDumpDefaults(pick<Marks>(options, DIALECT_RULES));
  checkedSyntax(given);

  return (emit, next, settled: Settled) => {
    const borrows = next?.borrows;
    const input = new TextInput(() => fixedDecoding(encoding));
    let tokenizer: Tokenizer | undefined;
    let hasEnded = false;

    function start(label: Label = {}): Tokenizer {
      // Marks that were found for another quote do not go with the one that is given.
      const stale = given.quote !== undefined && given.quote !== label.quote;
      const syntax = settled.syntax = checkedSyntax({
        ...label,
        ...stale && { endQuote: null, escape: null },
        ...given,
        ...options.decimal && { decimal: options.decimal, isDecimalGuessed: false },
      });
      settled.names = undefined;
      const settings = { syntax, simd, maxRecordSize, maxColumns };
      return new Tokenizer(settings, borrows ? emit : (block) => emit(block.copy()));
    }

    return {
      borrows: true,
      push(chunk) {
        if (isLabelled(chunk)) (tokenizer ??= start(chunk.dialect)).push(chunk, chunk.skip);
        else (tokenizer ??= start()).push(input.push(chunk));
      },
      end() {
        if (!hasEnded) tokenizer?.push(input.end());
        hasEnded = true;
        if (options.isCut) return tokenizer?.endAtCut();
        return tokenizer?.end() ? AGAIN : undefined;
      },
      bypass: () => (next as Bypassable).bypass?.() && tokenizer?.bypass(),
      halt: () => tokenizer?.halt(),
    };
  };
}

function isLabelled(chunk: Chunk | LabelledChunk): chunk is LabelledChunk {
  return typeof chunk === "object" && chunk !== null && "dialect" in chunk;
}
