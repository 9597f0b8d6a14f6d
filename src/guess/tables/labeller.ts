import type { Row } from "../../core/cells/filled.ts";
import { FEW_ROWS } from "../../core/rows/widths.ts";
import { times } from "../../stream/helpers/numbers.ts";
import { Body, sampleOf } from "./_body.ts";
import { holdsTable } from "./_first_table.ts";
import { headAboveFitting, headAsGiven, headWithNames } from "./_given_head.ts";
import { type Head, linesOf } from "./_head.ts";
import { Line, type Quoting } from "./_line.ts";
import { type Lines, LookAhead } from "./_look_ahead.ts";
import { PlainRows } from "./_plain_rows.ts";
import { nextStep } from "./_rest.ts";
import { firstHead } from "./_start.ts";
import { type Recent, roleOfEmpty, type Step } from "./_step.ts";
import type { Givens } from "./givens.ts";
import type { Ruling } from "./role.ts";

/** What the labeller finds out about a row. */
export interface RowLabel extends Ruling {
  readonly table: number;
  /** On the rows of a header and of its title, and blank ones among them: the header as one row. */
  readonly names?: readonly string[] | undefined;
  /** On the same rows: whether a blank name was put first, for the names that R gives its rows. */
  readonly hasRowNames?: boolean | undefined;
  /** Whether it belongs to a table above the one that has the caller's names. */
  readonly isPassedOver?: boolean;
}

/** A step, with the body of the table that it starts. */
interface FullStep extends Step {
  readonly body?: Body;
  /** Whether its rows hold tables of their own, which are still to be labelled. */
  readonly passesTables?: boolean;
}

/** Has `rows` take up to `most` rows from an item's on, and gives how many it has taken. */
type TakePlain<Item> = (rows: PlainRows, first: Item, most: number) => number;

const HEADER: Ruling = { role: "header" };

/** Gives each row its role, in order, once the rows after it allow. An `Item` stands for a row. */
export class Labeller<Item> {
  readonly #emit: (item: Item, label: RowLabel) => void;
  readonly #givens: Givens;
  readonly #takePlain: TakePlain<Item>;
  readonly #ahead: LookAhead<Item>;
  #table = 0;
  #body: Body | undefined;
  #plainRows: PlainRows | undefined;
  #recent: Recent = { role: "note", isApart: false };

  constructor(
    emit: (item: Item, label: RowLabel) => void,
    takePlain: TakePlain<Item>,
    givens: Givens = {},
  ) {
    this.#emit = emit;
    this.#takePlain = takePlain;
    this.#ahead = new LookAhead(givens.hasNoTitle || givens.start ? 0 : FEW_ROWS);
    this.#givens = givens;
    const [header, sample] = givens.start?.map((rows) => rows.map((row) => new Line(row))) ?? [];
    if (!sample) return;
    this.#body = new Body({ title: [], header: header!, sample }, givens.expected, true);
    this.#plainRows = new PlainRows(this.#body);
    this.#recent = { role: "data", isApart: false };
  }

  get body(): Body | undefined {
    return this.#body;
  }

  /** The table of the last row that was labelled. */
  get table(): number {
    return this.#table;
  }

  /** How many rows have no role yet. */
  get waiting(): number {
    return this.#ahead.length;
  }

  /** While the next row would directly follow data. A row that this takes is not to be pushed. */
  get plainRows(): PlainRows | undefined {
    return this.waiting === 0 && this.#followsData ? this.#plainRows : undefined;
  }

