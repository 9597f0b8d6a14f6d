import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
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
      const page = await browser.newPage({ permissions: ["clipboard-read", "clipboard-write"] });
      await page.goto(`http://127.0.0.1:${server.addr.port}/${path}`);
      await use(page);
    } finally {
      await browser.close();
      await server.shutdown();
    }
  });
}

const SMOKE = "tests/ship/smoke/index.html";
const EXAMPLE = "";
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
    assert.deepEqual(await page.locator("#rows th").allTextContents(), [
      "<i>a</i>string",
      "nnumber",
      "column_3number",
    ]);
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

const REPORT = "Cash\t\t\r\nDate\tText\tSum\r\n2024-03-25\tcafé\t500\r\n2024-03-26\tout\t-200\r\n" +
  "Total\t\t300\r\n\t\t\r\nFunds\t\t\r\nFund\tUnits\tPrice\r\nAlpha\t4\t50\r\nBeta\t2\t30\r\n";

browserTest(
  "the example reads a report again as its controls change",
  EXAMPLE,
  {},
  async (page) => {
    const textsOf = (selector) => page.locator(selector).allTextContents();
    const finished = () => page.getByText(/^Read report/).waitFor();
    const choose = async (name, label) => {
      await page.selectOption(`[name=${name}]`, { label });
      await finished();
    };
    const buffer = Buffer.from(REPORT, "latin1");
    await page.setInputFiles("#file", { name: "report.txt", mimeType: "text/plain", buffer });
    await finished();
    assert.deepEqual(await textsOf("dd"), [
      "tab",
      "double quote",
      "doubling",
      "CRLF",
      "windows-1252",
      "point",
    ]);
    const roles = await page.locator("#roles tr").evaluateAll((rows) =>
      rows.map((row) => [row.className, getComputedStyle(row).backgroundColor])
    );
    assert.equal(roles.map(([role]) => role[0]).join(""), "nhddtbnhdd");
    assert.equal(new Set(roles.slice(0, 5).map(([, colour]) => colour)).size, 4);

    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    assert.equal(download.suggestedFilename(), "report.clean.csv");
    assert.equal(
      await Deno.readTextFile(await download.path()),
      "Date,Text,Sum\r\n2024-03-25,café,500\r\n2024-03-26,out,-200\r\n",
    );

    await choose("encoding", "windows-1251");
    assert.equal((await textsOf("#rows td"))[1], "cafй");
    await choose("table", "table 1");
    assert.deepEqual(await textsOf("#rows th"), ["Fundstring", "Unitsnumber", "Pricenumber"]);
    await page.click("#copy");
    await page.getByText("Copied").waitFor();
    assert.match(
      await page.evaluate(() => navigator.clipboard.readText()),
      /readCsv\(\{ encoding: "windows-1251", header: "auto", table: 1, types: "columns" \}\)/,
    );
    await choose("header", "no");
    assert.equal((await textsOf("#rows td"))[0], "Fund");
    await choose("table", "every row");
    await choose("delimiter", "comma");
    assert.equal((await textsOf("#rows td"))[1], "Date\tText\tSum");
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
