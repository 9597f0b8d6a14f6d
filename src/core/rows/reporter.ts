// How wide a table's records should be, and what is told or thrown when one is faulty.
import { copy, mostCommon, partitionPoint } from "../../stream/helpers/basics.ts";
import { extentOf, type Row } from "../cells/text.ts";
import type { Dialect, Syntax } from "../dialect/dialect.ts";
import {
  type Advice,
  createIssue,
  damageError,
  isDamage,
  type Issue,
  type IssueAt,
  type IssueCode,
  type IssueDetails,
  type Position,
} from "../issues/issues.ts";
import {
  BOOLEAN,
  COUNT,
  either,
  FUNCTION,
  listOf,
  oneOf,
  type Rule,
  STRING,
} from "../issues/option_rules.ts";
import type { Block } from "../tokens/block.ts";
import { FIELD_END, FIELD_SIZE } from "../tokens/layout.ts";
import { issuesBefore, type Locator, type RecordIssue, type Records } from "../tokens/records.ts";
import { breaksQuoting, isAboutQuotes, isUnclosed } from "../tokens/scanner.ts";

/** Options of {@linkcode parseRows}. */
export interface RowOptions {
  /**
   * Says that the table has a header. That changes the defaults of `skipRows` and `skipEmptyLines`,
   * and drops the empty last column that a delimiter at the end of each line makes.
   */
  header?: boolean | "auto" | readonly string[] | undefined;
  /** Records to skip, empty lines included. `"auto"`, the default with a header, skips a title. */
  skipRows?: number | "auto" | undefined;
  /** `true` by default. `"greedy"`, the default with a header, also drops rows of blank cells. */
  skipEmptyLines?: boolean | "greedy" | undefined;
  /** The positions of the cells to keep, from 0. */
  select?: readonly number[] | undefined;
  /**
   * `true` throws at every fault in quoting, encoding or row width, and `false` at none. By default a
   * fault that could change a value throws, unless there is an `onIssue`.
   */
  strict?: boolean | undefined;
  /** Mends rows that do not fit the table, and reports each change. */
  repair?: boolean | undefined;
  /** Gets every fault that is tolerated, and every guess. */
  onIssue?: ((issue: Issue) => void) | undefined;
}

/** The options, with what else bears on the records of a table. */
export interface RowConfig extends RowOptions, Pick<Dialect, "backslashes"> {
  /** Whether the records are those of one table in a report. */
  readonly table?: unknown;
  /** Whether a short row is going to be given empty cells, and nothing will see it before that. */
  readonly padsRows?: boolean | undefined;
  /** What an earlier part of the file has settled. It takes the place of a sample. */
  readonly known?: KnownRows | undefined;
}

export interface KnownRows {
  readonly widths?: Widths | undefined;
  /** The header as the file has it. */
  readonly header?: readonly string[] | undefined;
}

/** The options that decide what is told, and what is thrown. */
export type ReportOptions = Pick<
  RowConfig,
  "strict" | "repair" | "header" | "skipEmptyLines" | "onIssue" | "known"
>;

/** The rules for what every reader takes, at the values that need no guess. */
export const RECORD_RULES: Record<
  "header" | "skipRows" | "skipEmptyLines" | "strict" | "onIssue",
  Rule
> = {
  header: either(BOOLEAN, listOf(STRING)),
  skipRows: COUNT,
  skipEmptyLines: either(BOOLEAN, oneOf("greedy")),
  strict: BOOLEAN,
  onIssue: FUNCTION,
};

/** How many fields the records of a table have. It is plain data, so a split can carry it. */
export interface Widths {
  /** Those that a record should have. Unless the caller has named them, the first record says. */
  width?: number | undefined;
  /** The columns up to the last that has a name or a value. Empty cells beyond them are dropped. */
  readonly used?: number | undefined;
  /** If most rows are wider than the header: the width up to which a row is like them. */
  readonly usualWidth?: number | undefined;
  /** The width of all rows under the header, if a delimiter at the end makes it differ by one. */
  readonly rowWidth?: number | undefined;
}

interface Options {
  readonly header?: boolean | "auto" | readonly string[] | undefined;
  readonly strict?: boolean | undefined;
  readonly table?: unknown;
}

