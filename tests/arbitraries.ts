import * as fc from "fast-check";
import { validateDialect } from "../mod.ts";

const joined = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: "max" }).map((parts) => parts.join(""));

const PIECES = [
  ...[",", ",", ",", ";", "\t", " ", '"', '"', '""', "'", "\\", "#", "\n", "\n", "\r", "\r\n"],
  ...["a", "word", "é", "東", "🙂", "1", "-2.5", "3,5", "007", "true", "NA", "2024-02-29", "\x1a"],
  "x".repeat(61),
];

/** Text made of everything that matters to a scanner, in any order. */
export const noise = joined(PIECES, 120);

const CELLS = ["", "", "a", "é東🙂", "1", "-2.5", "1e3", "007", "TRUE", "NA", " ", '"7"', '""'];
const RARE_CELLS = ['"a,b"', '"say ""x"""', '"two\nlines"', '"\r\n"', "long ".repeat(14)];

/** A table that is long enough for the fast paths, with a few cuts and insertions. */
export const damagedTable = fc.record({
  width: fc.constantFrom(1, 2, 3, 3, 5, 31, 50),
  height: fc.integer({ min: 0, max: 90 }),
  cells: fc.array(fc.constantFrom(...CELLS, ...RARE_CELLS), { minLength: 1, maxLength: 37 }),
  delimiter: fc.constantFrom(",", ",", ";", "\t"),
  newline: fc.constantFrom("\n", "\r\n", "\r", ",\n"),
  edits: fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom("", ...PIECES)), { maxLength: 4 }),
}).map(({ width, height, cells, delimiter, newline, edits }) => {
  let text = Array.from({ length: width }, (_, at) => `c${at}`).join(delimiter) + newline;
  for (let at = 0; at < width * height; at++) {
    text += cells[at % cells.length] + ((at + 1) % width ? delimiter : newline);
  }
  for (const [place, length, insert] of edits) {
    const at = place % (text.length + 1);
    text = text.slice(0, at) + insert + text.slice(at + length);
  }
  return text;
});

export const anyText = fc.oneof(noise, damagedTable);

export const chunkSizes = fc.array(fc.constantFrom(1, 2, 3, 7, 63, 64, 65, 500), {
  minLength: 1,
  maxLength: 4,
});

/** Dialects that the kernel takes. */
export const byteDialect = fc.record({
  delimiter: fc.constantFrom(",", ";", "\t", " "),
  quote: fc.constantFrom('"', '"', "'", null),
  escape: fc.constant("\\"),
  newline: fc.constantFrom("\n", "\r\n", "\r"),
  comment: fc.constantFrom("#", "é", "aa"),
  maxRecordSize: fc.constantFrom(70, 1000),
  maxColumns: fc.constantFrom(4, 40),
}, { requiredKeys: [] });

export const readOptions = fc.record({
  header: fc.constantFrom(true, "auto", ["x", "y"]),
  types: fc.constantFrom(true, "columns"),
  emptyValue: fc.constant(null),
  nullValues: fc.constant(["NA"]),
  skipEmptyLines: fc.constantFrom(false, "greedy"),
  skipRows: fc.constantFrom(1, "auto"),
  repair: fc.boolean(),
  strict: fc.constantFrom(false, false, false, true),
  trim: fc.constantFrom(false, false, true),
  detect: fc.constantFrom(true, true, false),
  table: fc.constantFrom(undefined, 0, 1, "all"),
  headerRows: fc.constantFrom(undefined, undefined, undefined, 0, 2),
  skipFooter: fc.constantFrom(undefined, undefined, 1, 3),
}, { requiredKeys: [] });

const MARK_PIECES = [
  ",",
  "|",
  "*",
  "<",
  ">",
  '"',
  "\\",
  " ",
  "\t",
  "\n",
  "\r",
  "a",
  "1",
  "é",
  "🙂",
];
const mark = joined(MARK_PIECES, 3).filter((text) => text !== "");

export const anyDialect = fc.record({
  delimiter: mark,
  quote: mark,
  endQuote: mark,
  escape: mark,
  newline: mark,
  comment: mark,
  trim: fc.boolean(),
}, { requiredKeys: [] }).filter((dialect) => validateDialect(dialect).length === 0);

export const markText = joined([...MARK_PIECES, "\ufeff", "\x1a", "sep=", "\r\n", "#"], 5);
export const markNoise = joined(MARK_PIECES, 60);

const REPORT_PARTS = [
  ...["Sales by depot\n", "\n", ",,\n", "depot,qty,mass\n", "depot,qty,mass\n", ",n,kg\n"],
  ...["Total,,15\n", "Total,90,45\n", "Source: stock books\n", "# checked\n", "name,town\n"],
  ...["Ash,Alder\nElm,Birch\n", "North,,\n", "\ufeffdepot,qty,mass\n", "(3 rows)\n", '"Big" one\n'],
  ...["east,3,1.5\n", "east,3,1.5\n".repeat(30), 'west,"7",2\n'.repeat(45), "day,n,2024-01-31\n"],
];

/** Titles, headers, records, totals and notes, in any order. */
export const report = joined(REPORT_PARTS, 14);
