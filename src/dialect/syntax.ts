import { optionsError, quoted } from "../issues/create_issue.ts";
import { BOOLEAN, either, oneOf, type Rules, STRING } from "../issues/option_rules.ts";
import type { Dialect } from "./dialect.ts";

/** A dialect with its defaults filled in. An empty string is a mark that is not in use. */
export interface Syntax {
  readonly delimiter: string;
  readonly quote: string;
  readonly endQuote: string;
  readonly escape: string;
  /** Empty for any of CRLF, LF and CR. */
  readonly newline: string;
  readonly comment: string;
  readonly trim: boolean;
  readonly backslashes: boolean;
}

const STRING_OR_NULL = either(STRING, oneOf(null));

export const DIALECT_RULES: Rules<Dialect> = {
  delimiter: STRING,
  quote: STRING_OR_NULL,
  endQuote: STRING_OR_NULL,
  escape: STRING_OR_NULL,
  newline: STRING,
  comment: STRING,
  trim: BOOLEAN,
  backslashes: BOOLEAN,
};

export function toSyntax(given: Dialect): Syntax {
  const dialect = withDumpDefaults(given);
  const { delimiter = ",", newline = "", comment = "", trim = false } = dialect;
  const { backslashes = false } = dialect;
  const quote = dialect.quote === undefined ? '"' : dialect.quote ?? "";
  const endQuote = quote && (dialect.endQuote ?? quote);
  const escape = backslashes ? "\\" : quote && (dialect.escape ?? endQuote);
  return { delimiter, quote, endQuote, escape, newline, comment, trim, backslashes };
}

/** A database's dump has one dialect, so nothing of it is left to detection. */
export function withDumpDefaults(dialect: Dialect): Dialect {
  if (!dialect.backslashes) return dialect;
  const { delimiter = "\t", quote = null, trim = false } = dialect;
  return { ...dialect, delimiter, quote, trim, escape: "\\" };
}

/** Like `toSyntax`, but throws `invalid_options` for a dialect that cannot be read. */
export function checkedSyntax(dialect: Dialect): Syntax {
  const problems = dialectProblems(dialect);
  if (problems.length > 0) throw optionsError(problems.join("; "));
  return toSyntax(dialect);
}

type Mark = Exclude<keyof Syntax, "trim" | "backslashes">;

const MARKS: readonly Mark[] = ["delimiter", "quote", "endQuote", "escape", "newline", "comment"];

export function dialectProblems(dialect: Dialect): string[] {
  const problems: string[] = [];
  if (isUsual(dialect)) return problems;
  for (const mark of MARKS) {
    const value = dialect[mark];
    const [expected, test] = DIALECT_RULES[mark];
    if (value === "") problems.push(`${mark} must not be empty`);
    else if (value !== undefined && !test(value)) return [`${mark} must be ${expected}`];
    else if (value?.isWellFormed() === false) problems.push(`${mark} holds half a character`);
  }
  return [...problems, ...conflicts(toSyntax(dialect))];
}

/** Nearly every dialect is one of these, and is spared the search for conflicts. */
function isUsual({ delimiter = ",", quote = '"', ...rest }: Dialect): boolean {
  const others = rest.endQuote ?? rest.escape ?? rest.newline ?? rest.comment ?? rest.backslashes;
  return others === undefined && quote === '"' && [",", ";", "\t", "|"].includes(delimiter);
}

/** Pairs of marks that a scanner could mistake for each other. */
function* conflicts(syntax: Syntax): Generator<string> {
  const { quote, endQuote, escape, newline } = syntax;
  const named = (mark: Mark) => `${mark} ${quoted(syntax[mark])}`;
  const starts = (a: string, b: string) => a !== "" && b !== "" && a.startsWith(b);
  const shares = (a: string, b: string) => [...a].some((character) => b.includes(character));
  const distinct = (mark: Mark) =>
    (mark !== "endQuote" || endQuote !== quote) && (mark !== "escape" || escape !== endQuote);

  for (const [a, b] of RIVALS) {
    if (!distinct(a) || !distinct(b)) continue;
    if (starts(syntax[a], syntax[b]) || starts(syntax[b], syntax[a])) {
      yield `${named(a)} and ${named(b)} cannot be told apart: one starts with the other`;
    }
  }
  for (const mark of MARKS) {
    if (mark === "newline" || !distinct(mark)) continue;
    const holdsNewline = newline ? syntax[mark].includes(newline) : /[\r\n]/.test(syntax[mark]);
    const reported = mark !== "escape" && starts(syntax[mark], newline);
    if (holdsNewline && !reported) yield `${named(mark)} holds a line end`;
  }
  const { comment } = syntax;
  if (syntax.backslashes) {
    const isLetterOrBackslash = (mark: Mark) => mark !== "escape" && /[\\.\w]/.test(syntax[mark]);
    const mark = MARKS.find(isLetterOrBackslash);
    if (mark) yield `${named(mark)} could not be escaped with a backslash`;
    if (syntax.trim) yield "trim does not go with backslashes";
  }
  if (shares(comment, newline) && !comment.includes(newline) && !starts(newline, comment)) {
    yield `${named("comment")} shares a character with the line end`;
  }
  if (escape !== endQuote && shares(escape, endQuote)) {
    yield `${named("escape")} shares a character with the end quote`;
  }
  const isReported = starts(endQuote, syntax.delimiter) || starts(endQuote, newline);
  if (
    !isReported && overlapsItself(endQuote) && shares(endQuote, `${syntax.delimiter}${newline} \t`)
  ) {
    yield `${named("endQuote")} can overlap itself, and shares a character with what may follow it`;
  }
  if (escape !== endQuote && overlapsItself(escape)) yield `${named("escape")} can overlap itself`;
}

const RIVALS: readonly (readonly [Mark, Mark])[] = [
  ["delimiter", "quote"],
  ["delimiter", "endQuote"],
  ["delimiter", "newline"],
  ["quote", "newline"],
  ["endQuote", "newline"],
  ["comment", "quote"],
  ["comment", "newline"],
];

function overlapsItself(mark: string): boolean {
  for (let at = 1; at < mark.length; at++) if (mark.startsWith(mark.slice(at))) return true;
  return false;
}
