import assert from "node:assert/strict";
import { gunzipSync, gzipSync } from "node:zlib";
import { denoRun, inScratch, pathOf, spawn } from "../processes.ts";

const rowflow = (line, input = "", cwd = undefined) =>
  spawn(denoRun("src/cli/main.ts", ...line.split(" ")), { input, cwd });
const names = (folder) => [...Deno.readDirSync(folder)].map(({ name }) => name).sort();

Deno.test("sniff prints the dialect and the column types", async () => {
  const { stdout, stderr } = await rowflow("sniff --json orders.csv", "", pathOf("examples"));
  const { delimiter, skipRows, types } = JSON.parse(stdout);
  assert.deepEqual([delimiter, skipRows, types.postcode, types.day, types.mass], [
    ";",
    2,
    "string",
    "date",
    { type: "number", decimal: "," },
  ]);
  assert.match(stderr, /^orders.csv:1:1: title_skipped: .*--skip-rows 0/);
  assert.match(
    (await rowflow("sniff", "a|b\n1|x")).stdout,
    /delimiter +"\|"[^]*a +number\nb +string/,
  );
});

Deno.test("view aligns rows, and shows control characters", async () => {
  const { stdout } = await rowflow("view -n 2", 'name,n\n東京,5\n"\x1b[2J\n",10\nx,1\n');
  assert.equal(stdout, "name          n\n───────────  ──\n東京          5\n\\u001b[2J\\n  10\n");
  assert.equal((await rowflow("view", "a,b")).stdout, "a  b\n─  ─\n");
  assert.equal((await rowflow("view", "1,2\n3,4")).stdout.split("\n")[0], "column_1  column_2");
});

Deno.test("check lists each issue, and says so in its status", async () => {
  const { code, stdout } = await rowflow("check", 'a,b\n1\n2,"x\n');
  assert.deepEqual([code, stdout.match(/^.*?: \w+/gm)], [1, [
    "(standard input):2:1: too_few_fields",
    "(standard input):3:3: unclosed_quote",
  ]]);
  assert.deepEqual(await rowflow("check", "a,b\n1,2\n"), { code: 0, stdout: "", stderr: "" });
});

const CONVERSIONS = {
  "convert": ["a;b\n=1;2,5", 'a,b\r\n=1,"2,5"\r\n'],
  "convert -t tsv": ["a;b\n1;2", "a\tb\r\n1\t2\r\n"],
  "convert -t excel": ["a,b\n=1,-2.5", "\ufeffa;b\r\n'=1;-2.5\r\n"],
  "convert -t excel --from jsonl": ['{"=a":"@b"}', "\ufeff'=a\r\n'@b\r\n"],
  "convert -t json": ["a,b\n1,2\n3,4", '[\n{"a":"1","b":"2"},\n{"a":"3","b":"4"}\n]\n'],
  "convert -t jsonl --types --null NA": [
    "a;b\n1,5;9007199254740993\nNA;1",
    '{"a":1.5,"b":"9007199254740993"}\n{"a":null,"b":"1"}\n',
  ],
  "convert --from jsonl": ['{"a":1,"b":[2]}\n{"b":3}', "a,b\r\n1,[2]\r\n,3\r\n"],
  "convert --from jsonl -t csv": [
    '{"id":1234567890123456789,"x":1e400,"y":[0.12345678901234567891,"1e400"],"z":1.50}',
    'id,x,y,z\r\n1234567890123456789,1e400,"[0.12345678901234567891,""1e400""]",1.5\r\n',
  ],
  "convert --from jsonl -t jsonl": [
    '{"id": -1234567890123456789, "x": {"y": 1e-400}, "z": -0}',
    '{"id":-1234567890123456789,"x":{"y":1e-400},"z":-0}\n',
  ],
  "convert --types": ["a;b\n", "a,b\r\n"],
  "convert --header --select b": ["a;b\n", "b\r\n"],
  "convert --select b": [Uint8Array.of(...gzipSync("a,b\n"), ...gzipSync("1,2\n")), "b\r\n2\r\n"],
};

for (const [line, [input, stdout]] of Object.entries(CONVERSIONS)) {
  Deno.test(`${line} converts standard input`, async () => {
    assert.deepEqual(await rowflow(line, input), { code: 0, stdout, stderr: "" });
  });
}

