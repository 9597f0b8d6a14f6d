import assert from "node:assert/strict";
import { bundleOf } from "../../tools/bundle.ts";

Deno.test("stringify alone brings in neither the kernel nor the detector", async () => {
  const isReader = (path) => /src\/(?:scan|detect)\//.test(path);
  assert.ok((await bundleOf("parse")).modules.some(isReader));
  assert.deepEqual((await bundleOf("stringify")).modules.filter(isReader), []);
});
