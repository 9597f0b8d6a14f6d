import type { Codec } from "../../stream/codecs/codec.ts";
import { createCodec } from "../../stream/codecs/create_codec.ts";
import { direction, isStream } from "../../stream/codecs/direction.ts";
import { toArray } from "../../stream/combinators/to_array.ts";
import { chainStage } from "../../stream/stages/converter_flow.ts";
import { sliced } from "../../stream/stages/slices.ts";
import type { ByteSource, Chunk, Source } from "../../stream/stages/stage.ts";
import { checkedSyntax } from "../../core/dialect/conflicts.ts";
import { checkOptions, FUNCTION, pick } from "../../core/issues/option_rules.ts";
import type { RowLike } from "../../core/rows/row_like.ts";
import type { RowOf } from "../../core/types/named_row.ts";
import type { Known } from "../../core/types/typed_row.ts";
import { formatStage, writeAll } from "../../core/writing/converter.ts";
import { fullSettings, WRITE_RULES } from "../../core/writing/full_settings.ts";
import type { KnownPath } from "../../core/writing/options.ts";
import { GIVING_ROWS, readingChain } from "../chains/chain.ts";
import { READ_RULES } from "../chains/options.ts";
import { parseWith } from "../rows/parse.ts";
import { forReading, forWriting } from "./_both_ways.ts";
import type { CsvOptions } from "./options.ts";

/**
 * A codec's options, overridden by those of a call.
 *
 * @internal
 */
export type Overridden<Base, Given> = Omit<Base, keyof Given> & Given;

/** A codec between rows and CSV text. The type of its rows follows its options and a call's. */
export interface CsvCodec<Base = Record<never, never>>
  extends Codec<RowOf<Base>[], string, CsvOptions, Iterable<RowLike>, Chunk> {
  /** Writes rows or records. `options` override the codec's own. */
  encode<Row extends RowLike, Path extends string = string>(
    rows: Iterable<Row>,
    options?: CsvOptions<NoInfer<Row>, KnownPath<Path, Row>>,
  ): string;
  /** Like `encode`, but from any source. */
  encodeAsync<Row extends RowLike, Path extends string = string>(
    rows: Source<Row>,
    options?: CsvOptions<NoInfer<Row>, KnownPath<Path, Row>>,
  ): Promise<string>;
  /** Reads a whole input. `options` override the codec's own. */
  decode<const Given extends CsvOptions<never, string> = Record<never, never>>(
    input: Chunk | ArrayBuffer,
    options?: Known<Given, CsvOptions<never, string>>,
  ): RowOf<Overridden<Base, Given>>[];
  /** Reads a whole input with options whose type is not known. */
  decode(input: Chunk | ArrayBuffer, options?: CsvOptions<never, string>): RowOf<Base>[];
  /** Reads all of any source. `options` override the codec's own. */
  decodeAsync<const Given extends CsvOptions<never, string> = Record<never, never>>(
    source: Chunk | Source<Chunk> | ByteSource,
    options?: Known<Given, CsvOptions<never, string>>,
  ): Promise<RowOf<Overridden<Base, Given>>[]>;
  /** Reads all of any source with options whose type is not known. */
  decodeAsync(
    source: Chunk | Source<Chunk> | ByteSource,
    options?: CsvOptions<never, string>,
  ): Promise<RowOf<Base>[]>;
}

/**
 * Makes a codec for CSV. Decoding takes off the guards that encoding puts before formulas.
 *
 * @example
 * ```ts
 * import { csvCodec, utf8 } from "@rowflow/csv";
 *
 * const pipes = csvCodec({ delimiter: "|", header: true });
 * pipes.decode("a|b\n1|2"); // [{ a: "1", b: "2" }]
 * pipes.fuse(utf8).encode([{ a: 1 }]); // Uint8Array [97, 13, 10, 49]
 * ```
 */
export function csvCodec<const Options extends CsvOptions<never, string> = Record<never, never>>(
  options?: Known<Options, CsvOptions<never, string>>,
): CsvCodec<Options> {
  const merged = (given: unknown = {}): CsvOptions<never, string> => {
    checkOptions(given, RULES);
    return { ...options, ...pick<CsvOptions<never, string>>(given as object, RULES) };
  };
  checkedSyntax(merged(options));
  const decoding = direction(
    "decode",
    (given) => sliced(chainStage([...readingChain(forReading(merged(given))), GIVING_ROWS])),
    "text",
    "items",
  );
  const encoding = direction(
    "encode",
    (given) => formatStage(...fullSettings(forWriting(merged(given)))),
    "items",
    "text",
  );
  const encode = (rows: unknown, given: unknown) =>
    isStream(rows) ? encoding.whole(rows) : writeAll(rows as object[], forWriting(merged(given)));
  return createCodec({
    ...decoding,
    whole: (input, given) =>
      isStream(input)
        ? decoding.whole(input)
        : parseWith(input as Chunk, forReading(merged(given))),
  }, {
    ...encoding,
    whole: encode,
    async: async (source, given) => encode(await toArray(source as Source<object>), given),
  });
}

const RULES = /* @__PURE__ */ Object.assign({}, WRITE_RULES, READ_RULES, {
  decoderTransform: FUNCTION,
  encoderTransform: FUNCTION,
});

/** A detector that finds nothing: the dialect is fixed, while the encoding is still detected. */
const fixed = () => ({});

/** The defaults of `parse` and `stringify`: it detects the dialect, and writes RFC 4180. */
export const csv: CsvCodec = /* @__PURE__ */ csvCodec();

/** Tab-separated values, with quotes where they are needed. */
export const tsv: CsvCodec = /* @__PURE__ */ csvCodec<CsvOptions>({
  delimiter: "\t",
  detect: fixed,
}) as CsvCodec;

/**
 * What Excel opens well where the comma is decimal: a byte-order mark, `;`, and guarded formulas.
 */
export const excel: CsvCodec = /* @__PURE__ */ csvCodec<CsvOptions>({
  delimiter: ";",
  detect: fixed,
  bom: true,
  escapeFormulas: true,
}) as CsvCodec;