Deno.test("an output appears only when complete, even onto its own input", () =>
  inScratch(async (folder) => {
    const text = "a;b\n".repeat(50_000);
    await Deno.writeTextFile(`${folder}/a.csv`, `${text}c\n`);
    assert.equal((await rowflow("convert a.csv -o a.csv --strict", "", folder)).code, 1);
    assert.deepEqual([names(folder), await Deno.readTextFile(`${folder}/a.csv`)], [
      ["a.csv"],
      `${text}c\n`,
    ]);
    assert.match(
      (await rowflow("convert a.csv -o a.csv", "", folder)).stderr,
      /^a.csv:50001:1: too_few_fields/,
    );
    assert.equal(await Deno.readTextFile(`${folder}/a.csv`), `${"a,b\r\n".repeat(50_000)}c\r\n`);
  }));

Deno.test("names choose the formats, and a late key in a file gets its column", () =>
  inScratch(async (folder) => {
    await Deno.writeTextFile(`${folder}/a.jsonl`, '{"a":1}\n{"b":2}\n');
    await rowflow("convert a.jsonl -o b.tsv.gz", "", folder);
    assert.equal(
      gunzipSync(await Deno.readFile(`${folder}/b.tsv.gz`)).toString(),
      "a\tb\r\n1\t\r\n\t2\r\n",
    );
  }));

Deno.test("an error is one line, without a stack trace", async () => {
  const failures = [
    ["view missing.csv", 1, /missing.csv/],
    ["view --bogus", 2, /--bogus/],
    ["convert -t xml", 2, /--to/],
    ["view --encoding x", 2, /encoding/],
    ["frob", 2, /commands/],
    ["view", 1, /not_csv/],
  ];
  for (const [line, status, message] of failures) {
    const { code, stderr } = await rowflow(line, "%PDF-1.7");
    assert.deepEqual([code, stderr.split("\n").length], [status, 2], stderr);
    assert.match(stderr, message);
  }
  assert.match((await rowflow("--help")).stdout, /^Usage: rowflow/);
});

Deno.test("a closed pipe ends the command quietly", async () => {
  const script = '"$@" | head -n 1; exit "${PIPESTATUS[0]}"';
  const result = await spawn([
    "bash",
    "-c",
    script,
    "bash",
    ...denoRun("src/cli/main.ts", "convert"),
  ], { input: "a,b\n".repeat(500_000) });
  assert.deepEqual(result, { code: 0, stdout: "a,b\r\n", stderr: "" });
});

const EVENTS = [{ id: 1, kind: "start", at: { x: 2 } }, { id: 2, kind: null, took: 1.5 }];

Deno.test("view and stats read JSON and JSON Lines", () =>
  inScratch(async (folder) => {
    await Deno.writeTextFile(`${folder}/a.json`, JSON.stringify(EVENTS));
    const lines = EVENTS.map((event) => JSON.stringify(event)).join("\n");
    await Deno.writeTextFile(`${folder}/a.jsonl`, lines);
    const table =
      'id  kind   at       took\n──  ─────  ───────  ────\n 1  start  {"x":2}\n 2                   1.5\n';
    for (
      const [command, input] of [["view a.json"], ["view a.jsonl"], ["view --from jsonl", lines]]
    ) {
      assert.deepEqual(await rowflow(command, input, folder), {
        code: 0,
        stdout: table,
        stderr: "",
      });
    }
    const { rows, columns } = JSON.parse(
      (await rowflow("stats a.json --flatten --json", "", folder)).stdout,
    );
    assert.deepEqual(
      [rows, columns.map(({ name, type, count, max }) => [name, type, count, max])],
      [2, [
        ["id", "number", 2, 2],
        ["kind", "string", 1, "start"],
        ["at.x", "number", 1, 2],
        ["took", "number", 1, 1.5],
      ]],
    );
  }));

Deno.test("a command's help has its own flags, and no other command's", async () => {
  const { stdout } = await rowflow("view --help");
  assert.match(stdout, /^Usage: rowflow view [^]* --rows [^]* --delimiter /);
  assert.doesNotMatch(stdout, /--output|--allow|--json/);
});

Deno.test("a missing file or folder gets a sentence", () =>
  inScratch(async (folder) => {
    const said = async (command) => (await rowflow(command, "a,b\n", folder)).stderr;
    assert.equal(
      await said("view none.csv"),
      "rowflow: none.csv cannot be read: there is no such file\n",
    );
    assert.equal(
      await said("stats none.json"),
      "rowflow: none.json cannot be read: there is no such file\n",
    );
    assert.equal(await said("check ."), "rowflow: . cannot be read: this is a folder\n");
    assert.equal(
      await said("convert -o none/a.csv"),
      "rowflow: none/a.csv cannot be written: its folder does not exist\n",
    );
  }));
