// Runs where the package has been installed, on Node, Bun or Deno: installed.js FILE OUTPUT
import * as lib from "@rowflow/csv";
import * as core from "@rowflow/csv/core";
import * as file from "@rowflow/csv/file";
import * as stream from "@rowflow/csv/stream";
import assert from "node:assert/strict";
import { createReadStream, createWriteStream } from "node:fs";
import process from "node:process";
import { httpChecks } from "./http.js";
import { pathChecks } from "./paths.js";
import { streamChecks } from "./streams.js";
import { runSmoke } from "./suite.js";

assert.ok(core.CsvError === lib.CsvError && stream.pipe === lib.pipe);
assert.deepEqual(await stream.pipe("a,b", core.tokenize(), lib.parseRows(), core.toArray), [[
  "a",
  "b",
]]);

const [input, output] = process.argv.slice(2);
await lib.pipe(
  createReadStream(input),
  lib.readCsv({ header: true, types: true, select: ["order", "mass"] }),
  lib.formatRows(),
  lib.writeTo(createWriteStream(output)),
);
const checks = { ...streamChecks(lib), ...httpChecks(lib), ...pathChecks(lib, file) };
for (const [name, check] of Object.entries(checks)) {
  const hung = setTimeout(() => {
    throw new Error(`it hangs: ${name}`);
  }, 20_000);
  await check();
  clearTimeout(hung);
}
console.log((await runSmoke(lib, "simd")).length);
