import { Parser } from "@json2csv/plainjs";
import * as fast from "fast-csv";
import {
  flattenRecord,
  parse,
  pipe,
  readCsv,
  stringify,
  take,
  toArray,
  toText,
  writeCsv,
} from "../../mod.ts";
import { same, testRows } from "./rows.ts";

const DATA = [{ id: 1, buyer: { name: "Ash" } }, { id: 2 }];
const FLAT = [{ a: "x", b: 1 }];

const asJson2csv = (data, theirs, ours, expected, ourData = data) =>
  same(
    new Parser(theirs).parse(data),
    stringify(ourData, { quoteMode: "strings", newline: "\n", ...ours }),
    expected,
  );

testRows("json2csv", {
  "new Parser().parse(data)": () => asJson2csv(FLAT, {}, {}, '"a","b"\n"x",1'),
  fields: () =>
    asJson2csv(
      DATA,
      { fields: ["id", "buyer.name"] },
      { columns: ["id", "buyer.name"] },
      '"id","buyer.name"\n1,"Ash"\n2,',
    ),
  label() {
    const value = (row) => 2 * row.id;
    asJson2csv(DATA, { fields: [{ label: "Twice", value }] }, {
      columns: [{ header: "Twice", value }],
    }, '"Twice"\n2\n4');
  },
  default: () =>
    asJson2csv(DATA, { fields: [{ label: "n", value: "buyer.name", default: "none" }] }, {
      columns: [{ header: "n", value: (row) => row.buyer?.name ?? "none" }],
    }, '"n"\n"Ash"\n"none"'),
  defaultValue: () =>
    asJson2csv(FLAT, { fields: ["b", "c"], defaultValue: 0 }, {
      columns: ["b", "c"],
      nullValue: "0",
    }, '"b","c"\n1,0'),
  "eol, withBOM": () =>
    asJson2csv(
      FLAT,
      { eol: "\r", withBOM: true },
      { newline: "\r", bom: true },
      '\ufeff"a","b"\r"x",1',
    ),
  "delimiter, header": () =>
    asJson2csv(FLAT, { delimiter: ";", header: false }, { delimiter: ";", header: false }, '"x";1'),
  transforms() {
    const data = [{ buyer: { name: "Ash" }, tags: [1, 2] }];
    const unwind = (row) => row.tags.map((tags) => ({ ...row, tags }));
    const transforms = [unwind, ({ buyer, tags }) => ({ "buyer.name": buyer.name, tags })];
    asJson2csv(
      data,
      { transforms },
      {},
      '"buyer.name","tags"\n"Ash",1\n"Ash",2',
      data.flatMap(unwind).map(flattenRecord),
    );
  },
  formatters: () =>
    asJson2csv(FLAT, { fields: ["b"], formatters: { number: (n) => n.toFixed(2) } }, {
      columns: [{ value: "b", decimals: 2 }],
    }, '"b"\n1.00'),
});

const asFastCsv = async (theirs, ours, expected) =>
  same(
    await fast.writeToString(FLAT, { headers: true, ...theirs }),
    stringify(FLAT, { newline: "\n", ...ours }),
    expected,
  );
const rowsOf = (text, options) => fast.parseString(text, options).toArray();

testRows("fast-csv", {
  "writeToString(rows)": () => asFastCsv({}, {}, "a,b\nx,1"),
  "format()": async () =>
    same(
      await toText(fast.format({ headers: true }).end(FLAT[0])),
      await pipe(FLAT, writeCsv({ newline: "\n" }), toText),
      "a,b\nx,1",
    ),
  "headers: [...]": () => asFastCsv({ headers: ["b"] }, { columns: ["b"] }, "b\n1"),
  "rowDelimiter, includeEndRowDelimiter, writeBOM": () =>
    asFastCsv({ rowDelimiter: "\r", includeEndRowDelimiter: true, writeBOM: true }, {
      newline: "\r",
      trailingNewline: true,
      bom: true,
    }, "\ufeffa,b\rx,1\r"),
  quoteColumns: () =>
    asFastCsv({ quoteColumns: { b: true } }, { quoteMode: { b: "always" } }, 'a,"b"\nx,"1"'),
  "parseString(text, { headers: true })": async () =>
    same(await rowsOf("a,b\nx,1", { headers: true }), parse("a,b\nx,1", { header: true }), [{
      a: "x",
      b: "1",
    }]),
  ignoreEmpty: async () =>
    same(
      await rowsOf("a,b\n,\n", { ignoreEmpty: true }),
      parse("a,b\n,\n", { skipEmptyLines: "greedy" }),
      [["a", "b"]],
    ),
  "skipLines, maxRows": async () =>
    same(
      await rowsOf("a\nb\nc", { skipLines: 1, maxRows: 1 }),
      await pipe("a\nb\nc", readCsv({ skipRows: 1 }), take(1), toArray),
      [["b"]],
    ),
});
