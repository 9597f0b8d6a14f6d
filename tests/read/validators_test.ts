import assert from "node:assert/strict";
import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { type } from "arktype";
import * as v from "valibot";
import { z } from "zod";
import * as mini from "zod/mini";
import { importCsv, importRows, pipe, toArray } from "../../mod.ts";
import { lines } from "../support.ts";
import { problemsOf, testEntries, testHomes, testPeople } from "./validator_cases.ts";

const recordsOf = async (text, schema, more) =>
  (await importCsv(text, { schema, ...more })).records;

/** One schema, as each validator spells it and hands it over. */
function spellings({ zod, valibot, arktype }) {
  const skipping = { unrepresentable: "any" };
  return Object.entries({
    "Zod": zod(z),
    "zod/mini": zod(mini),
    "zod/mini behind its converter": mini.toJSONSchema(zod(mini), skipping),
    "Valibot": valibot,
    "Valibot behind its converter": toStandardJsonSchema(valibot),
    "ArkType": arktype,
  });
}

const people = spellings({
  zod: (z) =>
    z.object({
      id: z.bigint(),
      name: z.string().check(z.trim()),
      born: z.date(),
      member: z.boolean(),
      qty: z._default(z.int(), 1),
      phone: z.exactOptional(z.string()),
      left: z.optional(z.date()),
      note: z.nullable(z.string()),
      fee: z.union([z.number(), z.literal(""), z.literal("waived")]),
      level: z.literal([1, 2]),
    }),
  valibot: v.object({
    id: v.bigint(),
    name: v.pipe(v.string(), v.trim()),
    born: v.date(),
    member: v.boolean(),
    qty: v.optional(v.pipe(v.number(), v.check(Number.isInteger)), 1),
    phone: v.exactOptional(v.string()),
    left: v.optional(v.date()),
    note: v.nullable(v.string()),
    fee: v.union([v.number(), v.literal(""), v.literal("waived")]),
    level: v.picklist([1, 2]),
  }),
  arktype: type({
    id: "bigint",
    name: "string.trim",
    born: "Date",
    member: "boolean",
    qty: "number.integer = 1",
    "phone?": "string",
    "left?": "Date",
    note: "string | null",
    fee: "number | '' | 'waived'",
    level: "1 | 2",
  }),
});

for (const [validator, schema] of people) testPeople(validator, schema);

const entries = spellings({
  zod: (z) =>
    z.discriminatedUnion("kind", [
      z.strictObject({ kind: z.literal("pay"), value: z.number(), due: z.date() }),
      z.strictObject({ kind: z.literal("note"), value: z.string(), by: z.string() }),
    ]),
  valibot: v.variant("kind", [
    v.strictObject({ kind: v.literal("pay"), value: v.number(), due: v.date() }),
    v.strictObject({ kind: v.literal("note"), value: v.string(), by: v.string() }),
  ]),
  arktype: type({ "+": "reject", kind: "'pay'", value: "number", due: "Date" })
    .or({ "+": "reject", kind: "'note'", value: "string", by: "string" }),
});

for (const [validator, schema] of entries) testEntries(validator, schema);

const homes = spellings({
  zod: (z) =>
    z.object({
      name: z.string(),
      address: z.object({ zip: z.string(), floor: z.int().check(z.gte(0)) }),
      billing: z.optional(z.object({ bank: z.object({ code: z.int() }) })),
    }),
  valibot: v.object({
    name: v.string(),
    address: v.object({ zip: v.string(), floor: v.pipe(v.number(), v.minValue(0)) }),
    billing: v.optional(v.object({ bank: v.object({ code: v.number() }) })),
  }),
  arktype: type({
    name: "string",
    address: { zip: "string", floor: "number >= 0" },
    "billing?": { bank: { code: "number" } },
  }),
});

for (const [validator, schema] of homes) testHomes(validator, schema);

Deno.test("no coercion makes a value of an empty cell", async () => {
  for (const { object, coerce, string } of [z, mini]) {
    for (const kind of ["date", "number", "boolean", "bigint"]) {
      const schema = object({ k: string(), x: coerce[kind]() });
      for (const types of [undefined, { x: "string" }]) {
        assert.deepEqual(problemsOf(await importCsv("k,x\na,\n", { schema, types })), [
          "Line 2: x is empty",
        ]);
      }
    }
  }
});

Deno.test("an empty cell is null where the schema takes that, and undefined in a key that it needs", async () => {
  const text = "k,n\na,\n";
  assert.deepEqual(await recordsOf(text, z.object({ n: z.number().nullish() })), [{ n: null }]);
  assert.deepEqual(
    await recordsOf("k\na\n", z.object({ k: z.string(), n: z.number().nullish() })),
    [{ k: "a" }],
  );
  const needsKey = [
    z.object({ n: z.number().or(z.undefined()) }),
    v.object({ n: v.undefinedable(v.number()) }),
    type({ "+": "delete", n: "number | undefined" }),
  ];
  for (const schema of needsKey) {
    assert.deepEqual(await recordsOf(`${text}b,1\n`, schema), [{ n: undefined }, { n: 1 }]);
  }
});

