// The one place where the facts of an issue become its `message`, `problem` and `hint`.

import { CsvError, FACTS, type Issue, type IssueCode, type Severity } from "./csv_error.ts";
import { type Advice, type Finding, type Outcome, pass } from "./finding.ts";

export interface Position extends Pick<Issue, "line" | "column" | "record" | "excerpt"> {
  /** The byte in the whole file, where a part of it is read. */
  readonly byte?: number;
  /** Whether lines count from the start of that part, so that only the byte is worth naming. */
  readonly isMidFile?: boolean;
  /** Whether the line is not known, so that `line` and `record` only count rows. */
  readonly isCounted?: boolean | undefined;
}

export type RowPlace = Pick<Position, "line" | "record" | "isCounted">;

/** All that an issue was made from. It is plain data, so another thread can make it again. */
export interface IssueFacts {
  readonly finding: Finding;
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

export function createIssue(finding: Finding, position: Position): Issue {
  const { line, column, record, excerpt, byte } = position;
  const { code, field, value, missing } = finding;
  const issue: { -readonly [Name in keyof Issue]: Issue[Name] } = {
    code,
    message: placeOf(finding, position) + describeFinding(finding),
    severity: finding.severity ?? severityOf(code),
    problem: problemOf(finding, position),
    hint: describeAdvice(finding.advice) || finding.hint || "",
    line,
    column,
    record,
    excerpt,
  };
  if (field !== undefined) issue.field = field;
  if (value !== undefined) issue.value = value;
  if (missing !== undefined) issue.missing = missing;
  if (byte !== undefined) issue.offset = byte;
  return Object.defineProperty(issue, FACTS, { value: { finding, position } });
}

/** What a reader throws where it could have gone on. Nothing has been done, so it has no outcome. */
export function damageError(
  finding: Finding,
  position: Position,
  wayOn: Advice = pass("strict", false, "to read on"),
): CsvError {
  const advice = [...finding.advice ?? [], wayOn];
  return createError({ ...finding, outcome: undefined, advice }, position);
}

export function createError(
  finding: Finding,
  position: Position,
  options?: { cause?: unknown },
): CsvError {
  return new CsvError(createIssue(finding, position), options);
}

/** An issue that a caller has made has no facts, and its message stands in for them. */
export function factsOf(issue: Issue): IssueFacts {
  const { code, message, line, column, record, excerpt, field, value, missing } = issue;
  return (issue as { [FACTS]?: IssueFacts })[FACTS] ?? {
    finding: { code, cause: message, namesPlace: true, field, value, missing },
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
export function describeFinding(finding: Finding, spell = spellAdvice): string {
  const advice = describeAdvice(finding.advice, spell);
  return withOutcome(finding.cause, finding.outcome) + (advice && `; ${advice}`);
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

function placeOf({ namesPlace }: Finding, position: Position): string {
  const { line, column, byte, isMidFile, isCounted } = position;
  if (isMidFile) return `byte ${byte}: `;
  if (namesPlace) return "";
  return isCounted ? `row ${line}: ` : `line ${line}, column ${column}: `;
}

/** The sender of a bad cell must mend it whatever has become of it, and so is not told that. */
function problemOf(finding: Finding, { line, byte, isMidFile, isCounted }: Position): string {
  const { cause, plainCause = cause, outcome, kind } = finding;
  const isMoot = outcome === "row rejected" || kind === "misfit";
  const text = isMoot ? plainCause : withOutcome(plainCause, outcome);
  if (finding.namesPlace) return text;
  if (finding.isOfFile) return text.charAt(0).toUpperCase() + text.slice(1);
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
