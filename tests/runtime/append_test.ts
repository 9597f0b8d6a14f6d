import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import * as lib from "../../mod.ts";
import { appendTo, openFile } from "../../src/runtime/files/mod.ts";
import { inScratch, withFile } from "../processes.ts";
import { bytesOf, lines, settle } from "../support.ts";

const { pipe, readCsv } = lib;
const held = (path) => readFileSync(path, "latin1");

/** What has been added to a file, whose bytes are given as characters. */
const appended = (file, records, options = {}) =>
  withFile(bytesOf(file), async (path) => {
    await pipe(records, appendTo(path, options));
    assert.equal(held(path).slice(0, file.length), file);
    return held(path).slice(file.length);
  });

const day = new Date("2024-04-02");

// Each is a file, a record, what is added, and any options.
const APPENDS = {
  "keys go by the header": ["a,b,c\n1,2,3\n", { c: "z", a: "x" }, "x,,z\n"],
  "an unfinished line is ended first": ["a,b\r\n1,2", { a: 3 }, "\r\n3,\r\n"],
  "so is a header": ["a;b", { b: 1 }, "\r\n;1\r\n"],
  "a title is passed over": ["Stock\n\na,b\n1,2\n", { b: 4 }, ",4\n"],
  "values are spelt as their columns are": [
    "day;sum;ok\n25.03.2024;1.200,50 EUR;Yes\n",
    { day, sum: 5000, ok: false },
    "02.04.2024;5.000,00 EUR;No\n",
  ],
  "unless the caller has said how": [
    "day,n\n25.03.2024,1.5\n",
    { day, n: 2 },
    "2024/04/02,2.000\n",
    {
      dateFormat: "yyyy/MM/dd",
      columns: [{ value: "n", decimals: 3 }, "day"],
    },
  ],
  "columns are quoted as they are": ['"a","b"\n"x",1\n', { a: "y", b: 2 }, '"y",2\n'],
  "quotes that were needed set no rule": ['a,b\n"x,y",1\n', { a: "z", b: 2 }, "z,2\n"],
  "a delimiter ends each line that it should": ["a,b,\n1,2,\n", { a: 3, b: 4 }, "3,4,\n"],
  "a padded file stays so": ["a, b\n1, 2\n", { a: 3, b: "x y" }, "3, x y\n"],
  "the encoding is the file's": ["a\nK\xf6ln\n", { a: "Fürth" }, "F\xfcrth\n"],
  "though it shows late": [`a\n${"Ulm\n".repeat(1e5)}K\xf6ln\n`, { a: "Fürth" }, "F\xfcrth\n"],
  "ASCII goes on as UTF-8": ["a\nUlm\n", { a: "ü" }, "\xc3\xbc\n"],
  "UTF-16 gets no second mark": ["\xff\xfea\0\n\x001\0", { a: 2 }, "\n\x002\0\n\0"],
  "a formula is guarded": ["a,b\n", { a: "=1", b: "+49" }, "'=1,+49\n"],
  "for Excel, every sign is": ["\xef\xbb\xbfa,b\n", { b: "+49" }, ",'+49\n"],
  "a guarded heading is found": ["'=a,b\n", { "=a": 1 }, "1,\n"],
  "a lone empty cell is no empty line": ["a\n1\n", { a: null }, '""\n'],
  "a file may have no header": ["1;2\n", { x: 3, y: 4 }, "3;4\n", { header: false }],
  "columns choose among the keys": ["A,b\n", { a: 1, c: 2 }, "1,\n", {
    columns: [{ value: "a", header: "A" }],
  }],
  "an empty file gets a header": ["", { a: 1.5 }, "\xef\xbb\xbfa\n1,5\n", {
    bom: true,
    newline: "\n",
    decimal: ",",
    delimiter: ";",
  }],
  "so does one of only a mark": ["\xef\xbb\xbf", { a: 1 }, "a\r\n1\r\n", { bom: true }],
  "so does one of only comments": ["# log", { a: 1 }, "\r\na\r\n1\r\n", { comment: "#" }],
  "the file's line end outranks the option": ["a,b\r\n", { b: 1 }, ",1\r\n", { newline: "\n" }],
  "damage that is heard is no hindrance": ["a,b\n1,2,3\n", { a: 4 }, "4,\n", { onIssue() {} }],
};

for (const [name, [file, record, want, options]] of Object.entries(APPENDS)) {
  Deno.test(`in an append, ${name}`, async () => {
    assert.equal(await appended(file, [record], options), want);
  });
}

Deno.test("many records are appended in order, with their exact decimals", async () => {
  const text = `sum,k\n${lines(20_000, (n) => `${n}.10,é${n}`)}`;
  const records = pipe(text, readCsv({ header: true, types: { sum: "decimal" } }));
  const result = await appended("k;sum\n\xe9;1,50\n", records);
  assert.equal(result, lines(20_000, (n) => `\xe9${n};${n},10`));
});