  get #followsData(): boolean {
    return this.#recent.role === "data" && !this.#recent.isApart;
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
      const step = this.#ahead.decide(() => this.#nextStep());
      if (!step) return;
      if (step.head && step.body) this.#startTable(step, step.head, step.body);
      else {
        for (const ruling of step.rulings) this.#label(ruling);
        this.#labelPlainRows();
      }
    }
  }

  #startTable({ rulings, titleAt = 0, passesTables }: FullStep, head: Head, body: Body): void {
    if (passesTables) this.#passOver(rulings.length);
    else {
      for (const ruling of rulings.slice(0, titleAt)) this.#label(ruling);
      if (this.#body) this.#table++;
      for (const ruling of rulings.slice(titleAt)) this.#label(ruling, body);
    }
    body.startGroup();
    this.#body = body;
    this.#plainRows = new PlainRows(body);
    for (let at = head.start; at < head.end; at++) this.#label(HEADER, body);
    this.#recent = { role: "header", isApart: false };
  }

  /** Labels the first rows as if they were a file of their own. */
  #passOver(count: number): void {
    const above = new Labeller<Item>(
      (item, label) => this.#emit(item, { ...label, isPassedOver: true }),
      this.#takePlain,
    );
    for (let at = 0; at < count; at++) {
      const { line, item } = this.#ahead.shift();
      above.push(line.cells, line.quoting, item);
    }
    above.end();
    this.#table = above.table + 1;
  }

  #labelPlainRows(): void {
    if (!this.#followsData || this.#givens.start) return;
    const label = { role: "data", table: this.#table } as const;
    while (this.waiting > 0) {
      const count = this.#takePlain(this.#plainRows!, this.#ahead.first, this.waiting);
      if (count === 0) return;
      for (let row = 0; row < count; row++) this.#emit(this.#ahead.shift().item, label);
    }
  }

  #nextStep(): FullStep {
    if (!this.#body) return this.#firstStep();
    if (this.#givens.isOneTable) return { rulings: [{ role: "data" }] };
    const step = nextStep(this.#ahead, this.#body, this.#recent);
    if (!step.head) return step;
    const head = headAsGiven(this.#ahead, step.head, this.#givens, false);
    const body = this.#bodyUnder(head, this.#body);
    return { ...step, head, body: body.continues(this.#body) ? this.#body : body };
  }

  #firstStep(): FullStep {
    const lines = this.#ahead;
    const { hasNoTitle, header, headerRows, expected, seeksNames } = this.#givens;
    const [first] = lines.filled(0);
    const guess = first &&
      (hasNoTitle ? { start: first[1], end: first[1], standsOut: false } : firstHead(lines));
    const named = seeksNames ? headWithNames(lines, guess, expected!) : undefined;
    let head = named ?? (guess && headAsGiven(lines, guess, this.#givens, true));
    if (!head) return { rulings: notes(lengthOf(lines)) };
    if (expected && (typeof header === "object" || headerRows === 0)) {
      head = headAboveFitting(lines, head, typeof header === "object" ? header : [], expected);
    }
    const passesTables = named !== undefined && named.start > (guess?.end ?? Infinity) &&
      holdsTable(times(named.start, (at) => lines.at(at)!.cells));
    return { rulings: notes(head.start), head, body: this.#bodyUnder(head), passesTables };
  }

  #bodyUnder(head: Head, before?: Body): Body {
    const lines = this.#ahead;
    const title = before?.title ?? linesOf(lines, { ...head, start: 0, end: head.start });
    const rows = { title, header: linesOf(lines, head), sample: sampleOf(lines, head.end) };
    return new Body(rows, this.#givens.expected);
  }

  /** `heads` is the table whose title or header the row belongs to. */
  #label(ruling: Ruling, heads?: Body): void {
    const { line, item } = this.#ahead.shift();
    const isKeptAsItIs = this.#givens.isOneTable && ruling.role === "data";
    const role = line.filled === 0 && !isKeptAsItIs ? roleOfEmpty(line) : ruling.role;
    if (role === "data") this.#body!.add(line);
    if (role === "subtotal") this.#body!.startGroup();
    if (line.filled === 0) this.#recent = { ...this.#recent, isApart: true };
    else if (ruling.isOpening) this.#recent = { role: "header", isApart: false };
    else this.#recent = { role: role === "subtotal" ? "data" : role, isApart: false };
    this.#emit(item, {
      role,
      isGuess: ruling.isGuess === true,
      table: this.#table,
      names: heads?.names,
      hasRowNames: heads?.hasRowNames,
    });
  }
}

function notes(count: number): Ruling[] {
  return times(count, () => ({ role: "note" }));
}

function lengthOf(lines: Lines): number {
  let length = 0;
  while (lines.at(length)) length++;
  return length;
}
