import { remembering } from "../../stream/helpers/lazily.ts";
import { times } from "../../stream/helpers/numbers.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import type { Syntax } from "../dialect/syntax.ts";
import type { Records } from "../tokens/records.ts";
import type { RowConfig } from "./options.ts";
import type { Reporter } from "./reporter.ts";
import { type FileState, type Layout, NO_FIELD, RowGroup } from "./row_group.ts";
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

/**
 * Turns blocks into groups of rows. The reporter sees the first record of each group. The others are
 * as wide as that one, and so alike that there is nothing to tell of them.
 */
export class RecordReader<Found extends Records = Records> {
  readonly borrows = true;
  readonly #config: RowConfig;
  readonly #reporter: Reporter<Found>;
  readonly #emit: Emit<RowGroup>;
  readonly #state: RowState;
  readonly #skipping: Skipping;
  #widths: Widths | undefined;
  #layoutFor: ((width: number) => Layout) | undefined;

  constructor(config: RowConfig, reporter: Reporter<Found>, emit: Emit<RowGroup>, state: RowState) {
    this.#config = config;
    this.#reporter = reporter;
    this.#emit = emit;
    this.#state = state;
    this.#skipping = skippingOf(config);
    if (config.known) state.widths = { ...config.known.widths };
  }

  push(block: Found, from = 0): void {
    const reporter = this.#reporter;
    const widths = this.#widths ??= this.#start(block.syntax);
    let doubtful = -1;
    for (let first = from; first < block.count;) {
      const text = block.inText(first);
      if (isSkipped(block, first, this.#skipping)) {
        reporter.blank(text.block, text.first, widths);
        first++;
        continue;
      }
      widths.width ??= block.width(first);
      const faults = reporter.kept(text.block, text.first, widths);
      const kept = keptWidth(block, first, widths);
      let end = first + 1;
      if (!faults && end < block.count && reporter.acceptsWidth(block, first, widths)) {
        if (doubtful < end) doubtful = reporter.nextDoubtful(block, end, widths);
        end = endOfAlike(block, first, doubtful, widths, this.#skipping);
      }
      this.#emit(new RowGroup({ block, first }, end - first, this.#layoutFor!(kept), [], faults));
      first = end;
    }
  }

  /** Takes the widths from the sample, unless an earlier step has done so. */
  #start(syntax: Syntax): Widths {
    const config = this.#config;
    const state = this.#state;
    const { header, strict, onIssue, select, known } = config;
    const { sample } = state;
    const widths = sample || known ? state.widths ?? widthsOf(sample!, config) : {};
    state.sample = undefined;
    state.widths = widths;

    const parsing = {
      header: typeof header === "boolean" ? undefined : header,
      widths: header === "auto" ? widths : undefined,
      isWidthChecked: hasNames(config) || strict !== undefined || onIssue !== undefined,
    };
    const context = { syntax, names: undefined, decimals: undefined, parsing };
    state.context = context;
    this.#layoutFor = remembering((width: number): Layout => ({
      fields: select?.map((field) => field < width ? field : NO_FIELD) ?? times(width, (at) => at),
      isSelection: select !== undefined,
      shape: ARRAY,
      headings: undefined,
      context,
      untyped: undefined,
    }), MOST_LAYOUTS);
    return widths;
  }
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
