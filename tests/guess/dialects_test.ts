import assert from "node:assert/strict";
import { detectDialect, firstOccurrence, parse, pipe, sniff, toArray } from "../../mod.ts";
import { issuesOf, lines, readBothWays } from "../support.ts";

const DELIMITERS = {
  "decimal commas as frequent as semicolons": ["a;b\n1,5;2,5\n3,25;4,75\n", ";"],
  "decimal commas without a header": ["1,5;2,5;3,5\n4,5;5,5;6,5\n", ";"],
  "commas in the names of a tab file": ["size (w, h)\tn\n4\t2\n", "\t"],
  "lists in the cells of a comma file": ["id,tags\n1,a|b|c\n2,d\n3,e|f\n", ","],
  "even lists in the cells of a comma file": ["x,y\n1;2;3,4;5;6\n7;8;9,1;2;3\n", ","],
  "prose in a pipe file": ["id|text\n1|well, yes, maybe\n2|no, never, ever\n", "|"],
  "pipes at both ends": ["|a|b|\n|1|2|\n|3|4|\n", "|"],
  "padded pipes": ["name  | n\nbolt  | 4\nscrew | 12\n", "|"],
  "number signs": ["id#name#n\n1#bolt#4\n2#nut, small#9\n", "#"],
  "number signs between words": [lines(6, (n) => `what is item ${n}#it is a thing`), "#"],
  "commas before a run of semicolons": ["a,b,c;;;\n1,x,2;;;\n3,y,4;;;\n", ","],
  "comments that start with %": [lines(90, () => "% one; two") + "1,2\n3,4\n", ","],
  "one column of tagged phrases": [
    lines(9, (n) => `day ${n} #tag`).replaceAll("day 3", "a new day"),
    ",",
  ],
  "carets": ["a^b^c\n1^2^3\n", "^"],
  "tildes": ["a~b~c\nx~y~z\n", "~"],
  "colons under names": ["name:n\nbolt:4\nnut:9\n", ":"],
  "spaces between numbers": ["1 2 3\n4 5 6\n", " "],
  "spaces under names": ["name n kg\nbolt 4 1.5\nnut 9 0.5\n", " "],
  "padding under names": ["name  n\nbolt  4\nnut   9\n", " "],
  "spaces between quoted fields": ['"a b" "c, d"\n"e" "f g"\n', " "],
  "one column of order numbers": ["Order number\nPO 1001\nPO 1002\nPO 1003\n", ","],
  "one column of phone numbers": ["Phone number\n0183 4622\n0619 3131\n", ","],
  "one column of even lists": ["sizes\n36;38;40\n42;44;46\n", ","],
  "a table of words right under its title": ["Members\nname;town\nAsh;Ulm\nElm;Bern\n", ";"],
  "decimal commas under a title that has the delimiter": [
    "Auszug\nKonto;4711\n\nTag;Text;Betrag\n1.3.2024;Miete;-700,50\n2.3.2024;Tee;-2,30\n3.3.2024;Lohn;950,00\n",
    ";",
  ],
  "aligned columns": ["  x     y\n1.0  20.5\n 12   3.0\n", " "],
  "a date and time in a semicolon file": ["2024-01-01 10:00:00;5\n2024-01-01 11:00:00;6\n", ";"],
  "CR line ends": ["a;b\r1;2\r3;4\r", ";"],
  "a long comment block": [lines(400, () => "# one, two, three") + "a\tb\n1\t2\n", "\t"],
  "a long block of settings": [
    lines(150, (n) => `setting ${n}: on, off`) + "\n" + lines(300, (n) => `${n};2;3;4`),
    ";",
  ],
  "a block of settings longer than its table": [
    lines(30, (n) => `Key ${n} = value`) + "t;x;y\n1;2;3\n4;5;6\n",
    ";",
  ],
  "a footer of prose": ["a;b;c\n1;2;3\n4;5;6\n\nSource: stock, sales, and more\n", ";"],
  "rows of uneven width": ["a;b;c\n1;2\n1;2;3;4;5\n1;2;3;4\n", ";"],
  "a table inside a quoted cell": ['id,note\n1,"a|b|c\n1|2|3\n4|5|6\n7|8|9"\n', ","],
  "JSON in a tab file": ['1\t{"a":1,"b":2}\n2\t{"a":3,"b":4}\n', "\t"],
  "one line": ["a;b;c", ";"],
  "a header of one name too few": ["x;y\nr1;1;2\nr2;3;4\n", ";"],
  "one column of names": ["Ada North\nBo South\nCy East\nDi West\nEd Hill\nFay Dale\n", ","],
  "one column of rooms": [lines(9, (n) => `Room ${n}`), ","],
  "one column of addresses": ["address\n12 Elm Road\n9 Oak Lane\n41 Ash Way\n", ","],
  "one column of dates and times": [lines(9, (n) => `2024-01-0${n + 1} 10:00:00`), ","],
  "one column of links": [lines(9, (n) => `https://example.org/${n}#top`), ","],
  "one column of colours": ["#ff0000\n#00ff00\n#0000ff\n", ","],
  "one column of hardware addresses": [lines(9, (n) => `0a:1b:2c:3d:4e:0${n}`), ","],
  "one column of notes with colons": [lines(9, (n) => `Note: item ${"x ".repeat(n)}`), ","],
  "one column of uneven lists": ["tags\na;b\nc\nd;e;f\ng\n", ","],
  "one column of prose with a semicolon": ["note\nfine\nlate; call back\nsent\ndone\n", ","],
};

for (const [name, [text, delimiter]] of Object.entries(DELIMITERS)) {
  Deno.test(`the delimiter is found in ${name}`, () => {
    assert.equal(sniff(text).delimiter, delimiter);
  });
}

