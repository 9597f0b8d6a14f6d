// The steps of the main entry: the core's, with guesses before them and fast ways handed in.
import { times } from "../../stream/helpers/numbers.ts";
import { toChunk } from "../../stream/stages/bodies.ts";
import { type Chain, convertAll, type Link, startChain } from "../../stream/stages/converter.ts";
import { slices } from "../../stream/stages/slices.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import { DUMPED_NULL } from "../../core/dialect/backslashes.ts";
import { checkedSyntax } from "../../core/dialect/conflicts.ts";
import { refuseNames } from "../../core/headers/options.ts";
import { sampleFirstRecords } from "../../core/rows/first_records.ts";
import { isPosition } from "../../core/rows/names.ts";
import type { RowConfig } from "../../core/rows/options.ts";
import { givingRows, tieContext } from "../../core/rows/own_rows.ts";
import { groupingRecords } from "../../core/rows/record_reader.ts";
import { rangeOf, type RowGroup } from "../../core/rows/row_group.ts";
import { showsWidths } from "../../core/rows/widths.ts";
import { type TokenConfig, tokenConverter } from "../../core/tokens/converter.ts";
import { Tokenizer } from "../../core/tokens/tokenizer.ts";
import type { TypeConfig } from "../../core/types/config.ts";
import { namesColumns } from "../../core/types/options.ts";
import { Typer } from "../../core/types/typer.ts";
import { detectConverter } from "../../guess/dialect/converter.ts";
import { textInputFor } from "../../guess/encoding/text_input_for.ts";
import { footerConverter } from "../../guess/records/footer.ts";
import { type HeaderConfig, HeaderFinder } from "../../guess/records/header_finder.ts";
import { Inspector } from "../../guess/records/inspector.ts";
import { repairRecords, ROWS_FOR_REPAIR } from "../../guess/records/repair.ts";
import { watchForStrays } from "../../guess/records/stray_rows.ts";
import { sampleForTitle, showsTable, skipCounted, skipTitle } from "../../guess/records/titles.ts";
import { unwrapLines } from "../../guess/records/unwrap_lines.ts";
import { GUESSER } from "../../guess/values/guesser.ts";
import { regionOf } from "../../guess/values/region_of.ts";
import { KernelTokenizer, scanRegular } from "../../fast/kernel/kernel_tokenizer.ts";
import { FAST_READING } from "../../fast/rows/fast_reading.ts";
import { type CodeState, rowBuilder } from "../../fast/rows/row_builder.ts";
import { unguardBlocks } from "./_guards.ts";
import type { ReadConfig, ReadState } from "./config.ts";
import { lastTotalLink } from "./last_total.ts";
import { wholeOrPart } from "./part_reader.ts";
import { readTables } from "./read_tables.ts";

/** Gives some steps of a reading. */
export type LinksFor = (config: ReadConfig) => Link[];

export function tokenLink(config: TokenConfig): Link {
  const mayGenerateCode = config.simd !== false;
  const start = tokenConverter(config, {
    Kind: mayGenerateCode ? KernelTokenizer : Tokenizer,
    syntaxOf: checkedSyntax,
    inputFor: ({ encoding }, state) => textInputFor({ encoding }, state),
  });
  return (emit, next, state: CodeState) => {
    state.mayGenerateCode = mayGenerateCode;
    return start(emit, next, state);
  };
}

/** The steps from chunks to blocks. Detection gives the tokenizer the marks. */
export function blockChain(config: ReadConfig): Link[] {
  const { encoding, decimal, maxRecordSize, maxColumns, simd, isCut, watchQuotes } = config;
  const links = [
    detectConverter(config, simd === false ? undefined : scanRegular),
    tokenLink({ encoding, decimal, maxRecordSize, maxColumns, simd, isCut, watchQuotes }),
  ];
  if (config.repair) links.push(unwrapLines);
  if (config.unguard) links.push(unguardBlocks(config.unguard));
  return links;
}

/** The steps from blocks to groups of rows. `select` has the fields that they keep. */
export function rowLinks(given: ReadConfig, select?: readonly number[]): Link[] {
  const { header, repair, onIssue, table, known, skipRows = header ? "auto" : 0 } = given;
  const config = { ...given, skipRows, select };
  const links: Link[] = skipRows === 0 ? [] : [skipCounted(config)];
  if (!known) links.push(...samplingLinks(config));
  if (skipRows === "auto") links.push(skipTitle(config));
  if (repair) links.push(repairRecords(config));
  if (header && onIssue && table === undefined) links.push(watchForStrays(config));
  const grouping = groupingRecords(config, () => new Inspector(config));
  links.push((emit, _next, state) => grouping((group) => emit(withNulls(group)), undefined, state));
  return links;
}

/** The step that takes a sample of the first records, if any of those behind it needs one. */
function samplingLinks(config: RowConfig): Link[] {
  const { header, repair, skipRows, strict } = config;
  if (repair) {
    return [sampleFirstRecords((rows) => rows.length >= ROWS_FOR_REPAIR && showsTable(rows))];
  }
  if (skipRows === "auto") return [strict ? sampleFirstRecords(showsTable) : sampleForTitle];
  return header ? [sampleFirstRecords((rows) => showsWidths(rows, config))] : [];
}

