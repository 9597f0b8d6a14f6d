import assert from "node:assert/strict";
import { z } from "zod";
import { CsvRow, parse, parseColumns, pipe, readCsv, toArray, validate } from "../../mod.ts";
import { lines } from "../support.ts";

const header = true;
const order = { header, looseNames: true, types: { orderId: "number", unitPrice: "number" } };
const UPLOAD = " Order ID,UNIT_PRICE,Note\n1,2.5,ok\nx,y,bad\n3,4,fine\n";

function readTelling(text, options) {
  const issues = [];
  const onIssue = ({ line, field, value }) => issues.push([line, field, value]);
  return { rows: parse(text, { ...options, onIssue }), issues };
}

Deno.test("onInvalid skips a row or makes a cell null, and tells of every misfit", () => {
  const issues = [[3, "orderId", "x"], [3, "unitPrice", "y"]];
  const [first, last] = [[1, 2.5, "ok"], [3, 4, "fine"]]
    .map(([orderId, unitPrice, Note]) => ({ orderId, unitPrice, Note }));
  assert.deepEqual(readTelling(UPLOAD, { ...order, onInvalid: "skip" }), {
    rows: [first, last],
    issues,
  });
  assert.deepEqual(readTelling(UPLOAD, { ...order, onInvalid: "null" }), {
    rows: [first, { orderId: null, unitPrice: null, Note: "bad" }, last],
    issues,
  });
  assert.throws(() => parse(UPLOAD, order), { line: 3, field: "orderId", value: "x" });
});

Deno.test("onInvalid covers the first row, functions, late misfits and columns", () => {
  const even = (text) => text % 2 === 0 ? +text : assert.fail("odd");
  assert.deepEqual(parse("1\n2\n3", { types: [even], onInvalid: "skip" }), [[2]]);
  const text = `n\n${lines(3000, (n) => n % 1500 === 1499 ? "x" : 1)}`;
  const inferred = { header, types: "columns" };
  assert.equal(readTelling(text, { ...inferred, onInvalid: "skip" }).rows.length, 2998);
  assert.throws(() => parse(text, { ...inferred, onInvalid: "throw" }), { line: 1501 });
  const [values] = parseColumns(text, { onInvalid: "null" }).columns;
  assert.deepEqual(values.slice(1498, 1501), Float64Array.of(1, NaN, 1));
});

Deno.test("loose names match whatever their case, accents, spaces and punctuation", () => {
  const text = "STRASSE,Prix (unité),Łódź-Nr.,#,東 京\na,b,c,d,e";
  const select = ["straße", "prixUnite", "lodz_nr", "#", "東京"];
  assert.deepEqual(Object.keys(parse(text, { header, looseNames: true, select })[0]), select);
});

Deno.test("two columns for one loose name are an error, and so is an input without a header", () => {
  const code = "missing_column";
  assert.throws(() => parse("order id,OrderID,unit price\n", order), {
    code: "duplicate_header",
    column: 10,
    message: /both "order id" and "OrderID" match "orderId"/,
  });
  const missing = ["orderId", "unitPrice"];
  assert.throws(() => parse("", order), { code, missing });
  assert.throws(() => parse("", { ...order, table: 0 }), { code, missing });
  assert.throws(() => parse("1,2\n3,4\n", { ...order, header: "auto" }), { code, missing });
  assert.throws(() => parse(UPLOAD, { looseNames: true }), {
    code: "invalid_options",
    message: /pass header/,
  });
  assert.throws(() => parse(UPLOAD, { ...order, select: ["order_id"] }), { code });
});

Deno.test("the error for absent columns lists them all", () => {
  assert.throws(
    () => parse("note,a\nx,y\n", { header, types: { b: "date" }, select: ["a", "c"] }),
    {
      missing: ["b", "c"],
      message: /types and select name the columns "b", "c", but the columns are "note", "a"/,
    },
  );
});

Deno.test("validate names the cell too, behind rows that were skipped", async () => {
  const issues = [];
  const onIssue = ({ line, field, value }) => issues.push([line, field, value]);
  const rows = await toArray(pipe(
    `${UPLOAD}4,-1.50,low\n`,
    readCsv({ ...order, onInvalid: "skip", onIssue }),
    validate(z.object({ unitPrice: z.number().positive() }), { onIssue }),
  ));
  assert.equal(rows.length, 2);
  assert.deepEqual(issues.at(-1), [5, "unitPrice", "-1.50"]);
});

Deno.test("an issue about a damaged cell has its column's name and its text", () => {
  assert.deepEqual(readTelling('id,size\n1,3" nail\n', { header }).issues, [[
    2,
    "size",
    '3" nail',
  ]]);
});

Deno.test("a CsvRow is made from cells and names", () => {
  const row = CsvRow.fromCells(["bolt", 40], ["part", "length"]);
  assert.deepEqual([row.part, row.get("length"), row.length], ["bolt", 40, 2]);
  assert.deepEqual(CsvRow.fromCells([1], ["a"]).toObject(), { a: 1 });
  assert.throws(() => CsvRow.fromCells([1], ["a", "b"]), /1 cells for 2 names/);
  assert.throws(() => CsvRow.fromCells([1, 2], ["a", "a"]), /repeated/);
});
