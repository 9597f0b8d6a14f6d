// Each way of reading, on tables of ordinary shapes, beside uDSV. Usage: shapes.ts [--save]
import { inferSchema, initParser } from "udsv";
import * as csv from "../mod.ts";
import { type Contestants, raceWarm } from "./race.ts";
import { ratio, type Times } from "./ratios.ts";
import { save } from "./results.ts";
import { seeded } from "./workloads.ts";

const ROWS = 20_000;
const TOWNS = ["Bergen", "Cork", "Graz", "Lille", "Porto", "Tartu", "Turin"];
const STATES = ["sent from the depot", "waiting for payment", "returned unopened", "delivered"];

type Delivery = Record<string, string | number>;

function deliveries(count: number): Delivery[] {
  const random = seeded();
  const below = (limit: number) => Math.floor(random() * limit);
  return Array.from({ length: count }, (_, at) => ({
    parcel: 100_000 + at,
    town: `${TOWNS[below(TOWNS.length)]} ${below(90) + 10}`,
    sent: new Date(Date.UTC(2023, 0, below(730))).toISOString().slice(0, 10),
    boxes: below(40),
    fee: (random() * 2000).toFixed(2),
    state: STATES[below(STATES.length)]!,
  }));
}

const written = (rows: object[]) => csv.stringify(rows, { newline: "\n", trailingNewline: true });

/** The table, with these cells in every `period`th row. */
function changed(period: number, cellsOf: (row: Delivery) => Delivery): string {
  return written(
    deliveries(ROWS).map((row, at) => (at + 1) % period === 0 ? { ...row, ...cellsOf(row) } : row),
  );
}

function wide(times: number): string {
  const all = deliveries(ROWS);
  const names = Array.from(
    { length: times },
    (_, turn) => Object.keys(all[0]!).map((name) => `${name}${turn}`),
  ).flat();
  const rows = Array.from(
    { length: ROWS / times },
    (_, at) => all.slice(at * times, (at + 1) * times).flatMap(Object.values),
  );
  return written([names, ...rows]);
}

/** Each has one trait that could take a reader off its fast path. */
const SHAPES: Record<string, () => string> = {
  "Plain": () => written(deliveries(ROWS)),
  "All quoted, with CRLF": () => csv.stringify(deliveries(ROWS), { quoteMode: "always" }),
  "Empty numbers and dates": () => changed(3, () => ({ sent: "", boxes: "", fee: "" })),
  "`NA` among numbers": () => changed(5, () => ({ fee: "NA" })),
  "Cells of several lines": () =>
    changed(4, ({ town }) => ({ state: `Left at "Gate 2",\n${town}` })),
  "Cyrillic": () =>
    changed(1, ({ boxes }) => ({ town: `Пловдив ${boxes}`, state: "изпратена от склада" })),
  "Only words": () =>
    changed(
      1,
      ({ town }) => ({ parcel: "letter", sent: "by rail", boxes: "some", fee: `paid in ${town}` }),
    ),
  "Times with a zone": () =>
    changed(1, ({ sent, boxes }) => ({ sent: `${sent} 09:${Number(boxes) + 10}:00+01:00` })),
  "120 columns": () => wide(20),
  "A space after each comma": () => written(deliveries(ROWS)).replaceAll(",", ", "),
};

async function count<Item>(
  items: AsyncIterable<Item>,
  sizeOf = (_item: Item) => 1,
): Promise<number> {
  let rows = 0;
  for await (const item of items) rows += sizeOf(item);
  return rows;
}

/** uDSV reads the whole text at once, also where this library streams. */
function contestantsFor(bytes: Uint8Array): Record<string, Contestants> {
  function uDSV(method: "stringObjs" | "typedObjs" | "typedCols"): number {
    const text = new TextDecoder().decode(bytes);
    const result = initParser(inferSchema(text))[method](text);
    return method === "typedCols" ? result[0].length : result.length;
  }
  const [strings, typed] = [() => uDSV("stringObjs"), () => uDSV("typedObjs")];
  const header = true;
  const stages = csv.compose(
    csv.detectDialect(),
    csv.tokenize(),
    csv.parseRows({ header }),
    csv.withHeaders(),
    csv.inferTypes({ types: "auto" }),
  );
  return {
    "`parse`": { rowflow: () => csv.parse(bytes, { header }).length, uDSV: strings },
    "`readCsv`": { rowflow: () => count(csv.pipe(bytes, csv.readCsv({ header }))), uDSV: strings },
    "Five stages": { rowflow: () => count(csv.pipe(bytes, stages)), uDSV: typed },
    "`importCsv`": {
      rowflow: async () => (await csv.importCsv(bytes)).records.length,
      uDSV: typed,
    },
    "`importRows`": {
      rowflow: () =>
        count(csv.pipe(bytes, csv.importRows()), (row) => row.status === "accepted" ? 1 : 0),
      uDSV: typed,
    },
    "`readColumns`": {
      rowflow: () => count(csv.pipe(bytes, csv.readColumns()), ({ length }) => length),
      uDSV: () => uDSV("typedCols"),
    },
  };
}

const times: Times = {};
for (const [shape, make] of Object.entries(SHAPES)) {
  const calls: Times[string] = times[`shape ${shape}`] = {};
  for (
    const [call, contestants] of Object.entries(contestantsFor(new TextEncoder().encode(make())))
  ) {
    calls[call] = await raceWarm(contestants, 1);
  }
  const shown = Object.entries(calls).map(([call, row]) =>
    `${call} ${ratio(row, "rowflow").toFixed(2)}×`
  );
  console.log(`${shape}: ${shown.join(", ")}`);
}
if (Deno.args.includes("--save")) await save("deno", times);
