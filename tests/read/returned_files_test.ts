import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import iconv from "iconv-lite";
import { z } from "zod";
import {
  importCsv,
  importRows,
  parse,
  pipe,
  stringify,
  toArray,
  writeRejected,
} from "../../mod.ts";
import { cut, holds, lines } from "../support.ts";

const PROBLEMS = "Problems (ignored on import)";
const SURPLUS = "Extra cell 1 (must be empty)";
const NOTES = "Import notes (keep this column)";
const types = { name: "string", sum: "number" };
const options = { types };
const sentBack = async (source, given = options) =>
  Buffer.from(writeRejected(await importCsv(source, given))).toString();

Deno.test("rejected rows go back under their own headings, with their problems and no formula", async () => {
  assert.equal(
    await sentBack("Report\n\nName;SUM\n+49 30 2;1,50\n+49 30 1;=open\n"),
    `Name;SUM;${NOTES} [sum number comma];${PROBLEMS}\n'+49 30 1;'=open;[line 5];"Line 5: ""=open"" in SUM is not a number"\n`,
  );
  assert.equal(await sentBack("Name,Sum\r\na,1\r\n"), `Name,Sum,${NOTES},${PROBLEMS}\r\n`);
  const result = await importCsv("a\n1\n");
  for (const part of ["rejected", "header", "dialect"]) {
    assert.throws(
      () => writeRejected({ ...result, [part]: undefined }),
      /expected the result of importCsv/,
    );
  }
});

