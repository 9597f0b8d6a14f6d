// Compiled, not run: a misspelt name is refused wherever the compiler can know the names.
import { z } from "zod";
import {
  concatCsv,
  csv,
  editCsv,
  formatRows,
  importCsv,
  inferTypes,
  parse,
  pipe,
  readCsv,
  sniff,
  stringify,
  toArray,
  withHeaders,
  writeCsv,
  type WriteOptions,
} from "../../mod.ts";
import * as core from "../../src/core/mod.ts";
import { appendTo } from "../../src/runtime/files/mod.ts";

declare const text: string;
const all = { sku: "string", qty: "number" } as const;
const some = { qty: "number" } as const;

// Records whose columns are all named.
const [part] = parse(text, { header: true, types: all });
part satisfies { sku: string; qty: number | null } | undefined;
part satisfies Record<string, unknown> | undefined;
// @ts-expect-error: in `types`
part!.typo;
// @ts-expect-error: in an upload
(await importCsv(text, { types: all })).records[0]!.typo;
// @ts-expect-error: in the long form
parse(text, { header: true, types: { sku: { type: "string", required: true } } })[0]!.typo;
// @ts-expect-error: in a schema
(await importCsv(text, { schema: z.object({ qty: z.int() }) })).records[0]!.typo;
// @ts-expect-error: in a stage
(await toArray(pipe(text, readCsv(), withHeaders(), inferTypes({ types: all }))))[0]!.typo;
// @ts-expect-error: in a join
(await toArray(concatCsv([text], { types: all })))[0]!.typo;
// @ts-expect-error: in an edit
editCsv(({ typo }) => ({ sku: typo }), { types: all });
// @ts-expect-error: in `select`
parse(text, { header: true, select: ["qty", "mass"], types: some })[0]!.typo;

const [renamed] = parse(text, { header: ["a", "b"], rename: { a: "sku" } });
[renamed!.sku, renamed!.b] satisfies string[];
// @ts-expect-error: it has a new name
renamed!.a;
const [second] = parse(text, { header: ["a", "b"], select: [1] });
second!.b satisfies string;
// @ts-expect-error: it is not selected
second!.a;
const indexed = pipe(text, readCsv({ header: ["a"], indexed: true }), inferTypes());
(await toArray(indexed))[0]!.a satisfies string | number | boolean;
// @ts-expect-error: the names outlast the stage
(await toArray(indexed))[0]!.typo;

// Records that may have more columns.
parse(text, { header: true, types: some })[0]!.sku satisfies string | undefined;
parse(text, { header: true, types: all, otherTypes: "string" })[0]!.note satisfies
  | string
  | undefined;
parse(text, { header: true, types: { sku: "string", 1: "number" } })[0]!.qty;
parse(text, { header: true, types: all, table: "all" })[0]!.note;
parse(text, { header: true, select: [0] })[0]!.sku;
parse(text, { header: true, rename: { a: "sku" } })[0]!.qty;
parse(text, { header: ["a"], rename: (name) => name.toUpperCase() })[0]!.A;
parse(text, { header: text.split(",") })[0]!.sku;
parse(text, { header: true, types: {} as Record<string, "string"> })[0]!.sku;
(await toArray(pipe(text, readCsv({ header: true, indexed: true }), inferTypes())))[0]!.sku;

// What `sniff` has found leaves `header` open, but names in `types` need one.
parse(text, { ...sniff(text), types: some })[0]!.qty satisfies number | null;
parse(text, { ...sniff(text), types: all }) satisfies { sku: string; qty: number | null }[];
for await (const row of pipe(text, readCsv({ ...sniff(text), types: all }))) row.sku.trim();
// @ts-expect-error: a file without a header gives arrays
parse(text, { ...sniff(text), types: true }) satisfies Record<string, unknown>[];

