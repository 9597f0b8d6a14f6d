import { optionsError, quoted } from "../issues/issues.ts";
import { oneOf, type Rules } from "../issues/option_rules.ts";
import { type Dialect, type DialectLabel, MARK_RULES, type Syntax, toSyntax } from "./dialect.ts";

export const DIALECT_RULES: Rules<Dialect> = {
  ...MARK_RULES,
  backslashes: oneOf("postgresql", "mysql"),
};

/** Like `toSyntax`, but throws `invalid_options` for a dialect that cannot be read. */
export function checkedSyntax(dialect: DialectLabel): Syntax {
  const problems = dialectProblems(dialect);
  if (problems.length > 0) throw optionsError(problems.join("; "));
  return toSyntax(dialect);
}

type Mark = Exclude<keyof Dialect, "trim" | "backslashes">;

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
function isUsual(dialect: Dialect): boolean {
  const { delimiter = ",", quote = '"', endQuote, escape, newline, comment, backslashes } = dialect;
  const hasMore = (endQuote ?? escape ?? newline ?? comment ?? backslashes) !== undefined;
  return !hasMore && quote === '"' && /^[,;\t|]$/.test(delimiter);
}

/** Pairs of marks that a scanner could mistake for each other. */
function* conflicts(syntax: Syntax): Generator<string> {
  const { quote, endQuote, escape, newline } = syntax;
  const named = (mark: Mark) => `${mark} ${quoted(syntax[mark])}`;
  const starts = (a: string, b: string) => a !== "" && b !== "" && a.startsWith(b);
  const shares = (a: string, b: string) => [...a].some((character) => b.includes(character));
  function distinct(mark: Mark): boolean {
    if (mark === "endQuote") return endQuote !== quote;
    return mark !== "escape" || escape !== endQuote;
  }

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
  const followers = `${syntax.delimiter}${newline} \t`;
  if (!isReported && overlapsItself(endQuote) && shares(endQuote, followers)) {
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

/**
 * Lists what keeps a dialect from being read back as it was written: empty marks, and marks that
 * can be mistaken for each other. An empty list means that the dialect is valid.
 *
 * @example
 * ```ts
 * import { validateDialect } from "@rowflow/csv";
 *
 * validateDialect({ delimiter: ";" }); // []
 * validateDialect({ delimiter: "" }); // ["delimiter must not be empty"]
 * ```
 */
export function validateDialect(dialect: Dialect): string[] {
  return dialectProblems(dialect);
}
