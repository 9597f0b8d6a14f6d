/** Like `instanceof`, but also true for a value from another realm. */
export function hasTag(
  value: unknown,
  tag: "Date" | "Map" | "Set" | "Promise" | "ArrayBuffer" | "Object",
): boolean {
  return Object.prototype.toString.call(value) === `[object ${tag}]`;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

/** Names a value's type for an error message. */
export function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  return typeof value === "object" ? value.constructor?.name ?? "Object" : typeof value;
}

/** What a value's `toJSON` gives, or else the value itself. */
export function toJson(value: unknown): unknown {
  const own = (value as { toJSON?: unknown } | undefined)?.toJSON;
  return typeof own === "function" ? own.call(value, "") : value;
}
