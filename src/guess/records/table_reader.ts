import { optionsError, splitError } from "../../core/issues/create_issue.ts";
import { pass } from "../../core/issues/finding.ts";
import { isBlankRecord } from "../../core/rows/blank_records.ts";
import type { RowOptions } from "../../core/rows/options.ts";
import { Block } from "../../core/tokens/block.ts";
import { TableBuilder } from "../../core/tokens/table_builder.ts";
import { sameItems } from "../../stream/helpers/strings.ts";
import { type Run, STOP } from "../../stream/stages/converter.ts";
import { BlockLabeller } from "../tables/block_labeller.ts";
import type { Givens, Label } from "../tables/labeller.ts";
import type { TableOptions } from "../tables/options.ts";
import { DamagedTitles } from "./_damaged_titles.ts";
import { Footer } from "./footer.ts";
import { Inspector } from "./inspector.ts";
import { notData } from "./stray_rows.ts";
import type { SettledTable, TablePart } from "./table_part.ts";

/** What is known of a table when its reading starts. */
export interface TableStart {
  readonly index: number;
  /** The first record that is pushed is the header, or stands for a header of several rows. */
  readonly header: "none" | "plain" | "joined";
  readonly line: number;
}

/** What becomes of the tables of an input. */
export interface TableHandler {
  /** Starts the run that takes a table's header and data. */
  start(table: TableStart): Run<Block>;
  /** Takes each row that is no data, instead of an issue. No table then goes on as another. */
  aside?(cells: string[], kind: "title" | "total" | "note"): void;
}

/** The options, and what `importCsv` adds. */
export interface TableSettings extends TableOptions, Pick<Givens, "mayBeFaulty"> {
  /** Whether table 0 goes on under its own header, as on the next page of a report. */
  readonly joinsPages?: boolean;
}

type Options =
  & TableSettings
  & TablePart
  & Pick<RowOptions, "header" | "skipRows" | "skipEmptyLines" | "strict" | "onIssue">;

const ENDS_EARLY = "the table ends before the last part; read the file in one piece";

/** Reads each table that is wanted by a run of its own, and leaves out all else. */
export class TableReader implements Run<Block> {
  readonly borrows = true;
  readonly #options: Options;
  readonly #handler: TableHandler;
  readonly #reporter: Inspector;
  readonly #titles: DamagedTitles;
  readonly #labeller: BlockLabeller;
  readonly #footer: Footer<Label> | undefined;
  #skip: number;
  #run: Run<Block> | undefined;
  #names: readonly string[] | undefined;
  /** The table of the last row, and how many tables have shown their header or data. */
  #table = 0;
  #started = 0;
  #hasNotes = false;
  /** Whether the last row that held anything was left out from below a header. */
  #isSkipping = false;
  #lastRole = "";

  constructor(options: Options, handler: TableHandler, settled: SettledTable) {
    const { header, headerRows, table, skipRows = header ? "auto" : 0, skipFooter } = options;
    this.#options = options;
    this.#handler = handler;
    this.#reporter = new Inspector(options);
    this.#skip = skipRows === "auto" ? 0 : skipRows;
    const isOneTable = table === undefined;
    const hasNoTitle = isOneTable && skipRows !== "auto";
    this.#titles = new DamagedTitles(this.#skip, !hasNoTitle);
    const givens = {
      header,
      headerRows,
      isOneTable,
      hasNoTitle,
      mayBeFaulty: options.mayBeFaulty,
      start: options.known?.table,
      isCut: options.isCut,
    };
    this.#labeller = new BlockLabeller((block, label) => this.#labelled(block, label), givens);
    settled.labeller = this.#labeller.labeller;
    if (skipFooter) this.#footer = new Footer(skipFooter, (...part) => this.#belowHeader(...part));
  }

