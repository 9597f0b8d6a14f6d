// What the kernel's two loops and its glance at a table's rows must get right between them.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { importCsv, parse, pipe, readColumns, toArray } from "../../mod.ts";
import { toSyntax } from "../../src/core/dialect/dialect.ts";
import { Block, scanText } from "../../src/core/tokens/block.ts";
import { Records } from "../../src/core/tokens/records.ts";
import { Kernel } from "../../src/fast/kernel/kernel.ts";
import { kernelSettings } from "../../src/fast/kernel/instance.ts";
import { callsOf, cut, holds, issuesOf, lines, utf8Of } from "../support.ts";

const ODD = [
  '"q"',
  '"a\nb"',
  '"x ""y"""',
  '""',
  'a"b',
  '"a"b',
  "\r",
  "\r\r\n",
  "\n\n",
  "\n,,",
  "\n ,",
  "\n#",
];

/** Stretches without quotes, long enough for the lean loop, with something else at any offset. */
const calmText = fc.record({
  newline: fc.constantFrom("\n", "\r\n"),
  stretches: fc.array(
    fc.tuple(fc.nat(45), fc.nat(63), fc.constantFrom(",", ",", "", "\n"), fc.constantFrom(...ODD)),
    { minLength: 1, maxLength: 6 },
  ),
}).map(({ newline, stretches }) => {
  const rows = (count) => `12,bolt,4.5${newline}`.repeat(count);
  const parts = stretches.map(([count, length, before, odd]) =>
    `${rows(count)}${"x".repeat(length)}${before}${odd},${"y".repeat(8 * count)}${newline}`
  );
  return `n,part,mass${newline}${rows(700)}${parts.join("")}${rows(30)}`;
});

Deno.test("quotes and line ends are read alike wherever the loops change", () =>
  holds(
    fc.property(
      calmText,
      fc.constantFrom({}, { header: true }, { comment: "#" }, { newline: "\r\n" }, {
        escape: "\\",
      }),
      (text, given) => {
        const options = { ...given, delimiter: ",", strict: false };
        assert.deepEqual(parse(text, options), parse(text, { ...options, simd: false }));
        assert.deepEqual(issuesOf(text, options), issuesOf(text, { ...options, simd: false }));
      },
    ),
    250,
  ));

Deno.test("a row of blank cells is skipped far down, however it starts", () => {
  for (const blank of [",,", " ,,", "\t, ,", '"",,']) {
    const text = `n,part,mass\n${"1,bolt,4\n".repeat(3000)}${blank}\n${"1,bolt,4\n".repeat(50)}`;
    assert.equal(parse(text, { header: true }).length, 3050, blank);
  }
});

Deno.test("a long row and a short one do not pass for two of the usual width", () => {
  const text = `n,part,mass\n${"1,bolt,4\n".repeat(3000)}2,nut,5,6\n3,pin\n${
    "1,bolt,4\n".repeat(50)
  }`;
  const rows = parse(text).slice(3001, 3003);
  assert.deepEqual(rows, [["2", "nut", "5", "6"], ["3", "pin"]]);
});

const items = (count) =>
  lines(count, (n) => `item ${n % 7},${n % 13 + 1},${n % 17 + 1}.25,${n % 5 + 3}`);
const SUM_OF_QTY = parse(items(3000)).reduce((sum, [, qty]) => sum + Number(qty), 0);

Deno.test("the kernel passes nearly all the rows of a plain table at a glance", async () => {
  const { glance } = Kernel.prototype;
  let passed = 0;
  Kernel.prototype.glance = function (...given) {
    const count = glance.apply(this, given);
    passed += count;
    return count;
  };
  await importCsv(`part,qty,price,size\n${items(3000)}`).finally(() =>
    delete Kernel.prototype.glance
  );
  assert.ok(passed > 2900, `${passed} rows`);
});

Deno.test("a glance passes no row that the rule would look at", async () => {
  const ROWS = [
    ...["Total", "SUM", "Subtotal", "Grand total", "Gesamt", "Account Total"].map((label) =>
      `${label},7,9.5,8`
    ),
    ...[
      "part,qty,price,size",
      "part,1,2,3",
      "\ufeffpart,qty,price,size",
      "Balance,,9.5,8",
      "* 1 of 2,x,y,z",
    ],
    `all,${SUM_OF_QTY},1.5,2`,
  ];
  for (const row of ROWS) {
    const bytes = utf8Of(`part,qty,price,size\n${items(3000)}${row}\n`);
    const [fast, slow] = await Promise.all([true, false].map((simd) => importCsv(bytes, { simd })));
    assert.deepEqual([fast.skipped, fast.issues], [slow.skipped, slow.issues], row);
    const batches = await toArray(
      pipe(cut(bytes, 9000), readColumns({ table: 0, onInvalid: "null" })),
    );
    const count = batches.reduce((sum, { length }) => sum + length, 0);
    assert.equal(count, parse(bytes, { header: true, table: 0, simd: false }).length, row);
  }
});

Deno.test("the sums are whole after a row that was near one of them", async () => {
  const rows = lines(3000, (n) => `item,${n === 1500 ? 3000 : 2},${n === 700 ? 2100 : 3},5`);
  const [first, second] = [2 * 2999 + 3000, 3 * 2999 + 2100];
  const { records, skipped } = await importCsv(
    `part,a,b,c\n${rows}Total,${first},${second},15000\n`,
  );
  assert.deepEqual([records.length, skipped.at(-1).role], [3000, "total"]);
});

