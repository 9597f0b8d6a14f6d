import { align } from "./_align.ts";
import type { Settings } from "./_arguments.ts";
import { print } from "./_output.ts";
import type { Input } from "./_peek.ts";
import { importStart, readStart } from "./_read_start.ts";
import { tableInput } from "./_table_input.ts";
import { warn } from "./_terminal.ts";

export async function view(given: Settings): Promise<void> {
  const [input, settings] = await tableInput(given, given.rows + 1);
  const { names, rows, hasMore } = settings.auto
    ? await typedStart(input, settings)
    : await readStart(input, settings, settings.rows);
  if (names.length > 0) await print([align([names, ...rows.map((row) => row.map(shown))], true)]);
  if (hasMore) warn(`… more rows follow these ${rows.length}; pass --rows to see more`);
}

async function typedStart(input: Input, settings: Settings) {
  const { records, columns } = await importStart(input, settings);
  const names = columns.map(({ name }) => name);
  const rows = records.slice(0, settings.rows).map((record) => names.map((name) => record[name]));
  return { names, rows, hasMore: records.length > rows.length || !(await input.peek()).isWhole };
}

function shown(cell: unknown): string {
  return cell instanceof Date ? cell.toISOString().replace("T00:00:00.000Z", "") : `${cell ?? ""}`;
}
