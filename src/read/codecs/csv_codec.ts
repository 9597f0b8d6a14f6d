import { checkedSyntax } from "../../core/dialect/conflicts.ts";
import type { Extended } from "../../core/dialect/dialect.ts";
import { checkOptions, FUNCTION, pick } from "../../core/issues/option_rules.ts";
import { renamed } from "../../core/rows/names.ts";
import type { RowLike } from "../../core/rows/row_like.ts";
import type { Schema, TypeFormat } from "../../core/types/column_type.ts";
import { toFormat } from "../../core/types/decide_column.ts";
import type { RowOf } from "../../core/types/named_row.ts";
import { isByColumn } from "../../core/types/options.ts";
import type { Known } from "../../core/types/typed_row.ts";
import { spellNumber, Spelt } from "../../core/writing/cell_writer.ts";
import { formatStage, writeAll } from "../../core/writing/converter.ts";
import { unguardFormula } from "../../core/writing/formulas.ts";
import { fullSettings, WRITE_RULES } from "../../core/writing/full_settings.ts";
import type { WriteOptions, WriteSettings } from "../../core/writing/options.ts";
import { dateSpeller } from "../../core/writing/spell_date.ts";
import type { Codec } from "../../stream/codecs/codec.ts";
import { createCodec } from "../../stream/codecs/create_codec.ts";
import { direction, isStream } from "../../stream/codecs/direction.ts";
import { toArray } from "../../stream/combinators/to_array.ts";
import { hasTag } from "../../stream/helpers/inspect.ts";
import { movePoint } from "../../stream/helpers/numbers.ts";
import type { ByteSource, Chunk, Source } from "../../stream/stages/stage.ts";
import { READ_RULES, type ReadOptions } from "../chains/options.ts";
import { parse } from "../rows/parse.ts";
import { readCsv } from "../rows/read_csv.ts";

/** Reading and writing options together. Those that both have apply in both directions. */
export interface CsvOptions extends ReadOptions, Omit<WriteOptions, "header"> {
  /** Takes the place of `transform` when decoding. */
  decoderTransform?: ReadOptions["transform"];
  /** Takes the place of `transform` when encoding. */
  encoderTransform?: WriteOptions["transform"];
}

/**
 * A codec's options, overridden by those of a call.
 *
 * @internal
 */
export type Overridden<Base, Given> = Omit<Base, keyof Given> & Given;

/** A codec between rows and CSV text. The type of its rows follows its options and a call's. */
export interface CsvCodec<Base = Record<never, never>>
  extends Codec<RowOf<Base>[], string, CsvOptions, Iterable<RowLike>, Chunk> {
  /** Reads a whole input. `options` override the codec's own. */
  decode<const Given extends Extended<CsvOptions> = Record<never, never>>(
    input: Chunk | ArrayBuffer,
    options?: Known<Given, Extended<CsvOptions>>,
  ): RowOf<Overridden<Base, Given>>[];
  /** Reads a whole input with options whose type is not known. */
  decode(input: Chunk | ArrayBuffer, options?: Extended<CsvOptions>): RowOf<Base>[];
  /** Reads all of any source. `options` override the codec's own. */
  decodeAsync<const Given extends Extended<CsvOptions> = Record<never, never>>(
    source: Chunk | Source<Chunk> | ByteSource,
    options?: Known<Given, Extended<CsvOptions>>,
  ): Promise<RowOf<Overridden<Base, Given>>[]>;
  /** Reads all of any source with options whose type is not known. */
  decodeAsync(
    source: Chunk | Source<Chunk> | ByteSource,
    options?: Extended<CsvOptions>,
  ): Promise<RowOf<Base>[]>;
}

