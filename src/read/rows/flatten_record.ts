import { checkRow, isIndexed } from "../../core/rows/shape.ts";
import { toJson } from "../../stream/helpers/inspect.ts";
import { MOST_LEVELS, nestingError } from "./_nesting.ts";

/**
 * Turns nested objects and lists into one record with dotted keys. Dates and other values stay as
 * they are. It throws `invalid_value` for a circle, for more than 100 levels, and for two values
 * that would get one key. `index` places the record in that error; `map` passes it by itself.
 *
 * @example
 * ```ts
 * import { flattenRecord } from "@rowflow/csv";
 *
 * flattenRecord({ buyer: { name: "Ash" }, tags: ["new"] }); // { "buyer.name": "Ash", "tags.0": "new" }
 * ```
 */
export function flattenRecord(record: object, index?: number): Record<string, unknown> {
  const flat = new Map<string, unknown>();
  const above: unknown[] = [];
  function add(value: unknown, path: string | undefined): void {
    const entries = entriesOf(value);
    const fail = (problem: string) => nestingError(problem, path ?? "", record, index);
    if (entries.length === 0) {
      if (flat.has(path!)) throw fail("has two values");
      if (path !== undefined) flat.set(path, value);
      return;
    }
    if (above.includes(value)) throw fail("holds itself");
    above.push(value);
    if (above.length > MOST_LEVELS) {
      throw fail(`is nested more than ${MOST_LEVELS} levels deep`);
    }
    for (const [key, part] of entries) add(part, path === undefined ? key : `${path}.${key}`);
    above.pop();
  }
  add(checkRow(record), undefined);
  return Object.fromEntries(flat);
}

/** None for a value that is one cell, such as a date, a `Map` or an empty list. */
function entriesOf(value: unknown): [string, unknown][] {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return [];
  const plain = isIndexed(value) ? value.toObject() : toJson(value);
  const isNested = Array.isArray(plain) ||
    Object.prototype.toString.call(plain) === "[object Object]";
  return isNested ? Object.entries(plain as object) : [];
}
