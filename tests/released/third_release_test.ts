// What 15fc907 has added to the promises in `released_test.ts`. Never take from these lists.
import assert from "node:assert/strict";
import { z } from "zod";
import * as lib from "../../mod.ts";
import * as core from "../../src/core/mod.ts";
import * as file from "../../src/runtime/files/mod.ts";
import * as stream from "../../src/stream/mod.ts";
import { denoRun, pathOf, spawn, withFile } from "../processes.ts";

const words = (text) => text.trim().split(/\s+/);
const same = (value) => value;

const ENTRIES = {
  ".": [lib, "flattenRecord importCsv nestRecord"],
  "./core": [
    core,
    `CsvError formatRows inferTypes parse parseRows pipe readCsv stringify toArray toCodec toText
    toTransformStream tokenize withHeaders`,
  ],
  "./stream": [
    stream,
    `abortable ascii asyncMap batch broadcast cast compose createStage decodeText distinct encodeText
    encodingByName escapeHtml filter first flatMap flatten fromHandlers fromTransformStream json
    jsonCodec jsonLines jsonLinesCodec latin1 map pipe progress reduce single skip skipWhile
    splitLines take takeWhile tap toArray toCodec toPushHandle toReadableStream toText
    toTransformStream utf8 writeTo`,
  ],
  "./file": [file, "openFile readFileColumns"],
};

for (const [entry, [module, names]] of Object.entries(ENTRIES)) {
  Deno.test(`the entry ${entry} still exports its released names`, async () => {
    const { exports } = JSON.parse(await Deno.readTextFile(pathOf("deno.json")));
    const published = await import(new URL(`../../${exports[entry]}`, import.meta.url).href);
    assert.equal(published, module);
    assert.deepEqual(words(names).filter((name) => module[name] === undefined), []);
  });
}

const REGION = { locale: ["de-DE"], timeZone: ["Europe/Berlin"] };
const DUMPS = { backslashes: ["mysql", "postgresql"] };
const READING = { ...REGION, ...DUMPS, types: ["auto"] };
const COLUMN = { header: "A", decimals: 2, dateFormat: "yy", quoteMode: "always", excelText: true };
const WRITING = {
  ...REGION,
  ...DUMPS,
  exponents: [true, false],
  columns: [["a.b", { value: "a", ...COLUMN }, { value: same, header: "B" }]],
};
const CORE_RECORDS = {
  delimiter: [";"],
  quote: ["'", null],
  endQuote: [">"],
  escape: ["\\"],
  newline: ["\n"],
  comment: ["#"],
  trim: [true],
  header: [true, false, ["a"]],
  skipRows: [1],
  skipEmptyLines: [false, "greedy"],
  strict: [true],
  detect: [false],
  onIssue: [same],
};
const IMPORTING = {
  ...READING,
  ...CORE_RECORDS,
  header: [true, false, "auto", ["a"]],
  types: [true, false, "cells", "columns", "auto", { a: "number" }, ["number"]],
  table: [0, "all"],
  headerRows: [2],
  skipFooter: [1],
  onInvalid: words("throw null skip"),
  looseNames: [true, false],
  repair: [true],
  schema: [z.object({ a: z.string() })],
  maxBytes: [9, Infinity],
  maxIssues: [0, Infinity],
  signal: [new AbortController().signal],
  onProgress: [same],
};

const TAKERS = {
  parse: [READING, (options) => lib.parse("", options)],
  parseColumns: [READING, (options) => lib.parseColumns("", options)],
  parseTables: [READING, (options) => lib.parseTables("", options)],
  readCsv: [READING, lib.readCsv],
  readColumns: [READING, lib.readColumns],
  inferTypes: [{ ...REGION, types: ["auto"] }, lib.inferTypes],
  importCsv: [IMPORTING, (options) => lib.importCsv("", options)],
  stringify: [WRITING, (options) => lib.stringify([], options)],
  formatRows: [WRITING, lib.formatRows],
  writeCsv: [WRITING, lib.writeCsv],
  readFileColumns: [
    { ...READING, threads: [1, Infinity], signal: IMPORTING.signal },
    (options) => file.readFileColumns("unread.csv", options),
  ],
  "the core's parse": [CORE_RECORDS, (options) => core.parse("", options)],
  "the core's readCsv": [
    { ...CORE_RECORDS, select: [["a"]], rename: [same], onHeader: [same], encoding: ["latin1"] },
    (options) => core.readCsv({ header: true, ...options }),
  ],
};

for (const [taker, [options, call]] of Object.entries(TAKERS)) {
  Deno.test(`${taker} takes the options of the third release`, async () => {
    for (const [name, values] of Object.entries(options)) {
      for (const value of values) {
        await assert.doesNotReject(async () => await call({ [name]: value }), name);
      }
    }
    await assert.rejects(async () => await call({ noSuchOption: 1 }), { code: "invalid_options" });
  });
}

