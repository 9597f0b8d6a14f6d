import { pathOf } from "../processes.ts";

/** The text of each fenced block of one language, in a page of the manual. */
export function blocksOf(page, language) {
  const fenced = new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm");
  return Array.from(Deno.readTextFileSync(pathOf(page)).matchAll(fenced), ([, text]) => text);
}
