import assert from "node:assert/strict";
import * as v from "valibot";
import { z } from "zod";
import {
  inferSchema,
  inferTypes,
  parse,
  parseColumns,
  pipe,
  readCsv,
  single,
  toArray,
  toColumns,
  validate,
  withHeaders,
} from "../../mod.ts";
import { cut, issuesOf, lines, readBothWays } from "../support.ts";

const header = true;
const column = (cells, options) =>
  parse(`x;y\n${cells.map((cell) => `${cell};y\n`).join("")}`, { header, ...options }).map((row) =>
    row.x
  );
const day = (text) => new Date(text);

Deno.test("cell by cell, no value is damaged", () => {
  const kept = [
    "007",
    "+49",
    "0x1F",
    "1e999",
    "1e-999",
    "NaN",
    "Infinity",
    "9007199254740993",
    "0.123456789012345678",
    "5.",
    " 1",
    "1_000",
    "-",
  ];
  assert.deepEqual(column(kept, { types: true }), kept);
  assert.deepEqual(column(["0", "-0", ".5", "1.50", "2E3", "tRuE"], { types: true }), [
    0,
    -0,
    0.5,
    1.5,
    2000,
    true,
  ]);
  assert.deepEqual(column(["NA", '"NA"'], { types: true, nullValues: ["NA"] }), [null, "NA"]);
});

const COLUMNS = {
  "numbers, quoted or not, with gaps": [["1", '"2.5"', ""], [1, 2.5, null]],
  "padded numbers": [["1", " 2 ", " "], [1, 2, null]],
  "postcodes": [["10001", "00501"], ["10001", "00501"]],
  "large integers": [["1", "9007199254740993"], [1n, 9007199254740993n]],
  "booleans": [["TRUE", "false"], [true, false]],
  "decimal commas": [["1,5", "1,234"], [1.5, 1.234]],
  "thousands that a fraction proves": [["1,234", "1,234.5"], [1234, 1234.5]],
  "thousands that two groups prove": [["1.234", "1.234.567"], [1234, 1234567]],
  "thousands apart by spaces": [["1 234,5", "1\u00a0000"], [1234.5, 1000]],
  "codes in groups of three": [["123 456 789", "987 654 321"], ["123 456 789", "987 654 321"]],
  "a mark that may be either": [["1,234", "5"], ["1,234", "5"]],
  "groups of the wrong size": [["1,23,456.5"], ["1,23,456.5"]],
  "ISO dates and times": [
    ["2024-02-29", "2024-01-01 10:30", "2024-01-01T10:30:00.250+02:00"],
    [day("2024-02-29"), day("2024-01-01T10:30Z"), day("2024-01-01T08:30:00.250Z")],
  ],
  "times finer than a Date": [["2024-01-01T00:00:00.000001"], ["2024-01-01T00:00:00.000001"]],
  "dates in an unknown order": [["03/04/2024"], ["03/04/2024"]],
  "dates in a proven order": [["03/04/2024", "03/25/2024"], [day("2024-03-04"), day("2024-03-25")]],
  "a day that does not exist": [["2023-02-28", "2023-02-29"], ["2023-02-28", "2023-02-29"]],
};

for (const [name, [cells, values]] of Object.entries(COLUMNS)) {
  Deno.test(`a column of ${name} is typed as a whole, and its schema gives the same`, () => {
    assert.deepEqual(column(cells, { types: "columns" }), values);
    const types = inferSchema(`x;y\n${cells.map((cell) => `${cell};y\n`).join("")}`);
    assert.deepEqual(column(cells, { types }), values);
  });
}

Deno.test("nulls are those that the caller names", () => {
  assert.deepEqual(column(["1", "NA", "\\N"], { types: "columns", nullValues: ["NA", "\\N"] }), [
    1,
    null,
    null,
  ]);
  assert.deepEqual(
    column(Array(2000).fill("-999"), { types: { x: "number" }, nullValues: ["-999"] }).at(-1),
    null,
  );
});

