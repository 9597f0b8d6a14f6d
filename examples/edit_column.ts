// Raises the prices in one column by a tenth, and saves the file in its own form: the same title,
// blank lines, delimiter, line ends and encoding. Usage: edit_column.ts FILE COLUMN
import { parse, pipe, sniff, toArray, writeCsv } from "../mod.ts";

const [path = "", column = ""] = Deno.args;
const bytes = await Deno.readFile(path);
const form = sniff(bytes);
const whole = { ...form, skipEmptyLines: false };
const isBlank = (row: unknown[]) => row.length === 1 && row[0] === "";

// The other cells stay text, so `007` and `1,50` are written as they were.
const rows: unknown[][] = parse(bytes, { ...whole, header: false, skipRows: 0 });
const skipRows = rows.findIndex((row, index) => index >= form.skipRows && !isBlank(row));
const records = parse(bytes, { ...whole, header: true, skipRows, types: { [column]: "number" } });
const position = rows[skipRows]!.indexOf(column);
records.forEach((record, index) => {
  const price = record[column];
  const row = rows[skipRows + 1 + index]!;
  if (typeof price === "number") row[position] = Math.round(price * 110) / 100;
});

// A row without cells is written as a blank line. The file's own formulas stay as they are.
const lines = rows.map((row) => isBlank(row) ? [] : row);
const chunks = await pipe(lines, writeCsv({ ...form, escapeFormulas: false }), toArray);
await Deno.writeFile(path, await new Blob(chunks).bytes());
