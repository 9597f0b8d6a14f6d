// Single columns with their right values, and with what is to be told of them.
import assert from "node:assert/strict";
import { z } from "zod";
import {
  csvCodec,
  importCsv,
  importRows,
  parse,
  pipe,
  readColumns,
  stringify,
  toArray,
} from "../../mod.ts";
import * as core from "../../src/core/mod.ts";
import { lines, messagesOf } from "../support.ts";

const header = true;
const day = (iso) => new Date(iso);
const table = (name, cells, other = () => "x") =>
  `${name}|k\n${lines(cells.length, (at) => `${cells[at]}|${other(at)}`)}`;
const TEXT = Symbol("the cells as they are");

/** The values of a first column, and the severity and the message of each issue. */
async function imported(text, options) {
  const { records, issues } = await importCsv(text, { header, table: false, ...options });
  const told = issues.map(({ severity, message }) => `${severity} ${message}`);
  return [records.map((record) => Object.values(record)[0]), told.join("\n")];
}

const as = (type) => ({ types: [type] });
const dated = (format) => as({ type: "date", format });

/** By what is shown: the column's name, its cells, their values, what is told, and the options. */
const COLUMNS = {
  "exact decimals keep their places": [
    "v",
    ["-1.200,50 €", "0,123456789012345678 €", ",5 €", "007 €", "12,- €", "1,50E+2", "2,5e-7"],
    ["-1200.50", "0.123456789012345678", "0.5", "7", "12.00", "150", "0.00000025"],
    /^$/,
    as("decimal"),
  ],
  "a huge exponent is no decimal": ["v", ["1e9999"], [], /not a valid decimal/, as("decimal")],
  "a column that would be rounded stays text": [
    "v",
    ["1.50", "99999999999999.99", "0.123456789012345678"],
    TEXT,
    /^warning line 3.*stays text.*"decimal" to keep them$/,
  ],
  "columns keeps digits that a number would change": [
    "v",
    ["1.50", "99999999999999.99"],
    TEXT,
    /^warning line 3.*"decimal"/,
    { types: "columns" },
  ],
  "the digits that programs print are no news": [
    "v",
    ["0.10000000000000001", "1.000000000000000056e-01", "562949953421312.12"],
    [0.1, 0.1, 562949953421312.1],
    /^$/,
  ],
  "versions stay text": ["firmware", ["1.2", "2.0"], TEXT, /^info line 3.*version/],
  "a tenth version beside a first stays text": ["v", ["1.1", "1.10"], TEXT, /^warning.*version/],
  "prices with needless zeros are no versions": [
    "v",
    ["1.1", "1.10", "2.50"],
    [1.1, 1.1, 2.5],
    /^$/,
  ],
  "rounded barcodes stay text": ["EAN", ["4.00638E+12"], TEXT, /^warning.*spreadsheet/],
  "other rounded numbers are told": [
    "v",
    ["17", "4.00638E+12"],
    [17, 4.00638e12],
    /^warning line 3/,
  ],
  "large measurements are no news": ["v", ["1.5", "4.00638E+12"], [1.5, 4.00638e12], /^$/],
  "cents show the thousands": ["v", ["-36,40", "-1.000", "2.000"], [-36.4, -1000, 2000], /^$/],
  "both marks are read, and told": [
    "v",
    ["1.5", "2,5"],
    [1.5, 2.5],
    /^warning.*another decimal mark/,
  ],
  "one slip costs no other row": [
    "v",
    ["1,5", ...Array(30).fill("2.25"), "1.125"],
    [1.5, ...Array(30).fill(2.25), 1.125],
    /^warning line 2[^\n]*$/,
    as("number"),
  ],
  "a given mark refuses the other": ["v", ["€1.50"], [], /"decimal":"\."/, {
    ...as("number"),
    decimal: ",",
  }],
  "the usual currency is the column's": [
    "v",
    ["€1", "$2", "$3"],
    [2, 3],
    /"€1".*is in €/,
    as("number"),
  ],
  "a whole price is not negative": ["v", ["5.-", "5.50-"], [5, -5.5], /^$/, as("number")],
  "any mark between thousands can be given": [
    "v",
    ["1_200.5"],
    [1200.5],
    /^$/,
    as({
      type: "number",
      thousands: "_",
    }),
  ],
  "currencies are the same in every runtime": ["v", ["5 DEM", "6 DEM"], [5, 6], /^$/],
  "a code that only some runtimes know is none": ["v", ["5.50 ADP"], TEXT, /^warning/],
  "mostly numbers are told": ["v", ["1", "2", "many"], TEXT, /^info line 4/],
  "a spreadsheet's truth in other languages": [
    "v",
    ["WAHR", "faux", "Verdadero", "ЛОЖЬ", "yanlış"],
    [true, false, true, false, false],
    /^$/,
    as("boolean"),
  ],

  "the year may be first": [
    "v",
    ["24-07-25", "24-Mar-05", "Mar 15 24"],
    ["2024-07-25", "2024-03-05", "2024-03-15"].map(day),
    /^$/,
    {
      dateOrder: "ymd",
    },
  ],
  "a year of four digits is not first": ["v", ["25/03/2024"], [day("2024-03-25")], /^$/, {
    dateOrder: "ymd",
  }],
  "the century can be given": [
    "born",
    ["23/10/24", "23/10/25"],
    ["2024-10-23", "1925-10-23"].map(day),
    /^$/,
    {
      firstYear: 1925,
      dateOrder: "dmy",
    },
  ],
  "a column has its own century": [
    "v",
    ["10/64"],
    [day("1964-10-01")],
    /^$/,
    as({
      type: "date",
      format: "MM/yy",
      firstYear: 1900,
    }),
  ],
  "a birth in the future stays text": ["DOB", ["23/10/64"], TEXT, /^warning.*pass firstYear$/, {
    dateOrder: "dmy",
  }],
  "an upload rejects it": [
    "DOB",
    ["23/10/64", "23/10/05"],
    [day("2005-10-23")],
    /^error.*firstYear$/,
    {
      ...as("date"),
      dateOrder: "dmy",
    },
  ],
  "a pattern reads it, and tells": [
    "DOB",
    ["10/64"],
    [day("2064-10-01")],
    /^warning/,
    dated("MM/yy"),
  ],
  "a series does not wrap": ["v", ["25-Dec-68", "25-Dec-69"], TEXT, /^warning line 2.*firstYear$/],
  "a log that is continuous only with the year first stays text": [
    "v",
    ["23.06.14 23:45", "23.06.15 00:00"],
    TEXT,
    /^warning.*start or end with its year/,
  ],
  "one day of such a log is told": [
    "v",
    ["23.06.14 23:45"],
    [day("2014-06-23T23:45Z")],
    /^warning.*"ymd"/,
  ],
  "days that are continuous in another order are told": [
    "v",
    ["03/01/2024", "03/02/2024", "03/03/2024"],
    ["2024-01-03", "2024-02-03", "2024-03-03"].map(day),
    /^warning line 2.*pass dateOrder: "mdy" if it is$/,
    { locale: "en-GB" },
  ],
  "the ends of years are no such days": [
    "v",
    ["31.12.21", "31.12.22", "31.12.23"],
    ["2021-12-31", "2022-12-31", "2023-12-31"].map(day),
    /^$/,
  ],
  "many first numbers are days, and no versions": [
    "v",
    [1, 2, 3, 4, 5, 6, 7, 25].map((first) => `${first}.3.24`),
    [1, 2, 3, 4, 5, 6, 7, 25].map((first) => new Date(Date.UTC(2024, 2, first))),
    /^$/,
  ],
  "few of them are told": ["v", ["1.3.24", "2.3.24"], TEXT, /^warning.*a date or a code/],
  "both orders are read, and told": [
    "v",
    ["25/04/2024", "04/26/2024", "03/04/2024"],
    ["2024-04-25", "2024-04-26"].map(day),
    /^warning line 2.*another order.*\nerror line 4.*day or the month/,
    as("date"),
  ],
  "the name of winter time settles no time in summer": [
    "Time (CET)",
    ["2023-06-14 12:00:00"],
    TEXT,
    /^warning.*stays text; pass timeZone$/,
  ],
  "timeZone settles it": ["Time (CET)", ["2023-01-14 12:00"], [day("2023-01-14T11:00Z")], /^$/, {
    timeZone: "Europe/Berlin",
  }],
  "UTC in the heading is no news": [
    "GMT+00:00",
    ["2023-06-14 12:00"],
    [day("2023-06-14T12:00Z")],
    /^$/,
  ],
  "a zone says nothing of days": ["Day (CET)", ["2023-06-14"], [day("2023-06-14")], /^$/],
  "clocks stand anywhere, in many spellings": [
    "v",
    [
      "Tue May 29 12:54:08 PDT 2018",
      "29/May/2018:21:54:08 +0200",
      "2018-05-29-19.54.08",
      "21:54:08 CEST 29.05.2018",
      "May 29, 2018 at 7:54:08 p.m.",
      "2018-05-30 01:24:08 GMT+5:30",
      "2018年5月29日 19時54分08秒",
    ],
    Array(7).fill(day("2018-05-29T19:54:08Z")),
    /^$/,
  ],
  "a time that would be cut stays text": [
    "v",
    ["2024-03-25T08:23:08.459586Z"],
    TEXT,
    /^warning.*milliseconds/,
  ],
  "Buddhist years are read in their locale": ["v", ["29/02/2563"], [day("2020-02-29")], /^$/, {
    locale: "th-TH",
  }],
  "Buddhist years are told elsewhere": ["v", ["18/09/2563"], TEXT, /^warning.*another calendar/],
  "Persian years are told": ["v", ["۱۴۰۳/۰۱/۰۶"], TEXT, /^warning.*another calendar/, {
    locale: "fa",
  }],
  "an English month outranks the start of a Finnish one": [
    "v",
    ["05-Mar-2024"],
    [day("2024-03-05")],
    /^$/,
    {
      locale: "fi-FI",
    },
  ],
  "another month shows the language": [
    "v",
    ["5 listopada 2024", "5 maja 2024"],
    ["2024-11-05", "2024-05-05"].map(day),
    /^$/,
  ],
  "a word before a date is no weekday": ["v", ["before 5 Mar 2024"], TEXT, /^info/],
  "seconds are counted": [
    "v",
    ["1737454920.25", "-1"],
    [day("2025-01-21T10:22:00.250Z"), new Date(-1000)],
    /^$/,
    dated("unix"),
  ],
  "milliseconds are no seconds": ["v", ["1737454920000"], [], /^error/, dated("unix")],
  "a count that a spreadsheet has rounded is refused": [
    "v",
    ["1.73745E+12"],
    [],
    /^error/,
    dated("unix-ms"),
  ],
  "Excel's days pass over its 29 February 1900": [
    "v",
    ["1", "59", "60", "61", "45376,5"],
    ["1900-01-01", "1900-02-28", "1900-03-01", "2024-03-25T12:00Z"].map(day),
    /^error line 4.*no such day[^\n]*$/,
    dated("excel"),
  ],
  "Excel's times are in the zone, midnight too": [
    "v",
    ["45376", "45376.5"],
    ["2024-03-24T23:00Z", "2024-03-25T11:00Z"].map(day),
    /^$/,
    { ...dated("excel"), timeZone: "Europe/Berlin" },
  ],
  "a count under a date's name is told": ["Date", ["45376"], [45376], /^info.*format: "excel"/],
  "a day in digits under no such name is told": [
    "v",
    ["20240325"],
    [20240325],
    /^info.*may be a date/,
  ],
  "a pattern takes a narrow space, and any digits": [
    "v",
    ["3/25/2024 1:05\u202fPM", "３/２５/２０２４ １:０５ PM"],
    Array(2).fill(day("2024-03-25T13:05Z")),
    /^$/,
    dated("M/d/yyyy h:mm a"),
  ],
};

