import { type Codec, createCodec, direction, isStream } from "../../stream/codecs/codec.ts";
import { toArray } from "../../stream/combinators/ends.ts";
import { chainStage, sliced } from "../../stream/stages/drivers.ts";
import type { ByteSource, Chunk, Source } from "../../stream/stages/stage.ts";
import { unwrap, WRAPPED } from "../../core/cells/amounts.ts";
import { checkedSyntax } from "../../core/dialect/conflicts.ts";
import { checkOptions, FUNCTION, pick } from "../../core/issues/option_rules.ts";
import { renamed, type RowLike } from "../../core/rows/shape.ts";
import {
  allTypings,
  isByCell,
  isByColumn,
  otherTyping,
  type Schema,
  toFormat,
  type TypeFormat,
  type Typing,
} from "../../core/types/column_type.ts";
import type { Known, RowOf } from "../../core/types/row_types.ts";
import {
  type ExportSettings,
  fullSettings,
  marksOf,
  toColumn,
  WRITE_RULES,
} from "../../core/writing/full_settings.ts";
import type { ColumnName, WithColumns } from "../../core/writing/column_names.ts";
import {
  type ExportColumn,
  type Guard,
  guardFor,
  mayHaveBeenFormula,
  reversible,
  unguardFormula,
  type WriteOptions,
} from "../../core/writing/options.ts";
import { formatStage, writeAll } from "../../core/writing/write_csv.ts";
import { GIVING_ROWS, readingChain } from "../chains/chain.ts";
import { READ_RULES, type ReadConfig, type ReadOptions } from "../chains/config.ts";
import { parseWith } from "../rows/parse.ts";

/** Reading and writing options together. Those that both have apply in both directions. */
export interface CsvOptions<Row = unknown, Path = ColumnName<Row>>
  extends
    ReadOptions,
    Omit<WriteOptions<Row, Path>, "header" | "firstYear" | "locale" | "timeZone"> {
  /** Takes the place of `transform` when decoding. */
  decoderTransform?: ReadOptions["transform"];
  /** Takes the place of `transform` when encoding. */
  encoderTransform?: WriteOptions["transform"];
}

// The options of each direction of a codec, so that it reads what it writes.

function forReading(options: CsvOptions<never, string>): ReadConfig {
  const reading: ReadConfig = {
    expectsPoints: true,
    ...pick<ReadOptions>(options, READ_RULES),
    ...options.locale && marksOf({ ...options, header: undefined }),
  };
  // A record of empty cells is one that the codec may have taken.
  if (!options.backslashes) reading.skipEmptyLines ??= true;
  const columns = options.columns?.map(toColumn) ?? [];
  const { types, otherTypes, nullValue, dateFormat, decoderTransform } = options;
  if (decoderTransform) reading.transform = decoderTransform;
  if (typeof types === "object") reading.types = withDateFormats(types, columns, dateFormat);
  if (otherTypes) reading.otherTypes = withDateFormat(otherTypes, dateFormat);
  if ((types || otherTypes) && nullValue) reading.nullValues ??= [nullValue];
  const wrapped = new Set(
    columns.flatMap(({ excelText, header }, at) => excelText ? [header, at] : []),
  );
  const unguard = unguardFor(options);

  // `escapeFormulas: true` has stored `'-5` for the string, so that guard comes off after typing.
  if (!options.escapeFormulas && wrapped.size === 0) return { ...reading, unguard };
  const { header, rename, transform = (value) => value } = reading;
  function plain(text: string, column: string | number): string {
    // A column type has unwrapped the cell already.
    if (wrapped.has(column) && isByColumn(otherTyping(options))) {
      return mayHaveBeenFormula(text) ? text : unguardFormula(text);
    }
    if (wrapped.has(column)) return WRAPPED.test(text) ? unwrap(text) : unguardFormula(text);
    return unguard ? unguard(text) : text;
  }
  return {
    ...reading,
    transform: (value, index, name) =>
      transform(typeof value === "string" ? plain(value, name ?? index) : value, index, name),
    ...header && unguard && { rename: (name, index) => renamed(rename, unguard(name), index) },
  };
}

/** The guard that a codec writes where `escapeFormulas` leaves that to it. */
function ownGuard(options: CsvOptions<never, string>): Guard | undefined {
  const guard = options.escapeFormulas === undefined ? guardFor(options) : undefined;
  return guard && reversible(guard);
}

/** Makes a function that takes off the guards which these options write. */
function unguardFor(options: CsvOptions<never, string>): ((text: string) => string) | undefined {
  if (options.escapeFormulas) return unguardFormula;
  const guard = ownGuard(options);
  return guard &&
    ((text) => text.startsWith("'") && guard.needsApostrophe(text) ? text.slice(1) : text);
}

/** Writes so that reading with the same options gives the values back. */
function forWriting(given: CsvOptions<never, string>): ExportSettings {
  const options = { ...given, transform: given.encoderTransform ?? given.transform };
  const { header, columns, nullValues = [] } = options;
  const replacesEmpty = "emptyValue" in options && options.emptyValue !== "";
  const writing = {
    ...pick<WriteOptions>(options, WRITE_RULES),
    rename: options.rename,
    guard: ownGuard(options),
    reserved: replacesEmpty ? [...nullValues, ""] : nullValues,
    refusesLoneNull: replacesEmpty && !hasTypedColumn(options),
  };
  // A list of names says that the text has no header row.
  if (typeof header === "object") return { ...writing, columns: columns ?? header, header: false };
  return { ...writing, header: header !== false };
}

function hasTypedColumn(options: Pick<CsvOptions, "types" | "otherTypes">): boolean {
  return allTypings(options).some((typing) =>
    typing && !isByCell(typing) && toFormat(typing)?.type !== "string"
  );
}

function withDateFormat<Type extends Typing>(
  type: Type,
  format: string | undefined,
): Type | TypeFormat {
  const own = toFormat(type);
  return own?.type === "date" ? { ...own, format: own.format ?? format } : type;
}

function withDateFormats(
  schema: Schema,
  columns: readonly ExportColumn<never, string>[],
  usual: string | undefined,
): Schema {
  const entries = Object.entries(schema).map(([key, type]) => {
    const format = (columns.find(({ header }) => header === key) ?? columns[+key])?.dateFormat ??
      usual;
    return [key, withDateFormat(type, format)];
  });
  return Object.assign(Array.isArray(schema) ? [] : {}, Object.fromEntries(entries));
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
  /** Writes rows or records. `options` override the codec's own. */
  encode<Row extends RowLike, const Column = unknown>(
    rows: Iterable<Row>,
    options?: WithColumns<CsvOptions<NoInfer<Row>, string>, Row, Column>,
  ): string;
  /** Like `encode`, but from any source. */
  encodeAsync<Row extends RowLike, const Column = unknown>(
    rows: Source<Row>,
    options?: WithColumns<CsvOptions<NoInfer<Row>, string>, Row, Column>,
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
