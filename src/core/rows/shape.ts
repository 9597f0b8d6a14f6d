import { describe } from "../../stream/helpers/inspect.ts";
import { type CsvRow, rowClass } from "./csv_row.ts";

/** How cells are put together: as a plain array, a record or a `CsvRow`. */
export interface Shape {
  readonly names?: readonly string[];
  /** The keys, if rows are records. */
  readonly keys?: readonly string[];
  /** Whether a record lists its keys in another order. */
  readonly isReordered?: boolean;
  /** Takes over the array of cells. */
  build(cells: unknown[]): object;
}

export const ARRAY: Shape = { build: (cells) => cells };

export function recordShape(names: readonly string[]): Shape {
  // Assigning to `__proto__` would set the prototype.
  const build = names.includes("__proto__")
    ? (cells: unknown[]) => Object.fromEntries(names.map((name, at) => [name, cells[at]]))
    : (cells: unknown[]) => {
      const record: Record<string, unknown> = {};
      for (let at = 0; at < names.length; at++) record[names[at]!] = cells[at];
      return record;
    };
  return { names, keys: names, isReordered: names.some(isNumeral), build };
}

export function indexedShape(names: readonly string[]): Shape {
  const Row = rowClass(names);
  return { names: Row.prototype.headers, build: (cells) => fill(new Row(), cells) };
}

/** Whether a row is a `CsvRow`. Asking so keeps that class out of a program that has none. */
export function isIndexed(row: object): row is CsvRow<unknown> {
  return Array.isArray(row) && "toObject" in row;
}

export function isNumeral(name: string): boolean {
  return name.charCodeAt(0) <= 0x39 && /^\d+$/.test(name);
}

/** Spreading or slicing is many times slower where either is a `CsvRow`. */
export function fill(row: unknown[], cells: readonly unknown[]): unknown[] {
  for (let at = 0; at < cells.length; at++) row[at] = cells[at];
  return row;
}

export function checkRow<Row>(row: Row): Row & object {
  if (typeof row === "object" && row !== null && !(Symbol.toStringTag in row)) return row;
  throw new TypeError(`expected rows as arrays or records, not ${describe(row)}`);
}
