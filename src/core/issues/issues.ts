/** The kinds of error and issue. */
export type IssueCode =
  | "unclosed_quote"
  | "stray_quote"
  | "suspect_quote"
  | "control_character"
  | "too_few_fields"
  | "too_many_fields"
  | "duplicate_header"
  | "suspect_header"
  | "title_skipped"
  | "row_skipped"
  | "not_data"
  | "invalid_encoding"
  | "invalid_value"
  | "untyped_column"
  | "ambiguous"
  | "repaired"
  | "limit_exceeded"
  | "not_csv"
  | "missing_column"
  | "unused_column"
  | "duplicate_value"
  | "invalid_split"
  | "invalid_options";

/** `"error"`: data was refused or is damaged. `"warning"`: a guess that may be wrong. */
export type Severity = "error" | "warning" | "info";

/** The key of the facts that an issue was made from. Equality, JSON and the console pass it over. */
const FACTS: unique symbol = /* @__PURE__ */ Symbol("facts");

/** A fault that was tolerated, or a guess that was made. */
export interface Issue {
  /** What kind of issue it is. */
  readonly code: IssueCode;
  /** Where it is, what is wrong and which option helps. */
  readonly message: string;
  /** How much it matters. */
  readonly severity: Severity;
  /** A sentence for whoever sent the file. It names no option. */
  readonly problem: string;
  /** What the programmer can do about it. */
  readonly hint: string;
  /**
   * The line as an editor shows it, from 1. It is 0 if the fault is in the options. For a row whose
   * line is not known, it counts rows.
   */
  readonly line: number;
  /** The character in that line, from 1. */
  readonly column: number;
  /** The record, from 1. Titles, the header and empty lines count; comments do not. */
  readonly record: number;
  /** A little of the input around the position. */
  readonly excerpt: string;
  /** For an issue about a cell: its column's name, if the columns have names. */
  readonly field?: string;
  /** For an issue about a cell: its text. */
  readonly value?: string;
  /** All the columns that `types` and `select` name and the header lacks. */
  readonly missing?: readonly string[];
  /** In a split: the byte in the whole file, from 0. `line` and `record` count within the split. */
  readonly offset?: number;
  /** In `concatCsv`: the key or the position of its source. */
  readonly source?: string | number;
}

/**
 * A fault that stops reading or writing. It has the fields of an {@linkcode Issue}, so
 * `onIssue` can make any issue fatal by throwing `new CsvError(issue)`.
 *
 * @example
 * ```ts
 * import { CsvError, parse } from "@rowflow/csv";
 *
 * try {
 *   parse("a,b\n1", { strict: true });
 * } catch (error) {
 *   if (error instanceof CsvError) console.log(error.code, error.line); // too_few_fields 2
 * }
 * ```
 */
export class CsvError extends Error implements Issue {
  /** Always `"CsvError"`. */
  override readonly name = "CsvError";
  /** What kind of fault it is. */
  declare readonly code: IssueCode;
  /** Always `"error"`. */
  declare readonly severity: Severity;
  /** A sentence for whoever sent the file. */
  declare readonly problem: string;
  /** What the programmer can do about it. */
  declare readonly hint: string;
  /**
   * The line as an editor shows it, from 1. It is 0 if the fault is in the options. For a row whose
   * line is not known, it counts rows.
   */
  declare readonly line: number;
  /** The character in that line, from 1. */
  declare readonly column: number;
  /** The record, from 1. */
  declare readonly record: number;
  /** A little of the input around the position. */
  declare readonly excerpt: string;
  /** For a fault in a cell: its column's name, if the columns have names. */
  declare readonly field?: string;
  /** For a fault in a cell: its text. */
  declare readonly value?: string;
  /** All the columns that `types` and `select` name and the header lacks. */
  declare readonly missing?: readonly string[];
  /** In a split: the byte in the whole file, from 0. `line` and `record` count within the split. */
  declare readonly offset?: number;
  /** In `concatCsv`: the key or the position of its source. */
  declare readonly source?: string | number;

  /** Makes an error from an issue. */
  constructor(issue: Issue, options?: { cause?: unknown }) {
    const { message, ...rest } = issue;
    super(message, options);
    Object.assign(this, rest, { severity: "error" });
    Object.defineProperty(this, FACTS, { value: Reflect.get(issue, FACTS) });
  }
}

/**
 * The facts of an issue, apart from its place. Code that must know anything about an issue asks
 * these, and never its sentences, which `createIssue` makes last. An issue is plain data.
 */
