import { CsvError, type Issue, type IssueCode } from "./csv_error.ts";

export type Position = Pick<Issue, "line" | "column" | "record" | "excerpt">;

export const START: Position = { line: 1, column: 1, record: 1, excerpt: "" };

export function createIssue(code: IssueCode, problem: string, position: Position): Issue {
  const { line, column, record, excerpt } = position;
  const message = `line ${line}, column ${column}: ${problem}`;
  return { code, message, line, column, record, excerpt };
}

export function optionsError(message: string): CsvError {
  const nowhere = { line: 0, column: 0, record: 0, excerpt: "" };
  return new CsvError({ code: "invalid_options", message, ...nowhere });
}

/** Text from the input, made short and safe enough for a message. */
export function quoted(text: string | null): string {
  return JSON.stringify(text !== null && text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** For a file that cannot be split, or a part that is not what was planned. */
export function splitError(message: string): CsvError {
  return new CsvError({ ...optionsError(message), message, code: "invalid_split" });
}