  push(whole: Block): void {
    this.#titles.mend(whole, (block) => {
      const from = Math.min(this.#skip, block.count);
      this.#skip -= from;
      this.#reporter.leftOut(block, 0, from);
      this.#labeller.push(block, from);
    });
  }

  end(): void {
    this.#labeller.end();
    const { table, isCut, known } = this.#options;
    if (isCut && /note|^total/.test(this.#lastRole)) throw splitError(ENDS_EARLY);
    if (known) this.#footer?.checkComplete();
    this.#dropFooter();
    const isEmpty = this.#started === 0 && !this.#hasNotes;
    if (typeof table === "number" && table >= this.#started && !(isEmpty && table === 0)) {
      const count = this.#started === 1 ? "1 table" : `${this.#started} tables`;
      throw optionsError(`there is no table ${table}: the input has ${count}, counted from 0`);
    }
    this.#run?.end?.();
  }

  halt(): void {
    try {
      this.#labeller.end();
    } finally {
      this.#run?.halt?.();
    }
  }

  #labelled(block: Block, label: Label): void {
    const { role, table, names } = label;
    if (table > this.#table) this.#leaveTable(block);
    this.#table = table;
    this.#hasNotes ||= role === "note";

    if (role !== "blank") this.#lastRole = role;
    const isFirst = this.#started === table && role !== "blank" && role !== "note";
    if (isFirst) this.#started++;

    const { table: wanted, joinsPages } = this.#options;
    if (typeof wanted === "number" && wanted !== table && !joinsPages) {
      this.#reporter.leftOut(block);
    } else if (this.#started === table) this.#aboveHeader(block);
    else if (names) this.#inHeader(block, names, isFirst);
    else {
      if (isFirst) this.#start(block, "none");
      if (this.#footer) this.#footer.push(block, label);
      else this.#belowHeader(block, label);
    }
  }

  /** `next` is the first row of the next table, or of its title. */
  #leaveTable(next: Block): void {
    this.#dropFooter();
    if (this.#options.table === this.#table && !this.#options.joinsPages) this.#stopAt(next);
  }

  #stopAt(next: Block): never {
    if (this.#options.isCut) throw splitError(ENDS_EARLY);
    this.#reporter.at(next, 0, {
      code: "row_skipped",
      severity: "warning",
      cause: "another table starts here, and reading stops",
      advice: [pass("table", "all", "to go on")],
    });
    this.#run!.end?.();
    throw STOP;
  }

  #aboveHeader(block: Block): void {
    this.#reporter.leftOut(block);
    if (this.#handler.aside) this.#setAside(block, "title");
    else {this.#reporter.title(block, 0, {
        action: "",
        option: "parseTables",
        purpose: "gives titles too",
      });}
  }

  #inHeader(block: Block, names: readonly string[], isFirst: boolean): void {
    if (!isFirst) return this.#reporter.report(block, 0, block.notices);
    if (this.#run && !this.#handler.aside && sameItems(names, this.#names)) {
      return this.#leaveOut(block, "the header again");
    }
    const isPlain = sameItems(names, block.cells(0));
    this.#start(block, isPlain ? "plain" : "joined");
    this.#names = names;
    if (typeof this.#options.header === "object") return this.#leaveOut(block, "a header");
    if (!isPlain) this.#reporter.report(block, 0, block.notices);
    this.#run!.push(isPlain ? block : inPlaceOf(block, names));
  }

  #start(block: Block, header: TableStart["header"]): void {
    if (this.#run && this.#options.joinsPages) this.#stopAt(block);
    this.#run?.end?.();
    this.#names = undefined;
    this.#isSkipping = false;
    this.#run = this.#handler.start({ index: this.#table, header, line: block.line(0) });
  }

  #belowHeader(block: Block, { role }: Label): void {
    if (block.count === 0) return;
    if (role === "blank" && (this.#isSkipping || this.#isSpacer(block))) {
      return this.#reporter.leftOut(block);
    }
    if (role === "total" || role === "note") {
      this.#setAside(block, role);
      return this.#leaveOut(block, `a ${role}`);
    }
    if (role === "subtotal") this.#reporter.at(block, 0, notData(role));
    this.#isSkipping = false;
    this.#run!.push(block);
  }

  /** A writer that quotes every cell spells an empty line `""`. Only in one column is that a record. */
  #isSpacer(block: Block): boolean {
    const { table, skipEmptyLines } = this.#options;
    return table !== undefined && skipEmptyLines === undefined && block.width(0) === 1 &&
      this.#labeller.labeller.body!.width > 1;
  }

  #leaveOut(block: Block, looks: string): void {
    this.#reporter.leftOut(block);
    if (!this.#isSkipping && !this.#handler.aside) {
      this.#reporter.at(block, 0, {
        code: "row_skipped",
        cause:
          `this row looks like ${looks} and is left out, with any others up to the next record`,
        advice: [{ action: "read without", option: "table", purpose: "to keep them" }],
      });
    }
    this.#isSkipping = true;
  }

  #dropFooter(): void {
    for (const block of this.#footer?.drop() ?? []) {
      this.#reporter.leftOut(block);
      this.#setAside(block, "note");
    }
  }

  /** Only a block's first record holds anything here. */
  #setAside(block: Block, kind: "title" | "total" | "note"): void {
    if (!isBlankRecord(block, 0)) this.#handler.aside?.(block.cells(0), kind);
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
