import assert from "node:assert/strict";
import { formatRows, parse, pipe, readCsv, stringify, toArray, toText } from "../../../mod.ts";
import { lines } from "../../support.ts";

const CASES = {
  "nothing": [[], {}, ""],
  "quotes only where needed": [
    [["a b", " a", "a ", 'a"b', "a\rb", "", "é"]],
    {},
    'a b," a","a ","a""b","a\rb",,é',
  ],
  "every kind of value": [
    [[1.5, -0, 10n ** 20n, false, undefined, new Date(0), { a: [1n] }, new Set([1])]],
    {},
    '1.5,-0,100000000000000000000,false,,1970-01-01T00:00:00.000Z,"{""a"":[""1""]}",[1]',
  ],
  "every cell quoted": [[["a", 1, null]], { quoteMode: "always" }, '"a","1",""'],
  "a number that holds the delimiter": [[[1.5, 2]], { delimiter: "." }, '"1.5".2'],
  "a null apart from the same text": [[[null, "NULL"]], { nullValue: "NULL" }, 'NULL,"NULL"'],
  "escapes": [[['a"\\', "\\"]], { escape: "\\" }, '"a\\"\\\\",\\'],
  "what would be read as a comment": [[["#a", "#b"]], { comment: "#" }, '"#a",#b'],
  "what would be read as a sep line": [[["sep=", ""], ["sep=", ""]], {}, '"sep=",\r\nsep=,'],
  "what would be read as a byte-order mark": [[["\ufeffa"]], {}, '"\ufeffa"'],
  "what would be read as another kind of file": [[["%PDF-1"]], {}, '"%PDF-1"'],
  "the extras for Excel": [
    [["a"]],
    { bom: true, sepLine: true, trailingNewline: true },
    "\ufeffsep=,\r\na\r\n",
  ],
  "chosen columns": [[{ a: 1, b: 2 }], { columns: ["b", "toString"] }, "b,toString\r\n2,"],
  "a header for no records": [[], { columns: ["a"], trailingNewline: true }, "a\r\n"],
  "no header": [[{ a: 1 }], { header: false }, "1"],
  "guarded formulas, in names too": [
    [{ "=a": "-1+1", b: -1 }],
    { escapeFormulas: true },
    "'=a,b\r\n'-1+1,-1",
  ],
  "transformed cells": [[{ a: 1 }], {
    transform: (value, index, name) => `${name}${index}${value}`,
  }, "a\r\na01"],
  "without quoting": [[['"a" ', "b"]], { quote: null, delimiter: "\t" }, '"a" \tb'],
};

for (const [name, [rows, options, text]] of Object.entries(CASES)) {
  Deno.test(`writes ${name}`, async () => {
    assert.equal(stringify(rows, options), text);
    assert.equal(await toText(pipe(rows, formatRows(options))), text);
  });
}

Deno.test("a later record's unlisted key throws in a stream, after the rows before it", async () => {
  const chunks = [];
  const written = pipe([{ a: 1 }, { a: 2, b: 3 }], formatRows());
  await assert.rejects(async () => {
    for await (const chunk of written) chunks.push(chunk);
  }, { code: "invalid_value", message: /"b".*columns/ });
  assert.deepEqual(chunks, ["a\r\n1"]);
});

Deno.test("what cannot be written is an error that says where", () => {
  assert.throws(() => stringify([["a"], ["b", "c,d"]], { quote: null }), { record: 2, column: 2 });
  assert.throws(() => stringify([[new Date(NaN)]]), { message: /invalid date/ });
  assert.throws(() => stringify(["a,b"]), TypeError);
  assert.throws(() => stringify([], { delimiter: "ab", sepLine: true }), {
    code: "invalid_options",
  });
});

Deno.test("columns named like numbers keep the file's order", async () => {
  const text = `land,2021,2020\n${lines(99, () => "x,1,2")}`;
  const options = { newline: "\n", trailingNewline: true };
  assert.equal(stringify(parse(text, { header: true, types: true }), options), text);
  assert.equal(stringify(parse(text, { header: true, indexed: true }), options), text);
  assert.equal(await toText(pipe(text, readCsv({ header: true }), formatRows(options))), text);
});

Deno.test("rows are joined into large chunks, but not held while the source stalls", async () => {
  assert.ok((await toArray(pipe(Array(10_000).fill(["a", "b"]), formatRows()))).length < 5);
  const gate = Promise.withResolvers();
  async function* stalling() {
    yield ["a"];
    await gate.promise;
    yield ["b"];
  }
  const chunks = [];
  for await (const chunk of pipe(stalling(), formatRows())) gate.resolve(chunks.push(chunk));
  assert.deepEqual(chunks, ["a", "\r\nb"]);
});

Deno.test("a cell or a record with toJSON is written as what that gives", () => {
  const cells = { price: { toJSON: () => "12.50" }, link: new URL("https://example.org/a") };
  assert.equal(stringify([cells]), "price,link\r\n12.50,https://example.org/a");
  const model = { state: { secret: 1 }, toJSON: () => ({ id: 1, tags: { toJSON: () => [2] } }) };
  assert.equal(stringify([model]), "id,tags\r\n1,[2]");
});

Deno.test("a date pattern that mistakes minutes, months or seconds is refused", () => {
  for (const dateFormat of ["dd.mm.yyyy HH:mm:ss", "HH:mm:SS", "yyyy-MM-dd HH:MM", "yyyy-mm-dd"]) {
    assert.throws(() => stringify([], { dateFormat }), { code: "invalid_options" }, dateFormat);
  }
});

Deno.test("the line at which PostgreSQL would stop is quoted", () => {
  assert.equal(stringify([["a"], ["\\."], ["\\.", "b"]]), 'a\r\n"\\."\r\n\\.,b');
});

Deno.test("a formula behind NUL is guarded, in the first row as in a late one", () => {
  const row = ["\0=1+1", "\0\0 -1", "x;\0=1", "\0a", "a\0=1"];
  const text = stringify(Array(500).fill(row), { escapeFormulas: true });
  assert.equal(text.split("\r\n").at(-1), `'\0=1+1,'\0\0 -1,"x;\0=1",\0a,a\0=1`);
  assert.deepEqual(parse(text), Array(500).fill(["'\0=1+1", "'\0\0 -1", ...row.slice(2)]));
});
