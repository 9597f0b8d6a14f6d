// `otherTypes` and `required`, through every reader, and what a rejected row must not change.
import assert from "node:assert/strict";
import { z } from "zod";
import * as core from "../../src/core/mod.ts";
import {
  csvCodec,
  importCsv,
  importRows,
  parse,
  parseColumns,
  pipe,
  readColumns,
  stringify,
  toArray,
} from "../../mod.ts";
import { lines, readBothWays } from "../support.ts";
import { problemsOf } from "./validator_cases.ts";

const header = true;
const day = new Date("2024-03-25");
const GENES = "chr,pos,day\n1,5,2024-03-25\n2,06,2024-03-25\n";

Deno.test("otherTypes is a type, a function or a mode for the columns that types does not name", async () => {
  const read = (otherTypes) =>
    readBothWays(GENES.replace("06", "6"), { header, types: { chr: "string" }, otherTypes });
  for (const mode of ["auto", "columns"]) {
    assert.deepEqual((await read(mode))[0], { chr: "1", pos: 5, day });
  }
  assert.deepEqual((await read(true))[0], { chr: "1", pos: 5, day: "2024-03-25" });
  assert.deepEqual((await read((text) => text.length))[0], { chr: "1", pos: 1, day: 10 });
  assert.deepEqual((await read(false))[0], { chr: "1", pos: "5", day: "2024-03-25" });
  assert.deepEqual(
    parse("a;01,5;1.200\n", {
      delimiter: ";",
      types: ["string"],
      otherTypes: { type: "number", decimal: "," },
    }),
    [["a", 1.5, 1200]],
  );
  assert.deepEqual(parse("1,02\n", { otherTypes: "number" }), [[1, 2]]);
});

Deno.test("a cell that does not fit throws in a column with a type, and stays text where that is guessed", () => {
  const text = `k,n,sum\n${lines(40, (n) => `a,${n},${n === 7 ? "pending" : "1.50"}`)}`;
  assert.equal(
    parse(text, { header, types: { n: "number" }, otherTypes: "auto" })[7].sum,
    "pending",
  );
  assert.throws(() => parse(text, { header, types: { k: "string" }, otherTypes: "number" }), {
    code: "invalid_value",
    line: 9,
  });
  assert.throws(() => parse(text, { header, types: { k: "number" }, otherTypes: "auto" }), {
    code: "invalid_value",
    line: 2,
  });
});

Deno.test("a wrong otherTypes is refused", () => {
  for (const otherTypes of ["int", { type: "int" }, { type: "number", format: "dd" }, ["number"]]) {
    assert.throws(() => parse("1", { otherTypes }), { code: "invalid_options" });
  }
  assert.throws(() => core.inferTypes({ otherTypes: "auto" }), { code: "invalid_options" });
});

Deno.test("columns, batches, the core, a codec and the writer take otherTypes too", async () => {
  const options = { types: { chr: "string", day: "string" }, otherTypes: "number" };
  assert.deepEqual(parseColumns(GENES, options).columns.slice(0, 2), [
    ["1", "2"],
    Float64Array.of(5, 6),
  ]);
  const typesIn = async (text, options) =>
    (await pipe(text, readColumns(options), toArray))[0].columns.map(({ type }) => type);
  assert.deepEqual(await typesIn(GENES, { types: { pos: "number" }, otherTypes: "auto" }), [
    "number",
    "number",
    "date",
  ]);
  assert.deepEqual(await typesIn("chr,pos,day\n", options), ["string", "number", "string"]);
  const stages = [core.tokenize(), core.parseRows(), core.withHeaders(), core.inferTypes(options)];
  assert.equal((await pipe(GENES, ...stages, toArray))[1].pos, 6);

  const shares = { types: { n: "number" }, otherTypes: "percent" };
  assert.equal(stringify([{ n: 0.5, a: 0.5 }], shares), "n,a\r\n0.5,50%");
  const codec = csvCodec({ header, otherTypes: "date", dateFormat: "yyMMdd" });
  assert.deepEqual(codec.decode(codec.encode([{ a: day }])), [{ a: day }]);
});

Deno.test("an import rejects a row for a column with a type, and for a guessed one only if it is told to", async () => {
  const text = `N;Sum\n${
    lines(40, (n) => `${n === 3 ? "few" : n};${n === 7 ? "pending" : "1,50"}`)
  }`;
  const linesOf = async (more) =>
    (await importCsv(text, { types: { n: "number" }, otherTypes: "auto", ...more })).rejected.map((
      { line },
    ) => line);
  assert.deepEqual(await linesOf({}), [5]);
  assert.deepEqual(await linesOf({ onInvalid: "skip" }), [5, 9]);
  assert.deepEqual(await linesOf({ otherTypes: "number" }), [5, 9]);
  assert.deepEqual(await linesOf({ types: undefined, otherTypes: "number" }), [5, 9]);
  const schema = z.looseObject({ chr: z.string() });
  const rows = await pipe(
    "chr,day\n1,2024-03-25\n",
    importRows({ schema, otherTypes: "auto" }),
    toArray,
  );
  assert.deepEqual(rows[1].record, { chr: "1", day });
});

Deno.test("giving one column a type changes no other, nor which rows are the table", async () => {
  const rows = lines(8, (n) => `2021-05-0${n + 1};1${n},5;${n === 2 ? "n/a" : n}`);
  const files = [
    `Logger 4\n\nDay;Temp;Wind\n;[°C];[m/s]\n${rows}`,
    `Day;Temp;Wind\n${rows}\nPrinted by the office\n`,
    `Day;Temp;Wind\n${rows}\nPlace;Staff\nUlm;Ann\nGap;Bo\n`,
    rows,
  ];
  for (const text of files) {
    const plain = await importCsv(text);
    for (const { name } of plain.columns) {
      const typed = await importCsv(text, { types: { [name]: "string" }, otherTypes: "auto" });
      const others = (
        { records, skipped },
      ) => [records.map((record) => ({ ...record, [name]: 0 })), skipped];
      assert.deepEqual(others(typed), others(plain));
    }
  }
});

