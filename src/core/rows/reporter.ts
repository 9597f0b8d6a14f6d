import { countFilled, isBlank } from "../cells/kinds.ts";
import { createIssue, quoted } from "../issues/create_issue.ts";
import { CsvError, type Issue, type IssueCode, type Notice } from "../issues/csv_error.ts";
import type { Block } from "../tokens/block.ts";
import { copy } from "../../stream/helpers/strings.ts";
import { OTHER_DELIMITERS, type Repair } from "../../guess/records/_repairer.ts";
import { fieldOfSeveralLines, rowsInTitle } from "../../guess/records/_runaway_quotes.ts";
import type { ReportOptions } from "./options.ts";

const STRICT_CODES: readonly IssueCode[] = [
  "unclosed_quote",
  "stray_quote",
  "invalid_encoding",
  "too_few_fields",
  "too_many_fields",
];

const CELL_CODES = /_quote$|^control_character$|^invalid_encoding$/;

const PATH =
  /^(?:(?:https?|file):\/\/\S+|[^"\r\n]+\.(?:[ctp]sv|tab|txt|dat|xlsx?)(?:\.gz|\.zip)?)$/i;
const LONGEST_PATH = 4096;

/** Tells `onIssue` about a record, or throws if the reader is strict. */
export class Reporter {
  /** The header, once it is known. */
  names: readonly string[] | undefined;
  readonly #options: ReportOptions;
  /** A dropped row of empty cells, until a record follows it. `null` once one has been reported. */
  #emptyRow: Issue | null | undefined;

  #isLoneCell = false;

  constructor(options: ReportOptions) {
    this.#options = options;
    if (typeof options.header === "object") this.names = options.header;
  }

  /** `notices` are in the order of their offsets. */
  report(block: Block, record: number, notices: readonly Notice[]): void {
    this.tell(block, record, notices, this.#options.strict);
  }

  tell(block: Block, record: number, notices: readonly Notice[], strict = false): void {
    const { onIssue } = this.#options;
    if (notices.length === 0 || !strict && !onIssue) return;
    const locator = block.locator(record);
    for (const { code, problem, offset } of notices) {
      const issue = {
        ...createIssue(code, problem, locator.locate(offset)),
        ...CELL_CODES.test(code) && this.#cellAt(block, record, offset),
      };
      if (strict && STRICT_CODES.includes(code)) throw new CsvError(issue);
      onIssue?.(issue);
    }
  }

  width(block: Block, record: number, expected: number): void {
    if (!this.#options.strict && !this.#options.onIssue) return;
    const width = block.width(record);
    const fields = width === 1 ? "1 field" : `${width} fields`;
    const problem = `this record has ${fields} where the table has ${expected}; ` +
      this.#likelyCause(block, record, expected);
    const notice: Notice = width < expected
      ? { code: "too_few_fields", problem, offset: block.start(record) }
      : {
        code: "too_many_fields",
        problem,
        offset: block.offset(block.firstField(record) + expected),
      };
    this.report(block, record, [notice]);
  }

  /** A row of empty cells is dropped by default. After the last record, it is only padding. */
  emptyRow(block: Block, record: number): void {
    if (!this.#options.onIssue || this.#emptyRow === null) return;
    this.#isLoneCell = block.width(record) === 1;
    const problem = this.#isLoneCell
      ? "an empty line in a table of one column is skipped, as are any more; pass skipEmptyLines: false to keep them"
      : "a row of empty cells is skipped, as are any more; pass skipEmptyLines: true to keep them";
    const position = block.locator(record).locate(block.start(record));
    this.#emptyRow ??= createIssue("row_skipped", problem, position);
    // A spreadsheet ends its padding with a line end, so this row was written as a record.
    if (block.isUnterminated(record)) this.recordFollows(1);
  }

  /** Whether an issue waits for `recordFollows`. */
  get awaitsRecord(): boolean {
    return Boolean(this.#emptyRow);
  }

  recordFollows(width: number): void {
    const issue = this.#emptyRow;
    if (!issue) return;
    // What looked like a table of one column was the title of a wider one.
    if (this.#isLoneCell && width > 1) return this.#emptyRow = undefined;
    this.#emptyRow = null;
    this.#options.onIssue!(issue);
  }

  /** An input of one line that names a file was most likely meant to be that file. */
  path(block: Block, record: number): void {
    if (block.width(record) > 1 || !block.isUnterminated(record)) return;
    const text = block.source(record);
    if (text.length > LONGEST_PATH || !PATH.test(text)) return;
    const problem = `${quoted(text)} looks like the name of a file; pass its content, ` +
      "as text, bytes or a stream";
    const issue = createIssue(
      "not_csv",
      problem,
      block.locator(record).locate(block.start(record)),
    );
    // Taken for a header, it would leave no row to show the mistake.
    const { header, onIssue } = this.#options;
    if (header === true || header === "auto") throw new CsvError(issue);
    onIssue?.(issue);
  }

  at(block: Block, record: number, code: IssueCode, problem: string): void {
    this.tell(block, record, [{ code, problem, offset: block.start(record) }]);
  }

  title(block: Block, record: number, advice: string): void {
    if (!this.#options.onIssue) return;
    const title = block.cells(record).find((cell) => !isBlank(cell));
    if (title === undefined) return;
    const problem = `the line ${quoted(title)} is skipped as a title; ${advice}`;
    this.at(block, record, "title_skipped", problem);
  }

  /** Damage in records that are left out matters only if it may have drawn rows into them. */
  leftOut(block: Block, from = 0, to = block.count): void {
    for (let record = from; this.#options.onIssue && record < to; record++) {
      const field = fieldOfSeveralLines(block, record);
      const matters = ({ code }: Notice) =>
        code === "ambiguous" || field !== undefined && code.endsWith("_quote");
      const told: Notice[] = block.noticesOf(record).filter(matters);
      if (told.length === 0 && field !== undefined) told.push(...rowsInTitle(block, record, field));
      this.tell(block, record, told);
    }
  }

  repair(block: Block, record: number, { problem, offset }: Repair): void {
    this.report(block, record, [{ code: "repaired", problem, offset }]);
  }

  #cellAt(block: Block, record: number, offset: number): Pick<Issue, "field" | "value"> {
    const at = block.fieldAt(record, offset);
    const field = this.names?.[at - block.firstField(record)];
    return { ...field && { field }, value: copy(block.cell(at)) };
  }

  #likelyCause(block: Block, record: number, expected: number): string {
    const cells = block.cells(record);
    const orRepair = this.#options.repair ? "" : ", or pass repair: true";
    const source = block.source(record);
    if (/[\r\n]./.test(source)) return `check its quotes${orRepair}`;
    if (cells.length > expected) {
      const hasSurplusEmpty = cells.length === expected + 1 && cells.includes("");
      return hasSurplusEmpty
        ? `remove the surplus delimiter${orRepair}`
        : "a cell may hold a delimiter without being quoted";
    }
    const fits = (other: string) => other !== " " && source.split(other).length === expected;
    if (cells.length === 1 && OTHER_DELIMITERS.some(fits)) {
      return `it has another delimiter; mend it${orRepair}`;
    }
    return countFilled(cells) === 1
      ? "it may be a note or a footer, which table: 0 leaves out"
      : "cells are missing from it, or a line end in a cell is not quoted";
  }
}
