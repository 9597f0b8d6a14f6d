// Input that is valid, or nearly so, and yet easy to misread.
import assert from "node:assert/strict";
import { inferSchema, parse, sniff } from "../mod.ts";
import { packageRoot } from "../tools/packages.ts";
import { bytesOf, issuesOf, lines, readBothWays } from "./support.ts";

const header = true;
const typed = { header, types: "columns" };

function messagesOf(input, options) {
  const messages = [];
  try {
    parse(input, { ...options, onIssue: ({ message }) => messages.push(message) });
  } catch (error) {
    messages.push(error.message);
  }
  return messages.join("\n");
}

const PARTS = [{ id: "1", name: "bolt" }, { id: "2", name: "nut" }];
const films = (from, count) => lines(count, (n) => `${from + n}\tFilm\t1990`);
const towns = (count) =>
  lines(count, (n) => `Person ${"abcdefg"[n % 7]}${n},Town ${"xyz"[n % 3]}${n}`);
const WIDER = "\nyear,low,high,rain\n2020,1,2,3\n2021,2,3,4\n";

/** The input, the options, the rows (or `undefined` where they are not the point) and the issues. */
const CASES = {
  "a skipped title that starts with a quote": [
    '"Acme" stock\nid,name\n1,"bolt"\n2,nut\n',
    { header, skipRows: 1 },
    PARTS,
    [],
  ],
  "a skipped title with one quote": [
    '"Acme stock\nnote\nid,name\n1,"bolt"\n2,nut\n',
    { header, skipRows: 2 },
    PARTS,
    [],
  ],
  "a detected title that starts with a quote": [
    '"Acme" stock\nid,name\n1,"bolt"\n2,nut\n',
    { header },
    PARTS,
    ["title_skipped 1:1"],
  ],
  "a skipped title of two quoted lines": [
    '"Acme\nstock"\nid,name\n1,"bolt"\n2,nut\n',
    { header, skipRows: 1 },
    PARTS,
    [],
  ],
  "a skipped title whose quote pairs with an inch mark": [
    '"Acme\nid,size\n1,12"\nid,name\n',
    { header, skipRows: 1 },
    [],
    ["suspect_quote 1:1"],
  ],
  "a valid quote that swallows rows": [
    `id\ttitle\tyear\n${films(1, 40)}41\t"Lost\t1990\n${films(42, 3)}45\tBig 12"\t1990\n${
      films(46, 9)
    }`,
    { header },
    undefined,
    ["suspect_quote 42:4"],
  ],
  "a letter in a cell": [
    'id,note,n\n1,"Dear team,\nall is well, thanks",2\n',
    { header },
    undefined,
    [],
  ],
  "an address in a cell": [
    'name,address,land\nAsh,"1 Elm St,\nAlder,North",UK\n',
    { header },
    undefined,
    [],
  ],
  "a table in a cell": ['id,table\n1,"a,b,c\n1,2,3\n4,5,6"\n', { header }, undefined, []],
  "NUL characters, once for each column": [
    `a,b\n${lines(40, () => "1,2")}\0\0x,2\n\0y,z\0\n`,
    { header },
    undefined,
    ["control_character 42:1", "control_character 43:5"],
  ],
  "a byte-order mark in mid-file": ["\ufeffa,1\n\ufeffb,2\n", {}, [["a", "1"], ["\ufeffb", "2"]], [
    "control_character 2:1",
  ]],
  "a UTF-8 mark under another label": [bytesOf("\xef\xbb\xbfcaf\xc3\xa9"), { encoding: "latin1" }, [
    ["café"],
  ], []],
  "a UTF-16 mark without detection": [
    bytesOf("\xfe\xff\0a\0,\0b"),
    { detect: false },
    [["a", "b"]],
    [],
  ],
  "bytes that only start like a mark": [
    bytesOf("\xef\xbba"),
    { encoding: "latin1" },
    [["ï»a"]],
    [],
  ],
  "a sep line of two characters": ["sep=::\na::b\n", {}, [["a", "b"]], []],
  "a sep line of several signs": ["sep=|~|\na|~|b\n", {}, [["a", "b"]], []],
  "a padded sep line": ["sep=;;\na;;b\n1;2;3\n", {}, [["a", "", "b"], ["1", "2", "3"]], []],
  "pairs of apostrophes beside real quotes": [
    `n\t"t (a)"\n${"1\t''\n".repeat(3)}`,
    { header },
    Array(3).fill({ n: "1", "t (a)": "''" }),
    [],
  ],
  "rows of empty cells between records": [
    `a,b\n${lines(40, () => "1,2")},\n3,4\n,\n5,6\n`,
    { header },
    undefined,
    ["row_skipped 42:1"],
  ],
  "a last record of empty cells": ["a,b\n1,2\n,", { header }, undefined, ["row_skipped 3:1"]],
  "a spreadsheet's padding below the table": ["a,b\n1,2\n,\n,\n", { header }, undefined, []],
  "rows of empty cells that the caller drops": [
    "a,b\n,\n1,2\n",
    { header, skipEmptyLines: "greedy" },
    undefined,
    [],
  ],
  "the name of a file": ["exports/May 2024.csv", {}, [["exports/May 2024.csv"]], ["not_csv 1:1"]],
  "a list of file names": ["a.csv\nb.csv", { header }, [{ "a.csv": "b.csv" }], []],
};

