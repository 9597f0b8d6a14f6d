// Kinds of schema that each validator spells in its own way, and that must all give the same.
import assert from "node:assert/strict";
import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { type } from "arktype";
import * as v from "valibot";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod3";
import { importCsv } from "../../mod.ts";
import {
  problemsOf,
  testEmptyCells,
  testEntries,
  testFurtherKeys,
  testHomes,
  testInheritedNames,
  testPeople,
} from "./validator_cases.ts";

const recordsOf = async (text, schema) => (await importCsv(text, { schema })).records;

testPeople(
  "Zod 3",
  z3.object({
    id: z3.bigint(),
    name: z3.string().trim(),
    born: z3.date(),
    member: z3.boolean(),
    qty: z3.number().int().default(1),
    phone: z3.string().optional(),
    left: z3.date().or(z3.undefined()),
    note: z3.string().nullable(),
    fee: z3.union([z3.number(), z3.enum(["", "waived"])]),
    level: z3.nativeEnum({ 1: "low", 2: "high", low: 1, high: 2 }),
  }).readonly(),
);

testEntries(
  "Zod 3",
  z3.discriminatedUnion("kind", [
    z3.object({
      kind: z3.literal("pay"),
      value: z3.number().brand(),
      due: z3.lazy(() => z3.date()),
    }),
    z3.object({ kind: z3.literal("note"), value: z3.string(), by: z3.string() }),
  ]),
);

testHomes(
  "Zod 3",
  z3.object({ name: z3.string() }).and(z3.object({
    address: z3.object({ zip: z3.string(), floor: z3.number().refine((floor) => floor >= 0) }),
    billing: z3.object({ bank: z3.object({ code: z3.number() }) }).optional(),
  })),
);

Deno.test("Zod 3 coerces values that have been read, and its default fills only an empty cell", async () => {
  const schema = z3.object({ qty: z3.coerce.number().default(1), paid: z3.coerce.boolean() });
  assert.deepEqual(await recordsOf("Qty,Paid\n4,false\n,no\n7,yes\n", schema), [
    { qty: 4, paid: false },
    { qty: 1, paid: false },
    { qty: 7, paid: true },
  ]);
});

const objectsOf = (library, fields) => fields.map((n) => library.object({ n }));
const inZod = (z) =>
  objectsOf(z, [
    z.coerce.number(),
    z.coerce.bigint(),
    z.coerce.boolean(),
    z.coerce.date(),
    z.string().pipe(z.coerce.number()),
    z.string().pipe(z.coerce.boolean()),
    z.string().transform((text) => +text),
    z.preprocess(Number, z.number()),
  ]);
const inValibot = objectsOf(v, [
  ...[v.toNumber(), v.toBigint(), v.toBoolean(), v.transform(Number)].map((step) =>
    v.pipe(v.string(), step)
  ),
  v.pipe(v.unknown(), v.toDate()),
]);

testEmptyCells("Zod", inZod(z));
testEmptyCells("Zod 3", inZod(z3));
testEmptyCells(
  "zod/mini",
  objectsOf(mini, [mini.coerce.number(), mini.pipe(mini.string(), mini.coerce.boolean())]),
);
testEmptyCells("Valibot", [...inValibot, toStandardJsonSchema(inValibot[0])]);
testEmptyCells("ArkType", [type({ n: type("string").pipe(Number) })]);

Deno.test("an empty cell is 0 where the schema says so", async () => {
  const number = v.pipe(v.string(), v.toNumber());
  const schemas = [
    ...[z, z3].flatMap((z) =>
      objectsOf(z, [
        z.coerce.number().default(0),
        z.coerce.number().catch(0),
        z.number().nullable().transform((n) => n ?? 0),
      ])
    ),
    ...objectsOf(v, [v.optional(number, "0"), v.fallback(number, 0)]),
  ];
  for (const schema of schemas) assert.deepEqual(await recordsOf("k,n\na,\n", schema), [{ n: 0 }]);
});

Deno.test("an empty cell is told once, beside the row's other faults, also in a nested or renamed field", async () => {
  const number = z3.coerce.number();
  const schema = z3.object({ a: z3.object({ n: number, on: z3.coerce.boolean() }), b: number })
    .transform(async ({ a }) => await { x: a.n });
  assert.deepEqual(problemsOf(await importCsv("a.n,a.on,b\n,yes,1\n1,,x\n", { schema })), [
    "Line 2: a.n is empty",
    "Line 3: a.on is empty",
    'Line 3: "x" in b is not a number',
  ]);
});

for (const [name, z_] of Object.entries({ "Zod": z, "Zod 3": z3 })) {
  testFurtherKeys(
    name,
    z_.object({ name: z_.string() }).catchall(z_.number()),
    z_.record(z_.string(), z_.number()),
  );
  testInheritedNames(
    name,
    z_.object({
      driver: z_.string(),
      constructor: z_.string().optional(),
      valueOf: z_.number().optional(),
    }),
  );
}
testFurtherKeys(
  "zod/mini",
  mini.catchall(mini.object({ name: mini.string() }), mini.number()),
  mini.record(mini.string(), mini.number()),
);
testFurtherKeys(
  "Valibot",
  v.objectWithRest({ name: v.string() }, v.number()),
  v.record(v.string(), v.number()),
);
testFurtherKeys(
  "ArkType",
  type({ "name": "string", "[string]": "number | 'x' | 'y'" }),
  type("Record<string, number>"),
);
testInheritedNames(
  "Valibot",
  v.object({
    driver: v.string(),
    constructor: v.optional(v.string()),
    valueOf: v.optional(v.number()),
  }),
);
testInheritedNames(
  "ArkType",
  type({ "driver": "string", "constructor?": "string", "valueOf?": "number" }),
);

Deno.test("an instance of Date is a date, and a lazy schema is what it gives", async () => {
  const schemas = [
    ...[z, z3, mini].map((z) => z.object({ day: z.instanceof(Date), n: z.lazy(() => z.number()) })),
    v.object({ day: v.instance(Date), n: v.lazy(() => v.number()) }),
    v.lazy(() => v.object({ day: v.date(), n: v.number() })),
  ];
  for (const schema of schemas) {
    assert.deepEqual(await recordsOf("Day;N\n25.03.2024;1,5\n", schema), [{
      day: new Date("2024-03-25"),
      n: 1.5,
    }]);
  }
});

Deno.test("a check of Zod 3 that is not for dates gets text", async () => {
  const schema = z3.object({
    a: z3.any().refine((text) => text.startsWith("2")),
    b: z3.any().refine(Boolean),
  });
  assert.deepEqual(await recordsOf("a,b\n2024-03-25,2024-03-25\n", schema), [{
    a: "2024-03-25",
    b: "2024-03-25",
  }]);
});

Deno.test("a converter may know only draft-07", async () => {
  function input({ target }) {
    if (target !== "draft-07") throw new Error(`no ${target}`);
    const properties = { qty: { $ref: "#/definitions/count" } };
    return { type: "object", properties, definitions: { count: { type: "integer" } } };
  }
  const schema = {
    "~standard": { vendor: "plain", validate: (value) => ({ value }), jsonSchema: { input } },
  };
  const { records, issues } = await importCsv("Qty\n4\n", { schema });
  assert.deepEqual([records, issues], [[{ qty: 4 }], []]);
});
