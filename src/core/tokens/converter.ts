import { plainDecoder } from "../../stream/encodings/decoders.ts";
import { AGAIN, type Converter } from "../../stream/stages/converter.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import type { BaseSettled, Context } from "../../stream/stages/trace.ts";
import type { Dialect } from "../dialect/dialect.ts";
import {
  type DialectLabel,
  MARK_RULES,
  simpleSyntax,
  type Syntax,
  withDumpDefaults,
} from "../dialect/syntax.ts";
import { optionsError } from "../issues/create_issue.ts";
import { pick, SEE_MAIN, STRING } from "../issues/option_rules.ts";
import type { Block } from "./block.ts";
import type { LabelledChunk } from "./labelled_chunk.ts";
import { limitsOf } from "./limits.ts";
import type { TokenizeOptions } from "./options.ts";
import type { WatchFor } from "./quote_watch.ts";
import { binaryFileError, packedError } from "./signatures.ts";
import { fixedDecoding, TextInput } from "./text_input.ts";
import { Tokenizer } from "./tokenizer.ts";

/** What an entry point scans with, and which dialects and encodings it takes. */
export interface TokenParts {
  readonly Kind: typeof Tokenizer;
  syntaxOf(dialect: DialectLabel): Syntax;
  inputFor(options: Pick<TokenizeOptions, "encoding">, settled: BaseSettled): TextInput;
}

export const CORE_PARTS: TokenParts = {
  Kind: Tokenizer,
  syntaxOf(dialect) {
    if (dialect.backslashes) throw optionsError(`the core reads no dump${SEE_MAIN}`);
    return simpleSyntax(dialect);
  },
  inputFor: ({ encoding = "utf-8" }, settled) =>
    new TextInput(
      () => fixedDecoding(encoding, plainDecoder),
      (start) => binaryFileError(start) ?? packedError(start, settled.context),
    ),
};

export interface TokenConfig extends TokenizeOptions {
  /** Whether the file goes on, so that the input must end where a record does. */
  readonly isCut?: boolean | undefined;
  /** Without it, a quoted field goes on until it closes, or the input ends. */
  readonly watchQuotes?: WatchFor | undefined;
}

/** What the tokenizer leaves for other steps. */
export interface TokenState extends BaseSettled {
  context?: Context & { readonly syntax?: Syntax | undefined } | undefined;
  tokenizer?: Tokenizer;
}

/** The converter under `tokenize`. */
export function tokenConverter(
  options: TokenConfig,
  { Kind, syntaxOf, inputFor }: TokenParts,
): Converter<Chunk | LabelledChunk, Block> {
  const given = withDumpDefaults(pick<Dialect>(options, { ...MARK_RULES, backslashes: STRING }));
  syntaxOf(given);

  return (emit, next, settled: TokenState) => {
    const borrows = next?.borrows;
    let input: TextInput | undefined;
    let tokenizer: Tokenizer | undefined;
    let hasEnded = false;

    function start(label: DialectLabel = {}): Tokenizer {
      // Marks that were found for another quote do not go with the one that is given.
      const stale = given.quote !== undefined && given.quote !== label.quote;
      const syntax = syntaxOf({
        ...label,
        ...stale && { endQuote: null, escape: null },
        ...given,
        ...options.decimal && { decimal: options.decimal, isDecimalGuessed: false },
      });
      settled.context = { syntax };
      const deliver = borrows ? emit : (block: Block) => emit(block.copy());
      settled.tokenizer = new Kind(syntax, limitsOf(options), deliver, options.watchQuotes);
      return settled.tokenizer;
    }

    return {
      borrows: true,
      push(chunk) {
        if (isLabelled(chunk)) {
          tokenizer ??= start(chunk.dialect);
          tokenizer.push(chunk, chunk.skip);
        } else {
          // The tokenizer's start replaces the context that the input is to go by.
          input ??= inputFor(options, { context: settled.context });
          tokenizer ??= start();
          tokenizer.push(input.push(chunk));
        }
      },
      end() {
        if (input && !hasEnded) tokenizer!.push(input.end());
        hasEnded = true;
        if (options.isCut) return tokenizer?.endAtCut();
        return tokenizer?.end() ? AGAIN : undefined;
      },

      halt: () => tokenizer?.halt(),
    };
  };
}

function isLabelled(chunk: Chunk | LabelledChunk): chunk is LabelledChunk {
  return typeof chunk === "object" && chunk !== null && "dialect" in chunk;
}
