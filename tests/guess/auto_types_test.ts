import assert from "node:assert/strict";
import {
  inferSchema,
  parse,
  parseColumns,
  pipe,
  planSplits,
  readColumns,
  readCsv,
  toArray,
} from "../../mod.ts";
import { lines, utf8Of } from "../support.ts";

const day = (iso) => new Date(iso);
const tableOf = (name, cells) => `k|${name}\n${cells.map((cell) => `x|${cell}\n`).join("")}`;

function read(name, cells, options) {
  const issues = [];
  const onIssue = ({ code, severity }) => issues.push(severity === "info" ? "info" : code);
  const rows = parse(tableOf(name, cells), { header: true, types: "auto", onIssue, ...options });
  return [rows.map((row) => row[name]), issues];
}

const TYPED = [
  ["v", ["£1,183.23", "-£8.99", "(£3.00)", "0"], [1183.23, -8.99, -3, 0]],
  ["v", ["$1,200", "$950"], [1200, 950]],
  ["v", ["1.200,50 €", "950 €", "3.000 €"], [1200.5, 950, 3000]],
  ["v", ["1’234.50", "12’000"], [1234.5, 12000]],
  ["v", ["12,34,567", "1,00,000"], [1234567, 100000]],
  ["v", ["12,5 %", "0", "-3 %"], [0.125, 0, -0.03]],
  ["v", ["+5", "-3"], [5, -3]],
  ["v", ["$ -", "$   12.00", "$ (3.00)"], [0, 12, -3]],
  ["v", ["1.200,-", "3,50"], [1200, 3.5]],
  ["v", ["CHF 1'234.–", "CHF 12.50"], [1234, 12.5]],
  ["v", ["'-12.50", "\u200e13.00", "–1.25", "- 2.50"], [-12.5, 13, -1.25, -2.5]],
  ["v", ["000000012,50", "-00000130,00"], [12.5, -130]],
  ["v", ["1/15/2024 1:00:00\u202fPM"], [day("2024-01-15T13:00Z")]],
  ["v", ["1,234", "45"], [1234, 45], { locale: "en-US" }],
  ["v", ["1.200", "45"], [1200, 45], { locale: "de-DE" }],
  ["v", ["1.25", "1.200"], [1.25, 1.2], { locale: "de-DE" }],
  ["v", ["23/12/24 15:18", "23/01/25 09:00"], [day("2024-12-23T15:18Z"), day("2025-01-23T09:00Z")]],
  ["v", ["24/03/25"], [day("2024-03-25")], { locale: "ja-JP" }],
  ["v", ["2019.04.19.", "2019. 04. 17."], [day("2019-04-19"), day("2019-04-17")]],
  ["v", ["2024年3月25日"], [day("2024-03-25")]],
  ["v", ["25-Mar-24", "1-Apr-24"], [day("2024-03-25"), day("2024-04-01")]],
  ["v", ["5 de marzo de 2024", "7 dic 2024"], [day("2024-03-05"), day("2024-12-07")]],
  ["v", ["5 марта 2024 г."], [day("2024-03-05")]],
  ["v", ["5 listopada 2024"], [day("2024-11-05")], { locale: "pl" }],
  ["v", ["2024-03-25T08:23:08.459000Z"], [day("2024-03-25T08:23:08.459Z")]],
  ["v", ["Mon Jan 15 2024 10:00:00 GMT+0100 (Central European Standard Time)"], [
    day("2024-01-15T09:00Z"),
  ]],
  ["TradeDate", ["20240325;101500"], [day("2024-03-25T10:15Z")]],
  ["Datum", ["1.10.12"], [day("2012-10-01")]],
  ["Date (MM/DD/YYYY)", ["01/02/2024"], [day("2024-01-02")]],
  ["Mandate no", ["20240325"], [20240325]],
  [
    "v",
    ["2024-03-31 02:30", "2024-10-27 02:30", "2024-07-01", "2024-07-01 12:00Z"],
    ["2024-03-31T01:30Z", "2024-10-27T00:30Z", "2024-07-01", "2024-07-01T12:00Z"].map(day),
    { timeZone: "Europe/Berlin" },
  ],
];

for (const [name, cells, values, options] of TYPED) {
  Deno.test(`auto reads ${cells.join(" and ")} under ${name}`, () => {
    assert.deepEqual(read(name, cells, options), [values, []]);
    const many = Array(600).fill(cells).flat();
    assert.deepEqual(read(name, many, options)[0].slice(-cells.length), values);
  });
}

