// What version 0.1.0 promised. Add to these lists at each release, and never take from them.
import assert from "node:assert/strict";
import * as lib from "../../mod.ts";
import { denoRun, inScratch, spawn } from "../processes.ts";

const words = (text) => text.trim().split(/\s+/);

const FUNCTIONS = words(`
  CsvError CsvRow abortable asyncMap batch broadcast cast compose createStage csvCodec decodeText
  detach detectDialect distinct encodeText encodingByName escapeHtml filter first firstOccurrence
  flatMap flatten formatRows fromHandlers fromTransformStream inferSchema inferTypes jsonCodec
  jsonLinesCodec map parse parseColumns parseRows pipe progress readCsv reduce single skip skipWhile
  sniff splitLines stringify take takeWhile tap toArray toCodec toColumns toPushHandle
  toReadableStream toText toTransformStream tokenize validate validateDialect withHeaders writeTo`);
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
const NAMING = { header: ROWS.header, rename: [{ a: "b" }, same], select: [["a", 0]] };
const FORMAT = { type: "number", decimal: ",", thousands: ".", dateOrder: "dmy" };
const TYPING = {
  types: [true, "columns", { a: FORMAT }, [...words("string number bigint boolean date"), same]],
  emptyValue: [null, undefined],
  nullValues: [["NA"]],
  decimal: [".", ","],
  dateOrder: ["dmy", "mdy"],
  transform: [same],
  onIssue: [same],
};
const READING = { ...DETECTING, ...TOKENIZING, ...ROWS, ...NAMING, ...TYPING, confidence: [1] };
const WRITING = {
  ...DIALECT,
  quoteMode: words("necessary strings always"),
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
  formatRows: [WRITING, lib.formatRows],
  stringify: [WRITING, (options) => lib.stringify([], options)],
  csvCodec: [{ ...WRITING, ...READING, indexed: [true] }, lib.csvCodec],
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
