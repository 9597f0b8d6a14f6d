import { align } from "./_align.ts";
import type { Settings } from "./_arguments.ts";
import { print } from "./_output.ts";
import { readStart } from "./_read_start.ts";

export async function view(settings: Settings): Promise<void> {
  const { names, rows } = await readStart(settings, settings.rows);
  if (names.length > 0) await print([align([names, ...rows], true)]);
}
