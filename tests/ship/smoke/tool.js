// A program to be bundled into one file. It must start only once: tool.js FILE
import { readFileColumns } from "@rowflow/csv/file";
import { appendFileSync } from "node:fs";
import process from "node:process";

async function main(path) {
  let total = 0;
  for await (
    const { columns: [units] } of readFileColumns(path, { select: ["units"], threads: 2 })
  ) {
    // A thread that ran this program again would have time to say so.
    if (total === 0) await new Promise((resolve) => setTimeout(resolve, 1000));
    for (const value of units.values) total += value;
  }
  console.log(total);
}

appendFileSync("starts.txt", "started\n");
main(process.argv[2]);
