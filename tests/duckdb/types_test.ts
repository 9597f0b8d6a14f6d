import assert from "node:assert/strict";
import { DuckDBInstance } from "@duckdb/node-api";
import { fileURLToPath } from "node:url";
import { inferSchema, parseColumns } from "../../mod.ts";
import { packageRoot } from "../../tools/packages.ts";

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
