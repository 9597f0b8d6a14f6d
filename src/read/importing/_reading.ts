import {
  finishSteps,
  Queue,
  remembering,
  sameItems,
  type Steps,
} from "../../stream/helpers/basics.ts";
import {
  AGAIN,
  type ChainRun,
  type Emit,
  type Run,
  startChain,
} from "../../stream/stages/converter.ts";
import { type PacedRun, slices } from "../../stream/stages/drivers.ts";
import { ignore } from "../../stream/stages/flow.ts";
import type { Chunk, PipelineState } from "../../stream/stages/stage.ts";
import type { Row } from "../../core/cells/text.ts";
import { pass } from "../../core/issues/issues.ts";
import { type BuildRows, tieContext } from "../../core/rows/own_rows.ts";
import { layoutOfRecords } from "../../core/rows/record_reader.ts";
import { keepGroup, rangeOf, RowGroup, type RowTrace, sizeOf } from "../../core/rows/row_group.ts";
import type { Block, RecordRange } from "../../core/tokens/block.ts";
import { LF } from "../../core/tokens/records.ts";
import { type LabelledChunk, limitsOf } from "../../core/tokens/tokenizer.ts";
import { unsampled } from "../../core/types/column.ts";
import type { Matcher } from "../../guess/records/header_finder.ts";
import { RunawayWatch, watchLongCells } from "../../guess/records/runaway_quotes.ts";
import { rejectShiftedRows } from "../../guess/records/shifted_rows.ts";
import type { AsideRow, TableStart } from "../../guess/records/table_reader.ts";
import { type CodeState, rowBuilder } from "../../fast/rows/row_builder.ts";
import { blockChain, namingLink, readTables, recordLinks, typingLinks } from "../chains/chain.ts";
import type { ReadConfig, ReadState } from "../chains/config.ts";
import { dialectOfReturned, keysOf } from "../returns/format.ts";
import { readAnyUpload } from "../returns/returned_reader.ts";
import { spellingsOf } from "../returns/spellings.ts";
import type { ImportConfig } from "./_config.ts";
import { ColumnFacts } from "./_facts.ts";
import { checkHeader, checkTableless } from "./_issues.ts";
import type { ImportedColumn, SkippedRow } from "./options.ts";
import type { TableNotes } from "./write_rejected.ts";

/** Neighbouring rows of data, before a schema has seen them. An object for each would cost a third more time. */
export interface DataRows {
  readonly records: object[];
  readonly lines: number[];
  /** Empty if they are wanted only of a row that is rejected. */
  readonly cells: string[][];
  /** Where the rows are, if any of them may be rejected. One that has `faults` comes alone. */
  readonly group: RowGroup | undefined;
  readonly table: TableRun | undefined;
}

/** What the tables of one reading share. */
interface SharedParts {
  readonly config: ImportConfig;
  readonly state: CodeState;
  readonly emit: Emit<DataRows>;
  /** Absent for the first table itself. */
  readonly first: TableRun | undefined;
}

/** Names, types and builds the records of one table, and says afterwards what its columns were. */
export class TableRun {
  readonly start: TableStart;
  readonly run: ChainRun<Block>;
  /** Its headings, if those are not the first table's. */
  readonly header: string[] | undefined;
  /** Only where all rows are kept. */
  readonly facts: ColumnFacts | undefined;
  readonly #config: ReadConfig;
  readonly #shared: SharedParts;
  readonly #state: ReadState = {};
  readonly #buildRecords: BuildRows;
  readonly #buildCells: BuildRows;
  /** The keys of the widest record, and of the widest that has no cell too many. */
  #widest: readonly string[] = [];
  #widestFitting: readonly string[] = [];
  #notes: TableNotes | undefined;
  /** How many columns had a currency when those were made. */
  #currencies = -1;

