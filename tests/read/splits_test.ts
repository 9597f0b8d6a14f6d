import assert from "node:assert/strict";
import * as fc from "fast-check";
import iconv from "iconv-lite";
import { parse, parseColumns, pipe, planSplits, readColumns, readCsv, toArray } from "../../mod.ts";
import * as any from "../arbitraries.ts";
import { bytesOf, cut, fileOf, holds, lines, outcomeOf, utf8Of } from "../support.ts";

const header = true;
const plan = (bytes, options) => planSplits(fileOf(bytes), options);

/** The outcome of reading a file's splits in order, each after a trip through JSON. */
const readParts = (bytes, splits, stage = readCsv, listens = false) =>
  outcomeOf(async function* (onIssue) {
    for (const { start, end, options } of JSON.parse(JSON.stringify(splits))) {
      yield* pipe(
        cut(bytes.subarray(start, end), 7001),
        stage({ ...options, ...listens && { onIssue } }),
      );
    }
  });

const rowsOf = (batches) =>
  batches.flatMap(({ names, columns, length }) =>
    Array.from(
      { length },
      (_, row) =>
        columns.map((column, at) => [names[at], column.type, column.at(row)])
          .filter(([, , cell]) => cell !== null),
    )
  );

async function assertSplits(bytes, options, count) {
  const splits = await plan(bytes, { ...options, parts: count });
  assert.equal(splits.length, count);
  const { items, error } = await readParts(bytes, splits);
  assert.equal(error, undefined);
  assert.deepEqual(items, parse(bytes, options));
}

const WORDS = {
  "utf-8": "東京🙂",
  "utf-16le": "上🙂ਊ",
  "utf-16be": "上ਊ",
  "shift_jis": "ソフト表",
};

for (const [encoding, word] of Object.entries(WORDS)) {
  Deno.test(`a report in ${encoding} is split behind its title, with its types pinned`, async () => {
    for (const end of ["\r\n", "\r"]) {
      const rows = lines(6000, (n) => `${n < 1 ? "007" : n};${n % 9},5;"${word}\n${n}";`);
      const text = `${encoding === "shift_jis" ? "" : "\ufeff"}Stock\n\nid;mass;note;\n${rows}`;
      const bytes = new Uint8Array(iconv.encode(text.replaceAll("\n", end), encoding));
      await assertSplits(bytes, { header, types: "columns" }, 4);
    }
  });
}

Deno.test("a column that the sample lacks is not typed by a part's first row", () =>
  assertSplits(utf8Of("1\n".repeat(4000) + "1,2\n".repeat(9000)), {
    delimiter: ",",
    types: "columns",
  }, 3));

Deno.test("a mark or a signature at a part's start is text", () =>
  Promise.all(
    ["\ufeff", "PK\x03\x04", "sep=;"].map((start) =>
      assertSplits(utf8Of(`a,b\n${lines(9000, (n) => `${start},${n}`)}`), { header }, 5)
    ),
  ).then(() => {}));

Deno.test("headerRows, skipFooter, loose names and dumps can be split", async () => {
  const rows = lines(9000, (n) => `${n},$${n}.50`);
  const options = { header, headerRows: 2, skipFooter: 2, looseNames: true };
  const bytes = utf8Of(`Item,Net\nno.,price\n${rows}Total,x\nEnd\n`);
  await assertSplits(bytes, { ...options, types: { netPrice: "number" } }, 4);
  await assertSplits(utf8Of(lines(9000, (n) => `${n}\ta\\\n${n}\t\\N`)), {
    backslashes: "postgresql",
  }, 4);
});

/** A large file that exists only as a rule, and counts what is read of it. */
function hugeFile(head, row, size) {
  const [first, rest] = [utf8Of(head), utf8Of(row)];
  const file = { size: size - (size - first.length) % rest.length, bytesRead: 0 };
  file.read = (start, end) => {
    file.bytesRead += end - start;
    return new Uint8Array(end - start).map((_, at) =>
      first[start + at] ?? rest[(start + at - first.length) % rest.length]
    );
  };
  return { file, isRecordStart: (at) => (at - first.length) % rest.length === 0 };
}

const ROWS = {
  "no quotes": "1,bolt,4.5\n",
  "quoted cells": '1,"bolt, ""big""",4.5\n',
  "quoted cells full of what look like rows": `1,"${"2,nut,3.5\n".repeat(200)}",4.5\n`,
};

for (const [name, row] of Object.entries(ROWS)) {
  Deno.test(`planning 1 GB with ${name} reads under 1% of it`, async () => {
    const { file, isRecordStart } = hugeFile("id,part,mass\n", row, 1e9);
    const splits = await planSplits(file, { parts: 16, header, types: "columns" });
    assert.equal(splits.length, 16);
    assert.ok(splits.slice(1).every(({ start }) => isRecordStart(start)));
    assert.ok(splits.every(({ start, end }) => Math.abs(end - start - 1e9 / 16) < 1e6));
    assert.ok(file.bytesRead < 1e7, `${file.bytesRead} bytes were read`);
  });
}

