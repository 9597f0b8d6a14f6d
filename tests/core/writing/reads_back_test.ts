// What the library writes, it reads back.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  csv,
  csvCodec,
  excel,
  parse,
  pipe,
  readCsv,
  stringify,
  toArray,
  tsv,
} from "../../../mod.ts";
import { cut, holds } from "../../support.ts";

/** Every delimiter, quote, escape and padding that detection knows, and the starts of other files. */
const MARKS = [
  ...",;\t| :#^~¦\x01\x1f\"'\\\n\r%",
  ", ",
  "  ",
  '\\"',
  "''",
  "//",
  "\ufeff",
  "\x1a",
  "\0",
];
const STARTS = [
  "sep=",
  "<html>",
  "</html>",
  '{"a":',
  "}",
  "[",
  "PK\x03\x04",
  "=",
  "-",
  "@",
  "+",
  "f(",
];
const VALUES = [
  "a",
  "name",
  "Ann Lee",
  "1",
  "25",
  "4.5",
  "2024-03-25",
  "true",
  "https://example.com/a",
];

const piece = fc.oneof(
  { arbitrary: fc.constantFrom(...VALUES), weight: 6 },
  { arbitrary: fc.constantFrom(...MARKS), weight: 4 },
  { arbitrary: fc.constantFrom(...STARTS), weight: 1 },
);
const anyCell = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(""));
const ragged = fc.array(fc.array(anyCell, { minLength: 1, maxLength: 3 }), { maxLength: 6 });

/** Rows whose cells all have one mark in the same places, as those of another dialect would. */
const lookalike = fc.record({
  mark: fc.constantFrom(...MARKS),
  around: fc.constantFrom("", "", "", "'", '"', " "),
  width: fc.constantFrom(1, 1, 2, 3),
  parts: fc.integer({ min: 1, max: 5 }),
  above: fc.constantFrom([], [], [["name"]], [["a title"]], [["a", "b"]]),
  values: fc.array(fc.constantFrom(...VALUES), { minLength: 7, maxLength: 11 }),
  numbers: fc.boolean(),
  count: fc.constantFrom(1, 2, 3, 9, 70),
}).map(({ mark, around, width, parts, above, values, numbers, count }) => {
  let turn = 0;
  const next = () => values[turn++ % values.length];
  const value = (row) => numbers && row > 0 ? `${next().length}` : next();
  const cell = (row) =>
    around + Array.from({ length: parts }, () => value(row)).join(mark) + around;
  return [
    ...above,
    ...Array.from({ length: count }, (_, row) => Array.from({ length: width }, () => cell(row))),
  ];
});

const table = fc.oneof(ragged, lookalike).map((rows) =>
  rows.filter((row) => row.some((cell) => cell.trim() !== ""))
);

/** The manual's definition, with the NUL that LibreOffice drops. */
const isFormula = (text) =>
  /^(?:\0[\0 ]*)?(?:=|[-+@][^]*(?:\||[a-z\u00c0-\uffff][\d._]*\())/i.test(text);
const guarded = (rows) => rows.map((row) => row.map((cell) => isFormula(cell) ? `'${cell}` : cell));

Deno.test("parse gives back any rows of text that stringify has written, but for a formula's guard", () =>
  holds(
    fc.property(table, (rows) => assert.deepEqual(parse(stringify(rows)), guarded(rows))),
    2500,
  ));

Deno.test("so does a stream, wherever its sample ends", () =>
  holds(
    fc.asyncProperty(
      table,
      fc.constantFrom(30, 400),
      fc.constantFrom(1, 700),
      async (few, times, size) => {
        const long = few.map((row) => row.map((cell) => cell.repeat(cell.length > 12 ? size : 1)));
        const rows = Array(times).fill(long).flat().slice(0, size > 1 ? 30 : 1200);
        assert.deepEqual(
          await pipe(cut(stringify(rows), 50_000), readCsv(), toArray),
          guarded(rows),
        );
      },
    ),
    40,
  ));

Deno.test("a codec gives back all the text that it took, formulas and their lookalikes too", () =>
  holds(
    fc.property(
      table,
      fc.constantFrom(csv, tsv, csvCodec({ bom: true }), csvCodec({ delimiter: ";" })),
      (rows, codec) => assert.deepEqual(codec.decode(codec.encode(rows)), rows),
    ),
    1500,
  ));

Deno.test("a codec gives back records of text, also those of empty cells", () => {
  const records = fc.array(fc.record({ id: anyCell, note: anyCell }, { noNullPrototype: true }), {
    maxLength: 5,
  });
  const codec = csvCodec({ header: true });
  return holds(
    fc.property(records, (given) => assert.deepEqual(codec.decode(codec.encode(given)), given)),
    800,
  );
});

Deno.test("a codec that types its cells keeps a string apart from the value that it spells", () => {
  const value = fc.oneof(
    fc.constantFrom(
      "5",
      "-0.5",
      "1e3",
      "TRUE",
      "false",
      "007",
      "1.200",
      "",
      "=1",
      1.125,
      1200,
      true,
    ),
    fc.double({ noNaN: true, min: -1e9, max: 1e9 }),
  );
  const rows = fc.array(fc.array(value, { minLength: 2, maxLength: 2 }), { maxLength: 5 });
  return holds(
    fc.property(
      rows,
      fc.constantFrom("csv", "tsv", "excel"),
      (given, name) => {
        const codec = { csv, tsv, excel }[name];
        // Between other delimiters than commas, such a string has a say in the decimal mark.
        const options = {
          types: true,
          ...name !== "csv" && given.flat().includes("1.200") && { decimal: "." },
        };
        assert.deepEqual(codec.decode(codec.encode(given, options), options), given);
      },
    ),
    500,
  );
});

Deno.test("a guard at the start of each line hides no delimiter", () => {
  const rows = [["'-1.50", "Ash"], ["'-2.25", "Elm"]];
  for (const delimiter of [";", "\t"]) {
    assert.deepEqual(parse(rows.map((row) => row.join(delimiter)).join("\n")), rows);
  }
  assert.deepEqual(parse(stringify([["=a;b"], ["=c;d"]])), [["'=a;b"], ["'=c;d"]]);
});

Deno.test("ordinary text gets no quotes for that", () => {
  assert.equal(stringify([["name"], ["Ann Lee"], ["Bo Park"]]), "name\r\nAnn Lee\r\nBo Park");
  assert.equal(stringify([["k", "v"], ["a;b", "'c' 1:2"]]), "k,v\r\na;b,'c' 1:2");
  assert.equal(stringify([["tags"], ["red;green"]]), 'tags\r\n"red;green"');
});
