import assert from "node:assert/strict";
import * as fc from "fast-check";
import { CsvError, encodingByName, importRows, parse, pipe, toArray } from "../../mod.ts";
import { anyText, chunkSizes, damagedTable, readOptions, report } from "../arbitraries.ts";
import { cut, holds, utf8Of } from "../support.ts";
import { withoutEndMark } from "../../src/core/tokens/scanner.ts";
import { editedBytes } from "./editing.ts";

const codeOf = async (work) => {
  try {
    return await work();
  } catch (error) {
    if (error instanceof CsvError) return error.code;
    throw error;
  }
};

const anyBytes = fc.tuple(
  fc.oneof(anyText, report),
  fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 2 }),
)
  .map(([text, changes]) => {
    const bytes = utf8Of(text);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    return bytes;
  });

Deno.test("an edit that changes nothing gives the same bytes, or the reader's error", () =>
  holds(
    fc.asyncProperty(anyBytes, readOptions, chunkSizes, async (bytes, given, sizes) => {
      const options = { header: true, ...given, onIssue() {} };
      const read = await codeOf(() => parse(bytes, options) && bytes);
      const copy = (record) => ({ ...record });
      assert.deepEqual(await codeOf(() => editedBytes(cut(bytes, ...sizes), copy, options)), read);
    }),
    400,
  ));

const LETTERS = {
  "utf-8": "é東🙂",
  "utf-16le": "é東🙂",
  "windows-1252": "é€",
  "shift_jis": "ポ表",
  "gb18030": "é東🙂",
};

/** A file as the list of its pieces, so that the test knows where each cell is. */
const knownFile = fc.constantFrom(...Object.keys(LETTERS)).chain((encoding) => {
  const text = fc.array(fc.constantFrom(...LETTERS[encoding], ...'ab ,;|"\n\r#', "x".repeat(70)), {
    maxLength: 4,
  }).map((parts) => parts.join(""));
  const cell = fc.record({ text, isQuoted: fc.boolean(), next: fc.option(text, { freq: 2 }) });
  const row = fc.record({
    cells: fc.tuple(cell, cell, cell),
    isDeleted: fc.constantFrom(false, false, false, true),
    end: fc.constantFrom("\n", "\r\n"),
    between: fc.constantFrom("", "", "\n", '# a "note\r\n'),
  });
  return fc.record({
    encoding: fc.constant(encoding),
    delimiter: fc.constantFrom(",", ";", "|"),
    top: fc.constantFrom("", "# made by hand\n\n"),
    rows: fc.array(row, { maxLength: 60, size: "max" }),
  });
});

