import { isBlank, type Row } from "../../core/cells/filled.ts";
import type { HeaderOptions } from "../../core/headers/options.ts";
import { createError, optionsError, quoted } from "../../core/issues/create_issue.ts";
import type { Advice } from "../../core/issues/finding.ts";
import { looseName, madeUpName, renamed, uniqueNames } from "../../core/rows/names.ts";
import { positionOfCell } from "../../core/rows/rescan.ts";
import type { RowTrace } from "../../core/rows/row_group.ts";

/**
 * Where a field's column is.
 *
 * @internal
 */
export type Heading = string | readonly string[] | number | null;

/** A column that the caller has named. */
export interface Field {
  readonly name: string;
  readonly isOptional: boolean;
  /** Where the caller says that it is. */
  readonly heading: Heading | undefined;
  /** For a nested object: the fields within it. Its own column counts only if they have none. */
  readonly parts: readonly string[];
}

/** Whether a file must have its column. That of a nested object is never needed. */
export function isRequired({ isOptional, parts }: Field): boolean {
  return !isOptional && parts.length === 0;
}

/** Where the fields are under one header. */
export interface Placement {
  /** The name that each column is to have. */
  readonly names: string[];
  readonly positions: ReadonlyMap<string, number>;
  /** The fields that have no column. A nested object is not listed, but its parts are. */
  readonly missing: readonly Field[];
  /** The columns that match a field which an earlier one has matched. */
  readonly clashes: readonly { readonly field: Field; readonly position: number }[];
}

/** One optional name may just be a word of the data. */
const LEAST_OPTIONAL_NAMES = 2;

/** Finds the caller's fields among the headings of one file. */
export class Matcher {
  readonly fields: readonly Field[];
  readonly #byName: ReadonlyMap<string, Field>;
  readonly #rename: HeaderOptions["rename"];
  readonly #isLoose: boolean;
  /** The fields by each key that they answer to. Those that share one answer only to their names. */
  readonly #byKey = new Map<string, Field | "shared">();
  readonly #byPosition = new Map<number, Field>();
  /** The fields that have a position or none, by the keys of their own names. */
  readonly #placedByKey = new Map<string, Field>();
  #hasFirstHeader = false;

