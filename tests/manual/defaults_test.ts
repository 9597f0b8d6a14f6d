// Each default that the manual states, by its page.
import assert from "node:assert/strict";
import * as lib from "../../mod.ts";
import * as core from "../../src/core/mod.ts";
import { appendTo, readFileColumns } from "../../src/runtime/files/mod.ts";
import { outputOf, withFile } from "../processes.ts";
import { lines } from "../support.ts";
import { spansOf, tablesOf } from "./blocks.ts";

const { importCsv, parse, pipe, readCsv, stringify, toArray } = lib;
const { deepEqual, equal, rejects, throws } = assert;
const header = true;
const TOO_MUCH = { code: "limit_exceeded" };

/** Makes a test of each option in a page's tables of defaults, and fails if one has none. */
function testDefaults(page, checks) {
  Deno.test(`${page}: every option with a default has a test`, () => {
    const options = tablesOf(page, "Option", "Default").flat().flatMap(([names]) => spansOf(names));
    deepEqual(options, Object.keys(checks).flatMap((names) => names.split(", ")));
  });
  for (const [names, check] of Object.entries(checks)) {
    Deno.test(`${page}: the default of ${names} is as it says`, async () => void await check());
  }
}

/** The value of a cell under a header. */
const valueOf = (cell, options) => parse(`k,v\nx,${cell}`, { header, ...options })[0].v;
const auto = { types: "auto" };

testDefaults("docs/options.md", {
  delimiter: () => deepEqual(parse("a;b\n1;2"), [["a", "b"], ["1", "2"]]),
  quote: () => deepEqual(parse("'a','b,c'\n'1','2'"), [["a", "b,c"], ["1", "2"]]),
  endQuote: () => deepEqual(parse("~a,b~,c", { quote: "~", delimiter: "," }), [["a,b", "c"]]),
  escape: () => deepEqual(parse('"a\\"b",c\n"d\\"e",f'), [['a"b', "c"], ['d"e', "f"]]),
  newline: () => deepEqual(parse("a\r\nb\nc\rd"), [["a"], ["b"], ["c"], ["d"]]),
  comment: () => deepEqual(parse("a,b\n# c"), [["a", "b"], ["# c"]]),
  trim() {
    deepEqual(parse("a, b\n1, 2"), [["a", "b"], ["1", "2"]]);
    deepEqual(parse("a,b\n1,2\n3, 4").at(-1), ["3", " 4"]);
  },
  backslashes: () => deepEqual(parse("a\t\\N"), [["a", "\\N"]]),
  encoding: () =>
    deepEqual(parse(Uint8Array.of(0x63, 0x61, 0x66, 0xe9, 0x2c, 0x32)), [["café", "2"]]),
  detect: () =>
    deepEqual([parse("a|b"), parse("a|b", { detect: false })], [[["a", "b"]], [["a|b"]]]),

  header: () => deepEqual(parse("part,qty\nbolt,4"), [["part", "qty"], ["bolt", "4"]]),
  skipRows() {
    const text = "Stock,\n,\npart,qty\nbolt,4";
    deepEqual(parse(text, { header }), [{ part: "bolt", qty: "4" }]);
    deepEqual(parse(text)[0], ["Stock", ""]);
    deepEqual(parse(text, { header, detect: false })[0], { Stock: "part", column_2: "qty" });
  },
  skipEmptyLines() {
    deepEqual(parse("a,b\n\n,\n1,2"), [["a", "b"], ["", ""], ["1", "2"]]);
    deepEqual(parse("a,b\n\n,\n1,2", { header }), [{ a: "1", b: "2" }]);
  },
  "table, headerRows, skipFooter"() {
    const rows = parse("item,sum\nname,EUR\ntea,1\nbun,2\nTotal,3", { header });
    deepEqual(rows.map(({ item }) => item), ["name", "tea", "bun", "Total"]);
  },
  strict() {
    equal(valueOf('3" bolt'), '3" bolt');
    throws(() => valueOf("1,200"), { code: "too_many_fields" });
  },
  repair: () => deepEqual(parse("a,b,c\n1,2,3\n4;5;6\n7,8,9")[2], ["4;5;6"]),

  "rename, select": () =>
    deepEqual(parse("Part No,b\n1,2", { header }), [{ "Part No": "1", b: "2" }]),
  looseNames: () => throws(() => valueOf("1", { select: ["V"] }), { code: "missing_column" }),
  indexed: () => equal(Array.isArray(parse("a\n1", { header })[0]), false),
  "transform, types": () => equal(valueOf("1"), "1"),

  otherTypes: () => equal(valueOf("1", { types: { k: "string" } }), "1"),
  onInvalid: () =>
    throws(() => valueOf("few", { types: { v: "number" } }), { code: "invalid_value" }),
  emptyValue: () => deepEqual([valueOf("", { types: { v: "number" } }), valueOf("")], [null, ""]),
  nullValues: () => deepEqual([valueOf("NA"), valueOf("NA", { types: true })], ["NA", "NA"]),
  decimal: () => deepEqual(parse("k;v\nx;4,5", { header, ...auto }), [{ k: "x", v: 4.5 }]),
  dateOrder() {
    const day = new Date("2024-03-25");
    deepEqual([valueOf("25/03/2024", auto), valueOf("03/25/2024", auto)], [day, day]);
  },
  firstYear() {
    const yearOf = (cell) =>
      valueOf(cell, { types: { v: { type: "date", format: "dd.MM.yy" } } }).getUTCFullYear();
    deepEqual(["25.03.69", "25.03.59"].map(yearOf), [1969, 2059]);
  },
  locale: () => equal(valueOf("03/04/2024", auto), "03/04/2024"),
  timeZone: () => deepEqual(valueOf("2024-07-01 12:00", auto), new Date("2024-07-01T12:00Z")),

  maxRecordSize() {
    equal(parse("a".repeat(2 ** 26))[0][0].length, 2 ** 26);
    throws(() => parse("a".repeat(2 ** 26 + 1)), TOO_MUCH);
  },
  maxColumns() {
    equal(parse(",".repeat(99_999))[0].length, 100_000);
    throws(() => parse(",".repeat(100_000)), TOO_MUCH);
  },
  async simd() {
    const script = `let made = 0;
      WebAssembly.Module = new Proxy(WebAssembly.Module, { construct: (Real, args) => (made++, new Real(...args)) });
      const { parse } = await import("${import.meta.resolve("../../mod.ts")}");
      const text = "a,b\\n".repeat(1e5);
      parse(text, { simd: false });
      const before = made;
      parse(text);
      console.log(before, made > 0);`;
    equal(await outputOf([Deno.execPath(), "eval", script]), "0 true\n");
  },
});

