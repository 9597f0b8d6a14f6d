// Reads a file that `writeRejected` has written, so that the steps behind see the sender's own rows.
import { lazily, sameItems } from "../../stream/helpers/basics.ts";
import { type Run, startChain } from "../../stream/stages/converter.ts";
import { ignore } from "../../stream/stages/flow.ts";
import { countFilled, extentOf, isBlank, type Row } from "../../core/cells/text.ts";
import { DUMPED_NULL } from "../../core/dialect/dialect.ts";
import type { IssueAt, IssueDetails } from "../../core/issues/issues.ts";
import { positionAt } from "../../core/rows/reporter.ts";
import { Block } from "../../core/tokens/block.ts";
import { ESCAPED, FIELD_END, FIELD_FLAGS, FIELD_SIZE, QUOTED } from "../../core/tokens/layout.ts";
import { breaksQuoting, TableBuilder } from "../../core/tokens/scanner.ts";
import { unguardFormula } from "../../core/writing/options.ts";
import type { AsideRow, TableStart } from "../../guess/records/table_reader.ts";
import type { ReadConfig } from "../chains/config.ts";
import { unguardBlocks } from "../chains/guards.ts";
import { type OwnRecord, ReturnedHeader } from "./_returned_header.ts";
import { isReturnedHeader } from "./format.ts";
import { recalling } from "./spellings.ts";

/** What becomes of the tables of a returned file. */
interface Handler {
  start(config: ReadConfig, table: TableStart): Run<Block>;
  aside(row: AsideRow): void;
}

/** The lines of one cell that a sender may have put above the header. */
const MOST_TITLES = 8;

/** Hands a returned file to its own reader, and any other to `ordinary`. The first row of several cells tells. */
export function readAnyUpload(
  config: ReadConfig,
  handler: Handler,
  ordinary: Run<Block>,
): Run<Block> {
  const held: Block[] = [];
  let looksLeft = MOST_TITLES;
  let run: Run<Block> | undefined;

  function start(isReturned: boolean): Run<Block> {
    const reader = isReturned ? new ReturnedReader(config, handler) : ordinary;
    const unguard = isReturned ? unguardFormula : config.unguard;
    run = unguard ? startChain([unguardBlocks(unguard), () => reader], ignore) : reader;
    for (const block of held.splice(0)) run.push(block);
    return run;
  }

  function look(block: Block): Run<Block> | undefined {
    for (let record = 0; record < block.count; record++) {
      const cells = block.cells(record);
      const isReturned = isReturnedHeader(cells);
      if (isReturned || countFilled(cells) > 1 || looksLeft === 0) return start(isReturned);
      looksLeft--;
    }
    if (block.count > 0) held.push(block.copy());
    return undefined;
  }

  return {
    borrows: true,
    push: (block) => (run ?? look(block))?.push(block),
    end: () => (run ?? start(false)).end?.(),
    halt: () => (run ?? start(false)).halt?.(),
  };
}

/**
 * Each row below a header was data the first time, so nothing is guessed here. Nor do the options count
 * that say where the table was in the sender's own file.
 */
class ReturnedReader implements Run<Block> {
  readonly borrows = true;
  readonly #config: ReadConfig;
  readonly #handler: Handler;
  #header: ReturnedHeader | undefined;
  #run: Run<Block> | undefined;
  #table = -1;

  constructor(config: ReadConfig, handler: Handler) {
    this.#config = config;
    this.#handler = handler;
  }

  push(block: Block): void {
    /** The rows of data up to the record at hand. */
    let rows: OwnRecord[] = [];
    const passUpTo = (end: number) => {
      if (rows.length > 0) this.#pass(block.slice(end - rows.length, end), rows);
      rows = [];
    };
    for (let record = 0; record < block.count; record++) {
      const cells = block.cells(record);
      const isHeader = isReturnedHeader(cells);
      const row = isHeader ? undefined : this.#rowOf(block, record, cells);
      if (row) {
        rows.push(row);
        continue;
      }
      passUpTo(record);
      if (isHeader) this.#startTable(block.slice(record, record + 1), cells);
      if (extentOf(cells) === 0) continue;
      const [role, table] = [isHeader ? "header" : "note", Math.max(0, this.#table)] as const;
      this.#handler.aside({ role, table, cells, line: block.line(record), isTitle: !this.#header });
    }
    passUpTo(block.count);
  }

  end(): void {
    this.#run?.end?.();
  }

  halt(): void {
    this.#run?.halt?.();
  }

  /** Gives nothing for a title, and for a row of which the sender has left only the added cells. */
  #rowOf(block: Block, record: number, cells: Row): OwnRecord | undefined {
    const row = this.#header?.recordOf(cells);
    if (!row) return undefined;
    // A broken quote in an added cell may have taken in the row below.
    const own = lazily(() => new Set(row.positions));
    const isInAdded = ({ offset }: IssueAt) => !own().has(positionAt(block, record, offset));
    if (block.issuesOf(record).filter(breaksQuoting).some(isInAdded)) {
      return { ...row, positions: [...cells.keys()] };
    }
    const isEmptied = extentOf(cells) > 0 && row.positions.every((at) => isBlank(cells[at]!));
    return isEmptied || row.positions.length === 0 ? undefined : row;
  }

  #pass(block: Block, rows: readonly OwnRecord[]): void {
    this.#run!.push(withOwnCells(block, rows, this.#header!.unguard));
  }

