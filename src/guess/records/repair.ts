import { mostCommon, times } from "../../stream/helpers/basics.ts";
import type { Converter } from "../../stream/stages/converter.ts";
import { extentOf, type Row } from "../../core/cells/text.ts";
import { dialectProblems } from "../../core/dialect/conflicts.ts";
import type { Syntax } from "../../core/dialect/dialect.ts";
import { type IssueDetails, quoted } from "../../core/issues/issues.ts";
import {
  isSkipped,
  rawText,
  type RowState,
  skippingOf,
  withQuoteAsText,
} from "../../core/rows/record_reader.ts";
import { FEW_ROWS, fits, type Widths, widthsOf } from "../../core/rows/reporter.ts";
import { Block, scanText } from "../../core/tokens/block.ts";
import { FIELD_SIZE } from "../../core/tokens/layout.ts";
import type { RecordIssue } from "../../core/tokens/records.ts";
import {
  breaksQuoting,
  isAboutQuotes,
  isUnclosed,
  TableBuilder,
} from "../../core/tokens/scanner.ts";
import { sketchOf } from "../tables/line.ts";
import { OTHER_DELIMITERS, type RecordConfig } from "./inspector.ts";

/** A record of one cell, read again as the line that the cell holds. */
function unwrapped(block: Block, record: number, delimiter: string): Block {
  const syntax = {
    ...block.syntax,
    delimiter,
    found: { ...block.syntax.found, innerDelimiter: undefined },
  };
  const line = block.cell(block.firstField(record));
  return scanText(`${line}\n`, syntax).standFor(block, record);
}

/** Repairs a file in which detection has found the lines quoted whole. */
export const unwrapLines: Converter<Block, Block> = (emit) => ({
  borrows: true,
  push(block) {
    const delimiter = block.syntax?.found.innerDelimiter;
    if (!delimiter) return emit(block);
    for (let record = 0; record < block.count; record++) {
      const isWrapped = block.cells(record).slice(1).every((cell) => cell === "");
      if (!isWrapped) {
        const plain = block.slice(record, record + 1);
        plain.issues = plain.issues.map(asRepaired);
        emit(plain);
        continue;
      }
      const line = unwrapped(block, record, delimiter);
      line.issues = [...block.issuesOf(record).map(atStart), ...line.issues];
      emit(line);
    }
  },
});

const UNWRAPPED: IssueDetails = {
  code: "repaired",
  cause: "the quotes around the lines are taken off",
};

function asRepaired(issue: RecordIssue): RecordIssue {
  const { kind, offset, index } = issue;
  return kind === "quoted lines" ? { ...UNWRAPPED, offset, index } : issue;
}

function atStart(issue: RecordIssue): RecordIssue {
  return { ...asRepaired(issue), offset: 0, index: 0 };
}

/** A record read another way. It may have come apart into several. */
interface Repair {
  readonly block: Block;
  /** What was done, and where in the original block's text. */
  readonly cause: string;
  readonly offset: number;
}

/** How many opening quotes of a record are tried as text. The bound keeps repair linear. */
const SUSPECTS = 3;

/** For each column of a table, the share of its cells that has each sketch. */
export type Sketches = readonly (readonly (readonly [sketch: string, share: number])[])[];

function sketchesOf(sample: readonly (readonly string[])[]): Sketches {
  // The first row counts once more, which settles a tie in favour of the header.
  const width = mostCommon([...sample, ...sample.slice(0, 1)].map((row) => row.length)) ?? 0;
  const rows = sample.slice(sample.length > 2 ? 1 : 0).filter((row) => row.length === width);
  return times(width, (column) => {
    const shares = new Map<string, number>();
    for (const row of rows) {
      const shape = sketchOf(row[column]!);
      shares.set(shape, (shares.get(shape) ?? 0) + 1 / rows.length);
    }
    return [...shares];
  });
}

/** Mends records that do not fit a table, from what a sample of the table is like. */
class Repairer {
  readonly width: number;
  readonly #columns: Map<string, number>[];
  #others: Syntax[] | undefined;

  constructor(sketches: Sketches) {
    this.width = sketches.length;
    this.#columns = sketches.map((shares) => new Map(shares));
  }

