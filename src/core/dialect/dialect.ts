import { optionsError } from "../issues/issues.ts";
import {
  BOOLEAN,
  COUNT,
  either,
  oneOf,
  type Rules,
  SEE_MAIN,
  STRING,
} from "../issues/option_rules.ts";

/** How a file marks its fields and records. Every mark may be a string of any length. */
export interface Dialect {
  /** Separates fields. Detected, or else `,`. */
  delimiter?: string | undefined;
  /** Opens a quoted field. Detected, or else `"`. With `null`, quotes are plain text. */
  quote?: string | null | undefined;
  /** Closes a quoted field. The default is `quote`. */
  endQuote?: string | null | undefined;
  /** Inside quotes, makes an end quote or itself plain text. The default is to double the quote. */
  escape?: string | null | undefined;
  /** Ends a record. By default CRLF, LF and CR all do, and CRLF is written. */
  newline?: string | undefined;
  /** Lines that start with this are skipped. */
  comment?: string | undefined;
  /** Drops spaces and tabs around fields, outside quotes. Detected, or else `false`. */
  trim?: boolean | undefined;
  /**
   * The database whose dump this is: a backslash escapes what follows it, and `\N` is `null`. The
   * delimiter is then a tab and there are no quotes, unless you give them.
   */
  backslashes?: "postgresql" | "mysql" | undefined;
}

/** The mark before a number's fraction. */
export type Decimal = "." | ",";

/** What detection found out about a file. Every reader and writer takes it as its options. */
export interface DetectedDialect extends Dialect {
  /** Separates fields. */
  delimiter: string;
  /** Opens a quoted field, or `null` if quotes are plain text. */
  quote: string | null;
  /** The same as the end quote if that is doubled. */
  escape: string | null;
  /** The sample's line end, or `undefined` if it has none or several kinds. */
  newline: string | undefined;
  /** The WHATWG name of the encoding, `cp437` or `cp850`. Text and plain ASCII count as `utf-8`. */
  encoding: string;
  /** Whether fields are padded with spaces. */
  trim: boolean;
  /** How many records precede the table, empty lines included. */
  skipRows: number;
  /** Whether the table's first row looks like names. */
  header: boolean;
  /** The mark before a number's fraction. */
  decimal: Decimal;
  /** From 0 to 1: how well the delimiter fits, and by what margin. Under 0.5, check the result. */
  confidence: number;
  /** Whether it starts with a byte-order mark. */
  bom: boolean;
  /** Whether it starts with Excel's `sep=` line. */
  sepLine: boolean;
  /** Whether it ends with a line end. It is `true` where `onDialect` has not seen the end yet. */
  trailingNewline: boolean;
}

/** Decides on a dialect from the start of a file. What it leaves out is as in RFC 4180. */
export type Detector = (sample: string) => Partial<Dialect>;

// The escapes of PostgreSQL's COPY and of MySQL's dumps.

export const DUMPED_NULL = "\\N";

/** A line with which PostgreSQL ends its data, in its text format and in CSV. */
export const END_OF_DUMP = "\\.";

export type Dump = NonNullable<Dialect["backslashes"]>;

/** The letters that stand for control codes. */
const CONTROLS: Readonly<Record<string, string>> = {
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  Z: "\x1a",
  0: "\0",
};
const LETTERS = { postgresql: "bfnrtv", mysql: "bnrtZ0" };

const BYTE = /\\(?:[0-7]{1,3}|x[\da-fA-F]{1,2})/g;
const ESCAPE = /((?:\\(?:[0-7]{1,3}|x[\da-fA-F]{1,2}))+)|\\([^])/g;

function withoutBackslashes(text: string, dump: Dump): string {
  const plain = (next: string) => LETTERS[dump].includes(next) ? CONTROLS[next]! : next;
  // MySQL has no escapes by number: its `\01` is a NUL and a digit.
  return dump === "mysql"
    ? text.replace(/\\([^])/g, (_, next) => plain(next))
    : text.replace(ESCAPE, (_, bytes, next) => bytes ? decodeBytes(bytes) : plain(next));
}

/** Bytes that are no UTF-8 stand for the characters of their numbers. */
function decodeBytes(escapes: string): string {
  const bytes = escapes.match(BYTE)!.map((one) =>
    (one[1] === "x" ? parseInt(one.slice(2), 16) : parseInt(one.slice(1), 8)) & 0xff
  );
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(Uint8Array.from(bytes));
  return text.includes("\ufffd") ? bytes.map((byte) => String.fromCharCode(byte)).join("") : text;
}