/** Rows that must have the same width for it to be the table's. */
export const FEW_ROWS = 32;

/** The rows of a sample that hold anything, under the names that the caller has given. */
function tableOf(sample: readonly Row[], { header }: Options): Row[] {
  const rows = sample.filter(extentOf);
  return typeof header === "object" ? [header, ...rows] : rows;
}

/** Whether a sample of the first records is long enough for `widthsOf`. */
export function showsWidths(sample: readonly Row[], options: Options): boolean {
  const last = sample.at(-1)!;
  // Whoever reads a report has waited for its first rows, and they show which columns are in use.
  if (options.table !== undefined && sample.length < FEW_ROWS) return false;
  if (!options.strict) return extentOf(last) > 0;
  const table = tableOf(sample, options);
  if (table.length >= FEW_ROWS) return true;
  return table.length > 1 && !rowWidthOf(table);
}

export function widthsOf(sample: readonly Row[], options: Options): Widths {
  const { header } = options;
  if (!header) return {};
  const table = tableOf(sample, options);
  const width = typeof header === "object" && header.length > 0 ? header.length : undefined;
  const rows = sample.filter(extentOf);
  // A cell beyond the header makes no column for the other rows.
  const used = rows[0] && (width ?? Math.min(rows[0].length, Math.max(...rows.map(extentOf))));
  return { width, used, usualWidth: usualWidthOf(table), rowWidth: rowWidthOf(table) };
}

function usualWidthOf([header = [], ...rows]: readonly Row[]): number | undefined {
  const widths = rows.filter((row) => extentOf(row) > header.length).map(({ length }) => length);
  if (2 * widths.length <= rows.length) return undefined;
  const usual = mostCommon(widths);
  const areEven = 2 * widths.filter((width) => width === usual).length > rows.length;
  return areEven ? usual : Number.MAX_SAFE_INTEGER;
}

function rowWidthOf([header, ...rows]: readonly Row[]): number | undefined {
  const width = rows[0]?.length;
  const areEven = rows.slice(0, FEW_ROWS - 1).every((row) => row.length === width);
  return areEven && Math.abs(width! - header?.length!) === 1 ? width : undefined;
}

/** How many cells a record gives. */
export function keptWidth(block: Records, record: number, { used = Infinity }: Widths): number {
  let width = block.width(record);
  while (width > used && block.isVacant(block.firstField(record) + width - 1)) width--;
  return width;
}

/** Whether a record is as wide as it should be. Only a strict reader minds a surplus delimiter. */
export function fits(block: Records, record: number, widths: Widths, strict = false): boolean {
  const width = block.width(record);
  if (width === (widths.width ?? width)) return true;
  return keptWidth(block, record, widths) === widths.used && (!strict || width === widths.rowWidth);
}

/** Whether the columns surely have names, from the file or from the caller. */
export function hasNames({ header }: Options): boolean {
  return typeof header === "object" ? header.length > 0 : header === true;
}

export function widthFault(width: number, expected: number): IssueDetails {
  const fields = width === 1 ? "field" : "fields";
  return {
    code: width < expected ? "too_few_fields" : "too_many_fields",
    cause: `this record has ${width} ${fields} where the table has ${expected}`,
  };
}

export const UNQUOTED_DELIMITER: Advice = {
  action: "a cell may hold a delimiter without being quoted",
};

// Which faults in quoting leave a record's cells in doubt, and what a reader does about a fault.

type Tolerance = Pick<RowOptions, "strict" | "onIssue">;

/** Whether a reader throws. By default it does at a harmful fault that nobody would hear of. */
export function isFatal(details: IssueDetails, { strict, onIssue }: Tolerance): boolean {
  if (strict) return isDamage(details.code);
  return details.isHarmful === true && strict === undefined && !onIssue;
}

/** Whether a record's issue is about a quote that can be read in another way. */
function isHarmfulQuote(
  block: Records,
  record: number,
  issue: IssueAt,
  tableWidth: number | undefined,
): boolean {
  if (issue.code !== "stray_quote" && !isUnclosed(issue)) return false;
  const at = positionAt(block, record, issue.offset);
  const field = block.firstField(record) + at;
  if (!block.isQuoted(field)) return at > 0 && endsBehindBackslash(block, field - 1);
  const content = contentOf(block, field);
  if (showsOtherEscape(content, block.syntax)) return true;
  if (isUnclosed(issue)) {
    return content.includes(block.syntax.delimiter) || hasTextBelow(block, record);
  }
  if (/[\r\n]/.test(content)) return true;
  // Within one line, any other reading would give the record another width.
  return block.width(record) !== tableWidth && mayBeSeveralCells(content, block.syntax);
}

