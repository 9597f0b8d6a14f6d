// What the writers do unasked.
import assert from "node:assert/strict";
import { z } from "zod";
import * as lib from "../../../mod.ts";
import * as core from "../../../src/core/mod.ts";
import { throughWebStreams } from "../../support.ts";

const { filter, formatRows, importCsv, map, parse, pipe, readCsv, stringify, toText, writeCsv } =
  lib;
const header = true;

/** A cell as it is written in the first row and in a late one. */
function written(cell, options) {
  const [first, ...others] = stringify(Array(40).fill([cell, "x"]), options).split("\r\n");
  const late = others.at(-1).slice(0, -2);
  assert.ok(first.endsWith(`${late}${others.at(-1).slice(-2)}`) || options?.sepLine);
  return late;
}

Deno.test("a formula is guarded, and other text with a sign is not", () => {
  for (const cell of ["=1+1", "@SUM(A1)", "-2+3+cmd|x!A0", "+LOG10(5)"]) {
    assert.equal(written(cell), `'${cell}`);
  }
  for (const cell of ["+49 (30) 123", "@bo", "-5", "- a note (late)", "a=b", "f(x)"]) {
    assert.equal(written(cell), cell);
  }
  assert.deepEqual(parse(stringify([["\0=1", "'=1"]])), [["'\0=1", "'=1"]]);
});

Deno.test("a formula behind another delimiter is kept in its cell by quotes", () => {
  for (const cell of ["x;=1+1", "x\t@SUM(A1)"]) assert.equal(written(cell), `"${cell}"`);
});

Deno.test("for a spreadsheet every sign is guarded, and for a database none", () => {
  const forExcel = { columns: ["0", { value: "1", excelText: true }], header: false };
  assert.equal(stringify([["@bo", "x"]], forExcel), `'@bo,"=""x"""`);
  for (const options of [{ bom: true }, { sepLine: true }]) {
    assert.equal(written("@bo", options), "'@bo");
  }
  assert.equal(written("=1", { bom: true, escapeFormulas: false }), "=1");
  assert.equal(stringify([["=1"]], { backslashes: "postgresql" }), "=1\n");
});

Deno.test("a guarded string is not taken for the null that it is spelt like", () => {
  const codec = lib.csvCodec({ bom: true, nullValue: "-", types: ["string", "string"] });
  assert.deepEqual(codec.decode(codec.encode([[null, "-"]])), [[null, "-"]]);
});

Deno.test("every writer guards its names and its cells", async () => {
  const records = [{ "=a": "=1" }];
  for (const stage of [formatRows(), core.formatRows(), lib.csv.encoder]) {
    assert.equal(await pipe(records, stage, toText), "'=a\r\n'=1");
  }
  assert.equal(await pipe(records, writeCsv(), toText), "'=a\r\n'=1");
  assert.deepEqual(lib.csv.decode("'=a\r\n'=1", { header }), records);
});

Deno.test("the names outlive the rows", async () => {
  const text = "land,2024,2023\nDE,1,2\n";
  for (const join of [pipe, throughWebStreams]) {
    const none = join(text, readCsv({ header }), filter(() => false), formatRows());
    assert.equal(await toText(none), "land,2024,2023");
  }
  const arrays = [
    parse("b,a\n", { header }),
    core.parse("b,a\n", { header }),
    (await importCsv("b,a\n")).records,
  ];
  assert.deepEqual(arrays.map((rows) => stringify(rows)), ["b,a", "b,a", "b,a"]);
  assert.equal(stringify(parse("")), "");
});

