import assert from "node:assert/strict";
import * as lib from "../../mod.ts";
import { checkEncodings } from "../ship/smoke/encodings.js";
import * as csvLib from "../../mod.ts";
import { bytesOf, cut, lines, passThrough, utf8Of } from "../support.ts";

const {
  ascii,
  compose,
  createStage,
  csv,
  csvCodec,
  decodeText,
  encodeText,
  encodingByName,
  escapeHtml,
  excel,
  formatRows,
  json,
  jsonLines,
  latin1,
  map,
  pipe,
  readCsv,
  splitLines,
  toArray,
  toCodec,
  toPushHandle,
  toText,
  toTransformStream,
  tsv,
  utf8,
} = csvLib;

Deno.test("a fused codec goes between rows and bytes, whole or streamed", async () => {
  const codec = csv.fuse(utf8);
  const bytes = utf8Of("é,1\r\nb,2");
  const rows = [["é", "1"], ["b", "2"]];
  assert.deepEqual(codec.encode(rows), bytes);
  assert.deepEqual(codec.decode(bytes), rows);
  assert.deepEqual(await codec.decodeAsync(passThrough(cut(bytes, 1))), rows);
  assert.deepEqual(await codec.encodeAsync(passThrough(rows)), bytes);
  assert.deepEqual(await toArray(pipe(rows, codec.encoder, codec.decoder)), rows);
  assert.deepEqual(codec.inverted.encode(bytes), rows);
  assert.deepEqual(codec.decode(bytes, { types: true })[1], ["b", 2]);
});

Deno.test("a call's options override the codec's", () => {
  const codec = csvCodec({ delimiter: "|", header: true });
  assert.deepEqual(codec.decode("a|b\n1|2"), [{ a: "1", b: "2" }]);
  assert.deepEqual(codec.decode("a|b", { header: false }), [["a", "b"]]);
  assert.equal(codec.encode([{ a: 1, b: 2 }], { delimiter: ";" }), "a;b\r\n1;2");
  assert.equal(csvCodec({ header: ["b", "a"] }).encode([{ a: 1, b: 2 }]), "2,1");
  assert.deepEqual(tsv.decode(tsv.encode([["'a'", "'b,c'"]])), [["'a'", "'b,c'"]]);
  assert.throws(() => csv.decode("a", { delimeter: ";" }), { code: "invalid_options" });
});

Deno.test("excel.decode undoes excel.encode, formula guards included", () => {
  assert.equal(excel.encode([["é", "=1+1", -5]]), "\ufeffé;'=1+1;-5");
  const records = [{ "=name": "'=already", b: "'plain", c: "@x", d: "\t1", e: "-5+1" }];
  assert.deepEqual(excel.decode(excel.encode(records), { header: true, types: true }), records);
});

Deno.test("a synchronous call on an asynchronous stage points to the asynchronous one", async () => {
  const codec = toCodec(compose(readCsv(), passThrough), compose(passThrough, formatRows()));
  assert.throws(() => codec.decode("a"), { message: /decodeAsync/ });
  assert.throws(() => codec.encode([["a"]]), { message: /encodeAsync/ });
  assert.throws(() => csv.decode(passThrough(["a"])), { message: /decodeAsync/ });
  assert.deepEqual(await codec.decodeAsync("a"), [["a"]]);
});

Deno.test("a converter of one's own is a stage, a Web Stream and half a codec", async () => {
  const totals = createStage((emit) => {
    let total = 0;
    return { push: (line) => emit(total += Number(line)), end: () => emit(-1) };
  });
  assert.deepEqual(await Promise.all([toArray(totals([1, 2])), toArray(totals([5]))]), [
    [1, 3, -1],
    [5, -1],
  ]);
  assert.deepEqual(
    await toArray(ReadableStream.from([1, 2]).pipeThrough(toTransformStream(totals))),
    [1, 3, -1],
  );
  const codec = toCodec(compose(splitLines(), totals), map((n) => `${n}\n`)).fuse(utf8);
  assert.deepEqual(codec.decode(codec.encode([1, 2])), [1, 3, -1]);
  await assert.rejects(
    toArray(createStage(() => ({ push: () => Promise.resolve() }))([1])),
    /synchronous/,
  );
});

Deno.test("a push handle gives finished rows at once, and an error after them", () => {
  const reader = toPushHandle(
    compose(readCsv({ detect: false, strict: true }), map((row) => row.join("+"))),
  );
  assert.deepEqual([reader.push("a,b\n1,"), reader.push("2"), reader.push("\n3\n")], [["a+b"], [], [
    "1+2",
  ]]);
  assert.throws(() => reader.end(), { code: "too_few_fields" });
  const writer = toPushHandle(compose(formatRows({ trailingNewline: true }), encodeText()));
  assert.deepEqual([writer.push(["a"]), writer.end()], [[utf8Of("a\r\n")], []]);
  assert.throws(() => writer.push(["b"]), /ended/);
  assert.throws(() => toPushHandle(passThrough).push("a"), /asynchronous/);
});

