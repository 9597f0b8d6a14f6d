import assert from "node:assert/strict";
import * as lib from "../../mod.ts";
import { bytesOf, cut, lines, utf8Of, watchedStream } from "../support.ts";
import { edited, editedBytes, onLine } from "./editing.ts";

const { editCsv, encodingByName, pipe, toArray } = lib;
const tolerant = { onIssue() {} };

// Each is a file, the answer for its line 2, the result, and any options.
const EDITS = {
  "a cell keeps its quotes": ['a,b\n"1",2\n', { a: "x", b: "y" }, 'a,b\n"x",y\n'],
  "a cell gets the quotes that it needs": ["a,b\n1,2", { a: 'x,"y"' }, 'a,b\n"x,""y""",2'],
  "a cell of several lines is replaced whole": ['a,b\n"1\n2",3\n', { a: "x" }, 'a,b\n"x",3\n'],
  "padding stays": ["a, b\n1,   2  \n", { b: "x" }, "a, b\n1,   x  \n", { trim: true }],
  "so do the spaces around a value": ["a,b\n1,  2.5\n", { b: 3.5 }, "a,b\n1,  3.5\n", {
    trim: false,
  }],
  "null empties a cell": ["a,b\n1,2\n", { a: null }, "a,b\n,2\n"],
  "null is the first of nullValues": ["a,b\n1,2\n", { a: null, b: "NA" }, 'a,b\nNA,"NA"\n', {
    nullValues: ["NA"],
  }],
  "undefined leaves a cell": ["a,b\n1,2\n", { a: undefined, b: "x" }, "a,b\n1,x\n"],
  "a short row is filled up to the cell": ["a,b,c,d\n1\n", { c: "x" }, "a,b,c,d\n1,,x\n"],
  "a lone cell is never an empty line": ["a\n1\n2\n", { a: "" }, 'a\n""\n2\n'],
  "a lone cell suggests no delimiter": ["a\n1\n2\n", { a: "x;y" }, 'a\n"x;y"\n2\n'],
  "a first cell starts no comment": ["a,b\n1,2\n", { a: "#1" }, 'a,b\n"#1",2\n', { comment: "#" }],
  "a text that cells would read as a number is quoted": ["a,b\nx,y\n", { a: "5" }, 'a,b\n"5",y\n', {
    types: true,
  }],
  "a formula is guarded": ["a,b\n1,2\n", { a: "=1+1", b: "+49 30" }, "a,b\n'=1+1,+49 30\n"],
  "a file for Excel has every sign guarded": [
    "\ufeffa,b\n1,2",
    { b: "+49 30" },
    "\ufeffa,b\n1,'+49 30",
  ],
  "unless that is turned off": ["a,b\n1,2", { a: "=1" }, "a,b\n=1,2", { escapeFormulas: false }],
  "a formula that was there stays": ["a,b\n=1,2", { a: "=1", b: "x" }, "a,b\n=1,x"],
  "a dump gets its escapes": ["a\tb\n1\t2\n", { a: "x\ty", b: null }, "a\tb\nx\\ty\t\\N\n", {
    backslashes: "postgresql",
  }],
  "a quote is escaped as the file does it": ['a,b\n"\\"",2\n', { b: '"' }, 'a,b\n"\\"","\\""\n', {
    escape: "\\",
  }],
  "cells go by their new names": ["A,B\n1,2\n", { b: "x" }, "A,B\n1,x\n", {
    rename: { B: "b" },
    select: ["b"],
  }],
  "a file may have no header": ["1,2\n3,4\n", { y: "x" }, "1,2\n3,x\n", { header: ["x", "y"] }],
  "a row goes with its own line end": ["a,b\r\n1,2\n#c\r\n3,4", null, "a,b\r\n#c\r\n3,4", {
    comment: "#",
  }],
  "a last row goes without one": ['a,b\n1,"2" ', null, "a,b\n"],
  "a line end may be any text": ["a,b|1,2|3,4|", null, "a,b|3,4|", { newline: "|" }],
  "an open quote is closed when its cell is set": ['a,b\n1,"2', { b: "x" }, 'a,b\n1,"x"'],
  "a surplus cell stays": ["a,b\n1,2,3\n", { b: "x" }, "a,b\n1,x,3\n", tolerant],
  "a repaired row is edited in its place": [
    `a,b,c\n1,,2,3\n${"4,5,6\n".repeat(5)}`,
    { c: "x" },
    `a,b,c\n1,,2,x\n${"4,5,6\n".repeat(5)}`,
    { repair: true },
  ],
};

