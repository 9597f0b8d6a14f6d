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

  /** The column names, in order. */
  get headers(): readonly string[] {
    return [];
  }

  /** The cell in the column of that name. */
  get(name: string): Cell | undefined {
    return this[this.headers.indexOf(name)];
  }

  /** Changes the cell in the column of that name. Throws a `RangeError` if there is none. */
  set(name: string, value: Cell): void {
    const position = this.headers.indexOf(name);
    if (position < 0) throw new RangeError(`no column is named ${JSON.stringify(name)}`);
    this[position] = value;
  }

  /** The row as a plain record. */
  toObject(): Record<string, Cell> {
    return Object.fromEntries(this.headers.map((name, position) => [name, this[position]!]));
  }
}
