// Files on which a guess could lose a row or move a column.
import assert from "node:assert/strict";
import { importCsv, parse, parseColumns } from "../../mod.ts";
import { issuesOf, lines } from "../support.ts";

const stock = { types: { name: "string", qty: "number" } };

const namesIn = ({ records }) => records.map(({ name }) => name);
const linesIn = (rows) => rows.map(({ line }) => line);
const loud = ({ issues }) =>
  issues.filter(({ severity }) => severity !== "info").map(({ code, line }) => `${code} ${line}`);

Deno.test("a bad row under a blank one is rejected, and the table goes on", async () => {
  const text = "name,qty\nBo,14\n\nDi,free\nCy,56\nEd,55";
  const result = await importCsv(text, stock);
  assert.deepEqual([namesIn(result), result.lines], [["Bo", "Cy", "Ed"], [2, 5, 6]]);
  assert.deepEqual(linesIn(result.rejected), [4]);
  assert.deepEqual(namesIn(await importCsv(text)), ["Bo", "Di", "Cy", "Ed"]);
  assert.equal(parse(text, { header: true, table: 0 }).length, 4);
});

Deno.test("many page headers hide no other issue", async () => {
  const pages = "name,qty\nAsh,1\nElm,2\nOak,3\n".repeat(150);
  const result = await importCsv(`${pages}\nFund,Units,Price\nAlpha,4,50\nBeta,2,30\n`, stock);
  assert.equal(result.records.length, 450);
  assert.equal(result.skipped.length, 153);
  assert.deepEqual(loud(result), ["row_skipped 602"]);
});

Deno.test("the rows of a further table are handed over, and raise one issue", async () => {
  const result = await importCsv(
    "day,sum\n2024-03-01,5\n2024-03-02,6\n\nFund,Units,Fee\nA,4,5\nB,2\n",
  );
  assert.deepEqual(result.skipped, [
    { role: "header", table: 0, cells: ["day", "sum"], line: 1 },
    { role: "header", table: 1, cells: ["Fund", "Units", "Fee"], line: 5 },
    { role: "data", table: 1, cells: ["A", "4", "5"], line: 6 },
    { role: "data", table: 1, cells: ["B", "2"], line: 7 },
  ]);
  assert.deepEqual(loud(result), ["row_skipped 5"]);
});

Deno.test("the header is the row with the caller's names, also under another table", async () => {
  const above = "depot,staff,vans\n" + lines(6, (n) => `D${n},${n + 3},2`);
  const result = await importCsv(`${above}\nName,Qty,Bin\nbolt,4,A\nnut,7,B\n`, stock);
  assert.deepEqual([result.header, result.lines], [["Name", "Qty", "Bin"], [10, 11]]);
  assert.deepEqual(linesIn(result.skipped), [1, 2, 3, 4, 5, 6, 7, 9]);
});

Deno.test("a header that is one cell short moves no column", async () => {
  const text = "District,Theft,Fraud\nNorth,1,2,3\nSouth,4,5,6\n";
  const result = await importCsv(text);
  assert.deepEqual(result.records[0], { District: "North", Theft: 1, Fraud: 2, column_4: 3 });
  assert.deepEqual(loud(result), ["too_many_fields 2", "too_many_fields 3"]);
  const strict = { header: true, table: 0, strict: true };
  assert.throws(() => parse(text, strict), { code: "too_many_fields", line: 2 });
  const upload = await importCsv(text, { types: { District: "string", Theft: "number" } });
  assert.deepEqual(linesIn(upload.rejected), [2, 3]);
});

Deno.test("a header as R writes it gets a name for the row names, and that is told", async () => {
  for (
    const text of ['"a","b"\n"Ash",1,2\n"Elm",3,4\n', '"V1","V2"\n"Ash","1","2"\n"Elm","3","4"\n']
  ) {
    const result = await importCsv(text);
    assert.deepEqual(Object.values(result.records[1]), ["Elm", 3, 4]);
    assert.equal(result.columns[0].name, "column_1");
    assert.deepEqual(loud(result), ["suspect_header 1"]);
  }
});

