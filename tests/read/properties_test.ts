import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  detectDialect,
  flatten,
  formatRows,
  fromTransformStream,
  inferTypes,
  parse,
  parseColumns,
  parseRows,
  pipe,
  readCsv,
  stringify,
  toColumns,
  tokenize,
  toText,
  toTransformStream,
  withHeaders,
} from "../../mod.ts";
import * as any from "../arbitraries.ts";
import { cut, holds, outcomeOf, passThrough, throughWebStreams, utf8Of } from "../support.ts";

const read = (source, options) =>
  outcomeOf((onIssue) => pipe(source, readCsv({ ...options, onIssue })));

Deno.test("the kernel finds the same tokens and faults as the portable scanner", () =>
  holds(
    fc.asyncProperty(any.anyText, any.byteDialect, async (text, dialect) => {
      const tokens = (simd) =>
        outcomeOf(() => pipe(text, tokenize({ ...dialect, simd }), flatten()));
      assert.deepEqual(await tokens(true), await tokens(false));
      assert.deepEqual(await read(text, dialect), await read(text, { ...dialect, simd: false }));
    }),
    300,
  ));

Deno.test("the scanners agree across the kernel's windows", () =>
  holds(
    fc.asyncProperty(any.damagedTable, any.readOptions, async (part, options) => {
      const text = part.toWellFormed().repeat(Math.ceil(160_000 / (part.length + 40)));
      const whole = (simd) => outcomeOf((onIssue) => parse(text, { ...options, simd, onIssue }));
      const [kernel, portable, streamed] = [
        await whole(true),
        await whole(false),
        await read(cut(utf8Of(text), 30_011), options),
      ];
      assert.equal(JSON.stringify(kernel), JSON.stringify(portable));
      if (!kernel.error) assert.equal(JSON.stringify(kernel), JSON.stringify(streamed));
    }),
    5,
  ));

Deno.test("any cutting into chunks gives the same rows, issues and error as the whole", () =>
  holds(
    fc.asyncProperty(
      any.anyText,
      any.byteDialect,
      any.readOptions,
      any.chunkSizes,
      async (text, dialect, rest, sizes) => {
        const options = { ...dialect, ...rest };
        for (const input of [text, utf8Of(text)]) {
          assert.deepEqual(await read(cut(input, ...sizes), options), await read(input, options));
        }
      },
    ),
    200,
  ));

Deno.test("chunks change nothing in dialects with long marks", () =>
  holds(
    fc.asyncProperty(
      any.markNoise,
      any.anyDialect,
      any.chunkSizes,
      async (text, dialect, sizes) => {
        const options = { ...dialect, detect: false };
        assert.deepEqual(await read(cut(text, ...sizes), options), await read(text, options));
      },
    ),
    500,
  ));

Deno.test("reading undoes writing in any valid dialect", () => {
  const table = fc.array(fc.array(any.markText, { minLength: 1, maxLength: 4 }), { maxLength: 4 });
  const style = fc.record({
    quoteMode: fc.constantFrom("necessary", "necessary", "always"),
    bom: fc.boolean(),
    trailingNewline: fc.boolean(),
  });
  return holds(
    fc.property(table, fc.oneof(any.anyDialect, fc.constant({})), style, (few, dialect, style) => {
      // Enough rows for the fast paths of both.
      const rows = Array(12).fill(few).flat();
      const text = stringify(rows, { ...dialect, ...style, escapeFormulas: false });
      const onIssue = (issue) =>
        assert.match(issue.code, /^too_|^control_character|^suspect_quote/);
      assert.deepEqual(parse(text, { ...dialect, detect: () => ({}), onIssue }), rows);
    }),
    2000,
  );
});

Deno.test("a row is written the same wherever it stands", () => {
  const value = fc.oneof(
    any.markText,
    fc.constantFrom(null, -1.5, 2n, true, "NULL", "-1", "'=", "\ud83d", "x".repeat(99)),
  );
  const options = fc.record({
    nullValue: fc.constantFrom("NULL", "'-1"),
    escapeFormulas: fc.boolean(),
    delimiter: fc.constantFrom(".", "\t"),
  }, { requiredKeys: [] });
  return holds(
    fc.property(fc.array(value, { maxLength: 4 }), options, (row, options) => {
      const line = stringify([["a"], row], options).slice(1);
      assert.equal(stringify([["a"], ...Array(2000).fill(row)], options), `a${line.repeat(2000)}`);
    }),
    150,
  );
});

