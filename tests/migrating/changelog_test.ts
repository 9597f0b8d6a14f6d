// Each row of the changelog: first what happens now, and then what its step gives.
import assert from "node:assert/strict";
import * as v from "valibot";
import { z } from "zod";
import { z as z3 } from "zod3";
import * as lib from "../../mod.ts";
import { denoRun, inScratch, outputOf, pathOf, spawn } from "../processes.ts";
import { bytesOf, lines } from "../support.ts";
import { testRows } from "./rows.ts";

const { csv, csvCodec, excel, importCsv, parse, parseColumns, pipe, stringify, toArray } = lib;
const { deepEqual, equal, rejects, throws } = assert;

const release = (version, checks) => testRows(version, checks, "CHANGELOG.md");

let compiled;

/** The steps that are about types stand in one file, which is checked once. */
const stepsCompile = () =>
  compiled ??= outputOf([Deno.execPath(), "check", pathOf("tests/migrating/type_names.check.ts")]);

/** The cells of the first column, read under a header. */
const firstColumn = (text, options = {}) =>
  parse(text, { header: true, types: "auto", ...options }).map((row) => Object.values(row)[0]);

const written = async (rows, options) =>
  new Blob(await pipe(rows, lib.writeCsv(options), toArray)).bytes();

/** It has no JSON Schema. */
const schema = v.object({ n: v.number() });

const SURPLUS = "id,price,qty\n1,3,4\n2,1,200,5\n3,6,7\n";