Deno.test("the Ctrl-Z that ends a file makes way, and comes back after an error", () =>
  withFile("a\r\n1\r\n\x1a", async (path) => {
    await assert.rejects(pipe([{ a: 2 }, { b: 3 }], appendTo(path)));
    assert.equal(held(path), "a\r\n1\r\n\x1a");
    await pipe([{ a: 2 }], appendTo(path));
    assert.equal(held(path), "a\r\n1\r\n2\r\n");
  }));

Deno.test("calls at the same time write one header, and whole rows", () =>
  inScratch(async (folder) => {
    const path = `${folder}/log.csv`;
    await Promise.all([1, 2, 3].map((n) => pipe([{ n, m: n }], appendTo(path))));
    assert.equal(held(path), "n,m\r\n1,1\r\n2,2\r\n3,3\r\n");
  }));

Deno.test("with no records, only a header that is known is written", () =>
  inScratch(async (folder) => {
    const path = `${folder}/log.csv`;
    await pipe([], appendTo(path));
    assert.ok(!existsSync(path));
    for (const _ of [1, 2]) await pipe("a;b", readCsv({ header: true }), appendTo(path));
    assert.equal(held(path), "a,b\r\n");
  }));

const badCsv = `a,b\n${lines(30_000, (n) => `${n},x`)}1,2,3\n`;
const recordsIn = (source) => pipe(source, readCsv({ header: true }));

// Each is a file, the records, the error, and any options.
const REFUSALS = {
  "a key that the file lacks": ["a\n1", [{ a: 2 }, { a: 3, b: 4 }], {
    code: "missing_column",
    missing: ["b"],
    record: 2,
  }],
  "a key that the first record of a new file lacks": ["", [{ a: 2 }, { b: 4 }], { missing: ["b"] }],
  "a column that the file lacks": ["a\n", [{ b: 1 }], { missing: ["b"] }, { columns: ["b"] }],
  "a character that the encoding lacks": ["a\n\xe9\n", [{ a: "x" }, { a: "東" }], {
    code: "invalid_value",
    field: "a",
  }],
  "damage far down in its source": ["a,b\n", recordsIn(badCsv), { code: "too_many_fields" }],
  "a damaged file": ["a,b\n1,2,3\n", [{ a: 1 }], { code: "too_many_fields", line: 2 }],
  "a file that is no text": ["PK\x03\x04....", [{ a: 1 }], { code: "not_csv" }],
  "a quote that was left open": [`a,b\n${"1,2\n".repeat(4e5)}3,"x`, [{ a: 1 }], {
    code: "unclosed_quote",
    line: 400_002,
  }],
  "an encoding whose bytes depend on earlier ones": ["a\n", [{ a: 1 }], /"iso-2022-jp"/, {
    encoding: "iso-2022-jp",
  }],
  "arrays": ["a\n", [["1"]], TypeError],
};

for (const [name, [file, records, error, options]] of Object.entries(REFUSALS)) {
  Deno.test(`an append refuses ${name}, and leaves the file as it was`, () =>
    withFile(bytesOf(file), async (path) => {
      await assert.rejects(pipe(records, appendTo(path, options)), error);
      assert.equal(held(path), file);
    }));
}

Deno.test("a bad upload leaves no new file behind", () =>
  inScratch(async (folder) => {
    const upload = new Blob(["a,b\n1,2\n3,4,5\n"]).stream();
    await assert.rejects(pipe(recordsIn(upload), appendTo(`${folder}/log.csv`)), { line: 3 });
    assert.ok(!existsSync(`${folder}/log.csv`));
  }));

Deno.test("the rows of a live feed are written as they come, and stay if it breaks off", () =>
  withFile("n\n", async (path) => {
    async function* feed() {
      for (let n = 1; n <= 3; n++) {
        yield { n };
        while (!held(path).endsWith(`${n}\n`)) await settle();
      }
      throw new RangeError("cut off");
    }
    await assert.rejects(pipe(feed(), appendTo(path)), RangeError);
    assert.equal(held(path), "n\n1\n2\n3\n");
  }));

Deno.test("an error takes back no row if another writer has added one", () =>
  withFile("n\n", async (path) => {
    const second = lib.tap(({ n }) => n === 2 ? pipe([{ n: 9 }], appendTo(path)) : undefined);
    await assert.rejects(pipe([{ n: 1 }, { n: 2 }, { m: 3 }], second, appendTo(path)));
    assert.equal(held(path), "n\n1\n9\n2\n");
  }));

Deno.test("a file that is appended to itself is doubled, and no more", () => {
  const rows = lines(300_000, (n) => `k${n},x`);
  return withFile(`a,b\n${rows}`, async (path) => {
    await pipe(await openFile(path), readCsv({ header: true }), lib.take(1e6), appendTo(path));
    assert.ok(held(path) === `a,b\n${rows}${rows}`);
  });
});

Deno.test("wrong options of an append throw at once", () => {
  for (const options of [{ typo: 1 }, { delimiter: '"' }, { bom: true, encoding: "latin1" }]) {
    assert.throws(() => appendTo("x.csv", options), { code: "invalid_options" });
  }
});