for (const [name, [text, answer, want, options]] of Object.entries(EDITS)) {
  Deno.test(`in an edit, ${name}`, async () => {
    for (const source of [text, cut(utf8Of(text), 1)]) {
      assert.equal(await edited(source, onLine(2, answer), options), want);
    }
  });
}

Deno.test("an edit leaves all that is around a table as it is", async () => {
  const around = (qty) =>
    `\ufeffsep=;\r\nStock list\r\n\r\npart;qty\r\nbolt;${qty}\n\r\n;\r\nnut;7\r\nTotal;11\r\n\r\n` +
    "town;size;age\r\nUlm;1;2\r\nGap;3;4\r\n\x1a";
  const seen = [];
  const change = ({ part }, { line }) => {
    seen.push([line, part]);
    return part === "bolt" ? { qty: 5 } : undefined;
  };
  assert.equal(await edited(cut(utf8Of(around(4)), 7), change, { table: 0 }), around(5));
  assert.deepEqual(seen, [[5, "bolt"], [8, "nut"]]);
});

Deno.test("each table is edited by its own header", async () => {
  const text = (x, y) => `k,n\na,${x}\nb,2.50\n\nn,town,k\n${y},Ulm,a\n4,Gap,b\n`;
  const change = ({ k }) => k === "a" ? { n: 7 } : undefined;
  assert.equal(await edited(text("1.50", 3), change, { table: "all" }), text("7.00", 7));
});

Deno.test("rows that a title's stray quote has drawn in are edited in their place", async () => {
  const text = (qty) => `"Stock list\npart,qty\nbolt,${qty}\nnut,7\n"pin",8\n`;
  assert.equal(await edited(text(4), onLine(3, { qty: "5" }), tolerant), text(5));
});

Deno.test("short rows far down are filled up, though the reader has padded them", async () => {
  const text = (last) => `a,b,c,d\n${"1,2,3,4\n".repeat(100)}${last}\n1,2,3,4\n`;
  assert.equal(await edited(text("1,2"), onLine(102, { d: "x" })), text("1,2,,x"));
});

Deno.test("a record may be changed in place and given back, even its dates", async () => {
  for (const count of [1, 200]) {
    const text = (row) => `k,n,day\n${`${row}\n`.repeat(count)}`;
    const change = (record) => {
      record.n++;
      record.day.setUTCDate(26);
      return record;
    };
    for (const indexed of [false, true]) {
      const result = await edited(text("a,1.50,25.03.2024"), change, { types: "auto", indexed });
      assert.equal(result, text("a,2.50,26.03.2024"));
    }
  }
});

Deno.test("a cell that is set to its own value keeps its spelling", async () => {
  const text = "n,day,ok\n+1.50,2024-03-25T00:00Z,TRUE\nN/A,2024-03-26,false\n";
  const copy = ({ n, day, ok }) => ({ n, day: new Date(day), ok });
  assert.equal(await edited(text, copy, { types: "auto" }), text);
});

Deno.test("a change may be async, and is asked one row at a time", async () => {
  let busy = 0;
  async function change({ n }) {
    assert.equal(busy++, 0);
    await new Promise((resolve) => n % 50 ? resolve() : setTimeout(resolve));
    busy--;
    return n % 2 ? null : { n: -n - 1 };
  }
  const result = await edited(`n\n${lines(200, (n) => n)}`, change, { types: true });
  assert.equal(result, `n\n${lines(100, (n) => -2 * n - 1)}`);
});

// Each is a file, and the same with the columns x and y, of which only x is set.
const ADDED = {
  "short rows are filled up": ["a,b\n1\n\n2,3", "a,b,x,y\n1,,new,\n\n2,3,new,"],
  "a delimiter at each line's end stays there": ["a,b,\n1,2,\n", "a,b,x,y,\n1,2,new,,\n"],
  "a row that is all quoted stays so": [
    '"a","b"\n"1","2" \n',
    '"a","b","x","y"\n"1","2" ,"new",""\n',
  ],
  "a padded file stays so": ["a, b\n1, 2\n", "a, b, x, y\n1, 2, new, \n"],
  "a tab is no padding": ["a\tb\t\n1\t2\t\n", "a\tb\tx\ty\t\n1\t2\tnew\t\t\n"],
  "a title gets none": ["Stock\n\na,b\n1,2\n", "Stock\n\na,b,x,y\n1,2,new,\n"],
  "a header alone gets them": ["a,b", "a,b,x,y"],
  "a surplus cell moves on": [
    "a,b\n1,2,3\n4,5\n6,7\n",
    "a,b,x,y\n1,2,new,,3\n4,5,new,\n6,7,new,\n",
  ],
  "an open quote is closed first": ['a,b\n1,"2', 'a,b,x,y\n1,"2",new,'],
};

