// Amounts and dates that are read from their digits alone must be what the grammar makes of them.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { importCsv, parse, parseColumns, pipe, readColumns, readCsv, toArray } from "../../mod.ts";
import { ByOutline, outlineOf, outlineText } from "../../src/core/cells/kinds.ts";
import { ColumnStats } from "../../src/core/types/column_stats.ts";
import { callsOf, cut, holds, issuesOf, lines, outcomeOf, utf8Of } from "../support.ts";
import { speltFile, valueOptions } from "./spelt_files.ts";

const header = true;
/** A caller's function must see each cell once, so with one every cell goes through the grammar. */
const BY_GRAMMAR = { transform: (value) => value, simd: false };

Deno.test("every path reads spelt columns as the grammar does, and tells the same", () =>
  holds(
    fc.asyncProperty(speltFile, valueOptions, async (text, options) => {
      const bytes = utf8Of(text);
      const read = (source, more) =>
        outcomeOf((onIssue) => pipe(source, readCsv({ ...options, header, onIssue, ...more })));
      const expected = await read(text, BY_GRAMMAR);
      assert.deepEqual(await read(cut(bytes, 9000)), expected);
      assert.deepEqual(await read(text, { simd: false }), expected);

      const inBatches = await outcomeOf((onIssue) =>
        pipe(cut(bytes, 9000), readColumns({ ...options, onIssue }))
      );
      const amounts = inBatches.items.flatMap(({ columns, length }) =>
        Array.from({ length }, (_, row) => columns[1].at(row))
      );
      // A batch holds no integer of more than 64 bits.
      if (!amounts.some((amount) => typeof amount === "bigint")) {
        assert.deepEqual(amounts, expected.items.map(({ a }) => a));
      }

      const whole = (more) =>
        parseColumns(text, { ...options, onInvalid: "null", ...more }).columns;
      assert.deepEqual(whole(), whole({ simd: false }));

      const imported = (more) =>
        importCsv(bytes, { ...options, ...more }).then(
          ({ records, rejected, skipped, issues }) => ({ records, rejected, skipped, issues }),
          (error) => error.message,
        );
      assert.deepEqual(await imported(), await imported(BY_GRAMMAR));
    }),
    25,
  ));

/** How often a method is called while some work is done. */
const countCalls = async (...given) => (await callsOf(...given)).length;

const ROWS = 10_000;
const utc = (...numbers) => new Date(Date.UTC(...numbers));

/** A cell with `#` for a digit that changes from row to row, and its value where that is 7. */
const SPELLINGS = [
  ["$1,20#.50", 1207.5],
  ["($#4.50)", -74.5],
  ["1.20#,50 €", 1207.5],
  ["1\xa020#,50\xa0€", 1207.5],
  ["−1#,5", -17.5],
  ["1#.5%", 0.175],
  ["CHF 1'234'567'890.1#", 1234567890.17],
  ["3/2#/2024", utc(2024, 2, 27)],
  ["2#.03.24", utc(2024, 2, 27)],
  ["2# Mar 2024", utc(2024, 2, 27)],
  ["2#. März 2024", utc(2024, 2, 27)],
  ["3/25/2024 2:3# PM", utc(2024, 2, 25, 14, 37)],
  ["3/25/2024 12:3# AM", utc(2024, 2, 25, 0, 37)],
  ["25.03.2024 10:3#:05 CET", utc(2024, 2, 25, 9, 37, 5)],
  ["2024-03-25T10:30:00.2#-05:30", utc(2024, 2, 25, 16, 0, 0, 270)],
  ["2024-03-25 10:30:00 +0#30", utc(2024, 2, 25, 3, 0)],
  ["2024-03-25T10:30:00.12#000Z", utc(2024, 2, 25, 10, 30, 0, 127)],
  ["20240325T103#", utc(2024, 2, 25, 10, 37)],
  ["20240325T103#00+0100", utc(2024, 2, 25, 9, 37)],
];

for (const [pattern, value] of SPELLINGS) {
  const text = `name\tposted\n${
    lines(ROWS, (row) => `bolt\t${pattern.replace("#", 1 + row % 8)}`)
  }`;

  Deno.test(`${pattern} is surveyed, summed and read with no look at each cell`, async () => {
    let visits, records;
    const lookups = await countCalls(ByOutline.prototype, "get", async () => {
      visits = await countCalls(ColumnStats.prototype, "visit", async () => {
        ({ records } = await importCsv(utf8Of(text)));
      });
    });
    assert.deepEqual([records.length, records.at(-2).posted], [ROWS, value]);
    assert.ok(visits < ROWS / 5, `${visits} cells were surveyed`);
    assert.ok(lookups < ROWS / 5, `${lookups} outlines were looked up`);
  });

  Deno.test(`${pattern} is read without the kernel, and with no pattern for each cell`, async () => {
    let records;
    const trims = await countCalls(String.prototype, "trim", () => {
      records = parse(text, { header, types: "auto", simd: false });
    });
    assert.deepEqual(records.at(-2).posted, value);
    assert.ok(trims < ROWS / 2, `${trims} cells went to the grammar`);
  });

  Deno.test(`${pattern} is the same in a batch`, async () => {
    const batches = await toArray(pipe(cut(utf8Of(text), 30_000), readColumns({ types: "auto" })));
    const { columns } = batches.findLast(({ length }) => length >= 8);
    const last = [...Array(8).keys()].map((back) => Number(columns[1].at(-1 - back)));
    assert.ok(last.includes(Number(value)), `${last}`);
  });
}

