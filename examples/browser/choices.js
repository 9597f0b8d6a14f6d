// The settings that the page offers, and the words that it has for them.

const MARKS = {
  ",": "comma",
  ";": "semicolon",
  "\t": "tab",
  "|": "vertical bar",
  " ": "space",
  ":": "colon",
};

const ENCODINGS = [
  ...["utf-8", "utf-16le", "utf-16be"],
  ...[1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257].map((page) => `windows-${page}`),
  ...["macintosh", "cp437", "cp850", "shift_jis", "gbk", "big5", "euc-kr"],
];

const LOCALES = [
  "en-US",
  "en-GB",
  "de-DE",
  "fr-FR",
  "es-ES",
  "it-IT",
  "nl-NL",
  "pl-PL",
  "pt-BR",
  "ja-JP",
];
const countries = new Intl.DisplayNames("en", { type: "region" });

/** For each control, its labels and their values. The first is the default. */
export const CHOICES = {
  delimiter: [["Detect"], ...Object.entries(MARKS).map(([mark, name]) => [name, mark])],
  encoding: [["Detect"], ...ENCODINGS.map((name) => [name, name])],
  header: [["Detect"], ["In the first row", true], ["None", []]],
  table: [["The first"], ["The second", 1], ["The third", 2], ["All of them", "all"]],
  locale: [["Detect"], ...LOCALES.map((tag) => [`As in ${countries.of(tag.slice(3))}`, tag])],
  onInvalid: [["Reject it", "skip"], ["Keep it", "keep"]],
};

const TYPES = {
  string: "text",
  number: "number",
  bigint: "large number",
  percent: "percentage",
  boolean: "yes or no",
  date: "date",
};

/** Each type that a column can be given, with its label. */
export function typeChoices({ type, currency }) {
  const labels = { ...TYPES, ...currency && { [type]: `amount in ${currency}` } };
  return Object.entries(type === "any" ? { any: "mixed", ...labels } : labels);
}

/** What was found about a column, and the label of the button that acts on it. */
export function describeOffer(name, type) {
  return [`Most cells of ${name} are ${TYPES[type]}s.`, `Read them as ${TYPES[type]}s`];
}

export function describeFailure({ code, problem }) {
  if (code !== "not_csv") return `${problem}.`;
  return `${problem}. Open it in the program that made it, and save it as CSV.`;
}

/** The codes of the issues about a column that has stayed text. */
export const DOUBTS = ["untyped_column", "ambiguous"];

/** `03/04/2024` and `1.200`, which are read in one way here and in another there. */
const TWO_WAYS = /^(?:0?\d|1[0-2])([-/.])(?:0?\d|1[0-2])\1\d|^\D*\d{1,3}[.,]\d{3}\D*$/;

/** An issue for the visitor, with the setting that settles it if the page has one. */
export function sentenceOf({ code, problem, value = "" }) {
  const isLocal = DOUBTS.includes(code) && TWO_WAYS.test(value.trim());
  return isLocal ? `${problem}. Say which under “Numbers and dates”` : problem;
}

export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function describeDialect({ delimiter, encoding, decimal }) {
  const mark = decimal === "," ? ", decimal comma" : "";
  return `Separated by ${MARKS[delimiter] ?? JSON.stringify(delimiter)}, ${encoding}${mark}.`;
}

/** A whole program, for Deno or Node, that reads the file from the folder where it runs. */
export function codeFor(fileName, options) {
  const lines = Object.entries(options).map(([name, value]) => `  ${name}: ${literalOf(value)},\n`);
  return `import { importCsv } from "@rowflow/csv";
import { openFile } from "@rowflow/csv/file";

const file = await openFile(${JSON.stringify(fileName)});
const { records, rejected, skipped, issues } = await importCsv(file, {
${lines.join("")}});
console.log(records);
console.log(rejected.length, "rejected,", skipped.length, "skipped");
for (const { problem } of issues) console.log(problem);
`;
}

function literalOf(value) {
  if (typeof value !== "object" || Array.isArray(value)) return JSON.stringify(value);
  // In a literal, `__proto__` is a key only if it is computed.
  const keyOf = (name) => name === "__proto__" ? '["__proto__"]' : JSON.stringify(name);
  const entries = Object.entries(value).map(([name, type]) => `${keyOf(name)}: "${type}"`);
  return entries.length === 0 ? "{}" : `{ ${entries.join(", ")} }`;
}