Deno.test("a preprocess gets the typed value, or the text if types says so", async () => {
  const seen = [];
  const schema = z.object({ n: z.preprocess((value) => seen.push(value), z.number()) });
  await importCsv("k,n\na,1.50\nb,\n", { schema });
  await importCsv("k,n\na,1.50\nb,\n", { schema, types: { n: "string" } });
  assert.deepEqual(seen, [1.5, null, "1.50", ""]);
});

Deno.test("a fallback or a transform in a plain schema sees the cell's text, also an empty one", async () => {
  const length = mini.pipe(mini.transform((text) => text.length + 1), mini.number());
  const schemas = [
    mini.object({ a: length, b: mini.catch(mini.string(), "x") }),
    v.object({
      a: v.pipe(v.string(), v.transform((text) => text.length + 1)),
      b: v.fallback(v.string(), "x"),
    }),
  ];
  for (const schema of schemas) {
    assert.deepEqual(await recordsOf("k,a,b\nq,1.50,\nr,,y\n", schema), [{ a: 5, b: "" }, {
      a: 1,
      b: "y",
    }]);
    assert.deepEqual(await recordsOf("a\n1.50\n", schema), [{ a: 5, b: "x" }]);
  }
});

Deno.test("the option transform gets the schema's types, whichever validator it is", async () => {
  for (const schema of [v.object({ n: v.number() }), z.object({ n: z.number() })]) {
    assert.deepEqual(await recordsOf("N\n1.50\n", schema, { transform: (n) => n + 1 }), [{
      n: 2.5,
    }]);
  }
});

Deno.test("a union of several types tries each, and one that takes any text gets text", async () => {
  const schema = z.object({
    a: z.union([z.boolean(), z.number(), z.date()]),
    b: z.union([z.number(), z.string()]),
    c: z.literal(5n),
  });
  assert.deepEqual(
    await recordsOf("a,b,c\n1.5,1.5,5\nyes,x,5\n03/04/2024,,5\n", schema, { dateOrder: "dmy" }),
    [
      { a: 1.5, b: "1.5", c: 5n },
      { a: true, b: "x", c: 5n },
      { a: new Date("2024-04-03"), b: "", c: 5n },
    ],
  );
});

Deno.test("the words of a union do not end the sample as misfits would", async () => {
  const schema = z.object({ n: z.number().or(z.literal("none")) });
  const text = `k;n\na;1.200\n${lines(3000, () => "b;none")}c;1.200,50\n`;
  const { records, issues } = await importCsv(text, { schema });
  assert.deepEqual([records[0].n, records[1].n, issues], [1200, "none", []]);
});

Deno.test("without a tag, a row takes the first variant whose cells it has", async () => {
  const schema = z.union([z.object({ email: z.string() }), z.object({ phone: z.string() })]);
  assert.deepEqual(await recordsOf("email,phone\na@example.com,\n,030 1\n", schema), [
    { email: "a@example.com" },
    { phone: "030 1" },
  ]);
});

Deno.test("references with escapes and intersections are followed", async () => {
  const amount = z.number().meta({ id: "a/b~c 100%" });
  const schema = z.object({ sum: amount }).meta({ id: "row" }).and(z.object({ day: z.date() }));
  assert.deepEqual(await recordsOf("Sum,Day\n1.50,2024-03-25\n", schema), [
    { sum: 1.5, day: new Date("2024-03-25") },
  ]);
  const described = {
    allOf: [{ $ref: "#/$defs/a~1b%20c" }, { properties: { n: { minimum: 0 } }, required: ["n"] }],
    $defs: { "a/b c": { properties: { n: { type: ["integer", "null"] } } } },
  };
  const own = {
    "~standard": { validate: (value) => ({ value }), jsonSchema: { input: () => described } },
  };
  assert.deepEqual(await recordsOf("k,N\na,4\nb,\n", own), [{ k: "a", n: 4 }, { k: "b", n: null }]);
  await assert.rejects(importCsv("k\na\n", { schema: own }), { missing: ["n"] });
});

Deno.test("a list of types makes an object nullable only if it has null", async () => {
  const place = (type) => ({ type, properties: { zip: { type: "string" } } });
  const input = () => ({ properties: { a: place(["object", "null"]), b: place(["object"]) } });
  const schema = { "~standard": { validate: (value) => ({ value }), jsonSchema: { input } } };
  assert.deepEqual(await recordsOf("k,a.zip,b.zip\nx,,\n", schema), [{ k: "x", a: null }]);
});

