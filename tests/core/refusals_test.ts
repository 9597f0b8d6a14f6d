// Wrong options and wrong input, each with the words that it is refused in.
import assert from "node:assert/strict";
import * as csv from "../../mod.ts";
import * as core from "../../src/core/mod.ts";

const { parse, pipe, stringify, toArray, validateDialect } = csv;
const run = (source, ...stages) => pipe(source, ...stages, toArray);
const typed = (type) => () => parse("a\n1", { header: true, types: { a: type } });
const written = (column) => () => stringify([{ a: 1 }], { columns: [{ value: "a", ...column }] });
const plan = (options, file = new Blob(["a,b\n1,2\n"])) =>
  csv.planSplits(file, { parts: 1, ...options });

const REFUSED = {
  "a new name that is no string": [
    () => parse("a", { header: true, rename: { a: 1 } }),
    /rename must be/,
  ],
  "a list for new names": [() => parse("a", { header: true, rename: ["b"] }), /rename must be/],
  "null for options": [() => stringify([], null), /options must be an object, not null/],
  "null for types": [() => parse("a", { types: null }), /types must be/],
  "a number for types": [() => parse("a", { types: 1 }), /types must be/],
  "a count below zero": [() => parse("a", { skipRows: -1 }), /skipRows must be a whole number/],
  "a limit of zero": [
    () => parse("a", { maxColumns: 0 }),
    /maxColumns must be a whole number above 0/,
  ],
  "a first year with no century behind it": [
    () => parse("a", { firstYear: 9901 }),
    /from 0 to 9900/,
  ],
  "a first year below zero": [() => parse("a", { firstYear: -1 }), /from 0 to 9900/],
  "a digit between thousands": [
    typed({ type: "number", thousands: "1" }),
    /one character that is no digit/,
  ],
  "one mark for two things": [
    typed({ type: "number", decimal: ",", thousands: "," }),
    /must differ/,
  ],
  "a pattern for numbers": [typed({ type: "number", format: "yyyy" }), /format is for dates/],
  "a pattern without a year": [typed({ type: "date", format: "dd.MM" }), /has no year/],
  "a day without its month": [typed({ type: "date", format: "dd.yyyy" }), /a day but no month/],
  "a month between hours and seconds": [
    typed({ type: "date", format: "yyyy HHMMss" }),
    /a month in its time/,
  ],
  "an empty candidate": [() => parse("a", { detect: { delimiters: [""] } }), /not empty/],
  "a split that no plan has made": [() => parse("a", { split: {} }), /what planSplits gives/],
  "over 100 decimals": [written({ decimals: 101 }), /up to 100/],
  "null for quote modes": [() => stringify([], { quoteMode: null }), /quoteMode must be/],
  "a quote mode for no column": [
    () => stringify([{ a: 1 }], { quoteMode: { b: "always" } }),
    /"b", which is no column/,
  ],
  "a delimiter that the encoding lacks": [
    () => csv.writeCsv({ delimiter: "→", encoding: "latin1" }),
    /the dialect holds "→"/,
  ],
  "half a character as the core's delimiter": [
    () => core.parse("a", { delimiter: "\ud800" }),
    /marks must differ/,
  ],
  "a dump in the core's tokenizer": [
    () => run("a", csv.detectDialect({ backslashes: "postgresql" }), core.tokenize()),
    /reads no dump/,
  ],
  "null for a chunk": [
    () => run([null], csv.tokenize()),
    /expected a string or a Uint8Array, not null/,
  ],
  "signed bytes": [() => run([new Int8Array(1)], csv.tokenize()), /not Int8Array/],
  "records to be named": [
    () => run([{ a: 1 }], csv.withHeaders()),
    /expected rows as arrays, not Object/,
  ],
  "indexed rows to be named": [
    () => run([csv.CsvRow.fromCells([1], ["a"])], csv.withHeaders()),
    /have names already/,
  ],
  "null for a row": [
    () => stringify([["a"], null]),
    /expected rows as arrays or records, not null/,
  ],
  "a function in a cell": [() => stringify([["a", () => {}]]), /cell 2 that is a function/],
  "a symbol in a cell": [() => stringify([[Symbol()]]), /cell 1 that is a symbol/],
  "an invalid date under a pattern": [
    () => stringify([[new Date(NaN)]], { dateFormat: "yyyy" }),
    /an invalid date/,
  ],
  "a day before Excel's first": [
    () => stringify([[new Date("1899-12-30")]], { dateFormat: "excel" }),
    /before 1900/,
  ],
  "a year that two digits cannot spell": [
    () => stringify([[new Date("2069-01-01")]], { dateFormat: "yy" }),
    /in the year 2069/,
  ],
  "a validator that is none": [() => csv.validate({}), /expected a Standard Schema/],
  "a number among unique fields": [
    () => csv.importCsv("a", { unique: [["a", 1]] }),
    /unique must be/,
  ],
  "an empty list of unique fields": [() => csv.importCsv("a", { unique: [[]] }), /unique must be/],
  "loose names without a header": [
    () => parse("", { header: true, looseNames: true }),
    /looseNames needs a header/,
  ],
  "a selected name in an empty file": [
    () => parse("", { header: true, looseNames: true, select: ["a"] }),
    /select names the column "a", but the input has no header/,
  ],
  "a name in both types and select, in an empty file": [
    () => parse("", { header: true, looseNames: true, select: ["a"], types: { a: "number" } }),
    /types and select name the column "a"/,
  ],
  "a file that has no ranges": [() => plan({}, { size: 1 }), /expected a file as \{ size, read \}/],
  "a file without a size": [() => plan({}, { read() {} }), /expected a file as \{ size, read \}/],
  "ranges that are text": [() => plan({}, { size: 1, read: () => "a" }), /read must give bytes/],
  "minus zero in a split": [() => plan({ emptyValue: -0 }), /a split is plain JSON/],
  "infinity in a split": [() => plan({ emptyValue: Infinity }), /a split is plain JSON/],
  "an object for empty cells in a split": [() => plan({ emptyValue: {} }), /a split is plain JSON/],
  "text for a split": [
    async () => run("a,b\n1,2\n", csv.readCsv((await plan({}))[0].options)),
    /a split is read from bytes/,
  ],
  "a number for a stage": [() => pipe("a", 1), /expected a stage, not number$/],
  "a transform stream for a stage": [
    () => pipe("a", new TransformStream()),
    /wrap it in fromTransformStream/,
  ],
  "null for a source": [() => pipe(null), /a Blob or a Response, not null/],
  "text to be decoded": [() => run("a", csv.decodeText()), /expected bytes, not string/],
  "text to be counted": [() => run("a", csv.progress(() => {})), /progress counts bytes/],
  "two values for one JSON text": [() => run([1, 2], csv.json.encoder), /JSON holds one value/],
};

