import { describe, isBytes } from "../stream/_sources.ts";

export function checkText(chunk: unknown): string {
  if (typeof chunk === "string") return chunk;
  const hint = isBytes(chunk) ? "; put decodeText() before this stage" : "";
  throw new TypeError(`expected text, not ${describe(chunk)}${hint}`);
}
