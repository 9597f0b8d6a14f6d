import assert from "node:assert/strict";
import { importCsv, parse, stringify, tokenize } from "../../mod.ts";

const READING = [
  [{ dynamicTyping: true }, 'here, use types: "cells"'],
  [{ columns: true }, "here, use header: true, or header: [names]"],
  [{ skipFirstRow: true }, "here, use header: true, or header: [names]"],
  [{ relax_column_count: true }, "here, use strict: false"],
  [{ record_delimiter: "\n" }, "here, use newline"],
  [{ separator: ";" }, "here, use delimiter"],
  [{ preview: 5 }, "here, use the stage take"],
  [{ skip_empty_lines: true }, 'did you mean "skipEmptyLines"?'],
];

Deno.test("another library's option is refused with its equivalent", async () => {
  for (const [options, advice] of READING) {
    const message = `unknown option "${Object.keys(options)}"; ${advice}`;
    assert.throws(() => parse("a", options), { code: "invalid_options", message });
    await assert.rejects(importCsv("a", options), { message });
  }
  assert.throws(() => stringify([], { quotes: true }), /here, use quoteMode: "always"$/);
  assert.throws(() => stringify([], { escapeFormulae: true }), /did you mean "escapeFormulas"/);
});

Deno.test("an equivalent that the function lacks is not offered", () => {
  assert.throws(() => tokenize({ dynamicTyping: true }), /the options here are encoding/);
});
