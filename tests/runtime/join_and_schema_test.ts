import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { importCsv } from "../../mod.ts";
import { denoRun, inScratch, outputOf, pathOf, spawn } from "../processes.ts";
import { AWKWARD_FILES } from "./awkward_files.ts";

const rowflow = (line, input = "", cwd = undefined) =>
  spawn(denoRun("src/cli/main.ts", ...line.split(" ")), { input, cwd });

const MONTHS = {
  "jan.csv": "day,temp\n1,4.5\n",
  "feb.csv.gz": gzipSync("Temp;Wind;Day\n5,5;9;2\n"),
  "bad.csv": "day,temp\n3,1,5\n",
  "cut.csv.gz": gzipSync("day\n1\n").subarray(0, 12),
};

const inMonths = (use) =>
  inScratch(async (cwd) => {
    for (const [name, content] of Object.entries(MONTHS)) {
      await Deno.writeFile(`${cwd}/${name}`, await new Blob([content]).bytes());
    }
    await use((line, input) => rowflow(line, input, cwd), cwd);
  });

Deno.test("convert joins several files by name", () =>
  inMonths(async (run) => {
    const printed = async (line, input) => (await run(line, input)).stdout;
    assert.equal(
      await printed("convert jan.csv feb.csv.gz -", "DAY\n3\n"),
      'day,temp,Wind\r\n1,4.5,\r\n2,"5,5",9\r\n3,,\r\n',
    );
    assert.equal(
      await printed("convert jan.csv feb.csv.gz --types --select Wind,temp -t jsonl"),
      '{"Wind":null,"temp":4.5}\n{"Wind":9,"temp":5.5}\n',
    );
    assert.equal(
      await printed("convert - jan.csv --no-header --select 2", "a,b\n"),
      "b\r\ntemp\r\n4.5\r\n",
    );
  }));

Deno.test("a join that fails names the file, and writes none", () =>
  inMonths(async (run, cwd) => {
    const failures = {
      "bad.csv": /^bad\.csv:2:5: too_many_fields/,
      "none.csv": /^rowflow: none\.csv cannot be read/,
      "cut.csv.gz": /^rowflow: cut\.csv\.gz: /,
    };
    for (const [name, message] of Object.entries(failures)) {
      const { code, stderr } = await run(`convert jan.csv ${name} -o out.csv`);
      assert.match(stderr, message);
      assert.deepEqual([code, existsSync(`${cwd}/out.csv`)], [1, false]);
    }
    for (const more of ["x.json", "jan.csv --keep-form", "jan.csv --out-decimal ,", "- -"]) {
      assert.equal((await run(`convert jan.csv ${more}`)).code, 2);
    }
  }));

const STOCK =
  "Part,qty,Unit price,day,seen\nbolt,4,2.50,2024-03-25,\n,7,N/A,2024-03-26,2024-03-26 08:30\n";

Deno.test("schema prints a type, a Zod schema or a table", async () => {
  const printed = async (as) => (await rowflow(`schema --as ${as}`, STOCK)).stdout.split("\n");
  assert.deepEqual(await printed("ts"), [
    "export interface Row {",
    "  Part: string;",
    "  qty: number;",
    '  "Unit price": number | null;',
    "  day: Date;",
    "  seen: Date | null;",
    "}",
    "",
  ]);
  assert.deepEqual((await printed("zod")).slice(2, 9), [
    "export const schema = z.object({",
    "  Part: z.string(),",
    "  qty: z.number(),",
    '  "Unit price": z.union([z.number(), z.literal("N/A").transform(() => null)]).nullable(),',
    "  day: z.date(),",
    "  seen: z.date().nullable(),",
    "});",
  ]);
  assert.deepEqual(await printed("sql"), [
    'create table "records" (',
    '  "Part" text,',
    '  "qty" bigint not null,',
    '  "Unit price" numeric,',
    '  "day" date not null,',
    '  "seen" timestamptz',
    ");",
    "",
  ]);
  assert.equal((await rowflow("schema --as yaml", STOCK)).code, 2);
  assert.equal((await rowflow("schema", "")).code, 1);
});

function sourceOf(value) {
  if (value instanceof Date) return `new Date(${+value})`;
  return typeof value === "bigint" ? `${value}n` : JSON.stringify(value);
}

Deno.test("the printed type takes the file's records, and the printed schema gives them again", () =>
  inScratch(async (folder) => {
    const modules = await Promise.all(AWKWARD_FILES.map(async (text, at) => {
      const { records } = await importCsv(text);
      const [type, schema] = await Promise.all(
        ["ts", "zod"].map((as) => rowflow(`schema --as ${as}`, text)),
      );
      // deno-lint-ignore no-control-regex
      assert.doesNotMatch(type.stdout + schema.stdout, /[\0-\t\v-\x1f\u2028\u202e]/);
      const literals = records.map((record) =>
        `{${
          Object.entries(record).map(([key, value]) => `[${sourceOf(key)}]: ${sourceOf(value)}`)
        }}`
      );
      const paths = [`${folder}/type${at}.ts`, `${folder}/schema${at}.ts`];
      await Deno.writeTextFile(paths[0], `${type.stdout}export const rows: Row[] = [${literals}];`);
      await Deno.writeTextFile(paths[1], schema.stdout);
      const again = await importCsv(text, await import(pathToFileURL(paths[1]).href));
      // Zod itself leaves this key out.
      for (const record of records) delete record["__proto__"];
      assert.deepEqual([again.rejected, again.records], [[], records]);
      return paths;
    }));
    await outputOf([Deno.execPath(), "check", "--config", pathOf("deno.json"), ...modules.flat()]);
  }));
