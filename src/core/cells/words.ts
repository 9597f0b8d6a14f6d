// The words that stand for a value, or for the lack of one.
import { plainTruth } from "./numbers.ts";

const NO_VALUE = /#?n[./]?a\.?|n\.d\.|nan|nil|null|none|\\n|[-–—−]{1,3}|\.{1,3}|\?/.source;
/** These may say more than that there is no value: it is withheld, unbounded or in error. */
const REMARK = /#?n\.?\/?[ad]\.?|missing|unknown|tb[acd]|-?inf|x/.source;
const SPREADSHEET_ERROR = /#[\w/]+[!?]/.source;
const RULE = /[$€£¥]?\s*[-–—−.…:*?]+\s*€?/.source;
const FOOTNOTE = /\([a-z]{1,2}\)/.source;

const PLACEHOLDER = new RegExp(`^(?:${NO_VALUE})$`, "i");
const FILLER = new RegExp(
  `^(?:[([]?(?:${NO_VALUE}|${REMARK})[)\\]]?|${SPREADSHEET_ERROR}|${RULE}|${FOOTNOTE})$`,
  "i",
);

/** Whether a text means no value and nothing else, as `N/A` and `--` do. */
export function isPlaceholder(text: string): boolean {
  return PLACEHOLDER.test(text);
}

/** Whether a text stands where a value is missing: a placeholder, `#DIV/0!` or `(x)`. */
export function isFiller(text: string): boolean {
  return FILLER.test(text);
}

/** No placeholder or filler of letters is longer than `unknown`. */
const LONGEST_FILLER = 7;

/** Whether a text is only Latin letters and spaces, and no word for a value or its lack. Most text is. */
export function isPlainWords(text: string): boolean {
  if (!/^[a-z][a-z '&-]*$/i.test(text)) return false;
  if (text.length > LONGEST_FILLER) return true;
  return !isFiller(text) && plainTruth(text) === undefined;
}

/** What people write, and then what spreadsheets do in other languages. */
const TRUE = "TRUE T YES Y 1 " +
  "WAHR VRAI VERDADERO VERO VERDADEIRO WAAR SANT SAND SANN TOSI PRAWDA PRAVDA IGAZ DOĞRU " +
  "ADEVĂRAT CERT ИСТИНА ІСТИНА ΑΛΗΘΕΣ";
const FALSE = "FALSE F NO N 0 " +
  "FALSCH FAUX FALSO ONWAAR FALSKT FALSK USANN EPÄTOSI FAŁSZ NEPRAVDA HAMIS YANLIŞ " +
  "FALS ЛОЖЬ ХИБНІСТЬ ΨΕΥΔΕΣ";

const TRUTHS = /* @__PURE__ */ new Map(
  /* @__PURE__ */ [TRUE, FALSE].flatMap((words) =>
    words.split(" ").map((word) => [word, words === TRUE])
  ),
);

/** Reads any word for yes or no. */
export function anyTruth(text: string): boolean | undefined {
  return TRUTHS.get(text.toUpperCase());
}

/** Text as it is written to keep Excel from making a number of it. */
export const WRAPPED = /^="[^"]*(?:""[^"]*)*"$/;

export function unwrap(text: string): string {
  return WRAPPED.test(text) ? text.slice(2, -1).replaceAll('""', '"') : text;
}
