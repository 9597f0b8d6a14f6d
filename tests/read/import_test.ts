import assert from "node:assert/strict";
import * as v from "valibot";
import { z } from "zod";
import {
  csv,
  CsvError,
  importCsv,
  parse,
  pipe,
  planSplits,
  readCsv,
  sniff,
  toArray,
} from "../../mod.ts";
import { bytesOf, cut, lines, utf8Of, watchedStream } from "../support.ts";

const UPLOAD = 'SKU;Unit Price;In Stock\nA1;2,50;yes\nB2;free;maybe\n"C;3";-1,00;no\nD4;1,00\n';
const types = { sku: "string", unitPrice: "number", inStock: "boolean" };
const faultsOf = ({ rejected }) =>
  rejected.map(({ line, issues }) => [line, ...issues.map(({ problem }) => problem)]);

Deno.test("each bad row comes back whole, with all its faults in the sender's words", async () => {
  for (const source of [UPLOAD, cut(utf8Of(UPLOAD), 3)]) {
    const result = await importCsv(source, { types });
    assert.deepEqual(result.records.map(({ sku }) => sku), ["A1", "C;3"]);
    assert.deepEqual(result.rejected.map(({ cells }) => cells), [["B2", "free", "maybe"], [
      "D4",
      "1,00",
    ]]);
    assert.deepEqual(faultsOf(result), [
      [
        3,
        'Line 3: "free" in Unit Price is not a number',
        'Line 3: "maybe" in In Stock is not yes or no',
      ],
      [5, "Line 5: this record has 2 fields where the table has 3"],
    ]);
    assert.deepEqual(result.issues, result.rejected.flatMap(({ issues }) => issues));
    assert.deepEqual([result.dialect.delimiter, result.dialect.header], [";", true]);
  }
});

Deno.test("a row that is wrong in every cell is rejected wherever it stands", async () => {
  for (let at = 0; at <= 6; at++) {
    const rows = Array.from({ length: 6 }, (_, n) => `${n},${n}.5,2024-01-0${n + 1}`).toSpliced(
      at,
      0,
      "none,free,soon",
    );
    const result = await importCsv(`id,price,day\n${rows.join("\n")}\n`, {
      types: { id: "number", price: "number", day: "date" },
    });
    assert.deepEqual([result.records.length, result.rejected.map(({ line }) => line)], [6, [
      at + 2,
    ]]);
  }
});

Deno.test("a Zod schema gives names, types, defaults and optional columns", async () => {
  const schema = z.object({
    orderId: z.bigint(),
    zip: z.string(),
    day: z.date(),
    qty: z.int().default(1),
    note: z.string().nullable(),
    colour: z.enum(["red"]).optional(),
  });
  const result = await importCsv("Order ID,ZIP,Day,Qty,Note\n7,01067,25.03.2024,,\n8,1,,1.5,x\n", {
    schema,
  });
  assert.deepEqual(result.records, [{
    orderId: 7n,
    zip: "01067",
    day: new Date("2024-03-25"),
    qty: 1,
    note: null,
  }]);
  assert.deepEqual(result.rejected[0].issues.map(({ field }) => field), ["day", "qty"]);
  assert.equal(result.rejected[0].issues[0].problem, "Line 3: Day is empty");
});

Deno.test("a schema that does not describe itself gets text, unless types are given", async () => {
  const text = "id,n\na,1\nb,-2\n";
  const { validate: check } =
    v.object({ id: v.string(), n: v.pipe(v.number(), v.minValue(0)) })["~standard"];
  const schema = { "~standard": { validate: check } };
  const typed = await importCsv(text, { schema, types: { n: "number" } });
  assert.deepEqual([typed.records, typed.rejected[0].line], [[{ id: "a", n: 1 }], 3]);
  const validate = (row) =>
    Promise.resolve(row.id === "a" ? { value: row.n } : { issues: [{ message: "no" }] });
  const own = await importCsv(text, { schema: { "~standard": { validate } } });
  assert.deepEqual([own.records, faultsOf(own)], [["1"], [[3, "Line 3: no"]]]);
});

