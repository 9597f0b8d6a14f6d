// The package by `require`, beside the same package by `import`.
const assert = require("node:assert/strict");
const process = require("node:process");
const main = require("@rowflow/csv");
const core = require("@rowflow/csv/core");
const stream = require("@rowflow/csv/stream");
const { openFile } = require("@rowflow/csv/file");

(async () => {
  for (const entry of ["", "/core", "/stream", "/file"]) {
    const name = `@rowflow/csv${entry}`;
    const namesOf = (exports) => Object.keys(exports).sort();
    assert.deepEqual(namesOf(require(name)), namesOf(await import(name)));
  }
  const imported = await import("@rowflow/csv");
  assert.notEqual(imported.parse, main.parse);
  assert.throws(() => core.parse('"', { strict: true }), imported.CsvError);
  assert.throws(() => imported.parse('"', { strict: true }), main.CsvError);
  const { records } = await imported.importCsv(await openFile(process.argv[2]));
  assert.deepEqual(await stream.pipe("a,b", core.tokenize(), main.parseRows(), core.toArray), [[
    "a",
    "b",
  ]]);
  console.log(records.length);
})();
