import assert from "node:assert/strict";
import { z } from "zod";
import { importCsv, previewCsv } from "../../mod.ts";
import { lines, utf8Of, watchedStream } from "../support.ts";

const contact = z.object({ email: z.email(), qty: z.int().default(1) });
const bestOf = ({ suggestions, header }) =>
  Object.fromEntries(Object.entries(suggestions).map(([field, [best]]) => [field, header[best]]));

Deno.test("a preview has the header, the rows, the dialect and the fields that an import would find", async () => {
  const text = "Kunden\n\nOrt;E-Mail;Menge\nUlm;a@example.com;1,5\nBonn;bad\n";
  const { dialect, ...preview } = await previewCsv(text, { schema: contact });
  assert.deepEqual(preview, {
    header: ["Ort", "E-Mail", "Menge"],
    rows: [["Ulm", "a@example.com", "1,5"], ["Bonn", "bad"]],
    headings: { email: 1, qty: null },
    suggestions: { qty: [] },
  });
  assert.deepEqual(dialect, (await importCsv(text, { schema: contact })).dialect);
});

Deno.test("its headings can be stored, changed and passed to an import", async () => {
  const text = "Owner,Ann\nRegion,North\n\nQty,Contact,Email\n5,a@example.com,old@example.com\n";
  const { headings, suggestions } = await previewCsv(text, { schema: contact });
  assert.deepEqual([headings, suggestions], [{ email: 2, qty: 0 }, {}]);
  const recordsWith = async (headings) =>
    (await importCsv(text, { schema: contact, headings })).records;
  assert.deepEqual(await recordsWith(JSON.parse(JSON.stringify(headings))), [{
    email: "old@example.com",
    qty: 5,
  }]);
  assert.deepEqual(await recordsWith({ ...headings, email: 1 }), [{
    email: "a@example.com",
    qty: 5,
  }]);
});

Deno.test("suggestions go by how the cells fit and by the names, in any order of the columns", async () => {
  const schema = z.object({
    email: z.email(),
    name: z.string(),
    qty: z.int(),
    price: z.number(),
    born: z.date(),
    role: z.enum(["admin", "user"]),
    address: z.object({ zip: z.string() }),
  });
  const columns = [
    ["Kontakt", "a@example.com", "b@example.com"],
    ["Person", "Ann Ash", "Bo Birch"],
    ["Quantity", "50", "7"],
    ["Qty on order", "x", "y"],
    ["Unit price (net)", "3", "4"],
    ["Geburtstag", "03/04/1990", "05/06/1985"],
    ["Art", "user", "admin"],
    ["ZIP code", "01067", "10115"],
  ];
  for (let turn = 0; turn < 2 * columns.length; turn++) {
    columns.push(columns.shift());
    if (turn === columns.length) columns.reverse();
    const text = lines(3, (row) => columns.map((column) => column[row]).join(";"));
    assert.deepEqual(bestOf(await previewCsv(text, { schema })), {
      "email": "Kontakt",
      "name": "Person",
      "qty": "Quantity",
      "price": "Unit price (net)",
      "born": "Geburtstag",
      "role": "Art",
      "address.zip": "ZIP code",
    });
  }
});

Deno.test("types, functions and further names rank the columns too", async () => {
  const even = (text) => text % 2 === 0 ? +text : assert.fail("odd");
  const types = { day: "date", pair: even, town: "string" };
  const text = "A,B,C,D,Wohnort\n1,x,2,2024-03-25,y\n3,x,4,2024-03-26,y\n";
  assert.deepEqual(bestOf(await previewCsv(text, { types, headings: { town: ["Ort"] } })), {
    day: "D",
    pair: "C",
    town: "Wohnort",
  });
});

Deno.test("for a field of text, words come before numbers, and an empty column needs a like name", async () => {
  const { suggestions } = await previewCsv("A,B,C\n1,,x\n2,,y\n", { types: { town: "string" } });
  assert.deepEqual(suggestions.town, [2, 0]);
  const named = await previewCsv("A,Home town\n1,\n", { types: { town: "string" } });
  assert.deepEqual(named.suggestions.town, [1, 0]);
});

Deno.test("a schema that throws at a part of a row has no say", async () => {
  const schema = { "~standard": { validate: (row) => ({ value: row.other.length }) } };
  const preview = await previewCsv("a,b\nx,1\n", { schema, types: { n: "number" } });
  assert.deepEqual(preview.suggestions, { n: [1] });
});

