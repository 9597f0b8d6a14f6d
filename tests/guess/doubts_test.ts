// Input that is valid, or nearly so, and yet easy to misread.
import assert from "node:assert/strict";
import { parse, sniff } from "../../mod.ts";
import { packageRoot } from "../../tools/packages.ts";
import { bytesOf, issuesOf, lines, messagesOf, readBothWays } from "../support.ts";

const header = true;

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