  constructor(start: TableStart, given: ReadConfig, shared: SharedParts) {
    const { first, state, config: { matcher } } = shared;
    const { names = [] } = start;
    const facts = given.keepsRows ? new ColumnFacts() : undefined;
    const config = matching({ ...given, onAmounts: facts?.onAmounts }, names, matcher);
    this.facts = facts;
    this.start = start;
    this.#config = config;
    this.#shared = shared;
    const isLikeFirst = !first || sameItems(names, first.start.names ?? []);
    this.header = isLikeFirst ? undefined : [...names];
    this.#buildRecords = rowBuilder(state, config.keepsRows);
    this.#buildCells = rowBuilder(state);

    const push = (group: RowGroup) => this.#take(group);
    const shifted = rejectShiftedRows(start.sample ?? [], names.length);
    const links = [...recordLinks(config), shifted, namingLink(config), ...typingLinks(config)];
    this.run = startChain([...links, () => ({ push })], ignore, this.#state);
  }

  #take(given: RowGroup): void {
    const { config: { givesCells, judgesRows, options }, emit } = this.#shared;
    const group = options.onInvalid === "keep" ? this.#withFaultsTold(given) : given;
    const range = rangeOf(group)!;
    if (!group.faults) {
      this.#noteNames(group.layout.shape.names!);
      this.facts?.add(group);
    }
    const records: object[] = [];
    this.#buildRecords(group, records);
    tieContext(group, records);
    const cells: string[][] = [];
    if (givesCells) {
      const layout = layoutOfFields(range.block.width(range.first));
      this.#buildCells(new RowGroup(range, group.count, layout), cells);
    }
    emit({
      records,
      lines: linesOf(range, group.count),
      cells,
      group: judgesRows || group.faults ? keepGroup(group.with(group.layout, [])) : undefined,
      table: this,
    });
  }

  #withFaultsTold(group: RowGroup): RowGroup {
    for (const fault of group.faults ?? []) this.#config.onIssue?.(fault);
    return new RowGroup(group.source, group.count, group.layout, group.values);
  }

  /** The names that the columns were given or read with. Made-up ones are blank. */
  get names(): readonly string[] {
    return this.#state.header ?? [];
  }

  /** The file's own headings, without the blank one that a delimiter at the line's end makes. */
  get headings(): string[] {
    const { names = [] } = this.start;
    return this.#config.header === true ? [...this.names] : [...names];
  }

  /** A record that is wider than the header adds columns. */
  get columns(): ImportedColumn[] {
    const { typed, context } = this.#state;
    const names = context?.names ?? [];
    const all = this.#widest.length > names.length ? this.#widest : names;
    return all.map((name, at) => {
      const column = typed?.columnNamed(name) ?? unsampled(name, at, this.#config);
      const { currency } = column.spelling;
      const type = column.spelling.type === "percent" ? "percent" : column.holds;
      return { name, type, ...currency && { currency }, ...this.facts!.of(name, at, type) };
    });
  }

  /**
   * The empty cells of the last columns, if those have no name and their first value came late.
   * Records that have nothing there lack them.
   */
  get lateColumns(): (readonly [name: string, empty: unknown])[] {
    const { typed, context } = this.#state;
    const names = context?.names ?? [];
    return this.#widestFitting.slice(names.length).map((name, at) => [
      name,
      typed ? typed.empty(names.length + at, name, name) : "",
    ]);
  }

  /** What a returned file must say of the table. Only a column's first currency changes that. */
  get notes(): TableNotes {
    const { typed, context, selected, widths } = this.#state;
    const names = context?.names ?? [];
    const columns = typed ? names.map((name) => typed.columnNamed(name)) : [];
    const currencies = columns.filter(({ spelling }) => spelling.currency).length;
    if (currencies !== this.#currencies) {
      const keys = keysOf(this.headings, widths!.width!);
      const spellings = spellingsOf(columns, selected?.map((field) => keys[field]!) ?? keys);
      this.#notes = { width: widths!.used ?? widths!.width!, spellings };
      this.#currencies = currencies;
    }
    return this.#notes!;
  }

  #noteNames(names: readonly string[]): void {
    if (names.length > this.#widest.length) this.#widest = names;
    const fits = names.length <= this.#state.widths!.width!;
    if (fits && names.length > this.#widestFitting.length) this.#widestFitting = names;
  }
}

