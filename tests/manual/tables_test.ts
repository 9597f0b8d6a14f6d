// The tables of the manual that show an input and its result are read, and tried.
import assert from "node:assert/strict";
import { z } from "zod";
import { editCsv, importCsv, parse, pipe, readCsv, stringify, toArray, toText } from "../../mod.ts";
import { filesOf, spansOf, tablesOf, valueOf } from "./blocks.ts";

const header = true;
const valuesOf = (cell) => spansOf(cell).map(valueOf);

function testTable(name, page, headings, check) {
  Deno.test(`${page}: ${name}`, async () => {
    const [rows] = tablesOf(page, ...headings);
    assert.ok(rows.length > 0);
    for (const row of rows) await check(...row);
  });
}

/** The values of a column with these cells, which are spelt as in a file. */
function columnOf(cells, options) {
  const text = `k,v\n${cells.map((cell) => `x,${cell}\n`).join("")}`;
  return parse(text, { header, ...options }).map(({ v }) => v);
}

const PRICES = filesOf("README.md")[1][1];

Deno.test("README.md: the three calls differ as their table says", async () => {
  const [[, , prices]] = tablesOf("README.md", "");
  const imported = await importCsv(PRICES);
  const all = [
    parse(PRICES, { header }),
    await toArray(pipe(PRICES, readCsv({ header }))),
    imported.records,
  ];
  assert.deepEqual(all.map(([tea]) => tea.price), prices.slice(1).flatMap(valuesOf));
  assert.deepEqual(all.map((records) => records.at(-1).item), ["Total", "Total", "bun"]);
  assert.equal(imported.skipped.at(-1).cells[0], "Total");
});

testTable("each setting of types gives its values", "README.md", ["`types`"], (types, ...cells) => {
  const [{ zip, price }] = parse(PRICES, { header, types: valueOf(spansOf(types)[0]) });
  assert.deepEqual([zip, price], cells.flatMap(valuesOf));
});

testTable(
  "each way to guess gives its values",
  "docs/types.md",
  ["The column has", "`true`"],
  (column, ...results) => {
    const cells = spansOf(column);
    const expected = results.map((result) =>
      result === "Text" ? columnOf(cells) : valuesOf(result)
    );
    const modes = [true, "cells", "columns", "auto"];
    assert.deepEqual(modes.map((types) => columnOf(cells, { types })), expected, column);
  },
);

testTable(
  "each header gives its names",
  "docs/options.md",
  ["Header", "Row"],
  (head, row, record) => {
    assert.deepEqual(parse(`${spansOf(head)}\n${spansOf(row)}\n`, { header }), valuesOf(record));
  },
);

testTable("each last row has its role", "docs/tables.md", [
  "The last row under `Order,Paid` and `#1001,12.50`",
], async (row, outcome) => {
  const { records, skipped, issues } = await importCsv(
    `Order,Paid\n#1001,12.50\n${spansOf(row)}\n`,
  );
  const role = records.length === 2 ? "record" : skipped.at(-1).role;
  const warning = issues.find(({ severity }) => severity === "warning");
  assert.equal(`A ${role}${warning ? `, with a \`${warning.code}\` warning` : ""}`, outcome);
});

testTable(
  "each header of a report gives its names",
  "docs/tables.md",
  ["The rows"],
  async (rows, outcome) => {
    const [first, second] = spansOf(rows);
    const data = second.split(",").map((cell) => /^[a-z]/.test(cell) ? 1.5 : cell || "Ulm").join();
    const { columns, issues } = await importCsv(
      [first, second, data.replace('"1"', '"2"'), data.replace('"1"', '"3"')].join("\n"),
    );
    const doubts = issues.map(({ code }) => code).filter((code) => code === "suspect_header");
    assert.deepEqual([...columns.map(({ name }) => name), ...doubts], spansOf(outcome));
  },
);

testTable("each text is guarded or left", "docs/writing.md", ["Text"], (texts, usual, wide) => {
  const WRITTEN = {
    "Gets a `'`": (text) => `'${text}`,
    "Gets quotes": (text) => `"${text}"`,
    "Stays as it is": (text) => text,
  };
  const lastCell = (text, options) => stringify([["a", text]], options).split("a,")[1];
  for (const text of spansOf(texts)) {
    assert.equal(lastCell(text), WRITTEN[usual](text));
    for (const option of ["bom", "sepLine", "escapeFormulas"]) {
      assert.equal(lastCell(text, { [option]: true }), WRITTEN[wide](text));
    }
  }
});

testTable(
  "each field takes an empty cell in its way",
  "docs/uploads.md",
  ["The field is"],
  async (field, outcome) => {
    const v = new Function("z", `return ${spansOf(field)}`)(z);
    const { records } = await importCsv("k,v\nx,", { schema: z.object({ k: z.string(), v }) });
    if (outcome.startsWith("Rejects")) assert.deepEqual(records, []);
    else if (outcome.startsWith("Leaves")) assert.deepEqual(records, [{ k: "x" }]);
    else assert.deepEqual(records, [{ k: "x", v: valuesOf(outcome)[0] }]);
  },
);

testTable(
  "each new value is spelt as its column is",
  "docs/editing.md",
  ["The column has"],
  async (cell, value, spelt) => {
    const edit = editCsv(() => ({ v: valuesOf(value)[0] }));
    assert.equal(await pipe(`k,v\nx,${spansOf(cell)}`, edit, toText), `k,v\nx,${spansOf(spelt)}`);
  },
);