const DAY = new Date("2024-03-25");
const bytesOf = async (rows) => [...(await toArray(pipe(rows, lib.writeCsv())))[0]];

testDefaults("docs/writing.md", {
  "delimiter, quote, newline": () => equal(stringify([["a,b", "c"], [1, 2]]), '"a,b",c\r\n1,2'),
  "header, trailingNewline": () => equal(stringify([{ a: 1 }]), "a\r\n1"),
  quoteMode: () => equal(stringify([["a", " b"]]), 'a," b"'),
  nullValue: () => equal(stringify([[null, undefined, 1]]), ",,1"),
  "decimal, exponents": () => equal(stringify([[1.5, 1e-7]]), "1.5,1e-7"),
  dateFormat: () => equal(stringify([[DAY]]), "2024-03-25T00:00:00.000Z"),
  "timeZone, firstYear"() {
    const dateFormat = "yy HH:mm";
    equal(
      stringify([[new Date("1969-03-25T10:00Z"), new Date("2068-03-25")]], { dateFormat }),
      "69 10:00,68 00:00",
    );
    throws(() => stringify([[new Date("1968-03-25")]], { dateFormat }), { code: "invalid_value" });
  },
  locale: () => equal(stringify([[1.5, DAY]], { dateFormat: "MMMM" }), "1.5,March"),
  types: () => equal(stringify([[0.07, "1.50"]]), "0.07,1.50"),
  "encoding, bom, sepLine": async () => deepEqual(await bytesOf([["é"]]), [0xc3, 0xa9]),
  escapeFormulas: () => equal(stringify([["=1", "+49"]]), "'=1,+49"),
  "backslashes, transform": () => equal(stringify([["a\\b", true]]), "a\\b,true"),
});

testDefaults("docs/importing.md", {
  async maxBytes() {
    const size = { "content-length": `${2 ** 28 + 1}` };
    await rejects(importCsv(new Response("a", { headers: size })), TOO_MUCH);
    const fitting = { "content-length": `${2 ** 28}` };
    deepEqual((await importCsv(new Response("a\n1", { headers: fitting }))).records, [{ a: 1 }]);
  },
  maxRows: async () => equal((await importCsv(`a\n${"1\n".repeat(2e6)}`)).records.length, 2e6),
  async maxIssues() {
    const withErrors = (count) =>
      importCsv(`k,n\n${"x,few\n".repeat(count)}`, { types: { n: "number" } });
    equal((await withErrors(1000)).rejected.length, 1000);
    await rejects(withErrors(1001), TOO_MUCH);
  },
});