Deno.test("a schema may contain itself", async () => {
  for (const zod of [z, mini]) {
    const schema = zod.object({
      n: zod.number(),
      get parent() {
        return zod.optional(schema);
      },
    });
    assert.deepEqual(await recordsOf("N\n1.5\n", schema), [{ n: 1.5 }]);
  }
});

Deno.test("a nested object may come whole from one column", async () => {
  const place = z.object({ zip: z.string() });
  const text = 'Address\n"{""zip"":""01067""}"\n';
  const want = [{ address: { zip: "01067" } }];
  assert.deepEqual(
    await recordsOf(text, z.object({ address: z.preprocess((text) => JSON.parse(text), place) })),
    want,
  );
  assert.deepEqual(
    await recordsOf(text, z.object({ address: place }), { types: { address: JSON.parse } }),
    want,
  );
  assert.deepEqual(
    await recordsOf("address,address.zip\nHigh St,01067\n", z.object({ address: place })),
    want,
  );
});

Deno.test("a nested object without values is null if it may be, and else is left to the schema", async () => {
  const place = z.object({ zip: z.string().optional() });
  const schema = z.object({ a: place.nullable(), b: place, c: place.nullish() });
  assert.deepEqual(await recordsOf("k,a.zip,b.zip\nx,,\n", schema), [{ a: null, b: {} }]);
});

Deno.test("a nested object stands where its first column does", async () => {
  const [record] = await recordsOf("b.x,k,a\n1,2,3\n", type({ a: "number", b: { x: "number" } }));
  assert.deepEqual(Object.keys(record), ["b", "k", "a"]);
});

Deno.test("a variant that takes text still gets the type that the caller gives", async () => {
  const schema = z.union([z.object({ a: z.unknown() }), z.object({ b: z.string() })]);
  for (const more of [{ types: { a: "number" } }, { types: true }, { transform: Number }]) {
    assert.deepEqual(await recordsOf("a\n1.5\n", schema, more), [{ a: 1.5 }]);
  }
});

Deno.test("no heading reaches a prototype", async () => {
  const validate = (value) => ({ value });
  const properties = JSON.parse(
    '{ "__proto__": { "properties": { "n": { "type": "number" } } }, "toString": {} }',
  );
  const schema = { "~standard": { validate, jsonSchema: { input: () => ({ properties }) } } };
  const [record] = await recordsOf("k,__proto__.n\na,1\n", schema);
  assert.deepEqual(Object.entries(record), [["k", "a"], ["__proto__", { n: 1 }]]);
  assert.equal(Object.getPrototypeOf(record), Object.prototype);
});

const wantsNumber = (row) =>
  typeof row.n === "number" ? { value: row } : { issues: [{ message: "no" }] };

Deno.test("a schema without a description that accepts nothing is told the way out", async () => {
  const schema = { "~standard": { validate: wantsNumber } };
  for (const count of [2, 150]) {
    const text = `n\n${lines(count, (n) => n)}`;
    const told = (await importCsv(text, { schema })).issues.filter(({ code }) =>
      code === "invalid_options"
    );
    assert.deepEqual(told.map(({ severity, hint }) => [severity, hint]), [
      ["warning", "pass types with the name and the type of each field"],
    ]);
    assert.deepEqual((await importCsv(text, { schema, types: { n: "number" } })).issues, []);
  }
  const takesText = {
    "~standard": { validate: (row) => row.n === "0" ? { issues: [] } : { value: row } },
  };
  assert.deepEqual(problemsOf(await importCsv("n\n0\n1\n", { schema: takesText })), [
    "Line 2: the row is not valid",
  ]);
});

Deno.test("a converter that throws is never passed over in silence", async () => {
  const jsonSchema = { input: () => assert.fail("cannot convert") };
  const schema = { "~standard": { validate: wantsNumber, jsonSchema } };
  const refusal = { code: "invalid_options", message: /\(cannot convert\).*pass types/ };
  await assert.rejects(importCsv("n\n1\n", { schema }), refusal);
  await assert.rejects(importCsv(`n\n${lines(5000, (n) => n)}`, { schema }), refusal);
  await assert.rejects(pipe("n\n1\n", importRows({ schema }), toArray), refusal);

  const takesText = { "~standard": { validate: (value) => ({ value }), jsonSchema } };
  const { records, issues } = await importCsv("n\n1\n2\n", { schema: takesText });
  assert.deepEqual([records.length, issues.map(({ code }) => code)], [2, ["invalid_options"]]);
});

Deno.test("an optional type makes an empty cell absent for a schema without a description", async () => {
  const schema = { "~standard": { validate: (value) => ({ value }) } };
  const types = { a: "number", b: { type: "number", optional: true } };
  assert.deepEqual(await recordsOf("k,a,b\nx,,\n", schema, { types }), [{ k: "x", a: null }]);
});
