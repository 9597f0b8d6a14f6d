// Cases at the edge of a rule, where a guard keeps it from going too far.
import assert from "node:assert/strict";
import * as csv from "../../mod.ts";
import * as core from "../../src/core/mod.ts";
import { issuesOf, lines, utf8Of } from "../support.ts";

const { importCsv, parse, pipe, toArray } = csv;
const column = (text, options) => parse(text, { header: true, ...options }).map(({ n }) => n);

function* inOneBuffer(bytes, size) {
  const buffer = new Uint8Array(size);
  for (let at = 0; at < bytes.length; at += size) {
    const piece = bytes.subarray(at, at + size);
    buffer.fill(0x21).set(piece);
    yield buffer.subarray(0, piece.length);
  }
}

Deno.test("an import reads a source that reuses its buffer, also where its start misleads", async () => {
  // The first rows hide that the column has thousands, and that the file is not ASCII.
  const text = `k;n\n${lines(3000, () => "a;1.200")}${lines(3000, () => "é;1.200,50")}`;
  const expected = await importCsv(text);
  assert.deepEqual([expected.records[0], expected.records.at(-1)], [{ k: "a", n: 1200 }, {
    k: "é",
    n: 1200.5,
  }]);
  for (const size of [100, 30_000]) {
    const { records } = await importCsv(inOneBuffer(utf8Of(text), size));
    assert.deepEqual(records, expected.records);
  }
});

Deno.test("a harmless stray quote rejects no row", async () => {
  const { records, rejected, issues } = await importCsv('part,qty\n12" pipe,3\nnut,4\n', {
    types: { qty: "number" },
  });
  assert.deepEqual(records, [{ part: '12" pipe', qty: 3 }, { part: "nut", qty: 4 }]);
  assert.deepEqual(rejected, []);
  assert.deepEqual(issues.map(({ code }) => code), ["stray_quote"]);
});

Deno.test("€1.50 is not 1.5 where the caller has said that the comma is decimal", () => {
  for (const above of [1, 1500]) {
    const text = `k;n\n${lines(above, () => "a;€2,25")}b;€1.50\n`;
    assert.equal(column(text, { decimal: ",", types: "auto" }).at(-1), "€1.50");
    const options = { decimal: ",", types: { n: "number" } };
    assert.throws(() => column(text, options), { code: "invalid_value", value: "€1.50" });
  }
});

Deno.test("a long last title with empty cells stays a record", async () => {
  const title = "The Curious Incident of the Dog in the Night";
  const text =
    `title,year,price\nThe Unbearable Lightness of Being,1984,9.5\nEmma,1815,4\n${title},,\n`;
  const { records, skipped } = await importCsv(text);
  assert.deepEqual(records.at(-1), { title, year: null, price: null });
  assert.deepEqual(skipped.map(({ role }) => role), ["header"]);
});

for (const simd of [true, false]) {
  const farDown = (usual, late) => `k,n\n${lines(800, () => `a,${usual}`)}b,${late}\nc,${usual}\n`;

  Deno.test(`far down in the sample, -3 keeps (14.50) text, and the reverse (simd: ${simd})`, () => {
    assert.deepEqual(column(farDown("(14.50)", "-3"), { types: "columns", simd }).slice(-2), [
      "-3",
      "(14.50)",
    ]);
    assert.deepEqual(column(farDown("-3", "(14.50)"), { types: "columns", simd }).slice(-2), [
      "(14.50)",
      "-3",
    ]);
  });

  Deno.test(`far down in the sample, a quoted ="007" is unwrapped (simd: ${simd})`, () => {
    const cells = column(farDown("word", '"=""007"""'), { types: "columns", simd });
    assert.deepEqual(cells.slice(-2), ["007", "word"]);
  });
}

Deno.test("rows of no known file wait for a sample from their first decimal mark on", async () => {
  const rows = [["7", "a"], ["1,5", "b"], ["2,25", "c"]];
  assert.deepEqual(await pipe(rows, csv.inferTypes(), toArray), [[7, "a"], [1.5, "b"], [
    2.25,
    "c",
  ]]);
});

Deno.test("rows of no known file that prove both marks leave 1.200 open", async () => {
  const rows = [{ a: "1,5", b: "2.5", c: "1.200" }, { a: "2,25", b: "3.75", c: "1.300" }];
  const [byCell] = await pipe(rows, csv.inferTypes(), toArray);
  const [byColumn] = await pipe(rows, csv.inferTypes({ types: "columns" }), toArray);
  assert.deepEqual(byCell, { a: 1.5, b: 2.5, c: "1.200" });
  assert.deepEqual(byColumn, { a: "1,5", b: 2.5, c: "1.200" });
});

