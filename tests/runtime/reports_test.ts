import assert from "node:assert/strict";
import { denoRun, inScratch, pathOf, spawn } from "../processes.ts";
import { bytesOf, lines } from "../support.ts";

const rowflow = (line, input = "", cwd = undefined) =>
  spawn(denoRun("src/cli/main.ts", ...line.split(" ")), { input, cwd });
const printed = async (line, input) => (await rowflow(line, input)).stdout;

const REPORT =
  "Cash,,\nDate,Text,Sum\n2024-03-25,in,500.5\n2024-03-26,out,-200\nTotal,,300.5\n,,\n" +
  "Funds,,\nFund,Units,Price\nAlpha,4,50\nBeta,,30\n";

Deno.test("--table, --header-rows and --skip-footer choose the rows", async () => {
  assert.equal(
    await printed("convert --table 1", REPORT),
    "Fund,Units,Price\r\nAlpha,4,50\r\nBeta,,30\r\n",
  );
  assert.equal(
    await printed("convert -t jsonl --header-rows 2 --skip-footer 1", "a,b\nx,y\np,q\nend\n"),
    '{"a x":"p","b y":"q"}\n',
  );
  assert.match((await rowflow("view --table 2", REPORT)).stderr, /has 2 tables/);
});

Deno.test("sniff lists a file's tables", async () => {
  assert.deepEqual(JSON.parse(await printed("sniff --json", REPORT)).tables, [
    { line: 2, title: ["Cash"], names: ["Date", "Text", "Sum"], rows: 2, isCut: false },
    { line: 8, title: ["Funds"], names: ["Fund", "Units", "Price"], rows: 2, isCut: false },
  ]);
  assert.match(await printed("sniff", `n,m\n${"1,2\n".repeat(1e6)}`), /0 +1 +\d+ or more +n, m/);
});

Deno.test("stats gives each column's type, empty cells, range and mean", async () => {
  const text = `n,word,ok,day\n${
    lines(2000, (n) => `${n},${["é", "", "b"][n % 3]},${n < 500},2024-01-${10 + n % 9}`)
  }x,a,,\n`;
  const { stdout, stderr } = await rowflow("stats --json", text);
  const { rows, columns } = JSON.parse(stdout);
  assert.equal(rows, 2001);
  assert.deepEqual(columns.map(Object.values), [
    ["n", "number", 2000, 0, 1, 0, 1999, 999.5],
    ["word", "string", 1334, 667, 0, "a", "é", null],
    ["ok", "boolean", 2000, 1, 0, false, true, 0.25],
    ["day", "date", 2000, 1, 0, "2024-01-10", "2024-01-18", null],
  ]);
  assert.match(stderr, /:2002:1: invalid_value/);
  assert.match(
    await printed("stats --select 1", text),
    /^column +type[^]*\nn +number +2000 +0 +1 +0 +1999 +999.5\n\n2001 rows\n$/,
  );
});

Deno.test("the output flags respell only what they are about", async () => {
  const text = "zip,day,sum\n007,2024-03-25,4.50\n";
  assert.equal(
    await printed("convert --out-delimiter tab --out-newline lf --out-decimal ,", text),
    "zip\tday\tsum\n007\t2024-03-25\t4,5\n",
  );
  assert.equal(
    await printed("convert --out-date-format d.M.yy", text),
    "zip,day,sum\r\n007,25.3.24,4.50\r\n",
  );
  const { code, stderr } = await rowflow("convert --out-encoding windows-1252", "a\nŁódź\n");
  assert.deepEqual([code, /:2:1: .*"Ł".*--out-encoding/.test(stderr)], [1, true]);
  assert.equal((await rowflow("convert -t json --out-decimal ,", text)).code, 2);
});

Deno.test("--keep-form writes the bytes that were read, and --out-encoding others", () =>
  inScratch(async (folder) => {
    const convert = async (flags, bytes) => {
      await rowflow(`convert -o out.csv ${flags}`, bytes, folder);
      return Deno.readFile(`${folder}/out.csv`);
    };
    const files = [
      'Stock\n\nSt\xfcck;kg\n"a;b";1,50\n',
      "\xef\xbb\xbfsep=|\r\na|b\r\n1|2",
      "\xff\xfea\0\t\0b\0\n\0",
    ];
    for (const file of files.map(bytesOf)) {
      assert.deepEqual(await convert("--keep-form", file), file);
    }
    assert.deepEqual(
      await convert("--keep-form --select 2", bytesOf("a;\xe4\n1;2\n")),
      bytesOf("\xe4\n2\n"),
    );
    assert.deepEqual(await convert("-t excel --out-encoding latin1", "é,b"), bytesOf("\xe9;b\r\n"));
  }));

