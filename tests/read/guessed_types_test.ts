// A guessed type changes no value: each cell gets the value that was meant, or stays as it is.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { importCsv, importRows, parse, parseColumns, pipe, stringify, toArray } from "../../mod.ts";
import * as core from "../../src/core/mod.ts";
import { holds, two } from "../support.ts";

const header = true;

/** The cells of the column `name`, from each call that guesses types. */
async function readings(text, name) {
  const columnOf = (records) => records.map((record) => record[name]);
  const streamed = await pipe(text, importRows(), toArray);
  const { names, columns } = parseColumns(text);
  return [
    columnOf((await importCsv(text)).records),
    columnOf(streamed.flatMap(({ record }) => record ?? [])),
    ...[true, "cells", "columns", "auto"].map((types) => columnOf(parse(text, { header, types }))),
    [...columns[names.indexOf(name)]],
  ];
}

/** `cells` have a `text`, and the `value` that it means if a program can hold that. */
async function assertRightOrText(cells, { name = "v", delimiter = ",", beside = () => "x" } = {}) {
  const rows = cells.map(({ text }, row) => [text, beside(row)]);
  const file = stringify([[name, "other"], ...rows], { delimiter });
  for (const read of await readings(file, name)) {
    assert.equal(read.length, cells.length);
    cells.forEach(({ text, value }, row) =>
      read[row] === text || assert.deepEqual(read[row], value)
    );
  }
}

const delimiter = fc.constantFrom(",", ";", "\t", "|");
const columnOf = (cell) => fc.array(cell, { minLength: 1, maxLength: 6 });
const digits = (least, most) =>
  fc.stringMatching(new RegExp(`^[1-9][0-9]{${least - 1},${most - 1}}$`));

Deno.test("no guess rounds a number", () => {
  const cell = fc.tuple(digits(1, 15), digits(4, 12), fc.constantFrom("", "", "$", "%")).map(
    ([whole, rest, unit]) => {
      const plain = `${whole}.${rest}`;
      const short = plain.replace(/0+$/, "");
      const isHeld = Number(plain).toFixed(short.length - whole.length - 1) === short;
      const value = Number(unit === "%" ? `${plain}e-2` : plain);
      return {
        text: unit === "%" ? `${plain}%` : unit + plain,
        value: isHeld ? value : "only text",
      };
    },
  );
  const isOneKind = (cells) => cells.every(({ text }) => !text.endsWith("%"));
  return holds(
    fc.asyncProperty(
      columnOf(cell).filter(isOneKind),
      delimiter,
      (cells, delimiter) => assertRightOrText(cells, { delimiter }),
    ),
    60,
  );
});

Deno.test("no guess cuts a time", () => {
  const cell = fc.constantFrom("1", "250", "250000", "000001", "123456", "123000009").map(
    (fraction) => {
      const text = `2025-03-14T10:20:30.${fraction}Z`;
      return { text, value: /^0*$/.test(fraction.slice(3)) ? new Date(text) : "only text" };
    },
  );
  return holds(fc.asyncProperty(columnOf(cell), (cells) => assertRightOrText(cells)), 40);
});

Deno.test("no guess takes thousands for a fraction, or a fraction for thousands", () => {
  const file = fc.record({
    amounts: columnOf(fc.integer({ min: 1, max: 999_999 })),
    isFraction: fc.boolean(),
    others: fc.constantFrom("x", "7", "1.210,50 €", "12,30", "3.000.000"),
    delimiter: fc.constantFrom(";", "\t"),
  });
  return holds(
    fc.asyncProperty(file, ({ amounts, isFraction, others, delimiter }) => {
      // Between tabs, a file that shows no decimal comma is taken to have points.
      fc.pre(delimiter === ";" || others.length > 1);
      const spelling = new Intl.NumberFormat("de-DE", {
        minimumFractionDigits: isFraction ? 3 : 0,
      });
      const cells = amounts.map((amount) => isFraction ? amount / 1000 : amount)
        .map((value) => ({ text: spelling.format(value), value }));
      return assertRightOrText(cells, { delimiter, beside: () => others });
    }),
    120,
  );
});

Deno.test("no guess reads a time in another zone than the file names", () => {
  const hoursAhead = {
    "GMT-07:00": () => -7,
    "UTC+2": () => 2,
    "UTC": () => 0,
    "JST": () => 9,
    "CET": (month) => month === 7 ? 2 : 1,
    "Europe/London": (month) => month === 7 ? 1 : 0,
    "BST": () => NaN,
  };
  const zone = fc.constantFrom(...Object.keys(hoursAhead));
  const months = fc.array(fc.constantFrom(1, 7, 12), { minLength: 1, maxLength: 30 });
  return holds(
    fc.asyncProperty(months, zone, zone, fc.boolean(), (months, usual, last, isInHeading) => {
      const zoneAt = (row) => isInHeading || row < months.length - 1 ? usual : last;
      const cells = months.map((month, row) => ({
        text: `2024-${two(month)}-16 14:35`,
        value: new Date(Date.UTC(2024, month - 1, 16, 14 - hoursAhead[zoneAt(row)](month), 35)),
      }));
      return assertRightOrText(
        cells,
        isInHeading ? { name: `Time (${usual})` } : { beside: zoneAt },
      );
    }),
    80,
  );
});

