import { map } from "../combinators/map.ts";
import type { BuiltInStage } from "../stages/stage.ts";
import { checkText } from "./_check_text.ts";

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/**
 * Makes text safe inside an HTML element or a quoted attribute.
 *
 * @example
 * ```ts
 * import { escapeHtml, pipe, toText } from "@rowflow/csv";
 *
 * escapeHtml("a < b"); // "a &lt; b"
 * await toText(pipe(["<", ">"], escapeHtml())); // "&lt;&gt;"
 * ```
 */
export function escapeHtml(text: string): string;
/** Without an argument, makes a stage that escapes each chunk. */
export function escapeHtml(): BuiltInStage<string, string>;
export function escapeHtml(...args: [string?]): string | BuiltInStage<string, string> {
  if (args.length === 0) return map((chunk: string) => escapeHtml(chunk));
  return checkText(args[0]).replace(/[&<>"']/g, (character) => ENTITIES[character]!);
}
