// The options of each direction of a codec, so that it reads what it writes.

import { unwrap, WRAPPED } from "../../core/cells/words.ts";
import { pick } from "../../core/issues/option_rules.ts";
import { renamed } from "../../core/rows/names.ts";
import { type Schema, toFormat } from "../../core/types/column_type.ts";
import { isByColumn } from "../../core/types/options.ts";
import { toColumn } from "../../core/writing/columns.ts";
import {
  type Guard,
  guardFor,
  mayHaveBeenFormula,
  reversible,
  unguardFormula,
} from "../../core/writing/formulas.ts";
import { type ExportSettings, marksOf, WRITE_RULES } from "../../core/writing/full_settings.ts";
import type { ExportColumn, WriteOptions } from "../../core/writing/options.ts";
import type { ReadConfig } from "../chains/config.ts";
import { READ_RULES, type ReadOptions } from "../chains/options.ts";
import type { CsvOptions } from "./options.ts";

export function forReading(options: CsvOptions<never, string>): ReadConfig {
  const reading: ReadConfig = {
    expectsPoints: true,
    ...pick<ReadOptions>(options, READ_RULES),
    ...options.locale && marksOf({ ...options, header: undefined }),
  };
  // A record of empty cells is one that the codec may have taken.
  if (!options.backslashes) reading.skipEmptyLines ??= true;
  const columns = options.columns?.map(toColumn) ?? [];
  const { types, nullValue, dateFormat, decoderTransform } = options;
  if (decoderTransform) reading.transform = decoderTransform;
  if (typeof types === "object") reading.types = withDateFormats(types, columns, dateFormat);
  if (types && nullValue) reading.nullValues ??= [nullValue];
  const wrapped = new Set(
    columns.flatMap(({ excelText, header }, at) => excelText ? [header, at] : []),
  );
  const unguard = unguardFor(options);

  // `escapeFormulas: true` has stored `'-5` for the string, so that guard comes off after typing.
  if (!options.escapeFormulas && wrapped.size === 0) return { ...reading, unguard };
  const { header, rename, transform = (value) => value } = reading;
  function plain(text: string, column: string | number): string {
    // A column type has unwrapped the cell already.
    if (wrapped.has(column) && isByColumn(types)) {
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
export function forWriting(given: CsvOptions<never, string>): ExportSettings {
  const options = { ...given, transform: given.encoderTransform ?? given.transform };
  const { header, columns, types, nullValues = [] } = options;
  const replacesEmpty = "emptyValue" in options && options.emptyValue !== "";
  const writing = {
    ...pick<WriteOptions>(options, WRITE_RULES),
    rename: options.rename,
    guard: ownGuard(options),
    reserved: replacesEmpty ? [...nullValues, ""] : nullValues,
    refusesLoneNull: replacesEmpty && !hasTypedColumn(types),
  };
  // A list of names says that the text has no header row.
  if (typeof header === "object") return { ...writing, columns: columns ?? header, header: false };
  return { ...writing, header: header !== false };
}

function hasTypedColumn(types: CsvOptions["types"]): boolean {
  if (typeof types !== "object") return isByColumn(types);
  return Object.values(types).some((type) => type && toFormat(type)?.type !== "string");
}

function withDateFormats(
  schema: Schema,
  columns: readonly ExportColumn<never, string>[],
  usual: string | undefined,
): Schema {
  const entries = Object.entries(schema).map(([key, type]) => {
    const own = toFormat(type);
    const format = (columns.find(({ header }) => header === key) ?? columns[+key])?.dateFormat ??
      usual;
    return [key, own?.type === "date" ? { ...own, format: own.format ?? format } : type];
  });
  return Object.assign(Array.isArray(schema) ? [] : {}, Object.fromEntries(entries));
}