const TEXT = [
  ["v", ["007", "12"]],
  ["v", ["+49 30 123456", "+4940654321"]],
  ["Zip", ["10115", "80331"]],
  ["v", ["TOP10", "TOP20"]],
  ["v", ["1.10.12", "1.9.3"]],
  ["Version", ["10.11.12", "10.12.13"]],
  ["Sort code", ["20-12-34", "11-01-22"]],
  ["v", ["192.168.100.200", "192.168.100.201"]],
  ["v", ["NA", "-"]],
  ["v", ["1,234", "45"], "ambiguous"],
  ["v", ["1.200 €", "950 €"], "ambiguous"],
  ["v", ["$5.00", "€6.00"], "untyped_column"],
  ["v", ["01/02/24", "03/04/24"], "untyped_column"],
  ["v", ["24-03-25", "24-03-26", "24-04-01"], "untyped_column"],
  ["v", ["5 listopada 2024"], "untyped_column"],
  ["v", ["$1.50", "$2.50", "$3.50", "free"], "untyped_column"],
];

for (const [name, cells, ...issues] of TEXT) {
  Deno.test(`auto leaves ${cells.join(" and ")} under ${name} as text`, () =>
    assert.deepEqual(read(name, cells), [cells, issues]));
}

Deno.test("dates and amounts in a spelling that is not known are told", () => {
  for (
    const [name, cells] of [
      ["date", ["Jan 2, 2024 10:00:00 AM CST", "Jan 15, 2024 1:02:03 PM CST"]],
      ["v", ["1,250.00 Dr", "50,000.00 Cr"]],
      ["v", ["12 kg", "7.5 kg"]],
      ["v", ["0.001BTC", "0.5ETH"]],
    ]
  ) assert.deepEqual(read(name, cells), [cells, ["untyped_column"]]);
  for (const cells of [["2024-01", "2024-02"], ["Q1 2024", "Q2 2024"], ["5 years", "3rd"]]) {
    assert.deepEqual(read("date", cells), [cells, []]);
  }
});

Deno.test("placeholders are null, and told once however late they come", () => {
  const [values, issues] = read("v", [...Array(3000).fill("4.5"), "--", "N/A", "NULL"]);
  assert.deepEqual([values.slice(-4), issues], [[4.5, null, null, null], ["info"]]);
});

Deno.test("one odd cell among many dates stays text, and is told", () => {
  const [values, issues] = read("v", ["Pending", ...Array(30).fill("25.03.24")]);
  assert.deepEqual([values.slice(0, 2), issues], [["Pending", day("2024-03-25")], [
    "invalid_value",
  ]]);
});

Deno.test("a late date whose order was never shown is not guessed", () => {
  const [values, issues] = read("v", [...Array(2000).fill("01/01/2024"), "01/02/2024"]);
  assert.deepEqual([values.at(-1), issues.length], ["01/02/2024", 1]);
});

Deno.test("columns tells of what auto would type", () => {
  for (const cells of [["25.03.24"], ["+5,50"], ["$5"], ["5", "--"], ["5. März 2024"]]) {
    const hints = [];
    parse(tableOf("v", cells), {
      header: true,
      types: "columns",
      onIssue: ({ code, hint }) => hints.push(`${code} ${hint}`),
    });
    assert.match(hints.join("\n"), /^untyped_column .*types: "auto"$/);
  }
});

Deno.test("locale and timeZone serve explicit types too, and are checked", () => {
  const options = { locale: "de-DE", timeZone: "Europe/Berlin" };
  const date = (cell, type) => read("v", [cell], { ...options, types: { v: type } })[0][0];
  assert.deepEqual(date("01/02/2024 12:00", "date"), day("2024-02-01T11:00Z"));
  assert.deepEqual(date("5. Okt. 2024", "date"), day("2024-10-05"));
  assert.deepEqual(
    date("Di. 5. März 24", { type: "date", format: "EEE d. MMMM yy" }),
    day("2024-03-05"),
  );
  for (const wrong of [{ locale: "de_DE" }, { timeZone: "Mars/Olympus" }]) {
    assert.throws(() => parse("", wrong), { code: "invalid_options" });
  }
});

Deno.test("auto gives the same in columns, batches, parts and schemas", async () => {
  const bytes = utf8Of(`d;v\n${lines(9000, (n) => `25.03.24;${n % 50 ? "1.200,50 €" : "-"}`)}`);
  const options = { header: true, types: "auto" };
  assert.deepEqual([...parseColumns(bytes, options).columns[1].slice(-2)], [1200.5, 1200.5]);
  const [dates, amounts] = (await toArray(pipe(bytes, readColumns(options)))).at(-1).columns;
  assert.deepEqual([dates.at(-1), amounts.at(-50)], [day("2024-03-25"), null]);
  const splits = await planSplits(new Blob([bytes]), { ...options, parts: 3 });
  const parts = splits.map(({ start, end, options }) =>
    toArray(pipe(bytes.subarray(start, end), readCsv(options)))
  );
  assert.deepEqual((await Promise.all(parts)).flat(), parse(bytes, options));
  assert.deepEqual(inferSchema(bytes, options), {
    d: { type: "date", dateOrder: "dmy" },
    v: { type: "number", decimal: ",", thousands: "." },
  });
});
