// Appends records to a file, in its own dialect, encoding and order of columns.
// Usage: append_rows.ts FILE
import { parse, pipe, sniff, writeCsv, writeTo } from "../mod.ts";

const records = [{ part: "écrou", mass: 1.25 }, { part: "vis; courte", mass: 0.5 }];

const [path = ""] = Deno.args;
const bytes = await Deno.readFile(path);
const form = sniff(bytes);
const [columns] = parse(bytes, { ...form, header: false });

// An empty row first ends the file's last line, if that is still open.
const rows = form.trailingNewline ? records : [[], ...records];
const file = await Deno.open(path, { append: true });
await pipe(
  rows,
  writeCsv({ ...form, columns, header: false, bom: false, sepLine: false }),
  writeTo(file.writable),
);