/**
 * Makes a codec for CSV. With `escapeFormulas`, decoding takes the guards off again.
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
export function csvCodec<const Options extends Extended<CsvOptions> = Record<never, never>>(
  options?: Known<Options, Extended<CsvOptions>>,
): CsvCodec<Options> {
  const merged = (given: unknown = {}): Extended<CsvOptions> => {
    checkOptions(given, RULES);
    return { ...options, ...pick<Extended<CsvOptions>>(given as object, RULES) };
  };
  checkedSyntax(merged(options));
  const decoding = direction(
    "decode",
    (given) => readCsv(forReading(merged(given))),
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
      isStream(input) ? decoding.whole(input) : parse(input as Chunk, forReading(merged(given))),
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

function forReading(options: Extended<CsvOptions>): Extended<ReadOptions> {
  const reading = pick<Extended<ReadOptions>>(options, READ_RULES);
  const { types, nullValue, dateFormat, decoderTransform } = options;
  if (decoderTransform) reading.transform = decoderTransform;
  if (dateFormat && typeof types === "object") reading.types = withDateFormat(types, dateFormat);
  if (types && nullValue) reading.nullValues ??= [nullValue];
  if (!options.escapeFormulas) return reading;
  const { header, rename, transform = (value) => value } = reading;
  return {
    ...reading,
    transform: (value, ...place) =>
      transform(typeof value === "string" ? unguardFormula(value) : value, ...place),
    ...header && { rename: (name, index) => renamed(rename, unguardFormula(name), index) },
  };
}

/** Writes so that reading with the same options gives the values back. */
function forWriting(given: Extended<CsvOptions>): WriteSettings {
  const options = { ...given, transform: given.encoderTransform ?? given.transform };
  const { header, columns, types, nullValues = [] } = options;
  const replacesEmpty = "emptyValue" in options && options.emptyValue !== "";
  const writing = {
    ...pick<Extended<WriteOptions>>(options, WRITE_RULES),
    ...typeof types === "object" && withColumnSpellings(types, options),
    reserved: replacesEmpty ? [...nullValues, ""] : nullValues,
    refusesLoneNull: replacesEmpty && !hasTypedColumn(types),
  };
  // A list of names says that the text has no header row.
  if (typeof header === "object") return { ...writing, columns: columns ?? header, header: false };
  return { ...writing, header: header !== false };
}

function hasTypedColumn(types: Extended<CsvOptions>["types"]): boolean {
  if (typeof types !== "object") return isByColumn(types);
  return Object.values(types).some((type) => type && toFormat(type)?.type !== "string");
}

function withDateFormat(schema: Schema, format: string): Schema {
  const entries = Object.entries(schema).map(([key, type]) => {
    const own = toFormat(type);
    return [key, own?.type === "date" ? { ...own, format: own.format ?? format } : type];
  });
  return Object.assign(Array.isArray(schema) ? [] : {}, Object.fromEntries(entries));
}

/** A column whose type names a decimal mark or a date pattern, or is a percentage, is written so. */
function withColumnSpellings(
  schema: Schema,
  options: Extended<CsvOptions>,
): Extended<WriteOptions> {
  const { transform, rename, decimal } = options;
  const spellers = new Map(
    Object.entries(schema).map(([key, type]) => [key, spellerOf(toFormat(type), decimal)]),
  );
  if (![...spellers.values()].some(Boolean)) return {};
  return {
    transform(given, index, header) {
      const value = transform ? transform(given, index, header) : given;
      const name = header === undefined ? `${index}` : renamed(rename, header, index);
      return (spellers.get(name) ?? spellers.get(`${index}`))?.(value) ?? value;
    },
  };
}

function spellerOf(format: TypeFormat | undefined, usualMark = ".") {
  if (format?.format) {
    const spell = dateSpeller(format.format);
    return (value: unknown) =>
      hasTag(value, "Date") ? new Spelt(() => spell(value as Date)) : value;
  }
  if (!format?.decimal && format?.type !== "percent") return undefined;
  const spell = (value: number) =>
    (format.type === "percent" ? `${movePoint(value, 2)}%` : spellNumber(value))
      .replace(".", format.decimal ?? usualMark);
  return (value: unknown) => typeof value === "number" ? new Spelt(() => spell(value)) : value;
}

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