  #startTable(block: Block, cells: Row): void {
    this.#table++;
    if (sameItems(cells, this.#header?.cells)) return;
    this.end();
    const header = new ReturnedHeader(cells);
    this.#header = header;
    const names = extentOf(header.names) > 0 ? header.names : undefined;
    const config = configFor(header, this.#config);
    this.#run = this.#handler.start(config, {
      names,
      line: block.line(0),
      record: block.number(0),
    });
    if (config.header === true) this.#pass(block, [header.record]);
  }
}

/** That most of these rows are too wide does not show that their header lacks a name. */
const ALWAYS_FAULTS: readonly IssueDetails["kind"][] = ["as most rows", "noted"];

function configFor({ names, keys, notes = "" }: ReturnedHeader, given: ReadConfig): ReadConfig {
  const { header, table, nullValues = [], rejectsRecord } = given;
  const hasOwnNames = typeof header === "object" && header.length > 0;
  const hasHeader = extentOf(names) > 0 && typeof header !== "object";
  return {
    ...given,
    // Blank names are made up, and still say how wide the table is.
    header: hasOwnNames ? header : hasHeader || names.map(() => ""),
    skipRows: 0,
    onAbsent: table === "all" ? ignore : undefined,
    nullValues: given.backslashes ? [...nullValues, DUMPED_NULL] : given.nullValues,
    recall: recalling(notes, keys, given),
    rejectsRecord: (details) => ALWAYS_FAULTS.includes(details.kind) || rejectsRecord!(details),
  };
}

/** A block of the same records, which have only their own cells, and their faults among the issues. */
function withOwnCells(
  block: Block,
  rows: readonly OwnRecord[],
  unguard: (text: string) => string,
): Block {
  const { syntax } = block;
  const tables = new TableBuilder();
  let text = "";

  /** Gives the offset of the field in the new text. */
  function addField(field: number, place: number): number {
    const entry = FIELD_SIZE * field;
    const content = unguard(block.text.slice(block.fields[entry], block.fields[entry + FIELD_END]));
    const [open, close] = block.isQuoted(field) ? [syntax.quote, syntax.endQuote] : ["", ""];
    if (place > 0) text += syntax.delimiter;
    const offset = text.length;
    const start = offset + open.length;
    tables.addField(
      start,
      start + content.length,
      block.fields[entry + FIELD_FLAGS]! & (QUOTED | ESCAPED),
    );
    text += open + content + close;
    return offset;
  }

  rows.forEach(({ positions, faults }, index) => {
    tables.startRecord(text.length, block.line(index) - block.firstLine);
    const offsets = positions.map((at, place) => addField(block.firstField(index) + at, place));
    const moved = lazily(() => new Map(positions.map((at, place) => [at, offsets[place]!])));
    const found = block.issuesOf(index).map((issue) => (
      { ...issue, offset: moved().get(positionAt(block, index, issue.offset)) ?? offsets.at(-1)! }
    ));
    const noted = faults.map((fault) => ({
      ...fault,
      index,
      offset: offsets[fault.cells?.[0] ?? 0] ?? offsets[0]!,
    }));
    for (const issue of [...found, ...noted].sort((a, b) => a.offset - b.offset)) {
      tables.issues.push(issue);
    }
    tables.finishRecord();
    text += syntax.newline || "\n";
  });
  tables.startRecord(text.length, block.line(block.count) - block.firstLine);
  const own = new Block(text, syntax, tables);
  own.firstLine = block.firstLine;
  own.firstRecord = block.firstRecord;
  return own;
}
