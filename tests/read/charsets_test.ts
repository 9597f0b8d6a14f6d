import assert from "node:assert/strict";
import iconv from "iconv-lite";
import * as lib from "../../mod.ts";
import * as core from "../../src/core/mod.ts";
import { bytesOf, cut, lines, outcomeOf, readBothWays, utf8Of } from "../support.ts";

const { importCsv, pipe, readCsv, toArray } = lib;
const header = true;
const PRICES = bytesOf("part,price\nbolt,4 \xa4\n");
const RIGHT = [{ part: "bolt", price: "4 €" }];

const sent = (body, type) => new Response(body, { headers: { "content-type": type } });

/** The first cell under the header, and the codes of the issues. */
async function cellOf(bytes, charset, options = {}) {
  const type = `text/csv; charset=${charset}`;
  const seen = [];
  for (const body of [bytes, ReadableStream.from(cut(bytes, 1))]) {
    const { items, issues } = await outcomeOf((onIssue) =>
      pipe(sent(body, type), readCsv({ ...options, onIssue }))
    );
    seen.push([items[1][0], ...issues.map(({ code }) => code)]);
  }
  assert.deepEqual(seen[0], seen[1]);
  return seen[0];
}

Deno.test("the charset of a response, a request and a Blob is heeded, and raises no issue", async () => {
  const type = "text/csv; charset=ISO-8859-15";
  const headers = { "content-type": type };
  const request = new Request("http://localhost", { method: "POST", body: PRICES, headers });
  for (const source of [sent(PRICES, type), request, new File([PRICES], "a.csv", { type })]) {
    const { records, issues, dialect } = await importCsv(source, { types: false });
    assert.deepEqual([records, issues, dialect.encoding], [RIGHT, [], "iso-8859-15"]);
  }
});

Deno.test("every reader of the main entry heeds it, also behind other stages", async () => {
  const file = new Blob([PRICES], { type: "text/csv;charset=iso-8859-15" });
  const stages = [lib.tokenize(), lib.parseRows(), lib.withHeaders()];
  assert.deepEqual(await pipe(file, ...stages, toArray), RIGHT);
  assert.deepEqual(await pipe(file, readCsv({ header, detect: false }), toArray), RIGHT);
  assert.deepEqual(await lib.csv.decodeAsync(file, { header }), RIGHT);
  assert.deepEqual((await lib.previewCsv(file)).rows, [["bolt", "4 €"]]);
  assert.deepEqual((await pipe(file, lib.importRows(), toArray))[1].cells, ["bolt", "4 €"]);
  const [{ columns }] = await pipe(file, lib.readColumns(), toArray);
  assert.equal(columns[1].at(0), "4 €");
  const gzip = lib.fromTransformStream(() => new CompressionStream("gzip"));
  const gunzip = lib.fromTransformStream(() => new DecompressionStream("gzip"));
  assert.deepEqual(await pipe(file, gzip, gunzip, readCsv({ header }), toArray), RIGHT);
});

Deno.test("each part of a Blob is read in the Blob's charset", async () => {
  const text = `part,price\n${lines(9000, (n) => `p${n},4 \xa4`)}`;
  const file = new Blob([bytesOf(text)], { type: "text/csv;charset=iso-8859-15" });
  const splits = await lib.planSplits(file, { parts: 3, header });
  assert.equal(splits.length, 3);
  for (const { start, end, options } of splits) {
    assert.equal((await pipe(file.slice(start, end), readCsv(options), lib.first)).price, "4 €");
  }
});

Deno.test("the charset is found as the standard for media types finds it", async () => {
  const types = [
    'text/csv;CHARSET="iso-8859-15"',
    "text/csv; header=present; charset=l9 ; charset=koi8-r",
    'text/csv; name="a;charset=koi8-r"; charset=iso-8859-15',
  ];
  for (const type of types) {
    assert.deepEqual(await pipe(sent(PRICES, type), readCsv({ header }), toArray), RIGHT, type);
  }
});