Deno.test("a schema's message may repeat a cell, whatever is in it", async () => {
  const validate = (row) => ({ issues: [{ message: `unknown; ${row.part}` }] });
  const schema = { "~standard": { validate } };
  for (const part of [`3" ${"\\".repeat(200)}`, '"\\'.repeat(200_000), "a; b"]) {
    const text = `part,count\n"${part.replaceAll('"', '""')}",1\n`;
    const { rejected: [{ issues: [issue] }] } = await importCsv(text, { schema, escape: '"' });
    assert.equal(issue.problem, `Line 2: unknown; ${part}`);
    assert.equal(issue.message, `line 2, column 1: unknown; ${part}`);
  }
});

Deno.test("what makes the whole file useless is thrown", async () => {
  await assert.rejects(importCsv(UPLOAD, { types: { sku: "string", unitPrize: "number" } }), {
    code: "missing_column",
    missing: ["unitPrize"],
    problem: /is it "Unit Price"/,
  });
  await assert.rejects(importCsv("%PDF-1.7"), { code: "not_csv" });
  await assert.rejects(importCsv(new Response("gone", { status: 410 })), {
    status: 410,
    message: /410/,
  });
  await assert.rejects(importCsv("é".repeat(60), { maxBytes: 100 }), { code: "limit_exceeded" });
  const endless = watchedStream((n) => utf8Of(n === 0 ? "n\n" : "x\n".repeat(500)));
  await assert.rejects(importCsv(endless.stream, { types: { n: "number" } }), {
    code: "limit_exceeded",
  });
  assert.ok(endless.cancelled && endless.pulls < 50);
});

Deno.test("a header alone gives no records, and an empty upload lacks its columns", async () => {
  for (const options of [{}, { types }, { schema: z.object({ sku: z.string() }) }]) {
    const { records, rejected } = await importCsv("sku,unitPrice,inStock\n", options);
    assert.deepEqual([records, rejected], [[], []]);
  }
  for (const text of ["", "\n"]) {
    assert.deepEqual((await importCsv(text)).records, []);
    await assert.rejects(importCsv(text, { types }), { code: "missing_column" });
  }
  assert.deepEqual((await importCsv("a,b\n", { types: { b: "date" } })).columns, [{
    name: "a",
    type: "string",
    empty: 0,
    words: 0,
  }, { name: "b", type: "date", empty: 0, words: 0, hasTime: false }]);
});

Deno.test("a file without a header gets names", async () => {
  for (const header of [undefined, false]) {
    assert.deepEqual((await importCsv("1,2\n3,4\n", { header })).records[0], {
      column_1: 1,
      column_2: 2,
    });
  }
});

Deno.test("cells far beyond the sample have a say about their column's type", async () => {
  const text = `code,n\n${lines(5000, (n) => `${n < 3000 ? n : `A${n}`},${n}`)}`;
  const { records, columns, rejected } = await importCsv(cut(utf8Of(text), 999));
  assert.deepEqual([records.length, records[1], rejected], [5000, { code: "1", n: 1 }, []]);
  assert.deepEqual(columns.map(({ type }) => type), ["string", "number"]);
});

Deno.test("timers run while a large file is read, progress is told, and a signal stops it", async () => {
  const file = new Blob([`a,b\n${"x,1.5\n".repeat(2e6)}`]);
  const stop = new AbortController();
  const fractions = [];
  setTimeout(() => stop.abort(new Error("enough")), 1);
  const onProgress = ({ fraction }) => fractions.push(fraction);
  await assert.rejects(importCsv(file, { signal: stop.signal, onProgress }), /enough/);
  assert.ok(!fractions.includes(1));
  await importCsv(file.slice(0, 6e5 + 4), { onProgress });
  assert.equal(fractions.at(-1), 1);
});

Deno.test("a Blob, a Request and an ArrayBuffer are sources everywhere", async () => {
  const sources = () => [
    new File(["a,b"], "x"),
    new Request("http://localhost", { method: "POST", body: "a,b" }),
    utf8Of("a,b").buffer,
  ];
  for (const source of sources()) assert.deepEqual(await toArray(readCsv()(source)), [["a", "b"]]);
  for (const source of sources()) assert.deepEqual(await csv.decodeAsync(source), [["a", "b"]]);
  assert.deepEqual([parse(sources()[2]), sniff(sources()[2]).delimiter], [[["a", "b"]], ","]);
  assert.equal((await planSplits(new Blob(["1,2\n".repeat(9000)]), { parts: 2 })).length, 2);
  await assert.rejects(toArray(pipe(new Response(new FormData()), readCsv())), /formData/);
});