Deno.test("onInvalid: keep rejects no row, tells each fault, and lets no moved cell change a type", async () => {
  const text = "a,b,c\nx,2,3\nx,few,3\nx,5\nx, y,8,9\nx,2,3\n";
  const { records, rejected, issues } = await importCsv(text, {
    types: { b: "number" },
    otherTypes: "auto",
    onInvalid: "keep",
  });
  assert.deepEqual([records.map(Object.values), rejected], [
    [["x", 2, 3], ["x", "few", 3], ["x", 5, null], ["x", " y", 8, "9"], ["x", 2, 3]],
    [],
  ]);
  assert.deepEqual(issues.map(({ line, code }) => [line, code]), [[3, "invalid_value"], [
    4,
    "too_few_fields",
  ], [5, "too_many_fields"]]);
});

Deno.test("onInvalid: skip rejects a word among amounts in a short file too, but not a third of a long one", async () => {
  const rejectedIn = async (count, isWord) => {
    const text = `k;sum\n${lines(count, (n) => `a;${isWord(n) ? "pending" : `${n},50`}`)}`;
    return (await importCsv(text, { onInvalid: "skip" })).rejected.length;
  };
  assert.equal(await rejectedIn(3, (n) => n === 1), 1);
  assert.equal(await rejectedIn(5, (n) => n % 2 === 1), 2);
  assert.equal(await rejectedIn(40, (n) => n % 4 === 1), 10);
  assert.equal(await rejectedIn(42, (n) => n % 3 === 1), 0);
});

Deno.test("a row with a delimiter too many costs only itself, even if its last cell is empty", async () => {
  const rows = Array.from(
    { length: 40 },
    (_, n) => `Brot;${n};1.${100 + n};2024-03-${10 + n % 9};true`,
  );
  for (
    const [end, stray] of [["", "Miete; März"], [";", "Miete; März"], [";", "Miete;März"], [
      ";x",
      "1;200,5",
    ]]
  ) {
    for (const at of [0, 20, 40]) {
      const fileOf = (rows) =>
        `Text;Qty;Mass;Day;Paid${end && ";Note"}\n${lines(rows.length, (n) => rows[n] + end)}`;
      const sound = await importCsv(fileOf(rows).replaceAll(";", "\t"));
      const result = await importCsv(
        fileOf(rows.toSpliced(at, 0, `${stray};4;1.100;2024-03-10;true`)).replaceAll(";", "\t"),
      );
      assert.deepEqual([result.records, result.columns], [sound.records, sound.columns]);
      const faults = result.issues.filter(({ line }) => line === at + 2).map(({ code }) => code);
      assert.deepEqual([result.rejected.length, faults], [1, ["too_many_fields"]]);
    }
  }
});

Deno.test("a delimiter at the end of a row whose cells are in their places is harmless", async () => {
  const { records, rejected } = await importCsv(
    "name,qty,note\nAnn,1,\nBo,2,,\nCy,3,x,\nDi,4,\nEd,5,\n",
  );
  assert.deepEqual([records.map(({ qty }) => qty), rejected], [[1, 2, 3, 4, 5], []]);
});

const required = (type) => ({ type, required: true });

Deno.test("a required column takes no empty cell, in any spelling, of any type, early or late", async () => {
  const values = {
    number: "1",
    decimal: "1.50",
    date: "2024-03-25",
    boolean: "yes",
    bigint: "1",
    string: "x",
  };
  for (const [type, value] of Object.entries(values)) {
    for (
      const [cell, more] of [[""], ['""'], [" "], ["NA", { nullValues: ["NA"] }], ["", {
        emptyValue: 1,
      }]]
    ) {
      for (const above of [1, 1500]) {
        const text = `k,n\n${lines(above, () => `a,${value}`)}b,${cell}\nc,${value}\n`;
        const options = { types: { n: required(type) }, ...more };
        const fault = { code: "invalid_value", line: above + 2, field: "n" };
        assert.throws(() => parse(text, { header, ...options }), fault);
        await assert.rejects(
          pipe(new TextEncoder().encode(text), readColumns(options), toArray),
          fault,
        );
        assert.deepEqual((await importCsv(text, options)).rejected.map(({ line }) => line), [
          above + 2,
        ]);
      }
    }
  }
});

Deno.test("an empty required cell is told in plain words, and follows onInvalid", async () => {
  const text = "K,N\na,1\nb,\nc,-\n";
  const options = { types: { n: required("number") }, nullValues: ["-"] };
  assert.deepEqual(problemsOf(await importCsv(text, options)), [
    "Line 3: N is empty",
    'Line 4: "-" in N means no value',
  ]);
  const read = (onInvalid) =>
    parse(text, { header, looseNames: true, ...options, onInvalid }).map(({ n }) => n);
  assert.deepEqual([read("null"), read("skip")], [[1, null, null], [1]]);
});

Deno.test("a short row and a dump's null lack a required value, and an optional column may still be missing", () => {
  const types = { n: required("number") };
  assert.throws(() => parse("k,n\na,1\nb\n", { header, types }), {
    code: "invalid_value",
    line: 3,
  });
  assert.throws(() => parse("k\tn\na\t\\N\n", { header, types, backslashes: "postgresql" }), {
    code: "invalid_value",
    line: 2,
  });
  assert.deepEqual(parse("k\na\n", { header, types: { n: { ...types.n, optional: true } } }), [{
    k: "a",
  }]);
});
