import { times } from "../../stream/helpers/basics.ts";
import {
  type Chain,
  convertAll,
  type Emit,
  type Link,
  type Run,
  startChain,
} from "../../stream/stages/converter.ts";
import { slices } from "../../stream/stages/drivers.ts";
import { toChunk } from "../../stream/stages/sources.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import { checkedSyntax } from "../../core/dialect/conflicts.ts";
import { DUMPED_NULL } from "../../core/dialect/dialect.ts";
import { refuseNames } from "../../core/headers/namer.ts";
import {
  createError,
  createIssue,
  type CsvError,
  type IssueDetails,
  pass,
  quoted,
  splitError,
  START,
} from "../../core/issues/issues.ts";
import { givingRows, tieContext } from "../../core/rows/own_rows.ts";
import { RecordReader, sampleFirstRecords } from "../../core/rows/record_reader.ts";
import { type RowConfig, showsWidths } from "../../core/rows/reporter.ts";
import {
  keepGroup,
  positionOfCell,
  rangeOf,
  type RowGroup,
  traceAt,
} from "../../core/rows/row_group.ts";
import { isPosition } from "../../core/rows/shape.ts";
import type { Block, RecordRange } from "../../core/tokens/block.ts";
import { type TokenConfig, tokenConverter, Tokenizer } from "../../core/tokens/tokenizer.ts";
import type { TypeConfig } from "../../core/types/sample.ts";
import { namesColumns } from "../../core/types/type_table.ts";
import { Typer } from "../../core/types/typer.ts";
import { detectConverter } from "../../guess/dialect/detect_dialect.ts";
import { textInputFor } from "../../guess/encoding/guess_encoding.ts";
import {
  type HeaderConfig,
  HeaderFinder,
  noHeaderError,
} from "../../guess/records/header_finder.ts";
import { Inspector } from "../../guess/records/inspector.ts";
import {
  footerConverter,
  sampleForTitle,
  showsTable,
  skipCounted,
  skipTitle,
  watchForStrays,
} from "../../guess/records/margins.ts";
import { repairRecords, ROWS_FOR_REPAIR, unwrapLines } from "../../guess/records/repair.ts";
import {
  type TableHandler,
  TableReader,
  type TableStart,
} from "../../guess/records/table_reader.ts";
import { hasTotalLabel, mayBeTotalRecord, RunningTotal } from "../../guess/tables/totals.ts";
import { GUESSER, regionOf } from "../../guess/values/guesser.ts";
import { KernelTokenizer, scanRegular } from "../../fast/kernel/kernel.ts";
import { FAST_READING } from "../../fast/rows/fast_reading.ts";
import { type CodeState, rowBuilder } from "../../fast/rows/row_builder.ts";
import type { ReadConfig, ReadOptions, ReadState } from "./config.ts";
import { unguardBlocks } from "./guards.ts";
import { wholeOrPart } from "./parts.ts";

interface Handler extends Omit<TableHandler, "start"> {
  /** The config is for reading this table alone. */
  start(config: ReadConfig, table: TableStart): Run<Block>;
  /** For an input that has no table at all, where the first was wanted. It takes the place of the error. */
  lacksTable?(): void;
}

/** Reads the tables that the options ask for. */
export function readTables(
  options: ReadConfig,
  handler: Handler,
  state: ReadState = {},
): Run<Block> {
  const { table, types } = options;
  const names = typeof types === "object" && table === "all" ? Object.keys(types) : [];
  const absences = new Map(names.map((name) => [name, 0]));
  const onAbsent = (name: string) => void absences.set(name, absences.get(name)! + 1);
  let count = 0;
  const reader = new TableReader(options, {
    ...handler,
    start(start) {
      count++;
      const own = {
        ...options,
        header: options.known ? options.header : headerOf(start, options),
        skipRows: 0,
        onAbsent: table === "all" ? onAbsent : undefined,
      };
      return handler.start(own, start);
    },
  }, state);

  function checkNoTable(): void {
    if (handler.lacksTable && (table === 0 || table === "all")) return handler.lacksTable();
    const isEmpty = !reader.hasRows && !table;
    if (!isEmpty && typeof table === "number") {
      throw noTableError(table, reader.started);
    }
    if (options.looseNames) throw noHeaderError(options);
  }

  function checkNames(): void {
    const missing = names.filter((name) => absences.get(name) === count);
    if (missing.length === 0) return;
    const cause = `types names ${missing.map(quoted).join(", ")}, which no table has`;
    throw createError({ code: "missing_column", cause, missing, isOfFile: true }, START);
  }

  return {
    borrows: true,
    push: (block) => reader.push(block),
    halt: () => reader.halt(),
    end() {
      reader.end();
      if (count === 0) checkNoTable();
      else checkNames();
    },
  };
}

function noTableError(table: number, count: number): CsvError {
  const found = count === 1 ? "1 table" : `${count} tables`;
  return createError({
    code: "missing_column",
    cause: `there is no table ${table}: the input has ${found}, counted from 0`,
    plainCause: count === 0 ? "the file has no table" : `the file has only ${found}`,
    advice: [{ action: "check", option: "table" }],
    isOfFile: true,
  }, START);
}

/** Whether a table has a header is settled by now. An empty list has names made up. */
function headerOf(start: TableStart, { header }: ReadConfig): ReadOptions["header"] {
  if (typeof header === "object" || !header) return header;
  return start.names ? true : [];
}

