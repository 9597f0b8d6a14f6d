import { isEmptyValue } from "../../core/cells/filled.ts";
import type { CsvRow } from "../../core/rows/csv_row.ts";
import { checkRow, isIndexed } from "../../core/rows/shape.ts";
import { times } from "../../stream/helpers/numbers.ts";
import { MOST_LEVELS, nestingError } from "./_nesting.ts";

/** The keys under one prefix. As a `Map` it has no prototype that a header could reach. */
class Subtree extends Map<string, unknown> {}

/**
 * Turns a record with dotted keys into nested objects and lists, which undoes `flattenRecord`.
 * Indexes make a list only where they run from 0 without a gap. If a key has a value and also keys
 * below it, those stay dotted. More than 100 levels throw `invalid_value`.
 *
 * @example
 * ```ts
 * import { nestRecord } from "@rowflow/csv";
 *
 * nestRecord({ "buyer.name": "Ash", "tags.0": "new" }); // { buyer: { name: "Ash" }, tags: ["new"] }
 * ```
 */
export function nestRecord(record: object, index?: number): Record<string, unknown> {
  const entries = Object.entries(
    isIndexed(checkRow(record)) ? (record as CsvRow).toObject() : record,
  );
  const filled = new Set(entries.flatMap(([key, value]) => isEmptyValue(value) ? [] : key));
  const root = new Subtree();
  for (const [path, value] of entries) {
    const keys = path.split(".", MOST_LEVELS + 1);
    if (keys.length > MOST_LEVELS) {
      throw nestingError(`is nested more than ${MOST_LEVELS} levels deep`, path, record, index);
    }
    let branch = root;
    let start = 0;
    for (const key of keys.slice(0, -1)) {
      if (filled.has(path.slice(0, start + key.length))) break;
      if (!(branch.get(key) instanceof Subtree)) branch.set(key, new Subtree());
      branch = branch.get(key) as Subtree;
      start += key.length + 1;
    }
    // An empty cell gives way to the keys below it.
    if (!(branch.get(path.slice(start)) instanceof Subtree)) branch.set(path.slice(start), value);
  }
  return toObject(root);
}

function toObject(branch: Subtree): Record<string, unknown> {
  return Object.fromEntries(Array.from(branch, ([key, value]) => [key, toValue(value)]));
}

function toValue(value: unknown): unknown {
  if (!(value instanceof Subtree)) return value;
  const indexes = times(value.size, (at) => `${at}`);
  return indexes.every((at) => value.has(at))
    ? indexes.map((at) => toValue(value.get(at)))
    : toObject(value);
}