Deno.test("a JSON array is converted item by item", async () => {
  const array = ' [ {"a": "x,]\\"}", "b": [1, {"c": 2}]},\n{"a": 12345678901234567890} ]\n';
  assert.equal(
    await printed("convert --from json", array),
    'a,b\r\n"x,]""}","[1,{""c"":2}]"\r\n12345678901234567890,\r\n',
  );
  assert.equal(await printed("convert --from json -t json", "[ ]"), "[]\n");
  const faults = {
    '[{"a":1},{"a":': /breaks off in item 2/,
    '[{"a":1},]': /item 2 is not JSON/,
    '{"a":1}': /no JSON array.*--from jsonl/,
    "[[1]]\n[[2]]": /more follows/,
  };
  for (const [text, message] of Object.entries(faults)) {
    const { code, stderr } = await rowflow("convert --from json", text);
    assert.equal(code, 1);
    assert.match(stderr, message);
  }
});

Deno.test("a JSON array larger than the heap is converted", () =>
  inScratch(async (folder) => {
    const items = Array(1000).fill(JSON.stringify({ note: "x".repeat(1000) })).join();
    await Deno.writeTextFile(`${folder}/in.json`, `[${Array(80).fill(items)}]`);
    const [deno, run, ...rest] = denoRun("src/cli/main.ts", "convert", "in.json", "-o", "out.csv");
    const command = [deno, run, "--v8-flags=--max-old-space-size=48", ...rest];
    assert.equal((await spawn(command, { cwd: folder })).code, 0);
    assert.equal((await Deno.stat(`${folder}/out.csv`)).size, 6 + 80_000 * 1002);
  }));

Deno.test("a workbook's name is refused as the output", () =>
  inScratch(async (folder) => {
    const { code, stderr } = await rowflow("convert -t excel -o x.XLSX", "a,b", folder);
    assert.deepEqual([code, [...Deno.readDirSync(folder)]], [2, []]);
    assert.match(stderr, /cannot write .XLSX files/);
  }));

Deno.test("--select takes a position where no column has that name", async () => {
  assert.equal(await printed("convert --select 3,1", "a,b,c\nx,y,z\n"), "c,a\r\nz,x\r\n");
  assert.equal(await printed("convert --select 1,2", "a,b,1\nx,y,z\n"), "1,b\r\nz,y\r\n");
  assert.equal(await printed("convert --no-header --select 2", "a,b\nx,y\n"), "b\r\ny\r\n");
  assert.match(
    (await rowflow("view --select 4", "a,b\n1,2\n")).stderr,
    /column 4, but the columns are "a", "b"/,
  );
});

Deno.test("view says when more rows follow", async () => {
  assert.match((await rowflow("view -n 2", "a\n1\n2\n3\n")).stderr, /more rows follow/);
  assert.equal((await rowflow("view -n 3", "a\n1\n2\n3\n")).stderr, "");
});

Deno.test("check lets the allowed codes pass, but no error", async () => {
  const check = async (flags) =>
    (await rowflow(`check ${flags}`, "Stock\n\na,b\n1,2\n3,4,5\n")).code;
  assert.equal(await check("--allow title_skipped"), 1);
  assert.equal(await check("--allow title_skipped,too_many_fields"), 0);
  assert.equal(await check("--strict --allow title_skipped --allow too_many_fields"), 1);
  assert.equal(await check("--allow titles"), 2);
});

Deno.test("--version prints the package's version", async () => {
  const { version } = JSON.parse(await Deno.readTextFile(pathOf("deno.json")));
  assert.equal(await printed("--version"), `${version}\n`);
});

Deno.test("--auto reads as importCsv does, with --locale and --time-zone", async () => {
  const text = "Account;42\n\nDay;Sum\n01/02/24 12:00;-20,50 €\n03/04/24 12:00;+5,00 €\n";
  const flags = "--auto --locale en-GB --time-zone Europe/London";
  assert.deepEqual(JSON.parse(await printed(`sniff --json ${flags}`, text)).types, {
    Day: "date",
    Sum: { type: "number", currency: "€" },
  });
  assert.match(await printed(`view ${flags}`, text), /2024-04-03T11:00:00.000Z +5\n/);
  const { columns } = JSON.parse(await printed(`stats --json ${flags}`, text));
  assert.deepEqual(columns.map(({ min }) => min), ["2024-02-01T12:00:00.000Z", -20.5]);
  assert.match((await rowflow("view --auto", text)).stderr, /untyped_column: .*--date-order/);
});

Deno.test("--flatten and --nest carry nested JSON through a table", async () => {
  const json = '{"id":12345678901234567890,"buyer":{"name":"Ash"},"tags":["a","b"]}\n';
  const table = await printed("convert --from jsonl --flatten", json);
  assert.equal(table, "id,buyer.name,tags.0,tags.1\r\n12345678901234567890,Ash,a,b\r\n");
  assert.equal(await printed("convert -t jsonl --nest", table), json.replace(/\d+/, '"$&"'));
  assert.equal((await rowflow("convert --nest", table)).code, 2);
});
