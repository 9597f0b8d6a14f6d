// Calls that give columns leave out a last row that is proven to be a total.
import assert from "node:assert/strict";
import {
  parseColumns,
  pipe,
  planSplits,
  readColumns,
  readCsv,
  single,
  toArray,
  toColumns,
} from "../../mod.ts";
import { cut, fileOf, lines, outcomeOf, passThrough, utf8Of } from "../support.ts";

const rowsIn = (batches) => batches.reduce((sum, { length }) => sum + length, 0);

/** How many rows each call gives. */
async function countsOf(text, options = {}) {
  const gathered = async (...stages) =>
    (await single(pipe(text, ...stages, toColumns(options)))).length;
  return [
    parseColumns(text, options).length,
    rowsIn(await pipe(cut(utf8Of(text), 4000), readColumns(options), toArray)),
    rowsIn(await pipe(text, readColumns({ ...options, simd: false, onIssue() {} }), toArray)),
    await gathered(readCsv()),
    await gathered(readCsv({ header: true }), passThrough),
    await gathered(readCsv({ header: true, types: true })),
  ];
}

const long = `item,rate,amount\n${lines(5000, (n) => `part ${n},0.5,${n % 7}.25`)}`;

const FILES = {
  "the sums": ["item,amount\ntea,10\nbun,5\nTotal,15\n", 2],
  "the sums, and empty lines behind it": ["item;amount\ntea;10,50\nbun;5,25\n\nSumme;15,75\n\n", 2],
  "the gaps": ["day,item,amount\n2024-03-01,tea,10\n2024-03-02,bun,5\nGrand total,,16\n", 2],
  "the sums of a long file": [`${long}Total,0.5,16245.00\n`, 5000],
  "the sums under a year": ["item,2024\ntea,10\nbun,5\nTotal,15", 2],
  "only the name": ["firm,amount\nShell,10\nEni,5\nTotal,8\n", 3],
  "only the name, in a long file": [`${long}Total,0.5,8.25\n`, 5001],
  "the sums and a longer name": ["title,amount\nAlien,1\nHeat,2\nTotal Recall,3\n", 3],
  "the sums, above another record": ["item,amount\ntea,10\nbun,5\nTotal,15\njam,2\n", 4],
};

for (const [evidence, [text, count]] of Object.entries(FILES)) {
  Deno.test(`with a Total that has ${evidence}, ${count} rows are left`, async () => {
    for (const select of [undefined, [0], [text.split("\n")[0].split(/[,;]/).length - 1]]) {
      assert.deepEqual(await countsOf(text, { select }), Array(6).fill(count));
    }
  });
}

Deno.test("a table that is too long to keep is added up as it passes", async () => {
  const rows = lines(50_000, (n) => `a part with a long name,0.5,${n % 2}.25`);
  for (const [amount, count] of [["37500.00", 50_000], ["8.25", 50_001]]) {
    const bytes = utf8Of(`item,rate,amount\n${rows}Total,0.5,${amount}\n`);
    for (const select of [undefined, ["item"], ["amount"]]) {
      assert.equal(rowsIn(await pipe(bytes, readColumns({ select }), toArray)), count);
    }
    assert.equal(parseColumns(bytes, { simd: false }).length, count);
  }
});

Deno.test("the total is told once, has no say in the types, and is kept on request", () => {
  const [text] = FILES["the gaps"];
  const issues = [];
  const { columns } = parseColumns(text, {
    onIssue: ({ code, line }) => issues.push([code, line]),
  });
  assert.deepEqual([columns[0][0], issues], [new Date("2024-03-01"), [["row_skipped", 4]]]);
  assert.equal(parseColumns(text, { skipFooter: 0 }).length, 3);
});

Deno.test("a part of a file that ends with a Total throws, as it has no sums", async () => {
  const bytes = utf8Of(`${long}${lines(20_000, () => "x,0.5,1")}Total,0.5,36245.00\n`);
  const { start, end, options } = (await planSplits(fileOf(bytes), { parts: 2 })).at(-1);
  const { error } = await outcomeOf(() => pipe(bytes.subarray(start, end), readColumns(options)));
  assert.deepEqual([start > 0, error.code], [true, "invalid_split"]);
});
