import { copy, describe, remembering, times } from "../../stream/helpers/basics.ts";
import type { Converter, Emit, Run } from "../../stream/stages/converter.ts";
import type { Row } from "../cells/text.ts";
import type { Syntax } from "../dialect/dialect.ts";
import type { Issue } from "../issues/issues.ts";
import { Block } from "../tokens/block.ts";
import type { Records } from "../tokens/records.ts";
import { breaksQuoting, isAboutQuotes, Scanner } from "../tokens/scanner.ts";
import {
  type CellReporter,
  FEW_ROWS,
  hasNames,
  keptWidth,
  Reporter,
  type RowConfig,
  type Widths,
  widthsOf,
} from "./reporter.ts";
import {
  type FileContext,
  type FileState,
  type Layout,
  NO_FIELD,
  RowGroup,
  sizeOf,
} from "./row_group.ts";
import { ARRAY } from "./shape.ts";

/** Which records are skipped: none, empty lines, or all blank ones. */
export type Skipping = boolean | "greedy";

export function skippingOf({ skipEmptyLines, backslashes, header, table }: RowConfig): Skipping {
  if (skipEmptyLines !== undefined) return skipEmptyLines;
  // In a dump, an empty line is a row of one empty string.
  if (backslashes) return false;
  return header || table !== undefined ? "greedy" : true;
}

/** Whether every cell is empty or padding. Quotes around padding, or around a lone cell, keep it. */
export function isBlankRecord(block: Records, record: number): boolean {
  const first = block.firstField(record);
  const end = block.firstField(record + 1);
  for (let field = first; field < end; field++) if (!block.isVacant(field)) return false;
  return end - first > 1 || !block.isQuoted(first);
}

export function isSkipped(block: Records, record: number, skipping: Skipping): boolean {
  if (skipping === "greedy") return isBlankRecord(block, record);
  // A line that holds `""` is not empty.
  return skipping && block.isEmptyLine(record);
}

/** What the steps before the record reader have found out. */
export interface RowState extends FileState {
  /** The first records of the table, until its widths have been found. */
  sample?: string[][] | undefined;
  widths?: Widths | undefined;
}

/**
 * Turns blocks into groups of like rows. The reporter sees each record that it has doubts about, and
 * the first of each new width. The others are so like that one that there is nothing to tell of them.
 */
export class RecordReader implements Run<Block> {
  readonly borrows = true;
  readonly #config: RowConfig;
  readonly #reporter: CellReporter;
  readonly #emit: Emit<RowGroup>;
  readonly #state: RowState;
  readonly #skipping: Skipping;
  #widths: Widths | undefined;
  #context: FileContext | undefined;
  #rows = 0;
  /** The fields and the cells of the last group's records, if more like them need no report. */
  #usual: { readonly width: number; readonly kept: number } | undefined;
  readonly #layoutFor = remembering(
    (cells: number) => layoutOfRecords(cells, this.#config.select, this.#context),
    MOST_LAYOUTS,
  );

  constructor(config: RowConfig, reporter: CellReporter, emit: Emit<RowGroup>, state: RowState) {
    this.#config = config;
    this.#reporter = reporter;
    this.#emit = emit;
    this.#state = state;
    this.#skipping = skippingOf(config);
    if (config.known) state.widths = { ...config.known.widths };
  }

  push(block: Block): void {
    const widths = this.#widths ??= this.#start(block.syntax);
    let doubtful = -1;
    for (let first = 0; first < block.count;) {
      if (isSkipped(block, first, this.#skipping)) {
        this.#reportBlank(block, first++, widths);
        continue;
      }
      const width = block.width(first);
      const kept = keptWidth(block, first, widths);
      widths.width ??= width;
      if (doubtful < first) doubtful = this.#reporter.nextDoubtful(block, first, widths);
      const isUsual = doubtful > first && this.#usual?.width === width && this.#usual.kept === kept;
      const faults = isUsual ? undefined : this.#report(block, first, widths);
      const isAlone = !this.#usual || doubtful === first;
      const to = isAlone ? first + 1 : doubtful;
      const { end, count, isEven } = runOfAlike(
        block,
        first,
        to,
        widths,
        this.#skipping,
        this.#mayPad,
      );
      const source = isEven
        ? { block, first }
        : { block: block.evened(first, end, count), first: 0 };
      this.#emit(new RowGroup(source, count, this.#layoutFor(kept), [], faults));
      this.#rows += count;
      first = end;
    }
  }

  /** Whether a short record may pass for one with empty cells. The first rows may decide on a header. */
  get #mayPad(): boolean {
    const { padsRows, strict, onIssue } = this.#config;
    return padsRows === true && !strict && !onIssue && this.#rows > FEW_ROWS;
  }

