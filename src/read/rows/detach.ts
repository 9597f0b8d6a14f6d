import { CsvRow } from "../../core/rows/csv_row.ts";
import { copy } from "../../stream/helpers/strings.ts";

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
