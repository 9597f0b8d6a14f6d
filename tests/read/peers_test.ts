import assert from "node:assert/strict";
import { DuckDBInstance } from "@duckdb/node-api";
import { parse as peerParse } from "csv-parse/sync";
import { fileURLToPath } from "node:url";
import { inferSchema, parse, parseColumns, pipe, toArray, tokenize } from "../../mod.ts";
import { packageFile, packageRoot } from "../../tools/packages.ts";
import { lines, utf8Of } from "../support.ts";

async function recordsByScanner(input) {
  const counts = { simd: 0, portable: 0 };
  for (const block of await toArray(pipe(input, tokenize()))) counts[block.scanner] += block.count;
  return counts;
}

for (const name of ["zipcodes", "birdstrikes"]) {
  Deno.test(`${name}.csv gives the cells of csv-parse, from the kernel`, async () => {
    const text = await packageFile("vega-datasets", `data/${name}.csv`);
    const expected = peerParse(text);
    assert.equal(JSON.stringify(parse(text)), JSON.stringify(expected));
    // A last record without a line end is the portable scanner's.
    const portable = text.endsWith("\n") ? 0 : 1;
    for (const input of [text, utf8Of(text)]) {
      assert.deepEqual(await recordsByScanner(input), {
        simd: expected.length - portable,
        portable,
      });
    }
  });
}

Deno.test("text beyond ASCII and CRLF stay on the kernel, and a stray quote costs one record", async () => {
  const clean = lines(50, () => '東京,"Жук, 🙂"\r');
  assert.deepEqual(await recordsByScanner(`${clean}3" nail,x\r\n${clean}`), {
    simd: 100,
    portable: 1,
  });
});

Deno.test("a string that is mostly beyond ASCII stays on the kernel, whatever its length", async () => {
  // One byte of each is a comma, a quote, a line feed, or a byte that the kernel keeps for itself.
  const wide = "\u012c\u2c00\u0122\u2200\u010a\u0a05\xfe\xff\uffff\ud83d🙂";
  for (let extra = 0; extra <= 16; extra++) {
    const last = [wide, "x".repeat(extra)];
    const text = `${lines(3000, () => `${wide},"${wide},"`)}${last}\n`;
    const expected = [...Array(3000).fill([wide, `${wide},`]), last];
    assert.equal(JSON.stringify(parse(text, { simd: true })), JSON.stringify(expected));
    assert.deepEqual(await recordsByScanner(text), { simd: 3001, portable: 0 });
  }
});

for (const { name } of Deno.readDirSync(new URL("csvs", await packageRoot("csv-spectrum")))) {
  Deno.test(`csv-spectrum: ${name}`, async () => {
    const expected = JSON.parse(
      await packageFile("csv-spectrum", `json/${name.replace(".csv", ".json")}`),
    );
    const text = await packageFile("csv-spectrum", `csvs/${name}`);
    if (name !== "location_coordinates.csv") {
      return assert.deepEqual(parse(text, { header: true }), expected);
    }
    // This answer is no list, and has a phone number that its own CSV file does not.
    const phone = { "Contact Phone Number": text.split(/\r?\n/)[1].split(",")[0] };
    assert.deepEqual(parse(text, { header: true }), [{ ...expected, ...phone }]);
  });
}

const DUCKDB_TYPES = {
  BIGINT: "number",
  DOUBLE: "number",
  VARCHAR: "string",
  BOOLEAN: "boolean",
  DATE: "date",
  TIMESTAMP: "date",
  "TIMESTAMP WITH TIME ZONE": "date",
};

Deno.test("column types and numbers of vega-datasets agree with DuckDB", async () => {
  const database = await DuckDBInstance.create(":memory:");
  const connection = await database.connect();
  const folder = new URL("data/", await packageRoot("vega-datasets"));
  const differences = [];
  let numbers = 0;
  for (const { name } of Deno.readDirSync(folder)) {
    if (!name.endsWith(".csv")) continue;
    const bytes = Deno.readFileSync(new URL(name, folder));
    const theirs = await connection.runAndReadAll("from read_csv($1)", [
      fileURLToPath(new URL(name, folder)),
    ]);
    const values = theirs.getColumns();
    const schema = inferSchema(bytes);
    const { names, columns } = parseColumns(bytes);
    assert.deepEqual(names, theirs.columnNames());
    names.forEach((column, at) => {
      const type = schema[column].type ?? schema[column];
      const peerType = String(theirs.columnType(at));
      if (type !== DUCKDB_TYPES[peerType]) {
        differences.push(`${name} ${column}: ${type}, ${peerType}`);
      } else if (type === "number") {
        assert.deepEqual(
          columns[at],
          Float64Array.from(values[at], (n) => Number(n ?? NaN)),
          `${name} ${column}`,
        );
        numbers += columns[at].length;
      }
    });
  }
  connection.closeSync();
  database.closeSync();

  assert.ok(numbers > 100_000);
  // DuckDB does not read month names, as in `Jan 1 2000`.
  assert.deepEqual(differences.sort(), [
    "sp500.csv date: date, VARCHAR",
    "stocks.csv date: date, VARCHAR",
  ]);
});