  /** Takes the widths from the sample, unless an earlier step has done so. */
  #start(syntax: Syntax): Widths {
    const [config, state] = [this.#config, this.#state];
    const { header, strict, onIssue, known } = config;
    const widths = state.sample || known ? state.widths ?? widthsOf(state.sample!, config) : {};
    const parsing = {
      header: typeof header === "boolean" ? undefined : header,
      widths: header === "auto" ? widths : undefined,
      isWidthChecked: hasNames(config) || strict !== undefined || onIssue !== undefined,
    };
    this.#context = { syntax, names: undefined, decimals: undefined, parsing };
    state.context = this.#context;
    state.sample = undefined;
    state.widths = widths;
    return widths;
  }

  /** Gives the faults that reject the record, if there are any. */
  #report(block: Block, record: number, widths: Widths): Issue[] | undefined {
    const text = block.inText(record);
    const faults = this.#reporter.kept(text.block, text.first, widths);
    const isAccepted = !faults && this.#reporter.acceptsWidth(block, record, widths);
    const kept = keptWidth(block, record, widths);
    this.#usual = isAccepted ? { width: block.width(record), kept } : undefined;
    return faults;
  }

  #reportBlank(block: Block, record: number, widths: Widths): void {
    const text = block.inText(record);
    this.#reporter.blank(text.block, text.first, widths);
    // The reporter may have something to tell when a record follows.
    this.#usual = undefined;
  }
}

/** For arrays of the first fields of records, or of those among them that are selected. */
export function layoutOfRecords(
  cells: number,
  select?: readonly number[],
  context?: FileContext,
): Layout {
  return {
    fields: select?.map((field) => field < cells ? field : NO_FIELD) ?? times(cells, (at) => at),
    isSelection: select !== undefined,
    shape: ARRAY,
    headings: undefined,
    context,
    untyped: undefined,
  };
}

/** The layouts that a step remembers. A ragged file may have any number. */
export const MOST_LAYOUTS = 64;

/** Neighbouring records that make one group. They are even unless some are short or empty lines. */
interface Alike {
  readonly end: number;
  readonly count: number;
  readonly isEven: boolean;
}

/**
 * Finds the records that give as many cells as the first. It takes nothing that belongs to one run,
 * so the engine keeps its optimised code between runs.
 */
function runOfAlike(
  block: Block,
  first: number,
  to: number,
  widths: Widths,
  skipping: Skipping,
  mayPad: boolean,
): Alike {
  const width = block.width(first);
  const kept = keptWidth(block, first, widths);
  const mayTrail = width > widths.used!;
  const mayBeBlank = skipping && !block.owner?.hasFilledStarts;
  const needsNoLook = block.owner?.commonWidth === width && !mayTrail && !mayBeBlank;
  if (needsNoLook) return { end: to, count: to - first, isEven: true };

  // In a table of one column an empty line may be a row, and there is something to tell of it.
  const mayEven = width > 1 && widths.width! > 1 && block.text !== "";
  // A row that has half its cells pays for the others.
  const least = mayEven && mayPad && width === widths.used ? width / 2 : width;
  let [end, count, isFull] = [first + 1, 1, true];
  for (let record = end; record < to; record++) {
    const own = block.width(record);
    if (own < width && block.isEmptyLine(record)) {
      if (mayEven && skipping) continue;
      break;
    }
    if (own > width || own < least) break;
    if (mayTrail && keptWidth(block, record, widths) !== kept) break;
    if (mayBeBlank && isSkipped(block, record, skipping)) break;
    isFull &&= own === width;
    end = record + 1;
    count++;
  }
  return { end, count, isEven: isFull && count === end - first };
}

// The first records of a table: those that are skipped, and those that are a sample.

// A title such as `"Stock list` opens a quote that is meant as text, and draws rows into it.

/** A copy, since the rows that are read from it keep it for good. */
export function rawText(block: Records, record: number): string {
  return copy(block.text.slice(block.start(record), block.start(record + 1)));
}

/** A record read again with the opening quote of one field as text. It may come apart into several. */
export function withQuoteAsText<Found extends Records>(
  block: Found,
  record: number,
  field: number,
): Found {
  const text = rawText(block, record);
  const literalAt = block.offset(field) - block.start(record);
  const tables = new Scanner(text, block.syntax, { final: true, literalAt }).scan(0);
  const lines = new (block.constructor as typeof Records)(text, block.syntax, tables) as Found;
  lines.firstLine = block.line(record);
  lines.firstRecord = block.number(record);
  return lines;
}

