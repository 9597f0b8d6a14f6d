// Turns an export into plain CSV, and says what it has left out. Usage: read_and_write.ts [FILE]
import { importCsv, stringify } from "../mod.ts";
import { openFile } from "../src/runtime/files/mod.ts";

const [path = new URL("statement.csv", import.meta.url)] = Deno.args;
const { records, columns, issues } = await importCsv(await openFile(path));

const written = columns.map(({ name, hasTime }) => ({
  value: name,
  dateFormat: hasTime ? undefined : "yyyy-MM-dd",
}));
console.log(stringify(records, { columns: written, newline: "\n" }));
for (const { problem } of issues) console.error(problem);