/** The position in its record of the field that an offset lies in. */
export function positionAt(block: Records, record: number, offset: number): number {
  const second = block.firstField(record) + 1;
  return partitionPoint(block.width(record) - 1, (at) => block.offset(second + at) <= offset);
}

/** What stands between a field's quotes, with its escapes. */
function contentOf({ text, fields }: Records, field: number): string {
  return text.slice(fields[FIELD_SIZE * field], fields[FIELD_SIZE * field + FIELD_END]);
}

/** For `"a\", b"`, which is cut in two unless the backslash is an escape. */
function endsBehindBackslash(block: Records, field: number): boolean {
  return block.isQuoted(field) && block.cell(field).endsWith("\\");
}

/** For `"a \"b"` where quotes are doubled, and `"a ""b"` where they follow a backslash. */
function showsOtherEscape(content: string, { escape, endQuote }: Syntax): boolean {
  return content.includes((escape === endQuote ? "\\" : endQuote) + endQuote);
}

function hasTextBelow(block: Records, record: number): boolean {
  return block.text.slice(block.start(record + 1)).trim() !== "";
}

/**
 * Whether a field with lone quotes may be several, as `"x,1,"y"` is, or the start of one, as
 * `"he said "no"` is before `, twice"`. The pair in `"the "big" one, boxed"` is plainly text.
 */
function mayBeSeveralCells(content: string, { delimiter, quote, endQuote }: Syntax): boolean {
  if (content.includes(delimiter + quote)) return true;
  const arePaired = quote === endQuote && content.split(quote).length % 2 === 1;
  return !arePaired && (content.includes(delimiter) || content.includes(` ${quote}`));
}

/** Tells `onIssue` what is wrong with a record, or throws. */
export class Reporter<Found extends Records = Records> {
  protected readonly options: ReportOptions;
  /** Whether a quoted field has had a quote that is not escaped, and that seemed harmless. */
  #hasBrokenQuote = false;
  /** The width of the table, once a record above has shown it. */
  protected width: number | undefined;

  constructor(options: ReportOptions) {
    this.options = options;
  }

  /** For a record that becomes a row. It gives the faults that reject it, if there are any. */
  kept(block: Found, record: number, widths: Widths): Issue[] | undefined {
    widths.width ??= block.width(record);
    this.report(block, record, this.issuesOf?.(block, record, widths) ?? block.issuesOf(record));
    if (!fits(block, record, widths, this.options.strict)) this.#wrongWidth(block, record, widths);
    this.width = widths.width;
    return undefined;
  }

  /** For a record that is skipped, as it holds nothing. */
  blank(block: Found, record: number, widths: Widths): void {
    this.report(block, record, block.issuesOf(record));
    const width = block.width(record);
    const isOdd = width > 1 && width !== (widths.width ?? width) && width !== widths.rowWidth;
    if (isOdd && this.options.strict) this.#wrongWidth(block, record, widths);
  }

  /** `issues` are in the order of their offsets. */
  report(block: Found, record: number, issues: readonly IssueAt[]): void {
    let locate: Locator | undefined;
    for (const given of issues) {
      const isHarmful = isHarmfulQuote(block, record, given, this.width);
      const issue = isHarmful ? { ...given, isHarmful } : given;
      this.#hasBrokenQuote ||= breaksQuoting(issue) && !isUnclosed(issue) && !issue.isHarmful;
      const throws = isFatal(issue, this.options);
      if (!throws && !this.options.onIssue) continue;
      const details = this.detailed(block, record, issue);
      if (!throws && this.ignores?.(details)) continue;
      locate ??= block.locator(record);
      const position = locate(issue.offset);
      if (throws) throw damageError(details, position);
      this.tell(details, position);
    }
  }

  protected tell(details: IssueDetails, position: Position): void {
    this.options.onIssue?.(createIssue(details, position));
  }