Deno.test("the file keeps its encoding, its byte-order mark and its sep line", async () => {
  const files = [
    ["Name;Sum\nGrößere Bäckerei Müller;viel\n", "windows-1252"],
    ["Name;Sum\n東京の会社です;たくさん\n", "shift_jis"],
    ["\ufeffName\tSum\r\nŁódź 😀\tdużo\r\n", "utf-16le"],
    ["\ufeffsep=|\nName|Sum\nCafé|beaucoup\n", "utf-8"],
  ];
  for (const [text, encoding] of files) {
    const result = await importCsv(iconv.encode(text, encoding), options);
    const back = iconv.decode(Buffer.from(writeRejected(result)), encoding, { stripBOM: false });

    assert.equal(back.replace(/.Import notes.*/, "").replace(/.\[line.*/, ""), text);
  }
});

Deno.test("a character that the encoding lacks becomes a question mark", async () => {
  const schema = z.object({ name: z.string().max(1, "слишком") });
  const result = await importCsv(iconv.encode("name\nMüller\n", "latin1"), {
    schema,
    encoding: "windows-1252",
  });
  assert.match(iconv.decode(Buffer.from(writeRejected(result)), "latin1"), /^Müller,.*: \?{7}"$/m);
});

Deno.test("the mended file comes again, without its guards and its column of problems", async () => {
  const schema = z.strictObject({
    name: z.string(),
    sum: z.number(),
    fee: z.number(),
    note: z.string().optional(),
  });
  const given = { schema };
  const back = await sentBack("Name;Sum;Fee\n@ann;-1.201,50 €;open\n", given);
  assert.match(back, /^'@ann;'-1\.201,50 €;open;/m);
  const { records, columns, issues } = await importCsv(back.replace(";open;", ";2,50;"), given);
  assert.deepEqual([records, issues], [[{ name: "@ann", sum: -1201.5, fee: 2.5 }], []]);
  assert.deepEqual(columns.map(({ name }) => name), ["name", "sum", "fee"]);
});

Deno.test("a file that comes again unmended goes back the same", async () => {
  const back = await sentBack("Name,Sum\n=a,x\nb,1,200\n");
  assert.equal(back.split("\n")[0], `Name,Sum,${SURPLUS},${NOTES},${PROBLEMS}`);
  const again = await sentBack(back);
  const withoutProblems = (text) => parse(text).map((cells) => cells.slice(0, -2));
  assert.deepEqual(withoutProblems(again), [["Name", "Sum", SURPLUS], ["'=a", "x", ""], [
    "b",
    "1",
    "200",
  ]]);
  assert.equal(parse(again)[2][4], "Line 3: this record has 3 fields where the table has 2");
  assert.deepEqual((await importCsv(back.replace("1,200", "1200,"), options)).records, [{
    name: "b",
    sum: 1200,
  }]);
});

Deno.test("a ragged row has its problem in the last column, and loses no cell", async () => {
  const many = Array.from({ length: 30 }, (_, at) => `c${at}`);
  const rows = parse(await sentBack(`Name,Sum\na,1\nb,2\nshort\nlong,${many}\nc,3\n`));
  assert.deepEqual(rows.map((cells) => cells.length), [24, 24, 24]);
  assert.match(rows[1].at(-1), /^Line 4: this record has 1 field/);
  assert.equal(rows[2].slice(0, -2).join(), `long,${many}`);
});

Deno.test("a returned header is found again, even if the row below looks more like one", async () => {
  const given = { types: { name: "string", sum: "string" }, headings: { name: 0, sum: 2 } };
  const rows = `Year,Unit,Sum,old\n${lines(5, (n) => `${1970 + n},1,2,old`)}`;
  assert.equal((await importCsv(`,,,${PROBLEMS}\n${rows}`, given)).records.length, 6);
});

Deno.test("a last column without a heading is no surplus", async () => {
  const back = await sentBack(`Name,Sum,\n${lines(30, () => "a,1,")}b,x,late\n`);
  assert.match(back, /^Name,Sum,,Import notes.*\nb,x,late,/);
  assert.deepEqual((await importCsv(back.replace("b,x", "b,2"), options)).rejected, []);
});

Deno.test("a row may be mended in an editor, where it gains or loses a delimiter", async () => {
  const given = { types: { name: "string", sum: "number", town: "string" } };
  const back = await sentBack(
    "Name,Sum,Town\na,1,Ulm\nSmith, John,2,Gap\nb,Bonn\nc,1,Ulm\n",
    given,
  );
  const mended = back.replace('Smith," John"', '"Smith, John"').replace("b,Bonn", "b,3,Bonn");
  const { records, rejected } = await importCsv(`Mended\n\n${mended}d,4,Ulm\n`, given);
  assert.deepEqual([records.map(Object.values), rejected], [[["Smith, John", 2, "Gap"], [
    "b",
    3,
    "Bonn",
  ], ["d", 4, "Ulm"]], []]);
  const damaged = await importCsv(back.replace("b,Bonn,,,", "b,3,"), given);
  assert.deepEqual(damaged.rejected.map(({ cells }) => cells), [["Smith", " John", "2", "Gap"], [
    "b",
    "3",
  ]]);
});

Deno.test("a sender may move, add and delete columns, and empty a row", async () => {
  const given = { types: { sum: "number", n: "number" } };
  const back = await sentBack("Old;Sum;N\na;1.200,50;1\nb;1.500;x\nc;2,50;y\n", given);
  const [header, first, second] = parse(back, { delimiter: ";" });
  const rows = [[...header.slice(1), "New"], [...first.with(2, "2").slice(1), "z"], [
    "",
    "",
    ...second.slice(3),
    "",
  ]];
  const result = await importCsv(stringify(rows), given);
  assert.deepEqual([result.records, result.header], [[{ sum: 1500, n: 2, New: "z" }], [
    "Sum",
    "N",
    "New",
  ]]);
  assert.deepEqual(result.skipped.map(({ role }) => role), ["header", "note"]);
});

Deno.test("a quote that breaks in the column of problems loses no row", async () => {
  const back = (await sentBack("Name,Sum\na,x\nb,y\n")).replace(",x,", ",1,").replace(",y,", ",2,");
  const { records, rejected } = await importCsv(back.replace('number"', "number"), options);
  assert.deepEqual([
    records.length + rejected.length > 0,
    records.filter(({ name }) => name === "a"),
  ], [true, []]);
  assert.equal(rejected[0].line, 2);
});

const people = { types: { name: "string", born: "date", sum: "number" } };
const PEOPLE = "name;born;sum\nAnn;25/03/1990;1.200,50\nBo;01/04/1985;few\nCy;never;1.500\n";
const again = async (text, given, mend) =>
  await importCsv(mend(await sentBack(text, given)), given);

Deno.test("a cell reads as it did the first time, and so does the one that the sender types", async () => {
  const { records, issues } = await again(
    PEOPLE,
    people,
    (back) => back.replace(";few;", ";2.500;").replace(";never;", ";02/03/1970;"),
  );
  assert.deepEqual([records, issues], [[
    { name: "Bo", born: new Date("1985-04-01"), sum: 2500 },
    { name: "Cy", born: new Date("1970-03-02"), sum: 1500 },
  ], []]);
});

Deno.test("if the mended cells show another order or mark, those that may be in either are refused", async () => {
  const { rejected } = await again(
    PEOPLE,
    people,
    (back) => back.replace(";few;", ";2.50;").replace(";never;", ";03/25/1970;"),
  );
  assert.deepEqual(rejected.map(({ issues }) => issues.map(({ code, value }) => [code, value])), [
    [["ambiguous", "01/04/1985"]],
    [["ambiguous", "1.500"]],
  ]);
});

Deno.test("a sound number that comes again with its other mark is refused, until it is put right", async () => {
  const swapped = await again(PEOPLE, people, (back) => back.replace(";never;1.500;", ";;1,500;"));
  assert.deepEqual([swapped.records, swapped.rejected[1].issues[0].code], [[], "ambiguous"]);
  const back = Buffer.from(writeRejected(swapped)).toString();
  assert.deepEqual((await importCsv(back, people)).records, []);
  assert.equal((await importCsv(back.replace("1,500", "1.500"), people)).records[0].sum, 1500);
});

Deno.test("the caller's word outranks a file's notes, and a note that makes no sense is passed over", async () => {
  const back = (await sentBack(PEOPLE, people)).replace(";few;", ";2.500;");
  const { records } = await importCsv(back, { ...people, dateOrder: "mdy", decimal: "." });
  assert.deepEqual(records, [{ name: "Bo", born: new Date("1985-01-04"), sum: 2.5 }]);
  const odd =
    `a,b,c,${NOTES} [a constructor] [b date dmy] [c number x:y] [],${PROBLEMS}\n1,2,3.5,[line 2] [toString 1] [stray_quote z 1],\n`;
  assert.deepEqual((await importCsv(odd, { types: { b: "number" }, otherTypes: "auto" })).records, [
    { a: 1, b: 2, c: 3.5 },
  ]);
});

Deno.test("what was refused for the sake of the other rows is refused again", async () => {
  const cases = [
    ["number", "5 €\nb;6 €\nc;$7"],
    ["number", "1.5\nb;2,5\nc;1.500"],
    ["date", "25/03/1990\nb;03/26/1990\nc;01/04/1985"],
  ];
  for (const [type, cells] of cases) {
    const { records, rejected } = await again(
      `k;v\na;${cells}\n`,
      { types: { v: type } },
      (back) => back,
    );
    assert.deepEqual([records, rejected.length], [[], 1]);
  }
});

Deno.test("guessed columns keep their types, their signs and their language", async () => {
  const text = "zip;code;sum;day;n\n" +
    lines(4, (n) => `01067;="00${n}";(1.200,50);${n + 1} stycznia 2024;1,5`) +
    '10115;="007";(14);5 lis 2024;few\n';
  const { records } = await again(
    text,
    { onInvalid: "skip" },
    (back) => back.replace(";few;", ";2;"),
  );
  assert.deepEqual(records, [{
    zip: "10115",
    code: "007",
    sum: -14,
    day: new Date("2024-11-05"),
    n: 2,
  }]);
});

Deno.test("a fault that no longer shows is told again, until the row changes or its note is deleted", async () => {
  const given = {
    types: { shop: "string", sku: "string", town: "string" },
    unique: [["shop", "sku"]],
  };
  const text = "shop,sku,town\na,1,Ulm\na,1,Gap\nb,2\nc, d,3,\ne,4,Ulm\nf,5,Ulm\n";
  const unmended = await again(text, given, (back) => back.replace("Gap", "Bonn"));
  assert.deepEqual(unmended.issues.map(({ code }) => code), [
    "duplicate_value",
    "too_few_fields",
    "too_many_fields",
  ]);
  assert.equal(
    unmended.issues[1].problem,
    "Line 3: this row lacked cells, and none has been filled in; if it is right as it is, delete its import note",
  );
  const mended = await again(
    text,
    given,
    (back) =>
      back.replace("a,1,", "a,7,").replace(/\[line 4][^,]*/, "").replace('c," d",3', "c d,3,"),
  );
  assert.deepEqual(mended.records.map(Object.values), [["a", "7", "Gap"], ["b", "2", ""], [
    "c d",
    "3",
    "",
  ]]);
});

Deno.test("a returned file is read whatever the options say of the sender's own", async () => {
  const text = "Report\n\n# note\n'Name'|'Sum'\n'#1'|'x'\n'Total'|'y'\n'a'|'1'\nEnd\n";
  const marks = { delimiter: "|", quote: "'", comment: "#", skipRows: 2, skipFooter: 1 };
  for (const more of [{}, { detect: false }, { table: false }]) {
    const given = { types, ...marks, ...more };
    const back = (await sentBack(text, given)).replace("|x|", "|2|").replace("|y|", "|2|");
    assert.deepEqual((await importCsv(cut(back, 7), given)).records, [{ name: "#1", sum: 2 }, {
      name: "Total",
      sum: 2,
    }]);
  }
});

Deno.test("no spreadsheet finds a formula in it, whichever delimiter it splits at", async () => {
  const cells = [
    "a,=1+1,b",
    "a;=1+1",
    "a\t@SUM(1)",
    "a\n=1+1",
    'a,"=1+1"',
    "a,-2+3+cmd|x!A0",
    "a,'=1",
  ];
  for (const dialect of [{ quote: "'" }, { delimiter: ";" }, { delimiter: "|" }]) {
    const text = stringify([["name", "sum"], ...cells.map((cell) => [cell, cell])], {
      ...dialect,
      escapeFormulas: false,
    });
    const back = await sentBack(text, { types, ...dialect });
    for (const delimiter of ",;\t") {
      const seen = parse(back, { delimiter, detect: false, strict: false }).flat();
      assert.deepEqual(seen.filter((cell) => /^[-=+@]/.test(cell)), []);
    }
    assert.deepEqual(
      (await importCsv(back, { types, ...dialect })).rejected.map(({ cells }) => cells[0]),
      cells,
    );
  }
});

Deno.test("it is in UTF-8 if its own few rows would not show their encoding, or that lacks a character", async () => {
  const polish = `Name;Sum\n${lines(20, () => "Zażółć gęślą jaźń;1")}Kęty;x\n`;
  const files = [
    [iconv.encode(polish, "windows-1250"), options, "Kęty"],
    [Buffer.from("Name;Sum\na\x81 ;1\n", "latin1"), { types, encoding: "shift_jis" }, "a\ufffd "],
  ];
  for (const [bytes, given, name] of files) {
    const back = writeRejected(await importCsv(bytes, given));
    assert.deepEqual([back[0], (await importCsv(back, given)).rejected[0].cells[0]], [0xef, name]);
  }
});

Deno.test("the rows of a stream, stored as JSON and with one of the caller's among them, make the same file", async () => {
  let dialect;
  const rows = await pipe(
    PEOPLE,
    importRows({ ...people, onDialect: (found) => dialect = found }),
    toArray,
  );
  const stored = JSON.parse(JSON.stringify(rows.filter(({ status }) => status === "rejected")));
  const own = { line: 2, cells: ["Di", "05/06/1990", "3.500"], issues: [{ problem: "Unknown" }] };
  const back = writeRejected({ rejected: [own, ...stored], header: rows[0].cells, dialect });
  const { records, rejected } = await importCsv(back, people);
  assert.deepEqual([records, rejected.length], [[{
    name: "Di",
    born: new Date("1990-06-05"),
    sum: 3500,
  }], 2]);
});

Deno.test("rows under a later header go back under that one, and come again", async () => {
  const back = await sentBack("Name,Sum\na,x\nb,1\nSum,Name\ny,c\n");
  assert.deepEqual(parse(back).map((cells) => cells.slice(0, 2).join()), [
    "Name,Sum",
    "a,x",
    "Sum,Name",
    "y,c",
  ]);
  const { records } = await importCsv(back.replace("a,x", "a,2").replace("y,c", "3,c"), options);
  assert.deepEqual(records, [{ name: "a", sum: 2 }, { name: "c", sum: 3 }]);
});

Deno.test("a file without a header gets blank headings, and comes again without", async () => {
  const given = { types: ["string", "number"], header: false, quote: null };
  const back = await sentBack("a,1\nb,x\n", given);
  assert.equal(
    back,
    `,,${NOTES},${PROBLEMS}\nb,x,[line 2],"Line 2: ""x"" in column_2 is not a number"\n`,
  );
  const { records, header } = await importCsv(back.replace("b,x", "b,2"), given);
  assert.deepEqual([records, header], [[{ column_1: "b", column_2: 2 }], []]);
});

Deno.test("of any other file, only an import with escapeFormulas takes guards off, and only guards", async () => {
  const text = `'=name,sum\n${lines(2000, () => "plain,1")}"'+1, 2",'-5%\n'tis,2\n''=x,3\n`;
  const types = { "=name": "string", sum: "string" };
  const last = async (more) =>
    (await importCsv(cut(text, 999), { types, ...more })).records.slice(-3).map(Object.values);
  assert.deepEqual(await last({ escapeFormulas: true }), [["+1, 2", "-5%"], ["'tis", "2"], [
    "'=x",
    "3",
  ]]);
  assert.deepEqual(await last({}), [["'+1, 2", "'-5%"], ["'tis", "2"], ["''=x", "3"]]);
  const [header] = await pipe(text, importRows({ escapeFormulas: true }), toArray);
  assert.deepEqual(header.cells, ["=name", "sum"]);
});

Deno.test("whatever a rejected row holds, it comes again as it was", async () => {
  const cell = fc.string({ unit: fc.constantFrom(..."ab1 ,;|'\"=+-@\\é\n"), maxLength: 6 });
  const dialect = fc.record({
    delimiter: fc.constantFrom(",", ";", "\t", "|"),
    quote: fc.constantFrom('"', "'"),
    newline: fc.constantFrom("\n", "\r\n"),
  });
  const rows = fc.array(fc.tuple(cell, cell, fc.constant("bad")), { minLength: 1, maxLength: 5 });
  const given = {
    types: { a: "string", b: "string", n: "number" },
    escapeFormulas: true,
    table: false,
  };
  await fc.assert(
    fc.asyncProperty(rows, dialect, async (rows, dialect) => {
      const text = stringify([["a", "b", "n"], ...rows], { ...dialect, escapeFormulas: true });
      const first = await importCsv(text, { ...given, ...dialect });
      assert.deepEqual(first.rejected.map(({ cells }) => cells), rows);
      const again = await importCsv(writeRejected(first), { types: given.types });
      assert.deepEqual(again.rejected.map(({ cells }) => cells), rows);
    }),
    { seed: 29, numRuns: 300 },
  );
});

Deno.test("no damage to a returned file loses a row, or throws anything but a CsvError", async () => {
  const back = await sentBack(
    "Name,Sum,Town\na,1.500,Ulm\n=b,x,Gap\nc\nd,1,2,3\ne,1.25,Ulm\nf,2,Ulm\n",
  );
  const edit = fc.tuple(
    fc.nat(back.length),
    fc.nat(40),
    fc.constantFrom("", ",", "\n", '"', "[line 1]", `\n${PROBLEMS}\n\n`),
  );
  await holds(
    fc.asyncProperty(fc.array(edit, { maxLength: 4 }), async (edits) => {
      const text = edits.reduce(
        (text, [at, length, put]) => text.slice(0, at) + put + text.slice(at + length),
        back,
      );
      const [whole, inChunks] = await Promise.all(
        [text, cut(text, 5)].map((source) => importCsv(source).catch((error) => error)),
      );
      if (whole instanceof Error) return assert.equal(whole.name, "CsvError");
      assert.deepEqual([inChunks.records, inChunks.issues], [whole.records, whole.issues]);
      const rows = parse(text, {
        ...whole.dialect,
        header: false,
        skipRows: 0,
        strict: false,
        skipEmptyLines: "greedy",
      });
      const filled = rows.filter((cells) => cells.some((cell) => cell.trim() !== ""));
      assert.ok(
        whole.records.length + whole.rejected.length + whole.skipped.length >= filled.length,
      );
    }),
    300,
  );
});

Deno.test("a guessed column of yes or no is one again, and has no currency", async () => {
  const text = `paid;sum\n${lines(4, () => "true;1,50 €")}false;few\n`;
  const { records, columns } = await again(
    text,
    { onInvalid: "skip" },
    (back) => back.replace(";few;", ";2 €;"),
  );
  assert.deepEqual(records, [{ paid: false, sum: 2 }]);
  assert.deepEqual(columns.map(({ type, currency }) => [type, currency]), [["boolean", undefined], [
    "number",
    "€",
  ]]);
});

Deno.test("a header is only a header, also under a title and above a later table", async () => {
  const back = await sentBack("Name,Sum\na,x\nb,1\nSum,Name\ny,c\n");
  const { rejected, skipped, dialect } = await importCsv(`Mended\n\n${back}`, options);
  assert.deepEqual(rejected.map(({ line, issues }) => [line, issues[0].line, issues[0].record]), [[
    4,
    4,
    4,
  ], [6, 6, 6]]);
  assert.deepEqual(skipped.map(({ line, role, table }) => [line, role, table]), [[1, "note", 0], [
    3,
    "header",
    0,
  ], [5, "header", 1]]);
  assert.equal(dialect.skipRows, 2);
});
