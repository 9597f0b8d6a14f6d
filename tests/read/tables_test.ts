import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  importCsv,
  inferSchema,
  labelRows,
  parse,
  parseColumns,
  parseTables,
  pipe,
  readCsv,
  reduce,
  stringify,
  toArray,
} from "../../mod.ts";
import { packageRoot } from "../../tools/packages.ts";
import * as any from "../arbitraries.ts";
import {
  cut,
  holds,
  issuesOf,
  lines,
  messagesOf,
  outcomeOf,
  readBothWays,
  utf8Of,
  watchedStream,
} from "../support.ts";

const header = true;
const typed = { header, types: "columns" };
const STATEMENT = "Account 42\n\nDate,Item,Sum\n2024-03-01,tea,10\n2024-03-02,bun,5\nTotal,,15\n" +
  "Printed: 3 March\n";
const REPORT = "Cash,,\nDate,Text,Sum\n2024-03-25,in,500\n2024-03-26,out,-200\nTotal,,300\n,,\n" +
  "Funds,,\nFund,Units,Sum\nAlpha,4,50\nBeta,2,30\nSource: the bank,,\n";

Deno.test("table leaves out a title, a total and a note, and tells of each run once", async () => {
  assert.deepEqual(await readBothWays(STATEMENT, { table: 0 }), [
    ["Date", "Item", "Sum"],
    ["2024-03-01", "tea", "10"],
    ["2024-03-02", "bun", "5"],
  ]);
  assert.deepEqual(issuesOf(STATEMENT, { table: 0 }), ["title_skipped 1:1", "row_skipped 6:1"]);
});

Deno.test("without table every row stays, and those that are no data are told", () => {
  assert.equal(parse(REPORT, { header }).length, 8);
  assert.deepEqual(
    messagesOf(REPORT, { header }).match(/^line \d+.*looks like .*(?=, and is kept)/gm),
    [
      "line 5, column 1: this record looks like a total",
      "line 7, column 1: this record looks like a note",
      "line 8, column 1: this record looks like the header of another table",
      "line 11, column 1: this record looks like a note",
    ],
  );
  assert.deepEqual(issuesOf("t,v\ns,degC\n0,20.5\n1,20.7\n", { header }), ["not_data 2:1"]);
  assert.deepEqual(issuesOf(REPORT), []);
});

Deno.test("a subtotal is left out if it has its sums, and else is kept and told", () => {
  const text = (sum) => `item,kind,sum\nsaw,a,30\naxe,a,25\nSubtotal,,${sum}\nred,b,12\nblue,b,9\n`;
  const items = (sum) => parse(text(sum), { header, table: 0 }).map(({ item }) => item).join();
  assert.deepEqual([items(55), items(60)], ["saw,axe,red,blue", "saw,axe,Subtotal,red,blue"]);
  assert.deepEqual(issuesOf(text(55), { header, table: 0 }), ["row_skipped 4:1"]);
  assert.deepEqual(issuesOf(text(60), { header, table: 0 }), ["not_data 4:1"]);
});

Deno.test("a total right under the header is left out if it has a label and the sums", async () => {
  const text = (first) => `video,title,views\n${first}\nab,Intro,1204\ncd,Part two,80\nef,End,8\n`;
  const outcomes = {
    "Total,all,1292": [3, "row_skipped 2:1"],
    ",,1292": [4, "not_data 2:1"],
    "Total,,5000": [4, "not_data 2:1"],
    ",,700": [4],
    "Total,Oil,700": [4],
    "Total Recall,,700": [4],
    "gh,Best,1292": [4],
  };
  for (const [first, outcome] of Object.entries(outcomes)) {
    const { length } = await readBothWays(text(first), { header, table: 0 });
    assert.deepEqual([length, ...issuesOf(text(first), { header, table: 0 })], outcome, first);
  }
});

Deno.test("each table has its own names and types", async () => {
  assert.deepEqual(await readBothWays(REPORT, { ...typed, table: 1 }), [
    { Fund: "Alpha", Units: 4, Sum: 50 },
    { Fund: "Beta", Units: 2, Sum: 30 },
  ]);
  const all = await readBothWays(REPORT, { header, table: "all", types: { Units: "number" } });
  assert.deepEqual(all.slice(1, 3), [
    { Date: "2024-03-26", Text: "out", Sum: "-200" },
    { Fund: "Alpha", Units: 4, Sum: "50" },
  ]);
  assert.deepEqual(inferSchema(REPORT, { table: 1 }), {
    Fund: "string",
    Units: "number",
    Sum: "number",
  });
});

