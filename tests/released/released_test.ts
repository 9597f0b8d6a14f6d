// What the releases have promised. Add to these lists at each release, and never take from them.
import assert from "node:assert/strict";
import * as lib from "../../mod.ts";
import { denoRun, inScratch, spawn } from "../processes.ts";

const words = (text) => text.trim().split(/\s+/);

const FUNCTIONS = words(`
  CsvError CsvRow abortable asyncMap batch broadcast cast compose createStage csvCodec decodeText
  detach detectDialect distinct encodeText encodingByName escapeHtml filter first firstOccurrence
  flatMap flatten formatRows fromHandlers fromTransformStream inferSchema inferTypes jsonCodec
  jsonLinesCodec labelRows map parse parseColumns parseRows parseTables pipe planSplits progress
  readColumns readCsv reduce single skip skipWhile sniff splitLines stringify take takeWhile tap
  toArray toCodec toColumns toPushHandle toReadableStream toText toTransformStream tokenize validate
  validateDialect withHeaders writeCsv writeTo`);
const CODECS = words("ascii csv excel json jsonLines latin1 tsv utf8");

Deno.test("every released function and codec is still exported", () => {
  assert.deepEqual(FUNCTIONS.filter((name) => typeof lib[name] !== "function"), []);
  for (const name of CODECS) {
    for (const member of words("decode encode decodeAsync encodeAsync decoder encoder fuse")) {
      assert.equal(typeof lib[name][member], "function", `${name}.${member}`);
    }
    assert.equal(typeof lib[name].inverted.decode, "function");
  }
});

const same = (value) => value;
const DIALECT = {
  delimiter: [";", "::"],
  quote: ["'", null],
  endQuote: [">", null],
  escape: ["\\", null],
  newline: ["\n"],
  comment: ["#"],
  trim: [true, false],
  backslashes: [true, false],
};
const DECODING = { encoding: ["utf-8", "latin1"], decimal: [".", ","] };
const DETECTING = {
  ...DIALECT,
  ...DECODING,
  detect: [true, false, () => ({}), { delimiters: [","], quotes: ['"', null], newlines: ["\n"] }],
  onDialect: [same],
};
const TOKENIZING = { ...DIALECT, ...DECODING, simd: [false], maxRecordSize: [9], maxColumns: [9] };
const ROWS = {
  header: [true, false, "auto", ["a"]],
  skipRows: [1, "auto"],
  skipEmptyLines: [true, false, "greedy"],
  select: [[0]],
  strict: [true],
  repair: [true],
  onIssue: [same],
};
const NAMING = {
  header: ROWS.header,
  rename: [{ a: "b" }, same],
  select: [["a", 0]],
  looseNames: [false],
  onHeader: [same],
};
const SNIFFED = { confidence: [1], bom: [true], sepLine: [true], trailingNewline: [true] };
const REPORTS = { headerRows: [0, 2], skipFooter: [1] };
const FORMAT = { type: "number", decimal: ",", thousands: ".", dateOrder: "dmy" };
const TYPING = {
  types: [
    ...[true, "cells", "columns", { a: FORMAT }, { a: { type: "date", format: "dd.MM.yy HH:mm" } }],
    [...words("string number percent bigint boolean date"), same],
  ],
  onInvalid: words("throw null skip"),
  emptyValue: [null, undefined],
  nullValues: [["NA"]],
  decimal: [".", ","],
  dateOrder: ["dmy", "mdy"],
  transform: [same],
  onIssue: [same],
};
const ONE_TABLE = {
  ...{ ...DETECTING, ...TOKENIZING, ...ROWS, ...NAMING, ...TYPING },
  ...{ ...SNIFFED, ...REPORTS },
};
const READING = { ...ONE_TABLE, table: [0, "all"] };
const WRITING = {
  ...DIALECT,
  quoteMode: [...words("necessary strings always"), { a: "always" }, ["strings"]],
  decimal: [".", ","],
  dateFormat: ["dd.MM.yyyy", "EEEE, d MMMM yy h:mm:ss.SSS a XXX", "yyyyMMdd'T'HHmmss", "mm:ss"],
  encoding: ["utf-8"],
  confidence: [1],
  skipRows: [1],
  nullValue: ["NULL"],
  columns: [["a"]],
  header: [true, false],
  bom: [true],
  sepLine: [true],
  trailingNewline: [true],
  escapeFormulas: [true],
  transform: [same],
};

