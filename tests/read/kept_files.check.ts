// Compiled, not run: the types of edits, joins and appends.
import {
  concatCsv,
  editCsv,
  importRows,
  pipe,
  readCsv,
  toArray,
  writeCsv,
  writeTo,
} from "../../mod.ts";
import { appendTo, openFile, saveTo } from "../../src/runtime/files/mod.ts";

const types = { price: "number" } as const;
const raise = editCsv(({ price }, { line }) => price && line > 2 ? { price: price * 2 } : null, {
  types,
});
await pipe(await openFile("a.csv"), raise, saveTo("a.csv"));
await pipe(
  Deno.stdin,
  editCsv(async ({ sku }) => await { sku: sku?.trim() }),
  writeTo(Deno.stdout),
);
editCsv(() => {});
// @ts-expect-error An answer is no test of the row.
editCsv(({ sku }) => sku === "A1");
// @ts-expect-error Without types, a cell is text.
editCsv(({ price }) => ({ price: price! * 2 }));
// @ts-expect-error The option is called `add`.
editCsv(() => {}, { append: ["a"] });

const [named] = await toArray(
  concatCsv({ jan: "", feb: await Deno.open("a") }, { types, sourceColumn: "file" }),
);
named!.file satisfies string;
named!.price satisfies number | null;
const [listed] = await toArray(concatCsv([new Blob(), await openFile("a")], { sourceColumn: "n" }));
listed!.n satisfies number;
// @ts-expect-error A position is no text.
listed!.n.length;
await pipe(concatCsv([""]), writeCsv(), saveTo(new URL("file:///a.csv")));

await pipe([{ id: 1 }], appendTo("a.csv", { columns: ["id"], onIssue: console.log }));
await pipe(await Deno.open("a"), readCsv({ header: true }), appendTo("b.csv"));
// @ts-expect-error Records are no bytes.
await pipe([{ id: 1 }], saveTo("a.csv"));

for await (const row of pipe("", importRows({ raw: true }))) row.raw satisfies string;
// @ts-expect-error It has to be asked for.
for await (const row of pipe("", importRows())) row.raw;