Deno.test("one open quote costs one row, wherever it stands", async () => {
  for (const at of [0, 1, 999, 19_999]) {
    const text = "name,qty\n" + lines(20_000, (n) => `${n === at ? '"' : ""}pipe ${n},3`);
    const { records, rejected } = await importCsv(text, stock);
    assert.deepEqual([records.length, linesIn(rejected)], [19_999, [at + 2]]);
  }
});

Deno.test("an open quote does not take in a later cell that is quoted properly", async () => {
  const text = 'name,qty\nbolt,1\nnut,"2\n"Dear all,\nit is late",3\n"rod, thin",4\n';
  const result = await importCsv(text, stock);
  assert.deepEqual(namesIn(result), ["bolt", "Dear all,\nit is late", "rod, thin"]);
  assert.deepEqual(linesIn(result.rejected), [3]);
});

Deno.test("an upload rejects a record whose quotes close properly around rows", async () => {
  const text = 'name,qty\nbolt,1\n"pipe,2\nnut,3\nrod,4\nnail 3",5\nwire,6\n';
  const result = await importCsv(text, stock);
  assert.deepEqual(namesIn(result), ["bolt", "wire"]);
  assert.deepEqual(result.rejected[0].issues.map(({ code }) => code), ["suspect_quote"]);
});

Deno.test("a name that starts with Total makes no total, even beside a gap", async () => {
  const text =
    "day,name,sum\n2024-03-01,Rent,-1200.50\n2024-03-14,Sale,19.99\n,Total Paints,-45.10\n";
  const upload = await importCsv(text, { types: { day: "date", name: "string", sum: "number" } });
  assert.deepEqual([namesIn(upload), upload.issues], [["Rent", "Sale", "Total Paints"], []]);
  assert.deepEqual(namesIn(await importCsv(text)), ["Rent", "Sale", "Total Paints"]);
});

Deno.test("table: false keeps a total, a note and a repeated header", async () => {
  const text = "Stock\n\nname,qty\nbolt,4\nname,qty\nnut,7\nTotal,11\nSource: the depot\n";
  const result = await importCsv(text, { ...stock, table: false });
  assert.deepEqual(namesIn(result), ["bolt", "nut", "Total"]);
  assert.deepEqual([linesIn(result.rejected), linesIn(result.skipped)], [[5, 8], [1, 3]]);
});

Deno.test("a bad first record does not become the header, or a part of it", async () => {
  const rest = lines(9, (n) => `Elm ${n},${n + 1},${n}.50`);
  for (const first of ["Lee, Ash,0,1.50", "Ash,see note,1.50", '\nAsh,"4,1.50']) {
    const text = `name,qty,price\n${first}\n${rest}Oak, Bo,3,2.50\n`;
    const result = await importCsv(text);
    assert.deepEqual([result.header, result.records.length + result.rejected.length], [[
      "name",
      "qty",
      "price",
    ], 11]);
  }
});

Deno.test("a row that is left out on a guess is a warning, and one that says what it is, info", () => {
  const table = "town,a,b,c,d\n" + lines(5, (n) => `Town ${n},1,2,3,${n}`);
  const severityOf = (last) => {
    const heard = [];
    const onIssue = ({ severity }) => heard.push(severity);
    assert.equal(parse(`${table}\n${last}\n`, { header: true, table: 0, onIssue }).length, 5);
    return heard;
  };
  assert.deepEqual(severityOf("Source: the census"), ["info"]);
  assert.deepEqual(severityOf("Symbols,,,,"), ["warning"]);
});