const TAKERS = {
  detectDialect: [DETECTING, lib.detectDialect],
  sniff: [DETECTING, (options) => lib.sniff("", options)],
  tokenize: [{ ...TOKENIZING, skipRows: [1], header: [true], confidence: [1] }, lib.tokenize],
  parseRows: [ROWS, lib.parseRows],
  withHeaders: [{ ...NAMING, indexed: [true], onIssue: [same] }, lib.withHeaders],
  inferTypes: [TYPING, lib.inferTypes],
  toColumns: [{ ...NAMING, ...TYPING }, lib.toColumns],
  readCsv: [
    { ...READING, indexed: [true] },
    (options) => lib.readCsv({ header: true, ...options }),
  ],
  parse: [
    { ...READING, indexed: [true] },
    (options) => lib.parse("", { header: true, ...options }),
  ],
  parseColumns: [READING, (options) => lib.parseColumns("", options)],
  inferSchema: [READING, (options) => lib.inferSchema("", options)],
  readColumns: [READING, lib.readColumns],
  parseTables: [{ ...ONE_TABLE, indexed: [true] }, (options) => lib.parseTables("", options)],
  writeCsv: [{ ...WRITING, encoding: ["utf-16le", "latin1", "shift_jis"] }, lib.writeCsv],
  formatRows: [WRITING, lib.formatRows],
  stringify: [WRITING, (options) => lib.stringify([], options)],
  csvCodec: [
    { ...WRITING, ...READING, indexed: [true], decoderTransform: [same], encoderTransform: [same] },
    lib.csvCodec,
  ],
};

for (const [taker, [options, call]] of Object.entries(TAKERS)) {
  Deno.test(`${taker} takes its released options, and still refuses an unknown one`, () => {
    for (const [name, values] of Object.entries(options)) {
      for (const value of values) assert.doesNotThrow(() => call({ [name]: value }), name);
    }
    assert.throws(() => call({ noSuchOption: 1 }), { code: "invalid_options" });
  });
}

const VALUES = [
  ["a", "b;c", 'd"e', "f,g", "h\ti"],
  ["=1+1", "@x", "+1", "'-2", "'a"],
  ["é\r\n東", " x ", "", -1.5, 10n],
  [true, null, new Date(0), { a: [1] }, "-"],
];
const CELLS = [
  ...VALUES.slice(0, 2),
  ["é\r\n東", " x ", "", "-1.5", "10"],
  ["true", "", "1970-01-01T00:00:00.000Z", '{"a":[1]}', "-"],
];
const STORED = {
  csv: [
    'a,b;c,"d""e","f,g",h\ti',
    "=1+1,@x,+1,'-2,'a",
    '"é\r\n東"," x ",,-1.5,10',
    'true,,1970-01-01T00:00:00.000Z,"{""a"":[1]}",-',
  ],
  tsv: [
    'a\tb;c\t"d""e"\tf,g\t"h\ti"',
    "=1+1\t@x\t+1\t'-2\t'a",
    '"é\r\n東"\t" x "\t\t-1.5\t10',
    'true\t\t1970-01-01T00:00:00.000Z\t"{""a"":[1]}"\t-',
  ],
  excel: [
    '\ufeffa;"b;c";"d""e";f,g;h\ti',
    "'=1+1;'@x;'+1;''-2;'a",
    '"é\r\n東";" x ";;-1.5;10',
    'true;;1970-01-01T00:00:00.000Z;"{""a"":[1]}";\'-',
  ],
};

for (const [preset, lines] of Object.entries(STORED)) {
  Deno.test(`${preset} writes and reads the text that it was released with`, () => {
    assert.equal(lib[preset].encode(VALUES), lines.join("\r\n"));
    assert.deepEqual(lib[preset].decode(lines.join("\r\n")), CELLS);
  });
}

Deno.test("json and jsonLines write and read the text that they were released with", () => {
  const values = [{ a: "é\n", b: [1.5, null] }, "x"];
  const stored = {
    json: '[{"a":"é\\n","b":[1.5,null]},"x"]',
    jsonLines: '{"a":"é\\n","b":[1.5,null]}\n"x"\n',
  };
  for (const [codec, text] of Object.entries(stored)) {
    assert.deepEqual([lib[codec].encode(values), lib[codec].decode(text)], [text, values]);
  }
});

Deno.test("what excel stored with other guards than today's opens whole", () => {
  assert.deepEqual(lib.excel.decode('\ufeff\'-1,50;＝1;x,=1;"\nx"'), [
    ["-1,50", "＝1", "x,=1", "\nx"],
  ]);
});

Deno.test("an apostrophe before NUL, which was stored as text, stays, and gets no second one", () => {
  const stored = "\ufeff'\0=1;\0=1";
  assert.deepEqual(lib.excel.decode(stored), [["'\0=1", "\0=1"]]);
  assert.equal(lib.excel.encode(lib.excel.decode(stored)), "\ufeff'\0=1;'\0=1");
});

Deno.test("text with NUL that was stored as a formula's string decodes whole", () => {
  const columns = [{ value: "a", header: "a", excelText: true }];
  for (const types of [false, "columns"]) {
    const codec = lib.csvCodec({ header: true, detect: false, columns, types });
    assert.deepEqual(codec.decode(`a\r\n"=""'=x,\0=1"""`), [{ a: "'=x,\0=1" }]);
  }
});

