// What only the fast paths see: cells far beyond every sample.
import assert from "node:assert/strict";
import { parse, parseColumns, pipe, readColumns, toArray } from "../../mod.ts";
import { lines, outcomeOf, utf8Of } from "../support.ts";

const header = true;

Deno.test("dates keep their millisecond", () => {
  const dates = Array.from({ length: 5000 }, (_, n) => new Date(1e12 + 1001 * n));
  const text = `n,at\n${lines(5000, (n) => `${n},${dates[n].toISOString()}`)}`;
  assert.deepEqual(parseColumns(text).columns[1], dates);
  assert.deepEqual(parse(text, { header, types: "columns" }).map(({ at }) => at), dates);
});

Deno.test("a number is no boolean, and a boolean no number", () => {
  const text = `n,ok\n${"1,true\n".repeat(5000)}true,true\n2,7\n${"1,true\n".repeat(20)}`;
  for (const wide of ["", ",x".repeat(60)]) {
    const rows = parse(text.replaceAll("\n", `${wide}\n`), { header, types: "columns" });
    assert.deepEqual([rows[5000].n, rows[5001].ok], ["true", "7"]);
  }
  assert.equal(parseColumns(text).columns[1][5001], "7");
});

Deno.test("lines are counted through cells of several lines that were never decoded", async () => {
  const bytes = utf8Of(`n,note\n${'1,"é\nb"\n'.repeat(60_000)}x,c\n`);
  const { error } = await outcomeOf(() => pipe(bytes, readColumns()));
  assert.deepEqual([error.line, error.record], [120_002, 60_002]);
});

Deno.test("a null word is found whatever its length, and text beyond ASCII is whole", async () => {
  const text = `n,word\n${lines(9000, (n) => `${n},${["NA", "東京", "é"][n % 3]}`)}`;
  for (const input of [text, utf8Of(text)]) {
    const batches = await toArray(pipe(input, readColumns({ nullValues: ["NA"] })));
    const last = batches.at(-1).columns[1];
    assert.deepEqual([-3, -2, -1].map((row) => last.at(row)), [null, "東京", "é"]);
  }
});

Deno.test("a late number that may hold thousands is refused in a batch", async () => {
  const bytes = utf8Of(`k;n\n${"a;45\n".repeat(30_000)}b;1.200\n${"a;45\n".repeat(20)}`);
  const { error } = await outcomeOf(() => pipe(bytes, readColumns()));
  assert.deepEqual([error.code, error.line], ["ambiguous", 30_002]);
});

Deno.test("onIssue, table and skipFooter leave UTF-8 undecoded, and miss nothing in it", async () => {
  const rows = lines(50_000, (n) => `東京 ${n},${n % 7}.25`);
  const bytes = utf8Of(`Title\n\nname,mass\n${rows}a\0b,1\n${rows}Total,\nend\n`);
  const { decode } = TextDecoder.prototype;
  for (const more of [{}, { table: 0 }, { skipFooter: 2 }]) {
    let decoded = 0;
    TextDecoder.prototype.decode = function (input, options) {
      decoded += input?.length ?? 0;
      return decode.call(this, input, options);
    };
    const read = (simd) =>
      outcomeOf((onIssue) => pipe(bytes, readColumns({ ...more, simd, onIssue })));
    const fast = await read(true).finally(() => TextDecoder.prototype.decode = decode);
    const slow = await read(false);
    const count = ({ items }) => items.reduce((sum, { length }) => sum + length, 0);
    assert.ok(decoded < bytes.length / 4, `${decoded} bytes were decoded`);
    assert.deepEqual([count(fast), fast.issues], [count(slow), slow.issues]);
    assert.ok(fast.issues.some(({ code }) => code === "control_character"));
  }
});
