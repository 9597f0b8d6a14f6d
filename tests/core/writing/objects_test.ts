import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  csvCodec,
  flattenRecord,
  formatRows,
  nestRecord,
  parse,
  pipe,
  stringify,
  toText,
  writeCsv,
} from "../../../mod.ts";
import * as any from "../../arbitraries.ts";
import { holds } from "../../support.ts";

const at = new Date("2024-03-25T23:30:00Z");
const order = {
  id: 1,
  buyer: { name: "Ash", zip: "01067" },
  items: [{ sku: "A1" }],
  net: 10.005,
  at,
};
const cellsOf = (values, column, options) =>
  stringify(values.map((v) => ({ v })), {
    header: false,
    columns: [{ value: "v", ...column }],
    ...options,
  }).split("\r\n");

Deno.test("paths, functions and objects give the same from every writer, on every row", async () => {
  const gross = ({ net }) => 2 * net;
  const columns = ["items[0].sku", "items.0.sku", "buyer.age.years", "buyer.constructor", gross, {
    value: "buyer.name",
    header: "Buyer",
    quoteMode: "always",
  }, { value: (o) => o.at, dateFormat: "dd.MM.yy" }];
  const rows = Array(40).fill({ ...order, buyer: { ...order.buyer, age: null } });
  const expected =
    'items[0].sku,items.0.sku,buyer.age.years,buyer.constructor,gross,"Buyer",column_7' +
    '\r\nA1,A1,,,20.01,"Ash",25.03.24'.repeat(40);
  assert.equal(stringify(rows, { columns }), expected);
  assert.equal(csvCodec({ columns }).encode(rows), expected);
  for (const stage of [formatRows, writeCsv]) {
    assert.equal(await pipe(rows, stage({ columns }), toText), expected);
  }
});

Deno.test("a function that throws, and a circle, are errors with the record's position", () => {
  const columns = [{ value: (o) => o.buyer.name, header: "Buyer" }];
  assert.throws(() => stringify([order, {}], { columns }), {
    code: "invalid_value",
    record: 3,
    field: "Buyer",
  });
  const circle = { a: {} };
  circle.a.b = circle;
  assert.throws(() => stringify([circle]), { code: "invalid_value", record: 2 });
  assert.throws(() => [order, circle].map(flattenRecord), {
    record: 2,
    message: /holds itself at "a.b"/,
  });
  assert.throws(() => flattenRecord(Array(200).fill().reduce((a) => ({ a }), 1)), /100 levels/);
  assert.throws(() => nestRecord({ ["a.".repeat(1e5)]: 1 }), /100 levels/);
  assert.throws(() => flattenRecord({ "a.b": 1, a: { b: 2 } }), /two values/);
});

Deno.test("a wrong entry of columns is refused before anything is written", () => {
  for (
    const entry of [{}, { value: "a", heading: "A" }, { value: "a", decimals: -1 }, {
      value: "a",
      dateFormat: "DD",
    }, 1]
  ) {
    assert.throws(() => formatRows({ columns: [entry] }), { code: "invalid_options" });
  }
});

Deno.test("decimals round half away from zero, with no exponent and no minus zero", () => {
  assert.deepEqual(
    cellsOf([1.005, -2.675, 0.995, 0.005, 5e-4, -0.004, -0, 1e21, 7n, 99.999, NaN, "x"], {
      decimals: 2,
    }),
    [
      "1.01",
      "-2.68",
      "1.00",
      "0.01",
      "0.00",
      "0.00",
      "0.00",
      "1000000000000000000000.00",
      "7.00",
      "100.00",
      "NaN",
      "x",
    ],
  );
  assert.deepEqual(cellsOf([0.5, -2.5, 0.04, 5e-7], { decimals: 0 }), ["1", "-3", "0", "0"]);
});

Deno.test("a number that is spelt out is the same number", () =>
  holds(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      const text = stringify([[value]], { exponents: false });
      assert.ok(/^-?(?:0|[1-9]\d*)(?:\.\d*[1-9])?$/.test(text) && Number(text) === value, text);
    }),
    500,
  ));

