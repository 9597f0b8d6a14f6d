import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { inScratch, outputOf, pathOf } from "../processes.ts";
import { lines } from "../support.ts";
import { browserTest, checkLook, DEVICES, downloaded, textsOf } from "./browser.ts";

const pageTest = (name, use) => browserTest(name, "", {}, use);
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

const typesOf = (page) => textsOf(page, "#records th option:checked");
const namesOf = (page, section) =>
  page.locator(`${section} th`).evaluateAll((cells) => cells.map((cell) => cell.firstChild?.data));

async function press(page, name) {
  await page.getByRole("button", { name }).click();
  await finished(page);
}

/** Runs the code that the page offers as it is, beside a file. It gives the lines that this prints. */
function outputOfCode(page, name, text) {
  return inScratch(async (cwd) => {
    const imports = {
      "@rowflow/csv": pathOf("mod.ts"),
      "@rowflow/csv/file": pathOf("src/runtime/files/mod.ts"),
    };
    await Deno.writeTextFile(`${cwd}/deno.json`, JSON.stringify({ imports }));
    await Deno.writeTextFile(`${cwd}/main.js`, await page.textContent("#code"));
    await Deno.writeTextFile(`${cwd}/${name}`, text);
    return await outputOf([Deno.execPath(), "run", "-R", "main.js"], { cwd });
  });
}

for (const [device, width] of DEVICES) {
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
    assert.deepEqual(await typesOf(page), [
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
      "0%",
    ]);
    assert.deepEqual(await textsOf(page, ".bad small"), [
      'Line 21: "pending" in Amount is not a number',
    ]);
    assert.equal((await textsOf(page, "#records td"))[9], "3%");
    assert.deepEqual(await textsOf(page, "#skipped td"), [
      ...["1", "title or note", "Sales in March"],
      ...["3", "column names", "Date · Customer · Postcode · Amount · Discount"],
      ...["32", "total", "Total · 31.789,07 €"],
    ]);
    const { x, width: wide } = await page.locator(".bad").boundingBox();
    assert.ok(x >= 0 && x + wide <= width, "the bad cell is out of sight");
    await checkLook(page, device);

    await press(...Array(7).fill("Tab"));
    assert.deepEqual(await downloaded(page, () => press("Enter")), [
      "sales-march.rejected.csv",
      "Date;Customer;Postcode;Amount;Discount;Import notes (keep this column) [date date dmy] " +
      "[customer string] [postcode string] [amount number comma in:€] [discount percent comma];" +
      "Problems (ignored on import)\r\n" +
      '18.03.2024;"Obst; Gemüse";09111;pending;3%;[line 21];"Line 21: ""pending"" in Amount is not a number"\r\n',
    ]);
    await press("Shift+Tab", "ArrowDown");
    await page.getByText(/^28 records\./).waitFor();
    assert.match(await page.textContent("#records .bad"), /^pendingLine 21: "pending" in Amount/);
    assert.equal(await page.locator("#rejected").isVisible(), false);

    const [name, text] = await downloaded(page, () => page.click("#save-sample"));
    assert.match(
      await outputOfCode(page, name, text),
      /Amount: 87\.5,[^]*Amount: "pending",[^]*^0 rejected, 3 skipped$/m,
    );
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
  assert.equal(await page.textContent("#name"), "<u>.csv");
  assert.deepEqual(await namesOf(page, "#records"), ["<i>a</i>", "n"]);
  assert.equal(await page.locator("#records td").first().textContent(), "<img src=x>");
  assert.match(await page.textContent("#rejected .bad"), /^<b>Line 3/);
  assert.equal(await page.locator("img, i, b, u").count(), 0);
});

