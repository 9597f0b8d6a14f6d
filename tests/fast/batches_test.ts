import * as arrow from "apache-arrow";
import assert from "node:assert/strict";
import { toArrowTable } from "../../examples/to_arrow.ts";
import { pipe, readColumns, toArray } from "../../mod.ts";
import { cut, lines, outcomeOf, utf8Of, watchedStream } from "../support.ts";

const batchesOf = (source, options) => toArray(pipe(source, readColumns(options)));
const cellsOf = (column) => Array.from({ length: column.length }, (_, row) => column.at(row));

const TEXT = 'n,word,ok,day,big\n1.5,"é ""x""",true,2024-01-31,9007199254740993\n,NA,,,\n' +
  "-2,,false,1969-12-31T23:59:59.999Z,-1\n";

Deno.test("each type has Arrow's layout, and `at` gives its values", async () => {
  const [{ names, columns, length }] = await batchesOf(TEXT, { nullValues: ["NA"] });
  const validity = Uint8Array.of(0b101);
  const column = (type, values, offsets) => ({ type, length: 3, values, offsets, validity });
  assert.deepEqual([names, length], [["n", "word", "ok", "day", "big"], 3]);
  assert.deepEqual(columns.map((one) => ({ ...one })), [
    column("number", Float64Array.of(1.5, NaN, -2)),
    column("string", utf8Of('é "x"'), Int32Array.of(0, 6, 6, 6)),
    column("boolean", Uint8Array.of(0b001)),
    column("date", BigInt64Array.of(1706659200000n, 0n, -1n)),
    column("bigint", BigInt64Array.of(9007199254740993n, 0n, -1n)),
  ]);
  assert.deepEqual(columns.map(cellsOf), [
    [1.5, null, -2],
    ['é "x"', null, ""],
    [true, null, false],
    [new Date("2024-01-31"), null, new Date(-1)],
    [9007199254740993n, null, -1n],
  ]);
  assert.deepEqual([columns[0].at(-1), columns[0].at(3)], [-2, undefined]);
});

Deno.test("Arrow builds a table from the batches without a copy, text and nulls too", async () => {
  const bytes = utf8Of(TEXT + TEXT.slice(TEXT.indexOf("\n") + 1).repeat(12_000));
  const batches = await batchesOf(bytes, { nullValues: ["NA"] });
  const table = toArrowTable(batches);
  assert.ok(batches.length > 3 && table instanceof arrow.Table);
  batches[0].names.forEach((name, at) => {
    const vector = table.getChild(name);
    const cells = batches.flatMap(({ columns }) => cellsOf(columns[at]));
    assert.deepEqual([...vector], cells.map((cell) => cell instanceof Date ? +cell : cell));
    vector.data.forEach(({ values, nullBitmap, valueOffsets }, index) => {
      const column = batches[index].columns[at];
      assert.equal(values.buffer, column.values.buffer);
      assert.equal(valueOffsets?.buffer, column.offsets?.buffer);
      if (column.validity) assert.equal(nullBitmap.buffer, column.validity.buffer);
    });
  });
});

Deno.test("Arrow's table keeps huge integers, late columns and the order of years", async () => {
  const huge = `${10n ** 30n}`;
  const text = `id,2024,2023\n${lines(9000, (n) => `${huge},${n},`)}1,2,x,late\n`;
  const table = arrow.tableFromIPC(
    arrow.tableToIPC(toArrowTable(await batchesOf(text, { strict: false }))),
  );
  assert.deepEqual(table.schema.names, ["id", "2024", "2023", "column_4"]);
  const rowAt = (row) => [0, 1, 2, 3].map((column) => table.getChildAt(column).get(row));
  assert.deepEqual(rowAt(0), [huge, 0, "", null]);
  assert.deepEqual(rowAt(9000), ["1", 2, "x", "late"]);
});

Deno.test("a very wide file comes in few batches", async () => {
  const row = (cell) => Array.from({ length: 20_000 }, (_, at) => cell(at)).join();
  const text = `${row((at) => `c${at}`)}\n${`${row((at) => at)}\n`.repeat(40)}`;
  const batches = await batchesOf(utf8Of(text));
  assert.deepEqual(batches.map(({ length }) => length), [40]);
  assert.equal(batches[0].columns[19_999].at(39), 19_999);
});

Deno.test("a source may reuse its buffer, wherever a chunk ends", async () => {
  for (const cell of ["part", "'part'", "Maß"]) {
    const bytes = utf8Of(`n,word\n${lines(20_000, (n) => `${n},${cell} ${n}`)}`);
    const buffer = new Uint8Array(1001);
    const chunks = cut(bytes, buffer.length)
      .map((chunk) => (buffer.fill(0x39).set(chunk), buffer.subarray(0, chunk.length)));
    const words = (await batchesOf(chunks)).flatMap(({ columns }) => cellsOf(columns[1]));
    assert.deepEqual(words, Array.from({ length: 20_000 }, (_, n) => `${cell} ${n}`));
  }
});

