// Compile-time tests: `deno task check` fails if a type is wrong or an expected error is gone.
import { z } from "zod";
import * as lib from "../../mod.ts";
import * as core from "../../src/core/mod.ts";
import { readFileColumns } from "../../src/runtime/files/mod.ts";
import {
  csv,
  filter,
  formatRows,
  inferTypes,
  map,
  parse,
  parseRows,
  pipe,
  readCsv,
  toArray,
  tokenize,
  utf8,
  withHeaders,
} from "../../mod.ts";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends (<T>() => T extends B ? 1 : 2) ? true
  : false;

/** `expect(value).is<Type>()` compiles only if the types are the same. */
declare function expect<Actual>(value: Actual): {
  is<Expected>(...proof: Same<Actual, Expected> extends true ? [] : [wrong: Actual]): void;
};

declare const text: string;
declare const bytes: ReadableStream<Uint8Array<ArrayBuffer>>;
declare const flag: boolean;
type Scalar = string | number | boolean;

expect(parse(text)).is<string[][]>();
expect(parse(text, { delimiter: ";" })).is<string[][]>();
expect(parse(text, { header: true })).is<Record<string, string>[]>();
expect(parse(text, { header: flag })).is<(string[] | Record<string, string>)[]>();
expect(parse(text, { types: true })).is<Scalar[][]>();
expect(parse(text, { header: true, types: true })).is<Record<string, Scalar>[]>();
expect(parse(text, { emptyValue: null })).is<(string | null)[][]>();
expect(parse(text, { transform: () => Symbol() })).is<symbol[][]>();
expect(parse(text, { types: "columns" })).is<(Scalar | bigint | Date | null)[][]>();
expect(parse(text, { header: ["a", "b"] })).is<{ a: string; b: string }[]>();
expect(parse(text, { header: true, select: ["a", "b"], types: { a: "number" } })).is<
  { a: number | null; b: string }[]
>();

const order = parse(text, {
  header: true,
  types: {
    id: "bigint",
    ok: "boolean",
    zip: "string",
    when: { type: "date", dateOrder: "dmy" },
    tags: (cell) => cell.split("|"),
  },
})[0]!;
expect(order.id).is<bigint | null>();
expect(order.ok).is<boolean | null>();
expect(order.zip).is<string>();
expect(order.when).is<Date | null>();
expect(order.tags).is<string[] | null>();

const indexed = parse(text, { header: true, indexed: true })[0]!;
expect([indexed[0], indexed["name"], indexed.get("length")]).is<(string | undefined)[]>();
expect(indexed.length).is<number>();

expect(await toArray(pipe(bytes, readCsv()))).is<string[][]>();
expect(pipe(bytes, lib.detectDialect(), tokenize(), parseRows(), inferTypes(), withHeaders())).is<
  AsyncIterable<Record<string, Scalar>>
>();
expect(pipe(text, tokenize(), parseRows(), withHeaders(), inferTypes())).is<
  AsyncIterable<Record<string, Scalar>>
>();
expect(pipe(text, readCsv({ header: true, types: { n: "number" } }), map((row) => row.n))).is<
  AsyncIterable<number | null>
>();
expect(
  pipe(
    text,
    readCsv({ header: true }),
    inferTypes({ types: { n: "number" } }),
    map((row) => row.n),
  ),
).is<AsyncIterable<number | null>>();
expect(
  pipe(
    [1, "a"],
    filter((item) => typeof item === "number"),
    lib.batch(),
    lib.flatten(),
    lib.take(1),
  ),
).is<AsyncIterable<number>>();
expect(pipe(text, readCsv({ header: true }), lib.validate(z.object({ n: z.coerce.number() })))).is<
  AsyncIterable<{ n: number }>
>();
expect(pipe(bytes, lib.fromTransformStream(new DecompressionStream("gzip")), readCsv(), toArray))
  .is<Promise<string[][]>>();