// The writers' `columns`.
declare const orders: { id: number; note?: string; buyer: { name: string } }[];
stringify(orders, { columns: ["id", "note", "buyer.name", { value: "id", header: "No." }] });
pipe(orders, core.formatRows({ columns: ["id", "buyer.name"] }));
// @ts-expect-error: no such key
stringify(orders, { columns: ["id", "typo"] });
// @ts-expect-error: beside a function
stringify(orders, { columns: ["typo", (order) => order.id.toFixed()] });
// @ts-expect-error: beside an object
stringify(orders, { columns: ["typo", { value: "id" }] });
// @ts-expect-error: beside an object with a function
stringify(orders, { columns: ["typo", { value: (order) => order.id.toFixed() }] });
// @ts-expect-error: no such option of a column
stringify(orders, { columns: [{ value: "id", heading: "No." }] });
// @ts-expect-error: no such option
stringify(orders, { columns: ["id"], delimeter: ";" });
// @ts-expect-error: no such path
stringify(orders, { columns: ["buyer.typo"] });
// @ts-expect-error: in a stage
pipe(orders, formatRows({ columns: ["typo"] }));
// @ts-expect-error: in a stage for bytes
pipe(orders, writeCsv({ columns: ["typo"] }));
// @ts-expect-error: in the core
pipe(orders, core.formatRows({ columns: ["typo"] }));
// @ts-expect-error: in an end
pipe(orders, appendTo("orders.csv", { columns: ["typo"] }));
// @ts-expect-error: in a codec
csv.encode(orders, { columns: ["typo"] });
// @ts-expect-error: for rows that were read
pipe(text, readCsv({ header: true, types: all }), writeCsv({ columns: ["typo"] }));
// @ts-expect-error: in a variable
export const options: WriteOptions<{ id: number }> = { columns: ["typo"] };

// Names that the compiler cannot check, and those that are no keys.
stringify(orders, { columns: text.split(",") });
stringify(orders, { columns: [...text.split(","), "id"] });
stringify(orders, { columns: [{ value: "id" }, ...text.split(",")] });
stringify(orders, { columns: ["id", ...text.split(",").map((value) => ({ value }))] });
stringify([[1, 2]], { columns: ["x", "y"] });
stringify([], { columns: ["x"] });
stringify(parse(text, { header: true }), { columns: ["x"] });
stringify(parse(text, { header: true, indexed: true }), { columns: ["x"] });
stringify(JSON.parse(text), { columns: ["x"] });
stringify(orders as object[], { columns: ["x"] });
stringify([{ a: 1 }, { b: 2 }], { columns: ["a", "b"] });
stringify([{ 2024: 1 }], { columns: ["2024"] });
stringify([{ a: 1, toJSON: () => ({ b: 2 }) }], { columns: ["a", "b"] });
const kept = writeCsv({ columns: ["x"] });
pipe(orders, kept);
export function generic<Row extends { id: number }>(rows: Row[], columns: (keyof Row & string)[]) {
  return [
    stringify(rows, { columns }),
    stringify(rows, { columns: ["id", { value: "id", header: "No." }, (row) => row.id] }),
  ];
}
export function named<Row extends object>(rows: Row[], columns: string[]) {
  return stringify(rows, { columns });
}

// Paths are followed through lists, gaps and types that hold themselves.
type Tree = {
  name: string;
  parent?: Tree | null;
  children: Tree[];
  facts: Record<string, unknown>;
};
declare const trees: Tree[];
stringify(trees, { columns: ["parent.parent.name", "children.0.name", "children[0].name"] });
stringify(trees, { columns: ["children.length", "facts.any.thing", "parent.parent.parent.name"] });
// @ts-expect-error: far down
stringify(trees, { columns: ["parent.parent.parent.parent.parent.typo"] });
// @ts-expect-error: in a list
stringify(trees, { columns: ["children.0.typo"] });
// @ts-expect-error: text has no keys
stringify(trees, { columns: ["name.typo"] });
const stored: WriteOptions<Tree> = { columns: ["name", "parent.name", { value: "children[0]" }] };
stringify(trees, stored);
pipe(trees, writeCsv(stored));