const DATE = new Date("2024-03-25T00:00:00Z");
/** Each has a codec's options, some rows and their text. */
const SECOND_FORMAT = {
  "the wider formula guards": [
    { delimiter: ";", escapeFormulas: true },
    [["＝1", "\nx", "-1,50", "x,=1", "'＋", "-a"]],
    `'＝1;"'\nx";-1,50;"x,=1";''＋;'-a`,
  ],
  "a database dump": [
    { backslashes: true },
    [["a\tb\r\n", null, "\\N", "\0", "\x001", "z\x1a"], [""], ["\\."]],
    "a\\tb\\r\\n\t\\N\t\\\\N\t\\0\t\\0001\tz\\032\n\n\\\\.\n",
  ],
  "numbers and dates in a spelling of their own": [
    {
      ...{ delimiter: ";", header: true, decimal: ",", dateFormat: "dd.MM.yyyy" },
      types: { n: "number", share: "percent", day: "date" },
    },
    [{ n: -1.5, share: 0.075, day: DATE }],
    "n;share;day\r\n-1,5;7,5%;25.03.2024",
  ],
};

for (const [name, [options, rows, text]] of Object.entries(SECOND_FORMAT)) {
  Deno.test(`${name}: the text is written and read as it was released`, () => {
    assert.equal(lib.csvCodec(options).encode(rows), text);
    assert.deepEqual(lib.csvCodec(options).decode(text), rows);
  });
}

Deno.test("cells that were stored without the quotes that they get today open whole", () => {
  assert.deepEqual(lib.csv.decode("a\r\n\\.\r\nb"), [["a"], ["\\."], ["b"]]);
  assert.deepEqual(lib.csv.decode("<html>hi</html>,5"), [["<html>hi</html>", "5"]]);
  assert.deepEqual(lib.tsv.decode("<html>\t<body>\r\na\tb"), [["<html>", "<body>"], ["a", "b"]]);
  assert.deepEqual(lib.csv.decode("<html>\r\n<body>"), [["<html>"], ["<body>"]]);
});

Deno.test("planSplits takes its released options, and its parts are plain JSON", async () => {
  const bytes = new TextEncoder().encode(`a;b\n${"x;1,5\n".repeat(9000)}`);
  const file = { size: bytes.length, read: (start, end) => bytes.subarray(start, end) };
  const options = { parts: 3, exact: true, header: true, types: "columns", skipFooter: 1 };
  const rows = [];
  for (const split of JSON.parse(JSON.stringify(await lib.planSplits(file, options)))) {
    rows.push(...lib.parse(file.read(split.start, split.end), split.options));
  }
  assert.deepEqual(rows, Array(8999).fill({ a: "x", b: 1.5 }));
});

Deno.test("the released methods and further arguments are still there", async () => {
  const row = lib.CsvRow.fromCells(["x"], ["a"]);
  row.set("a", "y");
  assert.deepEqual([row.get("a"), row.headers, row.toObject()], ["y", ["a"], { a: "y" }]);
  assert.deepEqual(await lib.pipe([1, 2], lib.batch(5, { wait: false }), lib.toArray), [[1, 2]]);
  const stopped = lib.writeTo(new WritableStream(), { signal: AbortSignal.abort("stop") });
  await assert.rejects(lib.pipe([1], stopped), (reason) => reason === "stop");
});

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
  ["convert --strict", "a,b\n1", 1, "a,b"],
  ["convert --rows 1", "", 2, ""],
  ["--version", "", 0, /^\d+\.\d+\.\d+\n$/],
  ["stats --json", "n\n1\n3", 0, /"rows": 2,[^]*"min": 1,\s+"max": 3,\s+"mean": 2/],
  ["stats --table 0", "Stock\n\na,n\nx,4\ny,7\nTotal,11", 0, /\n2 rows\n$/],
  ["check --allow too_few_fields,ambiguous", "a,b\n1", 0, ""],
  ["convert --backslashes -t jsonl", "a\tb\nx\\ty\t\\N\n", 0, '{"a":"x\\ty","b":null}\n'],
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
  ["-h", "", 0, /^Usage: rowflow/],
  ["--help", "", 0, /^Usage: rowflow/],
];

for (const [line, input, status, output] of COMMAND_LINES) {
  Deno.test(`rowflow ${line.slice(0, 40)} gives its released output, and exits with ${status}`, async () => {
    const { code, stdout, stderr } = await rowflow(line, input);
    assert.equal(code, status, stderr);
    if (typeof output === "string") assert.equal(stdout, output);
    else assert.match(stdout, output);
  });
}

Deno.test("rowflow convert still takes its formats from file names", () =>
  inScratch(async (folder) => {
    await Deno.writeTextFile(`${folder}/a.ndjson`, '{"a":1}');
    assert.equal((await rowflow("convert a.ndjson -o b.json", "", folder)).code, 0);
    assert.equal(await Deno.readTextFile(`${folder}/b.json`), '[\n{"a":1}\n]\n');
  }));