  /** `issues` are the record's own. */
  repair(block: Block, record: number, issues: Block["issues"]): Block | undefined {
    const damaged = issues.filter(breaksQuoting);
    const fits = block.width(record) === this.width;
    if (fits && damaged.length === 0) return undefined;
    let repair = this.#strayQuote(block, record, damaged);
    if (!fits) {
      repair ??= this.#surplusCell(block, record);
      repair ??= this.#otherDelimiter(block, record);
      repair ??= this.#quotedWhole(block, record);
    }
    if (!repair) return undefined;
    const { block: mended, cause, offset } = repair;
    const shift = mended.text === block.text ? 0 : block.start(record);
    // Faults in quoting are found anew in the record as it is read again.
    const kept = issues.filter((issue) => !isAboutQuotes(issue));
    const told = [...kept, { code: "repaired", cause, offset } as const]
      .map((issue) => ({ ...issue, offset: issue.offset - shift, index: 0 }));
    mended.issues = [...told, ...mended.issues].sort((a, b) =>
      a.index - b.index || a.offset - b.offset
    );
    return mended.standFor(block, record);
  }

  #strayQuote(block: Block, record: number, damaged: Block["issues"]): Repair | undefined {
    const fits = block.width(record) === this.width;
    let tries = 0;
    for (let field = block.firstField(record); field < block.firstField(record + 1); field++) {
      if (!block.isQuoted(field)) continue;
      const offset = block.offset(field);
      const cell = block.cell(field);
      const isLast = field + 1 === block.firstField(record + 1);
      const end = isLast ? Infinity : block.offset(field + 1);
      const issue = damaged.find((issue) => issue.offset >= offset && issue.offset < end);
      const spansLines = /[\r\n]/.test(cell);
      if (!issue && (fits || !spansLines)) continue;
      // In a record that has the right width, damage within one line does no harm.
      const isSuspect = !fits || spansLines || isUnclosed(issue!);
      if (isSuspect) {
        const reread = withQuoteAsText(block, record, field);
        if (reread.width(0) === this.width) {
          return { block: reread, cause: "a stray opening quote is read as text", offset };
        }
      }
      tries++;
      if (tries === SUSPECTS) break;
    }
    return undefined;
  }

  /** Of the empty cells, drops the one whose removal leaves the others in the likeliest columns. */
  #surplusCell(block: Block, record: number): Repair | undefined {
    if (block.width(record) !== this.width + 1) return undefined;
    const cells = block.cells(record);
    let best = -1;
    let bestGain = -Infinity;
    for (let at = 0, gain = 0; at <= this.width; at++) {
      if (cells[at] === "" && gain > bestGain) {
        best = at;
        bestGain = gain;
      }
      // Dropping a later cell leaves this one in its column, rather than its neighbour.
      if (at < this.width) gain += this.#fit(cells[at]!, at) - this.#fit(cells[at + 1]!, at);
    }
    if (best < 0) return undefined;
    const field = block.firstField(record) + best;
    const cause = "a surplus empty cell is dropped";
    return { block: without(block, record, field), cause, offset: block.offset(field) };
  }

  #otherDelimiter(block: Block, record: number): Repair | undefined {
    if (block.width(record) >= this.width) return undefined;
    const text = rawText(block, record);
    this.#others ??= OTHER_DELIMITERS.filter((delimiter) => delimiter !== block.syntax.delimiter)
      .map((delimiter) => ({ ...block.syntax, delimiter })).filter(isValid);
    for (const syntax of this.#others) {
      const { delimiter } = syntax;
      const reread = text.includes(delimiter) ? scanText(text, syntax) : undefined;
      if (reread?.count !== 1 || reread.width(0) !== this.width) continue;
      // Any sentence has spaces, so the cells must also look like their columns.
      const fit = reread.cells(0).filter((cell, at) => this.#fit(cell, at) > 0).length;
      if (delimiter === " " && fit < 0.75 * this.width) continue;
      const cause = `this row is read with ${quoted(delimiter)} as its delimiter`;
      return { block: reread, cause, offset: block.start(record) };
    }
    return undefined;
  }

  /** A spreadsheet that reads a line as one cell puts it in quotes if it has some of its own. */
  #quotedWhole(block: Block, record: number): Repair | undefined {
    if (block.width(record) > 1 || !block.isQuoted(block.firstField(record))) return undefined;
    const line = unwrapped(block, record, block.syntax.delimiter);
    if (line.count > 1 || line.width(0) !== this.width) return undefined;
    const cause = "the quotes around this line are taken off";
    return { block: line, cause, offset: block.start(record) };
  }

  #fit(cell: string, column: number): number {
    const share = this.#columns[column]!.get(sketchOf(cell)) ?? 0;
    // An empty cell where there is seldom one counts against, even if no sketch is known.
    return share === 0 && cell === "" ? -1 : share;
  }
}

