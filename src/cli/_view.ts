import type { Settings } from "./_arguments.ts";
import { print } from "./_output.ts";
import { align, readStart } from "./_table.ts";

export async function view(settings: Settings): Promise<void> {
  const { names, rows } = await readStart(settings, settings.rows);
  if (names.length > 0) await print([align([names, ...rows], true)]);
}
