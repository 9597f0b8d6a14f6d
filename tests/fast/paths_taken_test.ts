// A fast path changes no result, so only these tests notice if it is no longer taken.
import assert from "node:assert/strict";
import {
  csv,
  filter,
  importCsv,
  inferTypes,
  parse,
  parseColumns,
  pipe,
  readColumns,
  readCsv,
  toArray,
  toColumns,
  withHeaders,
} from "../../mod.ts";
import { Reporter } from "../../src/core/rows/reporter.ts";
import { Records } from "../../src/core/tokens/records.ts";
import { KeptLists } from "../../src/fast/kernel/instance.ts";
import { Tokenizer } from "../../src/core/tokens/tokenizer.ts";
import { ColumnStats } from "../../src/core/types/column_stats.ts";
import { TypedColumns } from "../../src/core/types/typed_columns.ts";
import { Instance } from "../../src/fast/kernel/instance.ts";
import { Labeller } from "../../src/guess/tables/labeller.ts";
import { callsOf, cut, lines, two, utf8Of } from "../support.ts";

const ROWS = 3000;
const table = (cell, delimiter = ",") =>
  `key${delimiter}n\n${lines(ROWS, (n) => `k${n}${delimiter}${cell(n)}`)}`;
const stream = (text, stage) => pipe(cut(utf8Of(text), 8192), stage, toArray);

/** How often some work calls a method. */
async function countOf(Class, method, work) {
  return (await callsOf(Class.prototype, method, work)).length;
}

/** Work for each row would make thousands of calls. */
async function assertFew(Class, method, work, most = ROWS / 10) {
  const count = await countOf(Class, method, work);
  assert.ok(count < most, `${Class.name}.${method} was called ${count} times`);
}

const COLUMNS = {
  "whole numbers": (n) => `${n * 7}`,
  "fractions": (n) => `-${n}.${two(n % 97)}`,
  "long fractions": (n) => `0.${1234567890123457 + 2 * n}`.slice(0, 17),
  "prices": (n) => `"$${1 + n % 9},${100 + n % 900}.${two(n % 100)}"`,
  "prices beyond ASCII": (n) => `€${n}.50`,
  "percentages": (n) => `${n % 100}.5%`,
  "booleans": (n) => `${n % 3 === 0}`,
  "numbers with gaps": (n) => n % 9 === 1 ? "" : `${n}`,
  "ISO days": (n) => `2024-${two(1 + n % 12)}-${two(1 + n % 28)}`,
  "ISO times": (n) => `2024-03-${two(1 + n % 28)}T${two(n % 24)}:${two(n % 60)}:07.250Z`,
  "days with points": (n) => `${two(1 + n % 28)}.${two(1 + n % 12)}.${1990 + n % 41}`,
  "days with short years": (n) => `${two(13 + n % 15)}/03/24`,
  "days with a month's name": (n) => `${1 + n % 28} Mar ${1990 + n % 41}`,
  "times of twelve hours": (n) =>
    `3/${13 + n % 15}/2024 ${1 + n % 12}:${two(n % 60)} ${n % 2 ? "AM" : "PM"}`,
  "times with an offset": (n) =>
    `2024-03-${two(1 + n % 28)} ${two(n % 24)}:${two(n % 60)}:07+05:30`,
  "times with a zone's name": (n) => `2024-03-${two(1 + n % 28)} ${two(n % 24)}:${two(n % 60)} CET`,
};

for (const [kind, cell] of Object.entries(COLUMNS)) {
  const text = table(cell);

  Deno.test(`an import of ${kind} parses, labels, counts and types few rows one by one`, async () => {
    const { columns } = await importCsv(text);
    assert.notEqual(columns[1].type, "string");
    const work = () => importCsv(text);
    await assertFew(Reporter, "kept", work);
    // A row whose only value is missing may be a note, and so gets a closer look.
    if (cell(1) !== "") await assertFew(Labeller, "push", work);
    await assertFew(TypedColumns, "convert", work);
    await assertFew(ColumnStats, "visit", work, ROWS / 4);
  });

  Deno.test(`whole columns and batches of ${kind} make no string for most cells`, async () => {
    const options = { types: "auto", select: ["n"] };
    await assertFew(Records, "cell", () => parse(text, { header: true, ...options }), ROWS / 4);
    await assertFew(Records, "cell", () => parseColumns(text, options), ROWS / 4);
    await assertFew(TextDecoder, "decode", () => stream(text, readColumns(options)));
  });
}

const NUMBERS = table((n) => `${n}.5`);

const OPTIONS = [
  {},
  { header: true },
  { header: "auto", types: true },
  { header: true, types: "cells", onIssue() {} },
  { header: true, types: { n: "decimal" }, strict: true },
  { header: true, indexed: true, repair: true },
  { header: true, table: 0, types: "columns" },
  { select: [1], types: "columns" },
];

for (const options of OPTIONS) {
  Deno.test(`ordinary records are read in groups under ${JSON.stringify(options)}`, async () => {
    for (const work of [() => parse(NUMBERS, options), () => stream(NUMBERS, readCsv(options))]) {
      await assertFew(Reporter, "kept", work);
      await assertFew(TypedColumns, "convert", work);
    }
  });
}

Deno.test("few rows leave the fast path on their way to columns, or out of a codec", async () => {
  const works = [
    () => parseColumns(NUMBERS),
    () => stream(NUMBERS, readColumns({ onIssue() {} })),
    () => pipe(NUMBERS, readCsv(), toColumns(), toArray),
    () => csv.decode(NUMBERS),
  ];
  for (const work of works) {
    await assertFew(Reporter, "kept", work);
    await assertFew(TypedColumns, "convert", work);
  }
});