  /** An issue, with what the record that it is in adds to it. */
  protected detailed(_block: Found, _record: number, issue: IssueAt): IssueDetails {
    return issue;
  }

  /** Whether nobody would hear of an issue. */
  protected ignores?(details: IssueDetails): boolean;

  /** All that there is to tell of a record, if that is more than the scanner has noticed. */
  protected issuesOf?(block: Found, record: number, widths: Widths): readonly IssueAt[];

  /** What may help where a record has another width. */
  protected adviceOnWidth?(block: Found, record: number, expected: number): Advice[];

  #wrongWidth(block: Found, record: number, widths: Widths): void {
    const [width, expected] = [block.width(record), widths.width!];
    const isShort = width < expected;
    const isHarmful = isShort
      ? this.#mayBePartOfCell(block, record)
      : hasNames(this.options) && extentOf(block.cells(record)) > (widths.used ?? expected);
    if (!isHarmful && !this.options.strict && !this.options.onIssue) return;
    this.report(block, record, [{
      ...widthFault(width, expected),
      kind: !isShort && width <= (widths.usualWidth ?? 0) ? "as most rows" : undefined,
      isHarmful,
      advice: this.adviceOnWidth?.(block, record, expected),
      offset: isShort ? block.start(record) : block.offset(block.firstField(record) + expected),
    }]);
  }

  /** In a file whose quotes are not escaped, `"12" pipe` above `of steel"` may be one cell. */
  #mayBePartOfCell(block: Found, record: number): boolean {
    return this.#hasBrokenQuote && block.issuesOf(record).some(isAboutQuotes);
  }
}

const CELL_CODES: readonly IssueCode[] = [
  "unclosed_quote",
  "stray_quote",
  "suspect_quote",
  "control_character",
  "invalid_encoding",
];

/** The search for a doubtful record may start anew at each record, so it must not go far. */
const MOST_PASSED = 256;

/** A reporter that also says which cell a fault is in, and which records it need not see. */
export class CellReporter extends Reporter<Block> {
  /** The header, once it is known. */
  #names: readonly string[] | undefined;

  constructor(options: ReportOptions) {
    super(options);
    const { header, known } = options;
    this.width = known?.widths?.width;
    if (typeof header === "object") this.#names = header;
    else if (header) this.#names = known?.header;
  }

  override kept(block: Block, record: number, widths: Widths): Issue[] | undefined {
    super.kept(block, record, widths);
    if (this.options.header === true) this.#names ??= block.cells(record);
    return undefined;
  }

  /** Whether there is nothing to tell of the width of any record that is like this one. */
  acceptsWidth(block: Block, record: number, widths: Widths): boolean {
    const { strict, onIssue } = this.options;
    if (fits(block, record, widths, strict)) return true;
    const isHarmless = block.width(record) < widths.width! || !hasNames(this.options);
    return isHarmless && !strict && !onIssue;
  }

  /** The first record from this one on of which there may be more to tell than its width. */
  nextDoubtful(block: Block, from: number, { width }: Widths): number {
    const { issues, count } = block;
    let at = issuesBefore(issues, from);
    const end = Math.min(issues.length, at + MOST_PASSED);
    for (; at < end; at++) {
      const issue = issues[at]!;
      if (block.width(issue.index) !== width || !this.passes(block, issue)) break;
    }
    return issues[at]?.index ?? count;
  }

  /** Whether an issue would come to nothing, as the quote in `12" pipe` does if nobody listens. */
  protected passes(block: Block, issue: RecordIssue): boolean {
    const { strict, onIssue } = this.options;
    if (strict || onIssue || issue.code !== "stray_quote") return false;
    return !breaksQuoting(issue) && !isHarmfulQuote(block, issue.index, issue, this.width);
  }

  /** Whether the next record that is kept is the header. */
  protected get awaitsHeader(): boolean {
    return this.options.header === true && !this.#names;
  }

  protected override detailed(block: Block, record: number, issue: IssueAt): IssueDetails {
    if (!CELL_CODES.includes(issue.code)) return issue;
    const at = positionAt(block, record, issue.offset);
    const value = copy(block.cell(block.firstField(record) + at));
    return { ...issue, field: this.#names?.[at] || undefined, value, cells: [at] };
  }
}
