import { sameItems } from "../../stream/helpers/basics.ts";
import { type Run, STOP } from "../../stream/stages/converter.ts";
import type { Row } from "../../core/cells/text.ts";
import { type Advice, splitError } from "../../core/issues/issues.ts";
import { isBlankRecord } from "../../core/rows/record_reader.ts";
import { looseName } from "../../core/rows/shape.ts";
import { Block } from "../../core/tokens/block.ts";
import { TableBuilder } from "../../core/tokens/scanner.ts";
import { BlockLabeller, type LabelledRow, type RowLabel } from "../tables/labeller.ts";
import type { Expected, Role, SoughtNames, TableOptions } from "../tables/line.ts";
import {
  DOUBTS,
  FURTHER_TABLE,
  Inspector,
  leftOut,
  notData,
  OTHER_NAMES,
  type RecordConfig,
  ROW_NAMES,
  SEE_TITLES,
  type TableState,
} from "./inspector.ts";
import { DamagedTitles, Footer } from "./margins.ts";

/**
 * Which of an input's tables are read:
 * - A number is that table, and `"all"` is each in turn.
 * - `"first"` is the first, or the first with the caller's names. It goes on wherever its header
 *   comes again, as on the next page of a report.
 * - `"only"` takes all that follows the first header for data.
 */
export type TableChoice = number | "all" | "first" | "only";

/** Whether a table is read. `earlier` is the header of the last that was, if there is one. */
function isChosen(
  choice: TableChoice,
  table: { readonly index: number; readonly names: Row },
  earlier: Row | undefined,
  expected: Expected | undefined,
): boolean {
  if (typeof choice === "number") return table.index === choice;
  if (choice !== "first" || !earlier) return true;
  if (table.names.length === 0) return false;
  return sameItems(table.names, earlier) || (expected?.countNames(table.names) ?? 0) > 1;
}

/** Whether two headers have the same names, in any order and spelling. */
function haveSameNames(a: Row, b: Row): boolean {
  return sameItems(a.map(looseName).sort(), b.map(looseName).sort());
}

/** What is known of a table when its reading starts. */
export interface TableStart {
  /** The names that the file gives its columns, if it has a header. */
  readonly names: readonly string[] | undefined;
  /** Its first records, if they have been looked at. */
  readonly sample?: readonly Row[];
  readonly line: number;
  readonly record: number;
}

/** A row that is not blank, and is given to no table as data. */
export interface AsideRow extends Pick<LabelledRow, "role" | "table" | "cells" | "line"> {
  /** Whether it stands above its table. */
  readonly isTitle: boolean;
}

/** What becomes of the tables of an input. */
export interface TableHandler {
  /** Starts the run that takes a table's data, behind one record for its header if it has one. */
  start(table: TableStart): Run<Block>;
  /** Takes every other row. The input is then read to its end, whichever table is wanted. */
  aside?(row: AsideRow): void;
  /** Whether those rows are results too. None is then told of, and every header starts a table. */
  readonly keepsAside?: boolean;
  /** The default follows from the option `table`. */
  readonly choice?: TableChoice;
  readonly sought?: SoughtNames | undefined;
  readonly expected?: Expected | undefined;
  /** What would keep a total or a note. */
  readonly keepAdvice?: Advice;
}

export interface PassRules {
  /** Hears of the rows of each table above the first that is read. */
  readonly onPassed?: ((block: Block) => void) | undefined;
}

type Config = Omit<RecordConfig, "table"> & TableOptions & PassRules;

const ENDS_EARLY = "the table ends before the last part; read the file in one piece";
const NEEDS_SUMS = "this part has what may be a subtotal; read the file in one piece";
const WITHOUT_TABLE: Advice = { action: "read without", option: "table", purpose: "to keep them" };

/** Reads each table that is wanted by a run of its own, and leaves out all else. */
export class TableReader implements Run<Block> {
  readonly borrows = true;
  /** How many tables have shown their header or data. */
  started = 0;
  readonly #options: Config;
  readonly #handler: TableHandler;
  readonly #choice: TableChoice;
  readonly #reporter: Inspector;
  readonly #titles: DamagedTitles;
  readonly #labeller: BlockLabeller;
  readonly #footer: Footer<RowLabel> | undefined;
  #skip: number;
  #run: Run<Block> | undefined;
  /** The header of the table that has the run. */
  #names: readonly string[] | undefined;
  /** Whether a row is one of that table's, by the caller's types. */
  #fits: ((row: Row) => boolean) | undefined;
  /** The table of the last row, and whether it is read. */
  #table = -1;
  #isWanted = true;
  /** What has been told of the rows that were left out since the last record. */
  #told: "nothing" | "info" | "warning" = "nothing";
  #lastRole: Role = "blank";

