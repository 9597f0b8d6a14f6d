// `deno task fuzz` runs this for longer.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { pipe, readColumns, readCsv } from "../../mod.ts";
import { passesOn } from "../../src/fast/kernel/kernel.ts";
import { Kernel } from "../../src/fast/kernel/kernel.ts";
import * as any from "../arbitraries.ts";
import { cut, holds, outcomeOf, utf8Of } from "../support.ts";

const COLUMNS = [
  ["1", "-2.5", "", "1e3", "0.1234567890123456", '"7"', " 8 "],
  ["1,200.50", "3.25"].map((cell) => `"${cell}"`),
  ["true", "FALSE", ""],
  ["2024-02-29", "1950-01-01T10:30:00Z", "", "3 Mar 2024"],
  [
    "a",
    "",
    "NA",
    '""',
    '"say ""x"" and a good deal more, ""y"""',
    '"two\nlines"',
    "long ".repeat(14),
  ],
  ["é東🙂", "plain", '"東""京"', "\ufeff", "\ufffd"],
  ["9007199254740993", "-4", ""],
];

/** Long enough for every fast path, with damage and bad bytes anywhere, and any text at its end. */
const file = fc.record({
  columns: fc.array(fc.constantFrom(...COLUMNS), { minLength: 1, maxLength: 5 }),
  newline: fc.constantFrom("\n", "\n", "\r\n", "\r", ",\n"),
  tail: fc.oneof(fc.constant(""), any.noise),
  edits: fc.array(
    fc.tuple(fc.nat(9999), fc.oneof(fc.nat(255), fc.constantFrom(...utf8Of('",\n\r x')))),
    { maxLength: 4 },
  ),
}).map(({ columns, newline, tail, edits }) => {
  const rows = Array.from(
    { length: 1500 },
    (_, row) => columns.map((cells, at) => cells[(row + row * row * at) % cells.length]),
  );
  const names = columns.map((_, at) => `c${at}`);
  const bytes = utf8Of([names, ...rows].map((row) => row + newline).join("") + tail);
  for (const [place, byte] of edits) {
    bytes[bytes.length - 1 - (place * bytes.length / 2e4 | 0)] = byte;
  }
  return bytes;
});

const options = fc.record({
  types: fc.constantFrom("columns", "columns", "columns", true, false, { c0: "number" }),
  onInvalid: fc.constantFrom("throw", "null", "skip"),
  select: fc.constantFrom(undefined, undefined, ["c0"]),
  nullValues: fc.constantFrom(undefined, ["NA", "1"]),
  strict: fc.constantFrom(false, false, false, true),
  repair: fc.constantFrom(false, false, true),
  table: fc.constantFrom(undefined, undefined, undefined, "all"),
  simd: fc.constantFrom(true, true, true, false),
}).chain((some) => fc.constantFrom(some, some, { ...some, emptyValue: null }));

const sizes = fc.array(fc.constantFrom(5, 61, 500, 4000, 70_000), { minLength: 1, maxLength: 3 });

/** A row has only the cells that it was read with, and a column has `null` in place of the others. */
const withoutEndNulls = (cells) => cells.slice(0, cells.findLastIndex((cell) => cell !== null) + 1);

Deno.test("readColumns gives the values, issues and error of readCsv", () =>
  holds(
    fc.asyncProperty(file, options, sizes, fc.boolean(), async (bytes, options, sizes, listens) => {
      const read = (stage, source, more) =>
        outcomeOf((onIssue) =>
          pipe(source, stage({ ...options, ...more, ...listens && { onIssue } }))
        );
      const rows = await read(readCsv, bytes, { header: true, indexed: true });
      const batches = await read(readColumns, cut(bytes, ...sizes));
      const cells = batches.items.flatMap(({ columns, length }) =>
        Array.from({ length }, (_, row) => withoutEndNulls(columns.map((column) => column.at(row))))
      );
      // A damaged digit may make an integer of more than 64 bits, which only readCsv can hold.
      fc.pre(!rows.items.flat().some((cell) => typeof cell === "bigint" && cell >= 2n ** 63n));
      assert.deepEqual([batches.error, batches.issues], [rows.error, rows.issues]);
      assert.deepEqual(cells, rows.items.map((row) => withoutEndNulls([...row])));
    }),
    80,
  ));

Deno.test("the kernel takes for UTF-8 just what TextDecoder does", () => {
  const edges = [
    0x41,
    0x80,
    0x8f,
    0x90,
    0x9f,
    0xa0,
    0xbf,
    0xc0,
    0xc1,
    0xc2,
    0xdf,
    0xe0,
    0xe1,
    0xed,
  ];
  edges.push(0xef, 0xf0, 0xf1, 0xf4, 0xf5, 0xff);
  const kernel = Kernel.acquire();
  const decoder = new TextDecoder();
  for (let count = 0; count < edges.length ** 4; count++) {
    const four = [1, 20, 400, 8000].map((place) => edges[Math.floor(count / place) % 20]);
    const bytes = Uint8Array.of(...Array(count % 83).fill(0x20), ...four, 0x0a);
    kernel.loadBytes(bytes, Uint8Array.of(0xff));
    const text = decoder.decode(bytes);
    const { isUtf8, isPlainAscii } = passesOn(kernel);
    assert.equal(Boolean(isUtf8(bytes.length)), !text.includes("\ufffd"), `${four}`);
    const isPlain = four.every((byte) => byte > 0 && byte < 0x80);
    assert.equal(Boolean(isPlainAscii(bytes.length)), isPlain, `${four}`);
  }
  kernel.release();
});