Deno.test("long tables in one chunk are typed each in its own way", () => {
  const text = `a,b\n${lines(1200, (n) => `${n % 9},2024-01-31`)}\nc,d\n` +
    lines(1200, (n) => `2024-02-29,${n % 9}`);
  const rows = parse(text, { ...typed, table: "all" });
  assert.deepEqual([rows[1199], rows[2399]], [
    { a: 2, b: new Date("2024-01-31") },
    { c: new Date("2024-02-29"), d: 2 },
  ]);
  assert.deepEqual(rows, parse(text, { ...typed, table: "all", simd: false }));
});

Deno.test("a table or a typed column that does not exist is an error", () => {
  const code = "missing_column";
  assert.throws(() => parse(REPORT, { table: 2 }), { code, message: /has 2 tables/ });
  assert.throws(() => parse("# a\n# b\n", { table: 0 }), { code, message: /has 0 tables/ });
  assert.throws(() => parse(REPORT, { header, table: "all", types: { Price: "number" } }), {
    code,
    message: /"Price", which no table has/,
  });
  assert.deepEqual(parse("", { table: 0 }), []);
});

Deno.test("reading stops where the table ends, and lets go of the source", async () => {
  const watch = watchedStream((n) => n === 0 ? REPORT : "Gamma,1,20\n".repeat(50));
  const issues = [];
  const options = { header, table: 0, onIssue: ({ code, line }) => issues.push(`${code} ${line}`) };
  assert.equal((await toArray(pipe(watch.stream, readCsv(options)))).length, 2);
  assert.ok(watch.cancelled && watch.pulls < 50);
  assert.deepEqual(issues, ["title_skipped 1", "row_skipped 5", "row_skipped 7"]);
});

Deno.test("files joined end to end, with their byte-order marks, read as one", async () => {
  for (const names of ["day,n", '"day","n"']) {
    const file = (n) => `\ufeff${names}\r\n${lines(70, () => `2024-03-01,${n}`)}`;
    const rows = await readBothWays(file(1) + file(3) + file(7), { ...typed, table: "all" });
    assert.deepEqual(rows.map(({ n }) => n), [1, 3, 7].flatMap((n) => Array(70).fill(n)));
    assert.equal(parse(file(1) + file(3), { table: "all" }).length, 141);
  }
});

Deno.test("rows that are all alike are no repeats of a header", () => {
  for (const row of ["1,two,3.5\n", "a,b\n"]) {
    assert.equal(parse(row.repeat(200), { header, table: "all" }).length, 199);
  }
});

Deno.test("a delimiter that only the table uses is found", async () => {
  const text = "Report, printed on Monday, 4 March\nDepot: north, hall 2\n\npart;qty;mass\n" +
    "bolt;4;1,5\nnut;7;0,25\n\nPrices, where given, are net.\n";
  assert.deepEqual(await readBothWays(text, { ...typed, table: 0 }), [
    { part: "bolt", qty: 4, mass: 1.5 },
    { part: "nut", qty: 7, mass: 0.25 },
  ]);
});

Deno.test("the rows of a header are joined, and a name spans no further than the one above", () => {
  const text = "site,2023,,,2024,,\n,rain,,sun,,rain,\n,min,max,hours,days,min,max\n" +
    "A,1.5,2.5,30,4,5.5,6\nB,5.5,6.5,70,8,9.5,10\n";
  assert.deepEqual(parse(text, { table: 0 })[0], [
    ...["site", "2023 rain min", "2023 rain max", "2023 sun hours"],
    ...["2024 days", "2024 rain min", "2024 rain max"],
  ]);
});

Deno.test("R's header lacks its first name, but a delimiter at each row's end adds no column", () => {
  const options = { header, table: 0 };
  assert.deepEqual(parse("site,depth\n1,north,1.5\n2,south,2.5\n", options)[0], {
    column_1: "1",
    site: "north",
    depth: "1.5",
  });
  assert.deepEqual(parse("site,depth\nnorth,1.5,\nsouth,2.5,\n", options)[0], {
    site: "north",
    depth: "1.5",
  });
});

Deno.test("headerRows and skipFooter say the same by hand", async () => {
  const text = "a,b\nx,y\np,q\nr,s\n\nend,end\n\n";
  const records = [{ "a x": "p", "b y": "q" }, { "a x": "r", "b y": "s" }];
  for (const table of [undefined, 0]) {
    const options = { header, headerRows: 2, skipFooter: 1, table };
    assert.deepEqual(await readBothWays(text, options), records);
    assert.deepEqual(issuesOf(text, options), []);
  }
  assert.deepEqual(await readBothWays(text, { skipFooter: 4 }), [["a", "b"]]);
  assert.deepEqual(parse(text, { skipFooter: 9 }), []);
  assert.deepEqual(parse("x,y\np,q", { header, headerRows: 0 })[0], {
    column_1: "x",
    column_2: "y",
  });
});