Deno.test("an import still gives its released members", async () => {
  const text = "SKU;Unit Price\nA1;2,50 €\nB2;free\n";
  const result = await lib.importCsv(text, { types: { sku: "string", unitPrice: "number" } });
  const issue = {
    code: "invalid_value",
    severity: "error",
    message: 'line 3, column 4: "free" in column "unitPrice" is not a valid number, ' +
      "so its row is rejected; if it means no value, add it to nullValues",
    problem: 'Line 3: "free" in Unit Price is not a number',
    hint: "if it means no value, add it to nullValues",
    line: 3,
    column: 4,
    record: 3,
    excerpt: "B2;free",
    field: "unitPrice",
    value: "free",
  };
  assert.deepEqual(result.records, [{ sku: "A1", unitPrice: 2.5 }]);
  assert.deepEqual(result.rejected, [{ line: 3, cells: ["B2", "free"], issues: [issue] }]);
  assert.deepEqual(result.issues, [issue]);
  assert.deepEqual(result.columns, [
    { name: "sku", type: "string" },
    { name: "unitPrice", type: "number", currency: "€" },
  ]);
  assert.deepEqual([result.dialect.delimiter, result.dialect.header], [";", true]);
});

Deno.test("a file still gives its size, its ranges and its columns", () =>
  withFile("n\n1\n2\n", async (path) => {
    const source = await file.openFile(path);
    assert.equal(source.size, 6);
    assert.equal(await lib.pipe(source.read(2, 4), lib.decodeText(), lib.toText), "1\n");
    const [batch] = await lib.toArray(file.readFileColumns(path));
    assert.deepEqual(batch.columns[0].values, Float64Array.of(1, 2));
  }));

const DUMPED = [["a\tb\r\n", null, "\\N", "\0", "\x001", "z\x1a"], [""], ["\\."]];
/** Each has a codec's options, some rows and their text. */
const THIRD_FORMAT = {
  "a dump for MySQL": [
    { backslashes: "mysql" },
    DUMPED,
    "a\\tb\\r\\n\t\\N\t\\\\N\t\\0\t\\01\tz\\Z\n\n\\\\.\n",
  ],
  "a dump for PostgreSQL": [
    { backslashes: "postgresql" },
    DUMPED,
    "a\\tb\\r\\n\t\\N\t\\\\N\t\\0\t\\0001\tz\\032\n\n\\\\.\n",
  ],
  "a locale and a time zone": [
    {
      header: true,
      locale: "de-DE",
      timeZone: "Europe/Berlin",
      dateFormat: "d. MMMM yyyy HH:mm",
      types: { n: "number", at: "date" },
    },
    [{ n: 1234.5, at: new Date("2024-03-25T23:30:00Z") }],
    "n;at\r\n1234,5;26. März 2024 00:30",
  ],
};

for (const [name, [options, rows, text]] of Object.entries(THIRD_FORMAT)) {
  Deno.test(`${name}: the text is written and read as it was released`, () => {
    assert.equal(lib.csvCodec(options).encode(rows), text);
    assert.deepEqual(lib.csvCodec(options).decode(text), rows);
  });
}

Deno.test("text for Excel is written and read as it was released", async () => {
  const records = [{ id: 1, zip: "01067" }, { id: 2, zip: '0"1' }];
  const text = 'id,zip\r\n1,"=""01067"""\r\n2,"=""0""""1"""';
  const columns = ["id", { value: "zip", excelText: true }];
  assert.equal(lib.stringify(records, { columns }), text);
  assert.deepEqual(lib.parse(text, { header: true, types: "columns" }), records);
  assert.deepEqual((await lib.importCsv(text)).records, records);
});

const COMMAND_LINES = [
  [
    "convert --auto -t jsonl",
    "Stock\n\na,n\nx,$4\ny,$7\nTotal,$11",
    '{"a":"x","n":4}\n{"a":"y","n":7}\n',
  ],
  ["convert --dump mysql -t jsonl", "a\tb\nx\\01\t\\N\n", '{"a":"x\\u00001","b":null}\n'],
  [
    "convert --types --locale en-GB --time-zone Europe/Berlin -t jsonl",
    "k,at\nx,01/02/2024 12:00",
    '{"k":"x","at":"2024-02-01T11:00:00.000Z"}\n',
  ],
  ["convert --from jsonl --flatten", '{"a":{"b":1}}', "a.b\r\n1\r\n"],
  ["convert --nest -t jsonl", "a.b,c\n1,2", '{"a":{"b":"1"},"c":"2"}\n'],
];

for (const [line, input, output] of COMMAND_LINES) {
  Deno.test(`rowflow ${line.slice(0, 40)} gives its released output`, async () => {
    const { code, stdout, stderr } = await spawn(denoRun("src/cli/main.ts", ...words(line)), {
      input,
    });
    assert.equal(code, 0, stderr);
    assert.equal(stdout, output);
  });
}
