// The names of a row's cells, and the ways to put cells together.
import { describe } from "../../stream/helpers/basics.ts";

/** Gives the name of the column at a position. */
export type UniqueName = (given: string, position: number) => string;

/** The name of a column that has none. */
export function madeUpName(position: number): string {
  return `column_${position + 1}`;
}

export function isMadeUp(name: string): boolean {
  return /^column_\d+$/.test(name);
}

/** Makes names unique. Those that the header itself gives are never taken from their columns. */
export function uniqueNames(header: readonly string[]): UniqueName {
  const taken = new Set(header);
  /** By each name that is in use, the next suffix to try. */
  const suffixes = new Map<string, number>();
  return (given, position) => {
    const isBlank = given.trim() === "";
    const base = isBlank ? madeUpName(position) : given;
    let name = base;
    const isInUse = isBlank ? taken.has(base) : suffixes.has(base);
    if (isInUse) {
      let suffix = suffixes.get(base) ?? 2;
      while (taken.has(`${base}_${suffix}`)) suffix++;
      name = `${base}_${suffix}`;
      suffixes.set(base, suffix + 1);
    }
    taken.add(name);
    suffixes.set(name, 2);
    return name;
  };
}

/** What the option `rename` may be. */
export type Rename =
  | Readonly<Record<string, string>>
  | ((name: string, index: number) => string | undefined);

export function renamed(rename: Rename | undefined, name: string, index: number): string {
  if (typeof rename === "function") return String(rename(name, index) ?? name);
  return rename && Object.hasOwn(rename, name) ? rename[name]! : name;
}

/** Whether a key spells an array index. */
export function isPosition(key: string): boolean {
  return /^(?:0|[1-9]\d*)$/.test(key);
}

/** A longer text is nobody's name for a column, and would take long to loosen. */
const LONGEST_NAME = 1000;

/** A name without its case, accents, spaces and punctuation, unless that is all it has. */
export function looseName(name: string): string {
  if (name.length > LONGEST_NAME) return name;
  const plain = name.normalize("NFKD").toUpperCase().replace(
    /[\u0300-\u036f]|[^\p{L}\p{N}\p{M}]/gu,
    "",
  );
  return plain.replace(/[ŁØĐ]/g, (letter) => "LOD"["ŁØĐ".indexOf(letter)]!) || name.trim();
}

const positions = /* @__PURE__ */ new WeakMap<readonly string[], Map<string, number>>();

/** Like `indexOf` for unique names, but in constant time however wide the header is. */
export function positionIn(names: readonly string[], name: string): number {
  if (names.length < 32) return names.indexOf(name);
  if (!positions.has(names)) positions.set(names, new Map(names.map((name, at) => [name, at])));
  return positions.get(names)!.get(name) ?? -1;
}

/** An array of cells or a record. Bytes, maps, promises and token blocks are neither. */
export type RowLike =
  | readonly unknown[]
  | { readonly [name: string]: unknown }
  | (object & { readonly [Symbol.toStringTag]?: undefined });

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
