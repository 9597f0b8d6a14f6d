import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { browserTest } from "./browser.ts";

const SMOKE = "tests/ship/smoke/index.html";

const WITH_SHARED_MEMORY = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};
const NO_EVAL = { "content-security-policy": "script-src 'self'" };

browserTest(
  "the smoke suite passes in Chromium, on the kernel",
  `${SMOKE}#simd`,
  WITH_SHARED_MEMORY,
  async (page) => {
    assert.equal(await page.textContent("#done"), "12 passed, eval true");
  },
);

browserTest(
  "the smoke suite passes where eval and WebAssembly are forbidden",
  `${SMOKE}#portable`,
  NO_EVAL,
  async (page) => {
    assert.equal(await page.textContent("#done"), "12 passed, eval false");
  },
);

browserTest(
  "a strict policy changes no result, and has nothing to report with simd: false",
  "tests/ship/smoke/policy.html",
  NO_EVAL,
  async (page) => {
    assert.equal(
      await page.textContent("#done"),
      "400008 characters, unreported; 400008 characters, reported",
    );
  },
);

browserTest(
  "the export button downloads a file",
  "examples/download/index.html",
  {},
  async (page) => {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("button")]);
    assert.equal(download.suggestedFilename(), "orders.csv");
    assert.equal(
      `${await Deno.readFile(await download.path()).then(Buffer.from)}`,
      '\ufeffBuyer,Postcode,Total\r\nMüller,"=""01067""",12.50',
    );
  },
);