Deno.test("a zone moves dates, and a locale names their months", () => {
  const spelt = (dateFormat, options) => cellsOf([at], {}, { dateFormat, ...options })[0];
  assert.equal(spelt(undefined, { timeZone: "Asia/Kolkata" }), "2024-03-26T05:00:00.000+05:30");
  assert.equal(spelt("HH:mm X xxx Z", { timeZone: "America/New_York" }), "19:30 -04 -04:00 -0400");
  assert.equal(spelt("EEEE d MMMM", { locale: "pl" }), "poniedziałek 25 marca");
  assert.equal(spelt("MMMM yyyy", { locale: "pl" }), "marzec 2024");
  assert.equal(stringify([[1.5, 2]], { locale: "fr", delimiter: "\t" }), "1,5\t2");
  assert.equal(stringify([[1.5, 2]], { locale: "de-CH" }), "1.5,2");
});

Deno.test("Temporal's values are written as their own text", () => {
  const texts = ["2024-03-25", "2024-03-25T10:00:00+01:00[Europe/Berlin]", "PT2H"];
  const values = [Temporal.PlainDate, Temporal.ZonedDateTime, Temporal.Duration].map((kind, at) =>
    kind.from(texts[at])
  );
  assert.equal(
    stringify([values], { dateFormat: "dd.MM.yy", timeZone: "Asia/Tokyo" }),
    texts.join(),
  );
  assert.deepEqual(Object.keys(flattenRecord({ values })), ["values.0", "values.1", "values.2"]);
});

Deno.test("headings, computed cells and text for Excel cannot become formulas", () => {
  const columns = [{ value: () => "=1+1", header: "@x" }];
  assert.equal(stringify([{}], { columns, escapeFormulas: true }), "'@x\r\n'=1+1");
  const texts = ['"&A1&"', `=${"1".repeat(255)}`, "x;=1+1", 42];
  assert.deepEqual(
    parse(cellsOf(texts, { excelText: true }).join("\n"), { detect: false }).flat(),
    [
      '="""&A1&"""',
      `'${texts[1]}`,
      "x;=1+1",
      '="42"',
    ],
  );
});

Deno.test("a codec reads back what its columns write, in any locale", () => {
  const record = fc.record({
    zip: fc.oneof(any.markText, fc.constantFrom("007", "=1", "'=1", '="x"', "a;=1", "=\n")),
    n: fc.integer().map((n) => n / 100),
    at: fc.integer({ min: 0, max: 2e4 }).map((day) => new Date(day * 864e5 + 36e6)),
  });
  const locale = fc.constantFrom("en-US", "de-DE", "fr", "ru", "ja", "fi", "pt-BR");
  return holds(
    fc.property(
      fc.array(record, { maxLength: 30 }),
      locale,
      fc.constantFrom("d MMM yyyy HH:mm", "EEEE, dd. MMMM yy h:mm a"),
      fc.boolean(),
      (records, locale, dateFormat, escapeFormulas) => {
        const codec = csvCodec({
          ...{ header: true, detect: false, locale, timeZone: "Europe/Berlin", escapeFormulas },
          columns: [{ value: "zip", excelText: true }, { value: "n", decimals: 2 }, {
            value: "at",
            dateFormat,
          }],
          types: { n: "number", at: "date" },
        });
        assert.deepEqual(
          codec.decode(codec.encode(records)),
          records.map((record) => ({ ...record })),
        );
      },
    ),
    150,
  );
});

Deno.test("nesting undoes flattening", () =>
  holds(
    fc.property(
      fc.object({ key: fc.constantFrom("a", "b", "__proto__", "1"), maxDepth: 3 }),
      (made) => {
        const record = JSON.parse(JSON.stringify(made));
        assert.deepEqual(nestRecord(flattenRecord(record)), record);
      },
    ),
    300,
  ));

Deno.test("a header makes no huge list, and loses no value", () => {
  assert.deepEqual(nestRecord({ "a.999999999": 1, "b.1": 2, "b.0": 3 }), {
    a: { 999999999: 1 },
    b: [3, 2],
  });
  assert.deepEqual(nestRecord({ "a.b": 1, a: 2, c: "", "c.d": 3 }), {
    "a.b": 1,
    a: 2,
    c: { d: 3 },
  });
});
