// Copies of records in another form.
import { copy, times, toJson } from "../../stream/helpers/basics.ts";
import { isEmptyValue } from "../../core/cells/text.ts";
import { createError, type CsvError, quoted } from "../../core/issues/issues.ts";
import { CsvRow, isIndexed } from "../../core/rows/csv_row.ts";
import { OwnRows } from "../../core/rows/own_rows.ts";
import { checkRow } from "../../core/rows/shape.ts";

/** How many objects and lists may lie inside each other. */
const MOST_LEVELS = 100;

/** `index` is the record's place from 0, as `map` gives it. */
function nestingError(
  problem: string,
  field: string,
  row: object,
  index: number | undefined,
): CsvError {
  const place = new OwnRows().traceOf(row);
  const count = (index ?? 0) + 1;
  const { line, record } = place.isCounted ? { line: count, record: count } : place;
  const cause = `record ${record} ${problem} at ${quoted(field)}`;
  return createError(
    { code: "invalid_value", cause, namesPlace: true, field },
    { line, column: 1, record, excerpt: "" },
  );
}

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

/**
 * Copies a cell, row or record into memory of its own. A cell is a slice of the chunk that it came
 * from, and engines keep that whole chunk for it. So detach what you keep of a file that you mostly
 * drop.
 *
 * @example
 * ```ts
 * import { detach, filter, map, pipe, readCsv, toArray } from "@rowflow/csv";
 *
 * const failures = await toArray(pipe(
 *   "state,note\nok,fine\nfailed,the disk is full",
 *   readCsv({ header: true }),
 *   filter((row) => row.state === "failed"),
 *   map(detach),
 * ));
 * ```
 */
export function detach<T>(value: T): T {
  if (typeof value === "string") return copy(value) as T;
  if (value instanceof CsvRow) return (value.constructor as typeof CsvRow).from(value, detach) as T;
  if (Array.isArray(value)) return value.map(detach) as T;
  const isRecord = typeof value === "object" && value !== null &&
    isPlainPrototype(Object.getPrototypeOf(value));
  if (!isRecord) return value;
  return Object.fromEntries(Object.entries(value).map(([key, cell]) => [key, detach(cell)])) as T;
}

/** Whether it is the `Object.prototype` of this realm or another. */
function isPlainPrototype(prototype: object | null): boolean {
  return prototype !== null && Object.getPrototypeOf(prototype) === null;
}
