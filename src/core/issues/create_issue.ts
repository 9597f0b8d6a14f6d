import { CsvError, type Issue, type IssueCode } from "./csv_error.ts";

export type Position = Pick<Issue, "line" | "column" | "record" | "excerpt">;

export const START: Position = { line: 1, column: 1, record: 1, excerpt: "" };

/** The codes of damage, at which a strict reader throws. */
export const ERRORS = /^(?:unclosed|stray|invalid|too)_/;

/** `text` says what is wrong, and behind a semicolon what helps. */
export function createIssue(code: IssueCode, text: string, position: Position): Issue {
  const { line, column, record, excerpt } = position;
  const [, problem, hint] = /^((?:"(?:\\.|[^"\\])*"|[^;])*);? ?(.*)/s.exec(text)!;
  return {
    code,
    message: `line ${line}, column ${column}: ${text}`,
    severity: /skipped/.test(code) ? "info" : ERRORS.test(code) ? "error" : "warning",
    problem: `Line ${line}: ${problem}`,
    hint: hint!,
    line,
    column,
    record,
    excerpt,
  };
}

export function optionsError(message: string): CsvError {
  return new CsvError({
    code: "invalid_options",
    message,
    line: 0,
    column: 0,
    record: 0,
    excerpt: "",
  });
}

/** Text from the input, made short and safe enough for a message. */
export function quoted(text: string | null): string {
  return JSON.stringify(text !== null && text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** For a file that cannot be split, or a part that is not what was planned. */
export function splitError(message: string): CsvError {
  return new CsvError({ ...optionsError(message), message, code: "invalid_split" });
}
