import type { Row } from "../../core/cells/filled.ts";
import { FEW_ROWS } from "../../core/rows/widths.ts";
import { times } from "../../stream/helpers/numbers.ts";
import { Body, sampleOf } from "./_body.ts";
import type { Head } from "./_head.ts";
import { namesEveryColumn } from "./_header_rows.ts";
import { Line } from "./_line.ts";
import { type Lines, LookAhead } from "./_look_ahead.ts";
import { startsLikeNote } from "./_note_start.ts";
import { PlainRows } from "./_plain_rows.ts";
import { nextStep, type Recent, roleOfEmpty, type Step } from "./_rest.ts";
import { firstHead } from "./_start.ts";
import type { FineRole } from "./role.ts";

/** What the labeller finds out about a row. */
export interface Label {
  readonly role: Exclude<FineRole, "opening">;
  readonly table: number;
  /** On the rows of a header, and blank ones among them: all of it as one row. */
  readonly names?: readonly string[] | undefined;
}

/** What a caller knows better. */
export interface Givens {
  /** With a list of names, a row is a header only if it stands out. */
  readonly header?: boolean | "auto" | readonly string[] | undefined;
  readonly headerRows?: number | undefined;
  /** Whether the first row that holds anything starts the table. */
  readonly hasNoTitle?: boolean;
  /** Whether records may be wrong in every cell, so that only a break can end their table. */
  readonly mayBeFaulty?: boolean | undefined;
  /** Whether all that follows the header is data. */
  readonly isOneTable?: boolean;
  /** For a later part of a file: how its table starts. */
  readonly start?: TableFacts | undefined;
}

/** The header and the first records of a table. It is plain data, so a split can carry it. */
export type TableFacts = readonly (readonly Row[])[];

/** Gives each row its role, in order, once the rows after it allow. An `Item` stands for a row. */
export class Labeller<Item> {
  readonly #emit: (item: Item, label: Label) => void;
  readonly #givens: Givens;
  readonly #takesPlain: (rows: PlainRows, item: Item) => boolean;
  readonly #ahead: LookAhead<Item>;
  #table = 0;
  #body: Body | undefined;
  #plainRows: PlainRows | undefined;
  #recent: Recent = { role: "note", isApart: false };