Deno.test("a late misfit stays text and is reported, the same whole or streamed", async () => {
  const text = `a,n\n${lines(2000, (n) => `x,${n}`)}x,n/a\n`;
  assert.deepEqual((await readBothWays(text, { header, types: "columns" })).slice(-2), [{
    a: "x",
    n: 1999,
  }, { a: "x", n: "n/a" }]);
  assert.deepEqual(issuesOf(text, { header, types: "columns" }), ["invalid_value 2002:3"]);
});

Deno.test("inferSchema takes text, rows or records", () => {
  const schema = { n: "number", when: { type: "date", dateOrder: "dmy" } };
  assert.deepEqual(inferSchema("n,when\n1,31.01.2024"), schema);
  assert.deepEqual(inferSchema([["n", "when"], ["1", "31.01.2024"]]), schema);
  assert.deepEqual(inferSchema([{ n: "1", when: "31.01.2024" }]), schema);
  assert.deepEqual(inferSchema("1,x", { header: false }), { 0: "number", 1: "string" });
  assert.deepEqual(inferSchema("a,b\n"), { a: "string", b: "string" });
});

Deno.test("explicit types go by name or position, and leave the rest as text", () => {
  const types = { n: "number", ok: "boolean", tags: (text) => text.split("|") };
  assert.deepEqual(
    parse("n,ok,tags,zip\n+007,yes,a|b,1\n,,,", { header, types, skipEmptyLines: true }),
    [
      { n: 7, ok: true, tags: ["a", "b"], zip: "1" },
      { n: null, ok: null, tags: null, zip: "" },
    ],
  );
  assert.deepEqual(parse("1,2,3", { types: ["bigint", undefined, "number"] }), [[1n, "2", 3]]);
  assert.deepEqual(parse("a,b\n1,2", { header, types: { 1: "number" } }), [{ a: "1", b: 2 }]);
});

Deno.test("types by name work before withHeaders too", async () => {
  for (const types of [{ n: "number" }, "columns"]) {
    const records = pipe("n,s\n1,x\n2", readCsv(), inferTypes({ types }), withHeaders());
    assert.deepEqual(await toArray(records), [{ n: 1, s: "x" }, { n: 2, s: "" }]);
  }
});

Deno.test("a misfit throws at its cell, also far into a file", () => {
  const text = `a,n\n${lines(3000, () => '"x\ny",1')}"é\nü",one\n`;
  assert.throws(() => parse(text, { header, types: { n: "number" } }), {
    code: "invalid_value",
    line: 6003,
    column: 4,
    record: 3002,
  });
  assert.throws(() => column(["9007199254740993"], { types: { x: "number" } }), {
    message: /bigint/,
  });
  assert.throws(() => column(["1,234"], { types: { x: "number" } }), {
    code: "ambiguous",
    message: /decimal/,
  });
  assert.deepEqual(column(["1,234"], { types: { x: "number" }, decimal: "." }), [1234]);
  assert.throws(
    () => column(["{"], { types: { x: JSON.parse } }),
    (error) => error.line === 2 && error.cause instanceof SyntaxError,
  );
});

Deno.test("a name that the header lacks is an error that points out a near one", () => {
  const error = {
    code: "missing_column",
    message: /"id", "Unit Price"; "Unit Price" would match with looseNames/,
  };
  assert.throws(
    () => parse("id,Unit Price\n1,2", { header, types: { unitprice: "number" } }),
    error,
  );
  assert.throws(() => parse("id,Unit Price\n", { header, types: { unitprice: "number" } }), error);
  assert.throws(() => parse("id,Unit Price\n1,2", { header, select: ["unit price"] }), error);
});