export interface IssueDetails {
  readonly code: IssueCode;
  /** Tells apart the issues of one code that are not treated alike. */
  readonly kind?: IssueKind | undefined;
  /** The default follows from the code. */
  readonly severity?: Severity | undefined;
  /** Whether cells or rows may be wrong if reading goes on, so that a reader throws unless it is heard. */
  readonly isHarmful?: boolean | undefined;
  /** What is wrong. It may hold text of the input or of the caller, in any form. */
  readonly cause: string;
  /** The same for whoever sent the file, if `cause` is in the programmer's terms. */
  readonly plainCause?: string | undefined;
  /** What was done about it. */
  readonly outcome?: Outcome | undefined;
  /** The ways to settle it. Any one of them will do. */
  readonly advice?: readonly Advice[] | undefined;
  /** The hint where there is no advice. */
  readonly hint?: string | undefined;
  /** Whether it is about the whole file, so that the sender is told no line. */
  readonly isOfFile?: boolean;
  /** Whether `cause` itself says where it is, as for a record that cannot be written. */
  readonly namesPlace?: boolean;
  /** Whether it also stands for any more of its kind, further down in the same column. */
  readonly isToldOnce?: boolean;
  readonly field?: string | undefined;
  readonly value?: string | undefined;
  readonly missing?: readonly string[] | undefined;
  /** For a fault that only some cells of a record show: their places in it, from 0. */
  readonly cells?: readonly number[] | undefined;
}

/**
 * An issue at an offset in some text, until its line and column are known.
 *
 * @internal
 */
export interface IssueAt extends IssueDetails {
  readonly offset: number;
}

export type IssueKind =
  // A quote inside a quoted field that neither closes it nor is escaped.
  | "lone quote"
  // A field that starts with a word in quotes, and goes on behind them.
  | "quoted word"
  // A file in which each line is one quoted cell.
  | "quoted lines"
  // A record that is wider than the header, as most of its table are.
  | "as most rows"
  // A cell that is simply not of its column's type.
  | "type error"
  // A record that sums up others.
  | "subtotal"
  // A table that is left out as a whole.
  | "other table"
  // A fault that only a note in a returned file shows.
  | "noted"
  | "gzip";

export type Outcome =
  | "field ended"
  | "quote text"
  | "bytes replaced"
  | "record kept"
  | "row skipped"
  | "row rejected"
  | "cell null"
  | "cell text"
  | "column text"
  | "rounded";

/** One thing that helps. It is spelt in the order of its members. */
export interface Advice {
  /** What to do. If there is an `option`, these are the words before it. */
  readonly action: string;
  readonly option?: string;
  readonly value?: string | number | boolean | null | undefined;
  readonly purpose?: string | undefined;
  /** The column that the advice would find. */
  readonly column?: string;
  /** Whether the option is the writer's, where the reader has one of the same name. */
  readonly isForWriting?: boolean;
  /** Whether it takes a program to follow it. */
  readonly needsCode?: boolean;
}

/** The advice to pass an option, as in `pass quote: null if quotes are plain text`. */
export function pass(option: string, value?: Advice["value"], purpose?: string): Advice {
  return { action: "pass", option, value, purpose };
}

// The one place where the facts of an issue become its `message`, `problem` and `hint`.

export interface Position extends Pick<Issue, "line" | "column" | "record" | "excerpt"> {
  /** The byte in the whole file, where a part of it is read. */
  readonly byte?: number;
  /** Whether lines count from the start of that part, so that only the byte is worth naming. */
  readonly isMidFile?: boolean;
  /** Which of several sources it is in. */
  readonly source?: string | number;
  /** Whether the line is not known, so that `line` and `record` only count rows. */
  readonly isCounted?: boolean | undefined;
}

export type RowPlace = Pick<Position, "line" | "record" | "isCounted">;

/** All that an issue was made from. It is plain data, so another thread can make it again. */
export interface IssueFacts {
  readonly details: IssueDetails;
  readonly position: Position;
}

export const START: Position = { line: 1, column: 1, record: 1, excerpt: "" };
const NOWHERE: Position = { line: 0, column: 0, record: 0, excerpt: "" };

/** The position of a row whose text is not at hand. */
export function startOfRow({ line, record, isCounted }: RowPlace): Position {
  return { ...START, line, record, isCounted };
}

/** The codes of damage, at which a strict reader throws. */
const DAMAGE: readonly IssueCode[] = [
  "unclosed_quote",
  "stray_quote",
  "too_few_fields",
  "too_many_fields",
  "invalid_encoding",
  "invalid_value",
  "duplicate_value",
];

const OUTCOMES: Readonly<Record<Outcome, string>> = {
  "field ended": "so its field ends with the line",
  "quote text": "and is read as text",
  "bytes replaced": "which are read as U+FFFD",
  "record kept": "and is kept",
  "row skipped": "so its row is skipped",
  "row rejected": "so its row is rejected",
  "cell null": "and is read as null",
  "cell text": "and stays text",
  "column text": "so the column stays text",
  "rounded": "and is rounded",
};

