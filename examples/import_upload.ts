// Imports an upload, and lists every bad cell as its sender should read it. Usage: import_upload.ts [FILE]
import { importCsv } from "../mod.ts";
import { openFile } from "../src/runtime/files/mod.ts";
import { order } from "./upload/order.ts";

const file = await openFile(Deno.args[0] ?? new URL("upload.csv", import.meta.url));
const { records, rejected } = await importCsv(file, { schema: order });

console.log(`${records.length} orders, worth ${records.reduce((sum, o) => sum + o.unitPrice, 0)}`);
for (const { issues } of rejected) for (const { problem } of issues) console.log(problem);