/** In a record whose quoting is broken, the first quoted field that holds a line end. */
export function runawayField(block: Records, record: number): number | undefined {
  if (!block.issuesOf(record).some(breaksQuoting)) return undefined;
  for (let field = block.firstField(record); field < block.firstField(record + 1); field++) {
    if (block.isQuoted(field) && /[\r\n]/.test(block.cell(field))) return field;
  }
  return undefined;
}

/** The title and the records that it has drawn in, if that is what a record is. */
export function titleApart<Found extends Records>(block: Found, record: number): Found | undefined {
  const field = runawayField(block, record);
  if (field === undefined) return undefined;
  const lines = withQuoteAsText(block, record, field);
  if (!hasRowsBelow(lines)) return undefined;

  // Faults in quoting have been found anew. The others move to the record that they are now in.
  const issues = [...lines.issues];
  let index = 0;
  for (const issue of block.issuesOf(record)) {
    const offset = issue.offset - block.start(record);
    while (index + 1 < lines.count && lines.start(index + 1) <= offset) index++;
    if (!isAboutQuotes(issue)) issues.push({ ...issue, offset, index });
  }
  lines.issues = issues.sort((a, b) => a.offset - b.offset);
  return lines;
}

/** Against a title of two lines in proper quotes, with more quotes inside that are not escaped. */
function hasRowsBelow(lines: Records): boolean {
  const last = lines.count - 1;
  if (last === 0) return false;
  const areSound = lines.issues.every(({ index }) => index === 0);
  const areEven = last > 1 && lines.width(last) > 1 && lines.width(last) === lines.width(last - 1);
  const isTitleToo = runawayField(lines, 1) !== undefined;
  return areSound || areEven || isTitleToo;
}

type Options = Pick<RowConfig, "skipRows" | "strict" | "onIssue">;

/** Makes a function that takes each block, and hands it on from the first record that is not skipped. */
export function skipper<Found extends Records>(
  options: Options,
  take: (block: Found, from: number) => void,
): (block: Found) => void {
  let left = Number(options.skipRows ?? 0);
  function skip(block: Found, record = 0): void {
    for (; left > 0 && record < block.count; record++) {
      left--;
      const lines = titleApart(block, record);
      if (lines) skip(lines, 1);
      else if (runawayField(block, record) !== undefined) {
        // It may have drawn rows in, which are skipped with it.
        new Reporter(options).report(block, record, block.issuesOf(record).filter(isAboutQuotes));
      }
    }
    if (record < block.count) take(block, record);
  }
  return skip;
}

/** Leaves out the first records. */
export function skipRecords(options: Options): Converter<Block, Block> {
  return (emit) => {
    const skip = skipper<Block>(options, (block, from) => emit(block.slice(from)));
    return { borrows: true, push: (block) => skip(checkBlock(block)) };
  };
}

export function checkBlock(block: unknown): Block {
  if (block instanceof Block) return block;
  throw new TypeError(`expected token blocks, not ${describe(block)}; put tokenize() first`);
}

/** No sample goes beyond this many rows, or characters in them. */
export const MOST_SAMPLED_ROWS = 1000;
export const MOST_SAMPLED_CHARACTERS: number = 1 << 18;

/** Whether the rows so far show what is to be found out. */
export type IsEnough = (sample: readonly Row[]) => boolean;

/** Makes a function that adds a block's records to a sample, and says whether that is complete. */
export function sampling(sample: string[][], isEnough: IsEnough) {
  let characters = 0;
  return (block: Records, from = 0): boolean => {
    for (let record = from; record < block.count; record++) {
      const row = block.cells(record);
      characters += sizeOf(row);
      sample.push(row);
      const isFull = sample.length >= MOST_SAMPLED_ROWS || characters >= MOST_SAMPLED_CHARACTERS;
      if (isFull || isEnough(sample)) return true;
    }
    return false;
  };
}

/** Holds the first blocks back, so that the converters after it find a sample of them settled. */
export function sampleFirstRecords(isEnough: IsEnough): Converter<Block, Block> {
  return (emit, _next, state: RowState) => {
    const sample: string[][] = [];
    const add = sampling(sample, isEnough);
    let held: Block[] | undefined = [];
    function release(): void {
      const blocks = held;
      held = undefined;
      if (!blocks) return;
      state.sample = sample;
      state.widths = undefined;
      for (const block of blocks) emit(block);
    }
    return {
      borrows: true,
      push(block) {
        if (held && !add(block)) {
          held.push(block.copy());
          return;
        }
        release();
        emit(block);
      },
      end: release,
      halt: release,
    };
  };
}
