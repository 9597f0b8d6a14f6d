import { isBytes } from "../helpers/bytes.ts";
import { describe } from "../helpers/inspect.ts";

export function checkText(chunk: unknown): string {
  if (typeof chunk === "string") return chunk;
  const hint = isBytes(chunk) ? "; put decodeText() before this stage" : "";
  throw new TypeError(`expected text, not ${describe(chunk)}${hint}`);
}
