// Empty lines and short rows are read in one group with their neighbours, which must change nothing.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { importCsv, parse, parseColumns, pipe, readColumns, readCsv, toArray } from "../../mod.ts";
import { Reporter } from "../../src/core/rows/reporter.ts";
import { Labeller } from "../../src/guess/tables/labeller.ts";
import { callsOf, cut, holds, lines, outcomeOf, utf8Of } from "../support.ts";

const header = true;
const HEAD = "id,part,mass,note\n";
const row = (n) => `${n},bolt,${n % 89}.5,"in stock"`;
const spaced = (count) => HEAD + lines(count, (n) => `${row(n)}\n`);

const LINES = {
  full: (n) => [row(n), { id: n, part: "bolt", mass: n % 89 + 0.5, note: "in stock" }],
  short: (n) => [`${n},"nut",7.25`, { id: n, part: "nut", mass: 7.25, note: "" }],
  half: (n) => [`${n},"nut"`, { id: n, part: "nut", mass: null, note: "" }],
  lone: (n) => [`${n}`, { id: n, part: "", mass: null, note: "" }],
  empty: () => [""],
  blank: () => [",,,"],
};

Deno.test("any mix of full, short and empty lines gives its records, in rows and in batches", () =>
  holds(
    fc.asyncProperty(
      fc.array(fc.constantFrom(...Object.keys(LINES)), { maxLength: 120, size: "max" }),
      fc.constantFrom(64, 997, 1 << 16),
      fc.boolean(),
      async (kinds, size, simd) => {
        const all = [...Array(70).fill("full"), ...kinds].map((kind, n) => LINES[kind](n));
        const chunks = [...cut(utf8Of(HEAD + lines(all.length, (n) => all[n][0])), size)];
        const records = all.flatMap(([, record]) => record ?? []);
        const options = { header, types: "columns", simd };
        assert.deepEqual(await pipe(chunks, readCsv(options), toArray), records);
        const batches = await pipe(chunks, readColumns(options), toArray);
        const masses = batches.flatMap(({ columns }) => [...columns[2].values]);
        assert.deepEqual(masses, records.map(({ mass }) => mass ?? NaN));
      },
    ),
    60,
  ));

Deno.test("rows that get no names keep their own widths", () => {
  const rows = parse(lines(300, (n) => n % 3 ? "a,b,c" : "a,b,c,d"), { simd: true });
  assert.deepEqual(rows.slice(-3).map(({ length }) => length), [4, 3, 3]);
});

Deno.test("a cell below empty lines has its line and its record", async () => {
  const text = spaced(2000).replace("\n1500,bolt,76.5", "\n1500,bolt,x");
  for (const more of [{ simd: true }, { simd: false }, { table: 0 }]) {
    const options = { header, types: { mass: "number" }, ...more };
    const { items, error } = await outcomeOf(() => pipe(text, readCsv(options)));
    assert.deepEqual([items.length, error.line, error.record, error.column], [
      1500,
      3002,
      3002,
      11,
    ]);
  }
  const { lines: starts, rejected } = await importCsv(text, { types: { mass: "number" } });
  assert.deepEqual([starts.at(-1), rejected[0].line], [4000, 3002]);
  assert.deepEqual(rejected[0].cells, ["1500", "bolt", "x", "in stock"]);
});

Deno.test("an issue in a short row shows that row as the file has it", async () => {
  const text = `${HEAD}${lines(100, row)}7,nut,x\n${row(1)}\n`;
  const { error } = await outcomeOf(() => parse(text, { header, types: { mass: "number" } }));
  assert.deepEqual([error.line, error.column, error.excerpt], [102, 7, "7,nut,x"]);
});

Deno.test("empty lines and short rows do not send each row to the reporter or the labeller", async () => {
  const count = async (Class, method, work) =>
    (await callsOf(Class.prototype, method, work)).length;
  const ragged = HEAD + lines(3000, (n) => n % 2 ? `${n},nut,2.5` : row(n));
  assert.ok(await count(Reporter, "kept", () => parse(ragged, { header })) < 100);
  assert.ok(await count(Reporter, "blank", () => parse(spaced(3000), { header })) < 100);
  assert.ok(await count(Labeller, "push", () => importCsv(spaced(3000))) < 200);
});

Deno.test("a spaced table still ends at its total, and at the header of another", async () => {
  const sum = Array.from({ length: 200 }, (_, n) => n % 89 + 0.5).reduce((a, b) => a + b);
  assert.equal(parseColumns(`${spaced(200)},Total,${sum},\n`).length, 200);
  const total = await importCsv(`${spaced(200)},Total,${sum},all\n`);
  assert.deepEqual(total.skipped.map(({ role }) => role), ["header", "total"]);

  const next = await importCsv(
    `${spaced(200)}Depot,Area,Shelves,Town\n${lines(9, () => "North,4,12,Leeds")}`,
  );
  assert.equal(next.records.length, 200);
});
