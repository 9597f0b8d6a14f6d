// Detects a file's dialect, types its columns, prints the first records and writes it back as
// plain CSV. Usage: read_and_write.ts [FILE] [OUTPUT]
import { encodeText, formatRows, pipe, readCsv, tap, writeTo } from "../mod.ts";
import { openFile } from "../src/runtime/files/mod.ts";

const [input = new URL("orders.csv", import.meta.url), given] = Deno.args;
const output = given ?? await Deno.makeTempFile({ suffix: ".csv" });

await pipe(
  await openFile(input),
  readCsv({
    header: true,
    types: "columns",
    onDialect: (dialect) => console.log(dialect),
    onIssue: (issue) => console.warn(issue.message),
  }),
  tap((record, index) => index < 5 && console.log(record)),
  formatRows({ trailingNewline: true }),
  encodeText(),
  // A file that exists is never overwritten: it might be the input.
  writeTo((await Deno.open(output, { write: true, createNew: given !== undefined })).writable),
);
console.log(`written to ${output}`);
