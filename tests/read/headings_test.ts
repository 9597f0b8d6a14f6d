import assert from "node:assert/strict";
import { z } from "zod";
import { importCsv, importRows, parse, parseColumns, pipe, toArray } from "../../mod.ts";
import { lines } from "../support.ts";

const schema = z.object({ email: z.email(), qty: z.int().default(1) });
const problemsOf = ({ issues }) => issues.map(({ problem }) => problem);

/** Imports both ways, and checks that they agree. */
async function imported(text, options) {
  const result = await importCsv(text, options);
  const issues = [];
  const onIssue = (issue) => issues.push(issue);
  const rows = await pipe(text, importRows({ ...options, onIssue }), toArray);
  assert.deepEqual(rows.flatMap((row) => row.record ?? []), result.records);
  issues.push(...rows.flatMap((row) => row.issues ?? []));
  assert.deepEqual(issues.sort((a, b) => a.line - b.line), result.issues);
  return result;
}

Deno.test("further names match as loosely as a field's own, which still counts", async () => {
  const headings = { email: ["Mail", "E-Mail-Adresse"], qty: "Menge" };
  for (const header of ["e-mail-adresse;MENGE", "Email;Menge", "MAIL;Qty"]) {
    const result = await imported(`Kunden\n\n${header}\na@example.com;50\n`, { schema, headings });
    assert.deepEqual(result.records, [{ email: "a@example.com", qty: 50 }]);
    assert.deepEqual(result.header, header.split(";"));
  }
});

Deno.test("a further name finds the header below another table", async () => {
  const text = "Setting,Value\nOwner,Ann\nRegion,North\n\nMail,Menge\na@example.com,50\n";
  const { records } = await imported(text, {
    schema,
    headings: { email: ["Mail"], qty: ["Menge"] },
  });
  assert.deepEqual(records, [{ email: "a@example.com", qty: 50 }]);
});

Deno.test("what headings says outranks a column that has the field's name", async () => {
  const types = { a: "number", b: "number" };
  const read = async (headings, more) =>
    (await imported("a,b,c\n1,2,3\n", { types, headings, ...more })).records;
  assert.deepEqual(await read({ a: ["b"], b: ["a"] }), [{ b: 1, a: 2, c: "3" }]);
  assert.deepEqual(await read({ a: 2 }), [{ a_2: "1", b: 2, a: 3 }]);
  assert.deepEqual(await read({ a: 1, b: 0 }, { select: ["a"] }), [{ a: 2 }]);
  const optional = { a: { type: "number", optional: true } };
  assert.deepEqual(await read({ a: null }, { types: optional }), [{ a_2: "1", b: "2", c: "3" }]);
});

Deno.test("two headings for one field are refused, until a position chooses", async () => {
  const text = "Email,Mail\na@example.com,b@example.com\n";
  await assert.rejects(importCsv(text, { schema, headings: { email: ["Mail"] } }), {
    code: "duplicate_header",
    column: 7,
    problem: 'Line 1: both "Email" and "Mail" match "email"',
  });
  const twice = "Email,Email\na@example.com,b@example.com\n";
  const result = await imported(twice, { schema, headings: { email: 1, qty: null } });
  assert.deepEqual([result.records, result.issues], [[{ email: "b@example.com", qty: 1 }], []]);
});

Deno.test("without loose names, a repeated heading is only told, and two different ones are refused", async () => {
  const exact = { types: { a: "number" }, looseNames: false };
  const { records, issues } = await imported("a,a\n1,2\n", exact);
  assert.deepEqual([records, issues.map(({ code }) => code)], [[{ a: 1, a_2: "2" }], [
    "duplicate_header",
  ]]);
  await assert.rejects(importCsv("a,b\n1,2\n", { ...exact, headings: { a: ["b"] } }), {
    code: "duplicate_header",
  });
});

Deno.test("one required name finds the header below another table, also beside a position", async () => {
  const text = "Setting,Value\nOwner,Ann\nRegion,North\n\nEmail,Menge\na@example.com,50\n";
  const required = z.object({ email: z.email(), qty: z.int() });
  for (const headings of [{ qty: 1 }, { email: 0, qty: null }]) {
    const { lines } = await imported(text, { schema: headings.qty ? required : schema, headings });
    assert.deepEqual(lines, [6]);
  }
});

