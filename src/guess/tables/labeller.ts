import { sameItems, times } from "../../stream/helpers/basics.ts";
import { chainStage } from "../../stream/stages/drivers.ts";
import type { BuiltInStage } from "../../stream/stages/stage.ts";
import type { Row } from "../../core/cells/text.ts";
import { OwnRows } from "../../core/rows/own_rows.ts";
import { FEW_ROWS } from "../../core/rows/reporter.ts";
import { quotedCells } from "../../core/rows/row_group.ts";
import type { Block } from "../../core/tokens/block.ts";
import { isUnclosed } from "../../core/tokens/scanner.ts";
import { nextStep, type Step } from "./_odd_rows.ts";
import { PlainRows } from "./_plain_rows.ts";
import { Body, joinHeader, SAMPLE_ROWS } from "./body.ts";
import { asGiven, headOf, headWithNames, showsHead } from "./head.ts";
import {
  type Doubt,
  type Head,
  type LabelConfig,
  Line,
  type Lines,
  linesUpTo,
  LookAhead,
  type Quoting,
  type Role,
  rowsBetween,
  type Ruling,
  type TableFacts,
} from "./line.ts";
import { rulingOnOpening, withTotals } from "./totals.ts";

/** What the labeller finds out about a row. */
export interface RowLabel extends Ruling {
  readonly table: number;
  /** On the rows of a header and of its title, and blank ones among them: the header as one row. */
  readonly names?: readonly string[] | undefined;
  /** On the same rows: whether a blank name was put first, for the names that R gives its rows. */
  readonly hasRowNames?: boolean | undefined;
  /** On those rows, and on a table's first record: its first records. */
  readonly sample?: readonly Line[] | undefined;
  /** On the first row that holds anything. */
  readonly doubt?: Doubt | undefined;
  /** Whether it belongs to a table above the one that has the caller's names. */
  readonly isPassedOver?: boolean;
}

/** A step, with the body of the table that it starts. */
interface FullStep extends Step {
  readonly body?: Body;
  /** Whether its rows hold tables of their own, which are still to be labelled. */
  readonly passesTables?: boolean;
}

/** Among fewer, one bad record hides what a column holds. */
const FEW_RECORDS = 3;

/** Gives each row its role, in order, once the rows after it allow. An `Item` stands for a row. */
export class Labeller<Item> {
  /** The table of the last row that was labelled, and what its records are like. */
  table = 0;
  body: Body | undefined;
  readonly #emit: (item: Item, label: RowLabel) => void;
  readonly #config: LabelConfig;
  readonly #ahead: LookAhead<Item>;
  #plainRows: PlainRows | undefined;
  #lastRole: Role = "blank";
  #doubt: Doubt | undefined;

  constructor(emit: (item: Item, label: RowLabel) => void, config: LabelConfig = {}) {
    this.#emit = emit;
    this.#config = config;
    this.#ahead = new LookAhead(config.start ? 0 : FEW_ROWS);
    const [header, sample] = config.start?.map((rows) => rows.map((row) => new Line(row))) ?? [];
    if (!sample) return;
    this.body = new Body({ title: [], header: header!, sample }, config.expected, true);
    for (const line of sample) this.body.add(line);
    this.#plainRows = new PlainRows(this.body);
    this.#lastRole = "data";
  }

  /** How many rows have no role yet. */
  get waiting(): number {
    return this.#ahead.length;
  }

  /** While the next row would directly follow a record. A row that this takes is not to be pushed. */
  get plainRows(): PlainRows | undefined {
    return this.waiting === 0 && this.#lastRole === "data" ? this.#plainRows : undefined;
  }

  push(cells: Row, quoting: Quoting, item: Item): void {
    this.#ahead.add(new Line(cells, quoting), item);
    this.#advance();
  }

  end(): void {
    this.#ahead.hasEnded = true;
    this.#advance();
  }