function spell({ delimiter, top, rows }, isEdited) {
  const needsQuotes = (text) => text.includes(delimiter) || /["\r\n]|^ | $/.test(text);
  function field({ text, isQuoted, next }) {
    const own = isEdited ? next ?? text : text;
    const hasQuotes = isQuoted || needsQuotes(text) || needsQuotes(own);
    return hasQuotes ? `"${own.replaceAll('"', '""')}"` : own;
  }
  const line = ({ cells, end }, at) => [at, ...cells.map(field)].join(delimiter) + end;
  const body = rows.map((row, at) =>
    (isEdited && row.isDeleted ? "" : line(row, at)) + row.between
  );
  return `${top}${["id", "a", "b", "c"].join(delimiter)}\n${body.join("")}`;
}

Deno.test("cells that are set read back, and no other byte moves", () =>
  holds(
    fc.asyncProperty(knownFile, chunkSizes, async (file, sizes) => {
      const { encoding, delimiter, rows } = file;
      const { encode } = encodingByName(encoding);
      const options = { encoding, delimiter, comment: "#", trim: false, quote: '"', skipRows: 0 };
      const named = (cells, of) =>
        Object.fromEntries(cells.map((cell, at) => ["abc"[at], of(cell)]));
      const change = ({ id }) =>
        rows[id].isDeleted ? null : named(rows[id].cells, ({ next }) => next ?? undefined);
      const result = await editedBytes(cut(encode(spell(file, false)), ...sizes), change, options);
      assert.deepEqual(result, encode(spell(file, true)));
      const records = rows.flatMap(({ cells, isDeleted }, id) =>
        isDeleted ? [] : [{ id: `${id}`, ...named(cells, ({ text, next }) => next ?? text) }]
      );
      assert.deepEqual(parse(result, { ...options, header: true }), records);
    }),
    300,
  ));

Deno.test("in a damaged file, an edit changes its own cell alone, or is refused", () =>
  holds(
    fc.asyncProperty(
      damagedTable.map((text) => text.toWellFormed()),
      fc.nat(),
      fc.nat(),
      fc.constantFrom("x", 'a,"b";\t', "\n."),
      async (text, row, column, value) => {
        let dialect;
        const options = { header: true, skipRows: 0, onIssue() {} };
        const records = await codeOf(() =>
          parse(text, { ...options, onDialect: (found) => dialect = found })
        );
        fc.pre(Array.isArray(records) && records.length > 0);
        const [wanted, names] = [row % records.length, Object.keys(records[row % records.length])];
        const name = names[column % names.length];
        const { delimiter, quote, escape, trim } = dialect;
        const pinned = { ...options, delimiter, quote, escape, trim };
        let at = 0;
        const result = await codeOf(() =>
          editedBytes(text, () => at++ === wanted ? { [name]: value } : undefined, pinned)
        );
        if (result === "invalid_value") return;
        const expected = parse(text, pinned);
        expected[wanted][name] = value;
        const filled = (record) => Object.entries(record).filter(([, cell]) => cell.trim() !== "");
        assert.deepEqual(parse(result, pinned).map(filled), expected.map(filled));
      },
    ),
    400,
  ));

const AMOUNTS = [
  ["1.200,50 €", "-3,00 €"],
  ["$1,200.50", "($3.00)"],
  ["1 200", "35"],
  ["1.200.000", "3.400"],
  ["0.125", "12"],
  ["1.5e-07", "2.5e+03"],
  ["1", "2"],
];
const DATES = [
  ["25.03.2024", "26.03.2024"],
  ["3/25/24 2:30 PM", "3/26/24 11:05 AM"],
  ["25 Mar 2024", "26 May 2024"],
  ["2024-03-25T14:30:00+02:00", "2024-03-26T14:30:00.25Z"],
  ["lundi 25 mars 2024", "mardi 26 mars 2024"],
  ["20240325", "20240326"],
];

const speltTable = fc.record({
  amounts: fc.constantFrom(...AMOUNTS),
  dates: fc.constantFrom(...DATES),
  n: fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true, min: -9e15, max: 9e15 }),
    fc.tuple(fc.integer({ min: -1e7, max: 1e7 }), fc.nat(4)).map(([n, places]) => n / 10 ** places),
  ).filter((n) => n === 0 ? 1 / n > 0 : Math.abs(n) > 1e-300),
  at: fc.tuple(
    fc.integer({ min: -40_000, max: 40_000 }),
    fc.constantFrom(0, 36e5, 61_000, 86_399_999),
  ),
}).map(({ amounts, dates, n, at: [days, time] }) => ({
  text: `n;at\n${[0, 1, 0, 1].map((row) => `${amounts[row]};${dates[row]}\n`).join("")}`,
  types: { n: "number", at: "date" },
  values: { n, at: new Date(864e5 * days + time) },
}));

Deno.test("any number and any date is spelt so that its column reads it back", () =>
  holds(
    fc.asyncProperty(speltTable, async ({ text, types, values }) => {
      const result = await editedBytes(text, (_, { line }) => line === 2 ? values : undefined, {
        types,
      });
      const [first, ...others] = parse(result, { header: true, types });
      assert.deepEqual(first, values);
      assert.deepEqual(others, parse(text, { header: true, types }).slice(1));
    }),
    400,
  ));

Deno.test("the raw rows of a file are its lines, in their order", () =>
  holds(
    fc.asyncProperty(fc.oneof(damagedTable, report), chunkSizes, async (text, sizes) => {
      const rows = await codeOf(() =>
        pipe(cut(text, ...sizes), importRows({ raw: true }), toArray)
      );
      fc.pre(Array.isArray(rows));
      const lines = withoutEndMark(text).replace(/^\ufeff/, "").split(/\r\r\n|\r\n|\n|\r/);
      for (const { raw, line } of rows) {
        const own = raw.split(/\r\r\n|\r\n|\n|\r/);
        assert.deepEqual(own, lines.slice(line - 1, line - 1 + own.length));
      }
    }),
    300,
  ));