release("0.4.0", {
  "Damaged rows"() {
    const rows = {
      too_many_fields: ["a,b\n1,2,3", { a: "1", b: "2", column_3: "3" }],
      unclosed_quote: ['a,b\n"1,2', { a: "1,2", b: "" }],
      invalid_encoding: ["a,b\n\xff,2", { a: "\ufffd", b: "2" }],
    };
    for (const [code, [text, record]] of Object.entries(rows)) {
      const read = (step) => parse(bytesOf(text), { header: true, encoding: "utf-8", ...step });
      throws(read, { code, line: 2 });
      for (const step of [{ strict: false }, { onIssue() {} }]) deepEqual(read(step), [record]);
    }
  },
  async "Damaged rows in an import"() {
    deepEqual((await importCsv(SURPLUS, { onInvalid: "keep" })).lines, [2, 3, 4]);
    const { lines, rejected } = await importCsv(SURPLUS);
    deepEqual([lines, rejected.map(({ cells }) => cells)], [[2, 4], [["2", "1", "200", "5"]]]);
  },
  "An empty upload": () =>
    rejects(importCsv("", { types: { sku: "string" } }), {
      code: "missing_column",
      missing: ["sku"],
    }),
  async "A last total"() {
    const text = "item,n\ntea,10\nbun,5\nTotal,15\n";
    for (const [step, length] of [[{}, 2], [{ skipFooter: 0 }, 3]]) {
      const batches = await pipe(text, lib.readColumns(step), toArray);
      equal(batches.reduce((sum, batch) => sum + batch.length, 0), length);
      equal(parseColumns(text, step).length, length);
      equal((await lib.single(pipe(text, lib.readCsv(), lib.toColumns(step)))).length, length);
    }
  },
  async "Subtotals"() {
    const text = "item,n\ntea,10\nbun,5\nSubtotal,15\njam,2\n";
    const { records, skipped } = await importCsv(text);
    deepEqual([records.length, skipped.at(-1).cells], [3, ["Subtotal", "15"]]);
    equal((await importCsv(text, { table: false })).records.length, 4);
  },
  async "Notes under a plain table"() {
    const text = "item,n\ntea,10\nbun,5\nSource: the depot,\n";
    for (const [step, length] of [[{}, 3], [{ skipFooter: 1 }, 2]]) {
      equal((await importCsv(text, step)).records.length, length);
    }
  },
  "Spaces as the delimiter"() {
    const text = "part qty\nbolt 4\nnut 7\n";
    deepEqual([parse(text)[1], parse(text, { delimiter: " " })[1]], [["bolt 4"], ["bolt", "4"]]);
  },
  "Long numbers and microseconds"() {
    const cells = [
      ["99999999999999.99", "number", 99999999999999.98],
      ["2025-03-14T10:20:30.123456Z", "date", new Date("2025-03-14T10:20:30.123Z")],
    ];
    for (const [cell, type, value] of cells) {
      deepEqual(firstColumn(`v\n${cell}`), [cell]);
      deepEqual(firstColumn(`v\n${cell}`, { types: [type] }), [value]);
    }
  },
  "1.125 between semicolons"() {
    const [text, types] = ["v;w\n1.125;x\n3;y", "columns"];
    deepEqual(firstColumn(text, { types }), ["1.125", "3"]);
    deepEqual(firstColumn(text, { types, decimal: "." }), [1.125, 3]);
  },
  "Digits in quotes"() {
    const text = 'v,w\n"12",1\n"13",2';
    deepEqual(firstColumn(text), ["12", "13"]);
    deepEqual(firstColumn(text, { types: ["number"] }), [12, 13]);
  },
  "A zone in the heading or the next column"() {
    const [named, beside] = ["at (GMT-07:00)\n2024-07-01 12:00", "at,zone\n2024-07-01 12:00,CET"];
    deepEqual(firstColumn(named), [new Date("2024-07-01T19:00Z")]);
    deepEqual(firstColumn(beside), ["2024-07-01 12:00"]);
    for (const text of [named, beside]) {
      deepEqual(firstColumn(text, { timeZone: "UTC" }), [new Date("2024-07-01T12:00Z")]);
    }
  },
  'timeZone: "BST"'() {
    const read = (timeZone) => firstColumn("at\n2024-07-01 12:00", { timeZone });
    throws(() => read("BST"), { code: "invalid_options" });
    deepEqual(read("Europe/London"), [new Date("2024-07-01T11:00Z")]);
  },
  async "transform with Valibot, zod/mini or Effect"() {
    const read = async (step) => {
      const given = [];
      const transform = (cell) => (given.push(cell), Number(cell));
      return [given, (await importCsv("n\n1.5", { schema, transform, ...step })).records];
    };
    deepEqual(await read({}), [[1.5], [{ n: 1.5 }]]);
    deepEqual(await read({ types: false }), [["1.5"], [{ n: 1.5 }]]);
  },
  "Writing formulas"() {
    const rows = [["=1+1", "+49"]];
    equal(stringify(rows), "'=1+1,+49");
    equal(stringify(rows, { bom: true }), "\ufeff'=1+1,'+49");
    equal(stringify(rows, { bom: true, escapeFormulas: false }), "\ufeff=1+1,+49");
  },
  "Text that a codec has stored"() {
    const stored = "'=1,=2,''=3,'+49";
    deepEqual(csv.decode(stored), [["=1", "=2", "'=3", "'+49"]]);
    for (const codec of [csv, csvCodec({ bom: true })]) {
      deepEqual(codec.decode(stored, { escapeFormulas: false }), [["'=1", "=2", "''=3", "'+49"]]);
    }
  },
  async "backslashes: true"() {
    const stored = "a\\tb\\r\\n\t\\N\t\\\\N\t\\0\t\\0001\tz\\032\n";
    throws(() => parse(stored, { backslashes: true }), { code: "invalid_options" });
    deepEqual(parse(stored, { backslashes: "postgresql" }), [
      ["a\tb\r\n", null, "\\N", "\0", "\x001", "z\x1a"],
    ]);
    const convert = (...flags) =>
      spawn(denoRun("src/cli/main.ts", "convert", ...flags), { input: "a\\\\b\tc\n" });
    equal((await convert("--backslashes")).code, 2);
    equal((await convert("--dump", "postgresql")).stdout, "a\\b,c\r\n");
  },
  "columns with a key that no record has"() {
    const write = (column) => stringify([{ a: 1, b: 2 }], { columns: ["a", column] });
    throws(() => write("note"), { code: "missing_column" });
    equal(write({ header: "note", value: (row) => row.note }), "a,note\r\n1,");
  },
  "Bytes in a cell"() {
    const rows = [[Uint8Array.of(1, 2)]];
    throws(() => stringify(rows), { code: "invalid_value" });
    equal(stringify(rows, { transform: (bytes) => bytes.join("-") }), "1-2");
  },
  async "iso-8859-1 and us-ascii"() {
    for (const encoding of ["iso-8859-1", "us-ascii"]) {
      await rejects(written([["€"]], { encoding }), { code: "invalid_value" });
    }
    deepEqual(await written([["€"]], { encoding: "windows-1252" }), Uint8Array.of(0x80));
  },
  "A missing column or table"() {
    for (const named of [{ select: ["c"] }, { types: { c: "number" } }, { table: 1 }]) {
      throws(() => parse("a,b\n1,2", { header: true, ...named }), { code: "missing_column" });
    }
  },
  async "Other codes"() {
    const { issues } = await importCsv("id,remark\n1,a\n1,b", {
      types: { id: "number", note: { type: "string", optional: true } },
      unique: ["id"],
    });
    deepEqual(issues.map(({ code }) => code), ["unused_column", "duplicate_value"]);
    throws(() => parse("ID,Id\n1,2", { header: true, looseNames: true, select: ["id"] }), {
      code: "duplicate_header",
    });
  },
  async 'A "decimal" column'() {
    const [text, types] = ["v\n1.50", { v: "decimal" }];
    const [{ columns: [column] }] = await pipe(text, lib.readColumns({ types }), toArray);
    deepEqual([column.type, [...column.offsets], column.values], [
      "decimal",
      [0, 4],
      bytesOf("1.50"),
    ]);
    equal((await importCsv(text, { types })).columns[0].type, "decimal");
  },
  "rowflow convert": () =>
    inScratch(async (cwd) => {
      const convert = (...flags) =>
        spawn(denoRun("src/cli/main.ts", "convert", "-o", "out.json", ...flags), {
          input: SURPLUS,
          cwd,
        });
      deepEqual([(await convert()).code, [...Deno.readDirSync(cwd)]], [1, []]);
      equal((await convert("--allow", "too_many_fields")).code, 0);
      equal(JSON.parse(await Deno.readTextFile(`${cwd}/out.json`))[1].column_4, "5");
    }),
  async "The rows of parse and importCsv"() {
    const [text, header] = ['a\n\n"1"\nx\n', true];
    const digits = lib.validate(v.object({ a: v.pipe(v.string(), v.digits()) }));
    const lists = [parse(text, { header }), await pipe(text, lib.readCsv({ header }), toArray)];
    for (const rows of lists) {
      deepEqual(await pipe(rows, lib.inferTypes(), toArray), [{ a: 1 }, { a: "x" }]);
      await rejects(pipe(rows, digits, toArray), { line: 2 });
    }
    deepEqual(parse(text, { header, types: true }), [{ a: "1" }, { a: "x" }]);
    await rejects(pipe(text, lib.readCsv({ header }), digits, toArray), { line: 4 });
    deepEqual((await importCsv(text, { header })).lines, [3, 4]);
  },
  async "A stray word in batches"() {
    const text = `n\npending\n${lines(40, (n) => `${n}.5`)}`;
    const firstOf = async (types) => {
      const [{ columns: [column] }] = await pipe(text, lib.readColumns({ types }), toArray);
      return [column.type, column.at(0), column.at(1)];
    };
    deepEqual(await firstOf("auto"), ["any", "pending", 0.5]);
    deepEqual(await firstOf({ n: "string" }), ["string", "pending", "0.5"]);
  },
  async "The file of writeRejected"() {
    const options = { types: { n: "number" } };
    const back = lib.writeRejected(await importCsv("k,n\n+a,x\n", options));
    deepEqual(
      parse(back, { header: true })[0]["Problems (ignored on import)"],
      'Line 2: "x" in n is not a number',
    );
    const { header, rejected } = await importCsv(back, options);
    deepEqual([header, rejected[0].cells], [["k", "n"], ["+a", "x"]]);
  },
  async "An empty cell that a schema makes 0"() {
    const recordsWith = async (n) =>
      (await importCsv("k,n\na,\n", { schema: z.object({ n }) })).records;
    for (const n of [z.string().transform(Number), z.preprocess((n) => n ?? 0, z.number())]) {
      deepEqual([await recordsWith(n), await recordsWith(n.default(0))], [[], [{ n: 0 }]]);
    }
  },
  async "Zod 3, and a schema's further keys"() {
    for (const schema of [(n) => z3.object({ n }), (n) => z3.record(n)]) {
      const read = async (step) =>
        (await importCsv("n\n1.50\n", {
          schema: schema(z3.number().or(z3.literal("1.5"))),
          ...step,
        })).lines;
      deepEqual([await read({}), await read({ types: false })], [[2], []]);
    }
  },
  async suggestions() {
    const { suggestions, header } = await lib.previewCsv("a,b\nx,y\n", { types: { n: "number" } });
    deepEqual([suggestions, header], [{ n: [] }, ["a", "b"]]);
  },
  async 'onInvalid: "skip" in an import'() {
    const read = async (step) =>
      (await importCsv("k,n\na,1.5\nb,x\nc,2.5\n", { onInvalid: "skip", ...step })).lines;
    deepEqual([await read({}), await read({ types: { n: "string" } })], [[2, 4], [2, 3, 4]]);
  },
  async "A response with status 206"() {
    const part = () => new Response("n\n1\n", { status: 206 });
    await rejects(importCsv(part()), { code: "not_csv" });
    deepEqual((await importCsv(part().body)).records, [{ n: 1 }]);
  },
  async "A column that types does not name"() {
    await stepsCompile();
    const [text, types] = ["a,b\n1,2", { a: "string" }];
    for (const otherTypes of [undefined, "string"]) {
      deepEqual(parse(text, { header: true, types, otherTypes }), [{ a: "1", b: "2" }]);
    }
  },
  "A misspelt key in columns": stepsCompile,
  "Names of types": stepsCompile,
});

