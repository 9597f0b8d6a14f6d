// Exports of the kinds that banks, brokers and instruments write, read with no settings.
import assert from "node:assert/strict";
import { importCsv } from "../../mod.ts";
import { lines } from "../support.ts";

const HEADER = "Date,Text,Amount,Balance\n";
const RECORDS = lines(5, (n) => `2024-03-1${n},Shop ${n},-${n + 1}2.50,${900 - 13 * n}.25`);
const TABLE = HEADER + RECORDS;
const padded = (text) =>
  text.replace(
    /^.*$/gm,
    (line) => line + ",".repeat(Math.max(0, 4 - line.replace(/".*?"/g, "").split(",").length)),
  ).replace(/,{3}$/, "");

const KINDS = {
  "a station's line": `7031,"Sand Point",AK,-9.0,55.3,-160.5,7\n${TABLE}`,
  "a short station's line": `7031,55.3\n${TABLE}`,
  "a station's names and values":
    `Source,Site,Lat,Lon,Zone,Height\nNSRDB,145,39.7,-105.1,-7,1820\n${TABLE}`,
  "a title in several cells": `Statement,March 2024,Page 1\n${TABLE}`,
  "a title with a date": `Exported on,2024-03-31\n${TABLE}`,
  "a title with commas": `Ash, Elm and Oak, Ltd\n\n${TABLE}`,
  "two titles with a period": `Alder Bank\nPeriod,2024-03-01,2024-03-31\n\n${TABLE}`,
  "marked settings": `Account:,42\nHolder:,Ash\nFrom:,2024-03-01\nTo:,2024-03-31\n\n${TABLE}`,
  "settings and a caption":
    `Account for:,Ash\nAvailable,"6,100.50"\nLedger,"6,200.50"\n\nHistory\n${TABLE}`,
  "bare settings":
    `Account,DE42\nHolder,Ash\nCurrency,EUR\nFrom,2024-03-01\nOpening balance,900.25\n\n${TABLE}`,
  "bare settings right above": `Account,DE42\nHolder,Ash\nOpening balance,900.25\n${TABLE}`,
  "many settings": `${
    lines(30, (n) =>
      `Setting ${"abcdefghij"[n % 10].repeat(1 + n / 10)},${
        n % 2 ? n : ["on", "CH1", "auto"][n % 3]
      }`)
  }\n${TABLE}`,
  "an account in a table of one record": `Account,Holder,Currency\n4711,Ash,EUR\n\n${TABLE}`,
  "a summary of balances":
    `Description,,Summary\nBeginning balance,,900.25\nTotal credits,,10.00\nTotal debits,,-80.50\nEnding balance,,829.75\n\n${TABLE}`,
  "a section's mark": `[Header]\nVersion,2\n\n[Data]\n${TABLE}`,
  "an opening balance": `${HEADER},Opening balance,,912.75\n${RECORDS}`,
  "a closing balance": `${TABLE},Closing balance,,848.25\n`,
  "both balances, labelled first": `${HEADER}Anfangssaldo,,,912.75\n${RECORDS}Endsaldo,,,848.25\n`,
  "balances apart": `${TABLE}\nOpening balance,912.75,EUR\nClosing balance,848.25,EUR\n`,
  "a summary under a blank line": `${TABLE}\nTransactions,5\nDebits,-162.50\n`,
  "a footnote with commas": `${TABLE}\nPrices are, unless marked, in euros, and may change.\n`,
  "a footnote right under the records":
    `${TABLE}Amounts over 1,000 euros, and only those, are reported.\n`,
  "the time at which it was made": `${TABLE}\n"Sunday, Mar 31, 2024 10:00:00 AM GMT-7"\n`,
  "two footnotes":
    `${TABLE}\nAlder Bank, 1 Elm Road, Dale, is a member of the fund.\nIf in doubt, call us, at any time of day.\n`,
  "a quoted disclaimer":
    `${TABLE}\n"This list is for information, and is no statement."\n"Downloaded 03/31/2024"\n`,
};

for (const [name, text] of Object.entries(KINDS)) {
  Deno.test(`the table is found beside ${name}`, async () => {
    for (const form of [text, padded(text)]) {
      const { records, columns, rejected, issues } = await importCsv(form);
      assert.deepEqual(columns.map(({ name, type }) => `${name} ${type}`), [
        "Date date",
        "Text string",
        "Amount number",
        "Balance number",
      ], form);
      assert.deepEqual(
        [records.map(({ Text }) => Text.at(-1)).join(""), rejected],
        ["01234", []],
        form,
      );
      assert.ok(issues.some(({ code }) => code.endsWith("_skipped")), "what is left out is told");
    }
  });
}

Deno.test("a balance that has its date is a record", async () => {
  const { records } = await importCsv(`${HEADER}2024-03-01,Opening balance,,912.75\n${RECORDS}`);
  assert.equal(records.length, 6);
});

Deno.test("a header that each page repeats is joined, and another table is told of", async () => {
  const { records, issues } = await importCsv(`${TABLE}\n${TABLE}\nFund,Units\nAlpha,4\nBeta,2\n`);
  assert.equal(records.length, 10);
  assert.deepEqual(issues.map(({ severity, line }) => [severity, line]), [["info", 8], [
    "warning",
    15,
  ]]);
});

Deno.test("a small table of records above a larger one is table 0", async () => {
  const first = "town,people\nAlder,120\nBirch,340\nCedar,95\n";
  assert.equal((await importCsv(`${first}\n${TABLE}`)).records[0].town, "Alder");
});