  constructor(options: Config, handler: TableHandler, state: TableState) {
    const { header, headerRows, table, skipRows = header ? "auto" : 0, skipFooter } = options;
    const { choice = table ?? "only", sought, expected } = handler;
    this.#options = options;

    this.#handler = handler;
    this.#choice = choice;
    this.#reporter = new Inspector(options);
    this.#skip = skipRows === "auto" ? 0 : skipRows;
    const isOneTable = choice === "only";
    const hasNoTitle = isOneTable && skipRows !== "auto";
    this.#titles = new DamagedTitles(this.#skip, !hasNoTitle);
    const hasOneRowOfNames = typeof header !== "object" && (headerRows ?? 1) === 1;
    const readsOne = choice === "first" || isOneTable;
    const seeksNames = hasOneRowOfNames && !hasNoTitle && readsOne;
    this.#labeller = new BlockLabeller((block, label) => this.#labelled(block, label), {
      header,
      headerRows,
      isOneTable,
      hasNoTitle,
      expected,
      sought: seeksNames ? sought : undefined,
      start: options.known?.table,
      isCut: options.isCut,
    });
    state.tableFacts = this.#labeller.tableFacts;
    if (skipFooter) this.#footer = new Footer(skipFooter, (...part) => this.#belowHeader(...part));
  }

  /** Whether the input has had a row that is not blank. */
  get hasRows(): boolean {
    return this.#lastRole !== "blank";
  }

  push(whole: Block): void {
    this.#titles.mend(whole, (block) => {
      const from = Math.min(this.#skip, block.count);
      this.#skip -= from;
      this.#reporter.leftOut(block, 0, from);
      if (from > 0 && !this.#handler.keepsAside) {
        this.#setAside(block.slice(0, from), { role: "note", table: 0 });
      }
      this.#labeller.push(block, from);
    });
  }

  end(): void {
    this.#labeller.end();
    const { isCut, known } = this.#options;
    const isClosed = this.#lastRole === "note" || this.#lastRole === "total";
    if (isCut && isClosed) throw splitError(ENDS_EARLY);
    if (known) this.#footer?.checkComplete();
    this.#dropFooter();
    this.#run?.end?.();
  }

  halt(): void {
    try {
      this.#labeller.end();
    } finally {
      this.#run?.halt?.();
    }
  }

  #labelled(block: Block, label: RowLabel): void {
    const { role, table } = label;
    if (table > this.#table) this.#enterTable(block, label);
    if (role !== "blank") this.#lastRole = role;
    const isFirst = this.started <= table && role !== "blank" && role !== "note";
    if (isFirst) this.started = table + 1;

    if (!this.#isWanted) return this.#passOver(block, label);
    if (label.doubt) this.#reporter.at(block, 0, DOUBTS[label.doubt]);
    if (this.started <= table) return this.#aboveHeader(block, label);
    if (label.names) return this.#inHeader(block, label, isFirst);
    if (isFirst) this.#start(block, label);
    if (this.#footer) this.#footer.push(block, label);
    else this.#belowHeader(block, label);
  }

  /** `block` has the first row of a table, or of its title. */
  #enterTable(block: Block, { table: index, names = [], isPassedOver }: RowLabel): void {
    this.#dropFooter();
    this.#table = index;
    const wasWanted = this.#isWanted;
    const earlier = this.#run && (this.#names ?? []);
    this.#isWanted = !isPassedOver &&
      isChosen(this.#choice, { index, names }, earlier, this.#handler.expected);
    if (this.#isWanted || !wasWanted) return;
    // Whoever asks for a later table by its number knows of those above it.
    if (!this.#run && !isPassedOver) return;
    if (this.#options.isCut) throw splitError(ENDS_EARLY);
    this.#reporter.at(block, 0, FURTHER_TABLE);
    if (this.#handler.aside) return;
    this.#run!.end?.();
    throw STOP;
  }

  /** For the rows of a table that is not read. One that fits the caller's types ends that table. */
  #passOver(block: Block, label: RowLabel): void {
    const fits = label.role === "data" && this.#choice === "first" ? this.#fits : undefined;
    let end = fits ? 0 : block.count;
    while (end < block.count && !fits!(block.cells(end))) end++;
    const foreign = block.slice(0, end);
    if (this.#run) this.#reporter.guessesIn(foreign);
    else {
      this.#reporter.leftOut(foreign);
      this.#options.onPassed?.(foreign);
    }

    this.#setAside(foreign, label);
    if (end === block.count) return;
    this.#isWanted = true;
    this.#labelled(block.slice(end), label);
  }

  #aboveHeader(block: Block, label: RowLabel): void {
    this.#reporter.leftOut(block);
    this.#setAside(block, label);
    if (!this.#handler.keepsAside) this.#reporter.title(block, 0, SEE_TITLES, label.isGuess);
  }

  #inHeader(block: Block, label: RowLabel, isFirst: boolean): void {
    const names = label.names!;
    this.#setAside(block, label);
    if (!isFirst) return this.#reporter.report(block, 0, block.issues);
    if (this.#run && !this.#handler.keepsAside && sameItems(names, this.#names)) {
      return this.#leaveOut(block, "the header again", false);
    }
    if (this.#choice === "first" && this.#names && !haveSameNames(names, this.#names)) {
      this.#reporter.at(block, 0, OTHER_NAMES);
    }
    this.#start(block, label);
    const { header } = this.#options;
    if (typeof header === "object") {
      return this.#leaveOut(block, "a header", !haveSameNames(names, header));
    }
    if (label.hasRowNames) this.#reporter.at(block, 0, ROW_NAMES);
    const isPlain = sameItems(names, block.cells(0));
    if (!isPlain) this.#reporter.report(block, 0, block.issues);
    this.#run!.push(isPlain ? block : inPlaceOf(block, names));
  }

  #start(block: Block, label: RowLabel): void {
    const { names } = label;
    const { header } = this.#options;
    const columns = typeof header === "object" && header.length > 0 ? header : names;
    this.#run?.end?.();
    this.#names = names;
    this.#fits = this.#handler.expected?.testFor(columns ?? [], columns?.length ?? block.width(0));
    this.#told = "nothing";
    const sample = label.sample?.map(({ cells }) => cells) ?? [];
    this.#run = this.#handler.start({
      names,
      sample,
      line: block.line(0),
      record: block.number(0),
    });
  }

  #belowHeader(block: Block, label: RowLabel): void {
    const { role } = label;
    if (block.count === 0) return;
    if (role === "blank" && (this.#told !== "nothing" || this.#isSpacer(block))) {
      return this.#reporter.leftOut(block);
    }
    if (role === "total" || role === "note") {
      this.#setAside(block, label);
      return this.#leaveOut(block, `a ${role}`, label.isGuess === true);
    }
    if (label.needsSums) throw splitError(NEEDS_SUMS);
    if (label.looksLike) this.#reporter.at(block, 0, notData(`a ${label.looksLike}`, true));
    this.#told = "nothing";
    this.#run!.push(block);
  }

  /** A writer that quotes every cell spells an empty line `""`. Only in one column is that a record. */
  #isSpacer(block: Block): boolean {
    return this.#choice !== "only" && this.#options.skipEmptyLines === undefined &&
      block.width(0) === 1 && this.#labeller.labeller.body!.width > 1;
  }

  /** A run of rows is told once, and once more at its first guess. */
  #leaveOut(block: Block, looks: string, isGuess: boolean): void {
    const { keepsAside, keepAdvice = WITHOUT_TABLE } = this.#handler;
    this.#reporter.leftOut(block);
    const isNews = isGuess ? this.#told !== "warning" : this.#told === "nothing";
    if (!isNews) return;
    this.#told = isGuess ? "warning" : "info";
    if (!keepsAside) this.#reporter.at(block, 0, leftOut(looks, isGuess, keepAdvice));
  }

  #dropFooter(): void {
    for (const block of this.#footer?.drop() ?? []) {
      this.#reporter.leftOut(block);
      this.#setAside(block, { role: "note", table: this.#table });
    }
  }

  #setAside(block: Block, { role, table }: RowLabel): void {
    const { aside } = this.#handler;
    if (!aside || role === "blank") return;
    for (let record = 0; record < block.count; record++) {
      if (isBlankRecord(block, record)) continue;
      aside({
        role,
        table,
        cells: block.cells(record),
        line: block.line(record),
        isTitle: this.started <= table,
      });
    }
  }
}

/** A block of these cells, in the place of another's first record. */
function inPlaceOf(block: Block, cells: readonly string[]): Block {
  const { syntax } = block;
  const text = `${cells.join(syntax.delimiter)}\n`;
  const tables = new TableBuilder();
  tables.startRecord(0, 0);
  let start = 0;
  for (const { length } of cells) {
    tables.addField(start, start + length, 0);
    start += length + syntax.delimiter.length;
  }
  tables.finishRecord();
  tables.startRecord(text.length, 1);
  return new Block(text, syntax, tables).standFor(block, 0);
}
