import { describe } from "../stream/_sources.ts";
import type { JsonOptions } from "./json.ts";

/** Like `JSON.stringify`, but a value that has no JSON throws rather than vanishes. */
export function toJson(value: unknown, { replacer, space }: JsonOptions): string {
  const text = JSON.stringify(value, replacer, space) as string | undefined;
  if (text === undefined) throw new TypeError(`${describe(value)} cannot be written as JSON`);
  return text;
}
