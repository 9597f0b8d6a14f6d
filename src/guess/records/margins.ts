// The rows around a table that is read as one: titles above it, strays within it, and a footer.
import { sameItems } from "../../stream/helpers/basics.ts";
import type { Converter, Run } from "../../stream/stages/converter.ts";
import { countFilled, type Row } from "../../core/cells/text.ts";
import { pass, splitError } from "../../core/issues/issues.ts";
import { isBlankRecord, sampleFirstRecords } from "../../core/rows/record_reader.ts";
import { FEW_ROWS } from "../../core/rows/reporter.ts";
import type { Block } from "../../core/tokens/block.ts";
import { findHead, showsHead, startOf, startsWithLetter } from "../tables/head.ts";
import { BlockLabeller, type RowLabel } from "../tables/labeller.ts";
import { DOUBTS, Inspector, notData, type RecordConfig, type TableState } from "./inspector.ts";
import { withTitleApart } from "./runaway_quotes.ts";

/** The last record that may be found to be a title with a stray quote. */
const LAST_DAMAGED_TITLE = 16;

/** Parts a title such as `"Acme" stock list` from the rows that its quote has drawn in. */
export class DamagedTitles {
  /** Records that the caller has said to skip, and that are still to come. */
  #skipped: number;
  /** Whether a title is sought, and no record so far has had two cells. */
  #isInTitle: boolean;

  constructor(skipped: number, findsTitle: boolean) {
    this.#skipped = skipped;
    this.#isInTitle = findsTitle;
  }

  /** Hands a block on, in parts if it holds such a title. */
  mend(block: Block, emit: (block: Block) => void): void {
    let from = 0;
    for (let record = 0; record < block.count && this.#mayBeTitle(block, record); record++) {
      const title = withTitleApart(block, record, this.#skipped > 0);
      if (!title) {
        this.#pass(block, record);
        continue;
      }
      this.#pass(title, 0);
      emit(block.slice(from, record));
      emit(title.slice(0, 1));
      this.mend(title.slice(1), emit);
      from = record + 1;
    }
    emit(block.slice(from));
  }

  #mayBeTitle(block: Block, record: number): boolean {
    if (this.#skipped > 0) return true;
    return this.#isInTitle && block.number(record) <= LAST_DAMAGED_TITLE;
  }

  #pass(block: Block, record: number): void {
    if (this.#skipped > 0) this.#skipped--;
    else this.#isInTitle &&= countFilled(block.cells(record)) < 2;
  }
}

/** Leaves out the records that the caller has counted, and parts a title from what it has drawn in. */
export function skipCounted(options: RecordConfig): Converter<Block, Block> {
  return (emit) => {
    const { skipRows = 0 } = options;
    let left = skipRows === "auto" ? 0 : skipRows;
    const titles = new DamagedTitles(left, skipRows === "auto");
    function take(block: Block): void {
      const from = Math.min(left, block.count);
      left -= from;
      if (from > 0) new Inspector(options).leftOut(block, 0, from);
      if (from < block.count) emit(block.slice(from));
    }
    return { borrows: true, push: (block) => titles.mend(block, take) };
  };
}

/** Whether rows show where a table starts, and also which of its columns are in use. */
export function showsTable(rows: readonly Row[]): boolean {
  return showsHead(rows) && rows.every(({ length }) => length === rows[0]!.length) &&
    2 * countFilled(rows[0]!) > rows[0]!.length;
}

/**
 * Takes the sample that a title is sought in. Most files start plainly, and so have none. That is seen
 * here without cutting out their cells, and their first row is then all the sample.
 */
export const sampleForTitle: Converter<Block, Block> = (emit, next, state: TableState) => {
  let held: Block[] = [];
  let names: string[] | undefined;
  let start: string | undefined;
  let left = FEW_ROWS;
  let rest: Run<Block> | undefined;
  function release(run: Run<Block>): Run<Block> {
    rest = run;
    for (const block of held) run.push(block);
    held = [];
    return run;
  }
  function goesOnPlainly(block: Block): boolean {
    const from = names ? 0 : 1;
    names ??= block.cells(0);
    const count = Math.min(left, block.count);
    left -= count;
    if (!names.every(startsWithLetter) || block.endOfWidth(0, count, names.length) < count) {
      return false;
    }
    for (let record = from; record < count; record++) {
      const own = startOf(block.cell(block.firstField(record)));
      start ??= own;
      if (own !== start) return false;
    }
    return true;
  }

  function settle(): Run<Block> {
    state.sample = names ? [names] : [];
    state.widths = undefined;
    return release({ push: emit });
  }
  return {
    borrows: true,
    push(block) {
      if (rest) return rest.push(block);
      if (!goesOnPlainly(block)) {
        release(sampleFirstRecords(showsTable)(emit, next, state)).push(block);
      } else if (left > 0) held.push(block.copy());
      else settle().push(block);
    },
    end: () => (rest ?? settle()).end?.(),
    halt: () => (rest ?? settle()).halt?.(),
  };
};

/** Leaves out the title that the sample shows. */
export function skipTitle(options: RecordConfig): Converter<Block, Block> {
  return (emit, _next, state: TableState) => {
    let left: number | undefined;
    return {
      borrows: true,
      push(block) {
        if (left === undefined) {
          const sample = state.sample!;
          const head = sample.length > 1 ? findHead(sample, { header: options.header }) : undefined;
          left = head?.start ?? 0;
          state.hasHeader = head && head.end > head.start;
          sample.splice(0, left);
          const doubt = head?.doubt;
          if (doubt && doubt !== "units") new Inspector(options).at(block, 0, DOUBTS[doubt]);
        }
        const from = Math.min(left, block.count);
        left -= from;
        for (let record = 0; record < from; record++) {
          const inspector = new Inspector(options);
          inspector.leftOut(block, record, record + 1);
          inspector.title(block, record, pass("skipRows", 0, "to keep it"));
        }
        if (from < block.count) emit(block.slice(from));
      },
    };
  };
}

/** Passes every record on, and tells of those that are no data. A run of them is told once. */
export function watchForStrays(config: RecordConfig): Converter<Block, Block> {
  return (emit, _next, state: TableState) => {
    const { header, known, isCut } = config;
    const inspector = new Inspector(config);
    const labelling = {
      header: known?.header ?? header,
      // Any title has been skipped by now.
      hasNoTitle: true,
      start: known?.table,
      isCut,
    };
    const labeller = new BlockLabeller(see, labelling);
    state.tableFacts = labeller.tableFacts;
    /** Whether the row that the reader takes for names is still to come. */
    let awaitsHeader = typeof labelling.header !== "object";
    let firstNames: readonly string[] | undefined;
    let last: RowLabel | undefined;
    /** The block that is being labelled, and how many of its records have been passed on. */
    let current: Block | undefined;
    let passed = 0;

    function passUpTo(end: number): void {
      if (passed >= end) return;
      const part = current!.slice(passed, end);
      passed = end;
      emit(part);
    }

    function see(block: Block, label: RowLabel): void {
      const { role, table, looksLike } = label;
      if (role === "blank") return;
      const names = role === "header" ? label.names : undefined;
      if (table === 0) firstNames ??= names;
      if (awaitsHeader) {
        awaitsHeader = false;
        return;
      }
      const isNew = role !== last?.role || table !== last.table;
      last = label;
      if (role === "data" ? !looksLike : !isNew) return;
      if (!current && state.leavesOut?.(block.line(0))) return;
      // The issue has the same place among the others, wherever the chunks are cut.
      if (current) passUpTo(labeller.position);
      const looks = names ? looksOfHeader(names, table) : `a ${looksLike ?? role}`;
      inspector.at(block, 0, notData(looks, looksLike !== undefined));
    }

    function looksOfHeader(names: readonly string[], table: number): string {
      if (table === 0) return "names or units of the columns";
      return sameItems(names, firstNames) ? "the header again" : "the header of another table";
    }

    return {
      borrows: true,
      push(block) {
        current = block;
        passed = 0;
        labeller.push(block);
        passUpTo(block.count);
        current = undefined;
      },
      end: () => labeller.end(),
      halt: () => labeller.end(),
    };
  };
}

/**
 * Holds back the last records that are not blank, so that they can be left out at the end. Each
 * block may come with a tag, which it keeps.
 */
export class Footer<Tag> {
  readonly #rows: number;
  readonly #emit: (block: Block, tag: Tag) => void;
  /** Each block starts with a record that is not blank, or else is all blank. */
  readonly #held: { block: Block; tag: Tag; counts: boolean }[] = [];
  #start = 0;
  #count = 0;