  constructor(fields: readonly Field[], options: Pick<HeaderOptions, "rename" | "looseNames">) {
    this.fields = fields;
    this.#byName = new Map(fields.map((field) => [field.name, field]));
    this.#rename = options.rename;
    this.#isLoose = options.looseNames === true;
    for (const field of fields) {
      const key = this.#keyOf(field.name);
      if (answersToName(field)) this.#byKey.set(key, this.#byKey.has(key) ? "shared" : field);
      else this.#placedByKey.set(key, field);
    }
    // What `headings` says outranks the name of another field.
    const byFurtherName = new Map<string, Field>();
    for (const field of fields) {
      const { heading } = field;
      if (typeof heading === "number") claim(this.#byPosition, heading, field, `${heading}`);
      for (const name of furtherNames(field)) {
        claim(byFurtherName, this.#keyOf(name), field, quoted(name));
      }
    }
    for (const [key, field] of byFurtherName) this.#byKey.set(key, field);
  }

  /**
   * How many fields a row names. It is 0 if that is too few for a header. A field that has a position
   * counts by its name all the same, so that an import finds the header that its preview has shown.
   */
  countNames(row: Row): number {
    if (this.fields.length === 0) return 0;
    const found = new Map<string, number>();
    this.#renamed(row).forEach((name, position) => {
      const key = this.#keyOf(name);
      const field = this.#fieldNamed(name, key) ?? this.#placedByKey.get(key);
      if (field) found.set(field.name, position);
    });
    // This is asked of many rows of data.
    if (found.size === 0) return 0;
    const required = this.fields.filter(isRequired);
    const sought = required.filter((field) => !this.#placedByKey.has(this.#keyOf(field.name)));
    const needed = new Set(sought.length > 0 ? sought : required);
    if (this.#missingFrom(found).some((field) => needed.has(field))) return 0;
    if (sought.length > 0 || found.size >= LEAST_OPTIONAL_NAMES) return found.size;
    // A lone name may be a word of the data, unless it is where its field is said to be.
    return required.some(({ name, heading }) => found.get(name) === heading) ? found.size : 0;
  }

  place(header: Row): Placement {
    const given = this.#renamed(header);
    const positions = new Map<string, number>();
    const clashes: Placement["clashes"][number][] = [];
    given.forEach((name, position) => {
      const field = this.#byPosition.get(position) ?? this.#fieldNamed(name);
      if (!field) return;
      const first = positions.get(field.name);
      if (first === undefined) positions.set(field.name, position);
      else if (this.#isLoose || given[first] !== name) clashes.push({ field, position });
    });
    this.#placeMadeUpNames(given, positions);
    for (const { name, parts } of this.fields) {
      if (parts.some((part) => positions.has(part))) positions.delete(name);
    }
    return {
      names: this.#namesOf(given, positions),
      positions,
      missing: this.#missingFrom(positions),
      clashes: clashes.filter(({ field }) => positions.has(field.name)),
    };
  }

  /**
   * A position is meant for the file's first header. From then on it stands for the heading that was
   * there, so that a later header may have the columns in another order.
   */
  takeFirstHeader(header: Row): void {
    if (this.#hasFirstHeader || this.#byPosition.size === 0) return;
    this.#hasFirstHeader = true;
    const keys = this.#renamed(header).map((name) => this.#keyOf(name));
    for (const [position, field] of this.#byPosition) {
      const key = keys[position];
      if (!key?.trim() || keys.indexOf(key) !== keys.lastIndexOf(key)) continue;
      this.#byKey.set(key, field);
      this.#byPosition.delete(position);
      this.#placedByKey.delete(this.#keyOf(field.name));
    }
  }

  #keyOf(name: string): string {
    return this.#isLoose ? looseName(name) : name;
  }

  #renamed(row: Row): string[] {
    return row.map((name, position) => renamed(this.#rename, name, position));
  }

  #fieldNamed(name: string, key = this.#keyOf(name)): Field | undefined {
    const field = this.#byKey.get(key);
    return field === "shared" ? this.#namesake(name) : field;
  }

  #namesake(name: string): Field | undefined {
    const field = this.#byName.get(name);
    return field && answersToName(field) ? field : undefined;
  }

  /** A field may be called as a column is that has no name of its own: `column_3`, or `price_2`. */
  #placeMadeUpNames(given: readonly string[], positions: Map<string, number>): void {
    const taken = new Set(positions.values());
    given.map(uniqueNames(given)).forEach((name, position) => {
      const isFree = name !== given[position] && !taken.has(position) && !positions.has(name);
      if (isFree && this.#namesake(name)) positions.set(name, position);
    });
  }

  #missingFrom(found: { has(name: string): boolean }): Field[] {
    const wholes = this.fields.filter(({ name, parts }) => parts.length > 0 && found.has(name));
    const covered = new Set(wholes.flatMap(({ parts }) => parts));
    return this.fields.filter(({ name, parts }) =>
      parts.length === 0 && !found.has(name) && !covered.has(name)
    );
  }

  /** A column that has the name of a field, but is not that field, gets another name. */
  #namesOf(given: readonly string[], positions: ReadonlyMap<string, number>): string[] {
    const fieldNames = [...this.#byName.keys()];
    const uniqueName = uniqueNames([...fieldNames, ...given]);
    fieldNames.forEach(uniqueName);
    const names = given.map((name, position) => {
      const own = isBlank(name) ? madeUpName(position) : name;
      const isRepeat = given[positions.get(name) ?? -1] === name;
      return this.#byName.has(own) && !isRepeat ? uniqueName(own, position) : name;
    });
    for (const [name, position] of positions) names[position] = name;
    return names;
  }
}

/** Throws if two headings match one field. `advice` is what helps besides renaming one. */
export function refuseClashes(
  { clashes: [clash], positions }: Placement,
  header: Row,
  trace: RowTrace,
  ...advice: Advice[]
): void {
  if (!clash) return;
  const { field: { name }, position } = clash;
  const both = [positions.get(name)!, position].map((at) => quoted(header[at]!));
  throw createError({
    code: "duplicate_header",
    cause: `both ${both.join(" and ")} match ${quoted(name)}`,
    advice: [{ action: "rename one of them" }, ...advice],
  }, positionOfCell(trace, position));
}

function answersToName({ heading }: Field): boolean {
  return heading !== null && typeof heading !== "number";
}

export function furtherNames({ heading }: Field): readonly string[] {
  if (typeof heading === "string") return [heading];
  return typeof heading === "object" && heading !== null ? heading : [];
}

function claim<Key>(owners: Map<Key, Field>, key: Key, field: Field, shown: string): void {
  const owner = owners.get(key) ?? field;
  if (owner !== field) {
    throw optionsError(
      `headings gives ${shown} to both ${quoted(owner.name)} and ${quoted(field.name)}`,
    );
  }
  owners.set(key, field);
}