const JOINTS = {
  none: (source) => source,
  generator: passThrough,
  stream: fromTransformStream(() => new TransformStream()),
  wrapped: fromTransformStream(() => toTransformStream(passThrough)),
};

Deno.test("a generator or a Web Stream between any two stages changes nothing", () => {
  const joints = fc.array(fc.constantFrom(...Object.keys(JOINTS)), { minLength: 5, maxLength: 5 });
  const typeOptions = fc.record({
    types: fc.constantFrom(true, "columns"),
    emptyValue: fc.constant(null),
  }, { requiredKeys: [] });
  return holds(
    fc.asyncProperty(
      any.anyText,
      joints,
      typeOptions,
      fc.boolean(),
      fc.boolean(),
      async (text, names, options, typesFirst, indexed) => {
        const last = [inferTypes(options), withHeaders({ indexed })];
        const stages = [
          detectDialect(),
          tokenize(),
          parseRows({ strict: false }),
          ...typesFirst ? last : last.reverse(),
        ];
        const jointed = stages.flatMap((stage, at) => [stage, JOINTS[names[at]]]);
        const run = async (steps, join = pipe) => {
          const { items } = await outcomeOf(() => join(text, ...steps));
          const columns = Object.keys(items[0]?.toObject?.() ?? items[0] ?? {});
          const written = await toText(join(text, ...steps, formatRows({ columns })));
          return [items.map((row) => indexed ? row.toObject() : row), written];
        };
        const plain = await run(stages);
        assert.deepEqual(await run(jointed), plain);
        assert.deepEqual(await run(jointed, throughWebStreams), plain);
      },
    ),
    120,
  );
});

Deno.test("readCsv with a header and types gives the rows of its five stages", () => {
  const titles = fc.constantFrom("", "Orders\n\n", "Account:;42\n;\n");
  return holds(
    fc.asyncProperty(titles, any.anyText, async (title, text) => {
      const read = (...stages) => outcomeOf(() => pipe(title + text, ...stages));
      assert.deepEqual(
        await read(
          detectDialect(),
          tokenize(),
          parseRows({ header: true }),
          withHeaders(),
          inferTypes(),
        ),
        await read(readCsv({ header: true, types: true })),
      );
    }),
    300,
  );
});

const REBUILDERS = {
  spread: (row) => Array.isArray(row) ? [...row] : { ...row },
  clone: (row) => structuredClone(row),
  json: (row) => JSON.parse(JSON.stringify(row)),
  edit: (row) =>
    Object.assign(row, { [Object.keys(row).at(-1)]: Object.values(row).at(-1).trim() }),
};

Deno.test("a row that is copied, cloned or edited gives the same number, or text and an issue", () => {
  const number = fc.constantFrom(
    "1.200",
    "4,5",
    "45",
    "2,250",
    "1.234,5",
    "0,5",
    "3.5",
    "12.000",
    "",
  );
  const table = fc.array(fc.tuple(number, number), { minLength: 1, maxLength: 20 });
  return holds(
    fc.asyncProperty(
      table,
      fc.constantFrom(";", "\t", "|"),
      fc.constantFrom(...Object.keys(REBUILDERS)),
      fc.constantFrom(true, "columns", { 2024: "number" }),
      async (rows, delimiter, way, types) => {
        const text = stringify([["k", "2024", "2023"], ...rows.map((row) => ["x", ...row])], {
          delimiter,
        });
        async function* rebuild(rows) {
          for await (const row of rows) yield REBUILDERS[way](row);
        }
        const start = [text, readCsv({ header: true })];
        const run = (joint, join = pipe) =>
          outcomeOf((onIssue) => join(...start, joint, inferTypes({ types, onIssue })));
        const [plain, rebuilt] = [await run(passThrough), await run(rebuild)];
        assert.deepEqual(await run(rebuild, throughWebStreams), rebuilt);
        rebuilt.items.forEach((row, at) => {
          for (const [name, value] of Object.entries(plain.items[at] ?? {})) {
            if (typeof value !== "number" || row[name] === value) continue;
            assert.ok(typeof row[name] === "string" && rebuilt.issues.length > 0, text);
          }
        });
        const written = await toText(pipe(...start, rebuild, formatRows({ delimiter })));
        assert.equal(written, text);
      },
    ),
    400,
  );
});