  constructor(rows: number, emit: (block: Block, tag: Tag) => void) {
    this.#rows = rows;
    this.#emit = emit;
  }

  push(block: Block, tag: Tag): void {
    const starts = [];
    for (let record = block.count - 1; record >= 0 && starts.length < this.#rows; record--) {
      if (!isBlankRecord(block, record)) starts.push(record);
    }
    this.#count += starts.length;
    const isAllHere = starts.length === this.#rows;
    this.#release(isAllHere);
    const before = block.slice(0, starts.at(-1));
    if (this.#start === this.#held.length) this.#emit(before, tag);
    else if (before.count > 0) this.#held.push({ block: before.copy(), tag, counts: false });
    while (starts.length > 0) {
      const from = starts.pop()!;
      this.#held.push({ block: block.slice(from, starts.at(-1)).copy(), tag, counts: true });
    }
  }

  /** For the last part of a file. */
  checkComplete(): void {
    if (this.#count >= this.#rows) return;
    throw splitError("the footer starts before the last part; plan fewer parts");
  }

  /** Gives up what is held, for it to be left out. */
  drop(): Block[] {
    const dropped = this.#held.splice(0).slice(this.#start);
    this.#start = 0;
    this.#count = 0;
    return dropped.map(({ block }) => block);
  }

  #release(all: boolean): void {
    while (this.#start < this.#held.length) {
      const next = this.#held[this.#start]!;
      if (!all && next.counts && this.#count <= this.#rows) break;
      this.#start++;
      if (next.counts) this.#count--;
      this.#emit(next.block, next.tag);
    }
    if (2 * this.#start < this.#held.length) return;
    this.#held.splice(0, this.#start);
    this.#start = 0;
  }
}

/** Leaves out the last rows of an input. */
export function footerConverter(
  rows: number,
  config: RecordConfig,
): Converter<Block, Block> {
  return (emit) => {
    const footer = new Footer<void>(rows, emit);
    const reporter = new Inspector(config);
    return {
      borrows: true,
      push: (block) => footer.push(block),
      end() {
        if (config.known) footer.checkComplete();
        for (const block of footer.drop()) reporter.leftOut(block);
      },
    };
  };
}
