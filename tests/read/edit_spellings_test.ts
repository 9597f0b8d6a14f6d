import assert from "node:assert/strict";
import { parse, stringify } from "../../mod.ts";
import { edited, editedBytes, onLine } from "./editing.ts";

const at = (text) => new Date(text);
const fileOf = (cells) => stringify([["k", "v"], ...cells.map((cell) => ["x", cell])]);

// Each is a column, the value for its first cell, how that is spelt, and any options.
const SPELLINGS = [
  [["2.50", "3.00"], 2.6, "2.60"],
  [["2.50", "3.00"], 2.625, "2.625"],
  [["2.5", "3.25", "4"], 7, "7"],
  [["1.5", "2.5"], 7, "7"],
  [["2.55", "3.99"], 7, "7.00"],
  [["$2.55"], 7, "$7.00"],
  [["1973", "1974.0"], 1980, "1980"],
  [["007", "012"], 8, "008", { types: { v: "number" } }],
  [["7", "012"], 8, "8"],
  [["12,30 €", "1.200,50 €"], 1234567.5, "1.234.567,50 €"],
  [["1200,50", "1.200,50"], 5000, "5000,00"],
  [["1\u202f200,5", "3,5"], 12345.5, "12\u202f345,5"],
  [["1'200.50", "3.50"], 12345, "12'345.00"],
  [["12,34,567.50", "3.50"], 98765432.1, "9,87,65,432.10"],
  [["$5.00", "($2.50)"], -7, "($7.00)"],
  [["($2.50)", "$5.00"], 7, "$7.00"],
  [["($2.50)", "($5.00)"], 7, "$7.00"],
  [["$5.00", "$6.00"], -7, "-$7.00"],
  [["EUR 5.00", "EUR 6.00"], -7, "EUR -7.00"],
  [["14,50-", "3,00"], -2, "2,00-"],
  [["+1.5", "-2.5"], 3.5, "+3.5"],
  [["€7.00", "$5.00", "$6.00"], 8, "€8.00"],
  [["", "$5.00"], 8, "$8.00"],
  [["N/A", "5,25", "6,50"], 8, "8,00"],
  [["7.5%", "12.0%"], 0.07, "7.0%"],
  [["4.40000E+00", "1.20000E-03"], -0.0567, "-5.67000E-02"],
  [["0.5", "2.5e-7"], 3e-9, "3e-9"],
  [["0.5", "0.25"], 3e-9, "0.000000003"],
  [["1.5", "2.5"], 1e21, "1e+21"],
  [["1.50", "2.50"], 12345678901234567890n, "12345678901234567890.00"],
  [["1,50", "2,50"], "99999999999999.999", "99999999999999,999", { types: { v: "decimal" } }],
  [["1,50", "2,50"], "3.5", "3.5"],

  [["25.03.2024", "26.03.2024"], at("2024-04-02"), "02.04.2024"],
  [["3/25/2024", "3/26/2024"], at("2024-04-02"), "4/2/2024"],
  [["03/25/24", "03/26/24"], at("2024-04-02"), "04/02/24"],
  [["03/25/24", "03/26/24"], at("1924-04-02"), "04/02/1924"],
  [["03/04/2024", "05/06/2024"], at("2024-04-02"), "2024-04-02"],
  [["03/04/2024", "05/06/2024"], at("2024-04-02"), "02/04/2024", { dateOrder: "dmy" }],
  [["25-MAR-24", "26-MAR-24"], at("2024-09-02"), "02-SEP-24"],
  [["March 25, 2024", "May 26, 2024"], at("2024-09-02"), "September 2, 2024"],
  [["Mon, 25 Mar 2024", "Fri, 05 Apr 2024"], at("2024-09-03"), "Tue, 03 Sep 2024"],
  [["5. März 2024", "26. Oktober 2024"], at("2024-12-02"), "2. Dezember 2024"],
  [["2024年3月25日", "2024年3月26日"], at("2024-12-02"), "2024年12月2日"],
  [["20240325", "20240326"], at("2024-04-02"), "20240402"],
  [["20240325T143000Z"], at("2024-04-02T01:02:03Z"), "20240402T010203Z"],
  [["25.03.2024"], at("2024-04-02T08:30Z"), "02.04.2024 08:30"],
  [["25.03.2024 14:30"], at("2024-04-02T08:30:05.250Z"), "02.04.2024 08:30:05.250"],
  [["25.03.2024 14:30:00"], at("2024-04-02"), "02.04.2024 00:00:00"],
  [["3/25/2024 11:30 PM"], at("2024-04-02T00:05Z"), "4/2/2024 12:05 AM"],
  [["3/25/2024 11:30 a.m."], at("2024-04-02T13:05Z"), "4/2/2024 1:05 p.m."],
  [["2024-03-25T14:30:00.5Z"], at("2024-04-02T08:30:00.125Z"), "2024-04-02T08:30:00.125Z"],
  [["2024-03-25T14:30:00.000000Z"], at("2024-04-02T08:30Z"), "2024-04-02T08:30:00.000000Z"],
  [["2024-03-25 14:30-05:00"], at("2024-04-02T03:30Z"), "2024-04-01 22:30-05:00"],
  [["2024-03-25 14:30"], at("2024-07-02T08:30Z"), "2024-07-02 10:30", {
    timeZone: "Europe/Berlin",
  }],
  [["2024-03-25 14:30"], at("2024-10-27T01:30Z"), "2024-10-27T01:30:00.000Z", {
    timeZone: "Europe/Berlin",
  }],
  [["1711376400"], at("2024-04-02"), "1712016000", {
    types: { v: { type: "date", format: "unix" } },
  }],

  [["TRUE", "FALSE"], false, "FALSE"],
  [["Yes", "Yes"], false, "No"],
  [["0", "0"], true, "1"],
  [["WAHR", "FALSCH"], false, "FALSCH"],
  [["red", "n", "blue"], true, "true"],
  [['="007"', '="008"'], "009", '="009"', { types: "auto" }],
];

