import assert from "node:assert/strict";
import { z } from "zod";
import { importCsv, importRows, pipe, toArray, writeRejected } from "../../mod.ts";
import { cut } from "../support.ts";

/** The facts of a column, having checked that a long file and the portable way give the same. */
async function factsOf(cells, options = {}) {
  const factsIn = async (times, more = {}) => {
    const text = `k;v\n${cells.map((cell) => `x;${cell}\n`).join("").repeat(times)}`;
    const { columns } = await importCsv(text, { ...options, ...more });
    const { name: _, currency: __, empty, words, ...others } = columns[1];
    return { ...others, empty: empty / times, words: words / times };
  };
  const facts = await factsIn(1);
  assert.deepEqual(await factsIn(3000), facts);
  assert.deepEqual(await factsIn(100, { simd: false }), facts);
  return facts;
}

const full = { empty: 0, words: 0 };
const numbers = Array.from({ length: 30 }, (_, n) => `${n}.5`);

// Each is a column, its facts, and any options.
const FACTS = [
  [["a", "", "b"], { type: "string", empty: 1, words: 0 }],
  [["a", "NA", "b"], { type: "string", empty: 1, words: 0 }, { nullValues: ["NA"] }],
  [["1", "20"], { type: "number", ...full, places: 0 }],
  [["4.50", "", "N/A", "1.5"], { type: "number", empty: 2, words: 0, places: 2 }],
  [["1.200 €", "3,5 €", "2.400,5 €"], { type: "number", ...full, places: 1 }],
  [["1.5e-03", "1.5e-07", "2.5e+09"], { type: "number", ...full, places: 8 }],
  [["7.5%", "12%"], { type: "percent", ...full, places: 3 }],
  [["pending", ...numbers], { type: "number", empty: 0, words: 1, places: 1 }],
  [["0.00", "1.250", ""], { type: "decimal", empty: 1, words: 0, places: 3 }, {
    types: { v: "decimal" },
  }],
  [["2024-03-25", ""], { type: "date", empty: 1, words: 0, hasTime: false }],
  [["25.03.2024", "26.03.2024 08:30"], { type: "date", ...full, hasTime: true }],
  [["true", "", "false"], { type: "boolean", empty: 1, words: 0 }],
  [["1", "x", ""], { type: "any", empty: 1, words: 1 }, { types: true }],
];

for (const [cells, want, options] of FACTS) {
  Deno.test(`a column of ${cells.slice(0, 4).join(", ")} gives its facts`, async () => {
    assert.deepEqual(await factsOf(cells, options), want);
  });
}

Deno.test("a rejected row is not counted", async () => {
  const text = "k,n,at\na,1.5,2024-03-25\na,,2024-03-25 08:30\nb,2.125x,\nc,1,2024-03-25,4\n";
  const schema = z.object({ k: z.string(), n: z.number().nullable(), at: z.date().nullable() });
  const { columns, rejected } = await importCsv(text, { schema, unique: ["k"] });
  assert.equal(rejected.length, 3);
  assert.deepEqual(columns.slice(1), [
    { name: "n", type: "number", ...full, places: 1 },
    { name: "at", type: "date", ...full, hasTime: false },
  ]);
});

Deno.test("the facts of several tables add up", async () => {
  const text = "k,n\na,1.5\nb,\n\nn,town,k\n2.25,Ulm,a\n,Gap,b\n3,Ulm,c\n";
  const { columns } = await importCsv(text, { table: "all" });
  assert.deepEqual(columns[1], { name: "n", type: "number", empty: 2, words: 0, places: 2 });
  assert.deepEqual(columns[2], { name: "town", type: "string", empty: 2, words: 0 });
});

async function rawOf(source, options = {}) {
  const rows = await pipe(source, importRows({ ...options, raw: true }), toArray);
  return rows.map(({ status, raw }) => `${status[0]} ${raw}`);
}

Deno.test("each row has its text as the file spells it", async () => {
  const text = 'Stock\r\n\r\npart, qty\r\n"a\nb" , 1 \r\n"open, 2\r\nc, 3, 4\r\nd, 5';
  for (const source of [text, cut(text, 1)]) {
    assert.deepEqual(await rawOf(source, { types: { part: "string", qty: "number" } }), [
      "s Stock",
      "s part, qty",
      'a "a\nb" , 1 ',
      'r "open, 2',
      "r c, 3, 4",
      "a d, 5",
    ]);
  }
});

Deno.test("so has a row that the reader has rebuilt", async () => {
  assert.deepEqual(await rawOf("a,b\n'=1,2\n", { escapeFormulas: true }), ["s a,b", "a '=1,2"]);
  assert.deepEqual(await rawOf('"a,b"\n"1,2"\n"3,4"\n', { repair: true }), [
    's "a,b"',
    'a "1,2"',
    'a "3,4"',
  ]);
  assert.deepEqual(await rawOf('"Stock\na,b\n1,2\n"3",4\n'), [
    's "Stock',
    "s a,b",
    "a 1,2",
    'a "3",4',
  ]);

  const types = { n: "number" };
  const returned = writeRejected(await importCsv("k,n\na,x\n", { types }));
  const [, line] = new TextDecoder().decode(returned).split(/\r?\n/);
  assert.equal((await rawOf(returned, { types }))[1], `r ${line}`);
});

Deno.test("only importRows takes raw, and gives none unasked", async () => {
  const [row] = await pipe("a\n1\n", importRows(), toArray);
  assert.ok(!("raw" in row));
  await assert.rejects(importCsv("a", { raw: true }), { code: "invalid_options" });
});
