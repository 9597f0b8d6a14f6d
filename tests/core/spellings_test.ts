import assert from "node:assert/strict";
import { csvCodec, inferSchema, parse, parseColumns, stringify } from "../../mod.ts";
import { issuesOf, lines, messagesOf } from "../support.ts";

const header = true;
const day = (iso) => new Date(iso);
const table = (cells) => `id\tv\n${lines(cells.length, (n) => `${n}\t${cells[n]}`)}`;
const optionsFor = (type) => ({ header, types: type === "columns" ? type : { v: type } });

/** A column's values, having checked that they are the same where the fast paths take over. */
function column(cells, type) {
  const values = parse(table(Array(1200).fill(cells).flat()), optionsFor(type)).map(({ v }) => v);
  const first = values.slice(0, cells.length);
  assert.deepEqual(values.slice(-cells.length), first);
  return first;
}

const READ = [
  ["the minus sign of Unicode", "columns", ["900,5", "−14,5"], [900.5, -14.5]],
  ["losses in brackets", "columns", ["1,200.50", "(14.50)", "3.00"], [1200.5, -14.5, 3]],
  ["a minus behind", "columns", ["12.5", "3", "14.5-"], [12.5, 3, -14.5]],
  ["text that is wrapped for Excel", "columns", ['="007"', '"=""12"""', "x"], ["007", "12", "x"]],
  [
    "month names",
    "columns",
    ["25 MAR 2024", "2-Apr-2024", "Sept. 3rd, 2024", "Mon, 25 Mar 2024 10:30:00 GMT", "05JAN2024"],
    ["2024-03-25", "2024-04-02", "2024-09-03", "2024-03-25T10:30Z", "2024-01-05"].map(day),
  ],
  ["dollars", "number", ["$1,200.00", "($14.50)", "-$2.75", "$-3", "$ (4)", "5"], [
    ...[1200, -14.5, -2.75, -3, -4, 5],
  ]],
  ["euros", "number", ["1.200,50\u00a0€", "-3,00 €", "7,25- €"], [1200.5, -3, -7.25]],
  ["currency codes", "number", ["CHF 1'200.50", "-3 CHF"], [1200.5, -3]],
  ["large amounts", "bigint", ["¥9007199254740993", "(¥5)"], [9007199254740993n, -5n]],
  ["percentages", "percent", ["7%", "0.35 %", "-110%", "(1.1%)", "0", ""], [
    ...[0.07, 0.0035, -1.1, -0.011, 0, null],
  ]],
  ["percentages with a comma", "percent", ["7,5 %", "%12,25"], [0.075, 0.1225]],
  ["years of two digits", { type: "date", format: "dd.MM.yy" }, ["1.3.68", "02.04.69"], [
    ...["2068-03-01", "1969-04-02"].map(day),
  ]],
  ["dates of digits", { type: "date", format: "yyyyMMddHHmm" }, ["202403251030"], [
    day("2024-03-25T10:30Z"),
  ]],
  [
    "patterns with words and zones",
    { type: "date", format: "EEE MMMM d 'at' h:mm:ss.SSS a XXX yyyy" },
    ["Mon March 25 at 1:05:09.250 PM +02:00 2024"],
    [day("2024-03-25T11:05:09.250Z")],
  ],
  ["months", { type: "date", format: "MMM-yy" }, ["Oct-14"], [day("2014-10-01")]],
];

for (const [name, type, cells, values] of READ) {
  Deno.test(`${name} are read, and raise no issue`, () => {
    assert.deepEqual(column(cells, type), values);
    assert.deepEqual(issuesOf(table(cells), optionsFor(type)), []);
  });
}

const KEPT = {
  "footnote marks": ["12", "(1)", "14", "15"],
  "standard errors beside a minus": ["-0.52", "0.4", "(0.13)"],
  "standard errors under each estimate": ["0.52", "(0.13)", "1.20", "(0.40)"],
  "open ranges": ["12", "5", "7", "65-"],
  "currencies": ["$5.00", "$6.50"],
  "currency codes": ["USD 5.00", "USD 6.50"],
  "percent signs": ["5%", "6%"],
};