release("0.3.0", {
  "Versions, lists and barcodes"() {
    const files = [
      ["Version,w\n1.10,1.5\n1.1,2.5", "1.10", 1.1],
      ['v,w\n"1,3",1.5\n"2,4",2.5', "1,3", 1.3],
      ["Barcode\n4.00638E+12\n4006381333931", "4.00638E+12", 4006380000000],
    ];
    for (const [text, cell, value] of files) {
      deepEqual([firstColumn(text)[0], firstColumn(text, { types: ["number"] })[0]], [cell, value]);
    }
  },
  "Years of two digits"() {
    deepEqual(firstColumn("day\n25.03.65"), ["25.03.65"]);
    deepEqual(firstColumn("day\n25.03.65", { firstYear: 1969 }), [new Date("2065-03-25")]);
  },
  "A cell with the other mark or order"() {
    const files = [
      ["v;w\n1.5;x\n2,5;x", "number", { decimal: "." }, 2.5],
      ["v\n25/04/2024\n04/26/2024", "date", { dateOrder: "dmy" }, new Date("2024-04-26")],
    ];
    for (const [text, type, step, value] of files) {
      deepEqual(firstColumn(text, { types: [type] })[1], value);
      throws(() => firstColumn(text, { types: [type], ...step }), { line: 3 });
    }
  },
  locale() {
    const [text, locale] = ["from,to\n03/04/2024,25/04/2024", "en-US"];
    deepEqual(firstColumn(text, { locale }), [new Date("2024-04-03")]);
    deepEqual(firstColumn(text, { locale, dateOrder: "mdy" }), [new Date("2024-03-04")]);
  },
  async "Types in importCsv"() {
    const text = `chr,gene\n${lines(1200, () => "1,a")}X,b\n`;
    equal((await importCsv(text)).records[0].chr, "1");
    equal((await pipe(text, lib.importRows(), toArray))[1].record.chr, 1);
  },
  async "Titles, totals and notes"() {
    const text = "Stock\nday,payee,sum\n2024-03-01,Ash,5.20\n,Total Paints,-45.10\n";
    deepEqual((await importCsv(text)).lines, [3, 4]);
    deepEqual((await importCsv(text, { skipRows: 1, skipFooter: 1 })).lines, [3]);
  },
  async "A header that is one cell short"() {
    const text = "a,b\n7,8,9\n1,2,3\n";
    deepEqual((await importCsv(text)).records[0], { a: 7, b: 8, column_3: 9 });
    const { records } = await importCsv(text, { header: ["id", "a", "b"], skipRows: 1 });
    deepEqual(records[0], { id: 7, a: 8, b: 9 });
  },
  async "Valibot, zod/mini and Effect"() {
    deepEqual((await importCsv("N\n1.5", { schema })).records, [{ n: 1.5 }]);
    const anything = v.object({ n: v.union([v.number(), v.string()]) });
    deepEqual((await importCsv("n\n1.5", { schema: anything, types: false })).records, [{
      n: "1.5",
    }]);
  },
  async "charset and ¦"() {
    const headers = { "content-type": "text/csv; charset=windows-1251" };
    const read = (step) =>
      pipe(new Response(bytesOf("\xe9"), { headers }), lib.readCsv(step), toArray);
    deepEqual([await read(), await read({ encoding: "windows-1252" })], [[["й"]], [["é"]]]);
    const text = "a¦b¦c\n1¦2¦3\n4¦5¦6\n";
    deepEqual([parse(text)[0], parse(text, { delimiter: "," })[0]], [["a", "b", "c"], ["a¦b¦c"]]);
  },
});