Deno.test("dates are checked, in UTC, and never in a guessed order", () => {
  const dates = (cells, dateOrder) => column(cells, { types: { x: "date" }, dateOrder });
  assert.deepEqual(dates(["0099-01-01", "1/2/2024 12:05 AM"], "mdy"), [
    day("0099-01-01"),
    day("2024-01-02T00:05Z"),
  ]);
  assert.deepEqual(dates(["04.04.2024"]), [day("2024-04-04")]);
  assert.throws(() => dates(["03/04/2024"]), { code: "ambiguous" });
  for (const bad of ["1900-02-29", "2024-13-01", "2024-04-31", "2024-01-01T24:01", "1/2/4"]) {
    assert.throws(() => dates([bad], "dmy"), { code: "invalid_value" });
  }
  assert.throws(() => dates(["25/04/2024", "04/25/2024"], "dmy"), {
    code: "invalid_value",
    line: 3,
  });
});

Deno.test("parseColumns and toColumns give typed arrays for numbers", async () => {
  const text = `n,s,ok\n${lines(3000, (n) => `${n % 2 ? "" : n / 4},s${n},true`)}`;
  const table = parseColumns(text, { select: ["s", "n"] });
  assert.deepEqual([table.names, table.length], [["s", "n"], 3000]);
  assert.deepEqual(table.columns.map((values) => values.slice(-2)), [
    ["s2998", "s2999"],
    Float64Array.of(749.5, NaN),
  ]);
  assert.deepEqual(
    await single(pipe(cut(text, 999), readCsv(), toColumns({ select: ["s", "n"] }))),
    table,
  );
  assert.deepEqual(parseColumns("a,b\n"), { names: ["a", "b"], columns: [[], []], length: 0 });
  assert.deepEqual(parseColumns(""), { names: [], columns: [], length: 0 });
  assert.deepEqual(parseColumns("1,x", { header: false }).columns, [Float64Array.of(1), ["x"]]);
  assert.deepEqual(
    parseColumns("a\n1\n2,x", { delimiter: ",", skipRows: 0, strict: false }).columns[1],
    [
      null,
      "x",
    ],
  );
});

Deno.test("toColumns takes records and CsvRows too, typed or not", async () => {
  const text = `s,2024\n${lines(1500, () => "x,1.5")}`;
  for (const options of [{ header }, { header, indexed: true }, { header, types: true }]) {
    assert.deepEqual(await single(pipe(text, readCsv(options), toColumns())), {
      names: ["s", "2024"],
      columns: [Array(1500).fill("x"), new Float64Array(1500).fill(1.5)],
      length: 1500,
    });
  }
});

Deno.test("a late misfit widens its column, and is reported", () => {
  const issues = [];
  const text = `n,m\n${lines(3000, () => "1.5,1")},2\noops,3\n4,4\n`;
  const { columns: [n, m] } = parseColumns(text, {
    onIssue: ({ code, line }) => issues.push([code, line]),
  });
  assert.deepEqual(n.slice(-4), [1.5, null, "oops", 4]);
  assert.deepEqual(m.slice(-4), Float64Array.of(1, 2, 3, 4));
  assert.deepEqual(issues, [["invalid_value", 3003]]);
});

const VALIDATORS = {
  Zod: z.object({ id: z.string(), n: z.number().positive() }),
  "async Zod": z.object({ id: z.string(), n: z.number().refine((n) => Promise.resolve(n > 0)) }),
  Valibot: v.object({ id: v.string(), n: v.pipe(v.number(), v.minValue(1)) }),
};

for (const [name, schema] of Object.entries(VALIDATORS)) {
  Deno.test(`validate with ${name} names the cell, and throws or reports`, async () => {
    const records = () => pipe("id,n\nab,1\ncd,-1\nef,2", readCsv({ header, types: true }));
    await assert.rejects(toArray(pipe(records(), validate(schema))), {
      code: "invalid_value",
      line: 3,
      column: 4,
      message: /column "n"/,
    });
    const rejected = [];
    const kept = await toArray(
      pipe(records(), validate(schema, { onIssue: (issue) => rejected.push(issue.rejected) })),
    );
    assert.deepEqual([kept, rejected], [[{ id: "ab", n: 1 }, { id: "ef", n: 2 }], [{
      id: "cd",
      n: -1,
    }]]);
  });
}
