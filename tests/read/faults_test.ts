// What each reader does about a fault: a harmless one passes, and a harmful one throws or is told.
import assert from "node:assert/strict";
import * as lib from "../../mod.ts";
import * as core from "../../src/core/mod.ts";
import { bytesOf, cut, lines, readBothWays, throughWebStreams } from "../support.ts";

const { importCsv, parse, pipe, toArray } = lib;
const header = true;
const UTF8 = { encoding: "utf-8" };

const READERS = {
  "parse": (bytes, options) => parse(bytes, { header, ...UTF8, ...options }),
  "parse, finding the header": (bytes, options) =>
    parse(bytes, { header: "auto", ...UTF8, ...options }),
  "parse of one column": (bytes, options) =>
    parse(bytes, { header, select: [0], ...UTF8, ...options }),
  "readCsv": (bytes, options) =>
    pipe(cut(bytes, 7), lib.readCsv({ header, ...UTF8, ...options }), toArray),
  "readColumns": (bytes, options) =>
    pipe(bytes, lib.readColumns({ types: false, ...UTF8, ...options }), toArray),
  "parseColumns": (bytes, options) => lib.parseColumns(bytes, { ...UTF8, ...options }),
  "a codec": (bytes, options) => lib.csv.decode(bytes, { header, ...UTF8, ...options }),
  "the core's parse": (bytes, options) => core.parse(bytes, { header, ...options }),
  "the core's readCsv": (bytes, options) =>
    pipe(bytes, core.readCsv({ header, ...options }), toArray),
  "the stages": (bytes, options) =>
    pipe(bytes, core.tokenize(), lib.parseRows(options), lib.withHeaders(), toArray),
  "the stages as Web Streams": (bytes, options) =>
    toArray(
      throughWebStreams([bytes], core.tokenize(), core.parseRows(options), core.withHeaders()),
    ),
};

const HARMFUL = {
  "a value beyond the header": ["0,nut,1,200", "too_many_fields"],
  "a quote that closes on a later line": ['0,"nut,5\n9,"pin",6', "stray_quote"],
  "a quote that never closes": ['0,"nut,5', "unclosed_quote"],
  "a backslash before a quote": ['0,"nut \\"M4",5', "stray_quote"],
  "a byte that cannot be decoded": ["0,Caf\xe9,5", "invalid_encoding"],
};

const fileWith = (row, above) =>
  bytesOf(`id,name,qty\n${lines(above, (n) => `${n},bolt,4`)}${row}\n7,rod,8\n`);

for (const [fault, [row, code]] of Object.entries(HARMFUL)) {
  Deno.test(`${fault} throws in every reader, unless it is heard or allowed`, async () => {
    const bytes = fileWith(row, 1100);
    for (const [name, read] of Object.entries(READERS)) {
      await assert.rejects(async () => await read(bytes, {}), (error) => {
        assert.deepEqual([name, error.code], [name, code]);
        return error.line === 1102 || error.line === 1103;
      });
      const codes = [];
      await read(bytes, { onIssue: (issue) => codes.push(issue.code) });
      assert.equal(codes.filter((one) => one === code).length, 1, name);
      await read(bytes, { strict: false });
    }
  });

  Deno.test(`${fault} costs an export its row, and no other`, async () => {
    const { records, rejected, columns } = await importCsv(fileWith(row, 1100), UTF8);
    assert.deepEqual(rejected.map(({ line }) => line), [1102]);
    assert.deepEqual([records.at(-1), columns.length], [{ id: 7, name: "rod", qty: 8 }, 3]);
  });
}

const HARMLESS = {
  '1,5" nail,4': ["1", '5" nail', "4"],
  '1,"Big" bolt,4': ["1", '"Big" bolt', "4"],
  '1,"Big" bolt,"x, y"': ["1", '"Big" bolt', "x, y"],
  '1,""3Q,"x"': ["1", '""3Q', "x"],
  '1,"the "big" one, boxed",4': ["1", 'the "big" one, boxed', "4"],
  '1,"12" pipe, long",4': ["1", '12" pipe, long', "4"],
  "1,nut": ["1", "nut", ""],
  "1,nut,4,,": ["1", "nut", "4"],
};

for (const [row, cells] of Object.entries(HARMLESS)) {
  Deno.test(`${row} is read by default, and thrown only by a strict reader`, async () => {
    const text = `id,name,qty\n0,pin,2\n${row}\n2,"rod",6\n`;
    const records = await readBothWays(text, { header });
    assert.deepEqual([records.length, Object.values(records[1])], [3, cells]);
    assert.deepEqual(core.parse(text, { header }), records);
    assert.throws(() => parse(text, { header, strict: true }), { line: 3 });
  });
}

