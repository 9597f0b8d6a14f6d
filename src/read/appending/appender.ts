// Turns records into the bytes that continue a file.
import { findEncoding } from "../../stream/encodings/encodings.ts";
import { hasTag, lazily, times, toJson, utf8Encoder } from "../../stream/helpers/basics.ts";
import { type Converter, joining } from "../../stream/stages/converter.ts";
import type { Syntax } from "../../core/dialect/dialect.ts";
import { createError, type CsvError, pass, startOfRow } from "../../core/issues/issues.ts";
import { isIndexed } from "../../core/rows/csv_row.ts";
import { listOfNames } from "../../core/rows/missing_columns.ts";
import { fileOf, namesOf } from "../../core/rows/own_rows.ts";
import type { FileContext, FileState } from "../../core/rows/row_group.ts";
import { checkRow, positionIn } from "../../core/rows/shape.ts";
import { CellWriter } from "../../core/writing/cell_writer.ts";
import { fullSettings, toColumn } from "../../core/writing/full_settings.ts";
import { guardFor, unguardFormula, type WriteSettings } from "../../core/writing/options.ts";
import { RowWriter } from "../../core/writing/row_writer.ts";
import { unencodableIn } from "../../core/writing/write_csv.ts";
import { isAscii, separatorOf } from "../forms/file_form.ts";
import { Existing } from "./_existing.ts";
import type { AppendOptions, KeptFile } from "./options.ts";

type Options = AppendOptions<never, string>;

/**
 * Gives pieces that are whole lines, so that other writers may add theirs in between. `open` is
 * called at the first record, whose piece follows at once.
 */
export function appending(open: () => KeptFile, options: Options): Converter<object, Uint8Array> {
  return (emit, _next, state: FileState) => {
    let lines: Lines | undefined;
    // It asks for the text of a record only once that has opened the file.
    const pieces = joining(() => ({
      text: (item: object) => lines!.writer.text(item),
      held: () => lines?.writer.held() ?? "",
      end: () => lines!.writer.end(),
    }))((text) => emit(lines!.bytesOf(text)), undefined, state);
    return {
      ...pieces,
      push(item) {
        const isFirst = !lines;
        const record = checkRecord(toJson(item));
        lines ??= new Lines(open(), options, state, record);
        lines.checkKeys(record);
        pieces.push(item);
        if (isFirst) pieces.flush!();
      },
      end() {
        lines ??= new Lines(open(), options, state);
        pieces.end!();
      },
    };
  };
}

function checkRecord(row: unknown): object {
  if (!Array.isArray(row) || isIndexed(row)) return checkRow(row) as object;
  throw new TypeError("appendTo takes records, not arrays; read with header: true");
}

/** The lines of one call. */
class Lines {
  readonly writer: RowWriter;
  readonly #file: KeptFile;
  readonly #existing: Existing | undefined;
  readonly #encode: (text: string) => Uint8Array;
  /** The keys that a record may have, unless `columns` chooses among them. */
  readonly #keys: readonly string[] | undefined;
  #count = 0;
  #hasStarted = false;

  constructor(file: KeptFile, options: Options, state: FileState, first?: object) {
    const existing = file.size > 0 ? new Existing(file, options) : undefined;
    const own = first ? namesOf(first, state) : state.context?.names;
    const hasRows = existing !== undefined && existing.names.length > 0;
    const columns = hasRows ? columnsUnder(existing, options, own ?? []) : options.columns;
    const encoding = existing?.encoding ?? lazily(() => findEncoding(options.encoding ?? "utf-8"));
    const isKnown = () => !existing?.isOpen;
    const unencodable = lazily(() => unencodableIn(encoding()));
    const [syntax, settings] = fullSettings({
      ...options,
      ...hasRows && { ...existing.dialect, header: false },
      ...existing &&
        { guard: guardFor({ ...options, ...existing.dialect }), bom: false, sepLine: false },
      columns,
      trailingNewline: true,
      findUnencodable: (text) => isAscii(text) ? undefined : unencodable()(text),
      surelyEncodable: 0x80,
    });
    const decimals = first && fileOf(first, state)?.decimals;
    const inForm = hasRows && inFormOf(existing, [syntax, settings], decimals);
    const encoder = lazily(() => encoding().encoder(false));
    this.#file = file;
    this.#existing = existing;
    this.writer = new RowWriter(syntax, {
      ...settings,
      ...inForm,
      separator: separatorOf(syntax, options),
    }, state);
    this.#encode = (text) =>
      isKnown() || !isAscii(text) ? encoder()(text, true).bytes : utf8Encoder().encode(text);
    if (!options.columns) this.#keys = hasRows ? settings.columns : own;
  }

