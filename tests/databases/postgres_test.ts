// `deno task test:postgres` needs PostgreSQL's programs. It starts a server of its own, which
// listens only on a socket in a scratch folder.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { importCsv, parse, stringify } from "../../mod.ts";
import { markText } from "../arbitraries.ts";
import { denoRun, inScratch, outputOf } from "../processes.ts";
import { AWKWARD_FILES } from "../runtime/awkward_files.ts";

const DEBIAN = "/usr/lib/postgresql";
const programs = Deno.env.get("PG_BIN") ?? `${DEBIAN}/${[...Deno.readDirSync(DEBIAN)][0].name}/bin`;

/** PostgreSQL refuses to run as root. */
async function run(program, args, input = "") {
  const [command, ...before] = [
    ...Deno.uid() === 0 ? ["runuser", "-u", "postgres", "--"] : [],
    `${programs}/${program}`,
  ];
  const pipes = { stdin: "piped", stdout: "piped", stderr: "piped" };
  const child = new Deno.Command(command, { args: [...before, ...args], cwd: "/", ...pipes })
    .spawn();
  const [{ success, stdout, stderr }] = await Promise.all([
    child.output(),
    new Blob([input]).stream().pipeTo(child.stdin),
  ]);
  assert.ok(success, new TextDecoder().decode(stderr));
  return stdout;
}

const withServer = (use) =>
  inScratch(async (folder) => {
    await Deno.chmod(folder, 0o777);
    const data = ["-D", `${folder}/data`];
    await run("initdb", [...data, "-E", "UTF8", "--locale=C", "--no-sync"]);
    const settings = `-k ${folder} -c listen_addresses=`;
    await run("pg_ctl", [...data, "-w", "-l", `${folder}/log`, "-o", settings, "start"]);
    const sql = (query, input) =>
      run("psql", ["-XAtq", "-h", folder, "postgres", "-c", query], input);
    try {
      await use(sql);
    } finally {
      await run("pg_ctl", [...data, "-m", "immediate", "stop"]);
    }
  });

Deno.test("PostgreSQL loads what backslashes writes, and its own dump reads back equal", () =>
  withServer(async (sql) => {
    const odd = fc.constantFrom(null, "", "\\N", "\\.", "\b\f\v", "C:\\new", "\x1a");
    const cell = fc.oneof(markText, odd);
    const rows = (await fc.sample(fc.tuple(cell, cell), { seed: 1, numRuns: 2000 }))
      .map((cells, id) => [...cells, `${id}`]);
    for (const delimiter of ["\t", ",", "|"]) {
      const options = { backslashes: "postgresql", delimiter };
      const format = `(delimiter '${delimiter}')`;
      await sql("drop table if exists t; create table t (a text, b text, id int)");
      await sql(`copy t from stdin ${format}`, stringify(rows, options));
      const json = await sql("select json_agg(array[a, b, id::text] order by id) from t");
      assert.deepEqual(JSON.parse(new TextDecoder().decode(json)), rows);
      const dump = await sql(`copy (select * from t order by id) to stdout ${format}`);
      assert.deepEqual(parse(dump, options), rows);
    }
    await sql("create table bytes (a bytea)");
    const bytes = [[Uint8Array.of(0, 92, 255)]];
    await sql("copy bytes from stdin", stringify(bytes, { backslashes: "postgresql" }));
    assert.equal(new TextDecoder().decode(await sql("select * from bytes")), "\\x005cff\n");
    await sql("create table marks (a text)");
    await sql("copy marks from stdin csv", stringify([["a"], ["\\."], ["b"]]));
    assert.equal(new TextDecoder().decode(await sql("select * from marks")), "a\n\\.\nb\n");
  }));

const READERS = { number: Number, percent: Number, date: "date", boolean: "boolean" };

Deno.test("PostgreSQL loads a file's records into the table that the command prints", () =>
  withServer(async (sql) => {
    for (const input of AWKWARD_FILES) {
      const { records, columns } = await importCsv(input);
      await sql("drop table if exists records");
      await sql(await outputOf(denoRun("src/cli/main.ts", "schema", "--as", "sql"), { input }));
      await sql("copy records from stdin csv", stringify(records, { header: false }));
      const dump = await sql("set timezone = 'UTC'; copy records to stdout csv");
      const types = columns.map(({ type, words }) => READERS[words ? "string" : type] ?? String);
      const loaded = parse(dump, { types, detect: false });
      const cells = records.map((record) => columns.map(({ name }) => record[name]));
      assert.equal(stringify(loaded), stringify(cells));
    }
  }));