Deno.test("a cut inside a huge cell is an error, and exact avoids it", async () => {
  const rows = "1,bolt\n".repeat(100_000);
  const bytes = utf8Of(`id,part\n${rows}2,"${rows.repeat(3)}"\n${rows}`);
  const { error } = await readParts(bytes, await plan(bytes, { parts: 2, header }));
  assert.deepEqual([error.code, error.offset], ["invalid_split", 8 + rows.length]);
  const exact = await readParts(bytes, await plan(bytes, { parts: 2, header, exact: true }));
  assert.deepEqual([exact.error, exact.items.length], [undefined, 200_001]);
});

Deno.test("a small file gives fewer parts", async () => {
  for (const text of ["", "a,b\n1,2\n"]) {
    const splits = await plan(utf8Of(text), { parts: 8, header });
    assert.deepEqual(splits.map(({ start, end }) => [start, end]), [[0, text.length]]);
  }
});

Deno.test("what cannot be split gets a clear error", async () => {
  const bytes = utf8Of(`a,b\n${"1,2\n".repeat(9000)}`);
  const refusals = [
    [bytesOf("\x1f\x8b\x08\0"), {}, /gzip archive, which cannot be split/],
    [bytes, { transform: String }, /cannot hold the function in transform/],
    [bytes, { header, types: { a: Number } }, /cannot hold the function in types/],
    [bytes, { emptyValue: undefined }, /cannot hold the undefined in emptyValue/],
    [bytes, { table: 1 }, /only table: 0 can be split/],
    [bytes, { table: "all" }, /only table: 0 can be split/],
    [bytes, { encoding: "iso-2022-jp" }, /ISO-2022-JP/],
    [bytes, { header, select: ["c"] }, /select names the column "c"/],
    [bytes, { parts: undefined }, /parts must be/],
  ];
  for (const [file, options, message] of refusals) {
    await assert.rejects(plan(file, { parts: 2, ...options }), { name: "CsvError", message });
  }
  const [, { options }] = await plan(bytes, { parts: 2, header });
  assert.throws(() => readCsv({ ...options, select: ["a"] }), /not the options of this split/);
});

Deno.test("a source that ignores the range, or has become shorter, is an error", async () => {
  const bytes = utf8Of(`a,b\n${"1,2\n".repeat(90_000)}`);
  const code = "invalid_split";
  await assert.rejects(planSplits({ size: bytes.length, read: () => bytes }, { parts: 2 }), {
    code,
  });
  await assert.rejects(planSplits({ ...fileOf(bytes), size: 9e5 }, { parts: 2 }), { code });
  const [, { start, options }] = await plan(bytes, { parts: 2 });
  assert.throws(() => parse(bytes, options), { code, message: /ignored the range/ });
  assert.throws(() => parse(bytes.subarray(start, -4), options), { code, message: /changed/ });
});

Deno.test("what only a later part shows of the encoding or the currency is an error", async () => {
  const start = `part,price\n${"bolt,4\n".repeat(9000)}`;
  const options = { parts: 2, header, types: { price: "number" } };
  for (const [end, message] of [["caf\xe9,4\n", /plan with encoding/], ["nut,$4\n", /currency/]]) {
    const bytes = bytesOf(start + end);
    assert.match((await readParts(bytes, await plan(bytes, options))).error.message, message);
  }
  await assertSplits(utf8Of(`${start}café,4\n`), { header }, 2);
});

Deno.test("an issue in a part gives its byte in the whole file", async () => {
  const rows = '東京,"a\r\nb",1\r\n'.repeat(200_000);
  const text = `\ufefftown,note,n\r\n${rows}🙂é,x,bad\r\n${rows}🙂é,y,worse\r\n`;
  for (const encoding of ["utf-8", "utf-16be"]) {
    const offsetOf = (word) => iconv.encode(text.slice(0, text.indexOf(word)), encoding).length;
    const bytes = new Uint8Array(iconv.encode(text, encoding));
    const splits = await plan(bytes, { parts: 3, header, types: { n: "number" } });
    const { error } = await readParts(bytes, splits, readColumns);
    assert.equal(error.offset, offsetOf("bad"));
    assert.match(error.message, new RegExp(`^byte ${error.offset}: "bad" in column "n"`));
    const lenient = (options) => readColumns({ ...options, onInvalid: "null" });
    const { issues } = await readParts(bytes, splits, lenient, true);
    assert.deepEqual(issues.map(({ offset }) => offset), [offsetOf("bad"), offsetOf("worse")]);
  }
});

Deno.test("parseColumns reads a split too", async () => {
  const bytes = utf8Of(`n\n${"1\n".repeat(9000)}`);
  const [, { start, end, options }] = await plan(bytes, { parts: 2 });
  const { names, columns } = parseColumns(bytes.subarray(start, end), options);
  assert.deepEqual([names, columns], [["n"], [new Float64Array((end - start) / 2).fill(1)]]);
});