/** For all the fields of a record, as an array. */
const layoutOfFields = /* @__PURE__ */ remembering(
  (width: number) => layoutOfRecords(width),
  4,
);

function linesOf({ block, first }: RecordRange, count: number): number[] {
  const lines = new Array<number>(count);
  for (let row = 0; row < count; row++) lines[row] = block.line(first + row);
  return lines;
}

/** The reading in which the matcher names the columns that have these headings. */
function matching(config: ReadConfig, headings: Row, matcher: Matcher): ReadConfig {
  if (config.header === true) matcher.takeFirstHeader(headings);
  function matchNames(header: Row, trace: RowTrace): string[] {
    const placement = matcher.place(header);
    checkHeader(placement, header, trace, config);
    return placement.names;
  }
  return { ...config, matchNames };
}

/** A piece of nothing but bad rows of one character takes some 250 ms. Shorter ones would slow others. */
const PIECE_LENGTH = 1 << 16;

/** Turns chunks into rows of data and skipped rows, in the order of the file. */
export class Reading implements PacedRun<Chunk> {
  readonly tables: TableRun[] = [];
  readonly state: ReadState = {};
  /** What the stages before the import have settled. Only what they know of the input counts. */
  readonly #before: PipelineState;
  readonly #config: ImportConfig;
  readonly #sorter: Sorter;
  readonly #detection: ChainRun<Chunk>;
  readonly #records: ChainRun<LabelledChunk>;
  /** Work that has been put off: text to be scanned, and the typing of a large sample. */
  readonly #pieces: LabelledChunk[] = [];
  #typing: Steps | undefined;
  /** Stays set if the records throw, since nothing may follow an error. */
  #isBusy = false;

  constructor(config: ImportConfig, emit: Emit<DataRows | SkippedRow>, before: PipelineState) {
    const { reading, choice, sought, expected } = config;
    this.#before = before;
    this.#config = config;
    this.#sorter = new Sorter(emit);
    const handler = {
      start: (config: ReadConfig, table: TableStart) => this.#startTable(config, table),
      aside: (row: AsideRow) => this.#skip(row),
    };
    const ordinary = readTables(reading, {
      ...handler,
      choice,
      sought,
      expected,
      keepAdvice: pass("table", false, "to keep them"),
      lacksTable: () => checkTableless(config.matcher),
    });
    const reader = readAnyUpload(reading, handler, ordinary);
    const { maxRecordSize } = limitsOf(reading);
    const [detect, ...links] = blockChain({
      ...reading,
      // Which guards come off depends on the file.
      unguard: undefined,
      statedIn: (sample) => dialectOfReturned(sample, reading),
      watchQuotes: (text, isFinal) => {
        const { context, usualWidth: width } = this.state;
        return new RunawayWatch(text, isFinal, { syntax: context!.syntax!, width, maxRecordSize });
      },
    });
    const queue = { borrows: true, push: (chunk: LabelledChunk) => this.#queue(chunk) };
    this.#detection = startChain([detect!, () => queue], ignore, this.state);
    this.#records = startChain([...links, watchLongCells, () => reader], ignore, this.state);
  }

  *push(chunk: Chunk): Steps {
    this.state.context ??= this.#before.context;
    for (const piece of piecesOf(chunk)) {
      this.#detection.push(piece);
      yield* this.#readPieces();
    }
  }

  *end(): Steps {
    this.#detection.end();
    yield* this.#readPieces();
    this.#isBusy = true;
    while (this.#records.end() === AGAIN) yield* this.#type();
    yield* this.#type();
    this.#sorter.release();
  }

  *halt(): Steps {
    if (!this.#isBusy) {
      this.#detection.halt();
      yield* this.#readPieces();
    }
    this.#records.halt();
    yield* this.#type();
  }

  /** Detection gives up its whole sample at once. */
  #queue(chunk: LabelledChunk): void {
    if (chunk.text.length <= 1.25 * PIECE_LENGTH) {
      this.#pieces.push(chunk);
      return;
    }
    const { dialect, skip, notices } = chunk;
    const [first, ...others] = slices(chunk.text, PIECE_LENGTH);
    this.#pieces.push({ text: first!, dialect, skip, notices });
    for (const text of others) this.#pieces.push({ text, dialect, skip: 0, notices: [] });
  }

  *#readPieces(): Steps {
    this.#isBusy = true;
    for (const piece of this.#pieces.splice(0)) {
      this.#records.push(piece);
      yield* this.#type();
    }
    this.#isBusy = false;
  }