expect(bytes.pipeThrough(lib.toTransformStream(readCsv()))).is<ReadableStream<string[]>>();
expect(pipe(text, lib.compose(readCsv(), formatRows()))).is<AsyncIterable<string>>();
expect(csv.decode(text)).is<string[][]>();
expect(csv.decode(text, { header: true })).is<Record<string, string>[]>();
expect(csv.fuse(utf8).decode(new Uint8Array())).is<string[][]>();
expect(csv.fuse(utf8).encode([[1]])).is<Uint8Array<ArrayBuffer>>();
expect(parse(text, { ...lib.sniff(text), header: true })).is<Record<string, string>[]>();

// @ts-expect-error: rows come from token blocks
pipe(text, parseRows());
// @ts-expect-error: the order is wrong
pipe(text, tokenize(), withHeaders(), parseRows());
// @ts-expect-error: the order is wrong
lib.compose(parseRows(), tokenize());
// @ts-expect-error: text is no row
pipe(text, formatRows());
// @ts-expect-error: token blocks are no rows
pipe(text, tokenize(), formatRows());
// @ts-expect-error: token blocks are no rows
pipe(text, tokenize(), inferTypes());
// @ts-expect-error: bytes are no rows
pipe(bytes, inferTypes());
// @ts-expect-error: records have their names already
pipe(text, readCsv({ header: true }), withHeaders());
// @ts-expect-error: a misspelt option
parse(text, { header: true, delimeter: ";" });
// @ts-expect-error: no such type
parse(text, { header: true, types: { n: "integer" } });
// @ts-expect-error: bytes cannot be encoded as UTF-8 again
utf8.fuse(utf8);

expect(parse(text, { types: "cells" })).is<Scalar[][]>();
expect(parse(text, { backslashes: "mysql" })).is<(string | null)[][]>();
const sale = parse(text, {
  header: true,
  looseNames: true,
  onInvalid: "null",
  types: { share: "percent", day: { type: "date", format: "dd.MM.yy" } },
})[0]!;
expect(sale.share).is<number | null>();
expect(sale.day).is<Date | null>();
expect(sale["other"]).is<string | undefined>();
expect(lib.csvCodec({ decoderTransform: () => 1n }).decode(text)).is<bigint[][]>();
expect(lib.CsvRow.fromCells([1, 2], ["a", "length"]).a).is<number>();
expect(pipe([[1]], lib.writeCsv(lib.sniff(text)))).is<AsyncIterable<Uint8Array<ArrayBuffer>>>();

const summed = { header: true, types: { sum: "number" } } as const;
expect(parse(text, { ...summed, table: 1 })[0]!.sum).is<number | null>();
expect(parse(text, { ...summed, table: "all" })[0]!.sum).is<number | null | undefined>();
expect(lib.parseTables(text)[0]!.rows).is<Record<string, string>[]>();
expect(lib.parseTables(text, { types: true })[0]!.rows).is<Record<string, Scalar>[]>();
expect(lib.parseTables(text, summed)[0]!.rows[0]!.sum).is<number | null | undefined>();
// @ts-expect-error: it reads every table.
lib.parseTables(text, { table: 0 });

const priced = lib.readColumns({ select: ["price", "part"], types: { price: "number" } });
for await (const { columns: [price, part] } of pipe(text, priced)) {
  expect(price.values).is<Float64Array<ArrayBuffer>>();
  expect(part).is<lib.BatchColumn>();
  if (part.type === "string") expect(part.offsets).is<Int32Array<ArrayBuffer>>();
}
expect(pipe(text, lib.readColumns())).is<AsyncIterable<lib.ColumnBatch>>();

const ranges = { size: 0, read: () => bytes };
const [split] = await lib.planSplits(ranges, { parts: 2, ...summed });
expect(parse(text, split!.options)[0]!.sum).is<number | null>();

const blob = new Blob([text]);
expect(await toArray(pipe(blob, readCsv()))).is<string[][]>();
expect((await lib.importCsv(blob)).records).is<Record<string, Scalar | bigint | Date | null>[]>();
expect((await lib.importCsv(blob, { types: { n: "number" } })).records[0]!.n).is<number | null>();
expect((await lib.importCsv(text, { schema: z.object({ n: z.number() }) })).records).is<
  { n: number }[]
