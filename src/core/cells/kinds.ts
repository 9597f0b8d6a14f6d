import { lazily } from "../../stream/helpers/lazily.ts";
import { splitAmount } from "./amounts.ts";

/**
 * What a cell's text looks like. A `period` such as `2024` may be a name as well as a value. A
 * `filler` such as `n/a` or `..` stands where a value is missing. A `word` is any other text.
 */
export type CellKind = "empty" | "filler" | "number" | "period" | "time" | "link" | "word";

const FILLER =
  /^(?:[(\[]?(?:#?n\.?\/?[ad]\.?|nan|nil|null|none|missing|unknown|tb[acd]|-?inf|x|\\n)[)\]]?|#[\w/]+[!?]|[$€£¥]?\s*[-–—−.…:*?]+\s*€?|\([a-z]{1,2}\))$/i;
const PERIOD = /^(?:1[6-9]|20)\d\d(?:\.0|\s?[-–/]\s?(?:\d\d){1,2})?$/;
/** A footnote's mark behind a value, as in `12.5 \1`, `340*` or `2007p`. */
const FOOTNOTE_MARK = /(?<=\d)(?:\s*\\\d+|\s*[*†‡¹²³]+|\s?[eprEPR]|\s*\((?:\d|[a-z])\))$/;
/** Digits with marks where a number may have them, which those of the list `1,2,3` are not. */
const NUMBER =
  /^[-+]?(?:(?:\d{1,3}(?:[,.'’\s]\d{2,3})*[,.'’\s]\d{3}|\d+)(?:[.,]\d*)?|[.,]\d+|\d+(?:\.\d+){2,})(?:e[-+]?\d+)?$/i;
const DATE = /\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}/.source;
const CLOCK = /\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?\s?(?:[ap]m|z|utc|[-+]\d\d(?::?\d\d)?)?/.source;
const TIME = new RegExp(`^(?:${DATE}(?:[T ]${CLOCK})?|${CLOCK})$`, "i");
const SPELT_DATE = lazily(() =>
  /^(?:\d\d?[-. ]+\p{L}{3,9}[-., ]+\d{2,4}|\p{L}{3,9}\.? \d\d?,? \d{4})(?:[ ,]+\d\d?:.*)?$/u
);
const LINK = /^(?:[a-z]{2,12}:\/\/[^\s,;|"]+|[\w.+-]+@[\w-]+\.[\w.-]+)$/i;

/** Longer text is no number or time, and the patterns need not be tried on it. */
const LONGEST_VALUE = 40;

/** Most cells are a plain number that is no year, a date in ISO 8601, or words that are no filler. */
const USUAL =
  /^(?:(?!(?:1[6-9]|20)\d\d\b)(-?\d{1,15}(?:\.\d{1,20})?)|(\d{4}-\d\d-\d\d)|[a-zA-Z_ ]{8,})$/;

/** Every guess about a header, a title, a table or a delimiter asks this. */
export function kindOf(cell: string): CellKind {
  const text = cell.trim();
  if (text === "") return "empty";
  const usual = text.length <= LONGEST_VALUE && USUAL.exec(text);
  if (usual) return usual[1] ? "number" : usual[2] ? "time" : "word";
  const kind = text.length <= LONGEST_VALUE && (/\d/.test(text) ? valueKind(text) : wordKind(text));
  return kind || (text.length < 2000 && LINK.test(text) ? "link" : "word");
}

function wordKind(text: string): CellKind | undefined {
  return FILLER.test(text) ? "filler" : /^(?:true|false)$/i.test(text) ? "number" : undefined;
}

function valueKind(text: string): CellKind | undefined {
  const bare = text.replace(FOOTNOTE_MARK, "");
  if (PERIOD.test(bare)) return "period";
  if (TIME.test(bare)) return "time";
  if (NUMBER.test(bare)) return "number";
  // The patterns for other scripts take long to make, and most names can do without them.
  if (/^[a-z_]+\d*$/.test(bare)) return undefined;
  if (SPELT_DATE().test(bare)) return "time";
  const amount = splitAmount(bare.replace(/^[<>~±]\s?|^[-–−]\s?|(?<=\d) ?[A-Z]{3}$/g, ""));
  return amount && NUMBER.test(amount.number) ? "number" : undefined;
}

export function isValue(kind: CellKind | undefined): boolean {
  return kind === "number" || kind === "time" || kind === "period";
}

/** The kind, for a rule to which a year is just a number and `n/a` just a word. */
export function broadKindOf(cell: string): CellKind {
  const kind = kindOf(cell);
  return kind === "period" ? "number" : kind === "filler" ? "word" : kind;
}

/** Text as it is written to keep Excel from making a number of it. */
export const WRAPPED = /^="[^"]*(?:""[^"]*)*"$/;

export function unwrap(text: string): string {
  return WRAPPED.test(text) ? text.slice(2, -1).replaceAll('""', '"') : text;
}