Deno.test("every issue has a severity, a hint, and a problem that names no option", async () => {
  const texts = [
    'Title\n\na,a,n\n1,x"y,1.5\n,,\n2,\xff\n3,4,5,6\nTotal,,9\n7,"open',
    "k;v;d;m\na;1.200;01/02/2024;$1\nb;45;03/04/2024;2 EUR\n",
    '"a;b"\n"1;2"\n',
    "1,2\n3,4\n",
    "a,n\nx\0,1\ny,N/A\n\nb,c,d\n1,2,3\n4,5,6\n",
  ];
  const issues = [];
  for (const text of texts) {
    issues.push(...(await importCsv(bytesOf(text))).issues);
    for (const more of [{}, { repair: true }]) {
      parse(bytesOf(text), {
        header: true,
        types: "columns",
        ...more,
        onIssue: (issue) => issues.push(issue),
      });
    }
  }
  assert.ok(new Set(issues.map(({ code }) => code)).size > 11);
  for (const { severity, problem, hint, line } of issues) {
    assert.ok(["error", "warning", "info"].includes(severity) && typeof hint === "string");
    assert.match(problem, new RegExp(`^Line ${line}: `));
    assert.doesNotMatch(problem, /pass |[a-z][A-Z]|: (?:true|null)|U\+/);
  }
  assert.equal(new CsvError(issues[0]).problem, issues[0].problem);
});

Deno.test("text and bytes that are too long are refused unread, and their progress has a fraction", async () => {
  const text = `n\n${"1\n".repeat(100)}`;
  for (const source of [text, utf8Of(text)]) {
    const seen = [];
    const onProgress = (progress) => seen.push(progress);
    await assert.rejects(importCsv(source, { maxBytes: 201, onProgress }), {
      code: "limit_exceeded",
    });
    assert.deepEqual(seen, []);
    await importCsv(source, { maxBytes: 202, onProgress });
    assert.deepEqual(seen.at(-1), { bytes: 202, fraction: 1 });
  }
});

Deno.test("a heading that holds a missing name is offered for it, but a single letter is not", async () => {
  await assert.rejects(importCsv("Unit price (net),p\n1,2\n", { types: { price: "number" } }), {
    problem: /"price" \(is it "Unit price \(net\)"\?\)/,
  });
});

Deno.test("a rejected row gives no column a currency", async () => {
  const types = { price: "number", fee: "number" };
  const { columns, rejected } = await importCsv("price;fee\n1;2\n3;200 €;4\n5;6\n", { types });
  assert.deepEqual([rejected.length, columns[1]], [1, {
    name: "fee",
    type: "number",
    empty: 0,
    words: 0,
    places: 0,
  }]);
});

Deno.test("dialect is worked out late, and behaves as any other property", async () => {
  const result = await importCsv("id;part;price\r\n1;bolt;4,50\r\n2;nut;1,25\r\n");
  const { delimiter, decimal, newline, header } = new Proxy(result, {}).dialect;
  assert.deepEqual([delimiter, decimal, newline, header], [";", ",", "\r\n", true]);
  assert.equal(result.dialect, result.dialect);
  for (const copy of [{ ...result }, structuredClone(result), JSON.parse(JSON.stringify(result))]) {
    assert.deepEqual(copy.dialect, result.dialect);
    assert.equal(Reflect.ownKeys(copy).length, 8);
  }
  result.dialect = "mine";
  assert.equal(result.dialect, "mine");
});

Deno.test("maxRows counts rows that are accepted many at a time", async () => {
  const text = `n,part\n${"1,bolt\n".repeat(5000)}`;
  assert.equal((await importCsv(text, { maxRows: 5000 })).lines.at(-1), 5001);
  await assert.rejects(importCsv(text, { maxRows: 4999 }), { code: "limit_exceeded", line: 5001 });
});
