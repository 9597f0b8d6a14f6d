import { refuseNames } from "../../core/headers/options.ts";
import type { Accepted } from "../../core/types/column_type.ts";
import { isByColumn, namesColumns, type TypeSettings } from "../../core/types/options.ts";
import { finishing } from "../../fast/rows/fast_stages.ts";
import { detectConverter } from "../../guess/dialect/converter.ts";
import { footerConverter } from "../../guess/records/footer.ts";
import type { HeaderSettings } from "../../guess/records/header_finder.ts";
import { unwrapLines } from "../../guess/records/unwrap_lines.ts";
import { toChunk } from "../../stream/stages/bodies.ts";
import { type Chain, convertAll, type Link, startChain } from "../../stream/stages/converter.ts";
import { slices } from "../../stream/stages/slices.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import { type Fate, namingLink, rowLinks, tokenLink, typingLink } from "./links.ts";
import type { ReadOptions, ReadSettings } from "./options.ts";
import { wholeOrPart } from "./part_reader.ts";
import { readTables } from "./read_tables.ts";

/** The converters from chunks to token blocks. */
export function blockChain(options: ReadSettings): Link[] {
  const { encoding, decimal, simd, maxRecordSize, maxColumns, isCut, watchQuotes } = options;
  return [
    detectConverter(options),
    tokenLink({ encoding, decimal, simd, maxRecordSize, maxColumns, isCut, watchQuotes }),
    ...options.repair ? [unwrapLines] : [],
  ];
}

/** Turns blocks into drafts of rows. `select` is its work unless there is a header. */
export function recordLinks(options: ReadSettings, fate: Fate): Link[] {
  const select = options.header ? undefined : options.select;
  return rowLinks(
    { ...options, select: select as number[], unwraps: isByColumn(options.types) },
    fate,
  );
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
    return [...chain, ...recordLinks(options, fate), ...links(options)];
  }
  return [...chain, (emit, _next, settled) =>
    readTables(options, {
      start: (own) => startChain([...recordLinks(own, fate), ...links(own)], emit, settled),
    }, settled)];
}

/** The converters from chunks to `link`, which collects the typed rows of a table. */
export function columnChain(
  options: ReadSettings,
  fate: Fate,
  link: (options: ReadSettings) => Link,
): Link[] {
  const { header = true, types = "columns", select } = options;
  // The namer selects, whether or not there is a header.
  const rows = { ...options, header, types, select: undefined };
  return tableChain(rows, fate, (own) => [...namedAndTyped({ ...own, select }), link(own)]);
}

/** All the converters under `readCsv`. */
export function readingChain<Row>(options: Accepted<ReadOptions>, fate: Fate): Chain<Chunk, Row> {
  if (!options.header) checkHeadless(options);
  return wholeOrPart(options, "rows", (settings) =>
    tableChain(settings, fate, (own) => [
      ...own.header ? [namingLink(own)] : [],
      ...typingLinks(own),
      finishing,
    ]));
}

/** The converters that lead up to a collector. */
export function namedAndTyped(options: HeaderSettings & TypeSettings): Link[] {
  const { types = "columns" } = options;
  return [namingLink(options), typingLink({ ...options, types, hasCheckedNames: true })];
}

/** None if the cells stay as they are. */
export function typingLinks(options: ReadSettings): Link[] {
  const { types = false, transform, nullValues } = options;
  const changesCells = types || transform || nullValues || "emptyValue" in options;
  return changesCells ? [typingLink({ ...options, types, hasCheckedNames: true })] : [];
}

/** Runs a chain over a whole input. Text is scanned where it lies; bytes are decoded in slices. */
export function readAll<Row>(chain: Chain<Chunk, Row>, input: Chunk | ArrayBuffer): Row[] {
  return convertAll(chain, typeof input === "string" ? [input] : slices(toChunk(input)));
}

export function checkHeadless(options: Accepted<ReadOptions>): void {
  refuseNames(options, { types: namesColumns(options.types) });
}
