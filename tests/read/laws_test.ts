// Every row is somewhere, the caller outranks a guess, and a row is a total or a note by its own words.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { CsvError, importCsv, importRows, pipe, toArray } from "../../mod.ts";
import { cut, holds, utf8Of } from "../support.ts";
import { faultyFile } from "./faulty_files.ts";

/** Two open quotes may be all the quotes of a file, and then nothing shows that it has any. */
const QUOTED = { quote: '"' };

const byLine = (a, b) => a.line - b.line;

/** The rows of an import, as `importRows` would give them but for the cells of records. */
function rowsOf({ records, lines, rejected, skipped }) {
  return [
    ...records.map((record, at) => ({ status: "accepted", line: lines[at], record })),
    ...rejected.map((row) => ({ status: "rejected", ...row })),
    ...skipped.map((row) => ({ status: "skipped", ...row })),
  ].sort(byLine);
}

const linesOf = (rows) => rows.map(({ line }) => line);
const isData = ({ status }) => status !== "skipped";

Deno.test("every row that is not blank is in exactly one place, with or without types", () =>
  holds(
    fc.asyncProperty(faultyFile, fc.boolean(), async ({ text, types, rows }, isUpload) => {
      const result = await importCsv(text, { ...QUOTED, ...isUpload && { types } });
      assert.deepEqual(linesOf(rowsOf(result)), linesOf(rows));
    }),
    300,
  ));

Deno.test("under types, each row that fits is a record, and each bad row costs only itself", () =>
  holds(
    fc.asyncProperty(faultyFile, async ({ text, types, rows }) => {
      const { records, lines, rejected } = await importCsv(text, { ...QUOTED, types });
      const good = rows.filter(({ status }) => status === "accepted");
      assert.deepEqual(lines, linesOf(good));
      assert.deepEqual(records, good.map(({ record }) => record));
      assert.deepEqual(linesOf(rejected), linesOf(rows.filter((row) => row.status === "rejected")));
      for (const { issues } of rejected) assert.ok(issues.some((i) => i.severity === "error"));
    }),
    400,
  ));

Deno.test("under types, what is skipped comes back with its role and its cells", () =>
  holds(
    fc.asyncProperty(faultyFile, async ({ text, types, rows }) => {
      const { skipped, header } = await importCsv(text, { ...QUOTED, types });
      const summary = ({ line, role, cells }) => ({ line, role, cells });
      assert.deepEqual(skipped.map(summary), rows.filter((row) => !isData(row)).map(summary));
      assert.deepEqual(header, Object.keys(types));
    }),
    200,
  ));

Deno.test("without types, a record below the header is left out only behind a warning", () =>
  holds(
    fc.asyncProperty(faultyFile, async ({ text, rows }) => {
      const { skipped, issues } = await importCsv(text, QUOTED);
      const headerEnd = skipped.findLast(({ role, table }) => role === "header" && table === 0);
      const data = new Set(linesOf(rows.filter(isData)));
      const lost = skipped.find(({ line }) => data.has(line) && line > (headerEnd?.line ?? 0));
      const warned = issues.filter((i) => i.severity === "warning" && i.code.endsWith("_skipped"));
      assert.ok(!lost || warned.some(({ line }) => line <= lost.line), `line ${lost?.line}`);
    }),
    400,
  ));

Deno.test("importRows gives the rows of importCsv, in any chunks and on either scanner", () =>
  holds(
    fc.asyncProperty(
      faultyFile,
      fc.array(fc.integer({ min: 1, max: 400 }), { minLength: 1, maxLength: 3 }),
      fc.boolean(),
      async ({ text, types, rows }, sizes, simd) => {
        const chunks = cut(utf8Of(text), ...sizes);
        const streamed = await pipe(chunks, importRows({ ...QUOTED, types, simd }), toArray);
        const accepted = streamed.filter(({ status }) => status === "accepted");
        const cellsOf = (rows) => rows.map(({ cells }) => cells);
        assert.deepEqual(cellsOf(accepted), cellsOf(rows.filter(({ record }) => record)));
        for (const row of accepted) delete row.cells;
        assert.deepEqual(streamed, rowsOf(await importCsv(text, { ...QUOTED, types })));
      },
    ),
    150,
  ));

Deno.test("with table: false, no row below the header is skipped", () =>
  holds(
    fc.asyncProperty(faultyFile, async ({ text, types, rows }) => {
      const { skipped } = await importCsv(text, { ...QUOTED, types, table: false });
      const headerAt = rows.findIndex(({ role }) => role === "header");
      assert.deepEqual(linesOf(skipped), linesOf(rows.slice(0, headerAt + 1)));
    }),
    100,
  ));

const scrap = fc.constantFrom(
  ...["name", "qty", "Qty", "Total", "Ash", "4", "1,5", "#", "Source: x", " ", "\ufeff"],
  ...[",", ",", ",", ";", '"', "\n", "\n", "\n", "\r\n"],
);
const USELESS = ["not_csv", "missing_column", "duplicate_header"];

Deno.test("whatever a file holds, it is never the programmer's fault, and no row comes twice", () =>
  holds(
    fc.asyncProperty(
      fc.array(scrap, { maxLength: 40 }),
      fc.constantFrom({}, { types: { name: "string", qty: "number" } }, { table: "all" }),
      async (scraps, options) => {
        const result = await importCsv(scraps.join(""), options).catch((error) => error);
        if (result instanceof CsvError) return assert.ok(USELESS.includes(result.code), result);
        const lines = linesOf(rowsOf(result));
        assert.equal(new Set(lines).size, lines.length);
      },
    ),
    1500,
  ));