export function isDamage(code: IssueCode): boolean {
  return DAMAGE.includes(code);
}

export function createIssue(details: IssueDetails, position: Position): Issue {
  const { line, column, record, excerpt, byte, source } = position;
  const { code, field, value, missing } = details;
  const issue: { -readonly [Name in keyof Issue]: Issue[Name] } = {
    code,
    message: placeOf(details, position) + describeDetails(details),
    severity: details.severity ?? severityOf(code),
    problem: problemOf(details, position),
    hint: describeAdvice(details.advice) || details.hint || "",
    line,
    column,
    record,
    excerpt,
  };
  if (field !== undefined) issue.field = field;
  if (value !== undefined) issue.value = value;
  if (missing !== undefined) issue.missing = missing;
  if (byte !== undefined) issue.offset = byte;
  if (source !== undefined) {
    issue.source = source;
    issue.message = `source ${JSON.stringify(source)}, ${issue.message}`;
  }

  return Object.defineProperty(issue, FACTS, { value: { details, position } });
}

/** What a reader throws where it could have gone on. Nothing has been done, so it has no outcome. */
export function damageError(
  details: IssueDetails,
  position: Position,
  wayOn: Advice = pass("strict", false, "to read on"),
): CsvError {
  const advice = [...details.advice ?? [], wayOn];
  return createError({ ...details, outcome: undefined, advice }, position);
}

export function createError(
  details: IssueDetails,
  position: Position,
  options?: { cause?: unknown },
): CsvError {
  return new CsvError(createIssue(details, position), options);
}

/** An issue that a caller has made has no facts, and its message stands in for them. */
export function factsOf(issue: Issue): IssueFacts {
  const { code, message, line, column, record, excerpt, field, value, missing } = issue;
  return (issue as { [FACTS]?: IssueFacts })[FACTS] ?? {
    details: { code, cause: message, namesPlace: true, field, value, missing },
    position: { line, column, record, excerpt },
  };
}

export function optionsError(cause: string): CsvError {
  return createError({ code: "invalid_options", cause, namesPlace: true }, NOWHERE);
}

/** For a file that cannot be split, or a part that is not what was planned. */
export function splitError(cause: string, byte?: number): CsvError {
  const position = byte === undefined ? NOWHERE : { ...NOWHERE, byte };
  return createError({ code: "invalid_split", cause, namesPlace: true }, position);
}

/** The cause, the outcome and the advice in one sentence. `spell` may word advice in its own way. */
export function describeDetails(details: IssueDetails, spell = spellAdvice): string {
  const advice = describeAdvice(details.advice, spell);
  return withOutcome(details.cause, details.outcome) + (advice && `; ${advice}`);
}

export function spellAdvice({ action, option, value, purpose }: Advice): string {
  let text = action;
  if (option !== undefined) text += text === "" ? option : ` ${option}`;
  if (value !== undefined) text += `: ${JSON.stringify(value)}`;
  return purpose === undefined ? text : `${text} ${purpose}`;
}

function describeAdvice(advice: readonly Advice[] = [], spell = spellAdvice): string {
  let text = "";
  for (const one of advice) {
    const words = spell(one);
    if (words !== "") text += text === "" ? words : `, or ${words}`;
  }
  return text;
}

function withOutcome(cause: string, outcome: Outcome | undefined): string {
  return outcome ? `${cause}, ${OUTCOMES[outcome]}` : cause;
}

function placeOf({ namesPlace }: IssueDetails, position: Position): string {
  const { line, column, byte, isMidFile, isCounted } = position;
  if (isMidFile) return `byte ${byte}: `;
  if (namesPlace) return "";
  return isCounted ? `row ${line}: ` : `line ${line}, column ${column}: `;
}

/** The sender of a bad cell must mend it whatever has become of it, and so is not told that. */
function problemOf(details: IssueDetails, { line, byte, isMidFile, isCounted }: Position): string {
  const { cause, plainCause = cause, outcome, kind } = details;
  const isMoot = outcome === "row rejected" || kind === "type error";
  const text = isMoot ? plainCause : withOutcome(plainCause, outcome);
  if (details.namesPlace) return text;
  if (details.isOfFile) return text.charAt(0).toUpperCase() + text.slice(1);
  if (isMidFile) return `Byte ${byte}: ${text}`;
  return `${isCounted ? "Row" : "Line"} ${line}: ${text}`;
}

function severityOf(code: IssueCode): Severity {
  if (isDamage(code)) return "error";
  return code === "title_skipped" || code === "row_skipped" ? "info" : "warning";
}

/** Text from the input, made short and safe enough for a message. */
export function quoted(text: string | null): string {
  return JSON.stringify(text !== null && text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
