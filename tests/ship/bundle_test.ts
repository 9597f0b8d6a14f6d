import assert from "node:assert/strict";
import { bundleOf } from "../../tools/bundle.ts";

const CORE = "src/core/mod.js";
const STAGES = "pipe, tokenize, parseRows, withHeaders, formatRows";

/** What an import may weigh, minified and gzipped. */
const BUDGETS = [
  [CORE, "parse", 10_000],
  [CORE, "parse, guessDelimiter", 10_200],
  [CORE, STAGES, 27_300],
  [CORE, `${STAGES}, inferTypes`, 52_200],
  ["mod.js", "stringify", 14_700],
  ["mod.js", "parse", 112_800],
];

for (const [entry, names, most] of BUDGETS) {
  Deno.test(`{ ${names} } from ${entry} weighs at most ${most} bytes`, async () => {
    const { gzipped } = await bundleOf(names, entry);
    assert.ok(gzipped <= most, `it weighs ${gzipped}`);
  });
}

Deno.test("stringify and the core bring in neither the kernel nor a guess", async () => {
  const isLayer = (path) => /src\/(?:fast|guess)\//.test(path);
  assert.ok((await bundleOf("parse")).modules.some(isLayer));
  assert.deepEqual((await bundleOf("stringify")).modules.filter(isLayer), []);
  assert.deepEqual((await bundleOf(`readCsv, inferTypes`, CORE)).modules.filter(isLayer), []);
});