Deno.test("a total and a note count towards skipFooter, which then drops no record", () => {
  assert.equal(parse(STATEMENT, { header, table: 0, skipFooter: 2 }).length, 2);
});

Deno.test("a list of names replaces a header that stands out, and no record", () => {
  const options = { header: ["x", "y"], table: 0 };
  assert.deepEqual(parse("a,b\n1,2\n3,4\n", options), [{ x: "1", y: "2" }, { x: "3", y: "4" }]);
  assert.equal(parse("Ash,Alder\nElm,Birch\n", options).length, 2);
});

Deno.test("parseTables gives each table with its title, totals and notes", () => {
  const issues = [];
  const types = { Date: "date", Sum: "number" };
  assert.deepEqual(parseTables(REPORT, { types, onIssue: (issue) => issues.push(issue) }), [{
    title: ["Cash"],
    names: ["Date", "Text", "Sum"],
    rows: [
      { Date: new Date("2024-03-25"), Text: "in", Sum: 500 },
      { Date: new Date("2024-03-26"), Text: "out", Sum: -200 },
    ],
    totals: [{ Date: "Total", Text: "", Sum: 300 }],
    notes: [],
    line: 2,
  }, {
    title: ["Funds"],
    names: ["Fund", "Units", "Sum"],
    rows: [{ Fund: "Alpha", Units: "4", Sum: 50 }, { Fund: "Beta", Units: "2", Sum: 30 }],
    totals: [],
    notes: ["Source: the bank"],
    line: 8,
  }]);
  assert.deepEqual(issues, []);
  assert.deepEqual(parseTables("1,2\n3,4\n")[0].rows[0], { column_1: "1", column_2: "2" });
  assert.deepEqual(parseTables(""), []);
});

Deno.test("parseColumns reads one table, or all of them under their names", () => {
  assert.deepEqual(parseColumns(REPORT, { table: 0, select: ["Sum"] }).columns, [
    Float64Array.of(500, -200),
  ]);
  const { names, columns, length } = parseColumns(REPORT, { table: "all" });
  assert.deepEqual([names, length], [["Date", "Text", "Sum", "Fund", "Units"], 4]);
  assert.deepEqual(columns.slice(2), [
    Float64Array.of(500, -200, 50, 30),
    [null, null, "Alpha", "Beta"],
    Float64Array.of(NaN, NaN, 4, 2),
  ]);
});

Deno.test("a total after a million rows is found, while few rows are held", async () => {
  const chunk = utf8Of(lines(1000, (n) => `part ${n},${n % 7}.25`));
  let [sent, mostHeld] = [0, 0];
  function* file() {
    yield "part,mass\n";
    for (; sent < 1_000_000; sent += 1000) yield chunk;
    yield ",3247000.00\n";
  }
  const count = await reduce(pipe(file(), readCsv({ header, table: 0 })), (seen) => {
    mostHeld = Math.max(mostHeld, sent - seen);
    return seen + 1;
  }, 0);
  assert.equal(count, 1_000_000);
  assert.ok(mostHeld <= 2000, `${mostHeld} rows were held`);
});

Deno.test("table: 0 changes nothing in the files of vega-datasets", async () => {
  const folder = new URL("data/", await packageRoot("vega-datasets"));
  const files = [...Deno.readDirSync(folder)].filter(({ name }) => /\.[ct]sv$/.test(name));
  assert.ok(files.length > 20);
  for (const { name } of files) {
    const bytes = Deno.readFileSync(new URL(name, folder));
    const onIssue = ({ message }) => assert.fail(`${name} ${message}`);
    for (const options of [{}, typed]) {
      const [found, plain] = [{ table: 0, onIssue }, {}].map((more) =>
        JSON.stringify(parse(bytes, { ...options, ...more }))
      );
      assert.ok(found === plain, name);
    }
  }
});

const WORDS = ["Ash", "Elm Road", "north", "a long way off", "Émile", "n/a", "B12", "ok", "x"];
const COLUMNS = [
  fc.constantFrom(...WORDS),
  fc.constantFrom(...WORDS),
  fc.integer({ min: -50, max: 3000 }).map(String),
  fc.nat(9999).map((cents) => (cents / 100).toFixed(2)),
  fc.integer({ min: 10, max: 28 }).map((day) => `2024-03-${day}`),
];

