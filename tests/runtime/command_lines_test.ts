// Each flag of the command line, with an input, the status and the output.
import assert from "node:assert/strict";
import { denoRun, inScratch, spawn } from "../processes.ts";
import { bytesOf } from "../support.ts";

const words = (text) => text.trim().split(/\s+/);
const rowflow = (line, input, cwd = undefined) =>
  spawn(denoRun("src/cli/main.ts", ...words(line)), { input, cwd });

const READING_FLAGS = `--quote ' --escape \\ --comment # --encoding utf-8 --decimal , --null NA
  --date-order dmy --skip-rows 1 --select b --strict --repair --max-record-size 99 --max-columns 9`;
const INPUT = "title\n# note\na;b\n'x';1,5\ny;NA\n";

const COMMAND_LINES = [
  [
    `convert -d ; ${READING_FLAGS} --header --trim --types -t json`,
    INPUT,
    0,
    '[\n{"b":1.5},\n{"b":null}\n]\n',
  ],
  [`view --delimiter ; ${READING_FLAGS} --no-trim --rows 1`, INPUT, 0, "  b\n───\n1,5\n"],
  ["view -n 1 -d tab --quote none --skip-rows auto", 'a\tb\n"\tx', 0, 'a  b\n─  ─\n"  x\n'],
  ["convert --no-header --to jsonl --from csv --output -", "a,b", 0, '["a","b"]\n'],
  ["convert --from jsonl -t tsv -o -", '{"a":1,"b":2}', 0, "a\tb\r\n1\t2\r\n"],
  ["convert -t excel", "a,b\n=1,-2", 0, "\ufeffa;b\r\n'=1;-2\r\n"],
  ["sniff --json", "a;b\n1;2", 0, /"delimiter": ";"[^]*"types": \{\n +"a": "number"/],
  ["check", "a,b\n1,2", 0, ""],
  ["check", "a,b\n1", 1, /^\(standard input\):2:1: too_few_fields: /],
  ["convert --strict", "a,b\n1", 1, "a,b\r\n"],
  ["convert --rows 1", "", 2, ""],
  ["--version", "", 0, /^\d+\.\d+\.\d+\n$/],
  ["stats --json", "n\n1\n3", 0, /"rows": 2,[^]*"min": 1,\s+"max": 3,\s+"mean": 2/],
  ["stats --table 0", "Stock\n\na,n\nx,4\ny,7\nTotal,11", 0, /\n2 rows\n$/],
  ["check --allow too_few_fields,ambiguous", "a,b\n1", 0, ""],
  ["convert --dump postgresql -t jsonl", "a\tb\nx\\ty\t\\N\n", 0, '{"a":"x\\ty","b":null}\n'],
  [
    "convert --header-rows 2 --skip-footer 1 --table all",
    "a,b\nx,y\n1,2\n3,4",
    0,
    "a x,b y\r\n1,2\r\n",
  ],
  ["convert --keep-form --select 2", "a;b\n1;2\n", 0, "b\n2\n"],
  ["convert --from json --out-delimiter | --out-newline lf", '[{"a":1,"b":2}]', 0, "a|b\n1|2\n"],
  [
    "convert --out-decimal , --out-date-format dd.MM.yyyy --out-encoding latin1",
    "n,d\n1.5,2024-03-25",
    0,
    'n,d\r\n"1,5",25.03.2024\r\n',
  ],
  [
    "convert --auto -t jsonl",
    "Stock\n\na,n\nx,$4\ny,$7\nTotal,$11",
    0,
    '{"a":"x","n":4}\n{"a":"y","n":7}\n',
  ],
  ["convert --dump mysql -t jsonl", "a\tb\nx\\01\t\\N\n", 0, '{"a":"x\\u00001","b":null}\n'],
  [
    "convert --types --locale en-GB --time-zone Europe/Berlin -t jsonl",
    "k,at\nx,01/02/2024 12:00",
    0,
    '{"k":"x","at":"2024-02-01T11:00:00.000Z"}\n',
  ],
  ["convert --from jsonl --flatten", '{"a":{"b":1}}', 0, "a.b\r\n1\r\n"],
  ["convert --nest -t jsonl", "a.b,c\n1,2", 0, '{"a":{"b":"1"},"c":"2"}\n'],
  ["-h", "", 0, /^Usage: rowflow/],
  ["--help", "", 0, /^Usage: rowflow/],
];

for (const [line, input, status, output] of COMMAND_LINES) {
  Deno.test(`rowflow ${line.slice(0, 40)} prints what it should, and exits with ${status}`, async () => {
    const { code, stdout, stderr } = await rowflow(line, input);
    assert.equal(code, status, stderr);
    if (typeof output === "string") assert.equal(stdout, output);
    else assert.match(stdout, output);
  });
}

Deno.test("rowflow convert takes its formats from file names", () =>
  inScratch(async (folder) => {
    await Deno.writeTextFile(`${folder}/a.ndjson`, '{"a":1}');
    assert.equal((await rowflow("convert a.ndjson -o b.json", "", folder)).code, 0);
    assert.equal(await Deno.readTextFile(`${folder}/b.json`), '[\n{"a":1}\n]\n');
  }));

/** Converts a file, and gives the status, the errors, and what the folder then holds. */
const converted = (bytes, line) =>
  inScratch(async (folder) => {
    await Deno.writeFile(`${folder}/in.csv`, bytesOf(bytes));
    const { code, stderr } = await rowflow(`convert in.csv ${line}`, "", folder);
    const names = Array.from(Deno.readDirSync(folder), ({ name }) => name);
    const read = (name) => [name, String.fromCharCode(...Deno.readFileSync(`${folder}/${name}`))];
    return { code, stderr, files: Object.fromEntries(names.map(read)) };
  });

const HARMFUL = {
  invalid_encoding: ["a,b\nx,Caf\xe9\n", "--encoding utf-8"],
  too_many_fields: ["id,price\n1,1,200\n", "--header"],
  unclosed_quote: ['a,b\n"x,1\ny,2\n', "--delimiter ,"],
};

for (const [fault, [text, flags]] of Object.entries(HARMFUL)) {
  Deno.test(`convert writes no file after ${fault}, unless that is allowed`, async () => {
    const { code, stderr, files } = await converted(text, `${flags} -o out.csv`);
    assert.deepEqual([code, files], [1, { "in.csv": text }]);
    assert.match(stderr, new RegExp(`^in.csv:2:\\d+: ${fault}: .*--allow ${fault}`));
    const allowed = await converted(text, `${flags} -o out.csv --allow ${fault}`);
    assert.deepEqual([allowed.code, Object.keys(allowed.files).length], [0, 2]);
  });
}

Deno.test("convert overwrites its input only if no guess is in doubt", async () => {
  const text = "a;b\nx;Caf\xe9\n";
  const utf8 = "a,b\r\nx,Caf\xc3\xa9\r\n";
  const outcome = async (flags) => {
    const { code, files } = await converted(text, flags);
    return [code, files];
  };
  assert.deepEqual(await outcome("-o ./in.csv"), [1, { "in.csv": text }]);
  assert.deepEqual(await outcome("-o in.csv --encoding windows-1252"), [0, { "in.csv": utf8 }]);
  assert.deepEqual(await outcome("-o in.csv --allow ambiguous"), [0, { "in.csv": utf8 }]);
  assert.deepEqual(await outcome("-o out.csv"), [0, { "in.csv": text, "out.csv": utf8 }]);
});

Deno.test("convert copies a formula from CSV to CSV, and guards one from JSON", async () => {
  assert.equal((await rowflow("convert", "a,b\n=1,@x")).stdout, "a,b\r\n=1,@x\r\n");
  assert.equal((await rowflow("convert --from jsonl", '{"a":"=1"}')).stdout, "a\r\n'=1\r\n");
});