for (const [what, [name, cells, values, told, options]] of Object.entries(COLUMNS)) {
  Deno.test(what, async () => {
    const [read, issues] = await imported(table(name, cells), options);
    assert.deepEqual(read, values === TEXT ? cells : values);
    assert.match(issues, told);
  });
}

Deno.test("a column of the same spelling settles the order, even if it is not selected", async () => {
  const text = (other) => table("v", ["01/04/2024", "02/04/2024"], () => other);
  for (const options of [{}, { select: ["v"] }, { ...as("date"), select: ["v"] }]) {
    const [[first]] = await imported(text("03/25/2024"), options);
    assert.deepEqual(first, day("2024-01-04"));
  }
  assert.equal((await imported(text("25-03-2024")))[0][0], "01/04/2024");
});

Deno.test("one zone in the next column counts, and several leave the times as text", async () => {
  const text = (zone) => table("v", Array(3000).fill("2024-03-25 10:00:00"), zone);
  for (const [zone, hour] of [["PDT", 17], ["+02:00", "08"], ["Europe/Paris", "09"], ["UTC", 10]]) {
    const [[first], issues] = await imported(text(() => zone));
    assert.deepEqual([first, issues], [day(`2024-03-25T${hour}:00Z`), ""]);
  }
  let row = 0;
  const [[first], issues] = await imported(text(() => row++ === 2500 ? "UTC+2" : "UTC+1"));
  assert.equal(first, "2024-03-25 10:00:00");
  assert.match(issues, /^warning line 2[^\n]*pass timeZone$/);
  // A stream cannot know that its later rows have the same.
  const [{ v }] = parse(text(() => "PDT"), { header, types: "auto" });
  assert.equal(v, "2024-03-25 10:00:00");
});

