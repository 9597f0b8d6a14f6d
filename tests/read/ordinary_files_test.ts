import assert from "node:assert/strict";
import { parse } from "../../mod.ts";
import { issuesOf, readBothWays } from "../support.ts";

const header = true;
const valuesOf = async (text, options) => (await readBothWays(text, options)).map(Object.values);

Deno.test("a last record that equals the sum above it is kept", async () => {
  const invoices = "2024-05-01,Rent,310.40\n2024-05-02,Gas,49.35\n2024-05-03,Net,20.00\n";
  const dated = `day,text,sum\n${invoices}2024-05-04,Transfer,379.75\n`;
  for (const text of [dated, dated.replace(/^.*?,/gm, "")]) {
    assert.equal((await readBothWays(text, { header, table: 0 })).length, 4);
    assert.deepEqual(issuesOf(text, { header, table: 0 }), []);
  }
  const twoSums = "depot,qty,mass\neast,120,31.5\nwest,345,12.25\nnorth,77,40\nAlles,542,83.75\n";
  assert.equal(parse(twoSums, { header, table: 0 }).length, 4);
});

Deno.test("a sparse first record is no row of units", async () => {
  const read = (second) =>
    valuesOf(`name,qty,mass\n${second}\nElm,31,4.5\nOak,44,3.5\nYew,29,2\n`, { header, table: 0 });
  assert.deepEqual((await read(",TBD,TBD"))[0], ["", "TBD", "TBD"]);
  assert.deepEqual((await read(",pending,pending"))[0], ["", "pending", "pending"]);
  assert.deepEqual((await read(",kg,kg"))[0], ["Elm", "31", "4.5"]);
});

Deno.test("dates with month names and money are values, and an axis of numbers is names", () => {
  const namesOf = (text) => Object.keys(parse(text, { header: "auto" })[0]).sort().join();
  assert.equal(namesOf("3 Jan 2023,$4\n4 Jan 2023,$5\n5 Jan 2023,$6\n"), "column_1,column_2");
  assert.equal(namesOf("well,450,560\nB1,0.11,0.2\nB2,0.38,0.5\nB3,0.4,0.6\n"), "450,560,well");
  assert.equal(namesOf("Ash,40,41\nElm,38,52\nOak,45,47\n"), "column_1,column_2,column_3");
});

const TOLD = {
  "a header that is a record": ["7,tea,4.50\n8,bun,1.20\n9,jam,3.10\n", "suspect_header 1:1"],
  "a blank line in a lone column": ["n\n1\n\n3\n", "row_skipped 3:1"],
  "ditto marks": ['a,b,c\nx,oak,1\ny,",2\nz,",3\nw,elm,4\n', "suspect_quote 3:3"],
  "every line quoted whole": ['"id;name"\n"1;Ash"\n"2;Elm"\n', "suspect_quote 1:1"],
  "columns aligned with spaces": ["name    n\nAsh B   1\nElm    10\nOak     7\n", "ambiguous 1:1"],
};

for (const [name, [text, issue]] of Object.entries(TOLD)) {
  Deno.test(`${name} is told`, () => assert.deepEqual(issuesOf(text, { header }), [issue]));
}

Deno.test("a list of addresses, and blank lines at the end, are no news", () => {
  const list = "to\na@example.org;b@example.org\nc@example.org\nd@example.org;e@example.org\n";
  assert.deepEqual([issuesOf(list, { header }), issuesOf("n\n1\n2\n\n\n", { header })], [[], []]);
});

Deno.test("repair unwraps lines that are quoted whole", async () => {
  const text = '"id;name;kg"\n"1;""A; B"";4,5"\n"2;Elm;6,25"\n';
  assert.deepEqual(await valuesOf(text, { header, repair: true, types: true }), [
    [1, "A; B", 4.5],
    [2, "Elm", 6.25],
  ]);
});

Deno.test("a tab behind a closing quote is padding", async () => {
  const text = 'id,code,n\n1,"0042"\t,5\n2,"0043"\t,"6"\t\n';
  assert.deepEqual(await valuesOf(text, { header }), [["1", "0042", "5"], ["2", "0043", "6"]]);
});

Deno.test("a page or an error that a server sent is not CSV", () => {
  for (
    const text of [
      "<!doctype html>\n<title>Sign in</title>\n<p>Hello, you</p>\n",
      '<?xml version="1.0"?>\n<Error><Code>Denied</Code></Error>',
      '{"error": "expired", "status": 401}',
    ]
  ) {
    assert.throws(() => parse(text), { code: "not_csv", line: 1 });
    assert.ok(parse(text, { detect: false }).length > 0);
  }
});

Deno.test("a currency puts a point before three digits in doubt", () => {
  const read = (cells, more) =>
    parse(`k,v\n${cells.map((cell) => `x,${cell}\n`).join("")}`, {
      ...{ header, types: { v: "number" }, ...more },
    }).map(({ v }) => v);
  assert.throws(() => read(["1.200 €", "45.000 €", "950 €"]), { code: "ambiguous", line: 2 });
  assert.deepEqual(read(["1.200 €", "950 €"], { decimal: "." }), [1.2, 950]);
  assert.deepEqual(read(["$1.259", "$1.30"]), [1.259, 1.3]);
});

Deno.test("an exponent is inferred only as programs write one", () => {
  const codes = ["482915e2", "47E0112", "1E05", "12e3"];
  const numbers = ["1e5", "2.5E-07", "6.02e+23", "470e-6"];
  const text = `${[...codes, ...numbers].join()}\n`.repeat(3000);
  assert.deepEqual(
    parse(text, { types: true }),
    Array(3000).fill([...codes, 1e5, 2.5e-7, 6.02e23, 470e-6]),
  );
});

Deno.test("each database's dump has its own escapes", async () => {
  const text = "1\ta\rb\n2\tx\\01\\f\n";
  assert.deepEqual(await readBothWays(text, { backslashes: "mysql" }), [
    ["1", "a\rb"],
    ["2", "x\x001f"],
  ]);
  assert.deepEqual(parse("x\\01\\f\\Z\n", { backslashes: "postgresql" }), [["x\x01\fZ"]]);
});

Deno.test("a cell of many megabytes overflows no pattern", () => {
  const [word, digits] = ["a", "1"].map((character) => character.repeat(2e7));
  assert.equal(parse(`${word}\n`, { table: 0 })[0][0].length, 2e7);
  const options = { header: true, types: { n: "number" }, onInvalid: "null", onIssue() {} };
  assert.deepEqual(parse(`n\n1.5\n${digits}\n`, options), [{ n: 1.5 }, { n: null }]);
});
