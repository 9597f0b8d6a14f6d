// The options of each direction of a codec, so that it reads what it writes.

import { spellOut } from "../../core/cells/spell_number.ts";
import { unwrap, WRAPPED } from "../../core/cells/words.ts";
import { pick } from "../../core/issues/option_rules.ts";
import { renamed } from "../../core/rows/names.ts";
import {
  type Accepted,
  type AnyFormat,
  type LaterValues,
  toFormat,
} from "../../core/types/column_type.ts";
import { isByColumn } from "../../core/types/options.ts";
import { spellNumber, Spelt } from "../../core/writing/cell_writer.ts";
import {
  exactValueOf,
  type ExportColumn,
  type ExportOptions,
  toColumn,
} from "../../core/writing/columns.ts";
import { mayHaveBeenFormula, unguardFormula } from "../../core/writing/formulas.ts";
import { type ExportSettings, marksOf, WRITE_RULES } from "../../core/writing/full_settings.ts";
import type { WriteOptions } from "../../core/writing/options.ts";
import { dateSpeller } from "../../core/writing/spell_date.ts";
import { hasTag } from "../../stream/helpers/inspect.ts";
import { movePoint } from "../../stream/helpers/numbers.ts";
import { READ_RULES, type ReadOptions } from "../chains/options.ts";
import type { AnyCodecOptions } from "./options.ts";

export function forReading(options: AnyCodecOptions): Accepted<ReadOptions> {
  const reading = {
    ...pick<Accepted<ReadOptions>>(options, READ_RULES),
    ...options.locale && marksOf({ ...options, header: undefined }),
  };
  const columns = options.columns?.map(toColumn) ?? [];
  const { types, nullValue, dateFormat, decoderTransform } = options;
  if (decoderTransform) reading.transform = decoderTransform;
  if (typeof types === "object") reading.types = withDateFormats(types, columns, dateFormat);
  if (types && nullValue) reading.nullValues ??= [nullValue];
  const wrapped = new Set(
    columns.flatMap(({ excelText, header }, at) => excelText ? [header, at] : []),
  );
  const { escapeFormulas } = options;
  if (!escapeFormulas && wrapped.size === 0) return reading;
  const { header, rename, transform = (value) => value } = reading;
  function plain(text: string, column: string | number): string {
    // A column type has unwrapped the cell already.
    if (wrapped.has(column) && isByColumn(types)) {
      return mayHaveBeenFormula(text) ? text : unguardFormula(text);
    }
    if (wrapped.has(column)) return WRAPPED.test(text) ? unwrap(text) : unguardFormula(text);
    return escapeFormulas ? unguardFormula(text) : text;
  }
  return {
    ...reading,
    transform: (value, index, name) =>
      transform(typeof value === "string" ? plain(value, name ?? index) : value, index, name),
    ...header && escapeFormulas &&
      { rename: (name, index) => renamed(rename, unguardFormula(name), index) },
  };
}

/** Writes so that reading with the same options gives the values back. */
export function forWriting(given: AnyCodecOptions): ExportSettings {
  const options = { ...given, transform: given.encoderTransform ?? given.transform };
  const { header, columns, types, nullValues = [] } = options;
  const replacesEmpty = "emptyValue" in options && options.emptyValue !== "";
  const writing = {
    ...pick<ExportOptions<never>>(options, WRITE_RULES),
    ...typeof types === "object" && withColumnSpellings(types, options),
    reserved: replacesEmpty ? [...nullValues, ""] : nullValues,
    keepsDays: true,
    refusesLoneNull: replacesEmpty && !hasTypedColumn(types),
  };
  // A list of names says that the text has no header row.
  if (typeof header === "object") return { ...writing, columns: columns ?? header, header: false };
  return { ...writing, header: header !== false };
}

function hasTypedColumn(types: AnyCodecOptions["types"]): boolean {
  if (typeof types !== "object") return isByColumn(types);
  return Object.values(types).some((type) => type && toFormat(type)?.type !== "string");
}

function withDateFormats(
  schema: LaterValues["types"],
  columns: readonly ExportColumn<never>[],
  usual: string | undefined,
): LaterValues["types"] {
  const entries = Object.entries(schema).map(([key, type]) => {
    const own = toFormat(type);
    const format = (columns.find(({ header }) => header === key) ?? columns[+key])?.dateFormat ??
      usual;
    return [key, own?.type === "date" ? { ...own, format: own.format ?? format } : type];
  });
  return Object.assign(Array.isArray(schema) ? [] : {}, Object.fromEntries(entries));
}

/** A column whose type names a decimal mark or a date pattern, or is a percentage or exact, is written so. */
function withColumnSpellings(
  schema: LaterValues["types"],
  options: AnyCodecOptions,
): Pick<WriteOptions, "transform"> {
  const { transform, rename } = options;
  const spellers = new Map(
    Object.entries(schema).map((
      [key, type],
    ) => [key, spellerOf(toFormat(type), { ...options, header: undefined })]),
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

function spellerOf(format: AnyFormat | undefined, options: ExportSettings) {
  if (format?.format) {
    const spell = dateSpeller(format.format, {
      ...options,
      firstYear: format.firstYear ?? options.firstYear,
      keepsDays: true,
    });
    return (value: unknown) =>
      hasTag(value, "Date") ? new Spelt(() => spell(value as Date)) : value;
  }
  const mark = format?.decimal ?? marksOf(options).decimal ?? ".";
  if (format?.type === "decimal") {
    return (value: unknown) => {
      const exact = exactValueOf(value);
      return exact === undefined ? value : new Spelt(() => spellOut(exact).replace(".", mark));
    };
  }
  if (!format?.decimal && format?.type !== "percent") return undefined;
  const spell = (value: number) =>
    (format.type === "percent" ? `${movePoint(value, 2)}%` : spellNumber(value))
      .replace(".", mark);
  return (value: unknown) => typeof value === "number" ? new Spelt(() => spell(value)) : value;
}
