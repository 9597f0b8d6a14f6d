import assert from "node:assert/strict";
import plugin from "../../tools/plain_code.ts";

const rulesBrokenBy = (code, path = "src/file.ts") =>
  Deno.lint.runPlugin(plugin, path, `function f() { ${code} }`).map(({ id }) => id);

const REFUSED = {
  "if ((a = next()) > 0) go();": "no-hidden-effect",
  "a = b = 0;": "no-hidden-effect",
  "if (++count > most) go();": "no-hidden-effect",
  "if (list.push(item) > most) go();": "no-hidden-effect",
  "(list ??= []).push(item);": "no-hidden-effect",
  "[a, b] = [1, 2];": "one-thing-at-once",
  "go(), stop();": "one-thing-at-once",
  "return void go();": "one-thing-at-once",
  "return a ? 1 : b ? 2 : 3;": "no-nested-choice",
  "return a || b && c;": "short-conditions",
  "return a && b && (c || d);": "short-conditions",
  "return a && b && c && d && e;": "short-conditions",
};

for (const [code, rule] of Object.entries(REFUSED)) {
  Deno.test(`the linter refuses ${code} in the source, and only there`, () => {
    assert.deepEqual(rulesBrokenBy(code), [`plain/${rule}`]);
    assert.deepEqual(rulesBrokenBy(code, "tests/file.ts"), []);
  });
}

Deno.test("the linter takes a cursor, a cache and a short condition", () => {
  const code =
    "bytes[end++] = 0; for (;; at++, field += step) if (a || (b && c)) return cache ??= make();";
  assert.deepEqual(rulesBrokenBy(code), []);
});
