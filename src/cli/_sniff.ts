import { inferSchema, type TypeFormat, type TypeName } from "../../mod.ts";
import { align } from "./_align.ts";
import type { Settings } from "./_arguments.ts";
import { print } from "./_output.ts";
import { readStart } from "./_read_start.ts";
import { visible } from "./_terminal.ts";

const SAMPLE_ROWS = 1000;

export async function sniff(settings: Settings): Promise<void> {
  const { dialect, names, rows } = await readStart(settings, SAMPLE_ROWS);
  const { nullValues, reading: { decimal, dateOrder } } = settings;
  const schema = inferSchema(rows, { nullValues, decimal, dateOrder });
  const types = names.map((name) =>
    [name, Object.hasOwn(schema, name) ? schema[name]! : "string"] as const
  );
  if (settings.json) {
    const text = JSON.stringify({ ...dialect, types: Object.fromEntries(types) }, null, 2);
    return print(text.split("\n").map((line) => `${visible(line)}\n`));
  }
  const facts = Object.entries(dialect).map((
    [name, value],
  ) => [name, JSON.stringify(value) ?? "any"]);
  const columns = types.map(([name, type]) => [name, describeType(type)]);
  await print([align(facts), "\n", align([["column", "type"], ...columns], true)]);
}

function describeType(format: TypeName | TypeFormat): string {
  if (typeof format === "string") return format;
  const { type, ...spelling } = format;
  return [type, ...Object.entries(spelling).map(([name, mark]) => `${name} "${mark}"`)].join(", ");
}
