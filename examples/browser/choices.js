// The options that the page offers, and the words that it has for them.

const MARKS = {
  ",": "comma",
  ";": "semicolon",
  "\t": "tab",
  "|": "vertical bar",
  " ": "space",
  ":": "colon",
  ".": "point",
  '"': "double quote",
  "'": "apostrophe",
  "\\": "backslash",
  "\r\n": "CRLF",
  "\n": "LF",
  "\r": "CR",
  "\r\r\n": "CR CR LF",
};

const ENCODINGS = [
  ...["utf-8", "utf-16le", "utf-16be"],
  ...[1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257].map((page) => `windows-${page}`),
  ...["macintosh", "shift_jis", "gbk", "big5", "euc-kr"],
];

function nameOf(mark) {
  if (mark === null) return "none";
  const code = (one) => `U+${one.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
  return MARKS[mark] ?? mark.replace(/\p{Cc}/gu, code);
}

/** For each control, its labels and their values. The first is the default. */
export function choices(tables) {
  const numbered = Array.from({ length: Math.max(1, tables) }, (_, at) => [`table ${at}`, at]);
  return {
    delimiter: [["detect"], ...[",", ";", "\t", "|", " ", ":"].map((mark) => [nameOf(mark), mark])],
    encoding: [["detect"], ...ENCODINGS.map((name) => [name, name])],
    header: [["detect", "auto"], ["yes", true], ["no", false]],
    table: [...numbered, ["all tables", "all"], ["every row"]],
  };
}

export function describeDialect({ delimiter, quote, escape, newline, encoding, decimal, bom }) {
  return {
    "Delimiter": nameOf(delimiter),
    "Quote": nameOf(quote),
    "Escape": quote !== null && escape === quote ? "doubling" : nameOf(escape),
    "Line end": newline === undefined ? "any" : nameOf(newline),
    "Encoding": bom ? `${encoding}, with a mark` : encoding,
    "Decimal mark": nameOf(decimal),
  };
}

export function codeFor(options) {
  const given = Object.entries({ ...options, types: "columns" })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
  return `import { pipe, readCsv } from "@rowflow/csv";

const reader = readCsv({ ${given.join(", ")} });
for await (const row of pipe(file.stream(), reader)) console.log(row);
`;
}
