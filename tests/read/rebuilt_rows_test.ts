import assert from "node:assert/strict";
import { formatRows, inferTypes, map, parse, pipe, readCsv, toArray, toText } from "../../mod.ts";
import {
  batch,
  broadcast,
  compose,
  flatMap,
  flatten,
  parseColumns,
  toColumns,
  validate,
} from "../../mod.ts";
import { z } from "zod";
import { lines, outcomeOf } from "../support.ts";

const header = true;
const copy = map((row) => ({ ...row }));
const typed = (text, change, options) =>
  toArray(pipe(text, readCsv({ header }), change, inferTypes(options)));

Deno.test("a copied record keeps its file's decimal comma and thousands", async () => {
  const text = "part;mass;n\nbolt;4,5;1.200\nnut;2,25;3.400";
  assert.deepEqual((await typed(text, copy, { types: "columns" }))[0], {
    part: "bolt",
    mass: 4.5,
    n: 1200,
  });
  assert.deepEqual(await typed("part;mass\nbolt;4,5", copy), [{ part: "bolt", mass: 4.5 }]);
});

Deno.test("a cell that the caller has respelt is read as it now stands", async () => {
  const respell = map((row) => ({ ...row, v: row.v.replace(",", ".") }));
  const rows = await typed("k;v\na;4,5\nb;1,250", respell);
  assert.deepEqual(rows.map(({ v }) => v), [4.5, 1.25]);
});

Deno.test("a cell that replaces a quoted one is not quoted", async () => {
  const replace = map((row) => Object.assign(row, { a: "7" }));
  const rows = await typed(`a,b\n${'"1","2"\n'.repeat(40)}`, replace);
  assert.deepEqual(rows, Array(40).fill({ a: 7, b: "2" }));
});

Deno.test("years keep their order in a copied record", async () => {
  const read = compose(readCsv({ header }), copy);
  const text = "name,2024,2023\r\na,1,2";
  assert.equal(await pipe(text, read, formatRows(), toText), text);
  assert.deepEqual((await pipe(text, read, toColumns(), toArray))[0].names, [
    "name",
    "2024",
    "2023",
  ]);
});

const QUOTED = `a;b\n\n${lines(100, (n) => `"${n}";${n},5`)}`;
const not70 = validate(z.object({ a: z.string().refine((a) => a !== "70") }));

async function* reversed(source) {
  yield* (await Array.fromAsync(source)).reverse();
}

const BETWEEN = {
  "a generator that holds rows back": (last) => pipe(QUOTED, readCsv({ header }), reversed, last),
  "stages that are called directly": (last) => last(reversed(readCsv({ header })(QUOTED))),
  "a second pipe": (last) => pipe(pipe(QUOTED, readCsv({ header }), reversed), last),
  "a step that starts a pipe of its own": (last) =>
    pipe(QUOTED, readCsv({ header }), (rows) => pipe(reversed(rows)), last),
  "batches": (last) => pipe(QUOTED, readCsv({ header }), batch(7), flatten(), last),
  "a branch": (last) => pipe(broadcast(pipe(QUOTED, readCsv({ header })), 1)[0], last),
  "an inner pipeline": (last) =>
    pipe([QUOTED], flatMap((text) => pipe(text, readCsv({ header }))), last),
};

for (const [name, through] of Object.entries(BETWEEN)) {
  Deno.test(`a row knows its quoting, its decimal mark and its line through ${name}`, async () => {
    const typed = await toArray(through(inferTypes()));
    assert.deepEqual(typed.find(({ a }) => a === "99"), { a: "99", b: 99.5 });
    assert.equal((await outcomeOf(() => through(not70))).error.line, 73);
  });
}

Deno.test("the rows of parse are plain, and their array knows the file's decimal mark", async () => {
  const rows = parse(QUOTED, { header });
  assert.deepEqual((await pipe(rows, inferTypes(), toArray))[99], { a: 99, b: 99.5 });
  assert.equal((await outcomeOf(() => pipe(rows, not70))).error.line, 71);
});

Deno.test("select changes no column's type", () => {
  const text = `id,pad,v\n${lines(900, (n) => `${n},${"x".repeat(600)},${n === 800 ? "n/a" : n}`)}`;
  for (const select of [undefined, ["v"]]) {
    assert.equal(parse(text, { header, types: "columns", select })[1].v, 1);
  }
});

Deno.test("booleans keep their value far down a column", () => {
  const { columns } = parseColumns(`n,ok\n${lines(9000, (n) => `${n},${n % 3 === 0}`)}`);
  assert.deepEqual(columns[1], Array.from({ length: 9000 }, (_, n) => n % 3 === 0));
});

Deno.test("a later stage refuses a type for a column that the rows lack, unless it is optional", async () => {
  const lacking = typed("a\n1", copy, { types: { b: "number" } });
  await assert.rejects(lacking, { code: "missing_column" });
  for (const b of [undefined, { type: "number", optional: true }]) {
    const [row] = await typed("a\n1", copy, { types: { a: "number", b } });
    assert.equal(row.a, 1);
  }
});
