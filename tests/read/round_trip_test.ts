// An upload that goes there and back: whatever was wrong with some of its rows, mending those that
// come back gives the records that a sound file would have given.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { importCsv, parse, stringify, writeRejected } from "../../mod.ts";
import { holds, two } from "../support.ts";

const days = (spell) => ({
  type: "date",
  // Only the first two rows show the order.
  cell: (n, shows) => spell(two(shows ? 25 : 1 + n % 12), two(1 + (n >> 4) % 12), 1950 + n % 70),
  bad: "31 Undecember",
});

const amounts = (point, group, unit = "") => ({
  type: "number",
  cell(n, shows) {
    const grouped = `${1 + n % 9}${group}${100 + n % 900}`;
    if (shows) return `${grouped}${point}50${unit}`;
    return [grouped, `-${grouped}`, `${1 + n % 9}${point}125`, `${n % 99}`][(n >> 3) % 4] + unit;
  },
  bad: "pending",
});

const texts = (...cells) => ({ type: "string", cell: (n) => cells[n % cells.length] });

const COLUMNS = [
  days((d, m, y) => `${d}/${m}/${y}`),
  days((d, m, y) => `${m}-${d}-${y}`),
  days((d, m, y) => `${m}.${d}.${y}`),
  amounts(",", "."),
  amounts(".", ","),
  amounts(",", ".", " €"),
  texts("+49 30 1", "=1+1", "a,=1+1,b", "x;'=2", "'tis", "'=3", "@bo", 'a "b"', "two\nlines", ""),
  texts("Müller", "Smith, John", "Miete; März", "Total", "# one", "Source: a depot", "plain"),
  // Only the first two rows show that these are no numbers.
  { type: "string", cell: (n, shows) => shows ? "01067" : `${10000 + n}` },
];

/** Stands for a byte that no UTF-8 has, and for a quote that the writer must not see. */
const [BYTE, QUOTE] = ["\ue000", "\ue001"];

/** Each takes a row's cells, and a number to choose by. */
const FAULTS = {
  none: (cells) => cells,
  cell(cells, n, { columns }) {
    const typed = columns.flatMap(({ bad }, at) => bad ? [at] : []);
    const at = typed[n % typed.length];
    return cells.with(at + 1, columns[at].bad);
  },
  short: (cells, n) => cells.toSpliced(1 + n % (cells.length - 1), 1),
  long: (cells, n) => cells.toSpliced(1 + n % (cells.length - 1), 0, "John"),
  byte: (cells) => cells.with(-1, `a${BYTE}b`),
  quote: (cells) => cells.with(-1, `${QUOTE}open`),
  repeat: (cells) => cells.with(0, "id0"),
};

const upload = fc.record({
  columns: fc.tuple(
    fc.constantFrom(...COLUMNS.slice(0, 6)),
    fc.shuffledSubarray(COLUMNS, { maxLength: 3 }),
  )
    .map(([first, others]) => [first, ...others]),
  rows: fc.array(
    fc.record({ n: fc.nat(9999), fault: fc.constantFrom(...Object.keys(FAULTS)) }),
    { minLength: 1, maxLength: 6 },
  ),
  delimiter: fc.constantFrom(",", ";", "\t", "|"),
  quote: fc.constantFrom('"', '"', "'"),
  newline: fc.constantFrom("\n", "\r\n"),
  isGuessed: fc.boolean(),
  hasHeader: fc.constantFrom(true, true, false),
  title: fc.boolean(),
  /** The delimiter with which the sender's program saves the mended file. */
  saved: fc.constantFrom(undefined, ",", ";"),
});

/** Sound rows stand between the others, so that the faults are few. */
function rowsOf({ columns, rows }) {
  const sound = (n) => ({ n, fault: "none" });
  const all = [
    sound(0),
    sound(1),
    ...rows.flatMap((row) => [row, ...[2, 3, 4].map((n) => sound(row.n + n))]),
  ];
  return all.map(({ n, fault }, at) => (
    { n, fault, cells: [`id${at}`, ...columns.map(({ cell }) => cell(n, at < 2)), "last"] }
  ));
}

function fileOf(upload, names, rows) {
  const { delimiter, quote, newline, hasHeader, title } = upload;
  const all = [...title ? [["Report"]] : [], ...hasHeader ? [names] : [], ...rows];
  const text = stringify(all, {
    delimiter,
    quote,
    newline,
    escapeFormulas: false,
    trailingNewline: true,
  });
  const parts = text.replaceAll(QUOTE, quote).split(BYTE).map((part) => Buffer.from(part));
  return Buffer.concat(parts.flatMap((part, at) => at > 0 ? [Buffer.of(0xff), part] : [part]));
}

function optionsOf({ columns, rows, delimiter, quote, isGuessed, hasHeader, title }, names) {
  const all = ["string", ...columns.map(({ type }) => type), "string"];
  const types = Object.fromEntries(names.map((name, at) => [name, all[at]]));
  return {
    ...isGuessed ? { types: { id: "string" }, otherTypes: "auto", onInvalid: "skip" } : { types },
    ...!hasHeader && { header: names },
    ...title && { skipRows: 1 },
    ...quote !== '"' && { delimiter, quote },
    // Quotes that never close could else be taken for text.
    ...rows.some(({ fault }) => fault === "quote") && { quote },
    encoding: "utf-8",
    unique: ["id"],
  };
}

const byId = (records) => records.toSorted((a, b) => a.id.slice(2) - b.id.slice(2));

Deno.test("mending the rejected rows gives the records of a sound file, and not mending them gives none", () =>
  holds(
    fc.asyncProperty(upload, async (upload) => {
      const names = ["id", ...upload.columns.map((_, at) => `c${at}`), "end"];
      const rows = rowsOf(upload);
      const options = optionsOf(upload, names);
      const sound = await importCsv(fileOf(upload, names, rows.map(({ cells }) => cells)), options);
      assert.deepEqual([sound.records.length, sound.rejected], [rows.length, []]);

      const damaged = rows.map(({ cells, n, fault }) => FAULTS[fault](cells, n, upload));
      const first = await importCsv(fileOf(upload, names, damaged), options);
      const faulty = rows.filter(({ fault }) => fault !== "none");
      assert.equal(first.rejected.length, faulty.length);

      const back = writeRejected(first);
      const unmended = await importCsv(back, options);
      assert.deepEqual([unmended.records, unmended.rejected.length], [[], faulty.length]);

      // The sender may be slow to learn, and mend only the file that comes back the second time.
      for (const returned of [back, writeRejected(unmended)]) {
        const [header, ...lines] = parse(returned, { delimiter: upload.delimiter, detect: false });
        const mended = lines.map((line, at) => {
          const own = mend(line, faulty[at], damaged[rows.indexOf(faulty[at])]);
          return [...own, ...line.slice(own.length, -2).fill(""), ...line.slice(-2)];
        });
        const delimiter = upload.saved ?? upload.delimiter;
        const again = await importCsv(
          stringify([header, ...mended], { delimiter, escapeFormulas: false }),
          options,
        );
        assert.deepEqual(again.rejected, []);
        assert.deepEqual(byId([...first.records, ...again.records]), sound.records);
      }
    }),
    150,
  ));

/** The sender types what is wrong, and leaves the other cells as they came back, with their guards. */
function mend(line, { cells }, damaged) {
  const typed = (cell) => cell.replaceAll("'=", "''=");
  return cells.map((cell, at) => damaged[at] === cell ? line[at] : typed(cell));
}
