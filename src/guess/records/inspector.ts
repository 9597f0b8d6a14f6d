import { WRAPPED } from "../../core/cells/amounts.ts";
import { countFilled, isBlank } from "../../core/cells/text.ts";
import {
  type Advice,
  createIssue,
  CsvError,
  type Issue,
  type IssueAt,
  type IssueDetails,
  pass,
  type Position,
  quoted,
} from "../../core/issues/issues.ts";
import { type RowState, runawayField } from "../../core/rows/record_reader.ts";
import {
  CellReporter,
  type KnownRows,
  positionAt,
  type RowConfig,
  UNQUOTED_DELIMITER,
  type Widths,
} from "../../core/rows/reporter.ts";
import type { Block } from "../../core/tokens/block.ts";
import type { RecordIssue } from "../../core/tokens/records.ts";
import {
  breaksQuoting,
  type Finder,
  finder,
  isAboutQuotes,
  isUnclosed,
} from "../../core/tokens/scanner.ts";
import { isByColumn, otherTyping } from "../../core/types/column_type.ts";
import type { TypeOptions } from "../../core/types/type_table.ts";
import type { Doubt, TableFacts } from "../tables/line.ts";
import { fieldOfSeveralLines, holdsRows, rowsInTitle, suspectQuote } from "./runaway_quotes.ts";

/** How faults are dealt with where a record can be rejected, rather than the whole input. */
export interface FaultRules {
  /** Whether an issue rejects its record, which then carries it among its `faults`. */
  readonly rejectsRecord?: ((details: IssueDetails) => boolean) | undefined;
  /** Whether `onIssue` would drop such an issue, so that its words need not be made. */
  readonly isIgnored?: ((details: IssueDetails) => boolean) | undefined;
}

/** What the steps that guess about records are told. */
export interface RecordConfig
  extends Omit<RowConfig, "select">, FaultRules, Pick<TypeOptions, "types" | "otherTypes"> {
  readonly known?: KnownRows & { readonly table?: TableFacts | undefined } | undefined;
  /** Whether the file goes on behind the input. */
  readonly isCut?: boolean | undefined;
}

/** What those steps leave for others, and what they hear from later ones. */
export interface TableState extends RowState {
  /** Gives the start of the table, once that has been found. */
  tableFacts?: () => TableFacts | undefined;
  /** From the search for a title: whether the table under it starts with a header. */
  hasHeader?: boolean | undefined;
  /** From a reader of columns, at the end: whether the row on this line is a total that it leaves out. */
  leavesOut?: (line: number) => boolean;
}

// What is told of the rows that the labeller leaves out, or is in doubt about.

export const DOUBTS: Readonly<Record<Doubt, IssueDetails>> = {
  title: {
    code: "suspect_header",
    cause: "it is not clear whether this row is a title or starts the table",
    advice: [pass("skipRows", undefined, "to say how many rows precede the table")],
  },
  header: {
    code: "suspect_header",
    cause: "it is not clear whether the table's first row has names or is a record",
    advice: [pass("header", undefined, "to be sure")],
  },
  units: {
    code: "suspect_header",
    cause: "it is not clear whether the row under the names has their units or is a record",
    advice: [pass("headerRows", undefined, "to be sure")],
  },
};

const READ_ONLY_DATA: readonly Advice[] = [
  pass("table", 0),
  { action: "", option: "table", value: "all", purpose: "to read only data" },
];

/** For a record that is kept although it `looks` like none. If it `staysAnyway`, `table` would keep it too. */
export function notData(looks: string, staysAnyway = false): IssueDetails {
  return {
    code: "not_data",
    kind: staysAnyway ? "subtotal" : undefined,
    cause: `this record looks like ${looks}`,
    outcome: "record kept",
    advice: staysAnyway ? [{ action: "if it is one, leave it out yourself" }] : READ_ONLY_DATA,
  };
}

