import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { inScratch } from "../processes.ts";
import { browserTest } from "./browser.ts";

const pageTest = (name, use) => browserTest(name, "", {}, use);
const textsOf = (page, selector) => page.locator(selector).allTextContents();
const finished = (page) =>
  page.locator("[data-state=done], [data-state=failed]").waitFor({ timeout: 120_000 });

async function choose(page, name, label) {
  await page.selectOption(`[name=${name}]`, { label });
  await finished(page);
}

async function upload(page, name, buffer) {
  await page.setInputFiles("#file", { name, mimeType: "text/plain", buffer });
  await finished(page);
}

async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return [download.suggestedFilename(), await Deno.readTextFile(await download.path())];
}

for (const [device, width] of [["desktop", 1100], ["phone", 360]]) {
  pageTest(`the sample is read by keyboard alone, and fits a ${device}`, async (page) => {
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await page.setViewportSize({ width, height: 800 });
    assert.equal(await page.locator("#result").isVisible(), false);
    await press("Tab", "Tab", "Enter");
    await finished(page);
    assert.equal(await page.textContent("#name"), "sales-march.csv");
    assert.match(
      await page.textContent("#status"),
      /^27 records, 1 row rejected\. Separated by semicolon/,
    );
    assert.deepEqual(await textsOf(page, "#records th small"), [
      "date",
      "text",
      "text",
      "amount in €",
      "percentage",
    ]);
    assert.deepEqual((await textsOf(page, "#records td")).slice(0, 5), [
      "2024-03-01",
      "Bäckerei Nord",
      "01067",
      "87.5",
      "0",
    ]);
    assert.deepEqual(await textsOf(page, ".bad small"), [
      'Line 21: "pending" in Amount is not a number',
    ]);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
    const { x, width: wide } = await page.locator(".bad").boundingBox();
    assert.ok(x >= 0 && x + wide <= width, "the bad cell is out of sight");
    if (Deno.env.has("SCREENSHOTS")) {
      await page.screenshot({
        path: `${Deno.env.get("SCREENSHOTS")}/${device}.png`,
        fullPage: true,
      });
    }

    await press(...Array(7).fill("Tab"));
    assert.deepEqual(await downloaded(page, () => press("Enter")), [
      "sales-march.rejected.csv",
      '\ufeffDate;Customer;Postcode;Amount;Discount\r\n18.03.2024;"Obst; Gemüse";09111;pending;3%\r\n',
    ]);
    await press("Shift+Tab", "ArrowDown");
    await page.getByText(/^28 records\./).waitFor();
    assert.match(await page.textContent("#records .bad"), /^pendingLine 21: "pending" in Amount/);
    assert.equal(await page.locator("#rejected").isVisible(), false);
  });
}

pageTest("a dropped file is never treated as HTML", async (page) => {
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["<i>a</i>;n\n<img src=x>;1,5\n<b>;2;3\n"], "<u>.csv"));
    return transfer;
  });
  await page.dispatchEvent("#drop", "drop", { dataTransfer });
  await finished(page);
  assert.deepEqual(await textsOf(page, "#name, #records th:first-child"), [
    "<u>.csv",
    "<i>a</i>text",
  ]);
  assert.equal(await page.locator("#records td").first().textContent(), "<img src=x>");
  assert.match(await page.textContent("#notes"), /Line 3/);
  assert.equal(await page.locator("img, i, b, u").count(), 0);
});

pageTest("a file of another kind gets a sentence, and no empty table", async (page) => {
  await upload(page, "report.pdf", Buffer.from("%PDF-1.7\n"));
  assert.match(await page.textContent("#status"), /this is a PDF document, not CSV/i);
  assert.equal(await page.locator("table:visible").count(), 0);
});

pageTest("the page keeps drawing while it reads 60 MB", (page) =>
  inScratch(async (folder) => {
    await Deno.writeTextFile(
      `${folder}/big.csv`,
      `id,part,mass\n${"1234567,hexagon bolt with washer,12.375\n".repeat(15e5)}`,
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
    await finished(page);
    assert.match(await page.textContent("#status"), /^1,500,000 records\./);
    assert.ok(await page.evaluate(() => globalThis.drawn.size) > 3);
  }));

const REPORT = "Cash\t\t\r\nDate\tText\tSum\r\n2024-03-25\tcafé\t500\r\n2024-03-26\tout\t-200\r\n" +
  "Total\t\t300\r\n\t\t\r\nFunds\t\t\r\nFund\tUnits\tPrice\r\nAlpha\t4\t50\r\nBeta\t2\t30\r\n";

pageTest("a change of a setting reads the file again, with no request", async (page) => {
  await upload(page, "report.txt", Buffer.from(REPORT, "latin1"));
  assert.equal(await page.textContent("#status"), "2 records. Separated by tab, windows-1252.");
  assert.deepEqual(await downloaded(page, () => page.click("#save-records")), [
    "report.records.csv",
    "Date,Text,Sum\r\n2024-03-25T00:00:00.000Z,café,500\r\n2024-03-26T00:00:00.000Z,out,-200\r\n",
  ]);
  const requests = [];
  page.context().on("request", (request) => requests.push(request.url()));
  await choose(page, "encoding", "windows-1251");
  assert.equal((await textsOf(page, "#records td"))[1], "cafй");
  await choose(page, "table", "The second");
  assert.deepEqual(await textsOf(page, "#records th"), ["Fundtext", "Unitsnumber", "Pricenumber"]);
  await page.click("#copy");
  await page.getByText("Copied").waitFor();
  assert.match(
    await page.evaluate(() => navigator.clipboard.readText()),
    /importCsv\(file, \{ encoding: "windows-1251", table: 1, onInvalid: "skip" \}\)/,
  );
  await choose(page, "header", "None");
  assert.equal((await textsOf(page, "#records th"))[0], "column_1text");
  assert.deepEqual(requests, []);
});