Deno.test("names with two numbers are no dates, and so make a header", () => {
  for (
    const name of ["5-10 persons", "1st quarter 2010", "2013 - 14 Volume", "to 5 Mar 2024 net"]
  ) {
    assert.equal(
      parse(`${name}\tname\n2024-03-25\tAsh\n2024-03-26\tElm\n`, { header: "auto" }).length,
      2,
    );
  }
});

Deno.test("choices are no decimals in a file with decimal points", async () => {
  const text = 'v,score\n1,3.5\n"1,3",4.25\n';
  const [values, told] = await imported(text);
  assert.deepEqual(values, ["1", "1,3"]);
  assert.match(told, /^warning line 3.*may be a list/);
  assert.deepEqual((await imported(text, as("number")))[0], [1, 1.3]);
});

Deno.test("up to 5% of a column may be words, wherever they stand", async () => {
  for (const [words, first] of [[4, 4], [1000, 1000], [1001, "1000.50"]]) {
    const amounts = Array.from(
      { length: 19 * Math.min(words, 1000) },
      (_, at) => `${words + at}.50`,
    );
    const [values] = await imported(table("v", [...Array(words).fill("pending"), ...amounts]));
    assert.deepEqual([values[0], values[words]], [
      "pending",
      words > 1000 ? "1001.50" : first + 0.5,
    ]);
  }
});