Deno.test("docs/reading.md: each reader starts from the header and types of its row", async () => {
  const text = "item,sum,share\ntea,10,7%\nbun,5,8%\nTotal,15,15%\n";
  const rows = [["item", "sum", "share"], ["tea", "10", "7%"], ["bun", "5", "8%"], [
    "Total",
    "15",
    "15%",
  ]];
  deepEqual([parse(text), await toArray(pipe(text, readCsv()))], [rows, rows]);

  const records = [{ item: "tea", sum: 10, share: 0.07 }, { item: "bun", sum: 5, share: 0.08 }];
  const streamed = (await toArray(pipe(text, lib.importRows()))).flatMap((row) => row.record ?? []);
  deepEqual([(await importCsv(text)).records, streamed], [records, records]);
  deepEqual((await importCsv("1,2\n3,4")).records[0], { column_1: 1, column_2: 2 });

  const columns = [["tea", "bun"], Float64Array.of(10, 5), ["7%", "8%"]];
  deepEqual(lib.parseColumns(text).columns, columns);
  deepEqual(lib.parseColumns("1,2\n3,4").names, ["1", "2"]);
  const fromFile = await withFile(text, (path) => toArray(readFileColumns(path)));
  for (const batches of [await toArray(pipe(text, lib.readColumns())), fromFile]) {
    const cells = batches.flatMap(({ columns, length }) =>
      Array.from({ length }, (_, row) => columns.map((column) => column.at(row)))
    );
    deepEqual(cells, [["tea", 10, "7%"], ["bun", 5, "8%"]]);
  }

  const [table] = lib.parseTables(text);
  deepEqual([table.rows[0].sum, table.totals[0].sum], ["10", "15"]);
  deepEqual(lib.parseTables("1,2\n3,4")[0].names, ["column_1", "column_2"]);
});

/** How many rows a feed has sent below its header when the first of them is given. */
async function rowsUntilFirst(stage, cell = "1.5") {
  let sent = 0;
  async function* feed() {
    yield "k,v\n";
    while (sent < 2000) yield `${++sent},${cell}\n`;
  }
  for await (const row of pipe(feed(), stage)) if (row.status !== "skipped") return sent;
}

Deno.test("docs/reading.md: a feed waits as long as its table says, and not with the remedies", async () => {
  const waits = (options, cell) =>
    rowsUntilFirst(readCsv({ detect: false, header, ...options }), cell);
  const typed = (v, cell) => waits({ types: { v } }, cell);
  equal(await waits({ detect: undefined }), 63);
  deepEqual([await waits(auto), await waits({ types: "columns" }), await waits({ types: true })], [
    1001,
    1001,
    1,
  ]);
  const importing = rowsUntilFirst(lib.importRows({ detect: false, types: { v: "number" } }));
  deepEqual([await waits({ header: "auto" }), await waits({ table: 0 }), await importing], [
    31,
    31,
    31,
  ]);
  deepEqual([await waits({ repair: true }), await waits({ onIssue() {} })], [127, 1]);
  const doubts = [
    ["1.200", { type: "number", decimal: "." }],
    ["$5", { type: "number", decimal: "." }],
    ["03/04/2024", { type: "date", dateOrder: "dmy" }],
    ["25/03/24", { type: "date", dateOrder: "dmy", firstYear: 1969 }],
  ];
  for (const [cell, settled] of doubts) {
    const waited = await typed(settled.type, cell).catch((error) => error.code);
    equal(waited, cell === "03/04/2024" ? "ambiguous" : 1001, cell);
    equal(await typed(settled, cell), 1, cell);
  }
});

Deno.test("docs/stages.md: the stages without options read commas, take a header and type cells", async () => {
  const stages = lib.compose(lib.tokenize(), lib.parseRows(), lib.withHeaders(), lib.inferTypes());
  deepEqual(await toArray(pipe('a;b,c\n1,"2"', stages)), [{ "a;b": 1, c: "2" }]);
});

Deno.test("docs/importing.md: a word among amounts stays text, and a damaged row is rejected", async () => {
  const text = `k,v\n${"a,1.50\n".repeat(30)}b,pending\nc,1,200\n`;
  const outcome = async (onInvalid) => {
    const { records, rejected } = await importCsv(text, { onInvalid });
    return [records.slice(29).map(({ v }) => v), rejected.map(({ cells }) => cells[0])];
  };
  deepEqual(await outcome(undefined), [[1.5, "pending"], ["c"]]);
  deepEqual(await outcome("skip"), [[1.5], ["b", "c"]]);
  deepEqual(await outcome("keep"), [[1.5, "pending", 1], []]);
});

Deno.test("docs/uploads.md: an empty number is null, other columns stay text, and a preview has 100 rows", async () => {
  const { records } = await importCsv("n,m\n,2", { types: { n: "number" } });
  deepEqual(records, [{ n: null, m: "2" }]);
  equal((await lib.previewCsv(`a,b\n${lines(200, (n) => `${n},x`)}`)).rows.length, 100);
});

Deno.test("docs/editing.md: an edit has a header, text for cells and a guard, and a new log a header", async () => {
  const edit = lib.editCsv(({ n }) => ({ note: `=${typeof n}` }));
  equal(await pipe("n,note\n1,x", edit, lib.toText), "n,note\n1,'=string");
  deepEqual(await toArray(lib.concatCsv(["n\n1"])), [{ n: "1" }]);
  await withFile("", async (path) => {
    await pipe([{ n: 1 }], appendTo(path));
    equal(await Deno.readTextFile(path), "n\r\n1\r\n");
  });
});

Deno.test("docs/core.md: the core's parse leaves a number as text if its mark is a comma, or may be", () => {
  const options = { detect: core.guessDelimiter, types: true };
  deepEqual(core.parse("4,5;1.200;7\n1,5;2.300;8", options)[0], ["4,5", "1.200", 7]);
});