/** One character in a form that the database reads back. `next` is the character behind it. */
function withBackslash(character: string, dump: Dump, next = ""): string {
  // PostgreSQL would read a digit behind `\0` as a part of that escape.
  const shared = /[0-7]/.test(next) ? "bnrt" : "bnrt0";
  const letters = dump === "mysql" ? LETTERS.mysql : shared;
  const letter = [...letters].find((letter) => CONTROLS[letter] === character);
  if (letter) return `\\${letter}`;
  // deno-lint-ignore no-control-regex
  const needsNumber = dump !== "mysql" && /[\w.\0\x1a]/.test(character);
  return `\\${needsNumber ? character.charCodeAt(0).toString(8).padStart(3, "0") : character}`;
}

/** Excel's way to name the delimiter: one character, perhaps repeated, or a few signs. */
const SEP_LINE = /^sep=(([^\r\n])\2*|[^\w\s"]{2,4})(?:\r\r\n|\r\n|\n|\r|$)/i;
const LINES_COMPARED = 8;

export function looksLikeSepLine(text: string): boolean {
  return SEP_LINE.test(text);
}

/** The delimiter that a text's first line names, and that line's length. */
export function readSepLine(text: string): { delimiter: string; length: number } | undefined {
  const [line, mark = "", repeated] = SEP_LINE.exec(text) ?? [];
  if (line === undefined) return undefined;
  const { length } = line;
  const below = text.slice(length).split(/[\r\n]+/, LINES_COMPARED).slice(0, -1);
  const first = /^.*/.exec(text.slice(length))![0];
  const isInUse = [first, ...below].every((row) => row.includes(mark));
  if (repeated === undefined) return isInUse ? { delimiter: mark, length } : undefined;
  // Saving a file again pads the line to the table's width, so `sep=;;` mostly means `;`.
  const isLong = isInUse && !first.replaceAll(mark, "").includes(repeated) &&
    !first.endsWith(mark);
  return { delimiter: isLong ? mark : repeated, length };
}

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

/** What `sniff` gives besides a dialect. Stages that have no use for it let it pass. */
export const SNIFFED_RULES = {
  encoding: STRING,
  skipRows: /* @__PURE__ */ either(COUNT, /* @__PURE__ */ oneOf("auto")),
  header: BOOLEAN,
  confidence: ["a number", (value: unknown) => typeof value === "number"],
  bom: BOOLEAN,
  sepLine: BOOLEAN,
  trailingNewline: BOOLEAN,
} as const;

// What a writer and detection agree on, so that written text is read back as it was meant: the writer
// quotes each cell that `misleads`, and a file in which no bare cell does so is read as RFC 4180.

const OTHER_DELIMITER = /[;\t|]/;
/** These are common in plain text, and must prove themselves. */
export const RARE_DELIMITERS = [" ", ":", "#", "^", "~", "¦", "\x01", "\x1f"];
const RARE_DELIMITER = /* @__PURE__ */ new RegExp(`[${/* @__PURE__ */ RARE_DELIMITERS.join("")}]`);
/** A formula's guard is no opening quote, and a `|` is part of such a formula. */
const GUARDED = /^'[-=+@]/;

/** What the first row of a file says of the others. */
export interface FirstRow {
  readonly width: number;
  readonly hasRareDelimiter: boolean;
}

export function firstRowOf(width: number, line: string): FirstRow {
  return { width, hasRareDelimiter: RARE_DELIMITER.test(line) };
}

/** Several cells, as many as the first row has, speak for the delimiter whatever they hold. */
export function isRegularRow(width: number, first: FirstRow | undefined): boolean {
  return width > 1 && width === first?.width;
}

/**
 * Whether one field of a row that is not regular suggests another dialect. The fields have their
 * quotes, and `first` is absent for the first row itself.
 */
export function misleads(
  fields: readonly string[],
  at: number,
  first: FirstRow | undefined,
  delimiter: string,
): boolean {
  const field = fields[at]!;
  if (field.startsWith('"')) return false;
  if (GUARDED.test(field)) return delimiter === "," && /[;\t]/.test(field);
  if (field.startsWith("'") || field.endsWith("'")) return true;
  // Only the comma is read without being named, and so has to hold its own against other delimiters.
  if (delimiter !== ",") return false;
  if (OTHER_DELIMITER.test(field)) return true;
  // Under one name, `1,5` may be one number.
  if (first?.width === 1 && fields.length === 2 && /\d/.test(field)) return true;
  if (!RARE_DELIMITER.test(field)) return false;
  // One line shows no rare delimiter. Lines of words that the first does not split are names or phrases.
  return first !== undefined && (first.hasRareDelimiter || /\d/.test(field));
}
