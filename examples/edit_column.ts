// Raises the prices in one column by a tenth, and saves the file in its own form: the same
// delimiter, line ends and encoding. Usage: edit_column.ts FILE COLUMN
import { map, pipe, readCsv, sniff, toArray, writeCsv } from "../mod.ts";

const [path = "", column = ""] = Deno.args;
const bytes = await Deno.readFile(path);
const form = sniff(bytes);

// The other cells stay text, so `007` and `1,50` are written as they were.
const chunks = await pipe(
  bytes,
  readCsv({ ...form, header: true, types: { [column]: "number" } }),
  map((record) => {
    const price = record[column];
    return {
      ...record,
      [column]: typeof price === "number" ? Math.round(price * 110) / 100 : price,
    };
  }),
  writeCsv({ ...form, header: true }),
  toArray,
);
await Deno.writeFile(path, await new Blob(chunks).bytes());
