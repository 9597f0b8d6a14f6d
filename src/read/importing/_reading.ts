import { finishSteps, type Steps } from "../../stream/helpers/steps.ts";
import {
  AGAIN,
  type ChainRun,
  type Emit,
  type Run,
  startChain,
} from "../../stream/stages/converter.ts";
import { ignore } from "../../stream/stages/flow.ts";
import type { PacedRun } from "../../stream/stages/paced.ts";
import { slices } from "../../stream/stages/slices.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import type { BaseSettled } from "../../stream/stages/trace.ts";
import { pass } from "../../core/issues/finding.ts";
import { sizeOf } from "../../core/rows/row_group.ts";
import type { Block } from "../../core/tokens/block.ts";
import type { LabelledChunk } from "../../core/tokens/labelled_chunk.ts";
import { limitsOf } from "../../core/tokens/limits.ts";
import { LF } from "../../core/tokens/locator.ts";
import { RunawayWatch } from "../../guess/records/runaway_watch.ts";
import type { AsideRow, TableStart } from "../../guess/records/table_reader.ts";
import { blockChain } from "../chains/chain.ts";
import type { ReadConfig, ReadState } from "../chains/config.ts";
import { readTables } from "../chains/read_tables.ts";
import { type DataRows, TableRun } from "./_table_run.ts";
import type { ImportConfig } from "./_terms.ts";
import { checkTableless } from "./_useless_file.ts";
import type { SkippedRow } from "./result.ts";

/** A piece of nothing but bad rows of one character takes some 250 ms. Shorter ones would slow others. */
const PIECE_LENGTH = 1 << 16;

/** Turns chunks into rows of data and skipped rows, in the order of the file. */
export class Reading implements PacedRun<Chunk> {
  readonly tables: TableRun[] = [];
  readonly state: ReadState = {};
  /** What the stages before the import have settled. Only what they know of the input counts. */
  readonly #before: BaseSettled;
  readonly #config: ImportConfig;
  readonly #sorter: Sorter;
  readonly #detection: ChainRun<Chunk>;
  readonly #records: ChainRun<LabelledChunk>;
  /** Work that has been put off: text to be scanned, and the typing of a large sample. */
  readonly #pieces: LabelledChunk[] = [];
  #typing: Steps | undefined;
  /** Stays set if the records throw, since nothing may follow an error. */
  #isBusy = false;

  constructor(config: ImportConfig, emit: Emit<DataRows | SkippedRow>, before: BaseSettled) {
    const { reading, choice, expected } = config;
    this.#before = before;
    this.#config = config;
    this.#sorter = new Sorter(emit);
    const reader = readTables(reading, {
      choice,
      expected,
      keepAdvice: pass("table", false, "to keep them"),
      start: (...table) => this.#startTable(...table),
      aside: (row) => this.#skip(row),
      lacksTable: () => checkTableless(config.matcher),
    });
    const { maxRecordSize } = limitsOf(reading);
    const [detect, ...links] = blockChain({
      ...reading,
      watchQuotes: (text, isFinal) => {
        const { context, usualWidth: width } = this.state;
        return new RunawayWatch(text, isFinal, { syntax: context!.syntax!, width, maxRecordSize });
      },
    });
    const queue = { borrows: true, push: (chunk: LabelledChunk) => this.#queue(chunk) };
    this.#detection = startChain([detect!, () => queue], ignore, this.state);
    this.#records = startChain([...links, () => reader], ignore, this.state);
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
  #waiting: SkippedRow[] = [];
  #next = 0;
  #characters = 0;

  constructor(emit: Emit<DataRows | SkippedRow>) {
    this.#emit = emit;
  }

  /** Whether so many rows wait that the records above them must be given up. */
  get isFull(): boolean {
    return this.#characters > MOST_WAITING;
  }

  skip(row: SkippedRow): void {
    this.#waiting.push(row);
    this.#characters += sizeOf(row.cells);
  }

  /** No skipped row lies among them, as they come from one block of data. */
  add(rows: DataRows): void {
    if (this.#characters > 0) this.release(rows.lines[0]);
    this.#emit(rows);
  }

  /** Gives up the skipped rows above a line, or all of them. */
  release(line = Infinity): void {
    for (; this.#next < this.#waiting.length; this.#next++) {
      const row = this.#waiting[this.#next]!;
      if (row.line >= line) break;
      this.#characters -= sizeOf(row.cells);
      this.#emit(row);
    }
    if (2 * this.#next < this.#waiting.length) return;
    this.#waiting = this.#waiting.slice(this.#next);
    this.#next = 0;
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
