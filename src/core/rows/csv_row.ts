import { sameItems } from "../../stream/helpers/basics.ts";
import { fill, isPosition, positionIn, type Shape } from "./shape.ts";

/**
 * A row that is a real array and also answers to its column names, for reading and writing. A name
 * that an array already uses, such as `length`, `map` or `0`, needs `get` and `set`.
 *
 * @example
 * ```ts
 * import { parse } from "@rowflow/csv";
 *
 * for (const row of parse("part,length\nbolt,40", { header: true, indexed: true })) {
 *   console.log(row[0], row["part"], row.get("length")); // bolt bolt 40
 * }
 * ```
 */
export class CsvRow<Cell = string> extends Array<Cell> {
  /** Methods such as `map` and `slice` give plain arrays. */
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }

  /**
   * Makes a row from its cells and the names of their columns. Throws a `RangeError` unless there
   * is one name for each cell, and no name twice.
   *
   * @example
   * ```ts
   * import { CsvRow } from "@rowflow/csv";
   *
   * CsvRow.fromCells(["bolt", 4], ["part", "qty"]).qty; // 4
   * ```
   */
  static fromCells<Cell, const Name extends string>(
    cells: Iterable<Cell>,
    names: readonly Name[],
  ): CsvRow<Cell> & Record<Exclude<Name, keyof CsvRow>, Cell> {
    if (!sameItems(names, lastClass?.prototype.headers)) {
      if (new Set(names).size < names.length) throw new RangeError("a name is repeated");
      lastClass = rowClass(names);
    }
    const row = new lastClass!();
    for (const cell of cells) row.push(cell);
    if (row.length === names.length) return row as never;
    throw new RangeError(`there are ${row.length} cells for ${names.length} names`);
  }

  /** The column names, in order. */
  get headers(): readonly string[] {
    return [];
  }

  /** The cell in the column of that name. */
  get(name: string): Cell | undefined {
    return this[positionIn(this.headers, name)];
  }

  /** Changes the cell in the column of that name. Throws a `RangeError` if there is none. */
  set(name: string, value: Cell): void {
    const position = positionIn(this.headers, name);
    if (position < 0) throw new RangeError(`no column is named ${JSON.stringify(name)}`);
    this[position] = value;
  }

  /** The row as a plain record. */
  toObject(): Record<string, Cell> {
    return Object.fromEntries(this.headers.map((name, position) => [name, this[position]!]));
  }
}

/** Rows that are made one after another mostly have the same names. */
let lastClass: typeof CsvRow<unknown> | undefined;

/** Each header gets a subclass, with an accessor on its prototype for each name. */
function rowClass(names: readonly string[]): typeof CsvRow<unknown> {
  const headers = Object.freeze([...names]);
  class Row extends CsvRow<unknown> {
    override get headers(): readonly string[] {
      return headers;
    }
  }
  Object.defineProperty(Row, "name", { value: "CsvRow" });
  names.forEach((name, position) => {
    if (name in Row.prototype || isPosition(name)) return;
    Object.defineProperty(Row.prototype, name, {
      get(this: Row) {
        return this[position];
      },
      set(this: Row, value) {
        this[position] = value;
      },
    });
  });
  return Row;
}

export function indexedShape(names: readonly string[]): Shape {
  const Row = rowClass(names);
  return { names: Row.prototype.headers, build: (cells) => fill(new Row(), cells) };
}

/** Whether a row is a `CsvRow`. Asking so keeps that class out of a program that has none. */
export function isIndexed(row: object): row is CsvRow<unknown> {
  return Array.isArray(row) && "toObject" in row;
}