Deno.test("text codecs throw on bad input, or replace it on request", () => {
  assert.throws(() => utf8.decode(bytesOf("ab\xff")), /character 3/);
  assert.equal(utf8.decode(bytesOf("ab\xff"), { replace: true }), "ab\ufffd");
  assert.equal(utf8.decode(utf8Of("\ufeff\ufffd")), "\ufffd");
  assert.throws(() => utf8.encode("a\ud83d"), /U\+D83D/);
  assert.equal(latin1.decode(bytesOf("\x80\xe9")), "\x80é");
  assert.throws(() => latin1.encode("é€"), /character 2, U\+20AC/);
  assert.deepEqual(ascii.encode("é🙂a", { replace: true }), bytesOf("??a"));
  assert.throws(() => ascii.decode(bytesOf("\xe9")), TypeError);
});

Deno.test("encodingByName goes both ways in legacy encodings and UTF-16", () => {
  const samples = {
    cp1252: ["€", "\x80"],
    "windows-1251": ["Я", "\xdf"],
    sjis: ["東a", "\x93\x8ca"],
    gbk: ["中", "\xd6\xd0"],
    "utf-16be": ["a🙂", "\0a\xd8\x3d\xde\x42"],
  };
  for (const [label, [text, bytes]] of Object.entries(samples)) {
    assert.deepEqual(encodingByName(label).encode(text), bytesOf(bytes));
    assert.equal(encodingByName(label).decode(bytesOf(bytes)), text);
  }
  assert.throws(() => encodingByName("klingon"), RangeError);
});

Deno.test("a character split over chunks survives in both directions", async () => {
  assert.equal(await toText(pipe(cut("a🙂é", 1), encodeText())), "a🙂é");
  assert.equal(await toText(pipe(cut(utf8Of("\ufeff\ufeff🙂é"), 1), decodeText())), "\ufeff🙂é");
});

Deno.test("splitLines takes every line end wherever it is cut, and bounds a line", async () => {
  for (const size of [1, 2, 99]) {
    assert.deepEqual(await toArray(pipe(cut("a\r\n\nb\rc\r\r\nd", size), splitLines())), [
      "a",
      "",
      "b",
      "c",
      "",
      "d",
    ]);
  }
  await assert.rejects(toArray(pipe(cut("a\nbcd", 1), splitLines({ maxLineLength: 2 }))), /line 2/);
});

Deno.test("json takes a reviver and a replacer", async () => {
  assert.deepEqual(json.decode("[1]", { reviver: (_, value) => value === 1 ? 2 : value }), [2]);
  assert.equal(json.encode([1n], { replacer: (_, value) => value === 1n ? "1" : value }), '["1"]');
  assert.deepEqual(await json.fuse(utf8).decodeAsync(cut(utf8Of('{"é":1}'), 1)), { é: 1 });
  assert.equal(await json.encodeAsync([1, 2]), "[1,2]");
  assert.throws(() => json.encode(undefined), TypeError);
});

Deno.test("jsonLines skips blank lines, and names a bad one", () => {
  assert.equal(jsonLines.encode([{ a: "\n" }, 2]), '{"a":"\\n"}\n2\n');
  assert.deepEqual(jsonLines.decode("1\r\n\r\n[2]"), [1, [2]]);
  assert.throws(() => jsonLines.decode(`${lines(2, String)}{`), {
    name: "SyntaxError",
    message: /line 3/,
  });
});

Deno.test("escapeHtml is a function and a stage", async () => {
  assert.equal(escapeHtml(`<a b="&'">`), "&lt;a b=&quot;&amp;&#39;&quot;&gt;");
  assert.equal(await toText(pipe(["<", "&"], escapeHtml())), "&lt;&amp;");
});

Deno.test("legacy encodings follow the standard", () => checkEncodings(lib, assert.deepEqual));

Deno.test("a character that would be read back as another is written only with replace", () => {
  const shiftJis = lib.encodingByName("shift_jis");
  assert.throws(() => shiftJis.encode("1¥"), /character 2, U\+00A5/);
  assert.deepEqual([...shiftJis.encode("¥−ß", { replace: true })], [0x5c, 0x81, 0x7c, 0x3f]);
});

Deno.test("UTF-16 is decoded in the order that its mark shows", () => {
  assert.equal(lib.encodingByName("utf-16").decode(Uint8Array.of(0xfe, 0xff, 0, 0x61)), "a");
});