Deno.test("the header needs neither optional names nor that of a nested object", async () => {
  const text = "Setting,Value\nOwner,Ann\nRegion,North\n\nTo Email,Town\na@example.com,Ulm\n";
  const nested = z.object({ to: z.object({ email: z.email() }), qty: z.int().optional() });
  assert.deepEqual((await imported(text, { schema: nested })).lines, [6]);
  await assert.rejects(importCsv("# no table\n", { schema: nested }), { missing: ["to.email"] });
});

Deno.test("a heading that is like a missing name is offered for it", async () => {
  async function offered(name, headings) {
    const { problem } = await importCsv(`${headings}\n`, { types: { [name]: "string" } }).catch((
      error,
    ) => error);
    return /\(is it (.*)\?\)/.exec(problem)?.[1];
  }
  assert.equal(
    await offered("qty", ["Equity yield", "Quartz yarn", "Quantity", " "]),
    '"Quantity"',
  );
  assert.equal(
    await offered("postcode", ["Pastcede", "Postcod x", "Other"]),
    '"Postcod x" or "Pastcede"',
  );
  assert.equal(await offered("shipTown", ["Town of birth", "Total"]), '"Town of birth"');
  assert.equal(await offered("n", ["", "Name"]), undefined);
});

Deno.test("fields whose names differ only loosely are matched exactly", async () => {
  const types = { a_b: "number", aB: "string" };
  assert.deepEqual((await imported("aB,a_b\n1,2\n", { types })).records, [{ aB: "1", a_b: 2 }]);
  const placed = { types: { ...types, AB: "string" }, headings: { AB: 3 } };
  assert.deepEqual((await imported("AB,aB,a_b,c\n0,1,2,3\n", placed)).records, [{
    AB_2: "0",
    aB: "1",
    a_b: 2,
    AB: "3",
  }]);
});

Deno.test("a field may have the name that is made up for a blank or repeated heading", async () => {
  const types = { column_2: "number", n_2: "number" };
  assert.deepEqual((await imported("n,,n\n1,2,3\n", { types })).records, [{
    n: "1",
    column_2: 2,
    n_2: 3,
  }]);
});

Deno.test("positions serve a file without a header", async () => {
  const options = { schema, headings: { email: 1, qty: 0 } };
  assert.deepEqual((await imported("5,a@example.com\n6,b@example.com\n", options)).lines, [1, 2]);
  assert.deepEqual((await imported("Menge,Kontakt\n6,b@example.com\n", options)).lines, [2]);
  const result = await imported("5,a@example.com\nx,b@example.com\n", {
    ...options,
    header: false,
  });
  assert.deepEqual(result.records, [{ email: "a@example.com", qty: 5 }]);
  assert.deepEqual(problemsOf(result), ['Line 2: "x" in qty is not a number']);
});

Deno.test("a cell that has the name of a field with a position is no header", async () => {
  const text = "Contact,Channel\na@example.com,email\nb@example.com,post\n";
  assert.deepEqual((await imported(text, { schema, headings: { email: 0, qty: null } })).lines, [
    2,
    3,
  ]);
});

Deno.test("a position follows its heading when a later header has another order", async () => {
  const text =
    "Contact,Amount\na@example.com,1\nb@example.com,2\nAmount,Contact\n3,c@example.com\nx,d@example.com\n";
  const { records, rejected } = await imported(text, { schema, headings: { email: 0, qty: 1 } });
  assert.deepEqual(records.map(({ qty }) => qty), [1, 2, 3]);
  assert.deepEqual(rejected.map(({ line, header }) => [line, header]), [[6, [
    "Amount",
    "Contact",
  ]]]);
});

Deno.test("a table of words follows its header into another order too", async () => {
  const text = `first,last\n${lines(50, () => "Ann,Ash")}last,first\nBirch,Bo\n`;
  const { records } = await imported(text, { types: { first: "string", last: "string" } });
  assert.deepEqual(records.slice(49), [{ first: "Ann", last: "Ash" }, {
    first: "Bo",
    last: "Birch",
  }]);
});

Deno.test("positions hold under a repeated header with blank or repeated headings", async () => {
  const page = "Value,Value,\n1,a@example.com,7\n2,b@example.com,8\n";
  const { records } = await imported(page + page, { schema, headings: { email: 1, qty: 2 } });
  assert.deepEqual(records.map(({ qty }) => qty), [7, 8, 7, 8]);
});