Deno.test("late UTF-8 settles the encoding, so that a later bad byte is no code page", async () => {
  const ascii = lines(20_000, (n) => `${n},x`);
  const bytes = utf8Of(`n,word\n${ascii}${"1,é\n".repeat(9)}${ascii}2,?\n`);
  bytes[bytes.length - 2] = 0xe9;
  const { items, issues } = await outcomeOf((onIssue) => pipe(bytes, readColumns({ onIssue })));
  assert.deepEqual(issues.map(({ code }) => code), ["invalid_encoding"]);
  for (const batches of [items, await batchesOf(bytes, { strict: false })]) {
    assert.equal(batches.at(-1).columns[1].at(-1), "\ufffd");
  }
});

Deno.test("a batch can be transferred while reading goes on", async () => {
  let sum = 0;
  const bytes = utf8Of(`n,word\n${lines(30_000, (n) => `${n},part ${n}`)}`);
  for await (const batch of pipe(bytes, readColumns())) {
    const transfer = batch.columns.flatMap(({ values, offsets }) => [values, offsets ?? []].flat())
      .map(({ buffer }) => buffer);
    for (const n of structuredClone(batch, { transfer }).columns[0].values) sum += n;
    assert.equal(batch.columns[0].values.length, 0);
  }
  assert.equal(sum, 29_999 * 15_000);
});

Deno.test("UTF-8 past the sample is not decoded, but bad bytes in it are found", async () => {
  const row = "1,東京 🙂,2.5\n";
  const bytes = utf8Of(`a,b,c\n${row.repeat(100_000)}`);
  const { decode } = TextDecoder.prototype;
  let decoded = 0;
  TextDecoder.prototype.decode = function (input, options) {
    decoded += input?.length ?? 0;
    return decode.call(this, input, options);
  };
  try {
    await batchesOf(bytes);
  } finally {
    TextDecoder.prototype.decode = decode;
  }
  assert.ok(decoded > 0 && decoded < bytes.length / 10, `${decoded} bytes were decoded`);
  bytes[6 + 90_000 * utf8Of(row).length + 3] = 0xff;
  await assert.rejects(batchesOf(bytes, { select: ["a"], strict: true }), {
    code: "invalid_encoding",
    line: 90_002,
  });
});

Deno.test("a late misfit throws after the rows before it, or follows onInvalid", async () => {
  const bytes = utf8Of(`n,m\n${lines(40_000, (n) => `${n === 35_000 ? "x" : n},1`)}`);
  const read = (onInvalid) => outcomeOf(() => pipe(bytes, readColumns({ onInvalid })));
  const rows = ({ items }) => items.reduce((count, { length }) => count + length, 0);
  const thrown = await read(undefined);
  assert.deepEqual([rows(thrown), thrown.error.line, thrown.error.field], [35_000, 35_002, "n"]);
  assert.deepEqual([rows(await read("skip")), rows(await read("null"))], [39_999, 40_000]);
});

Deno.test("cells of no one type come as a list", async () => {
  const huge = 10n ** 30n;
  for (
    const [text, options, cells] of [
      ["a\n1\nx", { types: true }, [1, "x"]],
      ["a\n1", { types: { a: (text) => [text] } }, [["1"]]],
      [`a\n${huge}`, {}, [huge]],
      ["a,b\n1,1\n,1", { emptyValue: "-" }, [1, "-"]],
    ]
  ) {
    const [{ columns: [{ type, values }] }] = await batchesOf(text, options);
    assert.deepEqual([type, values], ["any", cells]);
  }
  const late = `a\n${"9007199254740993\n".repeat(1500)}${huge}\n`;
  await assert.rejects(batchesOf(late), /over 64 bits/);
});

Deno.test("a header alone gives one empty batch with its names, and no input gives none", async () => {
  const [{ names, columns, length }] = await batchesOf("a,b\n", { types: { b: "date" } });
  assert.deepEqual([names, columns.map(({ type }) => type), length], [
    ["a", "b"],
    ["string", "date"],
    0,
  ]);
  assert.deepEqual(await batchesOf(""), []);
});

Deno.test("each table has its own batches, and a number stops the reading", async () => {
  const text = "day,n\n2024-03-01,1\n2024-03-02,2\n\npart,qty,mass\nbolt,4,1.5\nnut,7,0.5\n";
  const all = await batchesOf(cut(utf8Of(text), 500), { table: "all" });
  assert.deepEqual(all.map(({ names }) => names.join()), ["day,n", "part,qty,mass"]);
  const watch = watchedStream((n) => utf8Of(n === 0 ? text : "axe,1,2\n".repeat(99)));
  assert.equal((await batchesOf(watch.stream, { table: 0 }))[0].length, 2);
  assert.ok(watch.cancelled);
});

Deno.test("wrong options throw before anything is read", () => {
  assert.throws(() => readColumns({ indexed: true }), { code: "invalid_options" });
});

Deno.test("a stray word among guessed numbers stays text in batches, as it does in rows", async () => {
  const read = async (word) => {
    const text = `n,k\n${lines(3000, (n) => `${n === word ? "pending" : `${n}.5`},a`)}`;
    const [{ columns }] = await toArray(pipe(text, readColumns({ types: "auto" })));
    return columns[0];
  };
  const mixed = await read(7);
  assert.deepEqual([mixed.type, mixed.at(6), mixed.at(7)], ["any", 6.5, "pending"]);
  assert.equal((await read(-1)).type, "number");
  // The sample has settled on a buffer of numbers by then.
  await assert.rejects(read(2000), { code: "invalid_value", line: 2002 });
});