Deno.test("the kernel scans regular records in each dialect that it takes, unless simd is off", async () => {
  const dialects = [{}, { quote: "'" }, { quote: null }, { escape: "\\" }, { comment: "#" }, {
    trim: true,
  }, {
    newline: "\n",
  }];
  for (const dialect of dialects) {
    const work = () => parse(NUMBERS.slice(0, -1), { detect: false, simd: true, ...dialect });
    assert.equal(await countOf(Tokenizer, "scanWith", work), 0, JSON.stringify(dialect));
  }
  assert.equal(await countOf(Instance, "scan", () => parse(NUMBERS, { simd: false })), 0);
});

Deno.test("the kernel takes over again behind an irregular record, and in each further window", async () => {
  const text = `a"b,c\n${NUMBERS.repeat(6)}`;
  const work = () => parse(text, { detect: false, simd: true });
  const blocks = await callsOf(Tokenizer.prototype, "deliver", work);
  const portable = blocks.map(({ args: [block] }) => block).filter(({ scanner }) =>
    scanner === "portable"
  );
  assert.deepEqual(portable.map(({ count }) => count), [1]);
});

Deno.test("the kernel itself reads plain numbers, and templates are not tried on them", async () => {
  for (const types of [true, [undefined, { type: "number", decimal: "." }]]) {
    const work = () => parse(NUMBERS, { skipRows: 1, types, select: [0, 1], simd: true });
    assert.ok(await countOf(Instance, "readPlainValues", work) > 0);
    assert.equal(await countOf(Instance, "sortByOutline", work), 0);
  }
});

Deno.test("once templates have read a column, its cells are no longer tried as plain numbers", async () => {
  const work = () => stream(table(COLUMNS.prices), readColumns({ types: { n: "number" } }));
  await assertFew(Instance, "readPlainValues", work, 3);
});

Deno.test("a batch takes the numbers that the table's sums have read", async () => {
  const text = table((n) => `${n % 89}.5`).replaceAll("\nk", "\nkey number ");
  const searches = await callsOf(
    KeptLists.prototype,
    "find",
    () => stream(text, readColumns({ table: 0 })),
  );
  assert.ok(searches.some(({ result }) => result?.length > 100));
});

Deno.test("batches scan bytes that are never decoded, also beyond ASCII", async () => {
  for (const word of ["bolt", "東京"]) {
    const text = table(() => word.repeat(4));
    const work = () => stream(text, readColumns({ types: { key: "string" } }));
    const chunks = utf8Of(text).length / 8192;
    assert.ok(await countOf(Instance, "loadBytes", work) > chunks / 2);
    assert.ok(await countOf(Tokenizer, "push", work) < chunks / 2);
    await assertFew(TextDecoder, "decode", work);
  }
});

Deno.test("the kernel passes the plain rows of a table at a glance", async () => {
  const glances = await callsOf(
    Instance.prototype,
    "glance",
    () => parse(NUMBERS, { table: 0, simd: true }),
  );
  assert.ok(glances.reduce((rows, { result }) => rows + result, 0) > 0.95 * ROWS);
});

Deno.test("a table of only words has plain rows too", async () => {
  await assertFew(Labeller, "push", () => parse(table(() => "bolt"), { table: 0, simd: true }));
});

Deno.test("equal cells share a string in a long table that is kept, and in no other", async () => {
  const long = lines(20_000, (n) => `bolt,${n % 3 ? "red" : "blue"}`);
  const searches = (work) => countOf(Instance, "markRepeats", work);
  assert.ok(await searches(() => parse(long, { simd: true })) > 0);
  await assertFew(Records, "cell", () => parse(long, { simd: true }));
  assert.equal(await searches(() => parse(long.slice(0, 20_000), { simd: true })), 0);
  assert.equal(await searches(() => stream(long, readCsv({ types: true }))), 0);
});

const GAPS = {
  "no values at all": ",Ann,,packed",
  "a word for no value": "NULL,Ann,-,packed",
  "no first value": ",Ann,2.5,packed",
};

for (const [name, row] of Object.entries(GAPS)) {
  Deno.test(`rows that have ${name} are plain, once the table has had one`, async () => {
    const rows = lines(ROWS, (n) => n % 3 === 1 ? row : `${n},Bo,${n % 89}.5,sent`);
    const text = `id,name,price,note\n${rows}`;
    await assertFew(Labeller, "push", () => importCsv(text));
    const { records, skipped } = await importCsv(`${text},Total,,all\n,Sum,9.5,all\n${rows}`);
    assert.deepEqual([records.length, skipped.length], [2 * ROWS + 2, 1]);
  });
}

Deno.test("rows get traces only for a later stage that asks for them", async () => {
  const traced = (...stages) => countOf(Records, "end", () => pipe(NUMBERS, ...stages, toArray));
  assert.ok(await traced(readCsv(), filter(Boolean)) < ROWS / 10);
  assert.ok(await traced(readCsv(), withHeaders(), inferTypes()) < ROWS / 10);
  assert.ok(await traced(readCsv(), filter(Boolean), withHeaders()) >= ROWS);
});

Deno.test("a quote of which nothing would be told leaves its row among the others", async () => {
  const wrapped = table((n) => `="00${n}"`);
  await assertFew(Reporter, "kept", () => parse(wrapped, { header: true }));
  await assertFew(Reporter, "kept", () => importCsv(wrapped));
  const issues = [];
  parse(wrapped, { header: true, onIssue: (issue) => issues.push(issue) });
  assert.equal(issues.filter(({ code }) => code === "stray_quote").length, ROWS);
  assert.throws(() => parse(`${wrapped}"a\\",b"\n`, { header: true, detect: false }), {
    code: "stray_quote",
  });
});
