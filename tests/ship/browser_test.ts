import assert from "node:assert/strict";
import { chromium } from "playwright-core";
import { serve } from "../../tools/serve.ts";
import { inScratch, outputOf } from "../processes.ts";

const QUIET = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
  "--disable-gpu",
];

function browserTest(name, path, headers, use) {
  Deno.test({ name, sanitizeOps: false, sanitizeResources: false }, async () => {
    const executablePath = (await outputOf(["sh", "-c", "command -v chromium"])).trim();
    const server = serve(0, headers);
    const browser = await chromium.launch({ executablePath, args: QUIET });
    try {
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${server.addr.port}/${path}`);
      await use(page);
    } finally {
      await browser.close();
      await server.shutdown();
    }
  });
}

const SMOKE = "tests/ship/smoke/index.html";
const EXAMPLE = "examples/browser/index.html";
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
    assert.equal(await page.textContent("#done"), "9 passed, eval true");
  },
);

browserTest(
  "the smoke suite passes where eval and WebAssembly are forbidden",
  `${SMOKE}#portable`,
  NO_EVAL,
  async (page) => {
    assert.equal(await page.textContent("#done"), "9 passed, eval false");
  },
);

browserTest(
  "the example shows a dropped file, and never treats it as HTML",
  EXAMPLE,
  {},
  async (page) => {
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(["<i>a</i>;n\n<img src=x>;1,5\n<b>;2;3\n"], "<u>.csv"));
      return transfer;
    });
    await page.dispatchEvent("#drop", "drop", { dataTransfer });
    await page.getByText("Read <u>.csv (rows: 2, issues: 1)").waitFor();
    assert.deepEqual(await page.locator("th").allTextContents(), ["<i>a</i>string", "nnumber"]);
    assert.equal(await page.locator("td").first().textContent(), "<img src=x>");
    assert.match(await page.textContent("#issues"), /line 3/);
    assert.equal(await page.locator("img, i, b, u").count(), 0);
  },
);

browserTest(
  "the example keeps drawing while it reads 200 MB",
  EXAMPLE,
  {},
  (page) =>
    inScratch(async (folder) => {
      await Deno.writeTextFile(
        `${folder}/big.csv`,
        `id,part,mass\n${"1234567,hexagon bolt with washer,12.375\n".repeat(5e6)}`,
      );
      await page.evaluate(() => {
        const drawn = globalThis.drawn = new Set();
        const frame = () => {
          drawn.add(document.getElementById("progress").value);
          requestAnimationFrame(frame);
        };
        frame();
      });
      await page.setInputFiles("#file", `${folder}/big.csv`);
      await page.getByText("Read big.csv (rows: 5,000,000, issues: 0)").waitFor({
        timeout: 120_000,
      });
      assert.ok(await page.evaluate(() => globalThis.drawn.size) > 3);
    }),
);