/** How many rows of a table the kernel does not pass at a glance. */
async function rowsLookedAt(text) {
  const { glance } = Kernel.prototype;
  let stops = 0;
  Kernel.prototype.glance = function (first, most, marks) {
    const count = glance.call(this, first, most, marks);
    if (count < most) stops++;
    return count;
  };
  await importCsv(text).finally(() => delete Kernel.prototype.glance);
  return stops;
}

Deno.test("a glance stops at a lone empty cell, however it is spelt and wherever it falls", async () => {
  const GAPS = [",7,9.5,8", "nut,,9.5,8", "nut,7,9.5,", 'nut,7,"",8', '"nut",7,,8', 'nut,7,,"8"'];
  for (const newline of ["\n", "\r\n"]) {
    for (let offset = 0; offset < 64; offset++) {
      const table = (row) =>
        `part,qty,price,size\n${items(100)}${"x".repeat(1 + offset)},7,9.5,8\n${row}\n${items(20)}`
          .replaceAll("\n", newline);
      assert.equal(await rowsLookedAt(table("nut,7,9.5,8")), 0);
      for (const row of GAPS) assert.ok(await rowsLookedAt(table(row)) > 0, `${row} at ${offset}`);
    }
  }
});

async function batchedRows(text, options) {
  const batches = await toArray(pipe(cut(utf8Of(text), 9000), readColumns(options)));
  return batches.flatMap(({ columns, length }) =>
    Array.from({ length }, (_, row) => columns.map((column) => column.at(row)))
  );
}

Deno.test("a batch takes the numbers that the table's sums have read, and each gets its own", async () => {
  // All rows are as long, so that each chunk has its fields where the last had them.
  const rows = Array.from({ length: 9000 }, (_, n) => ["item", 10000 + n, 20000 + n, 30000 + n]);
  const { readPlainValues } = Kernel.prototype;
  let cells = 0;
  Kernel.prototype.readPlainValues = function (strip, reader, count) {
    cells += count;
    return readPlainValues.call(this, strip, reader, count);
  };
  const text = `part,a,b,c\n${rows.join("\n")}\n`;
  const read = await batchedRows(text, { table: 0 })
    .finally(() => delete Kernel.prototype.readPlainValues);
  assert.deepEqual(read, rows);
  assert.ok(cells < 4 * rows.length, `${cells} cells were read`);
});

/** Has the sums list a column with a point for its mark, and gives what a batch then gets of it. */
function listedAfterSums(cells, { decimal = ".", isWary = false, adopted }) {
  const [text, syntax, kernel] = [`${cells.join("\n")}\n`, toSyntax({}), Kernel.acquire()];
  kernel.load(text, 0);
  kernel.scan(0, kernelSettings(syntax, { maxRecordSize: 1000, maxColumns: 10 }));
  const strip = { block: new Block(text, syntax, kernel, kernel), field: 0, step: 1 };
  const ofSums = { takesPlain: true, sharesLists: true };
  kernel.readValues(strip, ofSums, cells.length);
  if (adopted) kernel.adopt(scanText(adopted, syntax));
  const reader = { takesPlain: true, kind: "number", isWary, decimal };
  const left = kernel.readValues(strip, reader, cells.length);
  const values = [...kernel.values.subarray(0, cells.length)];
  kernel.release();
  return { values, left };
}

Deno.test("a batch takes no list that has gaps, or that it would have read otherwise", () => {
  const cells = ["7", "1.200"];
  assert.deepEqual(listedAfterSums(cells, {}), { values: [7, 1.2], left: 0 });
  assert.deepEqual(listedAfterSums(cells, { isWary: true }), { values: [7, NaN], left: 1 });
  assert.deepEqual(listedAfterSums(cells, { decimal: "," }), { values: [7, NaN], left: 1 });
  assert.deepEqual(listedAfterSums(cells, { adopted: "8\n9\n" }), { values: [8, 9], left: 0 });
  assert.deepEqual(listedAfterSums(["7", "$8"], {}), { values: [7, NaN], left: 1 });
});

Deno.test("the kernel takes no ISO date in which any one character is another", () => {
  const usual = "2024-10-11T10:11:12.130Z";
  const odd = [...usual].flatMap((_, at) =>
    ["/", ":", ";", "-", ",", "0", "x", "é"].map((other) =>
      `${usual.slice(0, at)}${other}${usual.slice(at + 1)}`
    )
  );
  const text = `n\tat\n${`1\t${usual}\n`.repeat(1500)}${
    odd.map((cell) => `1\t${cell}\n`).join("")
  }`;
  const options = { header: true, types: { at: "date" }, onInvalid: "null" };
  const rows = parse(text, options);
  assert.deepEqual(rows, parse(text, { ...options, simd: false }));
  assert.deepEqual(rows[1500 + odd.indexOf("202:-10-11T10:11:12.130Z")].at, null);
});

Deno.test("the kernel reads small numbers with all their digits, as the nearest doubles", async () => {
  const numbers = Array.from({ length: 4000 }, (_, n) => Math.sin(n + 1) * 10 ** -(n % 26));
  const spellings = [String, (one) => one.toExponential(16), (one) => one.toExponential(4)];
  for (
    const spell of [...spellings, (one) => one.toFixed(15 - Math.floor(Math.log10(Math.abs(one))))]
  ) {
    const cells = numbers.map(spell);
    const read = (simd) => parse(cells.join("\n"), { types: true, detect: false, simd }).flat();
    assert.deepEqual(read(true), read(false));
    const cuts = await callsOf(Records.prototype, "cell", () => read(true));
    assert.ok(cuts.length < cells.length / 2, `${cuts.length} cells were left to the grammar`);
  }
  assert.deepEqual(parse(numbers.join("\n"), { types: true, simd: true }).flat(), numbers);
});
