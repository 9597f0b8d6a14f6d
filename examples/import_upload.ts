// Imports an upload, and lists every bad cell by line and name. Usage: import_upload.ts [FILE]
import { z } from "zod";
import { type Issue, pipe, readCsv, toArray, validate } from "../mod.ts";

const problems: Issue[] = [];
const onIssue = (issue: Issue) => problems.push(issue);
const file = await Deno.open(Deno.args[0] ?? new URL("upload.csv", import.meta.url));
const types = { orderId: "number", unitPrice: "number", shipDate: "date" } as const;
const order = z.object({
  orderId: z.number(),
  unitPrice: z.number().positive(),
  shipDate: z.date(),
});

const orders = await pipe(
  file.readable,
  readCsv({ header: true, looseNames: true, types, onInvalid: "skip", onIssue }),
  validate(order, { onIssue }),
  toArray,
);

console.log(`${orders.length} orders, worth ${orders.reduce((sum, o) => sum + o.unitPrice, 0)}`);
for (const { line, field, value } of problems.sort((a, b) => a.line - b.line)) {
  console.log(`line ${line}, ${field}: ${JSON.stringify(value)}`);
}