export const FURTHER_TABLE: IssueDetails = {
  code: "row_skipped",
  kind: "other table",
  severity: "warning",
  cause: "another table starts here, and is left out",
  advice: [pass("table", "all", "to read it")],
};

export const OTHER_NAMES: IssueDetails = {
  code: "suspect_header",
  cause: "this header has other columns than the one above, and its rows are read too",
  advice: [pass("table", 0, "to read only the first table")],
};

export const ROW_NAMES: IssueDetails = {
  code: "suspect_header",
  cause: "the header is one cell short, as R writes it, so the first column has no name",
  advice: [{ action: "if the last column is the one without, mend the header" }],
};

export const SEE_TITLES: Advice = {
  action: "",
  option: "parseTables",
  purpose: "gives titles too",
};

/** `isGuess` is for a row that does not say itself that it is no record. */
export function leftOut(looks: string, isGuess: boolean, advice: Advice): IssueDetails {
  return {
    code: "row_skipped",
    severity: isGuess ? "warning" : "info",
    cause: `this row looks like ${looks} and is left out, with any others up to the next record`,
    advice: [advice],
  };
}

const CONTROL_CHARACTERS = [
  ["\0", {
    cause: "a NUL character is kept as text",
    advice: [
      { action: "the file may be damaged" },
      pass("encoding", undefined, "if it is in UTF-16"),
    ],
  }],
  ["\ufeff", {
    cause: "a byte-order mark is kept as text",
    advice: [{ action: "files may have been joined end to end" }],
  }],
] as const;

const EMPTY_LINE: IssueDetails = {
  code: "row_skipped",
  cause: "an empty line in a table of one column is skipped, as are any more",
  advice: [pass("skipEmptyLines", false, "to keep them")],
  isToldOnce: true,
};

const EMPTY_ROW: IssueDetails = {
  code: "row_skipped",
  cause: "a row of empty cells is skipped, as are any more",
  advice: [pass("skipEmptyLines", true, "to keep them")],
  isToldOnce: true,
};

export const OTHER_DELIMITERS = [",", ";", "\t", "|", " "];

