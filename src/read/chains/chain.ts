import type { Brief } from "../../core/brief.ts";
import { refuseNames } from "../../core/headers/options.ts";
import { pick } from "../../core/issues/option_rules.ts";
import type { Settled } from "../../core/settled.ts";
import { isByColumn, namesColumns, type TypeOptions } from "../../core/types/options.ts";
import { finishing } from "../../fast/rows/fast_stages.ts";
import { detectConverter } from "../../guess/dialect/converter.ts";
import { footerConverter } from "../../guess/records/footer.ts";
import type { HeaderSettings } from "../../guess/records/header_finder.ts";
import { unwrapLines } from "../../guess/records/unwrap_lines.ts";
import { toChunk } from "../../stream/stages/bodies.ts";
import { type Chain, convertAll, type Link, startChain } from "../../stream/stages/converter.ts";
import { slices } from "../../stream/stages/slices.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import { withTrace } from "../../stream/stages/trace.ts";
import { unguardBlocks } from "./_guards.ts";
import { lastTotalLink } from "./last_total.ts";
import { namingLink, rowLinks, tokenLink, typingLink } from "./links.ts";
import { type ReadOptions, SCAN_RULES } from "./options.ts";
import { wholeOrPart } from "./part_reader.ts";
import { readTables } from "./read_tables.ts";

/** Gives some converters of a reading. */
export type LinksFor = (options: ReadOptions, brief: Brief) => Link[];

/** The converters from chunks to token blocks. */
export function blockChain(options: ReadOptions, brief: Brief = {}): Link[] {
  const links = [detectConverter(options, brief), tokenLink(pick(options, SCAN_RULES), brief)];
  if (options.repair) links.push(unwrapLines);
  if (brief.unguard) links.push(unguardBlocks(brief.unguard));
  return links;
}

/** Turns blocks into drafts of rows. `select` is its work unless there is a header. */
export function recordLinks(options: ReadOptions, brief: Brief): Link[] {
  const select = options.header ? undefined : options.select as number[] | undefined;
  return rowLinks({ ...options, select }, { ...brief, unwraps: isByColumn(options.types) });
}

/** The converters from chunks on. `links` gives those that follow the rows of each table. */
export function tableChain(given: ReadOptions, brief: Brief, links: LinksFor): Link[] {
  const seeksNoTitle = given.detect === false || given.backslashes;
  const options = { ...given, skipRows: given.skipRows ?? (seeksNoTitle ? 0 : undefined) };
  const { table, headerRows, skipFooter } = options;
  const forTable: LinksFor = (...own) => [...recordLinks(...own), ...links(...own)];
  const chain = blockChain(options, brief);
  if (table === undefined && headerRows === undefined) {
    if (skipFooter) chain.push(footerConverter(skipFooter, options, brief));
    return [...chain, ...forTable(options, brief)];
  }
  chain.push((emit, _next, settled) => {
    const start = (own: ReadOptions, told: Brief) => startChain(forTable(own, told), emit, settled);
    return readTables(options, brief, { start }, settled);
  });
  return chain;
}

/** The converters from chunks to `link`, which collects the typed rows of a table. */
export function columnChain(
  options: ReadOptions,
  brief: Brief,
  link: (options: ReadOptions) => Link,
): Link[] {
  const { header = true, types = "columns", select } = options;
  // The namer selects, whether or not there is a header.
  const rows = { ...options, header, types, select: undefined };
  // Whoever has said where the table ends has dealt with its total.
  const seeksTotal = options.table === undefined && options.skipFooter === undefined;
  return tableChain(rows, brief, (own, told) => [
    ...seeksTotal ? [lastTotalLink(own, told)] : [],
    ...namedAndTyped({ ...own, select }, told),
    link(own),
  ]);
}

/** All the converters under `readCsv`. */
export function readingChain<Row>(options: ReadOptions, brief: Brief = {}): Chain<Chunk, Row> {
  if (!options.header) checkHeadless(options);
  return wholeOrPart(options, brief, "rows", (own, told) => tableChain(own, told, finishingLinks));
}

/** From drafts to the rows that the caller gets. */
function finishingLinks(options: ReadOptions, brief: Brief): Link[] {
  const naming = options.header ? [namingLink(options, brief)] : [];
  return [...naming, ...typingLinks(options, brief), finishing];
}

/** The converters that lead up to a collector. */
export function namedAndTyped(options: HeaderSettings & TypeOptions, brief: Brief = {}): Link[] {
  const { types = "columns" } = options;
  const typing = typingLink({ ...options, types }, { ...brief, hasCheckedNames: true });
  return [namingLink(options, brief), typing];
}

/** None if the cells stay as they are. */
export function typingLinks(options: ReadOptions, brief: Brief): Link[] {
  const { types = false, transform, nullValues } = options;
  const changesCells = types || transform || nullValues || "emptyValue" in options;
  if (!changesCells) return [];
  return [typingLink({ ...options, types }, { ...brief, hasCheckedNames: true })];
}

/** Runs a chain over a whole input. Text is scanned where it lies; bytes are decoded in slices. */
export function readAll<Row>(chain: Chain<Chunk, Row>, input: Chunk | ArrayBuffer): Row[] {
  const settled: Settled = {};
  const rows = convertAll(
    chain,
    typeof input === "string" ? [input] : slices(toChunk(input)),
    settled,
  );
  // A writer learns the names from the rows, or else from their array.
  return rows.length > 0 ? rows : withTrace(rows, { context: settled.context });
}

export function checkHeadless(options: ReadOptions): void {
  refuseNames(options, { types: namesColumns(options.types) });
}
