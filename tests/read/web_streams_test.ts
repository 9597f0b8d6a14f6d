// Stages give the same when `pipe` joins them and when each is a Web Stream of its own.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { z } from "zod";
import * as lib from "../../mod.ts";
import * as any from "../arbitraries.ts";
import { bytesOf, holds, outcomeOf, passThrough, throughWebStreams } from "../support.ts";

const { asyncMap, batch, compose, filter, flatMap, flatten, inferTypes, map, pipe, readCsv } = lib;
const header = true;
const copy = (row) => Array.isArray(row) ? [...row] : { ...row };

async function* copying(rows) {
  for await (const row of rows) yield copy(row);
}

/** Stages that rebuild each row, and that keep its line. */
const KEEPERS = {
  map: [map(copy)],
  "an async map": [map((row) => Promise.resolve(copy(row)))],
  "a frozen copy": [map((row) => Object.freeze(copy(row)))],
  "a clone": [map((row) => structuredClone(row))],
  detach: [map(lib.detach)],
  "a wrapper and back": [map((row) => ({ row })), map(({ row }) => copy(row))],
  asyncMap: [asyncMap(copy, { concurrency: 3 })],
  flatMap: [flatMap((row) => [copy(row)])],
  validate: [lib.validate(z.any().transform(copy))],
  "a batch of copies": [map(copy), batch(2), flatten()],
};

/** Stages that rebuild each row, and of which nobody can know from which row. */
const LOSERS = {
  generator: [copying],
  createStage: [lib.createStage((emit) => ({ push: (row) => emit(copy(row)) }))],
  fromHandlers: [lib.fromHandlers({ data: (row, emit) => emit(copy(row)) })],
  "copies of a batch": [batch(2), map((rows) => rows.map(copy)), flatten()],
};

const OTHERS = {
  filter: [filter((_, index) => index % 3 !== 1)],
  skip: [lib.skip(1)],
  take: [lib.take(3)],
  passThrough: [passThrough],
  stream: [lib.fromTransformStream(() => new TransformStream())],
};

const BETWEEN = { ...KEEPERS, ...LOSERS, ...OTHERS };

const READERS = {
  records: () => [readCsv({ header })],
  typed: () => [readCsv({ header, types: true })],
  selected: () => [readCsv({ header, select: [1, 0] })],
  stages: () => [lib.detectDialect(), lib.tokenize(), lib.parseRows({ header }), lib.withHeaders()],
  "named late": (between) => [readCsv(), ...between, lib.withHeaders()],
  arrays: () => [readCsv()],
};

const ENDS = {
  cells: (onIssue) => [inferTypes({ onIssue })],
  columns: (onIssue) => [inferTypes({ types: "columns", onIssue })],
  thrown: () => [inferTypes({ types: [undefined, "number"] })],
  told: (onIssue) => [inferTypes({ types: [undefined, "number"], onInvalid: "null", onIssue })],
  "typed twice": (onIssue) => [inferTypes({ types: false }), map(copy), inferTypes({ onIssue })],
  written: () => [lib.formatRows()],
  "typed and written": (onIssue) => [inferTypes({ onIssue }), copying, lib.formatRows()],
  gathered: (onIssue) => [lib.toColumns({ onIssue })],
  validated: (onIssue) => [lib.validate(z.object({ 2024: z.string().length(3) }), { onIssue })],
};

/** The outcome of some stages, having checked that it is the same both ways. */
async function bothWays(source, stagesFor) {
  const outcomes = [];
  for (const join of [pipe, throughWebStreams]) {
    const outcome = await outcomeOf((onIssue) => join(source(), ...stagesFor(onIssue)));
    // Where a writer cuts its text depends on when its input stalls.
    if (typeof outcome.items[0] === "string") outcome.items = [outcome.items.join("")];
    outcomes.push(outcome);
  }
  assert.deepEqual(outcomes[1], outcomes[0]);
  return outcomes[0];
}

Deno.test("any pipeline gives the same items, issues and error as Web Streams", () => {
  const cell = fc.constantFrom("1.250", "4,5", "45", "2,250", "3.5", "oops", "", "a\nb", '"7"');
  const table = fc.tuple(
    fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 8 }),
    fc.constantFrom(";", ",", "\t"),
  ).map(([rows, delimiter]) =>
    lib.stringify([["land", "2024", "2023"], ...rows.map((row) => ["DE", ...row])], { delimiter })
  );
  const oneOf = (choices) => fc.constantFrom(...Object.keys(choices));
  return holds(
    fc.asyncProperty(
      fc.oneof({ arbitrary: table, weight: 4 }, { arbitrary: any.anyText, weight: 1 }),
      oneOf(READERS),
      fc.array(oneOf(BETWEEN), { maxLength: 3 }),
      oneOf(ENDS),
      async (text, reader, names, end) => {
        const between = names.flatMap((name) => BETWEEN[name]);
        await bothWays(
          () => text,
          (onIssue) => [...READERS[reader](between), ...between, ...ENDS[end](onIssue)],
        );
      },
    ),
    500,
  );
});

const ORDERS = "id,qty\n1,1\n2,2\n\n3,3\n4,oops\n";
const late = filter(({ id }) => id > "2");
const numbers = inferTypes({ types: { qty: "number" } });