for (const [what, [call, words]] of Object.entries(REFUSED)) {
  Deno.test(`${what} is refused`, () => assert.rejects(async () => await call(), words));
}

const PROBLEMS = [
  [{ delimiter: 1 }, "delimiter must be a string"],
  [{ delimiter: "\ud800" }, "delimiter holds half a character"],
  [
    { backslashes: "postgresql", delimiter: "x" },
    'delimiter "x" could not be escaped with a backslash',
  ],
  [{ backslashes: "postgresql", trim: true }, "trim does not go with backslashes"],
  [{ comment: "#!", newline: "!!" }, 'comment "#!" shares a character with the line end'],
  [{ comment: "#!", newline: "!" }, 'comment "#!" holds a line end'],
  [
    { comment: "!", newline: "!!" },
    'comment "!" and newline "!!" cannot be told apart: one starts with the other',
  ],
  [
    { quote: "<", endQuote: ">", escape: "\\>" },
    'escape "\\\\>" shares a character with the end quote',
  ],
  [{ escape: "~~" }, 'escape "~~" can overlap itself'],
  [
    { quote: "<", endQuote: "> >" },
    'endQuote "> >" can overlap itself, and shares a character with what may follow it',
  ],
];

for (const [dialect, problem] of PROBLEMS) {
  Deno.test(`the one problem of ${JSON.stringify(dialect)} is that ${problem}`, () => {
    assert.deepEqual(validateDialect(dialect), [problem]);
  });
}

Deno.test("a comment that shares nothing with the line end is no problem", () => {
  assert.deepEqual(validateDialect({ comment: "#", newline: "!!" }), []);
});

Deno.test("a transform stream runs only once", async () => {
  const stage = csv.fromTransformStream(new TransformStream());
  assert.deepEqual(await run([1], stage), [1]);
  await assert.rejects(run([2], stage), /runs only once/);
});