/** In a dump, `\N` is `null`. In quotes, or spelt `\\N`, it is text. */
function withNulls(group: RowGroup): RowGroup {
  const { block, first } = rangeOf(group)!;
  // The kernel leaves each record that has a backslash to the portable scanner.
  if (!block.syntax.backslashes || block.owner) return group;
  const isNull = (row: number, field: number) =>
    block.text.startsWith(DUMPED_NULL, block.offset(block.firstField(first + row) + field));
  const values = group.layout.fields.map((field, position) =>
    times(group.count, (row) => {
      const cell = group.cell(row, position);
      return cell === DUMPED_NULL && isNull(row, field) ? null : cell;
    })
  );
  return group.with(group.layout, values);
}

/** The same, where `select` is their work unless there is a header. */
export function recordLinks(config: ReadConfig): Link[] {
  return rowLinks(config, config.header ? undefined : config.select as number[] | undefined);
}

export function namingLink(config: HeaderConfig): Link {
  return (emit, _next, state) => new HeaderFinder(config, emit, state);
}

export function typingLink(given: TypeConfig): Link {
  const config = { ...given, region: regionOf(given), guesser: GUESSER, fastReading: FAST_READING };
  return (emit, _next, state) => new Typer(config, emit, state);
}

/** The namer has checked the names in `types`. Of several tables, one may be narrower than another. */
function typingBehindNamer(config: ReadConfig, types: ReadConfig["types"]): Link {
  const mayLack = (key: string) => !isPosition(key) || config.onAbsent !== undefined;
  const isLive = config.detect === false && !config.wantsInt64 && !config.sampleLimit;
  return typingLink({ ...config, types, mayLack, isLive });
}

/** None if the cells stay as they are. */
export function typingLinks(config: ReadConfig): Link[] {
  const { types = false, transform, nullValues } = config;
  const changesCells = types || transform || nullValues || "emptyValue" in config;
  return changesCells ? [typingBehindNamer(config, types)] : [];
}

/** The steps that lead up to a collector of columns. */
export function namedAndTyped(config: ReadConfig): Link[] {
  return [namingLink(config), typingBehindNamer(config, config.types ?? "columns")];
}

/** The last step of a stage that gives rows. */
export const GIVING_ROWS: Link = /* @__PURE__ */ givingRows(rowBuilder);

/** The last step of a call that gives all rows at once. They are plain, and have no traces. */
export function keepingRows(rows: object[]): Link {
  return (_emit, _next, state) => {
    const build = rowBuilder(state, true);
    return {
      push(group: RowGroup) {
        build(group, rows);
        tieContext(group, rows);
      },
    };
  };
}

/** The steps from chunks on. `links` gives those that follow the rows of each table. */
export function tableChain(given: ReadConfig, links: LinksFor): Link[] {
  const seeksNoTitle = given.detect === false || given.backslashes;
  const config = seeksNoTitle ? { ...given, skipRows: given.skipRows ?? 0 } : given;
  const { table, headerRows, skipFooter } = config;
  const forTable: LinksFor = (own) => recordLinks(own).concat(links(own));
  const chain = blockChain(config);
  if (table === undefined && headerRows === undefined) {
    if (skipFooter) chain.push(footerConverter(skipFooter, config));
    return chain.concat(forTable(config));
  }
  chain.push((emit, _next, state) =>
    readTables(config, { start: (own) => startChain(forTable(own), emit, state) }, state)
  );
  return chain;
}

/** The steps from chunks to `link`, which collects the typed rows of a table. */
export function columnChain(config: ReadConfig, link: (config: ReadConfig) => Link): Link[] {
  const { header = true, types = "columns", select } = config;
  // Whoever has said where the table ends has dealt with its total.
  const seeksTotal = config.table === undefined && config.skipFooter === undefined;
  // The namer selects, whether or not there is a header.
  return tableChain({ ...config, header, types, select: undefined }, (own) => [
    ...seeksTotal ? [lastTotalLink(own)] : [],
    ...namedAndTyped({ ...own, select }),
    link(own),
  ]);
}

/** The steps from chunks to groups of named and typed rows. */
export function readingChain(config: ReadConfig): Link[] {
  if (!config.header) checkHeadless(config);
  const forRows: LinksFor = (own) =>
    own.header ? [namingLink(own), ...typingLinks(own)] : typingLinks(own);
  return wholeOrPart(config, "rows", (own) => tableChain(own, forRows));
}

/** Runs a chain over a whole input. Text is scanned where it lies; bytes are decoded in slices. */
export function readAll<Out>(
  chain: Chain<Chunk, Out>,
  input: Chunk | ArrayBuffer,
  state: ReadState = {},
): Out[] {
  return convertAll(chain, typeof input === "string" ? [input] : slices(toChunk(input)), state);
}

export function checkHeadless(config: ReadConfig): void {
  refuseNames(config, { types: namesColumns(config.types) });
}
