// Exports as people save them, beside what a user would write by hand around a peer.
import Papa from "papaparse";
import { inferSchema, initParser } from "udsv";
import { z } from "zod";
import { importCsv, stringify } from "../mod.ts";
import { seeded } from "./workloads.ts";

/** How a country writes amounts and days, and the code that reads just that. */
interface Country {
  delimiter: string;
  spellAmount(amount: number): string;
  spellDay(day: Date): string;
  readAmount(cell: string): number;
  readDay(cell: string): Date;
}

function money(locale: string, currency: string): (amount: number) => string {
  return new Intl.NumberFormat(locale, { style: "currency", currency }).format;
}

function days(locale: string, options: Intl.DateTimeFormatOptions = {}): (day: Date) => string {
  return new Intl.DateTimeFormat(locale, { ...options, timeZone: "UTC" }).format;
}

function dayOf(year: string, month: string | number, day: string): Date {
  return new Date(Date.UTC(Number(year), Number(month) - 1, Number(day)));
}

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

const COUNTRIES: Record<string, Country> = {
  // 1.200,50 € and 25.03.2024
  germany: {
    delimiter: ";",
    spellAmount: money("de-DE", "EUR"),
    spellDay: days("de-DE", { dateStyle: "medium" }),
    readAmount: (cell) => Number(cell.slice(0, -2).replaceAll(".", "").replace(",", ".")),
    readDay: (cell) => dayOf(cell.slice(6), cell.slice(3, 5), cell.slice(0, 2)),
  },
  // $1,200.50 and 3/25/2024
  america: {
    delimiter: ",",
    spellAmount: money("en-US", "USD"),
    spellDay: days("en-US"),
    readAmount: (cell) => Number(cell.replace(/[$,]/g, "")),
    readDay(cell) {
      const [month, day, year] = cell.split("/");
      return dayOf(year!, month!, day!);
    },
  },
  // £1,200.50 and 25 Mar 2024
  britain: {
    delimiter: ",",
    spellAmount: money("en-GB", "GBP"),
    spellDay: (day) => `${day.getUTCDate()} ${MONTHS[day.getUTCMonth()]} ${day.getUTCFullYear()}`,
    readAmount: (cell) => Number(cell.replace(/[£,]/g, "")),
    readDay(cell) {
      const [day, month, year] = cell.split(" ");
      return dayOf(year!, MONTHS.indexOf(month!) + 1, day!);
    },
  },
};

export const SPELT_WORKLOADS: string[] = Object.keys(COUNTRIES);

const ITEMS = ["hexagon bolt", "washer", "wing nut", "steel hinge", "wood screw", "dowel"];

/** Orders of two years, in UTF-8, of about this many bytes. */
function ordersOf({ delimiter, spellAmount, spellDay }: Country, size: number): Uint8Array {
  const random = seeded();
  const below = (limit: number) => Math.floor(random() * limit);
  const lines = [["order", "placed", "item", "count", "amount", "customer"].join(delimiter)];
  for (let length = 0; length < size; length += lines.at(-1)!.length + 1) {
    const placed = spellDay(new Date(Date.UTC(2023, 0, 1 + below(730))));
    const amount = spellAmount((below(600_000) - 50_000) / 100);
    const customer = `K-${below(1e6).toString(36)}`;
    const row = [10_000 + lines.length, placed, ITEMS[below(6)], 1 + below(40), amount, customer];
    lines.push(stringify([row], { delimiter, escapeFormulas: false }));
  }
  return new TextEncoder().encode(`${lines.join("\n")}\n`);
}

const ORDER = z.object({
  order: z.number(),
  placed: z.date(),
  item: z.string(),
  count: z.number(),
  amount: z.number(),
  customer: z.string(),
});

/** Each gives the records. */
export function speltContestants(
  job: "export" | "upload",
  workload: string,
  size: number,
): Record<string, () => unknown[] | Promise<unknown[]>> {
  const country = COUNTRIES[workload]!;
  const bytes = ordersOf(country, size);
  const byHand = (cells: Record<string, string>) => ({
    order: Number(cells.order),
    placed: country.readDay(cells.placed!),
    item: cells.item,
    count: Number(cells.count),
    amount: country.readAmount(cells.amount!),
    customer: cells.customer,
  });
  if (job === "export") {
    return {
      rowflow: async () => (await importCsv(bytes)).records,
      uDSV() {
        const text = new TextDecoder().decode(bytes);
        return initParser(inferSchema(text)).stringObjs<Record<string, string>>(text).map(byHand);
      },
    };
  }
  return {
    rowflow: async () => (await importCsv(bytes, { schema: ORDER })).records,
    PapaParse() {
      const text = new TextDecoder().decode(bytes);
      const { data } = Papa.parse(text, { header: true, skipEmptyLines: true });
      return data.map((cells: Record<string, string>) => ORDER.safeParse(byHand(cells)).data);
    },
  };
}
