// Reads the first rows of a file, and leaves the rest untouched. Usage: first_lines.ts [FILE]
import { pipe, progress, readCsv, take, toArray } from "../mod.ts";
import { openFile } from "../src/runtime/files/mod.ts";

const file = await openFile(Deno.args[0] ?? new URL("orders.csv", import.meta.url));
const { size } = file;
let read = 0;

const rows = await pipe(
  file,
  progress(({ bytes }) => read = bytes),
  readCsv(),
  take(3),
  toArray,
);
console.log(JSON.stringify(rows));
console.log(`read ${read} of ${size} bytes`);