Deno.test("only errors count towards maxIssues", async () => {
  const text = lines(1, () => Array(50).fill("a").join()) +
    lines(2, () => Array(50).fill(1).join());
  const { issues } = await importCsv(text, { header: true, maxIssues: 5 });
  assert.equal(issues.filter(({ code }) => code === "duplicate_header").length, 49);
  const bad = "name,qty\n" + lines(6, () => "bolt,free");
  await assert.rejects(importCsv(bad, { ...stock, maxIssues: 5 }), { code: "limit_exceeded" });
});

Deno.test("what a file holds is never told as the programmer's fault", async () => {
  await assert.rejects(importCsv("name,qty,Qty\na,1,2\n", stock), { code: "duplicate_header" });
  await assert.rejects(importCsv("a,b\n1,2\n", { table: 1 }), { code: "missing_column" });
  assert.deepEqual((await importCsv("# nothing today\n")).records, []);
});

Deno.test("every record has every column, also one that only a late row fills", async () => {
  const { records, columns } = await importCsv(`a,b,\n${lines(30, () => "1,2,")}3,4,late\n`);
  assert.deepEqual(columns.map(({ name }) => name), ["a", "b", "column_3"]);
  assert.deepEqual(records[0], { a: 1, b: 2, column_3: "" });
});

Deno.test("the dialect of an import reads the same table again", async () => {
  const text = "7031,Sand Point,AK,55.3\nDay,Time,GHI,DNI,DHI\n" +
    lines(9, (n) => `${n},01:00,1,2,3`);
  const { dialect } = await importCsv(text);
  assert.deepEqual(Object.keys(parse(text, dialect)[0]), ["Day", "Time", "GHI", "DNI", "DHI"]);
});

Deno.test("a wide header over short rows is refused before its cells are made up", async () => {
  const text = `${",".repeat(30_000)}a\n${"1\n".repeat(15_000)}`;
  const refusal = { code: "limit_exceeded" };
  await assert.rejects(importCsv(text, { header: true, maxIssues: Infinity }), refusal);
  assert.throws(() => parse(text, { header: true, delimiter: "," }), refusal);
  assert.throws(() => parseColumns(text, { header: true, delimiter: "," }), refusal);
});

Deno.test("short rows under a header of usual width are filled up, however many they are", () => {
  const header = Array.from({ length: 40 }, (_, n) => `c${n}`).join();
  const text = `${header}\n${lines(60_000, (n) => `${n},a`)}`;
  assert.equal(parse(text, { header: true }).at(-1).c39, "");
  assert.equal(issuesOf(text, { header: true }).length, 60_000);
});

const PARTS = lines(40, (n) => `part ${n},${n + 2},${n}.50`);

Deno.test("a label that ends in Total makes a total of a row with dashes", async () => {
  const { records, skipped } = await importCsv(`name,qty,price\n${PARTS}Account Total,--,7.25\n`);
  assert.deepEqual([records.length, skipped.at(-1).role], [40, "total"]);
});

Deno.test("a few words alone under the last record are left out, with a warning", async () => {
  const result = await importCsv(`name,qty,price\n${PARTS}Showing the first results\n`);
  assert.deepEqual([result.records.length, loud(result)], [40, ["row_skipped 42"]]);
});

Deno.test("a line with commas above a caption is no part of the header", async () => {
  const title = "!Date: Sunday, March 31, 2024 10:00:00\nBEGIN DATA\n";
  const { header } = await importCsv(`${title}Hz,dB,deg\n${lines(9, (n) => `${n}00,-1.5,${n}`)}`);
  assert.deepEqual(header, ["Hz", "dB", "deg"]);
});

Deno.test("an empty first column does not make the title a part of the header", async () => {
  const sheet = `Stock list,,\nPrinted on Monday,,\n,,\nname,qty,price\n${PARTS}`;
  const { header, records } = await importCsv(sheet.replace(/^(?=.)/gm, ","));
  assert.deepEqual([header, records.length], [["", "name", "qty", "price"], 40]);
});
