// What must hold on every runtime. It uses nothing but the library and the web platform.
import { checkEncodings } from "./encodings.js";

function same(actual, expected) {
  const [a, b] = [actual, expected].map((value) => JSON.stringify(value));
  if (a !== b) throw new Error(`${a} is not ${b}`);
}

const bytesOf = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const TABLE = `id;town;mass;day\r\n${'7;"Łódź ""🙂""";4,5;2024-02-29\r\n'.repeat(9000)}`;
const LAST = { id: 7, town: 'Łódź "🙂"', mass: 4.5, day: new Date("2024-02-29") };

/** Gives the names of the checks that passed, and throws at the first that does not. */
export async function runSmoke(lib, scanner) {
  const { parse, pipe, readCsv, toArray } = lib;
  const checks = {
    async scanner() {
      same([
        ...new Set(
          (await toArray(pipe(TABLE, lib.tokenize({ delimiter: ";" })))).map((block) =>
            block.scanner
          ),
        ),
      ], [scanner]);
    },
    records() {
      const records = parse(new TextEncoder().encode(TABLE), { header: true, types: "columns" });
      same([records.length, records.at(-1)], [9000, LAST]);
    },
    columns() {
      const masses = lib.parseColumns(TABLE).columns[2];
      same([masses instanceof Float64Array, masses[8999]], [true, 4.5]);
    },
    async batches() {
      const batches = await toArray(pipe(new TextEncoder().encode(TABLE), lib.readColumns()));
      same(batches.at(-1).columns.map((column) => column.at(-1)), Object.values(LAST));
    },
    async splits() {
      const bytes = new TextEncoder().encode(TABLE);
      const read = (start, end) => bytes.subarray(start, end);
      const splits = await lib.planSplits({ size: bytes.length, read }, { parts: 3, header: true });
      const rows = splits.flatMap(({ start, end, options }) => parse(read(start, end), options));
      same([splits.length, rows.length], [3, 9000]);
    },
    reports() {
      const report = "Stock\n\npart,sum\nbolt,USD 4.50\nnut,USD 7\nTotal,USD 11.50\n";
      const records = parse(report, { header: true, table: 0, types: { sum: "number" } });
      same(records.map(({ sum }) => sum), [4.5, 7]);
    },
    writing() {
      same(lib.stringify(parse(TABLE), { delimiter: ";", trailingNewline: true }), TABLE);
    },
    encodings() {
      same(parse(bytesOf("a;b\ncaf\xe9;\x805")), [["a", "b"], ["café", "€5"]]);
      same(parse(bytesOf("a;b\n1;\xcc\xee\xf1\xea\xe2\xe0"))[1], ["1", "Москва"]);
      same(parse(bytesOf("a;b\n1;\xa3\xf3d\x9f"))[1], ["1", "Łódź"]);
      same(parse(bytesOf("a;b\r\n1;\x93\x8c\x8b\x9e\r\n\x1a")).slice(1), [["1", "東京"]]);
      same(parse(bytesOf("a;b\n1;\xb1\xb1\xbe\xa9\xca\xd0"))[1], ["1", "北京市"]);
      same(parse(bytesOf("\xfe\xff\0a\0,\x67\x71")), [["a", "東"]]);
    },
    standardEncodings: () => checkEncodings(lib, same),
    errors() {
      const issues = [];
      parse('a,b\n1,"x\n', {
        onIssue: ({ code, line, column }) => issues.push(code, line, column),
      });
      same(issues, ["unclosed_quote", 2, 3]);
    },
    async webStreams() {
      const gzipped = new Blob([TABLE]).stream().pipeThrough(new CompressionStream("gzip"));
      const gunzip = lib.fromTransformStream(new DecompressionStream("gzip"));
      const rows = lib.toReadableStream(gunzip(gzipped)).pipeThrough(
        lib.toTransformStream(readCsv()),
      );
      same((await toArray(rows)).length, 9001);
    },
    async cancelling() {
      let cancelled = false;
      const endless = new ReadableStream({
        pull: (source) => source.enqueue("1,2\n"),
        cancel: () => void (cancelled = true),
      });
      same([await lib.first(pipe(endless, readCsv())), cancelled, endless.locked], [
        ["1", "2"],
        true,
        false,
      ]);
    },
  };
  for (const [name, check] of Object.entries(checks)) {
    try {
      await check();
    } catch (error) {
      throw new Error(`${name}: ${error.message.slice(0, 300)}`, { cause: error });
    }
  }
  return Object.keys(checks);
}
