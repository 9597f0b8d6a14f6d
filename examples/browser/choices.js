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
  ...["macintosh", "shift_jis", "gbk", "big5", "euc-kr"],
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
  onInvalid: [["Reject it", "skip"], ["Keep it"]],
};

const TYPES = {
  string: "text",
  number: "number",
  bigint: "large number",
  percent: "percentage",
  boolean: "yes or no",
  date: "date",
  any: "mixed",
};

export function describeType({ type, currency }) {
  return currency ? `amount in ${currency}` : TYPES[type];
}

export function describeDialect({ delimiter, encoding, decimal }) {
  const mark = decimal === "," ? ", decimal comma" : "";
  return `Separated by ${MARKS[delimiter] ?? JSON.stringify(delimiter)}, ${encoding}${mark}.`;
}

export function codeFor(options) {
  const given = Object.entries(options).map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
  const settings = given.length > 0 ? `, { ${given.join(", ")} }` : "";
  return `import { importCsv } from "@rowflow/csv";

const { records, rejected, issues } = await importCsv(file${settings});
`;
}