for (const [name, cells] of Object.entries(KEPT)) {
  Deno.test(`inference keeps ${name} as text, and says so`, () => {
    assert.deepEqual(column(cells, "columns"), cells);
    assert.match(issuesOf(table(cells), optionsFor("columns")).join(), /^untyped_column \S+$/);
  });
}

Deno.test("words that look a little like dates or amounts stay text", () => {
  for (const cell of ["25 Mar 24", "12 Elm 2024", "Tue, 25 Mar 2024", "May 2024", "- 5", "5 LBS"]) {
    assert.deepEqual(column([cell], "columns"), [cell]);
  }
});

const REFUSED = [
  ["date", ["30 Feb 2024"], /line 2, column 3: "30 Feb 2024" .* no such day/],
  [{ type: "date", format: "dd.MM.yy" }, ["31.04.24"], /"31.04.24" .* no such day/],
  [{ type: "date", format: "dd.MM.yy" }, ["2024-01-31"], /does not follow the pattern "dd.MM.yy"/],
  ["number", ["$5.00", "7", "€6.00"], /line 4.* "€6.00" .* is in €, but the column is in \$/],
  ["number", [...Array(3000).fill("$5"), "6 EUR"], /line 3002.* is in EUR/],
  ["number", ["$5 USD"], /not a valid number/],
  ["number", ["(-5)"], /not a valid number/],
  ["number", ["5 LBS"], /not a valid number/],
  ["number", ["1,200 €"], /thousands or a fraction/],
  ["percent", ["5%", "7"], /"7" .* has no % sign/],
];

Deno.test("what cannot be read is an error that names the cause", () => {
  for (const [type, cells, message] of REFUSED) {
    assert.throws(() => parse(table(cells), optionsFor(type)), { field: "v", message });
  }
});

Deno.test("a pattern that makes no sense is refused before anything is read", () => {
  const patterns = {
    "DD.MM.YYYY": /has DD, which means nothing/,
    "dd.mm.yyyy": /MM is the month/,
    "yyyy-MM-dd HH:MM": /mm is the minutes/,
    "yyyy-MM-dd hh:mm": /AM or PM/,
    "dd.MM": /no year/,
    "yyyy dd": /no month/,
    "yyyy-MM-dd-dd": /twice/,
    "Mdyy": /side by side/,
    "yyyy 'at": /never closed/,
    "": /no year/,
  };
  for (const [format, message] of Object.entries(patterns)) {
    const code = "invalid_options";
    assert.throws(() => parse("", optionsFor({ type: "date", format })), { code, message });
  }
  assert.throws(() => parse("", optionsFor({ type: "number", format: "0.0" })), /is for dates/);
  assert.throws(() => stringify([], { dateFormat: "YYYY" }), /means nothing/);
});

Deno.test('"cells" types quoted cells too', () => {
  const rows = parse('"12","true","007","",x\n'.repeat(99), { types: "cells", emptyValue: null });
  assert.deepEqual(rows, Array(99).fill([12, true, "007", "", "x"]));
});

Deno.test("what inference finds can be given as types, and percentages make a typed array", () => {
  const text = table(["1,200.50", "(14.50)"]);
  const types = inferSchema(text);
  assert.deepEqual(types.v, { type: "number", decimal: ".", thousands: "," });
  assert.deepEqual(parse(text, { header, types })[1], { id: 1, v: -14.5 });
  const { columns } = parseColumns(table(["7%", ""]), optionsFor("percent"));
  assert.deepEqual(columns[1], Float64Array.of(0.07, NaN));
});

Deno.test("a codec writes percentages and patterned dates as it reads them", () => {
  const types = { share: "percent", from: { type: "date", format: "yyyyMMdd" }, to: "date" };
  const codec = csvCodec({ header, delimiter: ";", decimal: ",", dateFormat: "d.M.yy", types });
  const records = [{ share: 0.075, from: day("2024-03-05"), to: day("1999-04-02") }];
  assert.equal(codec.encode(records), "share;from;to\r\n7,5%;20240305;2.4.99");
  assert.deepEqual(codec.decode(codec.encode(records)), records);
});

Deno.test("a late loss in brackets is told, as the sample has not proved its sign", () => {
  const text = table([...Array(1500).fill("2.50"), "(1.25)"]);
  assert.match(messagesOf(text, optionsFor("columns")), /^line 1502.*type "number" if it is$/);
});
