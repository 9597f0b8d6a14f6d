// Each test file has a module graph of its own, so these start with no code generated.
import assert from "node:assert/strict";
import { importCsv, parse, pipe, readCsv, toArray } from "../../mod.ts";
import { lines } from "../support.ts";

/** How many functions some work generates. */
async function generations(work) {
  const original = globalThis.Function;
  let count = 0;
  globalThis.Function = new Proxy(original, {
    construct(target, args) {
      count++;
      return new target(...args);
    },
  });
  try {
    await work();
  } finally {
    globalThis.Function = original;
  }
  return count;
}

const body = (rows) => lines(rows, (n) => `${n},part ${n}`);
const stream = (text, options) => pipe(text, readCsv({ header: true, ...options }), toArray);

Deno.test("code is generated once for each layout, and not for a very wide one", async () => {
  assert.equal(await generations(() => stream(`id,once\n${body(100)}`)), 1);
  assert.equal(await generations(() => stream(`id,once\n${body(100)}`)), 0);
  assert.equal(await generations(() => stream(lines(100, () => `${"a,".repeat(300)}b`))), 0);
});

Deno.test("a short table earns its code by being read again and again", async () => {
  const read = () => stream(`id,short\n${body(5)}`);
  assert.equal(await generations(read), 0);
  assert.equal(await generations(() => Promise.all(Array.from({ length: 9 }, read))), 1);
});

Deno.test("with simd: false, no code is generated", async () => {
  const text = `id,portable\n${body(3000)}`;
  const options = { simd: false, types: "auto" };
  const work = () => [parse(text, options), stream(text, options), importCsv(text, options)];
  assert.equal(await generations(() => Promise.all(work())), 0);
});

Deno.test("uploads with ever new headings stop getting code, and a large file still gets its own", async () => {
  async function upload(from, to) {
    for (let n = from; n < to; n++) await importCsv(`id,name of ${n}\n${body(100)}`);
  }
  assert.ok(await generations(() => upload(0, 150)) < 100);
  assert.equal(await generations(() => upload(150, 200)), 0);
  assert.equal(await generations(() => importCsv(`id,large\n${body(5000)}`)), 1);
});

Deno.test("the records of a stream are as plain as those of parse, whatever their names", async () => {
  for (const names of ["id,2024", 'a"]; b,c\\', "__proto__,b", "toString,constructor"]) {
    const text = `${names}\n${body(3000)}`;
    const [streamed, parsed] = [await stream(text), parse(text, { header: true })];
    assert.deepEqual(streamed, [...parsed]);
    assert.equal(Deno.inspect(streamed.at(-1)), Deno.inspect(parsed.at(-1)));
  }
});
