import { detectConverter } from "../../guess/dialect/converter.ts";
import type { Extended } from "../../core/dialect/dialect.ts";
import { optionsError } from "../../core/issues/create_issue.ts";
import { RowNamer } from "../../core/headers/row_namer.ts";
import { footerConverter } from "../../guess/records/footer.ts";
import { RowParser } from "../../core/rows/row_parser.ts";
import type { RowSettings } from "../../guess/records/settings.ts";
import { unwrapLines } from "../../guess/records/unwrap_lines.ts";
import { tokenConverter } from "../../core/tokens/converter.ts";
import { type Chain, convertAll, type Link, startChain } from "../../stream/stages/converter.ts";
import { slices } from "../../stream/stages/slices.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import { typeConverter } from "../../core/types/row_typer.ts";
import { namesColumns } from "../../core/types/options.ts";
import type { TypedColumns } from "../../core/types/typed_columns.ts";
import { readTables } from "./read_tables.ts";
import type { ReadOptions, ReadSettings } from "./options.ts";
import { wholeOrPart } from "./part_reader.ts";

/** What becomes of the rows. It changes what is worth optimising, and no result. */
type Fate = "kept" | "streamed";

/** The converters from chunks to token blocks. */
export function blockChain(options: ReadSettings): Link[] {
  const { encoding, decimal, simd, maxRecordSize, maxColumns, isCut } = options;
  return [
    detectConverter(options),
    tokenConverter({ encoding, decimal, simd, maxRecordSize, maxColumns, isCut }),
    ...options.repair ? [unwrapLines] : [],
  ];
}

/** Turns blocks into arrays of strings. `select` is its work unless there is a header. */
export function rowLink(options: Extended<ReadOptions>, fate: Fate): Link {
  const select = options.header ? undefined : options.select;
  const settings = { ...options, select, unwraps: options.types === "columns" } as RowSettings;
  return (emit, next) => new RowParser(settings, fate === "kept", emit, next);
}

/** The converters from chunks on. `links` gives those that follow the rows of each table. */
export function tableChain(
  given: ReadSettings,
  fate: Fate,
  links: (options: ReadSettings) => Link[],
): Link[] {
  const options = {
    ...given,
    skipRows: given.skipRows ?? (given.detect === false || given.backslashes ? 0 : undefined),
  };
  const { table, headerRows, skipFooter } = options;
  const chain = blockChain(options);
  if (table === undefined && headerRows === undefined) {
    if (skipFooter) chain.push(footerConverter(skipFooter, options));
    return [...chain, rowLink(options, fate), ...links(options)];
  }
  return [...chain, (emit, _next, settled) =>
    readTables(options, {
      start: (own) => startChain([rowLink(own, fate), ...links(own)], emit, settled),
    })];
}

/** The converters from chunks to `link`, which names, types and collects the rows of a table. */
export function columnChain(
  options: ReadSettings,
  fate: Fate,
  link: (options: ReadSettings) => Link,
): Link[] {
  const { header = true, types = "columns", select } = options;
  // The collector selects by itself, whether or not there is a header.
  const rows = { ...options, header, types, select: undefined };
  return tableChain(rows, fate, (own) => [link({ ...own, select })]);
}

/** All the converters under `readCsv`. */
export function readingChain<Row>(options: Extended<ReadOptions>, fate: Fate): Chain<Chunk, Row> {
  if (!options.header) checkHeadless(options);
  return wholeOrPart(options, "rows", (settings) =>
    tableChain(settings, fate, (own) => [
      ...own.header ? [namingLink(own)] : [],
      ...typingLinks(own),
    ]));
}

export function namingLink(options: ReadSettings): Link {
  return (...link) => new RowNamer(options, ...link);
}

/** None if the cells stay as they are. */
export function typingLinks(
  options: ReadSettings,
  onSettled?: (typed: TypedColumns) => void,
): Link[] {
  const { types = false, transform, nullValues } = options;
  const changesCells = types || transform || nullValues || "emptyValue" in options;
  return changesCells
    ? [typeConverter({ ...options, types, hasCheckedNames: true }, onSettled)]
    : [];
}

/** Runs a chain over a whole input. Text is scanned where it lies; bytes are decoded in slices. */
export function readAll<Row>(chain: Chain<Chunk, Row>, input: Chunk): Row[] {
  return convertAll(chain, typeof input === "string" ? [input] : slices(input));
}

export function checkHeadless(
  { indexed, looseNames, onHeader, rename, select, types }: Extended<ReadOptions>,
): void {
  const byName = {
    indexed,
    looseNames,
    onHeader,
    rename,
    select: select?.some((column) => typeof column === "string"),
    types: namesColumns(types),
  };
  for (const [option, needsNames] of Object.entries(byName)) {
    if (needsNames) throw optionsError(`${option} needs column names here; pass header: true`);
  }
}
