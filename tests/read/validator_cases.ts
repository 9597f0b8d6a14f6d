// What every validator must give for one schema, however it spells that.
import assert from "node:assert/strict";
import { importCsv } from "../../mod.ts";

export const problemsOf = ({ issues }) => issues.map(({ problem }) => problem);

const PEOPLE = `ID;Name;Born;Member;Qty;Phone;Left;Note;Fee;Level
9007199254740993;Ann ;25.03.1990;yes;;;;;;1
2;Bo;01.04.1985;no;50;030 1;02.01.2024;hi;1.200,50;2
3;Cy;02.04.1985;no;2;;;;waived;2
4;Di;;no;2;;;;soon;2
`;

export function testPeople(validator, schema) {
  Deno.test(`${validator} gives names, types, unions and optional cells`, async () => {
    const result = await importCsv(PEOPLE, { schema });
    const day = (text) => new Date(text);
    assert.deepEqual(result.records, [
      {
        id: 9007199254740993n,
        name: "Ann",
        born: day("1990-03-25"),
        member: true,
        qty: 1,
        note: null,
        fee: "",
        level: 1,
      },
      {
        id: 2n,
        name: "Bo",
        born: day("1985-04-01"),
        member: false,
        qty: 50,
        phone: "030 1",
        left: day("2024-01-02"),
        note: "hi",
        fee: 1200.5,
        level: 2,
      },
      {
        id: 3n,
        name: "Cy",
        born: day("1985-04-02"),
        member: false,
        qty: 2,
        note: null,
        fee: "waived",
        level: 2,
      },
    ]);
    assert.deepEqual(problemsOf(result), [
      "Line 5: Born is empty",
      'Line 5: "soon" in Fee is not a number',
    ]);
  });

  Deno.test(`${validator} says which columns may be missing`, async () => {
    await assert.rejects(importCsv("ID,Born,Member,Note,Fee\n", { schema }), (error) => {
      assert.deepEqual([error.code, error.missing.toSorted()], ["missing_column", [
        "level",
        "name",
      ]]);
      return true;
    });
  });
}

export function testEntries(validator, schema) {
  Deno.test(`${validator} gives each variant of a union its own types`, async () => {
    const text =
      "Kind,Value,Due,By\npay,5.50,2024-03-25,\nnote,hi,,Ann\nnote,07.50,,\nnote,,,Bo\n" +
      "pay,hi,2024-03-25,\nother,1,,\n";
    const { records, rejected } = await importCsv(text, { schema });
    assert.deepEqual(records, [
      { kind: "pay", value: 5.5, due: new Date("2024-03-25") },
      { kind: "note", value: "hi", by: "Ann" },
      { kind: "note", value: "07.50", by: "" },
      { kind: "note", value: "", by: "Bo" },
    ]);
    assert.deepEqual(rejected.map(({ line }) => line), [6, 7]);
  });
}

export function testHomes(validator, schema) {
  Deno.test(`${validator} has its nested objects matched by paths`, async () => {
    const text =
      "Name,Address Zip,address.floor,billing_bank_code\nAnn,01067,3,\nBo,1,0,7\nCy,2,-1,\n";
    const { records, issues } = await importCsv(text, { schema });
    assert.deepEqual(records, [
      { name: "Ann", address: { zip: "01067", floor: 3 } },
      { name: "Bo", address: { zip: "1", floor: 0 }, billing: { bank: { code: 7 } } },
    ]);
    assert.deepEqual(issues.map(({ line, column, field, value }) => [line, column, field, value]), [
      [4, 6, "address.floor", "-1"],
    ]);
    await assert.rejects(importCsv("Name,Address Zip\n", { schema }), {
      missing: ["address.floor"],
    });
  });
}

/** Each schema has a required field `n`, and converts what it is given. */
export function testEmptyCells(validator, schemas) {
  Deno.test(`${validator} makes no value of an empty cell that is required`, async () => {
    for (const schema of schemas) {
      const result = await importCsv('k,n\na,\nb,""\nc, \n', { schema, trim: false });
      assert.deepEqual(result.records, []);
      assert.deepEqual(problemsOf(result), [2, 3, 4].map((line) => `Line ${line}: n is empty`));
    }
  });
}

/** The first schema has a `name` beside its further keys, and the second has only those. */
export function testFurtherKeys(validator, withName, record) {
  Deno.test(`${validator} gives its further keys their type, and none for an empty cell`, async () => {
    const named = await importCsv("Name;jan;feb\nx;1,5;2\ny;;3\nx;few;4\n", { schema: withName });
    assert.deepEqual(named.records, [{ name: "x", jan: 1.5, feb: 2 }, { name: "y", feb: 3 }]);
    assert.deepEqual(problemsOf(named), ['Line 4: "few" in jan is not a number']);
    const { records } = await importCsv("jan,feb\n1,2\n,3\n", { schema: record });
    assert.deepEqual(records, [{ jan: 1, feb: 2 }, { feb: 3 }]);
  });
}

export function testInheritedNames(validator, schema) {
  Deno.test(`${validator} may lack a field that is called as a member of every object is`, async () => {
    const { records } = await importCsv("driver,constructor\nAnn,Lotus\nBo,\n", { schema });
    assert.deepEqual(records, [{ driver: "Ann", constructor: "Lotus" }, { driver: "Bo" }]);
  });
}