const HEADERS = {
  "wavelengths far above their values": ["sample,400,410\nA1,0.51,0.62\nA2,0.4,0.7", true],
  "doses far below their values": ["sample,1,2\nA1,510,620\nA2,400,700", true],
  "numbers out of order": ["Ash,400,420,410\nElm,0.5,0.6,0.1\nOak,0.4,0.7,0.2", false],
  "one number": ["Ash,400\nElm,0.51\nOak,0.4", false],
  "one number beside a usual heading": ["sample,400\nA1,0.51\nA2,0.4", true],
  "numbers above one row": ["Ash,400,410\nElm,0.51,0.62", false],
  "three even steps beside a name of another form": [
    "sample,10,20,30\nA1,12,9,31\nA2,7,25,14",
    true,
  ],
  "three even steps beside no name": [",10,20,30\nA1,12,9,31\nA2,7,25,14", true],
  "three even steps beside a name like the others": [
    "Ash,10,20,30\nElm,12,9,31\nOak,7,25,14",
    false,
  ],
  "three uneven steps": ["Ash,10,20,35\nElm,12,9,31\nOak,7,25,14", false],
  "four even steps": ["Ash,10,20,30,40\nElm,12,9,31,5\nOak,7,25,14,8", true],
  "even steps above more of them": ["Ash,10,20,30,40\nElm,1,2,3,4\nOak,7,25,14,8", false],
  "whole numbers far above fractions": ["Ash,400,410\nElm,0.51,0.62\nOak,0.4,0.7", true],
  "the numbers of nameless columns": ["0,1,2\n5,9,4\n7,3,8", true],
  "other numbers without a word": ["1,2,3\n5,9,4\n7,3,8", false],
};

for (const [first, [text, isHeader]] of Object.entries(HEADERS)) {
  Deno.test(`a first row of ${first} is ${isHeader ? "a" : "no"} header`, () => {
    assert.equal(csv.sniff(text).header, isHeader);
  });
}

Deno.test("a skipped title whose quotes hold rows is told, unless those lines are prose", () => {
  const told = (inner) =>
    issuesOf(`"Stock\n${inner}"\npart,qty\nnut,4\n`, { skipRows: 1, delimiter: "," });
  assert.deepEqual(told("bolt,4\nwasher,7"), ["suspect_quote 1:1"]);
  assert.deepEqual(told("bolt, large\nwasher, small"), []);
  assert.deepEqual(told("bolt,4\nwasher,7,8"), []);
  assert.deepEqual(told("bolt,4"), []);
});

Deno.test("the null of a dump is null in the main entry, with or without the kernel, and text in the core", async () => {
  const dump = "a\t\\N\t\\\\N\n".repeat(40);
  for (const simd of [true, false]) {
    assert.deepEqual(parse(dump, { backslashes: "mysql", simd }).at(-1), ["a", null, "\\N"]);
  }
  const rows = await pipe(
    dump,
    csv.tokenize({ backslashes: "postgresql" }),
    core.parseRows(),
    toArray,
  );
  assert.deepEqual(rows[0], ["a", "\\N", "\\N"]);
});

Deno.test("a sep= line of one mark twice names both only if no line has the mark alone or at its end", () => {
  assert.deepEqual(parse("sep=;;\na;;b\n1;;2\n"), [["a", "b"], ["1", "2"]]);
  assert.deepEqual(parse("sep=;;\na;;b;c\n"), [["a", "", "b", "c"]]);
  assert.deepEqual(parse("sep=;;\na;;\n"), [["a", "", ""]]);
});

Deno.test("a quote that the tokenizer is given takes the detected escape with it only if it is the same", async () => {
  const read = (quote, text) =>
    pipe(
      text,
      csv.detectDialect({ escape: "\\" }),
      csv.tokenize({ quote }),
      csv.parseRows(),
      toArray,
    );
  assert.deepEqual(await read('"', '"a\\"b",c'), [['a"b', "c"]]);
  assert.deepEqual(await read("'", "'a''b',c"), [["a'b", "c"]]);
});

Deno.test("bad bytes in a comment are no fault", () => {
  const bytes = Uint8Array.of(0x23, 0xff, 0x0a, 0x61, 0x0a, 0xff, 0x0a);
  assert.deepEqual(issuesOf(bytes, { comment: "#", encoding: "utf-8" }), ["invalid_encoding 3:1"]);
});

Deno.test("a record that is cut by a chunk's end, and goes on far into the next, comes whole", async () => {
  const long = "x".repeat(3000);
  const chunks = ["a,b\nc,", `${long}\n${"d,e\n".repeat(2000)}`];
  const rows = await pipe(chunks, csv.readCsv({ detect: false }), toArray);
  assert.deepEqual([rows.length, rows[1], rows[2]], [2002, ["c", long], ["d", "e"]]);
});