pageTest(
  "a file that is of another kind, empty or without the table gets a sentence",
  async (page) => {
    await upload(page, "report.pdf", Buffer.from("%PDF-1.7\n"));
    assert.match(
      await page.textContent("#status"),
      /^This is a PDF document, not CSV\..* save it as CSV/,
    );
    assert.equal(await page.locator("table:visible").count(), 0);
    await upload(page, "empty.csv", Buffer.from("\n"));
    assert.equal(await page.textContent("#status"), "The file is empty.");
    assert.equal(await page.locator("table:visible").count(), 0);
    await upload(page, "one.csv", Buffer.from("a,b\n1,2\n"));
    await choose(page, "table", "The second");
    assert.equal(await page.textContent("#status"), "The file has only 1 table.");
  },
);

/** More than a quarter, so that the column is not taken for amounts unasked. */
const BAD_LINES = [6, 9, 13, 16, 19, 22, 25, 28];
const BAD_AMOUNTS = {
  ...Object.fromEntries(BAD_LINES.map((line) => [line - 2, "pending"])),
  11: "-1.201,50 € ca.",
};
const AMOUNTS = `Day;Amount;Fee\n${
  lines(30, (n) => `${n + 1}.03.2024;${BAD_AMOUNTS[n] ?? `${n},50 €`};${n === 8 ? "N/A" : "0,25"}`)
}31.03.2024;1;200,00 €;0,25\n`;