Deno.test("a quote that stays open is harmless only if nothing follows it", () => {
  for (const end of ["", "\n", "\r\n\r\n"]) assert.deepEqual(parse(`a,"b${end}`), [["a", "b"]]);
  for (const text of ['a,"b,c', 'a,"b\nc']) {
    assert.throws(() => parse(text), { code: "unclosed_quote" });
  }
});

Deno.test("arrays may differ in width, but not by a quote that has cut a cell in two", () => {
  assert.equal(parse("a\nb,c,d\ne,f\n", { delimiter: "," }).length, 3);
  const cut = ['1,"he said "no", twice"', '1,"12" pipe\nof steel"', '1,"a\\", b"'];
  for (const row of cut) {
    assert.throws(() => parse(`id,note\n${row}\n`, { detect: false }), lib.CsvError);
  }
});

Deno.test("a title whose quote has drawn rows in is not skipped with them unheard", () => {
  const text = '"Stock\nid,n\n1,2\n3,x" y"\n4,5\n';
  for (const read of [parse, core.parse]) {
    const options = { skipRows: 1, detect: false };
    assert.deepEqual(read(text, options).slice(0, 2), [["id", "n"], ["1", "2"]]);
  }
});

Deno.test("withHeaders holds rows of any source to their names", async () => {
  const rows = [["a"], ["1", ""], ["2", 3]];
  const read = (options) => pipe(rows, lib.withHeaders(options), toArray);
  await assert.rejects(read(), { code: "too_many_fields", line: 3 });
  await assert.rejects(read({ strict: true }), { code: "too_many_fields", line: 2 });
  assert.deepEqual((await read({ strict: false }))[1], { a: "2", column_2: 3 });
  const lines = [];
  await read({ onIssue: ({ line }) => lines.push(line) });
  assert.deepEqual(lines, [3]);
  const narrow = pipe(
    "1,2\n".repeat(99),
    lib.readCsv(),
    lib.withHeaders({ header: ["x"] }),
    toArray,
  );
  await assert.rejects(narrow, { code: "too_many_fields", line: 1 });
});

Deno.test("withHeaders goes by what parseRows was told of the header, in both ways of composing", async () => {
  const namings = [[["x", "y"], ["x", "y"]], ["auto", ["column_1", "column_2"]]];
  for (const [header, names] of namings) {
    for (const join of [pipe, throughWebStreams]) {
      const stages = [
        lib.tokenize(),
        lib.parseRows({ header }),
        lib.map((row) => [...row]),
        lib.withHeaders(),
      ];
      const records = await toArray(join("1,2\n3,4\n", ...stages));
      assert.deepEqual([records.length, Object.keys(records[0])], [2, names]);
    }
  }
});

Deno.test("withHeaders goes by the width of its own header, in both ways of composing", async () => {
  for (const join of [pipe, throughWebStreams]) {
    const belowTitle = join("Stock,,\na,b\n1,2,3\n", lib.readCsv(), lib.skip(1), lib.withHeaders());
    await assert.rejects(toArray(belowTitle), { code: "too_many_fields", line: 3 });
    const stages = [lib.tokenize(), lib.parseRows({ header: "auto" }), lib.withHeaders()];
    const records = await toArray(join(`a,b,\n${"1,2,\n".repeat(1500)}1,2,3\n`, ...stages));
    assert.deepEqual(records.at(-1), { a: "1", b: "2", column_3: "3" });
  }
});

Deno.test("if most rows of an export are wider than its header, only a still wider one is rejected", async () => {
  const { records, rejected } = await importCsv("a,b\nx,1,2\ny,3,4\nz,1,200,5\nw,5,6\n");
  assert.deepEqual([records.map(({ column_3 }) => column_3), rejected.map(({ line }) => line)], [[
    2,
    4,
    6,
  ], [4]]);
});

Deno.test("a column or a table that the file lacks has one code in every reader", async () => {
  const calls = [
    (options) => parse("a\n1\n", { header, ...options }),
    (options) => lib.parseColumns("a\n1\n", options),
    (options) => importCsv("a\n1\n", options),
  ];
  for (
    const options of [{ types: { b: "number" } }, { select: ["b"] }, { select: [3] }, { table: 1 }]
  ) {
    for (const call of calls) {
      await assert.rejects(async () => await call(options), { code: "missing_column" });
    }
  }
  await assert.rejects(pipe("a\n1\n", core.readCsv({ header, select: ["b"] }), toArray), {
    code: "missing_column",
  });
});