/** The value and the issues of one cell far below the sample, among cells that are all `usual`. */
function farDown(usual, cell, options) {
  const text = `name\tvalue\n${`bolt\t${usual}\n`.repeat(1500)}nut\t${cell}\n` +
    `bolt\t${usual}\n`.repeat(50);
  const all = { header, types: "auto", ...options };
  return [parse(text, all)[1500].value, ...issuesOf(text, all).slice(-1)];
}

Deno.test("a sign that looks like the column's in the kernel is not taken for it", () => {
  assert.equal(farDown("1.200,50 €", "1.200,50 ₹")[0], "1.200,50 ₹");
  assert.equal(farDown("1\xa0200,50\xa0€", "1\xa0200,50\xa0₹")[0], "1\xa0200,50\xa0₹");
  assert.equal(farDown("1\xa0200,50\xa0€", "1\xb0200,50\xa0€")[0], "1\xb0200,50\xa0€");
  assert.deepEqual(farDown("25 мая 2024", "25 мар 2024")[0], utc(2024, 2, 25));
});

Deno.test("a zero at either end of a cell makes another outline", () => {
  assert.equal(farDown("$120", "$012")[0], "$012");
  assert.deepEqual(["$1,200.50", "007", "a"].map(outlineText), ["$9,999.90", "099", "a"]);
});

Deno.test("a day or a time that does not exist is no date, though its outline has a template", () => {
  for (const cell of ["31.04.2024", "29.02.2023", "29.02.1900", "25.13.2024", "00.03.2024"]) {
    assert.equal(farDown(cell.startsWith("0") ? "01.03.2024" : "25.03.2024", cell)[0], cell);
  }
  for (const time of ["24:30:11", "11:60:11", "11:30:61"]) {
    assert.equal(farDown("25.03.2024 11:30:11", `25.03.2024 ${time}`)[0], `25.03.2024 ${time}`);
  }
  for (const zone of ["+24:15", "+01:65"]) {
    const cell = `2024-03-25T10:30${zone}`;
    assert.equal(farDown("2024-03-25T10:30+01:15", cell)[0], cell);
  }
  assert.equal(farDown("3/25/2024 11:30 AM", "3/25/2024 13:30 AM")[0], "3/25/2024 13:30 AM");
  assert.equal(farDown("Mon, 25 Mar 2024", "Mon, 26 Mar 2024")[0], "Mon, 26 Mar 2024");
});

Deno.test("dates with their weekdays are read with no look at each cell", async () => {
  const dates = Array.from({ length: 3 * ROWS }, (_, row) => utc(1969, 11, 1, 0, 7 * row));
  const text = `name\tposted\n${lines(dates.length, (row) => `bolt\t${dates[row].toUTCString()}`)}`;
  let records;
  const trims = await countCalls(String.prototype, "trim", async () => {
    ({ records } = await importCsv(utf8Of(text)));
  });
  assert.deepEqual(records.map(({ posted }) => posted), dates);
  assert.ok(trims < dates.length / 2, `${trims} cells went to the grammar`);
});

Deno.test("a year of two digits is read by firstYear, and is doubted far down too", () => {
  assert.deepEqual(farDown("25.03.24", "25.03.55", { firstYear: 1950 })[0], utc(1955, 2, 25));
  assert.deepEqual(farDown("25.03.24", "25.03.59")[0], utc(2059, 2, 25));
  assert.equal(farDown("25.03.24", "25.03.65")[0], "25.03.65");
});

Deno.test("a time finer than milliseconds stays text and is told, however far down", () => {
  const [value, issue] = farDown("25.03.2024 10:30:00.123000", "25.03.2024 10:30:00.123450");
  assert.equal(value, "25.03.2024 10:30:00.123450");
  assert.match(issue, /1502/);
});

Deno.test("a time zone moves the times that have none of their own, and no day", () => {
  const options = { timeZone: "Europe/Berlin" };
  const read = (usual, cell) => farDown(usual, cell, options)[0];
  assert.deepEqual(read("25.01.2024 10:30", "25.07.2024 10:30"), utc(2024, 6, 25, 8, 30));
  assert.deepEqual(read("25.01.2024", "25.07.2024"), utc(2024, 6, 25));
});

Deno.test("a null that has the outline of values is null, and has no say in the type", async () => {
  assert.equal(farDown("-$123", "-$999", { nullValues: ["-$999"] })[0], null);
  const text = `name,day\n${lines(300, (row) => row % 2 ? "a,99/99/9999" : "a,25/03/2024")}`;
  const { records } = await importCsv(text, { nullValues: ["99/99/9999"] });
  assert.deepEqual(records.slice(-2).map(({ day }) => day), [utc(2024, 2, 25), null]);
});

