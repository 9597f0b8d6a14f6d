import { describe } from "../helpers/inspect.ts";

/** Like `JSON.stringify`, but a value that has no JSON throws rather than vanishes. */
export function jsonText(
  value: unknown,
  replacer?: (key: string, value: unknown) => unknown,
  space?: string | number,
): string {
  const text = JSON.stringify(value, replacer, space) as string | undefined;
  if (text === undefined) throw new TypeError(`${describe(value)} cannot be written as JSON`);
  return text;
}
