import assert from "node:assert/strict";
import * as fc from "fast-check";
import { parse, stringify } from "../../mod.ts";
import { readPlainHead } from "../../src/guess/dialect/_analyse.ts";
import { holds, issuesOf, lines } from "../support.ts";

const CELLS = [
  "",
  "7",
  "4.5",
  "1.200",
  "4,5",
  "1,200",
  "-1.200,50 €",
  "a1,2b",
  "bolt",
  "two words",
  "12:30:05",
  "# 4",
  " x",
  'a "b"',
  "a\nb",
];

Deno.test("a head is plain although the sample ends inside a cell of several lines", () => {
  const text = `id,part,note\n${lines(20, (n) => `${n},bolt,"one\ntwo"`)}20,nut,"one\n`;
  assert.equal(readPlainHead({ text, isCut: true })?.count, 21);
  assert.equal(readPlainHead({ text, isCut: false }), undefined);
});

Deno.test("between semicolons, commas in amounts leave a head plain, and others do not", () => {
  const head = (cell) => ({ text: `id;part;price\n${lines(20, (n) => `${n};bolt;${cell}`)}` });
  assert.equal(readPlainHead(head("1.200,50 €"))?.count, 21);
  assert.equal(readPlainHead(head("red,green")), undefined);
  assert.equal(readPlainHead(head("1,5|2")), undefined);
});

Deno.test("a plain head is read as it would be after weighing every delimiter", () =>
  holds(
    fc.property(
      fc.constantFrom(",", ";", "\t", "|"),
      fc.array(fc.subarray(CELLS, { minLength: 1 }), { minLength: 3, maxLength: 5 }),
      fc.array(fc.nat(), { minLength: 1, maxLength: 90, size: "max" }),
      (delimiter, columns, picks) => {
        const rows = picks.map((n) => columns.map((cells, at) => cells[(n >> at) % cells.length]));
        const text = stringify([columns.map((_, at) => `name ${at}`), ...rows], { delimiter });
        const options = { header: true, types: "columns" };
        // Whoever asks for the dialect gets the full analysis.
        const weighed = { ...options, onDialect() {} };
        assert.deepEqual(parse(text, options), parse(text, weighed));
        assert.deepEqual(issuesOf(text, options), issuesOf(text, weighed));
      },
    ),
    250,
  ));