type Config = Pick<ReadConfig, "header" | "onIssue" | "isCut" | "isMidFile">;

const LEFT_OUT: IssueDetails = {
  code: "row_skipped",
  cause: "this row is the total of those above, and is left out",
  advice: [pass("skipFooter", 0, "to keep it")],
};

/** Leaves out a last row that is proven to be a total, as whoever adds up a column would count it twice. */
export function lastTotalLink(config: Config): Link {
  return (emit, _next, state) => new LastTotal(config, emit, state);
}

/** It stands before the namer, so that it sees a label that `select` leaves out. Only a row like a total is ever held back. */
class LastTotal implements Run<RowGroup> {
  readonly #config: Config;
  readonly #emit: Emit<RowGroup>;
  readonly #state: ReadState;
  /** A part of a file has no sums to go by. */
  readonly #sums: RunningTotal | undefined;
  /** A row with the label of a total, until another follows. */
  #held: RowGroup | undefined;
  #isProven: boolean | undefined;

  constructor(config: Config, emit: Emit<RowGroup>, state: ReadState) {
    const { header = true, isCut, isMidFile } = config;
    this.#config = config;
    this.#emit = emit;
    this.#state = state;
    const hasHeader = typeof header !== "object" && header;
    if (!isCut && !isMidFile) this.#sums = new RunningTotal(hasHeader, () => state.selected);
    state.leavesOut = this.#leavesOut.bind(this);
  }

  push(group: RowGroup): void {
    this.halt();
    const last = group.count - 1;
    const range = plainRangeOf(group);
    if (range && !mayBeTotalRecord(range.block, range.first + last)) return this.#pass(group);
    if (last > 0) this.#pass(group.slice(0, last));
    const row = group.slice(last);
    if (hasTotalLabel(textsOf(row, 0), this.#state.header ?? [])) this.#held = keepGroup(row);
    else this.#pass(row);
  }

  #pass(group: RowGroup): void {
    const range = plainRangeOf(group);
    if (range) this.#sums?.addRecords(range.block, range.first, range.first + group.count);
    else for (let row = 0; row < group.count; row++) this.#sums?.add(textsOf(group, row));
    this.#emit(group);
  }

  /** Only for the end of the input. */
  #leavesOut(line: number): boolean {
    if (this.#held?.placeOf(0).line !== line || !this.#sums) return false;
    return this.#isProven ??= this.#sums.isProvenBy(textsOf(this.#held, 0));
  }

  /** Gives up the row that is held, as it is not the last. */
  halt(): void {
    const held = this.#held;
    this.#held = undefined;
    if (held) this.#pass(held);
  }

  end(): void {
    const held = this.#held;
    if (!held) return;
    if (this.#sums && !this.#leavesOut(held.placeOf(0).line)) return this.halt();
    this.#held = undefined;
    if (!this.#sums) {
      throw splitError("this part ends with what may be a total; read the file in one piece");
    }
    this.#config.onIssue?.(createIssue(LEFT_OUT, positionOfCell(traceAt(held, 0))));
  }
}

/** The records of rows, unless an earlier stage has chosen among their cells or typed them. */
function plainRangeOf(group: RowGroup): RecordRange | undefined {
  return group.layout.isSelection || group.values.length > 0 ? undefined : rangeOf(group);
}

function textsOf(group: RowGroup, row: number): string[] {
  return group.cells(row).map((cell) => {
    if (typeof cell !== "object") return String(cell ?? "");
    return cell instanceof Date ? cell.toJSON() ?? "" : "";
  });
}

// The steps of the main entry: the core's, with guesses before them and fast ways handed in.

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
  if (config.behindTokenizer) links.push(config.behindTokenizer);
  if (config.repair) links.push(unwrapLines);
  if (config.unguard) links.push(unguardBlocks(config.unguard));
  return links;
}

/** The steps from blocks to groups of rows. `cells` says which cells those have. */
export function rowLinks(given: ReadConfig, cells: Pick<RowConfig, "select" | "padsRows">): Link[] {
  const { header, repair, onIssue, table, known, skipRows = header ? "auto" : 0 } = given;
  const config = { ...given, skipRows, select: cells.select, padsRows: cells.padsRows };
  const links: Link[] = skipRows === 0 ? [] : [skipCounted(config)];
  if (!known) links.push(...samplingLinks(config));
  if (skipRows === "auto") links.push(skipTitle(config));
  if (repair) links.push(repairRecords(config));
  if (header && onIssue && table === undefined) links.push(watchForStrays(config));
  links.push((emit, _next, state) =>
    new RecordReader(config, new Inspector(config), (group) => emit(withNulls(group)), state)
  );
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

/** The same for a whole reading. With a header, it is the namer that selects and pads. */
export function recordLinks(config: ReadConfig): Link[] {
  const { header, select } = config;
  return rowLinks(
    config,
    header ? { padsRows: header === true } : { select: select as number[] | undefined },
  );
}

export function namingLink(config: HeaderConfig): Link {
  return (emit, _next, state) => new HeaderFinder(config, emit, state);
}

export function withGuesses(config: TypeConfig): TypeConfig {
  return { ...config, region: regionOf(config), guesser: GUESSER };
}

export function typingLink(given: TypeConfig): Link {
  const config = { ...withGuesses(given), fastReading: FAST_READING };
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
  const { types = false, otherTypes, transform, nullValues } = config;
  const hasTypes = types || otherTypes;
  const changesCells = hasTypes || transform || nullValues || "emptyValue" in config;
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
