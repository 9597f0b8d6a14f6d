// A cell's value does not depend on where its row stands, and no digit is lost or made up in silence.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { importCsv, parse, pipe, readCsv } from "../../mod.ts";
import { holds, outcomeOf } from "../support.ts";
import { awkwardColumn, speltColumn, tableOf } from "./spelt_columns.ts";

const header = true;
const delimiters = fc.constantFrom(",", ";", "\t");
const valuesOf = (records) => records.map(({ value }) => value);

Deno.test("a column in any spelling is read, wherever the cell stands that shows how", () =>
  holds(
    fc.asyncProperty(speltColumn, delimiters, async ({ type, cells, values, exact }, delimiter) => {
      const text = tableOf(cells, delimiter);
      for (const options of [{}, { types: { value: type } }]) {
        const { records, issues } = await importCsv(text, options);
        assert.deepEqual([valuesOf(records), issues], [values, []]);
      }
      if (type === "date") return;
      const { records } = await importCsv(text, { types: { value: "decimal" } });
      assert.deepEqual(valuesOf(records), exact);
    }),
    150,
  ));

Deno.test("a first row in any spelling is a record, and no header", () =>
  holds(
    fc.asyncProperty(speltColumn, delimiters, async ({ cells }, delimiter) => {
      fc.pre(cells[0] !== "");
      const text = tableOf(cells.slice(0, 40), delimiter).replace(/.*\n/, "");
      assert.equal((await importCsv(text)).records.length, Math.min(40, cells.length));
    }),
    150,
  ));

/** What an import makes of each text: its value, or that its row is rejected. */
async function verdictsOn(cells, delimiter, options) {
  const text = tableOf(cells, delimiter);
  const settings = { header, delimiter, table: false, maxIssues: Infinity, ...options };
  const { records, lines, rejected } = await importCsv(text, settings);
  const verdicts = new Map(rejected.map(({ line }) => [cells[line - 2], ["rejected"]]));
  records.forEach(({ value }, at) => {
    const cell = cells[lines[at] - 2];
    if (!verdicts.has(cell)) verdicts.set(cell, value);
    assert.deepEqual(value, verdicts.get(cell), `${cell} has two values`);
  });
  return verdicts;
}

const typings = fc.constantFrom(
  "auto",
  "auto",
  "columns",
  { value: "number" },
  { value: "decimal" },
  { value: "date" },
);

Deno.test("an import gives a cell one value, in whatever order the rows come", () =>
  holds(
    fc.asyncProperty(awkwardColumn, delimiters, typings, async (cells, delimiter, types) => {
      const verdicts = await verdictsOn(cells, delimiter, { types });
      assert.deepEqual(await verdictsOn(cells.toReversed(), delimiter, { types }), verdicts);
      assert.deepEqual(await verdictsOn(cells, delimiter, { types, simd: false }), verdicts);
    }),
    120,
  ));

Deno.test("a stream gives a cell the value that an import does, or tells of its column", () =>
  holds(
    fc.asyncProperty(awkwardColumn, delimiters, typings, async (cells, delimiter, types) => {
      // Only the whole column shows that these are versions, and the manual says so.
      fc.pre(!(cells.includes("1.1") && cells.includes("1.10")));
      const verdicts = await verdictsOn(cells, delimiter, { types });
      const { items, issues, error } = await outcomeOf((onIssue) =>
        pipe(tableOf(cells, delimiter), readCsv({ header, delimiter, skipRows: 0, types, onIssue }))
      );
      if (error || issues.some(({ field }) => field === "value")) return;
      items.forEach(({ value }, at) => {
        // Text is no misreading. A stream cannot know that a column is mostly values further down.
        if (value !== cells[at]) assert.deepEqual(value, verdicts.get(cells[at]));
      });
    }),
    120,
  ));

const digits = (least, most) => fc.stringMatching(new RegExp(`^[0-9]{${least},${most}}$`));
const longAmounts = fc.array(
  fc.tuple(fc.constantFrom("", "-"), fc.integer({ min: 1, max: 9 }), digits(0, 17), digits(4, 19))
    .map(([sign, first, whole, fraction]) => `${sign}${first}${whole}.${fraction}`),
  { minLength: 1, maxLength: 4 },
);

/** Whether a number is within half of the last digit of a text, by arithmetic on integers. */
function printsBack(value, cell) {
  const [whole, fraction] = cell.replace(/0+$/, "").split(".");
  const scaled = BigInt(value.toFixed(100).replace(".", ""));
  const unit = 10n ** BigInt(100 - fraction.length);
  const error = scaled - BigInt(whole + fraction) * unit;
  return 2n * (error < 0n ? -error : error) <= unit;
}

Deno.test("a number that does not print back its digits stays text or is told, on every path", () =>
  holds(
    fc.property(longAmounts, fc.constantFrom(0, 1200), fc.boolean(), (amounts, before, simd) => {
      const text = tableOf([...Array(before).fill("1.5"), ...amounts]);
      for (const types of [true, "columns", "auto", { value: "number" }]) {
        const issues = [];
        const onIssue = ({ field, hint }) => issues.push(`${field} ${hint}`);
        const options = { header, types, simd, onIssue, onInvalid: "null" };
        const values = valuesOf(parse(text, options)).slice(before);
        const isChanged = values.some((value, at) =>
          typeof value === "number" && !printsBack(value, amounts[at])
        );
        if (types === true || types === "columns") assert.ok(!isChanged);
        else if (isChanged) assert.match(issues.join("\n"), /^value .*"decimal"/m);
        else if (values.every((value) => typeof value === "number")) assert.deepEqual(issues, []);
      }
      const exact = parse(text, { header, simd, types: { value: "decimal" } });
      assert.deepEqual(valuesOf(exact).slice(before), amounts);
    }),
    150,
  ));