Deno.test("exact decimals keep their digits in any spelling, and take no pattern for each", async () => {
  const types = { value: "decimal" };
  const read = (usual, cell) => farDown(usual, cell, { types })[0];
  assert.equal(read("($1,111.10)", "($1,200.50)"), "-1200.50");
  assert.equal(read("1.111,11 €", "12.345.678.901.234.567,89 €"), "12345678901234567.89");
  assert.deepEqual([read("0.5", "007.50"), read("0.5", ".5"), read("1.5", "1.5e2")], [
    "7.50",
    "0.5",
    "150",
  ]);
  const text = `value\tn\n${lines(ROWS, (row) => `$1,${100 + row % 900}.50\t1`)}`;
  assert.ok(
    await countCalls(String.prototype, "trim", () => parse(text, { header, types })) < ROWS / 2,
  );
});

Deno.test("exact decimals go into a batch as bytes, among nulls and cells that are refused", async () => {
  const CELLS = ["(£1,200.50)", "", "£7.25", "£007.50", "free", "£12,345.60"];
  const text = `value\tn\n${lines(6 * ROWS, (row) => `${CELLS[row % 600 < 6 ? row % 6 : 2]}\t1`)}`;
  const options = { types: { value: "decimal" }, select: ["value"], onInvalid: "skip" };
  let batches;
  const decodings = await countCalls(TextDecoder.prototype, "decode", async () => {
    batches = await toArray(pipe(cut(utf8Of(text), 30_000), readColumns(options)));
  });
  const values = batches.flatMap(({ columns: [column], length }) =>
    Array.from({ length }, (_, row) => column.at(row))
  );
  assert.deepEqual(values.slice(-599, -593), [
    "-1200.50",
    null,
    "7.25",
    "7.50",
    "12345.60",
    "7.25",
  ]);
  assert.ok(decodings < ROWS / 2, `${decodings} cells were decoded`);
});

Deno.test("a field that is selected twice is read by each of its types", () => {
  const options = { select: [0, 0], types: ["number", "percent"], onInvalid: "null" };
  assert.deepEqual(parse("7,a\n7%,b\n".repeat(1500), options).slice(-2), [[7, null], [null, 0.07]]);
});

Deno.test("a column may have numbers that only the kernel reads, beside others that it leaves", () => {
  const read = (cells) => parse(cells.join("\n"), { types: ["number"], simd: true }).flat();
  const prices = Array(15).fill("$5");
  assert.deepEqual(read(["1", "1.5e3", ...prices]), [1, 1500, ...Array(15).fill(5)]);
  assert.deepEqual(read(["$5", "$5", ...Array(15).fill("1.5e3")]), [5, 5, ...Array(15).fill(1500)]);
});

Deno.test("a cell of NULs is no number", () => {
  const text = `n\n${"12\n".repeat(1500)}${"\0".repeat(15)}\n${"12\n".repeat(50)}`;
  assert.equal(parse(text, { header, types: "columns" })[1500].n, "\0".repeat(15));
});

Deno.test("more outlines than the kernel tells apart are all read", async () => {
  const padded = (row) => `${" ".repeat(row % 20)}$1${"2".repeat(row % 9)}.5${row % 2}`;
  const text = `name,value\n${lines(3000, (row) => `a,"${padded(row * 7 % 1801)}"`)}`;
  const options = { header, types: "auto" };
  assert.deepEqual(parse(text, options), parse(text, { ...options, ...BY_GRAMMAR }));
  assert.equal(
    (await importCsv(text)).records.at(-1).value,
    Number(padded(2999 * 7 % 1801).replace("$", "")),
  );
});

Deno.test("the days of a long column still show a series, which speaks against the locale", async () => {
  const text = `n,day\n${lines(600, (row) => `${row} kg,3/${1 + row % 12}/2024 10:30`)}`;
  const [fast, slow] = await Promise.all(
    [{}, BY_GRAMMAR].map((more) => importCsv(text, { locale: "en-GB", ...more })),
  );
  assert.ok(fast.issues.some(({ code, field }) => code === "ambiguous" && field === "day"));
  assert.deepEqual(fast.issues, slow.issues);
});

Deno.test("two outlines with one hash are kept apart", () => {
  const seen = new Map();
  let pair;
  for (let count = 0; !pair; count++) {
    const word = (count * 2654435761 % 26 ** 7).toString(26).replace(
      /\d/g,
      (digit) => "qrstuvwxyz"[digit],
    );
    const hash = outlineOf(word, 0, word.length);
    if (seen.has(hash)) pair = [seen.get(hash), word];
    seen.set(hash, word);
  }
  const outlines = new ByOutline((outline) => outline);
  assert.notEqual(pair[0], pair[1]);
  assert.deepEqual([...pair, pair[0]].map((word) => outlines.get(word)), [...pair, pair[0]]);
});