for (const [name, [text, want]] of Object.entries(ADDED)) {
  Deno.test(`with new columns, ${name}`, async () => {
    assert.equal(await edited(text, () => ({ x: "new" }), { add: ["x", "y"], ...tolerant }), want);
  });
}

Deno.test("a new column has the file's decimal mark, and its heading is guarded", async () => {
  const result = await edited("k;n\na;1,5\n", onLine(2, { "=x": 2.5 }), { add: ["=x"] });
  assert.equal(result, "k;n;'=x\na;1,5;2,5\n");
});

const WORDS = {
  "utf-8": "Zoë東🙂",
  "utf-16le": "Zoë東🙂",
  "utf-16be": "Zoë東🙂",
  "windows-1252": "Zoë€",
  "cp850": "Zoë",
  "shift_jis": "ポ表ｱ",
  "euc-kr": "한글",
  "big5": "功四",
  "gb18030": "東ë🙂",
};

for (const [encoding, word] of Object.entries(WORDS)) {
  Deno.test(`an edit keeps ${encoding}, and bytes that are not valid in it`, async () => {
    const { encode } = encodingByName(encoding);
    const bad = encoding.startsWith("utf-16") ? [0xd8, 0xd8] : [0x81, 0x30, 0xff];
    const file = (cell) =>
      new Blob([
        encode(`a|b|c\n${`${word.repeat(30)}|x|y\n`.repeat(3)}${word}`),
        Uint8Array.from(bad),
        encode(`${word}|${cell}|${word}\n`),
      ]).bytes();
    const options = { encoding, delimiter: "|", ...tolerant };
    for (const size of [1, 7, 5000]) {
      const result = await editedBytes(
        cut(await file(word), size),
        onLine(5, { b: `${word}!` }),
        options,
      );
      assert.deepEqual(result, await file(`${word}!`));
    }
  });
}

Deno.test("text is edited into the encoding that is given", async () => {
  const result = await editedBytes("a\né\nb\n", onLine(3, { a: "ü" }), {
    encoding: "windows-1252",
  });
  assert.deepEqual(result, bytesOf("a\né\nü\n"));
});

Deno.test("a body is edited in the charset that its sender states", async () => {
  const body = new Blob([bytesOf("a\n\xe0\nb\n")], { type: "text/csv; charset=windows-1251" });
  assert.deepEqual(await editedBytes(body, onLine(3, { a: "я" })), bytesOf("a\n\xe0\n\xff\n"));
});

const late = (town, rows) => bytesOf(`town,n\n${town},1\n${"Ulm,2\n".repeat(rows)}K\xf6ln,3\n`);

Deno.test("an edit waits for a file to show its encoding", async () => {
  const result = await editedBytes(cut(late("x", 50_000), 4096), onLine(2, { town: "Fürth" }));
  assert.deepEqual(result, late("F\xfcrth", 50_000));
});

Deno.test("a file that shows its encoding too late is refused, rather than given two", async () => {
  await assert.rejects(editedBytes(late("x", 1e6), onLine(2, { town: "Fürth" })), {
    code: "invalid_encoding",
    line: 2,
    hint: 'pass encoding: "windows-1252"',
  });
});

Deno.test("an encoding whose bytes depend on earlier ones is refused by name", async () => {
  const refusal = { code: "invalid_encoding", message: /"iso-2022-jp"/ };
  assert.throws(() => editCsv(() => {}, { encoding: "ISO-2022-JP" }), refusal);
  const body = new Blob(["a\n1\n"], { type: "text/csv; charset=iso-2022-jp" });
  await assert.rejects(editedBytes(body, () => {}), refusal);
});

// Each is a file, the answer for its line 2, the error, and any options.
const REFUSALS = {
  "a name that is no column": ["a\n1\n", { b: 1 }, {
    code: "missing_column",
    line: 2,
    missing: ["b"],
  }],
  "a character that the encoding lacks": [bytesOf("a,b\n\xe9,2\n"), { b: "東" }, {
    code: "invalid_value",
    line: 2,
    column: 3,
    field: "b",
  }],
  "a cell that needs quotes where there are none": ["a,b\n1,2", { b: "," }, { field: "b" }, {
    quote: null,
  }],
  "an invalid date": ["a\n1\n", { a: new Date(NaN) }, { code: "invalid_value", line: 2 }],
  "an answer that is no record": ["a\n1\n", false, TypeError],
  "damage that nobody hears of": ["a,b\n1,2\n3,4,5\n", undefined, {
    code: "too_many_fields",
    line: 3,
  }],
  "a file that is no text": [bytesOf("PK\x03\x04..."), undefined, { code: "not_csv" }],
  "a new column that is there": ["a\n1\n", undefined, { code: "duplicate_header" }, { add: ["a"] }],
  "a new column under a joined header": ["a,b\nx,y\n1,2", undefined, { line: 1 }, {
    add: ["c"],
    headerRows: 2,
  }],
  "a cell in a line that is quoted whole": ['"a,b"\n"1,2"\n"3,4"\n', { b: "x" }, { line: 2 }, {
    repair: true,
  }],
};