  /** It is called once for each record, and so knows its number. */
  checkKeys(record: object): void {
    const keys = this.#keys;
    this.#count++;
    const missing = keys && namesOf(record)!.filter((key) => positionIn(keys, key) < 0);
    if (missing?.length) throw missingKeys(missing, keys!, this.#count);
  }

  /** The bytes of some lines. The first also get what must stand between them and the file's own. */
  bytesOf(text: string): Uint8Array {
    if (this.#hasStarted) return this.#encode(text);
    this.#hasStarted = true;
    const { lead = "", endMark = 0 } = this.#existing ?? {};
    if (endMark > 0) this.#file.cut(endMark);
    return this.#encode(lead + text);
  }
}

type Columns = NonNullable<Options["columns"]>;

/** The caller's columns, or else the keys of the first record, in the order of the file's. */
function columnsUnder(
  { names, width }: Existing,
  options: Options,
  own: readonly string[],
): Columns {
  const given = (options.columns ?? own).map(toColumn);
  const headings = given.map(({ header }) => header);
  // A heading that starts like a formula was written with a guard.
  const wanted = options.header === false
    ? names.map((name, at) => headings[at] ?? name)
    : names.map((name) => headings.includes(name) ? name : unguardFormula(name));
  const missing = options.columns ? headings.filter((heading) => !wanted.includes(heading)) : [];
  if (missing.length > 0) throw missingKeys(missing, wanted, 1);
  const empty = (header: string) => ({ value: () => undefined, header });
  const byHeading = new Map(given.map((column) => [column.header, column]));
  return [
    ...wanted.map((name) => options.columns ? byHeading.get(name) ?? empty(name) : name),
    ...times(width - names.length, () => empty("")),
  ];
}

/** What makes a writer spell and quote each column as the file does, where the caller has not said how. */
function inFormOf(
  { form, names }: Existing,
  [syntax, settings]: [Syntax, WriteSettings],
  decimals: FileContext["decimals"],
): WriteSettings {
  if (!form.hasRows) return {};
  const plain = new CellWriter(syntax, { escapeFormulas: false }, "necessary");
  const needsQuotes = (text: string) => syntax.quote === "" || plain.write(text) !== text;
  const modes = settings.quoteMode ? [] : names.map((name) => form.quoteModeOf(name, needsQuotes));
  return {
    quoteMode: settings.quoteMode ?? modes.map((mode) => mode === "necessary" ? undefined : mode),
    spellerByType(keys, at) {
      const isExact = keys.some((key) => decimals?.includes(key));
      if (at >= names.length || settings.spellers?.[at]) return settings.spellerByType?.(keys, at);
      return (value) =>
        settings.dateFormat && hasTag(value, "Date")
          ? value
          : form.spell(names[at]!, value, "", isExact);
    },
  };
}

function missingKeys(
  missing: readonly string[],
  names: readonly string[],
  record: number,
): CsvError {
  const keys = `${missing.length > 1 ? "keys" : "key"} ${listOfNames(missing)}`;
  return createError({
    code: "missing_column",
    cause: `record ${record} has the ${keys}, but the file's columns are ${listOfNames(names)}`,
    advice: [
      { action: "add the column with editCsv" },
      pass("columns", undefined, "to leave it out"),
    ],
    namesPlace: true,
    missing,
  }, startOfRow({ line: record, record }));
}