/** Names above records. Any cell but the first may be empty, and the last record may be bare. */
const plainTable = fc.tuple(
  fc.oneof(
    fc.array(fc.constantFrom(...COLUMNS), { minLength: 1, maxLength: 6 }),
    fc.array(fc.constant(COLUMNS[0]), { minLength: 1, maxLength: 6 }),
  ),
  fc.constantFrom(2, 4, 1000),
  fc.boolean(),
).chain(([columns, freq, endsBare]) => {
  const cells = columns.map((cell, at) => at === 0 ? cell : fc.option(cell, { nil: "", freq }));
  const names = ["name", "town", "kind", "size", "note", "rank"].slice(0, columns.length);
  return fc.array(fc.tuple(...cells), { minLength: 1, maxLength: 70, size: "medium" }).map((
    rows,
  ) => [
    names,
    ...rows,
    ...endsBare ? [rows[0].map((cell, at) => at === 0 ? cell : "")] : [],
  ]);
});

Deno.test("table: 0 changes nothing in plain tables, however wordy or sparse", () =>
  holds(
    fc.property(plainTable, (rows) => {
      const text = stringify(rows);
      const options = { delimiter: ",", onIssue: ({ message }) => assert.fail(message) };
      assert.deepEqual(parse(text, { ...options, table: 0 }), rows);
      assert.deepEqual(
        parse(text, { ...options, header, table: 0 }),
        parse(text, {
          ...options,
          header,
        }),
      );
    }),
    1500,
  ));

Deno.test("a report reads the same whole, in any chunks and on both scanners", () =>
  holds(
    fc.asyncProperty(any.report, any.readOptions, any.chunkSizes, async (text, options, sizes) => {
      const read = (source, simd) =>
        outcomeOf((onIssue) => pipe(source, readCsv({ ...options, simd, onIssue })));
      const whole = await read(text, true);
      assert.deepEqual(await read(cut(utf8Of(text), ...sizes), true), whole);
      assert.deepEqual(await read(text, false), whole);
    }),
    300,
  ));

const ODD_ROWS = [
  ...[
    "",
    "",
    ",,",
    "name,qty,mass",
    "name,town",
    "\ufeffname,qty,mass",
    ",kg,kg",
    "-,-,-",
    "# seen",
  ],
  ...[
    "Ash,4,1.5",
    "Elm,7,2.5",
    "Oak,,",
    "North depot",
    "Total,11,4",
    "Source: the books",
    "Key:,v",
  ],
];

Deno.test("any mixture of titles, headers, records and notes is read to its end, each row once", () =>
  holds(
    fc.asyncProperty(
      fc.array(fc.constantFrom(...ODD_ROWS), { maxLength: 30, size: "max" }),
      async (rows) => {
        const options = { delimiter: ",", table: "all" };
        const { records, rejected, skipped } = await importCsv(`${rows.join("\n")}\n`, options);
        const filled = rows.filter((row) => /[^,]/.test(row));
        assert.equal(records.length + rejected.length + skipped.length, filled.length);
      },
    ),
    600,
  ));

Deno.test("parseTables keeps just the rows that labelRows calls data", () =>
  holds(
    fc.asyncProperty(any.report.filter((text) => !text.includes("Big")), async (text) => {
      const options = { delimiter: ",", skipEmptyLines: false };
      const labelled = await toArray(pipe(text, readCsv(options), labelRows()));
      const found = parseTables(text, { delimiter: ",", strict: false }).flatMap((
        { rows },
        table,
      ) => rows.map(() => table));
      assert.deepEqual(found, labelled.filter(({ role }) => role === "data").map((r) => r.table));
    }),
    300,
  ));

Deno.test("an amount beyond the table's width is not sought in the usual rows", () => {
  // The kernel's table then holds fields of short rows, left over behind those of the long ones.
  const start = `part,qty\nbolt,1\nnut,2${",".repeat(30)}5\n${"pin,3\n".repeat(20_000)}`;
  const text = start + `${"x".repeat(500)},4\n`.repeat(400);
  for (const simd of [true, false]) {
    const records = parse(text, { header: true, table: 0, strict: false, simd });
    assert.equal(records.length, 20_402);
    assert.equal(records[1].column_32, "5");
  }
});

Deno.test('a line of only "" is a record in a table of one column, and else an empty line', () => {
  const options = { header: true, table: 0 };
  assert.deepEqual(parse('"a","b"\n"x","1"\n""\n"y","2"\n""\n', options), [{ a: "x", b: "1" }, {
    a: "y",
    b: "2",
  }]);
  assert.deepEqual(parse('"a"\n"x"\n""\n"y"\n', options), [{ a: "x" }, { a: "" }, { a: "y" }]);
});
