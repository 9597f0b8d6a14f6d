import { describe } from "../../stream/helpers/inspect.ts";
import { sameItems } from "../../stream/helpers/strings.ts";
import type { Settled } from "../settled.ts";
import { type CsvRow, rowClass } from "./csv_row.ts";
import { fileOf } from "./tracker.ts";

/** How cells are put together: as a plain array, a record or a `CsvRow`. */
export interface Shape {
  readonly names?: readonly string[];
  /** The keys, if rows are records. */
  readonly keys?: readonly string[];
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
  return { names, keys: names, build };
}

export function indexedShape(names: readonly string[]): Shape {
  const Row = rowClass(names);
  return { names: Row.prototype.headers, build: (cells) => fill(new Row(), cells) };
}

/** Whether a row is a `CsvRow`. Asking so keeps that class out of a program that has none. */
export function isIndexed(row: object): row is CsvRow<unknown> {
  return Array.isArray(row) && "toObject" in row;
}

/** A row's cells in the file's order, and the shape that builds another like it. */
export class Unpacker {
  #shape = ARRAY;

  /** `order` is the names that the row was made with, if it was made here. */
  unpack(row: object, order: readonly string[] | undefined): [unknown[], Shape] {
    if (isIndexed(row)) {
      if (this.#shape.names !== row.headers) {
        const Row = row.constructor as typeof CsvRow<unknown>;
        this.#shape = { names: row.headers, build: (cells) => fill(new Row(), cells) };
      }
      return [fill([], row), this.#shape];
    }
    if (Array.isArray(row)) return [[...row], ARRAY];
    const keys = keysOf(row, order);
    if (!sameItems(keys, this.#shape.keys)) this.#shape = recordShape(keys);
    return [keys.map((key) => (row as Record<string, unknown>)[key]), this.#shape];
  }
}

/** The names of a record's or `CsvRow`'s cells, in its file's order. A plain array has none. */
export function namesOf(row: object, settled: Settled = {}): readonly string[] | undefined {
  if (Array.isArray(row)) return isIndexed(row) ? row.headers : undefined;
  const keys = Object.keys(row);
  return startsWithNumber(keys) ? keysOf(row, fileOf(row, settled)?.names) : keys;
}

/** A record's own keys. An object lists names like `2024` first, and `order` puts them back. */
function keysOf(record: object, order: readonly string[] | undefined): readonly string[] {
  const keys = Object.keys(record);
  if (!order || !startsWithNumber(keys)) return keys;
  return [...new Set([...order.filter((name) => Object.hasOwn(record, name)), ...keys])];
}

function startsWithNumber([first = ""]: readonly string[]): boolean {
  return /^\d+$/.test(first);
}

/** Spreading or slicing is many times slower where either is a `CsvRow`. */
function fill(row: unknown[], cells: readonly unknown[]): unknown[] {
  for (let at = 0; at < cells.length; at++) row[at] = cells[at];
  return row;
}

export function checkRow<Row>(row: Row): Row & object {
  if (typeof row === "object" && row !== null && !(Symbol.toStringTag in row)) return row;
  throw new TypeError(`expected rows as arrays or records, not ${describe(row)}`);
}