for (const [name, [file, answer, error, options]] of Object.entries(REFUSALS)) {
  Deno.test(`an edit refuses ${name}`, () =>
    assert.rejects(editedBytes(file, onLine(2, answer), options), error));
}

Deno.test("no quote is written below one that is open, unless that is mended", async () => {
  const text = 'a,b\n1,"x\n2,y\n';
  await assert.rejects(editedBytes(text, onLine(3, { b: "y,z" }), tolerant), {
    line: 3,
    message: /open on line 2/,
  });
  await assert.rejects(
    editedBytes('a,b\n,"\n2,y\n', onLine(3, { b: "," }), tolerant),
    /open on line 2/,
  );
  const deleting = ({ a }) => a === "1" ? null : { b: "," };
  assert.equal(await edited(text, deleting, tolerant), 'a,b\n2,","\n');
  const mended = await edited(text, ({ b }) => ({ b: `${b},z` }), tolerant);
  assert.equal(mended, 'a,b\n1,"x,z"\n2,"y,z"\n');
});

Deno.test("wrong options of an edit throw at once", () => {
  for (const options of [{ header: false }, { add: ["a", "a"] }, { add: ["a"], table: "all" }]) {
    assert.throws(() => editCsv(() => {}, options), { code: "invalid_options" });
  }
  assert.throws(() => editCsv({ types: true }), /takes a function first/);
});

Deno.test("the rows above an error arrive before it, and the source is cancelled", async () => {
  const watch = watchedStream((at) => at === 0 ? "n\n" : `${at}\n`);
  const change = ({ n }) => n === "3" ? Promise.reject(new RangeError("stop")) : { n: `#${n}` };
  let text = "";
  await assert.rejects(async () => {
    for await (const part of pipe(watch.stream, editCsv(change), lib.decodeText())) text += part;
  }, RangeError);
  assert.deepEqual([text, watch.cancelled], ["n\n#1\n#2\n", true]);
});

Deno.test("a row of a live feed is edited as soon as it has come", async () => {
  const feed = new ReadableStream({ start: (controller) => controller.enqueue("a,b\n1,2\n") });
  const stage = editCsv(() => ({ b: "é" }), { detect: false });
  assert.deepEqual(await pipe(feed, stage, lib.first), utf8Of("a,b\n1,é\n"));
});

Deno.test("an edit reads no further than it is asked to", async () => {
  const watch = watchedStream((at) => at === 0 ? "a,b\n" : "1,2\n".repeat(1000));
  await pipe(watch.stream, editCsv(() => ({ a: 5 })), lib.take(3), toArray);
  assert.ok(watch.cancelled && watch.pulls < 10, `${watch.pulls} pulls`);
});

Deno.test("tables above and below the one that is edited are not held", async () => {
  for (const table of [0, 2]) {
    const first = "k,n\na,1\nb,2\n\ntown,size,age\n";
    const watch = watchedStream((at) => at === 0 ? first : "Ulm,1,2\n".repeat(1000), 100);
    await pipe(watch.stream, editCsv(() => {}, { table }), lib.take(3), toArray);
    assert.ok(watch.pulls < 20, `${watch.pulls} pulls`);
  }
  const text = (n) => `town,size,age\n${"Köln,1,2\n".repeat(5000)}\nk,n\na,${n}\nb,2\n`;
  const result = await edited(cut(utf8Of(text(1)), 999), onLine(5004, { n: 7 }), { table: 1 });
  assert.equal(result, text(7));
});

Deno.test("an edit is a Web Stream, a synchronous step and a stage for several runs", async () => {
  const stage = editCsv(({ a }) => ({ a: `${a}!` }));
  const stream = new Blob(["a\n1\n"]).stream().pipeThrough(lib.toTransformStream(stage));
  const twice = await pipe("a\n2\n", stage, stage, lib.readCsv(), toArray);
  const handle = lib.toPushHandle(stage);
  const pushed = new Blob([...handle.push("a\n3\n"), ...handle.end()]);
  assert.equal(await new Response(stream).text(), "a\n1!\n");
  assert.deepEqual(twice, [["a"], ["2!!"]]);
  assert.equal(await pushed.text(), "a\n3!\n");
});
