// `deno task test:std`. This needs JSR, so the default tests leave it out.
import { assertEquals, assertThrows } from "@std/assert";
import * as std from "@std/csv";
import { formatRows, parse, readCsv, stringify, toTransformStream } from "../../mod.ts";
import { same, testRows } from "../migrating/rows.ts";

const TEXT = "a,b\n1,2";
const ROWS = [["a", "b"], ["1", "2"]];
const ENDED = { trailingNewline: true };

const through = <In, Out>(items: In[], pair: ReadableWritablePair<Out, In>) =>
  Array.fromAsync(ReadableStream.from(items).pipeThrough(pair));

testRows("@std/csv", {
  "parse(text)": () => same(std.parse(TEXT), parse(TEXT), ROWS),
  "stringify(rows)": () => same(std.stringify(ROWS), stringify(ROWS, ENDED), "a,b\r\n1,2\r\n"),
  async "new CsvParseStream()"() {
    const ours = await through([new TextEncoder().encode(TEXT)], toTransformStream(readCsv()));
    same(await through([TEXT], new std.CsvParseStream()), ours, ROWS);
  },
  async "new CsvStringifyStream()"() {
    const theirs = await through(ROWS, new std.CsvStringifyStream());
    const ours = await through(ROWS, toTransformStream(formatRows(ENDED)));
    same(theirs.join(""), ours.join(""), "a,b\r\n1,2\r\n");
  },
  "separator, comment"() {
    const [text, comment] = ["#note\na!b\n1!2", "#"];
    same(
      std.parse(text, { separator: "!", comment }),
      parse(text, { delimiter: "!", comment }),
      ROWS,
    );
  },
  trimLeadingSpace() {
    assertEquals(std.parse(" a , b", { trimLeadingSpace: true }), [["a ", "b"]]);
    assertEquals(parse(" a , b", { trim: true }), [["a", "b"]]);
  },
  lazyQuotes() {
    const text = '3" bolt,"a "big" nut"';
    same(std.parse(text, { lazyQuotes: true }), parse(text), [['3" bolt', 'a "big" nut']]);
    assertThrows(() => std.parse(text));
    assertThrows(() => parse(text, { strict: true }), Error, "quote");
  },
  fieldsPerRecord() {
    assertThrows(() => std.parse(`${TEXT}\n3`, { fieldsPerRecord: 0 }));
    assertThrows(() => parse(`${TEXT}\n3`, { strict: true }), Error, "line 3");
    assertThrows(() => std.parse(TEXT, { fieldsPerRecord: 3 }));
    assertThrows(() => parse(TEXT, { strict: true, header: ["x", "y", "z"] }), Error, "line 1");
  },
  skipFirstRow() {
    same(std.parse(TEXT, { skipFirstRow: true }), parse(TEXT, { header: true }), [{
      a: "1",
      b: "2",
    }]);
  },
  "columns, reading"() {
    const [names, records] = [["x", "y"], [{ x: "1", y: "2" }]];
    same(std.parse("1,2", { columns: names }), parse("1,2", { header: names }), records);
    const theirs = std.parse(TEXT, { columns: names, skipFirstRow: true });
    same(theirs, parse(TEXT, { header: names, skipRows: 1 }), records);
  },
  "columns, writing"() {
    const [rows, columns] = [[{ a: 1, b: 2 }], ["b"]];
    same(std.stringify(rows, { columns }), stringify(rows, { columns, ...ENDED }), "b\r\n2\r\n");
  },
  "headers, bom"() {
    const rows = [{ a: 1 }];
    const theirs = std.stringify(rows, { columns: ["a"], headers: false, bom: true });
    same(theirs, stringify(rows, { header: false, bom: true, ...ENDED }), "\ufeff1\r\n");
  },
});
