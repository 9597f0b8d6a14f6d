import assert from "node:assert/strict";
import {
  CsvError,
  CsvRow,
  detach,
  flatten,
  inferTypes,
  map,
  parse,
  parseRows,
  pipe,
  readCsv,
  skip,
  stringify,
  toArray,
  tokenize,
  validateDialect,
  withHeaders,
} from "../../mod.ts";
import { issuesOf, lines, passThrough, readBothWays } from "../support.ts";

const header = true;

const CASES = {
  "nothing": ["", {}, []],
  "quoted marks": ['"a,b","c""d","e\r\nf"\n', {}, [["a,b", 'c"d', "e\r\nf"]]],
  "every line end": ["a\r\nb\nc\rd\r\r\ne", { skipEmptyLines: false }, [
    ["a"],
    ["b"],
    ["c"],
    ["d"],
    ["e"],
  ]],
  "a line end that was given, and no other": ["a\nb\r\nc", { newline: "\r\n" }, [["a\nb"], ["c"]]],
  "marks of any length": [
    "[[a]]]]b]]::c;;d::[[;;]]",
    { delimiter: "::", quote: "[[", endQuote: "]]", newline: ";;" },
    [["a]]b", "c"], ["d", ";;"]],
  ],
  "an escape that escapes only quotes and itself": ['"a\\"\\\\\\n",b\\', { escape: "\\" }, [[
    'a"\\\\n',
    "b\\",
  ]]],
  "comments, but not inside quotes": ['//"x\na,"\n//b"\n//', { comment: "//" }, [["a", "\n//b"]]],
  "padding outside quotes": [' a\t, " b " ,\n', { trim: true }, [["a", " b ", ""]]],
  "empty cells between tabs when trimming": ["a\t\t b\n", { delimiter: "\t", trim: true }, [[
    "a",
    "",
    "b",
  ]]],
  "runs of spaces as one delimiter": ["  a   b \n", { delimiter: " ", trim: true }, [["a", "b"]]],
  "spaces after a closing quote": ['"a"  ,b', {}, [["a", "b"]]],
  "a final Ctrl-Z": ["a\x1a,b\r\n\x1a", {}, [["a\x1a", "b"]]],
  "empty lines on request": ["a\n\nb\n", { skipEmptyLines: false }, [["a"], [""], ["b"]]],
  "no blank rows when greedy": ['a,b\n , \n"",""\n" ",\n', { skipEmptyLines: "greedy" }, [[
    "a",
    "b",
  ], [" ", ""]]],
  "past skipped rows": ["x\n\na,b\n", { skipRows: 2 }, [["a", "b"]]],
  "selected positions": ["a,b,c\nd\n", { select: [2, 0] }, [["c", "a"], ["", "d"]]],
  "given names": ["1,2\n", { header: ["x", "y"] }, [{ x: "1", y: "2" }]],
  "a short first row as data, when the names are given": ["a\nb,c\nd,e", { header: ["x", "y"] }, [
    { x: "a", y: "" },
    { x: "b", y: "c" },
    { x: "d", y: "e" },
  ]],
  "made-up names where there is no header": ["1,2\n3,4", { header: "auto" }, [{
    column_1: "1",
    column_2: "2",
  }, { column_1: "3", column_2: "4" }]],
  "names that a repeat must not take": ["a,a,a_2\n1,2,3", { header }, [{
    a: "1",
    a_3: "2",
    a_2: "3",
  }]],
  "renamed and selected columns": ["A,B\n1,2", { header, rename: { B: "b" }, select: ["b"] }, [{
    b: "2",
  }]],
  "a delimiter at the end of every line": ["a,b,\n1,2,\n", { header }, [{ a: "1", b: "2" }]],
  "a delimiter at the end of data lines": ["a,b\n1,,\n", { header, strict: true }, [{
    a: "1",
    b: "",
  }]],
  "a missing cell as an empty one": ["a,b\n1", { header, emptyValue: null }, [{ a: "1", b: null }]],
  "a transform after typing": [
    "a,b\n1,x",
    { header, types: true, transform: (value, index, name) => `${typeof value} ${index} ${name}` },
    [{ a: "number 0 a", b: "string 1 b" }],
  ],
};

for (const [name, [text, options, rows]] of Object.entries(CASES)) {
  Deno.test(`reads ${name}`, async () => assert.deepEqual(await readBothWays(text, options), rows));
}