release("0.2.0", {
  async "A last row with only the sums"() {
    const text = "item,n,m\ntea,10.25,3\nbun,5.50,4\njam,2.10,5\nall three,17.85,12\n";
    deepEqual((await importCsv(text)).lines, [2, 3, 4, 5]);
    deepEqual((await importCsv(text, { skipFooter: 1 })).lines, [2, 3, 4]);
  },
  toJSON() {
    class Order {
      id = 1;
      toJSON() {
        return { order: this.id };
      }
    }
    deepEqual([new Order(), { ...new Order() }].map((one) => stringify([one])), [
      "order\r\n1",
      "id\r\n1",
    ]);
    equal(stringify([[new Order()]], { transform: (cell) => ({ ...cell }) }), '"{""id"":1}"');
  },
  'columns: ["a.b"]'() {
    const write = (column) => stringify([{ a: { b: 1 } }, { "a.b": 2 }], { columns: [column] });
    equal(write("a.b"), "a.b\r\n1\r\n2");
    equal(write({ header: "a.b", value: (row) => row["a.b"] }), 'a.b\r\n""\r\n2');
  },
  "'＝1 in stored text"() {
    const transform = (cell) => String(cell).replace(/^'(?='*[-=+@\t\r])/, "");
    deepEqual(excel.decode("'＝1;'=1"), [["＝1", "=1"]]);
    deepEqual(excel.decode("'＝1;'=1", { escapeFormulas: false, transform }), [["'＝1", "=1"]]);
  },
});
