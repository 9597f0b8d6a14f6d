import { align } from "./_align.ts";
import type { Settings } from "./_arguments.ts";
import { print } from "./_output.ts";
import { Input } from "./_peek.ts";
import { readStart } from "./_read_start.ts";
import { warn } from "./_terminal.ts";

export async function view(settings: Settings): Promise<void> {
  const input = new Input(settings.files[0]);
  const { names, rows, hasMore } = await readStart(input, settings, settings.rows);
  const cells = rows.map((row) => row.map((cell) => cell ?? ""));
  if (names.length > 0) await print([align([names, ...cells], true)]);
  if (hasMore) warn(`… more rows follow these ${rows.length}; pass --rows to see more`);
}
