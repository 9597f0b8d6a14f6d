// Writes nested records with ten chosen columns, beside the usual packages. Usage: objects.ts
import { Parser } from "@json2csv/plainjs";
import { stringify as csvStringify } from "csv-stringify/sync";
import { parse, stringify } from "../mod.ts";

const orders = Array.from({ length: 100_000 }, (_, n) => ({
  id: n,
  status: ["open", "paid", "sent"][n % 3],
  buyer: {
    name: `Buyer ${n}`,
    email: `b${n}@example.org`,
    address: { street: `${n % 90} Elm Road, rear`, town: "Dale", zip: `${10000 + n % 9000}` },
  },
  sums: { net: n / 4, tax: n / 20 },
  item: { sku: `K${n.toString(36)}`, notes: ["unused"] },
}));
const columns = [
  ..."id status buyer.name buyer.email sums.net sums.tax item.sku".split(" "),
  ..."street town zip".split(" ").map((key) => `buyer.address.${key}`),
];

const CONTESTANTS = {
  rowflow: () => stringify(orders, { columns }),
  "csv-stringify": () => csvStringify(orders, { columns, header: true }),
  json2csv: () => new Parser({ fields: columns }).parse(orders),
};

const best: Record<string, number> = {};
const tables = new Set<string>();
for (let turn = 0; turn < 5; turn++) {
  for (const [name, write] of Object.entries(CONTESTANTS)) {
    const start = performance.now();
    const text = write();
    // Reading a character makes the engine join a string that was only concatenated.
    text.charCodeAt(text.length >> 1);
    best[name] = Math.min(best[name] ?? Infinity, performance.now() - start);
    if (turn === 0 && tables.add(JSON.stringify(parse(text))).size > 1) {
      throw new Error(`${name} differs`);
    }
  }
}
for (const [name, ms] of Object.entries(best)) {
  console.log(`${name}: ${ms.toFixed(0)} ms, ${(ms / best.rowflow!).toFixed(2)} times as long`);
}