Deno.test("a validator's objection to an array names the column by its number", async () => {
  const validate = () => ({ issues: [{ message: "no", path: [1] }] });
  const rows = pipe("a,bc", csv.readCsv(), csv.validate({ "~standard": { validate } }), toArray);
  await assert.rejects(rows, { message: "line 1, column 3: column 2: no", value: "bc" });
});

Deno.test("tables that disagree on a column give it no one type, or no currency", async () => {
  const text =
    "k,a,b\nx,1,$2.50\ny,2,$3.50\n\nk,b,a,c\nx,€2.50,2024-03-25,1\ny,€3.50,2024-03-26,2\n";
  const { columns } = await importCsv(text, { table: "all" });
  assert.deepEqual(columns.slice(1, 3), [{ name: "a", type: "any", empty: 0, words: 0 }, {
    name: "b",
    type: "number",
    empty: 0,
    words: 0,
    places: 2,
  }]);
});

Deno.test("joined tables have null for an empty number where another table has words", () => {
  const text = "k,a,b\nx,1,5\ny,,6\nz,3,7\n\nk,b,c,a\nx,1,2,red\ny,3,4,blue\n";
  assert.deepEqual(csv.parseColumns(text, { table: "all" }).columns[1], [
    1,
    null,
    3,
    "red",
    "blue",
  ]);
});

Deno.test("toColumns takes no record for names if it is told that there is no header", async () => {
  const [table] = await pipe([{ a: "x" }, { a: "y" }], csv.toColumns({ header: false }), toArray);
  assert.deepEqual(table, { names: ["column_1"], columns: [["x", "y"]], length: 2 });
});

Deno.test("a batch holds NaN for empty cells only as a value of no one type", async () => {
  const typeWith = async (emptyValue) => {
    const [batch] = await pipe("n,k\n1,a\n,b\n", csv.readColumns({ emptyValue }), toArray);
    return batch.columns[0].type;
  };
  assert.deepEqual([
    await typeWith(0),
    await typeWith(null),
    await typeWith(NaN),
    await typeWith(""),
  ], ["number", "number", "any", "any"]);
});

Deno.test("an import says how many tables a file has, if it lacks the one that is asked for", async () => {
  const problemOf = (text) => importCsv(text, { table: 3 }).catch(({ problem }) => problem);
  assert.equal(await problemOf("# only a note\n"), "The file has no table");
  assert.equal(await problemOf("a,b\n1,2\n"), "The file has only 1 table");
});

Deno.test("names can be selected behind the typer, in another order", async () => {
  const stages = [
    csv.inferTypes({ types: ["string", "number"] }),
    csv.withHeaders({ header: ["k", "n"], select: ["n", "k"] }),
  ];
  const rows = await pipe(lines(60, (n) => `0${n},${n}`), csv.readCsv(), ...stages, toArray);
  assert.deepEqual(Object.entries(rows.at(-1)), [["n", 59], ["k", "059"]]);
});

Deno.test("a selected position that no row has is empty all the way down", () => {
  assert.deepEqual(parse(lines(60, (n) => `a,${n}`), { select: [1, 2] }).slice(-2), [["58", ""], [
    "59",
    "",
  ]]);
});

/** By a column's name and cells: its values under `"auto"`, and what is told. */
const AUTO = [
  ["flag", ["true", "NA", "false"], ["true", "NA", "false"], []],
  ["n", ["123 456 789", "987 654 321"], ["123 456 789", "987 654 321"], []],
  ["n", ["123 456 789", "4 321"], [123456789, 4321], []],
  ["n", ["9007199254740991", "1"], [9007199254740991, 1], []],
  ["n", ["9007199254740993", "1"], [9007199254740993n, 1n], []],
  ["n", ["+4 930 123 456", "+4 930 654"], ["+4 930 123 456", "+4 930 654"], []],
  ["n", ["+4.930.123", "+1.200.000"], [4930123, 1200000], []],
  ["n", ["4.00638E+12", "17"], [4006380000000, 17], ["ambiguous"]],
  ["n", ["-4.00638E+12", "17"], [-4006380000000, 17], []],
  ["n", ["4.006381E+12", "17"], [4006381000000, 17], []],
  ["n", ["12km", "7km"], ["12km", "7km"], ["untyped_column"]],
  ["n", ["12m", "7m"], ["12m", "7m"], []],
  ["date", ["20240325", "20241399"], [20240325, 20241399], ["ambiguous"]],
];

for (const [name, cells, values, codes] of AUTO) {
  Deno.test(`under the name ${name}, "auto" reads ${cells.join(" and ")} as ${typeof values[0]}s`, async () => {
    const { records, issues } = await importCsv(
      `k\t${name}\n${lines(cells.length, (at) => `a\t${cells[at]}`)}`,
    );
    assert.deepEqual(records.map((record) => record[name]), values);
    assert.deepEqual(issues.map(({ code }) => code), codes);
  });
}