for (const [name, [input, options, rows, issues]] of Object.entries(CASES)) {
  Deno.test(`${name}: ${issues.join(", ") || "no issue"}`, async () => {
    const read = await readBothWays(input, options);
    if (rows) assert.deepEqual(read, rows);
    assert.deepEqual(issuesOf(input, options), issues);
  });
}

Deno.test("a path taken for a header is an error", () => {
  for (const path of ["data.csv", "C:\\in\\Data.TSV.gz", "https://example.org/export?id=1"]) {
    assert.throws(() => parse(path, { header }), { code: "not_csv", message: /name of a file/ });
  }
});

Deno.test("a first table is kept, however long, when a wider one follows", () => {
  const firstTables = [
    `name,town\n${towns(20)}`,
    `name,town\n${towns(200)}`,
    `People\nname,age\nAsh,4\nElm,5\n`,
    lines(20, (n) => `${n},${n * n}`),
    `name\n${lines(20, (n) => `Person ${n}`)}`,
  ];
  for (const table of firstTables) {
    for (const second of [WIDER, WIDER + lines(300, (n) => `${n},1,2,3`)]) {
      assert.ok(sniff(table + second).skipRows <= 1, table.slice(0, 30));
    }
  }
});

Deno.test("strict holds every row under a header to one width", () => {
  const refused = {
    "a,b\n1,2,,,\n3,4\n": 2,
    "a,b\n1,2,\n3,4\n": 2,
    "a,b\n1,2\n3,4,\n": 3,
    "a,b,\n1,2,\n3,4\n": 3,
    "a,b\n1,2\n,,,\n": 3,
  };
  for (const detect of [true, false]) {
    for (const [text, line] of Object.entries(refused)) {
      assert.throws(() => parse(text, { header, strict: true, detect }), { line }, text);
    }
    assert.equal(parse("a,b\n1,2,\n3,4,\n", { header, strict: true, detect }).length, 2);
  }
});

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
  "plausible decimals beside whole numbers": [amounts(["3", "1.125", "2.375"]), [3, 1.125, 2.375], [
    "ambiguous 3:3",
  ]],
  "points that the column proves": [amounts(["1.200", "45", "0.5"]), [1.2, 45, 0.5], []],
  "points that another column proves": ["y;x\n0.5;1.200\n0.25;45\n", [1.2, 45], []],
  "points between commas": [amounts(["1.200", "45"], ","), [1.2, 45], []],
  "late points, padded or not": [
    amounts([...wholes, "1.200", "3.400", "7"]),
    ["1.200", "3.400", 7],
    ["ambiguous 1202:6"],
  ],
  "late decimals": [amounts([...wholes, "1.125", "2.375"]), [1.125, 2.375], ["ambiguous 1202:6"]],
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
    [amounts(["$5.00"]), number, /currency/, /nullValues/],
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

Deno.test("the files of vega-datasets raise no issue", async () => {
  const folder = new URL("data/", await packageRoot("vega-datasets"));
  const names = [...Deno.readDirSync(folder)].map(({ name }) => name).filter((n) =>
    /\.[ct]sv$/.test(n)
  );
  assert.ok(names.length > 20);
  const issues = names.flatMap((name) =>
    ["columns", true].flatMap((types) =>
      messagesOf(Deno.readFileSync(new URL(name, folder)), { header, types }).split("\n")
        .filter(Boolean).map((message) => `${name} ${message}`)
    )
  );
  assert.deepEqual(issues, []);
});
