import { optionsError } from "../issues/create_issue.ts";
import { BOOLEAN, either, oneOf, type Rules, SEE_MAIN, STRING } from "../issues/option_rules.ts";
import { type Dump, DUMPED_NULL, withBackslash, withoutBackslashes } from "./backslashes.ts";
import type { Decimal, Dialect } from "./dialect.ts";

/** The marks, with what else is known about how a file is written. */
export interface DialectLabel extends Dialect {
  readonly decimal?: Decimal | undefined;
  /** Whether detection chose that mark, rather than the caller or the default. */
  readonly isDecimalGuessed?: boolean | undefined;
  /** If each line of the file is quoted whole: the delimiter inside those quotes. */
  readonly innerDelimiter?: string | undefined;
}

/** A label with its defaults filled in. An empty string is a mark that is not in use. */
export interface Syntax {
  /** The label that it was made from. */
  readonly found: DialectLabel;
  readonly decimal: Decimal;
  readonly delimiter: string;
  readonly quote: string;
  readonly endQuote: string;
  readonly escape: string;
  /** Empty for any of CRLF, LF and CR. */
  readonly newline: string;
  readonly comment: string;
  readonly trim: boolean;
  readonly backslashes?: Dump;
  /** For a dump: gives the text that a field with a backslash stands for. */
  readonly unescape?: (content: string) => string;
  /** For a dump: one character as it is written. `next` is the character behind it. */
  readonly escaped?: (character: string, next?: string) => string;
}

const STRING_OR_NULL = /* @__PURE__ */ either(STRING, /* @__PURE__ */ oneOf(null));

export const MARK_RULES: Rules<Omit<Dialect, "backslashes">> = {
  delimiter: STRING,
  quote: STRING_OR_NULL,
  endQuote: STRING_OR_NULL,
  escape: STRING_OR_NULL,
  newline: STRING,
  comment: STRING,
  trim: BOOLEAN,
};

/** Fills in the defaults of a dialect that is no database's dump. */
export function plainSyntax(dialect: DialectLabel): Syntax {
  const { delimiter = ",", newline = "", comment = "", trim = false, decimal = "." } = dialect;
  const quote = dialect.quote === undefined ? '"' : dialect.quote ?? "";
  const endQuote = quote && (dialect.endQuote ?? quote);
  const escape = quote && (dialect.escape ?? endQuote);
  return { delimiter, quote, endQuote, escape, newline, comment, trim, decimal, found: dialect };
}

export function toSyntax(given: DialectLabel): Syntax {
  const { backslashes } = given;
  const syntax = plainSyntax(withDumpDefaults(given));
  const dump = backslashes && {
    escape: "\\",
    backslashes,
    unescape: (content: string) =>
      content === DUMPED_NULL ? content : withoutBackslashes(content, backslashes),
    escaped: (character: string, next?: string) => withBackslash(character, backslashes, next),
  };
  return Object.assign(syntax, dump);
}

/** A database's dump has one dialect, so nothing of it is left to detection. */
export function withDumpDefaults(dialect: Dialect): Dialect {
  if (!dialect.backslashes) return dialect;
  const { delimiter = "\t", quote = null, trim = false } = dialect;
  // MySQL leaves a CR in a cell as it is.
  const lines = dialect.backslashes === "mysql" && { newline: dialect.newline ?? "\n" };
  return { ...dialect, ...lines, delimiter, quote, trim, escape: "\\" };
}

/**
 * The syntax of a dialect that the core takes: no two marks have a character in common, and quotes
 * and escapes are one character each. Nearly every dialect is so, and none that is has a conflict.
 */
export function simpleSyntax(dialect: DialectLabel): Syntax {
  const syntax = plainSyntax(dialect);
  const { delimiter, quote, endQuote, escape, newline, comment } = syntax;
  const quoting = new Set([quote, endQuote, escape]);
  const marks = [delimiter, comment, newline || "\r\n", ...quoting];
  const all = marks.flatMap((mark) => [...new Set(mark)]);
  const areApart = new Set(all).size === all.length;
  const areShort = [...quoting].every((mark) => mark.length < 2);
  const areWhole = all.every((character) => character.isWellFormed());
  const areFilled = Object.keys(MARK_RULES).every((mark) => dialect[mark as keyof Dialect] !== "");
  if (areApart && areShort && areWhole && areFilled) return syntax;
  throw optionsError(`marks must differ, and a quote be one character${SEE_MAIN}`);
}