/** Long enough to have several parts, or to have its cuts sought by looking around them. */
const longFile = fc.record({
  pieces: fc.array(any.damagedTable, { minLength: 1, maxLength: 2 }),
  noise: fc.array(fc.tuple(fc.nat(), any.noise), { maxLength: 2 }),
  length: fc.oneof({ arbitrary: fc.constant(0), weight: 30 }, fc.constant(2_200_000)),
  encoding: fc.constantFrom("utf-8", "utf-8", "utf-16le", "gbk"),
}).map(({ pieces, noise, length, encoding }) => {
  const lineCount = pieces[0].split(/[\r\n]/).length;
  const times = Math.ceil(Math.max(2500 / lineCount, length / (pieces[0].length + 1)));
  let text =
    pieces[0].repeat(Math.min(times, Math.ceil(Math.max(length, 6e5) / (pieces[0].length + 1)))) +
    (pieces[1] ?? "").repeat(9);
  for (const [place, insert] of noise) {
    text = text.slice(0, place % (text.length + 1)) + insert +
      text.slice(place % (text.length + 1));
  }
  return new Uint8Array(iconv.encode(text, encoding));
});

Deno.test("the parts of any file give the rows of one reading, or an error", async () => {
  let [runs, splitWell] = [0, 0];
  await holds(
    fc.asyncProperty(
      longFile,
      any.readOptions,
      fc.integer({ min: 1, max: 40 }),
      fc.boolean(),
      async (bytes, { table: _, ...given }, parts, inColumns) => {
        const options = { strict: false, ...given };
        runs++;
        const stage = inColumns ? readColumns : readCsv;
        const planned = await outcomeOf(async function* () {
          yield* await plan(bytes, { ...options, parts });
        });
        if (planned.error) return;
        const edges = planned.items.flatMap(({ start, end }) => [start, end]);
        assert.deepEqual([0, ...edges.slice(1, -1).filter((_, at) => at % 2 === 0), bytes.length], [
          ...edges.filter((_, at) => at % 2 === 0),
          edges.at(-1),
        ]);
        const split = await readParts(bytes, planned.items, stage);
        if (split.error) return;
        const whole = await outcomeOf(() => pipe(bytes, stage(options)));
        const [found, wanted] = [split, whole].map(({ items }) =>
          inColumns ? rowsOf(items) : items
        );
        assert.equal(whole.error, undefined);
        wanted.forEach((row, at) => assert.deepEqual(found[at], row));
        assert.equal(found.length, wanted.length);
        if (planned.items.length > 1) splitWell++;
      },
    ),
    30,
  );
  assert.ok(splitWell > runs / 3, `only ${splitWell} of ${runs} files were read in parts`);
});

const SALES = `Sales by shop\n\nshop,units,price\n${
  lines(6000, (n) => `s${n},${n % 7},${n % 50}.5`)
}`;

Deno.test("a report is split without its title, its total and its notes", async () => {
  for (
    const end of ["", "Total,17997,150000\n", "Total,,150000\nAverage,3,25\n\nSource: tills\n"]
  ) {
    const [bytes, options] = [utf8Of(SALES + end), { header, table: 0, types: "columns" }];
    await assertSplits(bytes, options, 4);
    const { items, issues } = await readParts(
      bytes,
      await plan(bytes, { ...options, parts: 4 }),
      readColumns,
      true,
    );
    assert.equal(rowsOf(items).length, 6000);
    assert.deepEqual(issues.map(({ code }) => code), [
      "title_skipped",
      ...end ? ["row_skipped"] : [],
    ]);
  }
});

Deno.test("a later part that has a subtotal throws, as it lacks the sums", async () => {
  const bytes = utf8Of(`${SALES}Subtotal,17997,150000\n${lines(9, () => "s,1,2.5")}`);
  const { start, end, options } = (await plan(bytes, { header, table: 0, parts: 3 })).at(-1);
  await assert.rejects(toArray(pipe(bytes.subarray(start, end), readCsv(options))), {
    code: "invalid_split",
  });
});

Deno.test("a part keeps and tells of a last row that only the file's sums could explain", async () => {
  const bytes = utf8Of(`${SALES},17997,150000\n`);
  const splits = await plan(bytes, { header, table: 0, parts: 3 });
  const { items, issues } = await readParts(bytes, splits, readCsv, true);
  assert.deepEqual([items.length, issues.at(-1).code], [6001, "not_data"]);
});

Deno.test("a table that ends before the last part is refused", async () => {
  const bytes = utf8Of(`${SALES}\nday,clerk\n${lines(9000, (n) => `2024-01-${10 + n % 9},c${n}`)}`);
  const { error } = await readParts(bytes, await plan(bytes, { header, table: 0, parts: 4 }));
  assert.match(
    `${error.code} ${error.message}`,
    /^invalid_split .*the table ends before the last part/,
  );
});
