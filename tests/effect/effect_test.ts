// Effect is 88 MB to download, so `deno task test:effect` has a configuration of its own.
import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import * as S from "effect/Schema";
import { importCsv } from "../../mod.ts";
import {
  testEmptyCells,
  testEntries,
  testFurtherKeys,
  testHomes,
  testInheritedNames,
  testPeople,
} from "../read/validator_cases.ts";

const people = S.Struct({
  id: S.BigInt,
  name: S.Trim,
  born: S.Date,
  member: S.Boolean,
  qty: S.Int.pipe(S.withDecodingDefault(Effect.succeed(1))),
  phone: S.optionalKey(S.String),
  left: S.optional(S.Date),
  note: S.NullOr(S.String),
  fee: S.Union([S.Number, S.Literals(["", "waived"])]),
  level: S.Literals([1, 2]),
});

const entries = S.Union([
  S.Struct({ kind: S.Literal("pay"), value: S.Number, due: S.Date }),
  S.Struct({ kind: S.Literal("note"), value: S.String, by: S.String }),
]);

const homes = S.Struct({
  name: S.String,
  address: S.Struct({ zip: S.String, floor: S.Int.check(S.isGreaterThanOrEqualTo(0)) }),
  billing: S.optional(S.Struct({ bank: S.Struct({ code: S.Int }) })),
});

for (const [test, schema] of [[testPeople, people], [testEntries, entries], [testHomes, homes]]) {
  test("Effect", S.toStandardSchemaV1(schema));
  test("Effect with its converter", S.toStandardJSONSchemaV1(S.toStandardSchemaV1(schema)));
}

Deno.test("Effect's dates are read as dates", async () => {
  const schema = S.toStandardSchemaV1(
    S.Struct({ day: S.Date, code: S.String }),
  );
  const { records } = await importCsv("day,code\n23.04.2021,7\n", { schema });
  assert.deepEqual(records, [{ day: new Date("2021-04-23"), code: "7" }]);
});

const standard = S.toStandardSchemaV1;
testEmptyCells(
  "Effect",
  [S.NumberFromString, S.FiniteFromString, S.BigIntFromString].map((n) =>
    standard(S.Struct({ n }))
  ),
);
testFurtherKeys(
  "Effect",
  standard(
    S.StructWithRest(S.Struct({ name: S.String }), [
      S.Record(S.String, S.Union([S.Number, S.Literals(["x", "y"])])),
    ]),
  ),
  standard(S.Record(S.String, S.Number)),
);
testInheritedNames(
  "Effect",
  standard(
    S.Struct({
      driver: S.String,
      constructor: S.optionalKey(S.String),
      valueOf: S.optionalKey(S.Number),
    }),
  ),
);