for (const [device, width] of DEVICES) {
  pageTest(
    `on a ${device}, a column gets the type that it nearly has, and bad rows go`,
    async (page) => {
      await page.setViewportSize({ width, height: 800 });
      await upload(page, "amounts.csv", Buffer.from(AMOUNTS));
      assert.match(await page.textContent("#status"), /^30 records, 1 row rejected\./);
      assert.deepEqual(await typesOf(page), ["date", "text", "number"]);
      assert.match(await page.textContent("#notes"), /Line 6: "pending" in Amount .* stays text/);
      await checkLook(page, `${device}-offer`);

      await press(page, "Read them as numbers");
      assert.match(await page.textContent("#status"), /^22 records, 9 rows rejected\./);
      assert.deepEqual(await typesOf(page), ["date", "amount in €", "number"]);
      const marks = await textsOf(page, "#rejected .bad small");
      assert.deepEqual(
        marks.map((mark) => mark.split(":")[0]),
        [...BAD_LINES, 32, 32].map((line) => `Line ${line}`),
      );
      assert.deepEqual((await textsOf(page, "#records td")).slice(0, 6), [
        "2024-03-01",
        "0.5",
        "0.25",
        "2024-03-02",
        "1.5",
        "0.25",
      ]);
      assert.match(
        await outputOfCode(page, "amounts.csv", AMOUNTS),
        /Amount: 6\.5,[^]*^9 rejected, 1 skipped$/m,
      );
      await checkLook(page, `${device}-typed`);

      const [, back] = await downloaded(page, () => page.click("#save-rejected"));
      assert.match(back, /;'-1\.201,50 € ca\.;/);
      assert.match(await page.textContent("#rejected"), /puts a ' before/);
      const mended = back.replaceAll(";pending;", ";5,00 €;").replace(" ca.;", ";").replace(
        /^31.*\n/m,
        "",
      );
      await upload(page, "amounts.rejected.csv", Buffer.from(mended));
      assert.deepEqual(await namesOf(page, "#records"), ["Day", "Amount", "Fee"]);
      assert.deepEqual((await textsOf(page, "#records td")).slice(6, 9), [
        "2024-03-12",
        "-1201.5",
        "0.25",
      ]);
    },
  );
}

pageTest(
  "a type can be set in a heading and set back, and each bad cell has its own line",
  async (page) => {
    await upload(page, "amounts.csv", Buffer.from(AMOUNTS.replace(/^31.*\n/m, "")));
    await choose(page, "onInvalid", "Keep it");
    async function setType(column, label) {
      await page.getByLabel(`Type of ${column}`).focus();
      await page.getByLabel(`Type of ${column}`).selectOption({ label });
      await finished(page);
    }
    await setType("Amount", "number");
    assert.equal(await page.evaluate(() => document.activeElement.ariaLabel), "Type of Amount");
    const marks = await textsOf(page, "#records .bad");
    assert.deepEqual(
      [marks[0], marks[5]],
      [6, 22].map((line) => `pendingLine ${line}: "pending" in Amount is not a number`),
    );
    await choose(page, "onInvalid", "Reject it");
    await setType("Day", "yes or no");
    assert.match(await page.textContent("#status"), /^0 records, 30 rows rejected/);
    await setType("Day", "text");
    assert.equal(await page.locator("#records td").first().textContent(), "1.03.2024");
  },
);

pageTest("the copied code reads a file with many faults, as the page does", async (page) => {
  const text = `a,b\n${lines(6000, (n) => n % 4 === 3 ? `${n},1,2` : `${n},1`)}`;
  await upload(page, "ragged.csv", Buffer.from(text));
  assert.match(await page.textContent("#status"), /^4,500 records, 1,500 rows rejected/);
  assert.match(await outputOfCode(page, "ragged.csv", text), /^1500 rejected, 1 skipped$/m);
});

const statusOf = async (page) => (await page.textContent("#status")).split(".")[0];

for (const kind of ["Chromium", "Firefox"]) {
  browserTest(
    `in ${kind}, a bad row costs only itself, and comes back as it was read`,
    "",
    {},
    async (page) => {
      const text = (n) => ({ 9: "Miete; März", 20: "Lohn" })[n] ?? "Brot";
      const sum = (n) => ({ 0: "1.200,50", 9: "1.500", 20: "offen" })[n] ?? `${n},25`;
      const rows = lines(
        40,
        (n) => `${n === 0 ? 25 : 1 + n % 9}/03/2024;${text(n)};${sum(n)};${n};`,
      );
      await upload(page, "konto.csv", Buffer.from(`Tag;Text;Betrag;Nr;Notiz\n${rows}`));
      assert.equal(await statusOf(page), "38 records, 2 rows rejected");
      const first = ["2024-03-25", "Brot", "1200.5", "0", ""];
      assert.deepEqual((await textsOf(page, "#records td")).slice(0, 5), first);

      await page.getByLabel("Type of Nr").selectOption({ label: "text" });
      await finished(page);
      assert.equal(await statusOf(page), "38 records, 2 rows rejected");
      assert.deepEqual(await typesOf(page), ["date", "text", "number", "text", "text"]);
      const [name, back] = await downloaded(page, () => page.click("#save-rejected"));

      await choose(page, "onInvalid", "Keep it");
      assert.equal(await statusOf(page), "40 records");
      assert.deepEqual((await textsOf(page, "#records td")).slice(0, 5), first);

      await upload(
        page,
        name,
        Buffer.from(
          back.replace('Miete;" März"', '"Miete; März"').replace(";9;", ";9;;").replace(
            ";offen;",
            ";2.500;",
          ),
        ),
      );
      assert.deepEqual(await textsOf(page, "#records td"), [
        ...["2024-03-01", "Miete; März", "1500", "9", ""],
        ...["2024-03-03", "Lohn", "2500", "20", ""],
      ]);
      assert.deepEqual(await typesOf(page), ["date", "text", "number", "text", "text"]);
    },
    kind,
  );
}

pageTest("a word among amounts is rejected in a short file too, or else kept", async (page) => {
  await upload(page, "short.csv", Buffer.from("item,price\ntea,2.50\nbun,free\njam,3.10\n"));
  assert.equal(await statusOf(page), "2 records, 1 row rejected");
  assert.deepEqual(await textsOf(page, "#records td"), ["tea", "2.5", "jam", "3.1"]);
  await choose(page, "onInvalid", "Keep it");
  await press(page, "Read them as numbers");
  assert.equal(await statusOf(page), "3 records");
  assert.deepEqual(await downloaded(page, () => page.click("#save-records")), [
    "short.records.csv",
    "\ufeffitem,price\r\ntea,2.5\r\nbun,free\r\njam,3.1\r\n",
  ]);
});

pageTest("the sentence about day or month names the setting that settles it", async (page) => {
  await upload(page, 'a "b".csv', Buffer.from("name,born\nAnn,03/04/1990\n"));
  assert.match(await page.textContent("#records .bad"), /day or the month.*“Numbers and dates”/);
  await page.getByLabel("Numbers and dates").selectOption({ label: "As in United Kingdom" });
  await finished(page);
  assert.deepEqual(await textsOf(page, "#records td"), ["Ann", "1990-04-03"]);
  assert.match(
    await outputOfCode(page, 'a "b".csv', "name,born\nAnn,03/04/1990\n"),
    /born: 1990-04-03T/,
  );
});

pageTest("columns that are not shown are mentioned", async (page) => {
  const rowOf = (cell) => Array.from({ length: 130 }, (_, at) => cell(at)).join();
  await upload(page, "wide.csv", Buffer.from(`${rowOf((at) => `c${at}`)}\n${rowOf((at) => at)}\n`));
  assert.equal(
    await page.textContent("#records .limits"),
    "The first 100 of 130 columns are shown.",
  );
});

pageTest(
  "the page keeps drawing while it reads 60 MB, and their download outlasts the next file",
  (page) =>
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

      const [name, text] = await downloaded(page, async () => {
        await page.click("#save-records");
        await page.waitForFunction(() => document.querySelector("#downloads progress").value > 0);
        await page.click("#sample");
      });
      assert.deepEqual([name, text.split("\n").length], ["big.records.csv", 1_500_002]);
      await finished(page);
      assert.match(await page.textContent("#status"), /^27 records/);
      assert.equal(await page.textContent("#downloads"), "");
    }),
);