Deno.test("text that holds any mark of a dialect stays as it is", () => {
  const cell = fc.tuple(fc.constantFrom(...",;\t| :#^~¦\"'\\"), fc.constantFrom("", " ", "'", '"'))
    .map(([mark, around]) => ({ text: `${around}a1${mark}2b${around}`, value: "only text" }));
  return holds(fc.asyncProperty(columnOf(cell), (cells) => assertRightOrText(cells)), 60);
});

const SETTLED = {
  "thousands in another column": ['v,w\n"59,260","3,000,000"\n', [59260]],
  "money in another column": ["v;w\n1.500;1.210,50 €\n", [1500]],
  "a decimal comma in a file with commas": ['v,w\n60.201,"0,255"\n21.597,"0,756"\n', [
    60201,
    21597,
  ]],
  "a currency without fractions": ['v,w\n"1,504円",x\n0円,x\n', [1504, 0]],
  "that currency in another column": ["v;w\n2.500;1.504 JPY\n", [2500]],
  "a currency with three places": ["v;w\n1.250 KWD;x\n3 KWD;x\n", [1.25, 3]],
  "no list of choices": ['v,w\n1.250,"1,3"\n2.125,"2,5"\n', ["1.250", "2.125"]],
  "no address": ["v,w\n1.250,192.168.100.200\n", [1.25]],
  "nothing": ["v;w\n67.894;Lyon\n12.069;Gap\n", ["67.894", "12.069"]],
  "nothing between tabs": ["v\tw\n1.200\tx\n45\tx\n", ["1.200", "45"]],
};

for (const [what, [text, values]] of Object.entries(SETTLED)) {
  Deno.test(`a mark before three digits is settled by ${what}`, () => {
    for (const select of [undefined, ["v"]]) {
      assert.deepEqual(parse(text, { header, types: "auto", select }).map(({ v }) => v), values);
    }
  });
}

Deno.test("a zone in the heading counts, for a guess, a given type and the core", async () => {
  const text = '"at, GMT-07:00"\n2021-06-16 14:35:28\n';
  const records = [{ "at, GMT-07:00": new Date("2021-06-16T21:35:28Z") }];
  for (const types of ["auto", "columns", ["date"]]) {
    assert.deepEqual(parse(text, { header, types }), records);
  }
  const stages = [core.readCsv({ header }), core.inferTypes({ types: "columns" })];
  assert.deepEqual(await pipe(text, ...stages, toArray), records);
});

Deno.test("a heading that only has a zone's letters names none", () => {
  const read = (name) => parse(`${name}\n2024-01-16 14:35\n`, { header, types: "auto" })[0][name];
  assert.deepEqual(read("EST_ARRIVAL"), new Date("2024-01-16T14:35Z"));
  assert.equal(read("ARRIVAL_EST"), "2024-01-16 14:35");
  assert.deepEqual(read("Arrival EST"), new Date("2024-01-16T19:35Z"));
});

Deno.test("a time whose zone is open is an error under the type date, until timeZone says", () => {
  const [text, types] = ["at (BST)\n2024-07-01 12:00\n", ["date"]];
  assert.throws(() => parse(text, { header, types }), { code: "ambiguous", line: 2 });
  const [record] = parse(text, { header, types, timeZone: "Europe/London" });
  assert.deepEqual(Object.values(record), [new Date("2024-07-01T11:00Z")]);
  for (const timeZone of ["BST", "ist", "CST"]) {
    assert.throws(() => stringify([], { timeZone }), { code: "invalid_options" });
  }
});

Deno.test("ISO 8601's basic form and the end of a day are dates", () => {
  const cells = {
    "20240325T143000+0100": "2024-03-25T13:30Z",
    "20240325T143000.25-05": "2024-03-25T19:30:00.250Z",
    "20240325T1430Z": "2024-03-25T14:30Z",
    "2024-03-31T24:00": "2024-04-01T00:00Z",
    "2024-12-31T24:00:00Z": "2025-01-01T00:00Z",
  };
  for (const [cell, iso] of Object.entries(cells)) {
    for (const types of ["auto", "columns", ["date"]]) {
      const records = parse(`v\n${`${cell}\n`.repeat(1500)}`, { header, types });
      assert.deepEqual([records[0].v, records.at(-1).v], [new Date(iso), new Date(iso)]);
    }
  }
});

Deno.test("digits in quotes are text, unless the file quotes most of its numbers", () => {
  const first = (names, row) =>
    parse(`${names}\n${`${row}\n`.repeat(200)}`, { header, types: "auto", select: ["v"] })[0].v;
  assert.equal(first("v,w", '"3214.10",12.5'), "3214.10");
  assert.equal(first("v,w", '"3214.10","12.5"'), 3214.1);
  assert.equal(first("v,w,x", '"3214.10","12.5",7'), 3214.1);
  assert.equal(first("v,w", '"3,214.10",12.5'), 3214.1);
});

Deno.test("a hint for a late cell never leads to its loss", () => {
  const hintFor = (cell) => {
    const hints = [];
    parse(`chr\n${"1\n".repeat(1100)}${cell}\n`, {
      header,
      types: "columns",
      onIssue: ({ hint }) => hints.push(hint),
    });
    return hints.join();
  };
  for (const cell of ["X", "MT", "007", "missing"]) {
    assert.match(hintFor(cell), /^[^,]*the type "string"[^,]*$/);
  }
  assert.match(hintFor("N/A"), /nullValues/);
});
