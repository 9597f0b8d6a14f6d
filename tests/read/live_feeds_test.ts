// With explicit types and no detection, a row waits only if one of its cells is in doubt.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  compose,
  formatRows,
  inferTypes,
  parse,
  pipe,
  readCsv,
  toPushHandle,
  writeCsv,
} from "../../mod.ts";
import * as core from "../../src/core/mod.ts";
import { holds, lines, outcomeOf } from "../support.ts";

const header = true;
const day = (text) => new Date(text);

/** The values that each line of a feed brings, and then those that its end does. */
function arrivals(cells, type, more = {}, stageFor = readCsv) {
  const feed = toPushHandle(stageFor({ detect: false, header, types: { v: type }, ...more }));
  feed.push("k,v\n");
  const values = (rows) => rows.map(({ v }) => v);
  return [...cells.map((cell) => values(feed.push(`x,"${cell}"\n`))), values(feed.end())];
}

const AT_ONCE = [
  ["number", ["12.5", "7", "", "1200.125", "1,200.50"], [12.5, 7, null, 1200.125, 1200.5]],
  ["number", ["3,5", "4"], [3.5, 4]],
  [{ type: "number", decimal: "." }, ["1.200", "$5"], [1.2, 5]],
  ["decimal", ["0.10"], ["0.10"]],
  ["date", ["2024-03-25T10:00:00Z", "5 Mar 2024"], [day("2024-03-25T10:00Z"), day("2024-03-05")]],
  ["date", ["25/03/2024", "04/04/2024"], [day("2024-03-25"), day("2024-04-04")]],
  ["boolean", ["yes", "0"], [true, false]],
];

for (const [type, cells, values] of AT_ONCE) {
  Deno.test(`a feed gives each of ${cells.join(" ")} at once`, () => {
    const expected = [...values.map((value) => [value]), []];
    assert.deepEqual(arrivals(cells, type), expected);
    const stages = ({ types, ...rest }) => compose(readCsv(rest), inferTypes({ types }));
    assert.deepEqual(arrivals(cells, type, {}, stages), expected);
  });
}

const IN_DOUBT = [
  ["number", ["7", "1.200", "3,25"], [1200, 3.25]],
  ["number", ["7", "$5", "$6"], [5, 6]],
  ["date", ["2024-01-02", "03/04/2024", "25/04/2024"], [day("2024-04-03"), day("2024-04-25")]],
  ["date", ["2024-01-02", "25/03/24", "26/03/24"], [day("2024-03-25"), day("2024-03-26")]],
];

for (const [type, cells, later] of IN_DOUBT) {
  Deno.test(`a feed holds ${cells[1]} back until the rows below have had their say`, () => {
    const [first, ...others] = arrivals(cells, type);
    assert.equal(first.length, 1);
    assert.deepEqual(others, [[], [], later]);
  });
}

Deno.test("a word among a feed's numbers is no doubt, and a point under a locale with commas is one", () => {
  const onInvalid = "null";
  assert.deepEqual(arrivals(["x", "1"], "number", { onInvalid }), [[null], [1], []]);
  const feed = toPushHandle(inferTypes({ types: { v: "number" }, locale: "de-DE", onInvalid }));
  assert.deepEqual([["v"], ["0.25"]].flatMap((row) => feed.push(row)), [["v"]]);
  assert.deepEqual(feed.end(), [[0.25]]);
});

Deno.test("a feed that was in doubt goes on at once when its sample is full", () => {
  const counts = arrivals(["1.200", ...Array(1002).fill("2.5")], "number").map((all) => all.length);
  assert.deepEqual(counts.slice(999), [0, 1001, 1, 1, 0]);
});

Deno.test("the caller's functions see each cell of a feed once", () => {
  const seen = [];
  const types = { a: (cell) => seen.push(cell), b: "number" };
  parse(`a,b\n${lines(4, (n) => `${n},${n === 2 ? "1.200" : "2.5"}`)}`, {
    detect: false,
    header,
    types,
  });
  assert.deepEqual(seen, ["0", "1", "2", "3"]);
});

const CELLS = {
  number: ["7", "", "2.5", "3,5", "1.200", "1,200", "1.200,50", "$5", "€6", "x", "(4.50)"],
  date: ["2024-03-25", "", "25/03/2024", "03/25/2024", "03/04/2024", "1.2.24", "5 Mar 2024", "x"],
};

for (const [type, choices] of Object.entries(CELLS)) {
  Deno.test(`rows that go on at once have the ${type}s that a whole sample would give them`, () =>
    holds(
      fc.property(fc.array(fc.constantFrom(...choices), { maxLength: 8 }), (cells) => {
        const text = `k,v\n${cells.map((cell) => `x,"${cell}"\n`).join("")}`;
        const options = { header, types: { v: type }, onInvalid: "null", delimiter: "," };
        assert.deepEqual(parse(text, { ...options, detect: false }), parse(text, options));
      }),
      300,
    ));
}

Deno.test("no row of a feed follows its first error, and that is the one thrown", async () => {
  const options = { detect: false, header, types: { v: "number" } };
  const { items, error } = await outcomeOf(() => pipe("v\n1\nx\n2\ny\n1.200\n", readCsv(options)));
  assert.deepEqual([items, error.line], [[{ v: 1 }], 3]);
});

Deno.test("with trailingNewline, a row that is written has its line end before the next comes", async () => {
  for (const writer of [formatRows, writeCsv, core.formatRows]) {
    let written = "";
    const seen = [];
    const feed = async function* () {
      for (let n = 0; n < 20; n++) {
        yield { n };
        while (!written.includes(`${n}`)) await new Promise((wake) => setTimeout(wake));
        seen.push(written.split("\r\n").slice(-2));
      }
    };
    for await (const chunk of pipe(feed(), writer({ trailingNewline: true }))) {
      written += typeof chunk === "string" ? chunk : new TextDecoder().decode(chunk);
    }
    assert.deepEqual(seen, Array.from({ length: 20 }, (_, n) => [`${n}`, ""]));
    assert.equal(written, `n\r\n${seen.map(([n]) => `${n}\r\n`).join("")}`);
  }
});