Deno.test("columns are the same on the fast path as row by row", () =>
  holds(
    fc.asyncProperty(
      any.damagedTable,
      any.damagedTable,
      fc.constantFrom("columns", true, false),
      async (start, end, types) => {
        const text = start.replace(/(?<=[\r\n])[^]*/, (body) => body.repeat(14)) + end;
        const fast = await outcomeOf((onIssue) => [parseColumns(text, { types, onIssue })]);
        const rows = pipe(
          text,
          detectDialect(),
          tokenize(),
          parseRows({ header: true, strict: false }),
          passThrough,
        );
        const slow = await outcomeOf(() => pipe(rows, toColumns({ types })));
        assert.deepEqual(fast.items, slow.items);
      },
    ),
    25,
  ));

Deno.test("numbers equal Number(text) to the last bit, on every path", () => {
  const digits = (least, most) => fc.stringMatching(new RegExp(`^[0-9]{${least},${most}}$`));
  const spelt = fc.tuple(
    fc.constantFrom("", "-"),
    digits(14, 16),
    fc.nat(15),
    fc.option(fc.integer({ min: -40, max: 40 })),
  )
    .map(([sign, rest, point, power]) =>
      `${sign}${point === 0 ? "0.0" : ""}${point % 9 + 1}${rest.slice(0, point).slice(1)}${
        point === 0 ? "" : "."
      }${rest.slice(point) || "0"}${power === null ? "" : `e${power}`}`
    );
  const printed = fc.double({ noNaN: true, min: -9e15, max: 9e15 }).map(String);
  const uniform = fc.tuple(fc.nat(), fc.nat(), fc.nat(12)).map(([a, b, n]) =>
    `${a / (b + 1) % 10 ** n}`
  );
  const edges = fc.constantFrom(
    "-0",
    "-0.0",
    "0e5",
    "1e22",
    "1e23",
    "9007199254740991",
    "5e-324",
    "4503599627370497.5",
    "1.7976931348623157e308",
  );
  return holds(
    fc.property(
      fc.array(fc.oneof(spelt, printed, uniform, edges), { minLength: 200, maxLength: 200 }),
      (texts) => {
        const numbers = texts.map(Number);
        const text = `n\n${"1.5\n".repeat(1100)}${texts.join("\n")}\n`;
        const cells = parse(text, { types: true }).slice(1101).flat();
        assert.deepEqual(cells.map(Number), numbers);
        assert.deepEqual(parse(text, { types: true, simd: false }).slice(1101).flat(), cells);
        const types = { n: "number" };
        assert.deepEqual([...parseColumns(text, { types }).columns[0].slice(1100)], numbers);
        const commas = parseColumns(text.replaceAll(".", ","), { delimiter: ";", types });
        assert.deepEqual([...commas.columns[0].slice(1100)], numbers);
      },
    ),
    40,
  );
});

Deno.test("the kernel takes for a number or a date just what the portable scanner does", () => {
  const number = fc.stringMatching(/^[-+]?[0-9]{0,19}[.,]?[0-9]{0,4}([eE][-+]?[0-9]{0,4})?[ x]?$/);
  const date = fc.stringMatching(
    /^[0-2][09][0-9]{2}-[01][0-9]-[0-3][0-9]([T ][0-2][0-9]:[0-6][0-9](:[0-6]0(\.[0-9]{1,4})?)?Z?)?$/,
  );
  const cell = fc.oneof(number, date, fc.constantFrom("true", "False", "tree", "t", "-", "e1"));
  return holds(
    fc.property(
      fc.array(cell, { minLength: 60, maxLength: 60 }),
      fc.constantFrom(".", ","),
      (cells, decimal) => {
        const rows = cells.map((text) => `${text};${text}\n`).join("");
        const text = `n;d\n${"1;2024-01-01\n".repeat(1100)}${rows}`;
        for (const types of [true, "columns"]) {
          const options = { header: true, types, decimal };
          assert.deepEqual(
            parse(text, options).slice(1100),
            parse(text, { ...options, simd: false }).slice(1100),
          );
        }
      },
    ),
    30,
  );
});