>();
expect((await lib.importCsv(bytes)).issues[0]!.problem).is<string>();
// @ts-expect-error: there is no such option
lib.importCsv(text, { shema: z.object({}) });
expect((await lib.importCsv(text, { table: false, maxRows: 9 })).lines).is<number[]>();
expect((await lib.importCsv(text)).skipped).is<lib.SkippedRow[]>();
for await (const row of pipe(blob, lib.importRows({ schema: z.object({ n: z.number() }) }))) {
  expect(row.cells).is<string[]>();
  if (row.status === "accepted") expect(row.record).is<{ n: number }>();
  else if (row.status === "rejected") expect(row.issues).is<lib.Issue[]>();
  else expect(row.role).is<lib.Role>();
}
// @ts-expect-error: a stream has no limit on its bytes
lib.importRows({ maxBytes: 9 });

declare const orders: { id: number; buyer: { name: string } }[];
lib.stringify(orders, {
  columns: ["id", { value: "id" }, { value: "buyer.name" }, { value: (o) => o.id.toFixed() }],
});
pipe(orders, formatRows({ columns: [{ value: (o) => o.buyer.name.length, decimals: 1 }] }));
pipe(orders, lib.writeCsv({ columns: [(o) => o.id.toFixed()], encoding: "utf-8" }));
csv.encode(orders, { columns: [{ value: (o) => o.id.toFixed() }] });
// @ts-expect-error: there is no such path
lib.stringify(orders, { columns: [{ value: "buyer.nme" }] });
// @ts-expect-error: there is no such key
lib.stringify(orders, { columns: [{ value: (o) => o.total }] });

const [part] = await lib.planSplits(ranges, {
  parts: 2,
  table: 0,
  select: ["sum"],
  types: { sum: "number" },
});
for await (const { columns } of lib.pipe(text, lib.readColumns(part!.options))) {
  expect(columns[0].values).is<Float64Array<ArrayBuffer>>();
}
for await (
  const { columns } of readFileColumns("sums.csv", {
    select: ["sum"],
    types: { sum: "number" },
    threads: 2,
  })
) {
  expect(columns[0].values).is<Float64Array<ArrayBuffer>>();
}

const ledger = {
  header: true,
  types: { sum: "decimal" },
  dateOrder: "ymd",
  firstYear: 1925,
} as const;
expect(parse(text, ledger)[0]!.sum).is<string | null>();
expect((await lib.importCsv(text, ledger)).records[0]!.sum).is<string | null>();
expect(lib.csvCodec(ledger).decode(text)[0]!.sum).is<string | null>();
lib.importRows(ledger);
core.inferTypes({ types: [{ type: "decimal" }], dateOrder: "ymd" });
for await (const { columns } of pipe(text, lib.readColumns({ ...ledger, select: ["sum"] }))) {
  expect(columns[0].type).is<"decimal">();
}

// Each type of options holds every value, and its variable can be passed on.
const reading: lib.ReadOptions = { types: "auto", backslashes: "mysql", dateOrder: "ymd" };
const importing: lib.ImportOptions = { ...ledger, table: false };
const writing: lib.WriteOptions = { columns: ["id", { value: "buyer.name", header: "Buyer" }] };
const ordering: lib.WriteOptions<{ id: number }> = { columns: [(order) => order.id + 1] };
const coding: lib.CsvOptions = { ...reading, columns: writing.columns };
parse(text, reading);
lib.importCsv(text, importing);
lib.stringify(orders, writing);
lib.stringify([["a"]], writing);
lib.stringify(orders, ordering);
pipe(orders, formatRows(writing));
pipe(orders, lib.writeCsv(writing));
lib.csvCodec(coding).encode(orders, coding);
expect((await lib.importCsv(text)).issues[0]!.problem).is<string>();
// @ts-expect-error: a dump needs its database
parse(text, { backslashes: true });
// @ts-expect-error: there is no such path
pipe(orders, formatRows({ columns: [{ value: "buyer.nme" }] }));

// @ts-expect-error: the core has no such guess
core.inferTypes({ types: "auto" });
