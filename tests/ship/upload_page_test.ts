import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { pathOf } from "../processes.ts";
import { browserTest, checkLook, DEVICES, downloaded, textsOf } from "./browser.ts";

const uploadTest = (name, use) => browserTest(name, "upload/", {}, use);
const upload = (page, name, text) =>
  page.setInputFiles("#file", { name, mimeType: "text/csv", buffer: Buffer.from(text) });

async function imported(page) {
  await page.getByRole("button", { name: "Import" }).click();
  await page.locator("#result").waitFor();
  return await page.textContent("#counts");
}

const VISITS = [...DEVICES.map((device) => [...device, "Chromium"]), ["desktop", 1100, "Firefox"]];

for (const [device, width, kind] of VISITS) {
  browserTest(
    `in ${kind} on a ${device}, contacts are matched, imported, sent back and mended`,
    "upload/",
    {},
    async (page) => {
      await page.setViewportSize({ width, height: 800 });
      await page.setInputFiles("#file", pathOf("examples/upload/contacts.csv"));
      await page.locator("#columns").waitFor();
      assert.deepEqual(
        await textsOf(page, "option:checked"),
        ["Teilnehmer", "Kontakt", "Geburtstag", "Number of seats"].map((name) =>
          `${name} (suggested)`
        ),
      );
      assert.equal(await imported(page), "3. Result: 2 imported, 3 rejected");
      assert.deepEqual(await textsOf(page, "#problems li"), [
        'Line 3: "zwei(at)example.com" in Kontakt is not allowed: that is no e-mail address',
        'Line 5: "EINS@example.com" in Kontakt is already on line 2',
        'Line 6: "31.02.1992" in Geburtstag is not a date',
      ]);
      assert.deepEqual(await textsOf(page, "#contacts td"), [
        ...["Gast Eins", "eins@example.com", "25 March 1990", "2"],
        ...["Gast Drei", "drei@example.com", "", "1"],
      ]);
      await checkLook(page, `upload-${kind}-${device}`);

      const [name, back] = await downloaded(page, () => page.click("#download"));
      assert.equal(name, "contacts.rejected.csv");
      assert.match(back, /^Gast Zwei;zwei\(at\)example\.com;'\+49 30 1002;/m);
      await upload(
        page,
        name,
        back.replace("(at)", "@").replace("EINS", "vier").replace("31.02", "28.02"),
      );
      await page.locator("#fields", { hasText: "vier@example.com" }).waitFor();
      assert.equal(await imported(page), "3. Result: 3 imported, 0 rejected");
      assert.deepEqual([await textsOf(page, "#problems li"), await page.isVisible("#mend")], [
        [],
        false,
      ]);
      assert.deepEqual(await textsOf(page, "#contacts td"), [
        ...["Gast Zwei", "zwei@example.com", "1 April 1985", "1"],
        ...["Gast Vier", "vier@example.com", "30 November 1979", "4"],
        ...["Gast Fünf", "fuenf@example.com", "28 February 1992", "3"],
      ]);
    },
    kind,
  );
}

uploadTest(
  "a suggestion can be refused, and a useless choice or file gets a sentence",
  async (page) => {
    const failure = (text) => page.getByRole("alert").getByText(text).waitFor();
    await upload(page, "a.csv", "Name,Email,<b>Age</b>\nGuest,a@example.com,x\n");
    await page.selectOption("[name=born]", "0");
    await page.getByRole("button", { name: "Import" }).click();
    await failure("Choose each column only once.");
    await page.selectOption("[name=born]", "");
    assert.equal(await imported(page), "3. Result: 1 imported, 0 rejected");
    assert.equal(await page.locator("b").count(), 0);

    await upload(page, "bare.csv", "a@example.com,Guest\nb@example.com,Visitor\n");
    await page.locator("#fields", { hasText: "Column 2 (suggested)" }).waitFor();
    assert.equal(await imported(page), "3. Result: 2 imported, 0 rejected");

    await upload(page, "a.pdf", "%PDF-1.7\n");
    await failure("This is a PDF document, not CSV");
    await upload(page, "a.xlsx", "PK\x03\x04");
    await failure(/workbook.*save it as CSV/);
    await upload(page, "big.csv", "Guest,a@example.com\n".repeat(300_000));
    await failure("The file is larger than 5000000 bytes.");
    assert.equal(await page.isVisible("#columns"), false);
    await upload(page, "b.csv", "");
    await failure("The file is empty.");
    assert.equal(await page.locator("#columns:visible, #result:visible").count(), 0);
  },
);

uploadTest(
  "only a column that fits is proposed, and the visitor's choices hold for the mended file",
  async (page) => {
    const chosen = () => textsOf(page, "option:checked");
    await upload(
      page,
      "team.csv",
      "Team list\n\nCompany,Person,Mail,Joined,Day\n" +
        "Acme,Ann, A@example.com ,25/12/2020,25/03/1990\nBolt,Bo,none,02/01/2021,01/04/1985\n",
    );
    await page.locator("#columns").waitFor();
    assert.deepEqual(await chosen(), [
      "Company (suggested)",
      "Mail (suggested)",
      "Joined (suggested)",
      "Not in this file",
    ]);
    assert.equal(await imported(page), "3. Result: 1 imported, 1 rejected");

    await page.selectOption("[name=name]", { label: "Person" });
    assert.equal(await page.isVisible("#result"), false);
    await page.selectOption("[name=born]", { label: "Day" });
    await imported(page);
    assert.deepEqual(await textsOf(page, "#contacts td"), [
      "Ann",
      "a@example.com",
      "25 March 1990",
      "1",
    ]);
    assert.deepEqual(await textsOf(page, "#skipped li"), ["Line 1: Team list"]);

    const [name, back] = await downloaded(page, () => page.click("#download"));
    await page.reload();
    await upload(page, name, back.replace(",none,", ",bo@example.com,"));
    await page.locator("#columns").waitFor();
    assert.deepEqual(await chosen(), ["Person", "Mail", "Day", "Not in this file"]);
    await imported(page);
    assert.deepEqual(await textsOf(page, "#contacts td"), [
      "Bo",
      "bo@example.com",
      "1 April 1985",
      "1",
    ]);
    assert.equal(await page.isVisible("#skipped"), false);
  },
);