Deno.test("each tolerated fault is reported where an editor shows it", () => {
  const text = 'a,b\n"x\ny",🙂3"\n"p"q",2\n1\n1,2,3\n1,"open\n5,6\n';
  assert.deepEqual(issuesOf(text), [
    "stray_quote 3:6",
    "stray_quote 4:3",
    "too_few_fields 5:1",
    "too_many_fields 6:5",
    "unclosed_quote 7:3",
  ]);
  assert.deepEqual(issuesOf("sep=,\n#c\na,a\n", { header, comment: "#" }), [
    "duplicate_header 3:3",
  ]);
  assert.deepEqual(issuesOf("Stock\n\na,b\n1,2\n", { header }), ["title_skipped 1:1"]);
});

Deno.test("an error has the fields of an issue, and says what helps", () => {
  const text = `${lines(100, () => "a,b")}c,"d`;
  assert.throws(() => parse(text, { strict: true }), (error) => {
    assert.ok(error instanceof CsvError);
    const { name, code, line, column, record, excerpt } = error;
    assert.deepEqual([name, code, line, column, record, excerpt], [
      "CsvError",
      "unclosed_quote",
      101,
      3,
      101,
      'c,"d',
    ]);
    return /^line 101, column 3: .*quote: null/.test(error.message);
  });
});

Deno.test("an excerpt ends with its record", () => {
  const options = { newline: "|", comment: "#", strict: true };
  assert.throws(() => parse("a,b|c|#note|", options), { code: "too_few_fields", excerpt: "c" });
});

Deno.test("limits stop an endless record at the line where it began", async () => {
  for (
    const [piece, options] of [["x", { maxRecordSize: 5000 }], [",", {}], ['\n""', {
      maxRecordSize: 5000,
    }]]
  ) {
    const endless = function* () {
      yield piece === "," ? "a,b\n" : 'a,b\n"';
      while (true) yield piece.repeat(1000);
    };
    await assert.rejects(toArray(pipe(endless(), readCsv(options))), {
      code: "limit_exceeded",
      line: 2,
    });
  }
  assert.deepEqual(parse("abc\r\n", { maxRecordSize: 3, maxColumns: 1 }), [["abc"]]);
  assert.throws(() => parse("abcd\n", { maxRecordSize: 3 }), { code: "limit_exceeded" });
});

Deno.test("bad options throw before any input is read", () => {
  assert.throws(() => readCsv({ delimeter: ";" }), {
    code: "invalid_options",
    message: /"delimiter"/,
  });
  for (
    const options of [
      { skipRows: -1 },
      { encoding: "x" },
      { quote: "" },
      { types: { a: "int" } },
      { select: ["a"] },
      { detect: { delimiter: [] } },
      null,
    ]
  ) {
    assert.throws(() => readCsv(options ?? "header"), { code: "invalid_options" });
  }
  assert.throws(() => parse(new Blob([])), { name: "TypeError", message: /Uint8Array/ });
});

Deno.test("validateDialect lists every problem", () => {
  assert.deepEqual(validateDialect({ delimiter: "|", quote: "<<", endQuote: ">>" }), []);
  assert.equal(validateDialect({ delimiter: "", quote: "**", newline: "*" }).length, 2);
  assert.match(validateDialect({ delimiter: "a\nb" })[0], /line end/);
  assert.match(validateDialect({ newline: "\n,", comment: ",\n" })[0], /comment/);
});

Deno.test("a block can be iterated as tokens", async () => {
  assert.deepEqual(await toArray(pipe('a,"b\n""",c\n', tokenize(), flatten())), [
    { text: "a", quoted: false, line: 1, column: 1, record: 1, index: 0 },
    { text: 'b\n"', quoted: true, line: 1, column: 3, record: 1, index: 1 },
    { text: "c", quoted: false, line: 2, column: 5, record: 1, index: 2 },
  ]);
});

Deno.test("quoting travels with a row unseen, also in wide rows and through a generator", async () => {
  for (const width of [0, 40]) {
    const rows = await toArray(readCsv()(lines(99, () => `${"x,".repeat(width)}"1",1`)));
    assert.deepEqual(Reflect.ownKeys(rows[98]).slice(width + 2), ["length"]);
    const typed = await toArray(pipe(rows, inferTypes()));
    assert.deepEqual(typed[98].slice(width), ["1", 1]);
    assert.deepEqual(rows[98].slice(width), ["1", "1"]);
  }
  assert.deepEqual(await toArray(pipe([["1"]], inferTypes())), [[1]]);
});

