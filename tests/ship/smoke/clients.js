// Reads what the usual HTTP packages of Node hand over.
import { importCsv } from "@rowflow/csv";
import express from "express";
import assert from "node:assert/strict";
import fetch3 from "node-fetch";
import fetch2 from "node-fetch-2";
import { request } from "undici";
import { answer, LATIN_9, RECORDS, served, SPENT, STATED, TABLE } from "./http.js";

const recordsOf = async (source) => (await importCsv(source, { types: false })).records;

await served(answer, async (address) => {
  for (const fetch of [fetch2, fetch3]) {
    const response = await fetch(`${address}/200`);
    const fractions = [];
    const onProgress = ({ fraction }) => fractions.push(fraction);
    const { records } = await importCsv(response, { types: false, onProgress });
    assert.deepEqual([records, fractions], [RECORDS, [1]]);
    await assert.rejects(importCsv(response), SPENT);
    await assert.rejects(importCsv(await fetch(`${address}/404`)), { status: 404 });
  }
});

await served((_, response) => response.end(TABLE), async (address) => {
  const { body } = await request(address);
  assert.deepEqual(await recordsOf(body), RECORDS);
  await assert.rejects(importCsv(body), SPENT);
});

const app = express();
const reply = (got, response) =>
  recordsOf(got).catch(({ message }) => message).then((result) => response.json(result));
app.post("/raw", express.json(), reply);
app.post("/parsed", express.text({ type: "text/csv" }), reply);
await served(app, async (address) => {
  const upload = { method: "POST", body: LATIN_9, headers: STATED };
  const post = async (path) => (await fetch(address + path, upload)).json();
  assert.deepEqual(await post("/raw"), RECORDS);
  assert.match(await post("/parsed"), SPENT.message);
});
console.log("all read");