const TABLES = {
  "single quotes around a delimiter": ["id;t\n1;'a;c'\n2;'b'\n", [["id", "t"], ["1", "a;c"], [
    "2",
    "b",
  ]]],
  "apostrophes that no cell needs as text": ["id;t\n1;'a'\n2;'b'\n", [["id", "t"], ["1", "'a'"], [
    "2",
    "'b'",
  ]]],
  "single quotes only where needed": ["a,b\n1,'x,y'\n2,z\n", [["a", "b"], ["1", "x,y"], [
    "2",
    "z",
  ]]],
  "one word in apostrophes": [
    "a,b\n1,'x'\n2,y\n3,z\n",
    [["a", "b"], ["1", "'x'"], ["2", "y"], ["3", "z"]],
  ],
  "backslash escapes": ['a,b\n"x \\"y\\", z",2\n', [["a", "b"], ['x "y", z', "2"]]],
  "backslashes in single quotes": ["'a','b'\n'it\\'s','2'\n", [["a", "b"], ["it's", "2"]]],
  "a tab file without quoting": [
    'a\tb\n"x" y\t1\n"z\t2\n"w" v\t3\n',
    [["a", "b"], ['"x" y', "1"], ['"z', "2"], ['"w" v', "3"]],
  ],
  "padding before quotes only": ['1, "a, b",2\n3,c,4\n', [["1", "a, b", "2"], ["3", "c", "4"]]],
  "a space that belongs to one cell": ["a,b\n1, x\n2,y\n", [["a", "b"], ["1", " x"], ["2", "y"]]],
  "one column of decimal commas": ["mass\n4,5\n12\n", [["mass"], ["4,5"], ["12"]]],
  "a sep line that Excel has padded": ["sep=|||\r\na,b|c\r\n", [["a,b", "c"]]],
};

for (const [name, [text, rows]] of Object.entries(TABLES)) {
  Deno.test(`detection reads ${name}`, async () => {
    assert.deepEqual(await readBothWays(text), rows);
  });
}

Deno.test("sniff describes the whole dialect, and can be spread into options", () => {
  const text = "Stock\r\n\r\npart;mass\r\nbolt;4,5\r\nnut;1,25\r\n";
  const { confidence, ...dialect } = sniff(text);
  assert.deepEqual(dialect, {
    delimiter: ";",
    quote: '"',
    escape: '"',
    newline: "\r\n",
    encoding: "utf-8",
    trim: false,
    skipRows: 2,
    header: true,
    decimal: ",",
    bom: false,
    sepLine: false,
    trailingNewline: true,
  });
  assert.ok(confidence > 0.7);
  assert.deepEqual(parse(text, { ...sniff(text), types: true }), [
    { part: "bolt", mass: 4.5 },
    { part: "nut", mass: 1.25 },
  ]);
});

Deno.test("a close call is reported, with low confidence", () => {
  const tie = "a,b;c;d,e\nf,g;h;i,j\n";
  assert.ok(sniff(tie).confidence < 0.5);
  assert.deepEqual(issuesOf(tie), ["ambiguous 1:1"]);
  assert.deepEqual(issuesOf(tie, { delimiter: ";" }), []);
});

Deno.test("what the caller gives wins, even over a sep line", () => {
  assert.deepEqual(parse("a;b\n1;2", { delimiter: "," }), [["a;b"], ["1;2"]]);
  assert.deepEqual(parse("sep=;\na;b,c", { delimiter: "," }), [["a;b", "c"]]);
  assert.deepEqual(parse("a, b\n1, 2", { trim: false }), [["a", " b"], ["1", " 2"]]);
  assert.deepEqual(parse("sep=;\na;b", { detect: false }), [["sep=;"], ["a;b"]]);
});

Deno.test("lists of candidates narrow the choice", () => {
  const detect = { delimiters: ["::", "!"], quotes: ["~"], newlines: ["$", "\n"] };
  assert.deepEqual(parse("a::~b::c~$1::2$", { detect }), [["a", "b::c"], ["1", "2"]]);
  assert.deepEqual(parse("a,b", { detect: { delimiters: [";"] } }), [["a,b"]]);
});

Deno.test("a function replaces the detector", () => {
  assert.deepEqual(parse("a,b!c", { detect: (sample) => ({ delimiter: sample[3] }) }), [[
    "a,b",
    "c",
  ]]);
  assert.throws(() => parse("a", { detect: () => ({ delimiter: '"' }) }), {
    code: "invalid_options",
  });
  const detect = firstOccurrence({ delimiters: [",", ";", ";;"], newlines: ["\n", "\r\n"] });
  assert.deepEqual(parse("a;;b,c\r\nd\ne", { detect }), [["a", "b,c"], ["d\ne"]]);
});

Deno.test("a header is told from data", () => {
  assert.equal(sniff("name,n\nbolt,4\n").header, true);
  assert.equal(sniff("bolt,4\nnut,9\n").header, false);
  assert.equal(sniff("land,2020,2021\nNorth,5,6\nSouth,7,8\n").header, true);
  assert.equal(sniff("red,small\nblue,small\nred,large\n").header, false);
});

Deno.test("detectDialect replays all of its input, and tells the dialect once", async () => {
  const told = [];
  const text = lines(500, (n) => `${n};x`);
  const stage = detectDialect({ onDialect: ({ delimiter }) => told.push(delimiter) });
  const chunks = await toArray(pipe(text.match(/[^]{1,7}/g), stage));
  assert.equal(chunks.map((chunk) => chunk.text).join(""), text);
  assert.deepEqual(told, [";"]);
});