Deno.test("encoding, a byte-order mark and valid UTF-8 outrank it", async () => {
  assert.deepEqual(await cellOf(bytesOf("a\n\xa4"), "iso-8859-15", { encoding: "latin1" }), ["¤"]);
  assert.deepEqual(await cellOf(bytesOf("\xff\xfea\0\n\0\xe9\0"), "iso-8859-15"), ["é"]);
  for (const charset of ["latin1", "shift_jis", "utf-16", "iso-2022-jp"]) {
    assert.deepEqual(await cellOf(utf8Of("a\nŁódź"), charset), ["Łódź"], charset);
    assert.deepEqual(await cellOf(utf8Of("a\nŁódź"), charset, { detect: false }), ["Łódź"]);
  }
});

Deno.test("it reaches encodings that are never guessed, however late they show", async () => {
  const samples = {
    "koi8-r": "Привет",
    "euc-jp": "東京都",
    "cp850": "João",
    "iso-2022-jp": "東京",
  };
  for (const [charset, word] of Object.entries(samples)) {
    const bytes = lib.encodingByName(charset).encode(`${"a".repeat(300)}\n${word}`);
    assert.deepEqual(await cellOf(bytes, charset), [word]);
  }
  const wide = "東京都千代田区丸の内".repeat(20);
  assert.deepEqual(await cellOf(lib.encodingByName("utf-16be").encode(`${wide}\n東`), "utf-16be"), [
    "東",
  ]);
});

Deno.test("a charset that is unknown, or that the bytes cannot be, leaves a guess that is told", async () => {
  for (const charset of ["utf-8", "us-ascii", "binary", "euc-kr", ""]) {
    assert.deepEqual(await cellOf(bytesOf("a\nM\xfcller"), charset), ["Müller", "ambiguous"]);
  }
});

Deno.test("ISO 8859-1 is believed, but is told if the text looks like another script", async () => {
  assert.deepEqual(await cellOf(bytesOf("a\nM\xfcller \x80"), "iso-8859-1"), ["Müller €"]);
  const russian = lib.encodingByName("windows-1251").encode("a\nПривет");
  assert.deepEqual(await cellOf(russian, "iso-8859-1"), ["Ïðèâåò", "ambiguous"]);
});

Deno.test("it does not hold for bytes that are made from the decoded text", async () => {
  const file = new Blob([PRICES], { type: "text/csv;charset=iso-8859-15" });
  const respelt = [lib.decodeText("iso-8859-15"), lib.encodeText("windows-1252")];
  assert.deepEqual(await pipe(file, ...respelt, readCsv({ header }), toArray), RIGHT);
});

Deno.test("the pages of MS-DOS have each character that iconv-lite gives them, both ways", () => {
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  for (const label of ["cp437", "cp850", "IBM437", "850"]) {
    const codec = lib.encodingByName(label);
    assert.equal(codec.decode(bytes), iconv.decode(bytes, label));
    assert.deepEqual(codec.encode(codec.decode(bytes)), bytes);
  }
});

Deno.test("a file of MS-DOS is read and written back when it is named, and is never guessed", async () => {
  const file = bytesOf("nome;cidade\r\nJo\xc6o;Bel\x82m");
  const rows = await readBothWays(file, { encoding: "cp850" });
  assert.deepEqual(rows[1], ["João", "Belém"]);
  const form = lib.sniff(file, { encoding: "ibm850" });
  assert.equal(form.encoding, "cp850");
  assert.deepEqual(await pipe(rows, lib.writeCsv(form), toArray), [file]);
  await assert.rejects(pipe([["€"]], lib.writeCsv(form), toArray), /which cp850 lacks/);
  assert.doesNotMatch(lib.sniff(file).encoding, /^cp/);
  assert.throws(() => core.readCsv({ encoding: "cp850" }), { code: "invalid_options" });
});
