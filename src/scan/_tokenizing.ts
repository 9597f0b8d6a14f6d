import { ENCODING, fixedDecoding, Intake } from "../dialect/_intake.ts";
import {
  BOOLEAN,
  COUNT,
  DECIMAL,
  either,
  LIMIT,
  oneOf,
  pick,
  type Rules,
} from "../dialect/_options.ts";
import { checkedSyntax, DIALECT_RULES } from "../dialect/_syntax.ts";
import type { Dialect, LabelledChunk } from "../dialect/dialect.ts";
import { AGAIN, type Converter } from "../stream/_converter.ts";
import type { Chunk } from "../stream/stage.ts";
import type { Block } from "./_block.ts";
import { Tokenizer } from "./_tokenizer.ts";
import type { TokenizeOptions } from "./tokenize.ts";

export const TOKENIZE_RULES: Rules<TokenizeOptions> = {
  ...DIALECT_RULES,
  encoding: ENCODING,
  decimal: DECIMAL,
  simd: BOOLEAN,
  maxRecordSize: LIMIT,
  maxColumns: LIMIT,
};

/** What `sniff` gives besides a dialect. Stages that have no use for it let it pass. */
export const SNIFFED_RULES = {
  skipRows: either(COUNT, oneOf("auto")),
  header: BOOLEAN,
  confidence: ["a number", (value: unknown) => typeof value === "number"],
} as const;

/** The converter under `tokenize`. */
export function tokenizing(options: TokenizeOptions): Converter<Chunk | LabelledChunk, Block> {
  const { encoding = "utf-8", simd = true } = options;
  const { maxRecordSize = 2 ** 26, maxColumns = 100_000 } = options;
  const given = pick<Dialect>(options, DIALECT_RULES);
  checkedSyntax(given);

  return (emit, next) => {
    const borrows = next?.borrows;
    const intake = new Intake(() => fixedDecoding(encoding));
    let tokenizer: Tokenizer | undefined;
    let hasEnded = false;

    function start(label: LabelledChunk["dialect"] = {}): Tokenizer {
      // Marks that were found for another quote do not go with the one that is given.
      const stale = given.quote !== undefined && given.quote !== label.quote;
      const syntax = checkedSyntax({
        ...label,
        ...stale && { endQuote: null, escape: null },
        ...given,
      });
      const decimal = options.decimal ?? label.decimal ?? ".";
      const isDecimalGuessed = !options.decimal && label.isDecimalGuessed === true;
      const settings = { syntax, decimal, isDecimalGuessed, simd, maxRecordSize, maxColumns };
      return new Tokenizer(settings, borrows ? emit : (block) => emit(block.copy()));
    }

    return {
      borrows: true,
      push(chunk) {
        if (isLabelled(chunk)) (tokenizer ??= start(chunk.dialect)).push(chunk, chunk.skip);
        else (tokenizer ??= start()).push(intake.push(chunk));
      },
      end() {
        if (!hasEnded) tokenizer?.push(intake.end());
        hasEnded = true;
        return tokenizer?.end() ? AGAIN : undefined;
      },
      halt: () => tokenizer?.halt(),
    };
  };
}

function isLabelled(chunk: Chunk | LabelledChunk): chunk is LabelledChunk {
  return typeof chunk === "object" && chunk !== null && "dialect" in chunk;
}
