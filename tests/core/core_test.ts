import assert from "node:assert/strict";
import * as fc from "fast-check";
import * as main from "../../mod.ts";
import * as core from "../../src/core/mod.ts";
import * as stream from "../../src/stream/mod.ts";
import * as any from "../arbitraries.ts";
import { bytesOf, cut, holds, outcomeOf, utf8Of } from "../support.ts";

const header = true;
const options = fc.record({
  header: fc.constantFrom(true, true, ["a", "b"], []),
  strict: fc.boolean(),
  skipEmptyLines: fc.constantFrom(true, false, "greedy"),
  skipRows: fc.nat(2),
}, { requiredKeys: [] });

/** The rows, and where reading failed. The main entry tells of more, and in more words. */
async function rowsOf(read) {
  const { items, error } = await outcomeOf(read);
  return { items, error: error && [error.code, error.line, error.column] };
}

Deno.test("the core gives the rows that the main entry gives without detection", () =>
  holds(
    fc.asyncProperty(
      any.anyText,
      fc.oneof(any.byteDialect, any.anyDialect),
      options,
      any.chunkSizes,
      async (text, dialect, rest, sizes) => {
        const all = { ...dialect, ...rest, detect: false };
        for (const input of [text, utf8Of(text), bytesOf(text)]) {
          const [streamed, whole] = [
            (entry) => rowsOf(() => entry.pipe(cut(input, ...sizes), entry.readCsv(all))),
            (entry) => rowsOf(() => entry.parse(input, all)),
          ];
          for (const read of [streamed, whole]) {
            const own = await read(core);
            // The core refuses odd marks.
            if (own.error?.[0] === "invalid_options") continue;
            const expected = await read(main);
            // Only the main entry knows which of a line's U+FFFD stand for bad bytes.
            if (own.error?.[0] !== "invalid_encoding") assert.deepEqual(own, expected);
            // The core finds that line by CR and LF, and so may blame a record that is not skipped.
            else if (!(all.newline && all.skipRows)) assert.ok(expected.error);
          }
        }
      },
    ),
    400,
  ));

Deno.test("the core guesses nothing", () => {
  assert.deepEqual(core.parse("sep=;\na;b"), [["sep=;"], ["a;b"]]);
  assert.deepEqual(core.parse("Title\na,b\n", { header, strict: false }), [{
    Title: "a",
    column_2: "b",
  }]);
});

Deno.test("the core tells of faults, with their places", () => {
  const issues = [];
  const onIssue = ({ code, line }) => issues.push(`${code} ${line}`);
  core.parse(bytesOf('a,a\n1\n2,x"y\n3,\xff\n'), { header, onIssue });
  assert.deepEqual(issues, [
    "duplicate_header 1",
    "too_few_fields 2",
    "stray_quote 3",
    "invalid_encoding 4",
  ]);
  assert.throws(() => core.parse("PK\x03\x04"), { code: "not_csv" });
});

Deno.test("an option that the core lacks names the main entry", () => {
  const refusal = { code: "invalid_options", message: /"@rowflow\/csv"/ };
  const lacking = [{ table: 0 }, { types: "auto" }, { header: "auto" }, { repair: true }];
  for (const given of [...lacking, { detect: true }, { skipRows: "auto" }, { encoding: "gbk" }]) {
    assert.throws(() => core.parse("a", given), refusal);
    assert.throws(() => core.readCsv(given), refusal);
  }
  assert.throws(() => core.parse("a", { quote: "<<" }), refusal);
  assert.throws(() => core.withHeaders({ looseNames: true }), refusal);
});

Deno.test("the core's readCsv selects, renames and decodes", async () => {
  const stage = core.readCsv({ header, encoding: "latin1", rename: { b: "c" }, select: ["c"] });
  assert.deepEqual(await core.pipe(bytesOf("a,b\n1,\x80"), stage, core.toArray), [{ c: "€" }]);
});

Deno.test("stages of all entries mix, and share one CsvError", async () => {
  const text = `k;n\n${'"1";4,5\n'.repeat(50)}`;
  for (let choice = 0; choice < 16; choice++) {
    const stages = ["tokenize", "parseRows", "withHeaders", "inferTypes"]
      .map((name, at) => (choice >> at & 1 ? core : main)[name]());
    const rows = await stream.pipe(text, main.detectDialect(), ...stages, stream.toArray);
    assert.deepEqual(rows, Array(50).fill({ k: "1", n: 4.5 }));
  }
  assert.equal(core.CsvError, main.CsvError);
  assert.equal("parse" in stream, false);
});

