// What `importCsv` costs beside `parse`, and how soon it refuses a bad upload. Usage: uploads.ts
import { importCsv, parse } from "../mod.ts";

const types = { id: "number", price: "number", day: "date" } as const;
const encoder = new TextEncoder();
const rowsOf = (price: (n: number) => string) =>
  Array.from({ length: 2000 }, (_, n) => `${n},part ${n},${price(n)},2024-03-${10 + n % 20}\n`)
    .join("");

async function* upload(rows: string, size: number) {
  yield encoder.encode("id,name,price,day\n");
  for (let sent = 0; sent < size; sent += rows.length) yield encoder.encode(rows);
}

async function best(run: () => unknown): Promise<number> {
  let least = Infinity;
  for (let turn = 0; turn < 4; turn++) {
    const start = performance.now();
    await run();
    least = Math.min(least, performance.now() - start);
  }
  return least;
}

if (Deno.args[0] === "bad") {
  const start = performance.now();
  const { code } = await importCsv(upload(rowsOf(() => "free"), 1e8), { types }).catch((error) =>
    error
  );
  console.log(
    `100 MB with a bad cell in every row: ${code} after ${
      (performance.now() - start).toFixed(0)
    } ms, in a heap of 256 MB`,
  );
} else {
  const args = ["run", "-A", "--v8-flags=--max-old-space-size=256", import.meta.filename!, "bad"];
  if (!(await new Deno.Command(Deno.execPath(), { args }).spawn().status).success) Deno.exit(1);
  const bytes = await new Blob(await Array.fromAsync(upload(rowsOf((n) => `${n}.25`), 5e7)))
    .bytes();
  for (const given of [types, "auto"] as const) {
    const settings = { header: true, table: 0, types: given, onIssue() {} } as const;
    const [own, plain] = [
      await best(() => importCsv(bytes, { types: given })),
      await best(() => parse(bytes, settings)),
    ];
    console.log(
      `50 MB, types ${JSON.stringify(given)}: ${own.toFixed(0)} ms, ${
        (own / plain).toFixed(2)
      } times as long as parse`,
    );
  }
}