Deno.test("a field that two headings match is left to choose", async () => {
  const preview = await previewCsv("Town,Email,E-Mail,Qty\nUlm,,a@example.com,1\n", {
    schema: contact,
  });
  assert.deepEqual([preview.headings, preview.suggestions], [{ email: null, qty: 3 }, {
    email: [2, 1],
  }]);
});

Deno.test("a file without a header, without rows or without anything has a preview", async () => {
  const shown = async (text, more) => {
    const { header, rows, headings, suggestions } = await previewCsv(text, {
      schema: contact,
      ...more,
    });
    return [header, rows.length, headings.email, suggestions.email];
  };
  assert.deepEqual(await shown("5,a@example.com\n6,b@example.com\n"), [
    [],
    2,
    null,
    [1],
  ]);
  assert.deepEqual(await shown("5,a@example.com\n", { header: ["qty", "email"] }), [
    [],
    1,
    1,
    undefined,
  ]);
  assert.deepEqual(await shown("Town,Mail\n"), [["Town", "Mail"], 0, null, [1]]);
  assert.deepEqual(await shown(""), [[], 0, null, []]);
  await assert.rejects(previewCsv("%PDF-1.7"), { code: "not_csv" });
});

Deno.test("a preview reads only the start, lets its source go, and takes an import's limits", async () => {
  const endless = watchedStream((n) =>
    utf8Of(n === 0 ? "Email,Qty\n" : "a@example.com,x\n".repeat(500))
  );
  const options = {
    schema: contact,
    unique: ["email"],
    maxRows: 5,
    maxIssues: 0,
    onIssue: assert.fail,
  };
  assert.equal((await previewCsv(endless.stream, options)).rows.length, 100);
  assert.ok(endless.cancelled && endless.pulls < 50);
  await assert.rejects(
    previewCsv("a\n1\n", { signal: AbortSignal.abort(new Error("enough")) }),
    /enough/,
  );
});

Deno.test("the rows of a preview are those under its header", async () => {
  const { header, rows } = await previewCsv(
    "Email,Qty\na@example.com,1\nQty,Email\n2,b@example.com\n",
    { schema: contact },
  );
  assert.deepEqual([header, rows], [["Email", "Qty"], [["a@example.com", "1"]]]);
});

Deno.test("a first row with the caller's names is the header, however much it looks like a record", async () => {
  const types = { sku: "string", qty: "number" };
  const rows = "A,1,2\nB,2,3\n";
  for (const title of ["", "Stock\n\n"]) {
    const whole = await previewCsv(`${title}sku,qty,36\n${rows}`, { types });
    assert.deepEqual([whole.header, whole.headings], [["sku", "qty", "36"], { sku: 0, qty: 1 }]);
    const part = await previewCsv(`${title}sku,12.5,36\n${rows}`, { types });
    assert.deepEqual([part.rows.length, part.headings], [2, { sku: 0, qty: null }]);
  }
});

Deno.test("a column is suggested only if half its cells fit, wherever it stands", async () => {
  const types = { born: "date" };
  const suggested = async (text) => (await previewCsv(text, { types })).suggestions.born;
  assert.deepEqual(await suggested("Name,Born in\nAnn,Ulm\nBo,Gap\n"), []);
  assert.deepEqual(await suggested("A,B\n1990-03-25,1990-03-25\nx,1985-04-01\ny,z\n"), [1]);
  const row = (cell) => Array.from({ length: 700 }, (_, at) => cell(at)).join();
  const wide = `${row((at) => `c${at}`)}\n${row((at) => at === 650 ? "1990-03-25" : "x")}\n`;
  assert.deepEqual(await suggested(wide), [650]);
});

Deno.test("a schema is asked no more often for a thousand fields than for one", async () => {
  let calls = 0;
  const schema = { "~standard": { validate: (value) => (calls++, { value }) } };
  const types = Object.fromEntries(Array.from({ length: 1000 }, (_, at) => [`f${at}`, "number"]));
  const { suggestions } = await previewCsv("a,b\n1,x\n2,y\n", { schema, types });
  assert.deepEqual([calls, suggestions.f999], [2, [0]]);
});

Deno.test("a file that is known to be over the caller's limit has no preview", async () => {
  const file = new Blob([`a,b\n${lines(100_000, () => "1,2")}`]);
  await assert.rejects(previewCsv(file, { maxBytes: file.size - 1 }), { code: "limit_exceeded" });
  assert.equal((await previewCsv(file, { maxBytes: file.size })).rows.length, 100);
});