for (const [name, stages] of Object.entries({ ...KEEPERS, ...LOSERS })) {
  Deno.test(`${name} keeps the order of the names, and the decimal mark`, async () => {
    const years = "land,2024,2023\r\nDE,1,2";
    const read = [readCsv({ header }), ...stages];
    assert.deepEqual((await bothWays(() => years, () => [...read, lib.formatRows()])).items, [
      years,
    ]);
    const german = () => "price;qty\n2,50;1.250\n";
    const narrow = map(({ qty }) => ({ qty }));
    const { error } = await bothWays(german, () => [...read, narrow, numbers]);
    assert.equal(error.code, "ambiguous");
  });
}

for (const [name, stages] of Object.entries(KEEPERS)) {
  Deno.test(`${name} keeps a row's line`, async () => {
    const { error } = await bothWays(
      () => ORDERS,
      () => [readCsv({ header }), late, ...stages, numbers],
    );
    assert.deepEqual([error.line, error.problem], [6, 'Line 6: "oops" in qty is not a number']);
  });
}

for (const [name, stages] of Object.entries(LOSERS)) {
  Deno.test(`behind ${name}, a message counts rows and names no line`, async () => {
    const { error } = await bothWays(
      () => ORDERS,
      () => [readCsv({ header }), late, ...stages, numbers],
    );
    assert.equal(error.problem, 'Row 2: "oops" in qty is not a number');
    assert.match(error.message, /^row 2: /);
  });
}

Deno.test("every stage counts the rows that came from no file", async () => {
  const records = () => [{ qty: "1" }, { qty: "oops" }];
  const stages = [
    lib.validate(z.object({ qty: z.string().max(1) })),
    lib.toColumns({ types: { qty: "number" } }),
    compose(inferTypes({ types: false }), map(copy), numbers),
  ];
  for (const stage of stages) {
    assert.match((await bothWays(records, () => [stage])).error.problem, /^Row 2: /);
  }
  const named = await bothWays(() => [["a", "a"]], (onIssue) => [lib.withHeaders({ onIssue })]);
  assert.match(named.issues[0].problem, /^Row 1: /);
});

Deno.test("rows that were read whole tell a later pipeline of their file", async () => {
  const rows = () => lib.parse("land;2024;qty\nDE;2,50;1.250\n", { header });
  assert.equal((await bothWays(rows, () => [copying, numbers])).error.code, "ambiguous");
  const copies = await pipe(rows(), map(copy), lib.toArray);
  assert.equal(lib.stringify(copies), 'land,2024,qty\r\nDE,"2,50",1.250');
});

Deno.test("a copy differs in nothing that can be seen, and forgets its quotes", async () => {
  const read = [readCsv({ header }), map(copy)];
  const [row] = await pipe('a,b\n"1",2\n', ...read, lib.toArray);
  assert.deepEqual([Reflect.ownKeys(row), Deno.inspect(row)], [["a", "b"], '{ a: "1", b: "2" }']);
  const { items } = await bothWays(() => 'a,b\n"1",2\n', () => [...read, inferTypes()]);
  assert.deepEqual(items, [{ a: 1, b: 2 }]);
});

Deno.test("an object that map gives again gets each row's line, and another row keeps its own", async () => {
  const lineOf = async (change) =>
    (await outcomeOf(() => pipe(ORDERS, readCsv({ header }), map(change), numbers))).error.line;
  const scratch = {};
  assert.equal(await lineOf((row) => Object.assign(scratch, row)), 6);
  const [other] = await lib.toArray(readCsv({ header })("qty\n\noops"));
  assert.equal(await lineOf(() => other), 3);
});

Deno.test("the rows of each file that flatMap reads have that file's context", async () => {
  const files = { de: "a;qty\n2,5;1.250\n" };
  const load = flatMap(({ name }) => pipe(files[name], readCsv({ header }), copying));
  const { error } = await bothWays(
    () => "name,n\nde,1.5\n",
    () => [readCsv({ header }), load, numbers],
  );
  assert.deepEqual([error.code, error.problem.slice(0, 6)], ["ambiguous", "Row 1:"]);
});

Deno.test("a stated charset crosses Web Streams", async () => {
  const file = () =>
    new Blob([bytesOf("city\n\xa3\xf3d\xbc\n")], { type: "text/csv;charset=latin2" });
  const stages = (onIssue) => [lib.progress(() => {}), readCsv({ header, onIssue })];
  assert.deepEqual(await bothWays(file, stages), {
    items: [{ city: "Łódź" }],
    issues: [],
    error: undefined,
  });
});

Deno.test("a row that does not reach a late column has null there, as in parseColumns", async () => {
  const text = "a\nx\ny,#\nz\n";
  const given = { header, delimiter: ",", strict: false };
  const { items } = await bothWays(() => text, () => [readCsv(given), lib.toColumns()]);
  assert.deepEqual(items[0].columns[1], [null, "#", null]);
  assert.deepEqual(items[0], lib.parseColumns(text, given));
});

Deno.test("map may make anything of a row", async () => {
  for (const value of [null, undefined, 4, "a", new Date(0), Uint8Array.of(1)]) {
    const { items } = await bothWays(() => "a\n1", () => [readCsv({ header }), map(() => value)]);
    assert.deepEqual(items, [value]);
  }
});

Deno.test("arrays that came from no file keep the order of the names that they are given", async () => {
  const rows = () => [["land", "2024"], ["DE", "1"]];
  const { items } = await bothWays(rows, () => [lib.withHeaders(), copying, lib.formatRows()]);
  assert.deepEqual(items, ["land,2024\r\nDE,1"]);
});