const REPORT = "Cash\t\t\r\nDate\tText\tSum\r\n2024-03-25\tcafé\t500\r\n2024-03-26\tout\t-200\r\n" +
  "Total\t\t300\r\n\t\t\r\nFunds\t\t\r\nFund\tUnits\tPrice\r\nAlpha\t4\t50\r\nBeta\t2\t30\r\n";

pageTest("a change of a setting reads the file again, with no request", async (page) => {
  await upload(page, "report.txt", Buffer.from(REPORT, "latin1"));
  assert.equal(await page.textContent("#status"), "2 records. Separated by tab, windows-1252.");
  assert.deepEqual(await downloaded(page, () => page.click("#save-records")), [
    "report.records.csv",
    "\ufeffDate,Text,Sum\r\n2024-03-25,café,500\r\n2024-03-26,out,-200\r\n",
  ]);
  const requests = [];
  page.context().on("request", (request) => requests.push(request.url()));
  await choose(page, "encoding", "windows-1251");
  assert.equal((await textsOf(page, "#records td"))[1], "cafй");
  assert.match(await page.textContent("#skipped"), /9other tableAlpha · 4 · 50/);
  await press(page, "Read it instead");
  assert.deepEqual(await namesOf(page, "#records"), ["Fund", "Units", "Price"]);
  await page.click("#copy");
  await page.getByText("Copied").waitFor();
  assert.match(
    await page.evaluate(() => navigator.clipboard.readText()),
    /importCsv\(file, \{\s+encoding: "windows-1251",\s+table: 1,\s+onInvalid: "skip",/,
  );
  await choose(page, "header", "None");
  assert.equal((await namesOf(page, "#records"))[0], "column_1");
  assert.deepEqual(requests, []);
});

pageTest("all tables are shown, each under its own names", async (page) => {
  await upload(page, "report.txt", Buffer.from(REPORT));
  await checkLook(page, "report");
  await choose(page, "table", "All of them");
  assert.deepEqual(await namesOf(page, "#records"), [
    "Date",
    "Text",
    "Sum",
    "Fund",
    "Units",
    "Price",
  ]);
  assert.deepEqual(await textsOf(page, "#records td"), [
    ...["2024-03-25", "café", "500", "2024-03-26", "out", "-200"],
    ...["Alpha", "4", "50", "Beta", "2", "30"],
  ]);
  await page.getByLabel("Type of Units").selectOption({ label: "text" });
  await finished(page);
  assert.match(await page.textContent("#status"), /^4 records\./);
  await checkLook(page, "all-tables");
});
