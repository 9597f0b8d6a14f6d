// What a validator says of its members decides how a cell is typed, and what an empty cell becomes.
import assert from "node:assert/strict";
import * as v from "valibot";
import * as mini from "zod/mini";
import { importCsv } from "../../mod.ts";

const TEXT = "id,optional,nullable,preset\n1,2,3,4\n5,,,\n";
const RECORDS = [{ id: 1, optional: 2, nullable: 3, preset: 4 }, {
  id: 5,
  nullable: null,
  preset: 9,
}];

const SCHEMAS = {
  "Zod without JSON Schema": mini.object({
    id: mini.number(),
    optional: mini.optional(mini.number()),
    nullable: mini.nullable(mini.number()),
    preset: mini._default(mini.number(), 9),
  }),
  "Valibot": v.object({
    id: v.number(),
    optional: v.exactOptional(v.number()),
    nullable: v.nullable(v.number()),
    preset: v.optional(v.number(), 9),
  }),
};

for (const [name, schema] of Object.entries(SCHEMAS)) {
  Deno.test(`${name} types each cell, and leaves out or nulls the empty ones`, async () => {
    const { records, rejected } = await importCsv(TEXT, { schema });
    assert.deepEqual([records, rejected], [RECORDS, []]);
  });

  Deno.test(`${name} needs the columns that are not optional, and no others`, async () => {
    const { records } = await importCsv("id,nullable\n1,2\n", { schema });
    assert.deepEqual(records, [{ id: 1, nullable: 2, preset: 9 }]);
    await assert.rejects(importCsv("optional,nullable\n1,2\n", { schema }), {
      code: "missing_column",
    });
  });
}

/** A validator that takes anything, and describes itself so. */
const describedAs = (properties) => ({
  "~standard": {
    version: 1,
    vendor: "plain",
    validate: (value) => ({ value }),
    jsonSchema: { input: () => ({ type: "object", properties }) },
  },
});

Deno.test("an enum and a constant give their values' type, and a foreign reference allows anything", async () => {
  const schema = describedAs({
    a: { enum: ["1", "2"] },
    b: { const: "3" },
    c: { enum: [4, 5] },
    d: { const: 6 },
    e: { $ref: "other.json#/properties/a" },
  });
  const { records } = await importCsv("a,b,c,d,e\n1,3,4,6,7\n", { schema });
  assert.deepEqual(records, [{ a: "1", b: "3", c: 4, d: 6, e: "7" }]);
});

Deno.test("a column named __proto__ stays a column on its way to the validator", async () => {
  const schema = describedAs({ a: { type: "number" } });
  const { records: [record] } = await importCsv("a,__proto__,b\n,x,y\n1,z,w\n", { schema });
  assert.deepEqual(Object.entries(record), [["__proto__", "x"], ["b", "y"]]);
});
