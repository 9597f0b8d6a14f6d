import assert from "node:assert/strict";
import { Readable } from "node:stream";
import Papa from "papaparse";
import { batch, map, parse, pipe, readCsv, stringify, take, toArray } from "../../mod.ts";
import { same, testRows } from "./rows.ts";

// PapaParse writes into the options that it is given.
const papa = (text, options = {}) => Papa.parse(text, { ...options }).data;
const papaStream = (chunks, options = {}) =>
  new Promise((resolve, reject) => {
    const complete = ({ data }) => resolve(data);
    Papa.parse(Readable.from(chunks, { objectMode: false }), {
      ...options,
      complete,
      error: reject,
    });
  });

const TEXT = "a,b\n1,2\n3,4";
const ROWS = [["a", "b"], ["1", "2"], ["3", "4"]];

/** What a callback is given while `text` is parsed. */
function heard(text, callback, options = {}) {
  const calls = [];
  parse(text, { ...options, [callback]: (value) => calls.push(value) });
  return calls;
}

testRows("PapaParse", {
  "Papa.parse(text).data"() {
    same(papa(TEXT), parse(`${TEXT}\n`), ROWS);
    assert.deepEqual(papa(`${TEXT}\n`), [...ROWS, [""]]);
  },
  ".errors"() {
    const text = 'a,b\n1,"2';
    assert.deepEqual(Papa.parse(text).errors.map(({ code }) => code), ["MissingQuotes"]);
    assert.deepEqual(heard(text, "onIssue").map(({ code }) => code), ["unclosed_quote"]);
  },
  ".meta.delimiter, .meta.linebreak"() {
    const text = "a;b\r\n1;2";
    const [{ meta }, [found]] = [Papa.parse(text), heard(text, "onDialect")];
    same([meta.delimiter, meta.linebreak], [found.delimiter, found.newline], [";", "\r\n"]);
  },
  ".meta.fields"() {
    for (const text of [TEXT, "a,b"]) {
      const [names] = heard(text, "onHeader", { header: true });
      same(Papa.parse(text, { header: true }).meta.fields, names, ["a", "b"]);
    }
  },
  "Papa.unparse(rows)"() {
    const rows = [{ a: "x,y", b: 1 }];
    same(Papa.unparse(rows), stringify(rows), 'a,b\r\n"x,y",1');
  },
  "delimiter, newline, columns"() {
    const marks = { delimiter: "|", newline: "\r" };
    same(papa("a|b\r1|2\n3", marks), parse("a|b\r1|2\n3", marks), [["a", "b"], ["1", "2\n3"]]);
    const [rows, options] = [[{ a: 1, b: 2, c: 3 }], { ...marks, columns: ["c", "a"] }];
    same(Papa.unparse(rows, options), stringify(rows, options), "c|a\r3|1");
  },
  header() {
    const [text, options] = ["a,a\n1,2\n3,4,5\n6", { header: true, delimiter: "," }];
    assert.deepEqual(papa(text, options), [
      { a: "1", a_1: "2" },
      { a: "3", a_1: "4", __parsed_extra: ["5"] },
      { a: "6" },
    ]);
    assert.throws(() => parse(text, options), { code: "too_many_fields" });
    assert.deepEqual(parse(text, { ...options, strict: false }), [{ a: "1", a_2: "2" }, {
      a: "3",
      a_2: "4",
      column_3: "5",
    }, { a: "6", a_2: "" }]);
  },
  encoding() {
    // PapaParse hands the label to the browser's FileReader, which takes those of TextDecoder.
    const bytes = Uint8Array.of(0xe0, 0x2c, 0xe1);
    const text = new TextDecoder("windows-1251").decode(bytes);
    same(papa(text), parse(bytes, { encoding: "windows-1251" }), [["а", "б"]]);
  },
  delimitersToGuess() {
    const [text, list] = ["a!b\n1!2", ["?", "!"]];
    const ours = parse(text, { detect: { delimiters: list } });
    same(papa(text, { delimitersToGuess: list }), ours, ROWS.slice(0, 2));
  },
  "quoteChar, escapeChar, comments"() {
    const text = "#note\n'a,\\'b',c";
    same(
      papa(text, { quoteChar: "'", escapeChar: "\\", comments: "#" }),
      parse(text, { quote: "'", escape: "\\", comment: "#" }),
      [["a,'b", "c"]],
    );
  },
  transformHeader() {
    const rename = (name, index) => name + index;
    same(
      papa("a,b\n1,2", { header: true, transformHeader: rename }),
      parse("a,b\n1,2", { header: true, rename }),
      [{ a0: "1", b1: "2" }],
    );
  },
  dynamicTyping() {
    const theirs = (text) => papa(text, { dynamicTyping: true });
    const ours = (text) => parse(text, { types: "cells", emptyValue: null });
    same(theirs('1,"2",,true,x'), ours('1,"2",,true,x'), [[1, 2, null, true, "x"]]);
    const time = "2024-03-25T10:00:00Z";
    assert.deepEqual(theirs(`${time},007,""`), [[new Date(time), 7, null]]);
    assert.deepEqual(ours(`${time},007,""`), [[time, "007", ""]]);
    assert.deepEqual(parse(`${time},1`, { types: "columns" }), [[new Date(time), 1]]);
  },
  "transform(value, column)"() {
    same(
      papa("a,b\n1,2", { header: true, transform: (value, name) => name + value }),
      parse("a,b\n1,2", { header: true, transform: (value, _, name) => name + value }),
      [{ a: "a1", b: "b2" }],
    );
    const transform = (value) => typeof value;
    assert.deepEqual(papa("1,2", { dynamicTyping: true, transform }), [["string", "string"]]);
    assert.deepEqual(parse("1,2", { types: true, transform }), [["number", "number"]]);
  },
  skipEmptyLines() {
    const text = "a,b\n\n, \n1,2";
    for (const [skipEmptyLines, count] of [[false, 4], [true, 3], ["greedy", 2]]) {
      const options = { skipEmptyLines, delimiter: "," };
      assert.deepEqual(parse(text, options), papa(text, options));
      assert.equal(parse(text, options).length, count);
    }
    assert.deepEqual(parse(text), papa(text, { skipEmptyLines: true }));
    const greedy = papa(text, { header: true, skipEmptyLines: "greedy" });
    same(greedy, parse(text, { header: true }), [{ a: "1", b: "2" }]);
  },
  skipFirstNLines() {
    const text = `title\n${TEXT}`;
    same(papa(text, { skipFirstNLines: 1 }), parse(text, { skipRows: 1 }), ROWS);
    const longer = `sep=,\n#note\n${text}`;
    same(
      papa(longer, { skipFirstNLines: 3, comments: "#" }),
      parse(longer, { skipRows: 1, comment: "#" }),
      ROWS,
    );
  },
  async preview() {
    const ours = await pipe(TEXT, readCsv(), take(2), toArray);
    same(papa(TEXT, { preview: 2 }), ours, ROWS.slice(0, 2));
  },
  async "step, chunk, complete"() {
    const [theirs, ours] = [[], []];
    const complete = () => theirs.push("end");
    Papa.parse(TEXT, { step: ({ data }) => theirs.push(data), complete });
    for await (const row of pipe(TEXT, readCsv())) ours.push(row);
    same(theirs, [...ours, "end"], [...ROWS, "end"]);
    const chunks = [];
    Papa.parse(TEXT, { chunk: ({ data }) => chunks.push(data), chunkSize: 8, complete });
    same(chunks.flat(), (await pipe(TEXT, readCsv(), batch(), toArray)).flat(), ROWS);
  },
  async error() {
    function* failing() {
      yield TEXT;
      throw new Error("disk");
    }
    await assert.rejects(papaStream(failing()), /disk/);
    await assert.rejects(pipe(failing(), readCsv(), toArray), /disk/);
  },
  async "parser.pause(), parser.abort()"() {
    const [theirs, ours] = [[], []];
    await new Promise((complete) => {
      function step({ data }, parser) {
        if (theirs.push(data) === 2) return parser.abort();
        parser.pause();
        queueMicrotask(() => parser.resume());
      }
      Papa.parse(TEXT, { step, complete });
    });
    for await (const row of pipe(TEXT, readCsv())) if (await ours.push(row) === 2) break;
    same(theirs, ours, ROWS.slice(0, 2));
  },
  async beforeFirstChunk() {
    const change = (chunk) => chunk.replace("junk", "");
    const ours = await pipe(`junk${TEXT}`, map(change), readCsv(), toArray);
    same(papa(`junk${TEXT}`, { beforeFirstChunk: change }), ours, ROWS);
  },
  fastMode() {
    const text = '"a,b",c';
    same(papa(text, { fastMode: true }), parse(text, { quote: null }), [['"a', 'b"', "c"]]);
  },
  quotes() {
    const rows = [["a", 1]];
    same(Papa.unparse(rows, { quotes: true }), stringify(rows, { quoteMode: "always" }), '"a","1"');
  },
  escapeFormulae() {
    assert.equal(Papa.unparse([["=1", "b"]], { escapeFormulae: true }), `"'=1",b`);
    assert.equal(stringify([["=1", "b"]], { escapeFormulas: true }), "'=1,b");
  },
});
