// Loads a gzipped feed into SQLite, and its bad rows into a file. After a crash, run it again.
// Usage: load_feed.ts FEED.csv.gz DATABASE REJECTS.csv
import { appendFileSync, fstatSync, ftruncateSync, openSync } from "node:fs";
import { DatabaseSync } from "node:sqlite";
import { batch, filter, fromTransformStream, importRows, pipe, stringify } from "../mod.ts";
import { openFile } from "../src/runtime/files/mod.ts";

const [feed, database, rejectFile] = Deno.args as [string, string, string];
const db = new DatabaseSync(database);
db.exec("create table if not exists parts (sku text, name text, price real)");
db.exec("create table if not exists progress as select 0 as line, 0 as bytes");
const insert = db.prepare("insert into parts values (:sku, :name, :price)");
const advance = db.prepare("update progress set line = ?, bytes = ?");
const done = db.prepare("select * from progress").get() as { line: number; bytes: number };
const rejects = openSync(rejectFile, "as");
ftruncateSync(rejects, done.bytes); // Takes back what the last batch wrote before a crash.

const gunzip = fromTransformStream(new DecompressionStream("gzip"));
const read = importRows({ types: { sku: "string", name: "string", price: "number" } });
const toDo = pipe(await openFile(feed), gunzip, read, filter(({ line }) => line > done.line));
for await (const rows of pipe(toDo, batch(20_000))) {
  db.exec("begin");
  for (const row of rows) if (row.status === "accepted") insert.run(row.record);
  const bad = rows.filter((row) => row.status === "rejected");
  const report = bad.map((row) => [row.issues.map((i) => i.problem).join(". "), ...row.cells]);
  appendFileSync(rejects, stringify(report, { trailingNewline: true }));
  advance.run(rows.at(-1)!.line, fstatSync(rejects).size);
  db.exec("commit");
}
