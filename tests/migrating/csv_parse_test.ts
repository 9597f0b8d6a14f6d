import { parse as parser } from "csv-parse";
import { parse as theirs } from "csv-parse/sync";
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Readable } from "node:stream";
import * as csv from "../../mod.ts";
import { same, testRows } from "./rows.ts";

const { filter, importCsv, importRows, map, parse, pipe, readCsv, reduce, skip, take, toArray } =
  csv;

const TEXT = "a,b\n1,2\n3,4";
const ROWS = [["a", "b"], ["1", "2"], ["3", "4"]];

const both = (input, theirOptions, ourOptions, expected) =>
  same(theirs(input, theirOptions), parse(input, ourOptions), expected);

testRows("csv-parse", {
  "parse(text) from csv-parse/sync": () => both(TEXT, {}, {}, ROWS),
  async "stream.pipe(parse())"() {
    const stream = () => Readable.from([Buffer.from(TEXT)]);
    same(await stream().pipe(parser()).toArray(), await pipe(stream(), readCsv(), toArray), ROWS);
  },
  "delimiter, quote, escape, trim"() {
    const options = { delimiter: "|", quote: "'", escape: "\\", trim: true };
    both(" 'a|\\'b' | c ", options, options, [["a|'b", "c"]]);
    assert.deepEqual(theirs("a,b;c", { delimiter: [",", ";"] }), [["a", "b", "c"]]);
    assert.throws(() => parse("a,b;c", { delimiter: [",", ";"] }), { code: "invalid_options" });
  },
  "quote: false"() {
    both('"a,b"', { quote: false }, { quote: null }, [['"a', 'b"']]);
    assert.throws(() => parse(TEXT, { quote: false }), { code: "invalid_options" });
  },
  encoding() {
    const bytes = Buffer.from(TEXT, "utf16le");
    both(bytes, { encoding: "utf16le" }, { encoding: "utf-16le" }, ROWS);
    assert.throws(() => parse(bytes, { encoding: "utf16le" }), { code: "invalid_options" });
  },
  "delimiter_auto, bom"() {
    both(`\ufeff${TEXT}`, { bom: true }, {}, ROWS);
    both(TEXT.replaceAll(",", ";"), { delimiter_auto: true }, {}, ROWS);
  },
  record_delimiter: () => both("a,b!1,2!3,4", { record_delimiter: "!" }, { newline: "!" }, ROWS),
  "comment, comment_no_infix"() {
    const text = "#note\na,b#c";
    both(text, { comment: "#", comment_no_infix: true }, { comment: "#" }, [["a", "b#c"]]);
    assert.deepEqual(theirs(text, { comment: "#" }), [["a", "b"]]);
  },
  "ltrim, rtrim"() {
    const text = ' a ," b "';
    both(text, { ltrim: true, rtrim: true }, { trim: true }, [["a", " b "]]);
    assert.deepEqual(theirs(text, { ltrim: true }), [["a ", " b "]]);
    assert.deepEqual(parse(text, { transform: (cell) => cell.trimStart() }), [["a ", "b "]]);
  },
  columns() {
    both("a,b\n1,2", { columns: true }, { header: true }, [{ a: "1", b: "2" }]);
    both("1,2", { columns: ["x", "y"] }, { header: ["x", "y"] }, [{ x: "1", y: "2" }]);
    const rename = (name) => name.toUpperCase();
    const columns = (names) => names.map(rename);
    both("a,b\n1,2", { columns }, { header: true, rename }, [{ A: "1", B: "2" }]);
  },
  group_columns_by_name() {
    const grouped = theirs("a,a\n1,2", { columns: true, group_columns_by_name: true });
    assert.deepEqual(grouped, [{ a: ["1", "2"] }]);
    assert.deepEqual(parse("a,a\n1,2", { header: true }), [{ a: "1", a_2: "2" }]);
  },
  cast() {
    both('1,"2.5",x', { cast: true }, { types: "cells" }, [[1, 2.5, "x"]]);
    assert.deepEqual(theirs("true,007", { cast: true }), [["true", 7]]);
    assert.deepEqual(parse("true,007", { types: "cells" }), [[true, "007"]]);
  },
  cast_date() {
    for (const types of ["columns", ["date", "number"]]) {
      both("2024-03-25,1", { cast: true, cast_date: true }, { types }, [[
        new Date("2024-03-25"),
        1,
      ]]);
    }
  },
  "from_line: n"() {
    both(`x,y\n\n${TEXT}`, { from_line: 3 }, { skipRows: 2 }, ROWS);
    both(`"x\ny",z\n${TEXT}`, { from_line: 3 }, { skipRows: 1 }, ROWS);
  },
  async "from: n, to: n"() {
    const ours = await pipe(TEXT, readCsv(), take(2), skip(1), toArray);
    same(theirs(TEXT, { from: 2, to: 2 }), ours, [ROWS[1]]);
  },
  async to_line() {
    const text = `"x\ny",z\n${TEXT}`;
    const ours = await pipe(text, readCsv(), take(2), toArray);
    same(theirs(text, { to_line: 3 }), ours, [["x\ny", "z"], ROWS[0]]);
  },
  max_record_size() {
    const text = `a,${"b".repeat(99)}`;
    assert.throws(() => theirs(text, { max_record_size: 10 }), { code: "CSV_MAX_RECORD_SIZE" });
    assert.throws(() => parse(text, { maxRecordSize: 10 }), { code: "limit_exceeded" });
  },
  relax_quotes() {
    both('1,3" bolt,4', { relax_quotes: true }, {}, [["1", '3" bolt', "4"]]);
    const text = 'id,part,qty\n1,"Big" bolt,4\n2,nut,5';
    const rows = [["id", "part", "qty"], ["1", '"Big" bolt', "4"], ["2", "nut", "5"]];
    both(text, { relax_quotes: true }, {}, rows);
  },
  relax_column_count() {
    both(`${TEXT}\n5\n6,7,8`, { relax_column_count: true }, {}, [...ROWS, ["5"], ["6", "7", "8"]]);
  },
  skip_empty_lines: () => both(`\n${TEXT}\n\n`, { skip_empty_lines: true }, {}, ROWS),
  skip_records_with_empty_values() {
    const options = { skip_records_with_empty_values: true };
    both(`${TEXT}\n, `, options, { skipEmptyLines: "greedy" }, ROWS);
    both("a,b\n, \n1,2", { ...options, columns: true }, { header: true }, [{ a: "1", b: "2" }]);
  },
  async "skip_records_with_error, on_skip"() {
    const [text, skipped] = [`${TEXT}\n5`, []];
    const on_skip = (error) => void skipped.push(error.lines);
    const { records, rejected } = await importCsv(text, { types: { a: "string", b: "string" } });
    const kept = theirs(text, { columns: true, skip_records_with_error: true, on_skip });
    same(kept, records, [{ a: "1", b: "2" }, { a: "3", b: "4" }]);
    same(skipped, rejected.map(({ line }) => line), [4]);
  },
  async on_record() {
    const ours = await pipe(
      TEXT,
      readCsv(),
      filter(([a]) => a !== "a"),
      map(([, b]) => b),
      toArray,
    );
    same(theirs(TEXT, { on_record: ([a, b]) => a === "a" ? null : b }), ours, ["2", "4"]);
  },
  async "info, raw"() {
    const text = 'a,b\n"1",2';
    const ours = await pipe(text, importRows({ raw: true }), toArray);
    same(
      theirs(text, { info: true, raw: true }).map(({ info, raw }) => [info.lines, raw.trimEnd()]),
      ours.map(({ line, raw }) => [line, raw]),
      [[1, "a,b"], [2, '"1",2']],
    );
  },
  async objname() {
    const byA = reduce((all, record) => ({ ...all, [record.a]: record }), {});
    same(
      { ...theirs(TEXT, { columns: true, objname: "a" }) },
      await pipe(TEXT, readCsv({ header: true }), byA),
      { 1: { a: "1", b: "2" }, 3: { a: "3", b: "4" } },
    );
  },
  ignore_last_delimiters() {
    const text = "a,b\n1,2\n3,4,5";
    const options = { columns: true, ignore_last_delimiters: true };
    assert.deepEqual(theirs(text, options)[1], { a: "3", b: "4,5" });
    assert.throws(() => parse(text, { header: true }), { code: "too_many_fields" });
    assert.deepEqual(parse(text, { header: true, strict: false })[1], {
      a: "3",
      b: "4",
      column_3: "5",
    });
  },
});