Deno.test("the core's rows know their quoting behind a stage that passes them on", async () => {
  const text = await core.pipe(
    `a,2024\n${'"1",2\n'.repeat(50)}`,
    core.readCsv({ header }),
    main.skip(49),
    core.inferTypes(),
    core.formatRows({ quoteMode: "strings" }),
    core.toText,
  );
  assert.equal(text, '"a","2024"\r\n"1",2');
});

Deno.test("a quote in a skipped title costs no row, in the core as in the main entry", async () => {
  const titles = ['"Acme stock', '"Acme" stock', '"Acme" stock\n"B" list', 'Acme,"stock'];
  for (const title of titles) {
    const text = `${title}\nid,name\n1,"\xff"\n2,y\n`;
    for (const entry of [core, main]) {
      const given = { header, skipRows: title.split("\n").length, detect: false };
      const reads = [
        (onIssue) => entry.parse(bytesOf(text), { ...given, onIssue }),
        (onIssue) => entry.pipe(cut(bytesOf(text), 3), entry.readCsv({ ...given, onIssue })),
      ];
      for (const read of reads) {
        const { items, issues } = await outcomeOf(read);
        assert.deepEqual(items, [{ id: "1", name: "\ufffd" }, { id: "2", name: "y" }]);
        assert.deepEqual(issues.map(({ code, line }) => [code, line]), [[
          "invalid_encoding",
          given.skipRows + 2,
        ]]);
      }
    }
  }
});

Deno.test("a skipped record of several lines with a stray quote is skipped whole, and told", async () => {
  for (const { parse } of [core, main]) {
    const { items, issues } = await outcomeOf((onIssue) =>
      parse('"Acme\n"big" stock"\nid\n1\n', { skipRows: 1, detect: false, onIssue })
    );
    assert.deepEqual([items, issues.map(({ code }) => code)], [[["id"], ["1"]], ["stray_quote"]]);
  }
});

Deno.test("the core's parse types cells as the main entry does", () => {
  const cells = "7|-0.5|.5|1e-7|2.5E+3|TRUE|false|007|+5|5.|1,5|482915e2|1e999|9007199254740993||x";
  const text = `${cells.replaceAll("|", "\t")}\n"7"\t"true"\t""`;
  const texts = ["007", "+5", "5.", "1,5", "482915e2", "1e999", "9007199254740993", "", "x"];
  const first = [7, -0.5, 0.5, 1e-7, 2500, true, false, ...texts];
  for (const [types, second] of [[true, ["7", "true", ""]], ["cells", [7, true, ""]]]) {
    for (const { parse } of [core, main]) {
      assert.deepEqual(parse(text, { delimiter: "\t", detect: false, types }), [first, second]);
    }
  }
  assert.deepEqual(core.parse("1,2\n3", { header, types: true }), [{ 1: 3, 2: "" }]);
});

const DELIMITERS = {
  "a,b\n1,2\n": ",",
  "a;b\n1,5;2,5\n": ";",
  "1,5;2,5\n3,5;4,5\n": ";",
  "a\tb\nx,y\tz;w\n": "\t",
  "Stock\n\na|b|c\n1|2|3\n": "|",
  "name,tags\na,x;y\nb,z\n": ",",
  '"a;b",c\n"d;e",f\n': ",",
  "word\nother\n": ",",
  "": ",",
};

for (const [text, delimiter] of Object.entries(DELIMITERS)) {
  Deno.test(`guessDelimiter finds ${JSON.stringify(delimiter)} in ${JSON.stringify(text)}`, () => {
    assert.deepEqual(core.guessDelimiter(text), { delimiter });
    const rows = core.parse(text, { delimiter });
    assert.deepEqual(core.parse(utf8Of(text), { detect: core.guessDelimiter }), rows);
    assert.deepEqual(main.parse(text, { detect: main.guessDelimiter }), rows);
  });
}

Deno.test("a mark that is given outranks the core's detector", () => {
  const detect = core.guessDelimiter;
  assert.deepEqual(core.parse("a;b,c", { detect, delimiter: "," }), [["a;b", "c"]]);
  assert.deepEqual(core.parse("a;b,c", { detect, delimiter: undefined }), [["a", "b,c"]]);
});

Deno.test("between guessed semicolons, the core takes no point for a decimal one if it may part thousands", () => {
  const options = { detect: core.guessDelimiter, types: true };
  assert.deepEqual(core.parse("1.200;1.25;0.125", options), [["1.200", 1.25, 0.125]]);
  assert.deepEqual(core.parse("1.200,1.25", options), [[1.2, 1.25]]);
});
