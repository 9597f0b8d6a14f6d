import assert from "node:assert/strict";
import { inferSchema, parse, sniff } from "../../mod.ts";
import { issuesOf, lines, messagesOf, readBothWays } from "../support.ts";

const header = true;
const typed = { header, types: "columns" };

const amounts = (cells, delimiter = ";") =>
  `id${delimiter}x\n${lines(cells.length, (n) => `${n}${delimiter}${cells[n]}`)}`;
const wholes = Array(1200).fill("45");

/** The file, the values that end its column `x`, and the issues. */
const NUMBERS = {
  "padded points beside whole numbers": [amounts(["-1.200", "3.000", "-45"]), [
    "-1.200",
    "3.000",
    "-45",
  ], ["ambiguous 2:3"]],
  "plausible decimals beside whole numbers": [
    amounts(["3", "1.125", "2.375"]),
    ["1.125", "2.375"],
    ["ambiguous 3:3"],
  ],
  "points that the column proves": [amounts(["1.200", "45", "0.5"]), [1.2, 45, 0.5], []],
  "points that another column proves": ["y;x\n0.5;1.200\n0.25;45\n", [1.2, 45], []],
  "points between commas": [amounts(["1.200", "45"], ","), [1.2, 45], []],
  "late points, padded or not": [
    amounts([...wholes, "1.200", "3.400", "7"]),
    ["1.200", "3.400", 7],
    ["ambiguous 1202:6"],
  ],
  "late decimals": [amounts([...wholes, "1.125", "2.375"]), ["1.125", "2.375"], [
    "ambiguous 1202:6",
  ]],
};

for (const [name, [text, values, issues]] of Object.entries(NUMBERS)) {
  Deno.test(`${name} are read alike by column, by cell and as numbers`, async () => {
    for (const types of ["columns", true, { x: "number" }]) {
      const options = { header, types, select: ["x"] };
      if (typeof types === "object" && typeof values[0] === "string") {
        assert.throws(() => parse(text, options), {
          code: "ambiguous",
          field: "x",
          value: values[0],
        });
        continue;
      }
      const read = (await readBothWays(text, options)).slice(-values.length).map(({ x }) => x);
      assert.deepEqual(read.slice(0, 2), values.slice(0, 2));
      assert.deepEqual(issuesOf(text, options), issues);
    }
  });
}

Deno.test("a decimal mark that other columns prove makes the other mark group thousands", () => {
  const read = (text) => parse(text, { ...typed, select: ["x"] }).map(({ x }) => x);
  assert.deepEqual(read("kg;x\n1,5;-1.200\n2,25;-45\n"), [-1200, -45]);
  assert.deepEqual(read('kg,x\n1.5,"1,200"\n2.25,45\n'), [1200, 45]);
  assert.deepEqual(read("kg;x\n1,5;1.250\n2;2.125\n"), ["1.250", "2.125"]);
});

Deno.test("one cell does not turn a column's decimals into thousands", () => {
  for (const delimiter of [";", ",", "\t"]) {
    const text = amounts(["1.250", "2.125", '"3,5"', "4.750"], delimiter);
    assert.equal(inferSchema(text).x, "string");
    assert.deepEqual(issuesOf(text, typed), ["ambiguous 2:3"]);
    assert.throws(() => parse(text, { header, types: { x: "number" } }), { code: "ambiguous" });
  }
});

Deno.test("a decimal mark that is given, or sniffed, leaves no doubt", () => {
  const text = amounts(["-1.200", "-45"]);
  assert.equal(parse(text, { ...typed, decimal: "." })[0].x, -1.2);
  assert.equal(parse(text, { ...sniff(text), ...typed })[0].x, -1200);
});

const NEAR_MISSES = {
  "one n/a": [["5", "n/a", "6", "7"], "n/a", /nullValues/],
  "mostly NA": [["NA", "NA", "NA", "7.5"], "NA", /nullValues/],
  "one word": [["5", "6", "seven", "8", "9"], "seven", /no number like/],
  "one typing error": [["5", "6", "7o", "8", "9"], "7o", /no number like/],
  "an impossible day": [
    ["2024-01-01", "2024-02-30", "2024-03-01", "2024-04-01"],
    "2024-02-30",
    /no such day/,
  ],
  "an open day order": [["01/05/2024", "02/06/2024"], "01/05/2024", /dateOrder/],
  "a currency": [["$5.00", "$7.25"], "$5.00", /currency/],
};

for (const [name, [cells, value, advice]] of Object.entries(NEAR_MISSES)) {
  Deno.test(`a column that stays text for ${name} is reported once`, () => {
    const issues = [];
    parse(amounts(cells, ","), { ...typed, onIssue: (issue) => issues.push(issue) });
    assert.deepEqual(issues.map((i) => [i.code, i.field, i.value]), [[
      "untyped_column",
      "x",
      value,
    ]]);
    assert.match(issues[0].message, advice);
  });
}

Deno.test("codes and words are text without a word", () => {
  for (
    const cells of [["10001", "00501", "10002", "10003", "10004"], ["Jaws", "1917", "Heat"], [
      "NA",
      "DE",
    ]]
  ) {
    assert.deepEqual(issuesOf(amounts(cells, ","), typed), []);
  }
});

Deno.test("advice names the true cause", () => {
  const number = { header, types: { x: "number" } };
  const advice = [
    [amounts(["5%"]), number, /"percent"/, /nullValues/],
    [amounts(["n/a"]), number, /nullValues/, /currency/],
    [amounts(["2023-02-30"]), { header, types: { x: "date" } }, /no such day/, /nullValues/],
    ["a,b,c\n1,2,3\nEnd of report\n", { header }, /footer/, /repair/],
    ["a,b,c\n1,2,3\n4;5;6\n", { header }, /another delimiter.*repair/, /footer/],
    ["a,b\n1,2\n3,Elm, Ash\n", { header }, /without being quoted/, /repair/],
  ];
  for (const [text, options, right, wrong] of advice) {
    assert.match(messagesOf(text, options), right);
    assert.doesNotMatch(messagesOf(text, options), wrong);
  }
});
