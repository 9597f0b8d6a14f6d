// Text that a release has stored. Add to it at each release, and never take from it.
import assert from "node:assert/strict";
import * as lib from "../../mod.ts";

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
  Deno.test(`${preset} reads the text that it has stored, and what it writes today`, () => {
    assert.deepEqual(lib[preset].decode(lines.join("\r\n")), CELLS);
    assert.deepEqual(lib[preset].decode(lib[preset].encode(VALUES)), CELLS);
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
  assert.deepEqual(lib.excel.decode(lib.excel.encode([["'\0=1"]])), [["'\0=1"]]);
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
  "a dump from backslashes: true": [
    { backslashes: "postgresql" },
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
  Deno.test(`${name}: the stored text opens whole`, () => {
    assert.deepEqual(lib.csvCodec(options).decode(text), rows);
  });
}

Deno.test("cells that were stored without the quotes that they get today open whole", () => {
  assert.deepEqual(lib.csv.decode("a\r\n\\.\r\nb"), [["a"], ["\\."], ["b"]]);
  assert.deepEqual(lib.csv.decode("<html>hi</html>,5"), [["<html>hi</html>", "5"]]);
  assert.deepEqual(lib.tsv.decode("<html>\t<body>\r\na\tb"), [["<html>", "<body>"], ["a", "b"]]);
  assert.deepEqual(lib.csv.decode("<html>\r\n<body>"), [["<html>"], ["<body>"]]);
});

const DUMPED = [["a\tb\r\n", null, "\\N", "\0", "\x001", "z\x1a"], [""], ["\\."]];
/** Each has a codec's options, some rows and their text. */
const THIRD_FORMAT = {
  "a dump for MySQL": [
    { backslashes: "mysql" },
    DUMPED,
    "a\\tb\\r\\n\t\\N\t\\\\N\t\\0\t\\01\tz\\Z\n\n\\\\.\n",
  ],
  "a dump for PostgreSQL": [
    { backslashes: "postgresql" },
    DUMPED,
    "a\\tb\\r\\n\t\\N\t\\\\N\t\\0\t\\0001\tz\\032\n\n\\\\.\n",
  ],
  "a locale and a time zone": [
    {
      header: true,
      locale: "de-DE",
      timeZone: "Europe/Berlin",
      dateFormat: "d. MMMM yyyy HH:mm",
      types: { n: "number", at: "date" },
    },
    [{ n: 1234.5, at: new Date("2024-03-25T23:30:00Z") }],
    "n;at\r\n1234,5;26. März 2024 00:30",
  ],
};

for (const [name, [options, rows, text]] of Object.entries(THIRD_FORMAT)) {
  Deno.test(`${name}: the stored text opens whole`, () => {
    assert.deepEqual(lib.csvCodec(options).decode(text), rows);
  });
}

Deno.test("text for Excel is written and read as it was released", async () => {
  const records = [{ id: 1, zip: "01067" }, { id: 2, zip: '0"1' }];
  const text = 'id,zip\r\n1,"=""01067"""\r\n2,"=""0""""1"""';
  const columns = ["id", { value: "zip", excelText: true }];
  assert.equal(lib.stringify(records, { columns }), text);
  assert.deepEqual(lib.parse(text, { header: true, types: "columns" }), records);
  assert.deepEqual((await lib.importCsv(text)).records, records);
});

Deno.test("a returned file, as writeRejected has stored it, imports once it is mended", async () => {
  const stored = "Phone;Sum;Extra cell 1 (must be empty);Problems (ignored on import)\n" +
    '\'+49 30 1;\'=open;;"Line 3: ""=open"" in Sum is not a number"\n' +
    "'+49 30 2;1,50;x;Line 4: this record has 3 fields where the table has 2\n";
  const options = { types: { phone: "string", sum: "number" }, escapeFormulas: true };
  assert.equal((await lib.importCsv(stored, options)).rejected.length, 2);
  const mended = stored.replace("'=open;", "2,25;").replace(";x;", ";;");
  assert.deepEqual((await lib.importCsv(mended, options)).records, [
    { phone: "+49 30 1", sum: 2.25 },
    { phone: "+49 30 2", sum: 1.5 },
  ]);
});

Deno.test("a fraction of three places, which a codec has stored between semicolons, is that fraction", () => {
  for (const types of [true, "columns", ["number", "number"]]) {
    assert.deepEqual(lib.excel.decode("\ufeff1.125;3\r\n2;4", { types }), [[1.125, 3], [2, 4]]);
  }
});

Deno.test("a returned file without notes may be in its sender's quotes, and has no guard inside a cell", async () => {
  const stored =
    "Name,Sum,Problems (ignored on import)\n'a,''=1',2,'Line 2: x'\n'''=b',3,old\nc,old\n";
  const { records, rejected } = await lib.importCsv(stored, {
    types: { name: "string", sum: "string" },
    quote: "'",
  });
  assert.deepEqual(records, [{ name: "a,'=1", sum: "2" }, { name: "=b", sum: "3" }]);
  assert.equal(rejected[0].issues[0].code, "too_few_fields");
});

Deno.test("a returned file with notes, as writeRejected has stored it, is read by them", async () => {
  const stored =
    "Name;Born;Sum;Import notes (keep this column) [born date dmy] [sum number comma in:€];Problems (ignored on import)\n" +
    "a,'=1;01/04/1985;'-1.500 €;[line 3];old\n" +
    "Cy;;;[line 4] [too_few_fields j5f4k4];old\n" +
    "Di;;;[line 5] [duplicate_value name oe3o84];old\n" +
    "\ufffd;;;[line 6] [invalid_encoding name lk2v39];old\n";
  const { records, issues } = await lib.importCsv(stored);
  assert.deepEqual(records, [{ Name: "a,=1", Born: new Date("1985-04-01"), Sum: -1500 }]);
  assert.deepEqual(issues.map(({ code }) => code), [
    "too_few_fields",
    "duplicate_value",
    "invalid_encoding",
  ]);
});