Deno.test("an import reads its rows once, however late a column shows its spelling", async () => {
  const text = table("v", [...Array(5000).fill("01/02/2024"), "01/25/2024"]);
  let calls = 0;
  const schema = z.object({ v: z.date() }).refine(() => ++calls);
  const { records } = await importCsv(text, { schema });
  assert.deepEqual([records[0].v, calls], [day("2024-01-02"), 5001]);
  calls = 0;
  await importCsv(text, { transform: () => ++calls });
  assert.equal(calls, 2 * 5001);
});

Deno.test("a stream tells of a value in a column whose sample was empty", async () => {
  const issues = [];
  const text = table("v", [...Array(1500).fill(""), "2.50", "3.50"]);
  const onIssue = ({ code, line }) => issues.push([code, line]);
  await pipe(text, importRows({ header, onIssue }), toArray);
  assert.deepEqual(issues, [["untyped_column", 1502]]);
});

Deno.test("a stream refuses a cell that disproves how it has read the others", () => {
  const amounts = table("v", [...Array(1100).fill("1.201"), "1.200,50"]);
  assert.match(messagesOf(amounts, { header, types: { v: "number" } }), /^line 1102.*not a valid/);
  const dates = table("v", [...Array(1100).fill("03.04.2024"), "03.25.2024"]);
  assert.match(messagesOf(dates, { header, types: { v: "date" } }), /^line 1102.*check dateOrder$/);
});

Deno.test("a stream tells of a minus below brackets that it has taken for signs", () => {
  const text = table("v", [...Array(3000).fill("(14.50)"), "-3"]);
  assert.match(messagesOf(text, { header, types: "columns" }), /^line 3002.*may not be/);
});

Deno.test("exact decimals say so in columns and batches", async () => {
  const [text, options] = [table("v", ["$1,200.50", ""]), { types: { v: "decimal" } }];
  const [{ columns: [column] }] = await pipe(text, readColumns(options), toArray);
  assert.deepEqual([column.type, column.at(0), column.at(1)], ["decimal", "1200.50", null]);
  const { columns } = await importCsv(text, options);
  assert.deepEqual(columns[0], {
    name: "v",
    type: "decimal",
    currency: "$",
    empty: 1,
    words: 0,
    places: 2,
  });
});