Deno.test("names keep their spelling, and missing cells their value, in either order", async () => {
  const types = inferTypes({ emptyValue: null });
  for (const stages of [[types, passThrough, withHeaders()], [withHeaders(), passThrough, types]]) {
    const records = await toArray(pipe('1.50,TRUE,\n"1",2', tokenize(), parseRows(), ...stages));
    assert.deepEqual(records, [{ "1.50": "1", TRUE: 2, column_3: null }]);
  }
  const late = pipe("x\n1.50\n2", readCsv(), inferTypes(), skip(1), withHeaders());
  assert.deepEqual(await toArray(late), [{ "1.50": 2 }]);
});

Deno.test("hostile names are ordinary keys on the fast path too", () => {
  const names = ["__proto__", "constructor", '"});throw 1//', "${x}"];
  const last = parse(stringify([names, ...Array(99).fill([1, 2, 3, 4])]), { header })
    .at(-1);
  assert.deepEqual(Object.entries(last), [["__proto__", "1"], ["constructor", "2"], [
    '"});throw 1//',
    "3",
  ], ["${x}", "4"]]);
  assert.equal(Object.getPrototypeOf(last), Object.prototype);
});

Deno.test("a CsvRow is an array that answers to names", () => {
  const row =
    parse(`part,length\n${lines(99, () => "bolt,40")}`, { header, indexed: true, types: true })[98];
  assert.ok(Array.isArray(row) && row instanceof CsvRow);
  assert.deepEqual([row[0], row.part, row.length, row.get("length")], ["bolt", "bolt", 2, 40]);
  row.part = "nut";
  row.set("length", 9);
  assert.deepEqual(row.toObject(), { part: "nut", length: 9 });
  assert.deepEqual(row.map(String), ["nut", "9"]);
  assert.equal(JSON.stringify(row), '["nut",9]');
  assert.equal(detach(row).part, "nut");
  assert.throws(() => row.set("mass", 1), RangeError);
});

Deno.test("a callback may parse something else in the middle of a block", () => {
  const transform = (value) => parse(`${value};x\n`).at(0).at(0);
  assert.deepEqual(parse(lines(99, (n) => `${n},b`), { transform })[98], ["98", "b"]);
});

Deno.test("detach copies cells, rows and records", async () => {
  const records = pipe("a,b\n1,2024-01-01", readCsv({ header, types: { b: "date" } }), map(detach));
  assert.deepEqual(await toArray(records), [{ a: "1", b: new Date("2024-01-01") }]);
  assert.deepEqual(detach(["x", 1]), ["x", 1]);
});

const TABLE = `id,day,note,n\n${lines(5, (n) => `${n},2024-01-0${n + 1},"a, b",1.5`)}`;
const REPAIRS = {
  "a surplus empty cell, by the shape of the columns": ["7,2024-01-09,,x,\n", [[
    "7",
    "2024-01-09",
    "x",
    "",
  ]]],
  "a row with another delimiter": ["7;2024-01-09;x;2.5\n", [["7", "2024-01-09", "x", "2.5"]]],
  "a quote that swallows the next row": [
    '7,2024-01-09,x,"2\n8,2024-01-10,"y",3\n',
    [["7", "2024-01-09", "x", '"2'], ["8", "2024-01-10", "y", "3"]],
  ],
  "a quote that never closes": ['7,"2024-01-09,x,2\n', [["7", '"2024-01-09', "x", "2"]]],
};

for (const [name, [damage, rows]] of Object.entries(REPAIRS)) {
  Deno.test(`repair mends and reports ${name}`, async () => {
    assert.deepEqual((await readBothWays(TABLE + damage, { repair: true })).slice(6), rows);
    assert.match(issuesOf(TABLE + damage, { repair: true }).join(), /^repaired 7:\d+$/);
  });
}

Deno.test("repair leaves what it cannot mend, and reports it", () => {
  const text = `${TABLE}this is a footer\n1,2,3,4,5\n`;
  assert.deepEqual(parse(text, { repair: true }), parse(text));
  assert.deepEqual(issuesOf(text, { repair: true }), ["too_few_fields 7:1", "too_many_fields 8:9"]);
});
