// Inserts records into SQLite, a thousand to each transaction.
import { DatabaseSync } from "node:sqlite";
import { batch, pipe, readCsv } from "../mod.ts";

function* file() {
  yield "id,part\n";
  for (let id = 1; id <= 2500; id++) yield `${id},part ${id}\n`;
}

const database = new DatabaseSync(":memory:");
database.exec("create table parts (id integer primary key, part text)");
const insert = database.prepare("insert into parts values (?, ?)");

const records = readCsv({ header: true, types: { id: "number", part: "string" } });
for await (const parts of pipe(file(), records, batch(1000))) {
  database.exec("begin");
  for (const { id, part } of parts) insert.run(id, part);
  database.exec("commit");
  console.log(`inserted ${parts.length}`);
}
console.log(`rows: ${database.prepare("select count(*) as n from parts").get()!.n}`);