for (const [cells, value, want, options] of SPELLINGS) {
  Deno.test(`among ${cells.join(" and ")}, a new value is spelt ${want}`, async () => {
    const file = fileOf(cells).replaceAll("'=", "=");
    for (const types of options?.types ? [options.types] : [false, "auto"]) {
      const result = await edited(file, onLine(2, { v: value }), { ...options, types });
      assert.deepEqual(parse(result).slice(1).map(([, cell]) => cell), [want, ...cells.slice(1)]);
    }
  });
}

Deno.test("rows far below show how the first is spelt, wherever the chunks are cut", async () => {
  const rows = (first) => ["k;v\n", `x;${first}\n`, ...Array(500).fill("x;\n"), "x;1.200,50 €\n"];
  assert.equal(await edited(rows(""), onLine(2, { v: 5000 })), rows("5.000,00 €").join(""));
});

Deno.test("a cell far down keeps its own mark, unless its column has shown another", async () => {
  const text = (usual, last) => `k;v\n${`x;${usual}\n`.repeat(2000)}y;${last}\n`;
  assert.equal(await edited(text("4", "2,50"), onLine(2002, { v: 2.6 })), text("4", "2,60"));
  assert.equal(await edited(text("4.25", "2,50"), onLine(2002, { v: 2.6 })), text("4.25", "2.60"));
});

Deno.test("three places get a fourth where they could be read as thousands", async () => {
  const options = { types: { v: "number" } };
  const result = await edited("k;v\nx;1\ny;2\n", onLine(2, { v: 1.125 }), options);
  assert.equal(result, "k;v\nx;1.1250\ny;2\n");
});

Deno.test("a column that leaves its mark open takes whole numbers, and refuses a fraction", async () => {
  const text = "k;v\nx;1.200\ny;3.400\n";
  assert.equal(await edited(text, onLine(2, { v: 2500 })), "k;v\nx;2500\ny;3.400\n");
  await assert.rejects(editedBytes(text, onLine(2, { v: 2.5 })), { line: 2, hint: "pass decimal" });
  assert.equal(
    await edited(text, onLine(2, { v: 2500.5 }), { decimal: "," }),
    "k;v\nx;2.500,5\ny;3.400\n",
  );
});

Deno.test("a value that the caller's type would not read back is refused", async () => {
  const cases = [
    [{ type: "date", format: "dd.MM.yyyy" }, "25.03.2024", at("2024-04-02T08:30Z")],
    ["bigint", "5", 2.5],
    ["number", "5", NaN],
  ];
  for (const [type, cell, value] of cases) {
    const editing = editedBytes(fileOf([cell]), onLine(2, { v: value }), { types: { v: type } });
    await assert.rejects(editing, { code: "invalid_value", line: 2, column: 3, field: "v" });
  }
});