  /** `takesPlain` has `rows` take a row, and says whether it did. */
  constructor(
    emit: (item: Item, label: Label) => void,
    takesPlain: (rows: PlainRows, item: Item) => boolean,
    givens: Givens = {},
  ) {
    this.#emit = emit;
    this.#takesPlain = takesPlain;
    this.#ahead = new LookAhead(givens.hasNoTitle || givens.start ? 0 : FEW_ROWS);
    this.#givens = givens;
    const [header, sample] = givens.start?.map((rows) => rows.map((row) => new Line(row))) ?? [];
    if (!sample) return;
    this.#plainRows = new PlainRows(this.#body = new Body(header!, sample, true));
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

  push(cells: Row, item: Item): void {
    this.#ahead.add(new Line(cells), item);
    this.#advance();
  }

  end(): void {
    this.#ahead.hasEnded = true;
    this.#advance();
  }

  #advance(): void {
    for (let step; (step = this.#ahead.decide(() => this.#nextStep()));) {
      const { roles, head, body } = step;
      const titleAt = head && this.#body ? startOfTitle(this.#ahead, roles) : Infinity;
      roles.forEach((role, at) => {
        if (at === titleAt) this.#table++;
        this.#label(role);
      });
      if (!head || !body) {
        this.#labelPlainRows();
        continue;
      }
      if (titleAt === roles.length) this.#table++;
      this.#body = body;
      this.#plainRows = new PlainRows(body);
      for (let at = head.start; at < head.end; at++) this.#label("header");
      this.#recent = { role: "header", isApart: false };
    }
  }

  #labelPlainRows(): void {
    const label = { role: "data", table: this.#table } as const;
    while (
      this.waiting > 0 && this.#followsData && !this.#givens.start &&
      this.#takesPlain(this.#plainRows!, this.#ahead.first)
    ) {
      this.#emit(this.#ahead.shift().item, label);
    }
  }

  #nextStep(): Step & { readonly body?: Body } {
    const lines = this.#ahead;
    const { isOneTable, hasNoTitle = false } = this.#givens;
    if (this.#body && isOneTable) return { roles: ["data"] };
    const step = this.#body
      ? nextStep(lines, this.#body, this.#recent)
      : firstStep(lines, hasNoTitle);
    if (!step.head) return step;
    const head = this.#asGiven(step.head);
    const length = head.end - head.start;
    const header = times(length, (at) => lines.at(head.start + at)!);
    const body = new Body(header.filter((line) => line.filled > 0), sampleOf(lines, head.end));
    body.mayBeFaulty = this.#givens.mayBeFaulty === true;
    return { roles: step.roles.slice(0, head.start), head, body };
  }

  #asGiven(head: Head): Head {
    const { header, headerRows, mayBeFaulty } = this.#givens;
    const isMissed = header === true && head.end === head.start && headerRows === undefined;
    if (isMissed && !this.#body && this.#isUnderNames(head.start)) {
      return { ...head, start: head.start - 1 };
    }
    // A first record that is wrong in every cell looks like a row of units.
    const first = this.#ahead.at(head.start);
    const isComplete = mayBeFaulty && head.end > head.start && first!.first === 0 &&
      namesEveryColumn(first!, first!.cells.length);
    const isNeedless = typeof header === "object" && !head.standsOut;
    let left = headerRows ?? (isNeedless ? 0 : isMissed || isComplete ? 1 : undefined);
    if (left === undefined) return head;
    let end = head.start;
    for (let line; left > 0 && (line = this.#ahead.at(end)); end++) if (line.filled > 0) left--;
    return { ...head, end };
  }

  /** For `#id` above a column of numbers, which passes for a comment unless there must be names. */
  #isUnderNames(at: number): boolean {
    const above = at > 0 ? this.#ahead.at(at - 1)! : undefined;
    return above !== undefined && above.filled === this.#ahead.at(at)!.cells.length;
  }

  #label(found: FineRole): void {
    const { line, item } = this.#ahead.shift();
    const isKeptAsItIs = this.#givens.isOneTable && found === "data";
    const role = line.filled === 0 && !isKeptAsItIs
      ? roleOfEmpty(line)
      : found === "opening"
      ? "note"
      : found;
    if (role === "data") this.#body!.add(line);
    if (role === "subtotal") this.#body!.startGroup();
    this.#recent = line.filled === 0 ? { ...this.#recent, isApart: true } : {
      role: found === "opening" ? "header" : role === "subtotal" ? "data" : role,
      isApart: false,
    };
    const names = found === "header" ? this.#body!.names : undefined;
    this.#emit(item, { role, table: this.#table, names });
  }
}

function firstStep(lines: Lines, hasNoTitle: boolean): Step {
  const [first] = lines.filled(0);
  const head = first &&
    (hasNoTitle ? { start: first[1], end: first[1], standsOut: false } : firstHead(lines));
  let length = head?.start ?? 0;
  while (!head && lines.at(length)) length++;
  return { roles: Array(length).fill("note"), head };
}

/** Of the notes between two tables, the first has those that touch it or start as footnotes do. */
function startOfTitle(lines: Lines, roles: Step["roles"]): number {
  let start = roles.findLastIndex((role) => role === "data") + 1;
  const touching = roles.indexOf("blank", start);
  if (touching >= 0 && roles.includes("note", touching)) start = touching;
  for (let at = start; at < roles.length; at++) {
    if (roles[at] === "note" && isFootnoteStart(lines.at(at)!.lead)) start = at + 1;
  }
  while (roles[start] === "blank") start++;
  return start;
}

function isFootnoteStart(text: string): boolean {
  return startsLikeNote(text) && !/^(?:#|table\b)/i.test(text);
}
