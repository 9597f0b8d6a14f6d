// Shows that ten times the input costs about ten times the time, for awkward input too.
// Usage: scaling.ts [PATTERN]
import { batch, CsvError, pipe, readCsv, type ReadOptions } from "../mod.ts";

/**
 * The smaller size, if it is not 1 MB. One long string is cheap only while it fits a cache, so those
 * shapes start beyond that. Tiny tables would take a quarter of an hour.
 */
const MEGABYTES: Record<string, number> = {
  "a huge field": 6,
  "an endless line": 6,
  "doubled quotes": 4,
  "tiny tables": 0.1,
};
const TABLE = "a,b,c\n".repeat(200);
const fill = (piece: string, size: number) => piece.repeat(size / piece.length);

const SHAPES: Record<string, (size: number) => string> = {
  "ordinary rows": (size) => fill("1,two,3.5\n", size),
  "an unclosed quote": (size) => `${TABLE}1,"${fill("1,two,3.5\n", size)}`,
  "a huge field": (size) => `${TABLE}1,"${fill("x", size)}",3\n`,
  "doubled quotes": (size) => `${TABLE}1,"${fill('""', size)}",3\n`,
  "quotes that never close": (size) => fill('1,"two,3.5\n', size),
  "stray quotes, closed at the end": (size) => `${TABLE}${fill('1,"two,3.5\n', size)}x"\n`,
  "inch marks on every row": (size) => fill('1,3" nail,3.5\n', size),
  "an endless line": (size) => fill("x", size),
  "an endless line of fields": (size) => fill("x,", size),
  "rows that do not fit": (size) => TABLE + fill('1,,two,3\n1;2;3\n1,"x,"y"\n', size),
  "comment lines": (size) => fill("# note\n", size),
  "tiny tables": (size) => fill("a,b\n1,2\n3,4\n\nc,d\n5,6\n7,8\n\n", size),
  "notes under a table": (size) => `a,b,c\n1,2,3\n4,5,6\n${fill("Source: the books\n", size)}`,
  "subtotals": (size) => `a,b,c\n${fill("x,y,12\nx,y,30\nTotal,,42\n", size)}`,
};

const SETTINGS: ReadOptions[] = [{}, { repair: true }, { header: true, table: "all" }];

async function time(text: string, options: ReadOptions): Promise<[ms: number, end: string]> {
  const bytes = new TextEncoder().encode(text);
  function* chunks() {
    for (let at = 0; at < bytes.length; at += 4096) yield bytes.subarray(at, at + 4096);
  }
  let best = Infinity;
  let end = "";
  for (let run = 0; run < 3; run++) {
    const start = performance.now();
    try {
      for await (const _ of pipe(chunks(), readCsv({ ...options, onIssue() {} }), batch()));
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      end = `, ${error.code}`;
    }
    best = Math.min(best, performance.now() - start);
  }
  return [best, end];
}

console.log(
  "| Input | MB | Time | With `repair` | With `table` |\n| --- | --- | --- | --- | --- |",
);
for (const [name, make] of Object.entries(SHAPES)) {
  if (!new RegExp(Deno.args[0] ?? "").test(name)) continue;
  const megabytes = MEGABYTES[name] ?? 1;
  const cells = [`${megabytes} → ${10 * megabytes}`];
  for (const options of SETTINGS) {
    const [small] = await time(make(megabytes * 1e6), options);
    const [large, end] = await time(make(megabytes * 1e7), options);
    cells.push(
      `${small.toFixed(0)} → ${large.toFixed(0)} ms (${(large / small).toFixed(1)}×${end})`,
    );
  }
  console.log(`| ${name} | ${cells.join(" | ")} |`);
}
