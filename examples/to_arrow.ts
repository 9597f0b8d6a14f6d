// Hands columns to Apache Arrow. The numbers are not copied: Arrow uses the same memory.
import { makeVector, Table, vectorFromArray } from "apache-arrow";
import { parseColumns } from "../mod.ts";

const { names, columns } = parseColumns(
  await Deno.readFile(new URL("orders.csv", import.meta.url)),
);
const vectors = columns.map((values) =>
  values instanceof Float64Array ? makeVector(values) : vectorFromArray(values)
);
const table = new Table(Object.fromEntries(names.map((name, at) => [name, vectors[at]!])));

const masses = columns[names.indexOf("mass")] as Float64Array;
console.log(`${table.numRows} rows, masses ${table.getChild("mass")}`);
console.log(`same memory: ${table.getChild("mass")!.data[0]!.values.buffer === masses.buffer}`);