Deno.test("the core reads every spelling that needs no guess", async () => {
  const read = (cell, options) =>
    core.pipe([[cell]], core.inferTypes({ types: ["date"], ...options }), core.toArray);
  assert.deepEqual(await read("25. 3. 2024"), [[day("2024-03-25")]]);
  assert.deepEqual(await read("15-Apr-64", { firstYear: 1900 }), [[day("1964-04-15")]]);
  await assert.rejects(read("15-Apr-64"), { code: "ambiguous", message: /firstYear/ });
  await assert.rejects(read("03.04.2024"), { code: "ambiguous", message: /dateOrder/ });
});

Deno.test("exact text is rounded and spelt as a number is", () => {
  const big = { toJSON: () => "9.9999999999999995e+13" };
  const rows = ["12.345", "-0.004", "-7", big, "007", "n/a"].map((sum) => ({ sum }));
  const columns = [{ value: "sum", decimals: 2 }];
  assert.equal(
    stringify(rows, { columns, locale: "de-DE", escapeFormulas: true, newline: " " }),
    "sum 12,35 0,00 -7,00 100000000000000,00 007 n/a",
  );
});

Deno.test("a codec writes exact decimals, counts and centuries as it reads them", () => {
  const types = {
    sum: "decimal",
    seconds: { type: "date", format: "unix" },
    days: { type: "date", format: "excel" },
    born: { type: "date", format: "dd.MM.yy" },
  };
  const options = { header, types, locale: "de-DE", timeZone: "America/Lima", firstYear: 1925 };
  const codec = csvCodec({ ...options, escapeFormulas: true });
  const at = day("2024-03-25T05:00:00.250Z");
  const records = [{
    sum: "-12.340",
    seconds: at,
    days: day("2024-03-25T05:00Z"),
    born: day("1930-01-02"),
  }];
  const text = codec.encode(records);
  assert.equal(text, "sum;seconds;days;born\r\n-12,340;1711342800.25;45376.0;02.01.30");
  assert.deepEqual(codec.decode(text), records);
});

Deno.test("a codec keeps a day in every zone, and writes an instant on the zone's day", () => {
  const options = { header, dateFormat: "MM/dd/yyyy", timeZone: "America/New_York" };
  for (const types of [{ day: "date" }, "columns"]) {
    const codec = csvCodec({ ...options, types });
    assert.equal(codec.encode(codec.decode("day\r\n03/25/2024")), "day\r\n03/25/2024");
    assert.equal(codec.encode([{ day: day("2024-03-25T01:00Z") }]), "day\r\n03/24/2024");
  }
});

Deno.test("a first year that is none is refused", () => {
  for (const firstYear of [1969.5, -1, "1900"]) {
    assert.throws(() => parse("", { firstYear }), { code: "invalid_options" });
  }
});

Deno.test("a time that no clock shows is refused", () => {
  for (const time of ["24:01", "13:00 AM", "10:60", "10:00:60", "10:00 +25:00", "10:00 +01:60"]) {
    const text = table("v", [`2024-03-25 ${time}`]);
    assert.throws(() => parse(text, { header, types: { v: "date" } }), { message: /no such day/ });
  }
});

Deno.test("one padded cell that may be a code keeps its column text, in either order", async () => {
  for (const cells of [["0002,50", "0012,50"], ["0012,50", "0002,50"]]) {
    assert.deepEqual((await imported(table("v", cells)))[0], cells);
  }
});

Deno.test("a late placeholder among booleans is no null", () => {
  const text = table("v", [...Array(1200).fill("true"), "N/A"]);
  assert.equal(parse(text, { header, types: "auto" }).at(-1).v, "N/A");
});

Deno.test("cell by cell, a number among many words still shows the decimal mark", () => {
  const cells = Array(200).fill("word");
  cells.splice(101, 3, "1.200", "45", "0.5");
  const text = table("v", cells).replaceAll("|", ";");
  assert.equal(parse(text, { header, types: true })[101].v, 1.2);
  assert.equal(parse(text.replace("0.5", "5"), { header, types: true })[101].v, "1.200");
});

Deno.test("cell by cell, rows of no known file have a decimal comma if any cell does", async () => {
  const rows = await core.pipe([["1,5", "2.5"], ["3,5", "4.5"]], core.inferTypes(), core.toArray);
  assert.deepEqual(rows.map(([first]) => first), [1.5, 3.5]);
});

Deno.test("text that is wrapped for Excel is unwrapped far down in a batch", async () => {
  const bytes = new TextEncoder().encode(table("v", Array(30_000).fill('"=""007"""')));
  assert.equal((await pipe(bytes, readColumns(), toArray)).at(-1).columns[0].at(-1), "007");
});