const PATH =
  /^(?:(?:https?|file):\/\/\S+|[^"\r\n]+\.(?:[ctp]sv|tab|txt|dat|xlsx?)(?:\.gz|\.zip)?)$/i;
const LONGEST_PATH = 4096;

/** A reporter that also tells of what is valid and yet likely to be wrong. It changes no row. */
export class Inspector extends CellReporter {
  readonly #config: RecordConfig;
  #text: string | undefined;
  #finders: Finder[] = [];
  /** A character is reported once for each column. */
  readonly #reported = new Set<string>();
  /** A dropped row of empty cells, until a record follows it. `null` once one has been reported. */
  #emptyRow: Issue | null | undefined;
  #isLoneCell = false;

  /** Those of the record that is being inspected, if it can be rejected. */
  #faults: Issue[] | undefined;

  constructor(config: RecordConfig) {
    super(config);
    this.#config = config;
  }

  override nextDoubtful(block: Block, from: number, widths: Widths): number {
    const to = super.nextDoubtful(block, from, widths);
    if (!this.options.onIssue || to === from) return to;
    const found = Math.min(...this.#findersFor(block).map((next) => next(block.start(from))));
    const control = found < block.text.length ? found : Infinity;
    const hasLongRecords = block.line(to) - block.line(from) > to - from ||
      block.isUnterminated(to - 1);
    if (control >= block.start(to) && !hasLongRecords) return to;
    for (let record = from; record < to; record++) {
      const isDoubtful = control < block.start(record + 1) ||
        fieldOfSeveralLines(block, record, widths.width! - 1) !== undefined;
      if (isDoubtful) return record;
    }
    return to;
  }

  override kept(block: Block, record: number, widths: Widths): Issue[] | undefined {
    this.#recordFollows(block.width(record));
    if (block.number(record) === 1) this.#path(block, record);
    const mayReject = this.#config.rejectsRecord && !this.awaitsHeader;
    const faults = mayReject ? [] : undefined;
    this.#faults = faults;
    super.kept(block, record, widths);
    this.#faults = undefined;
    return faults?.length ? faults : undefined;
  }

  protected override ignores(details: IssueDetails): boolean {
    return !this.#isFault(details) && this.#config.isIgnored?.(details) === true;
  }

  protected override tell(details: IssueDetails, position: Position): void {
    if (!this.#isFault(details)) return super.tell(details, position);
    const outcome = details.outcome && "row rejected";
    this.#faults!.push(createIssue({ ...details, severity: "error", outcome }, position));
  }

  #isFault(details: IssueDetails): boolean {
    return this.#faults !== undefined && this.#config.rejectsRecord!(details);
  }

  override blank(block: Block, record: number, widths: Widths): void {
    super.blank(block, record, widths);
    const { onIssue, skipEmptyLines } = this.options;
    if (widths.width === undefined) return;
    // Only in a table of one column may an empty line be a row whose cell is empty.
    if (block.width(record) === 1 && widths.width > 1) return;
    if (onIssue && skipEmptyLines === undefined && this.#emptyRow !== null) {
      this.#holdEmptyRow(block, record);
    }
  }

  at(block: Block, record: number, details: IssueDetails): void {
    this.report(block, record, [{ ...details, offset: block.start(record) }]);
  }

  title(block: Block, record: number, advice: Advice, isGuess = false): void {
    if (!this.options.onIssue) return;
    const title = block.cells(record).find((cell) => !isBlank(cell));
    if (title === undefined) return;
    const cause = `the line ${quoted(title)} is skipped as a title`;
    const severity = isGuess ? "warning" : "info";
    this.at(block, record, { code: "title_skipped", severity, cause, advice: [advice] });
  }

  /** A guess about the file holds for all of it, even if it was made in a table that is left out. */
  guessesIn(block: Block): void {
    for (const issue of block.issues) {
      if (issue.code === "ambiguous") this.report(block, issue.index, [issue]);
    }
  }

  /** Damage in records that are left out matters only if it may have drawn rows into them. */
  leftOut(block: Block, from = 0, to = block.count): void {
    const { onIssue } = this.options;
    if (!onIssue && block.issues.length === 0) return;
    for (let record = from; record < to; record++) {
      const isRunaway = runawayField(block, record) !== undefined;
      const matters = (issue: IssueDetails) =>
        isAboutQuotes(issue) ? isRunaway : issue.code === "ambiguous";
      const told: IssueAt[] = block.issuesOf(record).filter(matters);
      const field = onIssue && told.length === 0 ? fieldOfSeveralLines(block, record) : undefined;
      if (field !== undefined) told.push(...rowsInTitle(block, record, field));
      this.report(block, record, told);
    }
  }

  protected override issuesOf(
    block: Block,
    record: number,
    { width }: Widths,
  ): readonly IssueAt[] {
    const issues = block.issuesOf(record).filter((issue) => !this.#isWrapping(block, issue));
    if (!this.options.onIssue) return issues;
    const more = this.#controlCharacters(block, record);
    // Damaged quotes have been reported as such.
    const isSound = width! > 1 &&
      !issues.some((issue) => breaksQuoting(issue) || issue.code === "suspect_quote");
    const field = isSound ? fieldOfSeveralLines(block, record, width! - 1) : undefined;
    if (field !== undefined && holdsRows(block, record, field, width!)) {
      more.push(suspectQuote(block, field));
    }
    if (more.length === 0) return issues;
    return [...issues, ...more].sort((a, b) => a.offset - b.offset);
  }

  protected override passes(block: Block, issue: RecordIssue): boolean {
    return super.passes(block, issue) || this.#isWrapping(block, issue);
  }

  /** A type by column reads `="007"` as text, so that its quotes are no fault. */
  #isWrapping(block: Block, { code, index, offset }: RecordIssue): boolean {
    if (code !== "stray_quote" || !isByColumn(otherTyping(this.#config))) return false;
    return WRAPPED.test(block.cell(block.firstField(index) + positionAt(block, index, offset)));
  }

  protected override adviceOnWidth(block: Block, record: number, expected: number): Advice[] {
    return adviceOnWidth(block, record, expected, this.options.repair);
  }

  /** A row of empty cells is dropped by default. After the last record, it is only padding. */
  #holdEmptyRow(block: Block, record: number): void {
    this.#isLoneCell = block.width(record) === 1;
    const position = block.locator(record)(block.start(record));
    this.#emptyRow ??= createIssue(this.#isLoneCell ? EMPTY_LINE : EMPTY_ROW, position);
    // A spreadsheet ends its padding with a line end, so this row was written as a record.
    if (block.isUnterminated(record)) this.#recordFollows(1);
  }

  #recordFollows(width: number): void {
    const issue = this.#emptyRow;
    if (!issue) return;
    // What looked like a table of one column was the title of a wider one.
    const wasTitle = this.#isLoneCell && width > 1;
    this.#emptyRow = wasTitle ? undefined : null;
    if (!wasTitle) this.options.onIssue!(issue);
  }

  /** An input of one line that names a file was most likely meant to be that file. */
  #path(block: Block, record: number): void {
    if (block.width(record) > 1 || !block.isUnterminated(record)) return;
    const text = block.source(record);
    if (text.length > LONGEST_PATH || !PATH.test(text)) return;
    const issue = createIssue({
      code: "not_csv",
      cause: `${quoted(text)} looks like the name of a file`,
      advice: [{ action: "pass its content, as text, bytes or a stream" }],
    }, block.locator(record)(block.start(record)));
    // Taken for a header, it would leave no row to show the mistake.
    const { header, onIssue } = this.options;
    if (header === true || header === "auto") throw new CsvError(issue);
    onIssue?.(issue);
  }

  #controlCharacters(block: Block, record: number): IssueAt[] {
    const issues: IssueAt[] = [];
    const first = block.firstField(record);
    const end = block.end(record);
    this.#findersFor(block).forEach((next, kind) => {
      if (next(block.start(record)) >= end) return;
      const [character, details] = CONTROL_CHARACTERS[kind]!;
      for (let column = 0; column < block.width(record); column++) {
        const key = character + column;
        if (this.#reported.has(key) || !block.cell(first + column).includes(character)) continue;
        this.#reported.add(key);
        const offset = next(block.offset(first + column));
        issues.push({ ...details, code: "control_character", isToldOnce: true, offset });
      }
    });
    return issues;
  }

  #findersFor({ text }: Block): Finder[] {
    if (text !== this.#text) {
      this.#finders = CONTROL_CHARACTERS.map(([one]) => finder(text, one));
    }
    this.#text = text;
    return this.#finders;
  }
}

/** The likely reason why a record has another width than `expected`, and what helps. */
function adviceOnWidth(
  block: Block,
  record: number,
  expected: number,
  repairs = false,
): Advice[] {
  const cells = block.cells(record);
  const source = block.source(record);
  const orRepair = repairs ? [] : [pass("repair", true)];
  const hasOpenQuote = block.issuesOf(record).some(isUnclosed);
  if (hasOpenQuote || /[\r\n]./.test(source)) return [{ action: "check its quotes" }, ...orRepair];
  if (cells.length === expected + 1 && cells.includes("")) {
    return [{ action: "remove the surplus delimiter" }, ...orRepair];
  }
  if (cells.length > expected) {
    return [UNQUOTED_DELIMITER];
  }
  const fits = (other: string) => other !== " " && source.split(other).length === expected;
  if (cells.length === 1 && OTHER_DELIMITERS.some(fits)) {
    return [{ action: "it has another delimiter; mend it" }, ...orRepair];
  }
  if (countFilled(cells) === 1) {
    const action = "it may be a note or a footer, which";
    return [{ action, option: "table", value: 0, purpose: "leaves out" }];
  }
  return [{ action: "cells are missing from it, or a line end in a cell is not quoted" }];
}