  #advance(): void {
    while (true) {
      const step = this.#ahead.decide(() =>
        this.body ? this.#nextStep(this.body) : this.#firstStep()
      );
      if (!step) return;
      const { rulings, titleAt = rulings.length, head, body } = step;
      this.#doubt ??= head?.doubt;
      if (step.passesTables) this.#passOver(rulings.length);
      else for (const ruling of this.#withTotals(step, titleAt)) this.#label(ruling);
      if (!head || !body) continue;
      if (this.body) this.table++;
      for (const ruling of rulings.slice(titleAt)) this.#label(ruling, body);
      for (let at = head.start; at < head.end; at++) this.#label({ role: "header" }, body);
      body.startGroup();
      this.body = body;
      this.#plainRows = new PlainRows(body);
    }
  }

  #firstStep(): FullStep {
    const lines = this.#ahead;
    const { sought } = this.#config;
    const first = firstRows(lines);
    if (lines.isStarved) return { rulings: [] };
    const guess = headOf(first, this.#config);
    const head = sought ? headWithNames(lines, guess, this.#config) : guess;
    const rulings = times(head?.start ?? first.length, () => ({ role: "note" } as const));
    if (!head) return { rulings };
    const passesTables = guess !== undefined && guess.end > guess.start &&
      head.start > guess.end + 2;
    const body = this.#bodyUnder(head, rowsBetween(lines, 0, head.start));
    return { rulings, head, body, passesTables, titleAt: passesTables ? rulings.length : 0 };
  }

  #nextStep(body: Body): FullStep {
    const lines = this.#ahead;
    if (this.#config.isOneTable) return { rulings: [{ role: "data" }] };
    const opening = body.rows === 0 && lines.at(0)!.extent > 1 && rulingOnOpening(lines, body);
    if (opening) return { rulings: [opening] };
    const step = nextStep(lines, body);
    if (!step.head) return step;
    const head = asGiven(linesUpTo(lines, step.head.recordsEnd), step.head, this.#config);
    // The next page of a table goes on with its sums.
    const isSame = sameItems(joinHeader(rowsBetween(lines, head.start, head.end)), body.names);
    const goesOn = isSame && body.sample.length >= FEW_RECORDS && head.end > head.start;
    return { ...step, head, body: goesOn ? body : this.#bodyUnder(head, body.title) };
  }

  #bodyUnder({ start, end, recordsEnd, isNamedByTop }: Head, title: readonly Line[]): Body {
    const header = rowsBetween(this.#ahead, start, end);
    const records = rowsBetween(this.#ahead, end, recordsEnd).slice(0, SAMPLE_ROWS);
    // Damaged records at the start may have looked like a table of their own.
    const isAsWide = ({ cells }: Line) => cells.length === header[0]?.cells.length;
    if (records.length < FEW_RECORDS && !records.some(isAsWide)) {
      records.push(...rowsBetween(this.#ahead, recordsEnd, end + SAMPLE_ROWS).filter(isAsWide));
    }
    const others = records.filter((row) => !header[0] || !row.repeats(header[0]));
    const sample = others.length > 0 ? others : records;
    return new Body(
      { title, header, names: isNamedByTop ? header.slice(0, 1) : header, sample },
      this.#config.expected,
    );
  }

  /** Labels the first rows as if they were a file of their own. */
  #passOver(count: number): void {
    const above = new Labeller<Item>((item, label) =>
      this.#emit(item, { ...label, isPassedOver: true })
    );
    for (let at = 0; at < count; at++) {
      const { line, item } = this.#ahead.shift();
      above.push(line.cells, line.quoting, item);
    }
    above.end();
    this.table = above.table + 1;
  }

  /** A step of one row that does not end the table is a sure record, or has been settled. */
  #withTotals({ rulings, isEnd = false }: Step, count: number): Iterable<Ruling> {
    const own = rulings.slice(0, count);
    if (!this.body || (count === 1 && !isEnd)) return own;
    return withTotals(linesUpTo(this.#ahead, count), own, this.body, isEnd);
  }

  /** `heads` is the table whose title or header the row belongs to. */
  #label(ruling: Ruling, heads?: Body): void {
    const { line, item } = this.#ahead.shift();
    const isEmpty = line.filled === 0 && !(this.#config.isOneTable && ruling.role === "data");
    const roleIfEmpty = line.isRule ? "note" : "blank";
    const role = isEmpty ? roleIfEmpty : ruling.role;
    if (role === "total" || ruling.looksLike === "total") this.body!.startGroup();
    else if (role === "data") this.body!.add(line);
    const doubt = isEmpty ? undefined : this.#doubt;
    if (doubt) this.#doubt = undefined;
    this.#lastRole = role;
    this.#emit(item, {
      ...ruling,
      role,
      doubt,
      table: this.table,
      names: heads?.names,
      hasRowNames: heads?.hasRowNames,
      sample: (heads ?? this.body)?.sample,
    });
  }
}

function firstRows(lines: Lines): Line[] {
  const first: Line[] = [];
  const rows: Row[] = [];
  while (!showsHead(rows)) {
    const line = lines.at(first.length);
    if (!line) break;
    first.push(line);
    rows.push(line.cells);
  }
  return first;
}

/** Without sums, a total with the averages below it passes for plain rows. */
const MOST_CLOSING_ROWS = 4;

/** A block, or what is left of it, for as long as some of its records wait for their role. */
interface Holder {
  block: Block;
  /** The index that the first of its records had in the block as it came. */
  offset: number;
}

/** Neighbouring records that have the same label. */
interface Neighbours {
  readonly holder: Holder;
  readonly label: RowLabel;
  readonly from: number;
  to: number;
}

/** Labels the records of blocks, and gives them on as slices in which all have the same label. */
export class BlockLabeller {
  /** The record of the last block at which a role was last decided. */
  position = 0;
  readonly #emit: (block: Block, label: RowLabel) => void;
  readonly labeller: Labeller<readonly [Holder, number]>;
  /** How many rows at the end of a plain run are looked at all the same. */
  readonly #doubted: number;
  #neighbours: Neighbours | undefined;
  /** Stays set if whoever takes the slices throws, since nothing may follow an error. */
  #isBusy = false;

  constructor(
    emit: (block: Block, label: RowLabel) => void,
    config: LabelConfig & { readonly isCut?: boolean | undefined },
  ) {
    this.#emit = emit;
    this.#doubted = config.start && !config.isCut ? MOST_CLOSING_ROWS : 0;
    this.labeller = new Labeller(
      ([holder, record], label) => this.#extend(holder, record, record + 1, label),
      config,
    );
  }

  /** How the table starts, once that has been found. */
  readonly tableFacts = (): TableFacts | undefined => {
    const { body } = this.labeller;
    return body && [body.header, body.sample].map((lines) => lines.map(({ cells }) => cells));
  };

  push(block: Block, from = 0, to = block.count): void {
    const labeller = this.labeller;
    const holder = { block, offset: 0 };
    this.#isBusy = true;
    for (let record = from; record < to; record++) {
      const plain = labeller.plainRows?.takeRecords(block, record, to) ?? record;
      const end = Math.max(record, plain - this.#doubted);
      if (end > record) this.#extend(holder, record, end, { role: "data", table: labeller.table });
      record = end;
      this.position = end;
      if (end < to) labeller.push(block.cells(end), quotingOf(block, end), [holder, end]);
    }
    this.#flush();
    holder.offset = Math.max(from, to - labeller.waiting);
    if (holder.offset < to) holder.block = block.slice(holder.offset, to).copy();
    this.#isBusy = false;
  }

  end(): void {
    if (this.#isBusy) return;
    this.#isBusy = true;
    this.labeller.end();
    this.#flush();
  }

  #extend(holder: Holder, from: number, to: number, label: RowLabel): void {
    const last = this.#neighbours;
    const goesOn = last?.holder === holder && last.label.table === label.table && isOrdinary(label);
    if (goesOn) last.to = to;
    else {
      this.#flush();
      this.#neighbours = { holder, label, from, to };
    }
    // Only data wait for more, so that when a row is told of does not depend on the chunks.
    if (!isOrdinary(label)) this.#flush();
  }

  #flush(): void {
    if (!this.#neighbours) return;
    const { holder: { block, offset }, label, from, to } = this.#neighbours;
    this.#neighbours = undefined;
    const part = block.slice(from - offset, to - offset);
    this.#emit(label.role === "data" ? part : part.withText(), label);
  }
}

function isOrdinary({ role, looksLike, doubt }: RowLabel): boolean {
  return role === "data" && !looksLike && !doubt;
}

function quotingOf(block: Block, record: number): Quoting {
  return {
    cells: quotedCells(block, record),
    isBroken: block.issuesOf(record).some((issue) =>
      isUnclosed(issue) || issue.kind === "lone quote"
    ),
  };
}

/** A row, with its place in a report. */
export interface LabelledRow {
  /** What the row is to its table. */
  readonly role: Role;
  /** The table that it belongs to, from 0. A title belongs to the table below it. */
  readonly table: number;
  /** The row as it was given. */
  readonly cells: string[];
  /** The line where it starts, from 1. */
  readonly line: number;
  /** On each row of a header: the names of the columns, joined from all its rows. */
  readonly names?: readonly string[];
}

/**
 * Tells what each row of a report is: a note, a header, data, a total or blank. It gives one item
 * for each row, in order, and looks at most 1,000 rows ahead. When unsure, it calls a row data.
 *
 * @example
 * ```ts
 * import { labelRows, pipe, readCsv } from "@rowflow/csv";
 *
 * const report = "Stock\n\npart,qty\nbolt,4\nnut,7\nTotal,11\n";
 * for await (const row of pipe(report, readCsv({ skipEmptyLines: false }), labelRows())) {
 *   console.log(row.role); // note, blank, header, data, data, total
 * }
 * ```
 */
export function labelRows(): BuiltInStage<readonly string[], LabelledRow> {
  return chainStage<readonly string[], LabelledRow>([(emit, _next, state) => {
    const rows = new OwnRows(state);
    const labeller = new Labeller<Pick<LabelledRow, "cells" | "line">>(
      ({ cells, line }, { role, table, names }) =>
        emit({ role, table, cells, line, ...role === "header" && { names: names! } }),
    );
    const end = () => labeller.end();
    return {
      push(cells: string[]) {
        if (!Array.isArray(cells) || cells.some((cell) => typeof cell !== "string")) {
          throw new TypeError("labelRows takes arrays of strings; read without header and types");
        }
        const { line, quoted } = rows.traceOf(cells);
        labeller.push(cells, { cells: quoted }, { cells, line });
      },
      end,
      halt: end,
    };
  }]);
}