Deno.test("exact decimals get the writer's mark, however they reach it", async () => {
  const text = `sku;price${"\r\n1.5;1,250".repeat(1200)}`;
  const german = { locale: "de-DE" };
  const options = { ...german, decimal: ",", types: { price: "decimal" } };
  const reader = readCsv({ header, ...options });
  const rows = parse(text, { header, ...options });
  const schema = z.object({ sku: z.string(), price: z.string() });
  const outputs = [
    stringify(rows, german),
    stringify(rows.filter(Boolean), german),
    stringify(structuredClone(rows), options),
    stringify(parse(text, { ...options, types: [undefined, "decimal"], skipRows: 1 }), {
      ...german,
      columns: ["sku", "price"],
    }),
    stringify((await importCsv(text, { ...options, schema })).records, german),
    await pipe(text, reader, map((row) => ({ ...row })), formatRows(german), toText),
    await toText(throughWebStreams(text, reader, map((row) => ({ ...row })), formatRows(german))),
    await pipe(
      text,
      lib.importRows(options),
      lib.flatMap(({ record }) => record ? [record] : []),
      formatRows(german),
      toText,
    ),
  ];
  assert.deepEqual(outputs.map((output) => output === text), Array(8).fill(true));
  const columns = [{ value: "price", header: "Preis" }, { value: "price", decimals: 1 }];
  assert.equal(stringify(rows.slice(0, 1), { ...german, columns }), "Preis;price\r\n1,250;1,3");
});

Deno.test("a day stays that day in every zone, and a time moves", () => {
  const dates = [[new Date("2024-03-25"), new Date("2024-03-25T01:00Z")]];
  assert.equal(
    stringify(dates, { dateFormat: "yyyy-MM-dd", timeZone: "America/New_York" }),
    "2024-03-25,2024-03-24",
  );
});

Deno.test("a name in columns that no record has is an error, unless it may be optional", async () => {
  const records = [{ id: 1, buyer: { name: "Ash" } }, { id: 2, buyer: null, note: "x" }];
  assert.throws(() => stringify(records, { columns: ["di"] }), {
    code: "missing_column",
    missing: ["di"],
  });
  assert.throws(() => stringify(records.slice(0, 1), { columns: ["buyer.nmae"] }), {
    code: "missing_column",
  });
  await assert.rejects(pipe(records, formatRows({ columns: [{ value: "di" }] }), toText), {
    code: "missing_column",
  });
  assert.equal(stringify(records, { columns: ["id", "note"] }), "id,note\r\n1,\r\n2,x");
  assert.equal(stringify([{ id: 1 }], { columns: ["id", "note"] }), "id,note\r\n1,");
  assert.equal(stringify(records, { columns: ["fee"], nullValue: "0" }), "fee\r\n0\r\n0");
});

Deno.test("an encoding of ISO or ASCII writes only what it has", async () => {
  const bytes = async (
    cell,
    encoding,
  ) => [...await lib.single(pipe([[cell]], writeCsv({ encoding })))];
  const lacking = [
    ["€", "iso-8859-1"],
    ["\x80", "latin1"],
    ["é", "us-ascii"],
    ["€", "iso-8859-9"],
    ["…", "tis-620"],
  ];
  for (const [cell, encoding] of lacking) {
    await assert.rejects(bytes(cell, encoding), { code: "invalid_value" });
  }
  assert.deepEqual([
    await bytes("é", "latin1"),
    await bytes("ğ", "latin5"),
    await bytes("€", "cp1252"),
  ], [[0xe9], [0xf0], [0x80]]);
});

Deno.test("a dump for MySQL has its truths and its dates", () => {
  const row = [true, false, new Date("2024-03-25T10:30:00.250Z")];
  const backslashes = "mysql";
  assert.equal(stringify([row], { backslashes }), "1\t0\t2024-03-25 10:30:00.250\n");
  assert.equal(
    stringify([row], { backslashes, timeZone: "Asia/Tokyo" }),
    "1\t0\t2024-03-25 19:30:00.250\n",
  );
  assert.throws(() => stringify([[NaN]], { backslashes }), { code: "invalid_value" });
});

Deno.test("what JSON would garble is written whole, or refused", () => {
  assert.equal(stringify([[Float32Array.of(1.5), { a: Uint8Array.of(1) }]]), '[1.5],"{""a"":[1]}"');
  assert.equal(stringify([[Uint8Array.of(1, 255)]], { backslashes: "postgresql" }), "\\\\x01ff\n");
  for (
    const cell of [Uint8Array.of(1), new ArrayBuffer(1), new Blob(["a"]), /a/, [new Error("a")]]
  ) {
    assert.throws(() => stringify([["a", cell]]), { code: "invalid_value", column: 2 });
  }
});