Deno.test("a required field that is nowhere, and a position past the last column, are missing", async () => {
  const text = "Email,Qty\na@example.com,1\n";
  const code = "missing_column";
  await assert.rejects(importCsv(text, { schema, headings: { email: null } }), {
    code,
    missing: ["email"],
  });
  await assert.rejects(importCsv(text, { schema, headings: { qty: 2 } }), {
    code,
    missing: ["qty"],
  });
});

Deno.test("headings also name the columns of an export, whose types are still found", async () => {
  const { records } = await imported("Menge,Ort\n5,Ulm\n", { headings: { qty: ["menge"] } });
  assert.deepEqual(records, [{ qty: 5, Ort: "Ulm" }]);
});

Deno.test("headings that cannot be meant are refused as options", async () => {
  const wrong = [
    [{ email: -1 }, /a position from 0/],
    [["email"], /must be an object/],
    [{ emial: 0 }, /headings names "emial", but the schema's fields are "email", "qty"/],
    [{ email: 0, qty: 0 }, /gives 0 to both "email" and "qty"/],
    [{ email: ["X"], qty: ["x"] }, /gives "x" to both/],
  ];
  for (const [headings, message] of wrong) {
    await assert.rejects(importCsv("", { schema, headings }), { code: "invalid_options", message });
    assert.throws(() => importRows({ schema, headings }), { code: "invalid_options", message });
  }
});

Deno.test("a missing optional field beside an unused column is a warning that names both", async () => {
  const result = await imported("Email,Town,Quantity\na@example.com,Ulm,50\n", { schema });
  assert.deepEqual(
    result.issues.map(({ code, severity, missing, problem }) => [code, severity, missing, problem]),
    [[
      "unused_column",
      "warning",
      ["qty"],
      'The file has no column "qty", and its columns "Quantity", "Town" are not used',
    ]],
  );
  const wide = `Email,${Array.from({ length: 60 }, (_, at) => `c${at}`)},Quantity\n`;
  assert.match(
    problemsOf(await imported(wide, { schema }))[0],
    /columns "Quantity", "c0".* and 31 more/,
  );
  const auto = await imported("email,Qty\na@example.com,50\n", { schema, types: "auto" });
  assert.match(problemsOf(auto)[0], /"qty".*"Qty"/);
});

Deno.test("there is no warning if no column is left over, or if the field is said to be nowhere", async () => {
  const quiet = [
    ["Email\na@example.com\n", {}],
    ["Email,\na@example.com,\n", {}],
    ["Email,Qty,Town\na@example.com,1,Ulm\n", {}],
    ["Email,Town\na@example.com,Ulm\n", { headings: { qty: null } }],
    ["Email,2024\na@example.com,5\n", { types: { email: "string", 2024: "number" } }],
  ];
  for (const [text, more] of quiet) {
    assert.deepEqual(problemsOf(await imported(text, { schema, ...more })), []);
  }
});

Deno.test("an optional type may lack its column, in every reader", async () => {
  const types = { sku: "string", fee: { type: "number", optional: true } };
  for (
    const [text, want] of [["sku\nA1\n", [{ sku: "A1" }]], ["sku,fee\nA1,2\nB2,\n", [{
      sku: "A1",
      fee: 2,
    }, { sku: "B2", fee: null }]]]
  ) {
    assert.deepEqual((await imported(text, { types })).records, want);
    assert.deepEqual(parse(text, { header: true, types }), want);
    assert.deepEqual(parse(text, { header: true, types, table: "all" }), want);
    assert.deepEqual(parseColumns(text, { types }).names, Object.keys(want[0]));
  }
  assert.throws(() => parse("fee\n1\n", { header: true, types }), { missing: ["sku"] });
});

Deno.test("a later record with the same value is rejected, and told the line of the first", async () => {
  const text =
    "Email,Qty\na@example.com,1\nb@example.com,x\nA@example.com,3\nb@example.com,4\na@example.com,5\n";
  const lowered = z.object({ email: z.email().toLowerCase(), qty: z.int() });
  const result = await imported(text, { schema: lowered, unique: ["email"] });
  assert.deepEqual(result.lines, [2, 5]);
  assert.deepEqual(problemsOf(result).slice(1), [
    'Line 4: "A@example.com" in Email is already on line 2',
    'Line 6: "a@example.com" in Email is already on line 2',
  ]);
  assert.deepEqual(result.rejected[1].cells, ["A@example.com", "3"]);
});

Deno.test("a list of fields is unique as a whole, and an empty value repeats nothing", async () => {
  const types = { a: "string", b: "string", day: "date" };
  const text =
    "a,b,day\nx,yz,2024-03-25\nxy,z,\nx,,\nx,,\nx,yz,\nq,r,25 Mar 2024\nq,r,\nx, ,\nx, ,\n";
  const result = await imported(text, { types, unique: [["a", "b"], "day"] });
  assert.deepEqual(problemsOf(result), [
    'Line 6: "x" in a and "yz" in b are already on line 2',
    'Line 7: "25 Mar 2024" in day is already on line 2',
  ]);
});

Deno.test("values repeat whatever their spelling, type or depth", async () => {
  const rejectedLines = async (text, options) =>
    (await imported(text, options)).rejected.map(({ line }) => line);
  const amounts = "n\n1.5\n1.50\n100\n100.0\n10\n";
  for (const n of ["number", "decimal"]) {
    assert.deepEqual(await rejectedLines(amounts, { types: { n }, unique: ["n"] }), [3, 5]);
  }
  const pairs = "a,b\n1,x\n1,y\n1,x\n";
  assert.deepEqual(await rejectedLines(pairs, { types: { a: "bigint" }, unique: [["a", "b"]] }), [
    4,
  ]);
  assert.deepEqual(await rejectedLines(pairs, { unique: ["B"] }), [4]);
  const lowering = z.object({ to: z.object({ b: z.string().toLowerCase() }) });
  assert.deepEqual(await rejectedLines("to.b\nx\nX\n", { schema: lowering, unique: ["to.b"] }), [
    3,
  ]);
  const asSet = (text) => new Set(text);
  assert.deepEqual(await rejectedLines(pairs, { types: { b: asSet }, unique: ["b"] }), [4]);
  const renaming = z.object({ b: z.string() }).transform(({ b }) => ({ other: b }));
  assert.deepEqual(await rejectedLines(pairs, { schema: renaming, unique: ["b"] }), [4]);
  const nested = z.object({ to: z.object({ b: z.string() }) });
  assert.deepEqual(
    await rejectedLines(pairs, { schema: nested, headings: { "to.b": 1 }, unique: ["to.b"] }),
    [4],
  );
});

Deno.test("a repeat is found far down, and each reading starts afresh", async () => {
  const text = `id,k\n${lines(5000, (n) => `${n},x`)}7,y\n`;
  const stage = importRows({ types: { id: "number" }, unique: ["id"] });
  for (let run = 0; run < 2; run++) {
    const rejected = (await pipe(text, stage, toArray)).filter(({ status }) =>
      status === "rejected"
    );
    assert.deepEqual(rejected.map(problemsOf), [['Line 5002: "7" in id is already on line 9']]);
  }
});

Deno.test("a misspelt field in unique is never passed over", async () => {
  const text = "email\na@example.com\n";
  await assert.rejects(importCsv(text, { schema, unique: ["emial"] }), { code: "invalid_options" });
  await assert.rejects(importCsv(text, { unique: ["emial"] }), { code: "missing_column" });
  await assert.rejects(importCsv(text, { unique: [[]] }), { code: "invalid_options" });
});

Deno.test("a repeated heading is no rival if a field has its made-up name", async () => {
  const types = { sum: "number", sum_2: "number" };
  assert.deepEqual((await importCsv("sum,sum\n1,2\n", { types })).records, [{ sum: 1, sum_2: 2 }]);
  await assert.rejects(importCsv("sum,sum,sum\n1,2,3\n", { types }), { code: "duplicate_header" });
});

Deno.test("fields with made-up names need no header, and find one that has them", async () => {
  const types = { column_1: "string", column_2: "string" };
  const recordsOf = async (text) => (await importCsv(text, { types })).records;
  assert.deepEqual(await recordsOf("1,2\n"), [{ column_1: "1", column_2: "2" }]);
  assert.deepEqual(await recordsOf("Column 2,Column 1\na,b\n"), [{ column_2: "a", column_1: "b" }]);
});
