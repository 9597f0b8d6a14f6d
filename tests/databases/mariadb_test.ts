// `deno task test:mariadb` needs MariaDB's programs. It starts a server of its own, which listens
// only on a socket in a scratch folder.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { parse, stringify } from "../../mod.ts";
import { markText } from "../arbitraries.ts";
import { inScratch, outputOf, spawn } from "../processes.ts";

Deno.test("MariaDB loads what backslashes writes, and its own dump reads back equal", () =>
  inScratch(async (folder) => {
    const place = [
      "--no-defaults",
      `--datadir=${folder}/data`,
      ...Deno.uid() ? [] : ["--user=root"],
    ];
    const socket = `--socket=${folder}/socket`;
    await outputOf(["mariadb-install-db", ...place]);
    await using _server = new Deno.Command("/usr/sbin/mariadbd", {
      args: [...place, socket, "--skip-networking", "--skip-grant-tables"],
      stderr: "null",
    }).spawn();
    const client = ["mariadb", "--no-defaults", socket, "--default-character-set=utf8mb4", "-Ne"];
    for (let tries = 0; tries < 100 && (await spawn([...client, "select 1"])).code; tries++) {
      await new Promise((resolve) => setTimeout(resolve, 200));
    }
    const sql = (query) => outputOf([...client, `use test; ${query}`]);

    const odd = fc.constantFrom(null, "", "\\N", "\\.", "\b\f\v", "a\rb", "\r", "\x001", "\x1a");
    const cell = fc.oneof(markText, odd);
    const rows = (await fc.sample(fc.tuple(cell, cell), { seed: 1, numRuns: 2000 }))
      .map((cells, id) => [`${id}`, ...cells]);
    const hex = (text) => text === null ? "NULL" : Buffer.from(text).toString("hex").toUpperCase();
    for (const [at, delimiter] of ["\t", ",", "|"].entries()) {
      const options = { backslashes: "mysql", delimiter };
      const format = `character set utf8mb4 fields terminated by '${delimiter}'`;
      await Deno.writeTextFile(`${folder}/in`, stringify(rows, options));
      await sql("create or replace table t (id int, a text, b text) character set utf8mb4");
      await sql(`load data infile '${folder}/in' into table t ${format}`);
      assert.equal(
        await sql("select hex(a), hex(b) from t order by id"),
        rows.map(([, a, b]) => `${hex(a)}\t${hex(b)}\n`).join(""),
      );
      await sql(`select * from t order by id into outfile '${folder}/out${at}' ${format}`);
      assert.deepEqual(parse(await Deno.readFile(`${folder}/out${at}`), options), rows);
    }

    const values = [[true, false, new Date("2024-03-25T14:30:05.250Z"), 1e21, 10n]];
    await Deno.writeTextFile(`${folder}/in`, stringify(values, { backslashes: "mysql" }));
    await sql("create table v (a boolean, b boolean, at datetime(3), n double, big bigint)");
    assert.equal(
      await sql(`load data infile '${folder}/in' into table v; show warnings; select * from v`),
      "1\t0\t2024-03-25 14:30:05.250\t1e21\t10\n",
    );
  }));