/** A block of one record, less one of its fields. */
function without(block: Block, record: number, dropped: number): Block {
  const tables = new TableBuilder();
  tables.startRecord(block.start(record), 0);
  for (let field = block.firstField(record); field < block.firstField(record + 1); field++) {
    const [start, end, flags] = block.fields.subarray(FIELD_SIZE * field);
    if (field !== dropped) tables.addField(start!, end!, flags!);
  }
  tables.finishRecord();
  tables.startRecord(block.start(record + 1), 1);
  return new Block(block.text, block.syntax, tables);
}

function isValid({ newline, comment, quote, endQuote, escape, delimiter }: Syntax): boolean {
  const quoting = { quote: quote || null, endQuote: endQuote || null, escape: escape || null };
  const lines = { newline: newline || undefined, comment: comment || undefined };
  return dialectProblems({ delimiter, ...quoting, ...lines }).length === 0;
}

/** How often the records that a repair brings to light may be repaired in turn. */
const REPAIR_DEPTH = 8;

/** Rows that show what a table is like, if they are all alike. */
export const ROWS_FOR_REPAIR: number = 4 * FEW_ROWS;

/** The widths that a repair goes by. A split carries the sketches along with them, under this key. */
type Model = Widths & { readonly outlines?: Sketches };

/** Replaces each record that does not fit the table with a mended one, if there is one. */
export function repairRecords(options: RecordConfig): Converter<Block, Block> {
  return (emit, _next, state: RowState) => {
    const skipping = skippingOf(options);
    let model: Model | undefined;
    let repairer: Repairer;

    /** `depth` counts the repairs that led to this block. Its first record was the one repaired. */
    function mend(block: Block, depth: number): void {
      const end = depth < REPAIR_DEPTH ? block.count : 0;
      let from = 0;
      for (let record = Math.min(depth, 1); record < end; record++) {
        const issues = block.issuesOf(record);
        const isSound = issues.length === 0 && fits(block, record, model!, options.strict);
        if (isSound || isSkipped(block, record, skipping)) continue;
        const mended = repairer.repair(block, record, issues);
        if (!mended) continue;
        if (from < record) emit(block.slice(from, record));
        mend(mended, depth + 1);
        from = record + 1;
      }
      if (from < block.count) emit(block.slice(from));
    }

    return {
      borrows: true,
      push(block) {
        if (!model) {
          model = options.known?.widths ?? modelOf(state.sample!, block.syntax, options);
          state.widths = model;
          repairer = new Repairer(model.outlines!);
        }
        mend(block, 0);
      },
    };
  };
}

function modelOf(sample: readonly Row[], syntax: Syntax, options: RecordConfig): Model {
  const widths = widthsOf(sample, options);
  const outlines = sketchesOf(withLinesUnwrapped(sample.filter(extentOf), syntax));
  return { ...widths, width: widths.width || outlines.length || undefined, outlines };
}

/** Lines that are quoted whole may be the most, and must not pass for a table of one column. */
function withLinesUnwrapped(rows: readonly Row[], syntax: Syntax): Row[] {
  const width = rows[0]?.length;
  return rows.map((row) => {
    if (row.length > 1) return row;
    const line = scanText(row[0]!, syntax);
    return line.count === 1 && line.width(0) === width ? line.cells(0) : row;
  });
}
