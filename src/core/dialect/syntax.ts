import { optionsError, quoted } from "../issues/create_issue.ts";
import { BOOLEAN, either, oneOf, type Rules, STRING } from "../issues/option_rules.ts";
import type { Dump } from "./backslashes.ts";
import type { Decimal, Dialect, Extended } from "./dialect.ts";

/** A dialect as any function takes it. */
export type Marks = Extended<Dialect>;

/** The marks, with what else is known about how a file is written. */
export interface Label extends Marks {
  readonly decimal?: Decimal | undefined;
  /** Whether detection chose that mark, rather than the caller or the default. */
  readonly isDecimalGuessed?: boolean | undefined;
  /** If each line of the file is quoted whole: the delimiter inside those quotes. */
  readonly innerDelimiter?: string | undefined;
}

/** A label with its defaults filled in. An empty string is a mark that is not in use. */
export interface Syntax extends Pick<Label, "isDecimalGuessed" | "innerDelimiter"> {
  readonly decimal: Decimal;
  readonly delimiter: string;
  readonly quote: string;
  readonly endQuote: string;
  readonly escape: string;
  /** Empty for any of CRLF, LF and CR. */
  readonly newline: string;
  readonly comment: string;
  readonly trim: boolean;
  readonly backslashes: Dump | false;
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
  backslashes: either(BOOLEAN, oneOf("postgresql", "mysql")),
};

export function toSyntax(given: Label): Syntax {
  const dialect = withDumpDefaults(given);
  const { delimiter = ",", newline = "", comment = "", trim = false } = dialect;
  const { backslashes = false, decimal = ".", isDecimalGuessed, innerDelimiter } = given;
  const quote = dialect.quote === undefined ? '"' : dialect.quote ?? "";
  const endQuote = quote && (dialect.endQuote ?? quote);
  const escape = backslashes ? "\\" : quote && (dialect.escape ?? endQuote);
  return {
    delimiter,
    quote,
    endQuote,
    escape,
    newline,
    comment,
    trim,
    backslashes,
    decimal,
    isDecimalGuessed,
    innerDelimiter,
  };
}

/** A database's dump has one dialect, so nothing of it is left to detection. */
export function withDumpDefaults(dialect: Marks): Marks {
  if (!dialect.backslashes) return dialect;
  const { delimiter = "\t", quote = null, trim = false } = dialect;
  // MySQL leaves a CR in a cell as it is.
  const lines = dialect.backslashes === "mysql" && { newline: dialect.newline ?? "\n" };
  return { ...dialect, ...lines, delimiter, quote, trim, escape: "\\" };
}

/** Like `toSyntax`, but throws `invalid_options` for a dialect that cannot be read. */
export function checkedSyntax(dialect: Label): Syntax {
  const problems = dialectProblems(dialect);
  if (problems.length > 0) throw optionsError(problems.join("; "));
  return toSyntax(dialect);
}

type Mark = Exclude<keyof Dialect, "trim" | "backslashes">;

const MARKS: readonly Mark[] = ["delimiter", "quote", "endQuote", "escape", "newline", "comment"];

export function dialectProblems(dialect: Marks): string[] {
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
function isUsual({ delimiter = ",", quote = '"', ...rest }: Marks): boolean {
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