  *#type(): Steps {
    const typing = this.#typing;
    this.#typing = undefined;
    yield;
    if (typing) yield* typing;
  }

  #startTable(config: ReadConfig, start: TableStart): Run<Block> {
    finishSteps(this.#type());
    const defer = (steps: Steps) => void (this.#typing = steps);
    const table = new TableRun(start, { ...config, defer }, {
      config: this.#config,
      state: this.state,
      emit: (rows) => this.#sorter.add(rows),
      first: this.tables[0],
    });
    if (this.#isBounded) this.tables.splice(1);
    this.tables.push(table);
    return table.run;
  }

  /** Whether it must keep to bounded memory, which is moot where all rows are the sample. */
  get #isBounded(): boolean {
    return !this.#config.reading.sampleLimit;
  }

  #skip({ role, table, cells, line }: AsideRow): void {
    this.#sorter.skip({ role, table, cells, line });
    if (!this.#isBounded || !this.#sorter.isFull) return;
    // The sample of types ends early, so that memory stays bounded.
    this.tables.at(-1)?.run.halt();
    finishSteps(this.#type());
    this.#sorter.release();
  }
}

/** The most characters of skipped rows that wait for the records above them. */
const MOST_WAITING = 1 << 18;

/**
 * Puts all rows in the order of the file. A skipped row is known at once, while the records above
 * it may still be held as a sample.
 */
class Sorter {
  readonly #emit: Emit<DataRows | SkippedRow>;
  readonly #waiting = new Queue<SkippedRow>();
  #characters = 0;

  constructor(emit: Emit<DataRows | SkippedRow>) {
    this.#emit = emit;
  }

  /** Whether so many rows wait that the records above them must be given up. */
  get isFull(): boolean {
    return this.#characters > MOST_WAITING;
  }

  skip(row: SkippedRow): void {
    this.#waiting.add(row);
    this.#characters += sizeOf(row.cells);
  }

  /** No skipped row lies among them, as they come from one block of data. */
  add(rows: DataRows): void {
    if (this.#characters > 0) this.release(rows.lines[0]);
    this.#emit(rows);
  }

  /** Gives up the skipped rows above a line, or all of them. */
  release(line = Infinity): void {
    while ((this.#waiting.first?.line ?? Infinity) < line) {
      const row = this.#waiting.take()!;
      this.#characters -= sizeOf(row.cells);
      this.#emit(row);
    }
  }
}

/** A piece that ends with its line is scanned in one go, with no seam to the next. */
function* piecesOf(chunk: Chunk): Generator<Chunk> {
  if (typeof chunk === "string") return yield* slices(chunk, PIECE_LENGTH);
  let rest = chunk;
  while (rest.length > 1.25 * PIECE_LENGTH) {
    const lineEnd = rest.subarray(0, PIECE_LENGTH).lastIndexOf(LF) + 1;
    const end = 2 * lineEnd > PIECE_LENGTH ? lineEnd : PIECE_LENGTH;
    yield rest.subarray(0, end);
    rest = rest.subarray(end);
  }
  yield rest;
}
