import { remembering } from "../../stream/helpers/lazily.ts";
import { times } from "../../stream/helpers/numbers.ts";
import type { Converter } from "../../stream/stages/converter.ts";
import type { Syntax } from "../dialect/syntax.ts";
import type { Issue } from "../issues/csv_error.ts";
import type { Block } from "../tokens/block.ts";
import type { RecordRange, Records } from "../tokens/records.ts";
import type { RowConfig } from "./options.ts";
import type { Reporter } from "./reporter.ts";
import { type FileContext, type FileState, type Layout, NO_FIELD, RowGroup } from "./row_group.ts";
import { ARRAY } from "./shape.ts";
import { hasNames, keptWidth, type Widths, widthsOf } from "./widths.ts";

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
  const first = block.firstField(record);
  return skipping && block.width(record) === 1 && block.isEmpty(first) && !block.isQuoted(first);
}

/** What the steps before the record reader have found out. */
export interface RowState extends FileState {
  /** The first records of the table, until its widths have been found. */
  sample?: string[][] | undefined;
  widths?: Widths | undefined;
}

/** Takes neighbouring records of one width, each of which gives `cells` cells. */
export type TakeRecords<Found extends Records> = (
  range: RecordRange<Found>,
  count: number,
  cells: number,
  faults: Issue[] | undefined,
) => void;

/**
 * Finds the runs of like records. The reporter sees each record that it has doubts about, and the
 * first of each new width. The others are so like that one that there is nothing to tell of them.
 */
export class RecordReader<Found extends Records = Records> {
  readonly #skipping: Skipping;
  readonly #widths: Widths;
  readonly #reporter: Reporter<Found>;
  readonly #take: TakeRecords<Found>;
  /** The fields and the cells of the last run's records, if more like them need no report. */
  #usual: { readonly width: number; readonly kept: number } | undefined;

  constructor(
    skipping: Skipping,
    widths: Widths,
    reporter: Reporter<Found>,
    take: TakeRecords<Found>,
  ) {
    this.#skipping = skipping;
    this.#widths = widths;
    this.#reporter = reporter;
    this.#take = take;
  }

  push(block: Found, from = 0): void {
    const reporter = this.#reporter;
    const widths = this.#widths;
    let doubtful = -1;
    for (let first = from; first < block.count;) {
      if (isSkipped(block, first, this.#skipping)) {
        const text = block.inText(first++);
        reporter.blank(text.block, text.first, widths);
        // The reporter may have something to tell when a record follows.
        this.#usual = undefined;
        continue;
      }
      const width = block.width(first);
      widths.width ??= width;
      const kept = keptWidth(block, first, widths);
      if (doubtful < first) doubtful = reporter.nextDoubtful(block, first, widths);
      const isUsual = doubtful > first && this.#usual?.width === width && this.#usual.kept === kept;
      const faults = isUsual ? undefined : this.#report(block, first, kept);
      const isAlone = !this.#usual || doubtful === first;
      const end = isAlone ? first + 1 : endOfAlike(block, first, doubtful, widths, this.#skipping);
      this.#take({ block, first }, end - first, kept, faults);
      first = end;
    }
  }

  /** Gives the faults that reject the record, if there are any. */
  #report(block: Found, record: number, kept: number): Issue[] | undefined {
    const widths = this.#widths;
    const text = block.inText(record);
    const faults = this.#reporter.kept(text.block, text.first, widths);
    const isAccepted = !faults && this.#reporter.acceptsWidth(block, record, widths);
    this.#usual = isAccepted ? { width: block.width(record), kept } : undefined;
    return faults;
  }
}

/** The step from blocks to groups of rows. It starts once the steps before it have taken their sample. */
export function groupingRecords(
  config: RowConfig,
  startReporter: () => Reporter<Block>,
): Converter<Block, RowGroup> {
  const { header, strict, onIssue, select, known } = config;
  return (emit, _next, state: RowState) => {
    let reader: RecordReader<Block> | undefined;
    if (known) state.widths = { ...known.widths };

    function start(syntax: Syntax): RecordReader<Block> {
      const { sample } = state;
      const widths = sample || known ? state.widths ?? widthsOf(sample!, config) : {};
      const parsing = {
        header: typeof header === "boolean" ? undefined : header,
        widths: header === "auto" ? widths : undefined,
        isWidthChecked: hasNames(config) || strict !== undefined || onIssue !== undefined,
      };
      const context = { syntax, names: undefined, decimals: undefined, parsing };
      state.sample = undefined;
      state.widths = widths;
      state.context = context;
      const layoutFor = remembering(
        (cells: number) => layoutOfRecords(cells, select, context),
        MOST_LAYOUTS,
      );
      return new RecordReader(
        skippingOf(config),
        widths,
        startReporter(),
        (range, count, cells, faults) =>
          emit(new RowGroup(range, count, layoutFor(cells), [], faults)),
      );
    }

    return {
      borrows: true,
      push(block) {
        reader ??= start(block.syntax);
        reader.push(block);
      },
    };
  };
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

/**
 * Where the records end that give as many cells as the first, and are not skipped. It takes nothing
 * that belongs to one run, so the engine keeps its optimised code between runs.
 */
function endOfAlike(
  block: Records,
  first: number,
  to: number,
  widths: Widths,
  skipping: Skipping,
): number {
  const width = block.width(first);
  const kept = keptWidth(block, first, widths);
  const isEven = block.owner?.commonWidth === width;
  const mayTrail = width > widths.used!;
  const mayBeBlank = skipping && !block.owner?.hasFilledStarts;
  if (isEven && !mayTrail && !mayBeBlank) return to;
  for (let record = first + 1; record < to; record++) {
    if (block.width(record) !== width) return record;
    if (mayTrail && keptWidth(block, record, widths) !== kept) return record;
    if (mayBeBlank && isSkipped(block, record, skipping)) return record;
  }
  return to;
}
