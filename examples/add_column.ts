// Adds a column to a file of any size, in constant memory. Usage: add_column.ts [FILE]
import { csvCodec, encodeText, formatRows, map, pipe, readCsv, utf8, writeTo } from "../mod.ts";
import { openFile } from "../src/runtime/files/mod.ts";

const options = { header: true, types: { mass: "number" } } as const;

function withPounds<Order extends { mass: number | null }>(order: Order) {
  return { ...order, pounds: order.mass && Math.round(order.mass * 220.462) / 100 };
}

const input = await openFile(Deno.args[0] ?? new URL("orders.csv", import.meta.url));
const output = await Deno.makeTempFile({ suffix: ".csv" });
await pipe(
  input,
  readCsv(options),
  map(withPounds),
  formatRows(),
  encodeText(),
  writeTo((await Deno.create(output)).writable),
);
console.log(output);

// The same for a value in memory.
const codec = csvCodec(options).fuse(utf8);
const orders = codec.decode(utf8.encode("part,mass\nbolt,4.5"));
console.log(utf8.decode(codec.encode(orders.map(withPounds))));
