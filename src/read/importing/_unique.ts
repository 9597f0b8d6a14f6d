import { hasTag } from "../../stream/helpers/inspect.ts";
import { copy } from "../../stream/helpers/strings.ts";
import { isBlank, isEmptyValue } from "../../core/cells/filled.ts";
import { createIssue, quoted } from "../../core/issues/create_issue.ts";
import type { Issue } from "../../core/issues/csv_error.ts";
import { headingOf, positionOfCell, spellingOf } from "../../core/rows/rescan.ts";
import type { RowTrace } from "../../core/rows/row_group.ts";
import { toFormat } from "../../core/types/column_type.ts";
import { typeIn } from "../../core/types/options.ts";
import { getterOf } from "../../core/writing/paths.ts";
import type { ImportOptions } from "./options.ts";

/** Engines refuse a `Map` of more than 2²⁴ entries. */
const MOST_PER_MAP = 1 << 23;

/** The line on which each value was first seen. */
class FirstLines {
  readonly #maps = [new Map<unknown, number>()];

  get(key: unknown): number | undefined {
    return this.#maps.find((map) => map.has(key))?.get(key);
  }

  add(key: unknown, line: number): void {
    if (this.#maps.at(-1)!.size === MOST_PER_MAP) this.#maps.push(new Map());
    this.#maps.at(-1)!.set(typeof key === "string" ? copy(key) : key, line);
  }
}

/** Gives a field's value, from a record or from the row that it was made of. */
type ValueGetter = (record: unknown, row: object) => unknown;

/** One entry of `unique`. */
interface Constraint {
  readonly names: readonly string[];
  readonly values: readonly ValueGetter[];
  readonly seen: FirstLines;
}

/** Remembers the records that were accepted, by the fields that `unique` lists. */
export class UniqueFields {
  readonly #constraints: readonly Constraint[];

  constructor({ unique = [], types }: ImportOptions) {
    const typeOf = (name: string) => toFormat(typeIn(types, name))?.type;
    this.#constraints = unique.map((entry) => {
      const names = [entry].flat();
      const values = names.map((name) => valueOf(name, typeOf(name) === "decimal"));
      return { names, values, seen: new FirstLines() };
    });
  }

  /** Gives the faults of a record that repeats another. One that has none is remembered. */
  admit(record: unknown, row: object, line: number, trace: () => RowTrace): Issue[] | undefined {
    const keys = this.#constraints.map(({ values }) =>
      keyOf(values.map((get) => get(record, row)))
    );
    const faults: Issue[] = [];
    this.#constraints.forEach(({ names, seen }, at) => {
      const first = seen.get(keys[at]);
      if (first !== undefined) faults.push(repeatIssue(names, trace(), first));
    });
    if (faults.length > 0) return faults;
    this.#constraints.forEach(({ seen }, at) => {
      if (keys[at] !== undefined) seen.add(keys[at], line);
    });
    return undefined;
  }
}

/** The record's value counts, as the schema has trimmed it. But a schema may also rename the field. */
function valueOf(name: string, isDecimal: boolean): ValueGetter {
  const get = getterOf(name);
  const [outer = name] = name.split(".");
  return (record, row) => {
    const hasField = outer in Object(record) || name in Object(record);
    const value = get(hasField ? record : row);
    return isDecimal && typeof value === "string" ? withoutLastZeros(value) : value;
  };
}

/** `1.50` and `1.5` are one amount. */
function withoutLastZeros(decimal: string): string {
  if (!decimal.includes(".")) return decimal;
  let end = decimal.length;
  while (decimal[end - 1] === "0") end--;
  return decimal.slice(0, decimal[end - 1] === "." ? end - 1 : end);
}

/** Equal values have equal keys. If one of them is empty, there is no key. */
function keyOf(values: readonly unknown[]): unknown {
  if (values.some(isBlankValue)) return undefined;
  const [first] = values;
  if (values.length === 1 && typeof first !== "object") return first;
  return `\0${JSON.stringify(values, withBigints)}`;
}

function withBigints(_key: string, value: unknown): unknown {
  if (typeof value === "bigint") return { bigint: `${value}` };
  return hasTag(value, "Set") || hasTag(value, "Map") ? [...value as Iterable<unknown>] : value;
}

function isBlankValue(value: unknown): boolean {
  return typeof value === "string" ? isBlank(value) : isEmptyValue(value);
}

function repeatIssue(names: readonly string[], trace: RowTrace, firstLine: number): Issue {
  const cells = names.map((name) => {
    const at = trace.layout.shape.names!.indexOf(name);
    const text = at < 0 ? "" : spellingOf(trace, at) ?? "";
    return { name, at, text, heading: headingOf(trace, at, name) };
  });
  const repeats = `${cells.length > 1 ? "are" : "is"} already on line ${firstLine}`;
  const inColumns = cells.map(({ text, name }) => `${quoted(text)} in column ${quoted(name)}`);
  const inHeadings = cells.map(({ text, heading }) => `${quoted(text)} in ${heading}`);
  const { name, at, text } = cells[0]!;
  return createIssue({
    code: "duplicate_value",
    cause: `${inColumns.join(" and ")} ${repeats}`,
    plainCause: `${inHeadings.join(" and ")} ${repeats}`,
    hint: "unique allows it only once",
    field: name,
    value: text,
  }, positionOfCell(trace, at < 0 ? undefined : at));
}
