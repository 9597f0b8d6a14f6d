import assert from "node:assert/strict";
import * as fc from "fast-check";
import { csvCodec, CsvError, excel, parse, stringify } from "../../../mod.ts";
import { holds } from "../../support.ts";

const TEXTS = [
  "",
  "a",
  " a ",
  "NULL",
  "NA",
  "-",
  "5",
  "-1,50",
  "=1",
  "'=1",
  "＝1",
  "\n1",
  'a"b',
  "x,=1",
  "a;b",
  "#",
  "é🙂",
];
const VALUES = {
  string: fc.constantFrom(...TEXTS),
  number: fc.oneof(
    fc.constantFrom(1.234, -1200, 1.2, 45, 0.5, -0, 1e21, 1.5e-7, NaN),
    fc.double({ min: -1e9, max: 1e9, noNaN: true }),
  ),
  bigint: fc.bigInt({ min: -(10n ** 25n), max: 10n ** 25n }),
  boolean: fc.boolean(),
  date: fc.date({ min: new Date("0001-01-01"), max: new Date("9999-12-31"), noInvalidDate: true }),
};
const TYPES = [...Object.keys(VALUES), { type: "number", decimal: "," }, {
  type: "number",
  thousands: ".",
}];

const table = fc.array(fc.constantFrom(...TYPES), { minLength: 1, maxLength: 4 }).chain((types) =>
  fc.tuple(
    fc.constant(types),
    fc.array(fc.tuple(...types.map((type) => fc.option(VALUES[type.type ?? type], { freq: 4 }))), {
      maxLength: 5,
    }),
    fc.constantFrom(1, 1, 9),
  )
);

const codecOptions = fc.record({
  delimiter: fc.constantFrom(",", ";", "\t", "|", "::"),
  quote: fc.constantFrom("'", null),
  escape: fc.constant("\\"),
  newline: fc.constantFrom("\n", "\r"),
  comment: fc.constant("#"),
  trim: fc.boolean(),
  decimal: fc.constantFrom(".", ","),
  quoteMode: fc.constantFrom("strings", "always"),
  nullValue: fc.constantFrom("NULL", "-"),
  emptyValue: fc.constant(null),
  bom: fc.boolean(),
  trailingNewline: fc.boolean(),
  escapeFormulas: fc.boolean(),
  header: fc.constant(true),
}, { requiredKeys: [] });

Deno.test("typed values come back from a codec as they were, or an error or issue says why not", async () => {
  let equal = 0;
  await holds(
    fc.property(table, codecOptions, ([types, few, times], options) => {
      const { header, nullValue, trailingNewline } = options;
      // Where nothing is set to stand for it, a null among strings is written as an empty one.
      const hasNulls = nullValue !== undefined || "emptyValue" in options;
      const rows = Array(times).fill(few).flat().map((row) =>
        row.map((value, at) => types[at] === "string" && !hasNulls ? value ?? "" : value)
      );
      // Last rows of empty cells with a line end are what a spreadsheet leaves as padding.
      fc.pre(!(header && trailingNewline && rows.at(-1)?.every((value) => (value ?? "") === "")));
      const given = header
        ? rows.map((row) => Object.fromEntries(row.map((v, at) => [`c${at}`, v])))
        : rows;
      const issues = [];
      let read;
      try {
        const codec = csvCodec({
          ...options,
          types,
          detect: false,
          onIssue: (i) => issues.push(i),
        });
        read = codec.decode(codec.encode(given));
      } catch (error) {
        return assert.ok(error instanceof CsvError, error);
      }
      if (issues.length > 0) return;
      assert.deepEqual(read, given);
      equal++;
    }),
    2500,
  );
  assert.ok(equal > 1250, `only ${equal} tables came back`);
});

Deno.test("numbers are written with the decimal mark that will read them", () => {
  assert.equal(stringify([[1.5, -2e-7, 3]], { decimal: "," }), '"1,5",-2e-7,3');
  const types = { a: "number", b: { type: "number", decimal: "." } };
  const codec = csvCodec({ delimiter: ";", decimal: ",", header: true, types });
  assert.equal(codec.encode([{ a: 1.234, b: 1.234 }]), "a;b\r\n1,234;1.234");
});

Deno.test("a null stays bare when all else is quoted", () => {
  assert.equal(
    stringify([["NULL", null]], { quoteMode: "always", nullValue: "NULL" }),
    '"NULL",NULL',
  );
});

Deno.test("every sign that OWASP lists is guarded, wherever its row stands", () => {
  const formulas = [..."=+-@\t\r\n＝＋－＠"].map((sign) => [`${sign}A1`, ""]);
  const rows = [...formulas, ...formulas, ...formulas];
  const text = excel.encode(rows);
  assert.deepEqual(parse(text, { delimiter: ";" }), rows.map(([cell]) => [`'${cell}`, ""]));
  assert.deepEqual(excel.decode(text), rows);
});

Deno.test("a formula behind another delimiter is quoted, and a negative number is left alone", () => {
  assert.equal(
    excel.encode([["x,=1+1", "x\t @a", "-1,50", "-2e3", "-2+3", "a,b"]]),
    '\ufeff"x,=1+1";"x\t @a";-1,50;-2e3;\'-2+3;a,b',
  );
});

Deno.test("the manual's way to read guards as version 0.1.0 did gives its cells", () => {
  const transform = (cell) => cell.replace(/^'(?='*[-=+@\t\r])/, "");
  assert.deepEqual(excel.decode("'＝1;'=1;''=1", { escapeFormulas: false, transform }), [[
    "'＝1",
    "=1",
    "'=1",
  ]]);
});
