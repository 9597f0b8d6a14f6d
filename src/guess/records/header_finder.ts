// Finds the header, and the caller's names in it.
import { times } from "../../stream/helpers/basics.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { hasValue } from "../../core/cells/kinds.ts";
import { isBlank, type Row } from "../../core/cells/text.ts";
import {
  headerFor,
  type HeaderOptions,
  listed,
  Namer,
  type Naming,
  plainNaming,
  spelt,
} from "../../core/headers/namer.ts";
import {
  type Advice,
  createError,
  createIssue,
  type CsvError,
  type IssueDetails,
  optionsError,
  quoted,
  START,
} from "../../core/issues/issues.ts";
import { indexedShape } from "../../core/rows/csv_row.ts";
import { missingError } from "../../core/rows/missing_columns.ts";
import { FEW_ROWS } from "../../core/rows/reporter.ts";
import {
  keepGroup,
  positionOfCell,
  type RowGroup,
  type RowTrace,
  traceAt,
} from "../../core/rows/row_group.ts";
import {
  isPosition,
  looseName,
  madeUpName,
  positionIn,
  recordShape,
  renamed,
  uniqueNames,
} from "../../core/rows/shape.ts";
import { toFormat, typeIn } from "../../core/types/column_type.ts";
import { typeEntries, type TypeOptions } from "../../core/types/type_table.ts";
import { findHead } from "../tables/head.ts";
import { DOUBTS, type RecordConfig, type TableState } from "./inspector.ts";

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
    // A repeated heading is no rival if it has a field of its own, such as `price_2`.
    const placed = new Set(clashes.length > 0 ? positions.values() : []);

    for (const { name, parts } of this.fields) {
      if (parts.some((part) => positions.has(part))) positions.delete(name);
    }
    return {
      names: this.#namesOf(given, positions),
      positions,
      missing: this.#missingFrom(positions),
      clashes: clashes.filter(({ field, position }) =>
        positions.has(field.name) && !placed.has(position)
      ),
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

// The columns that `types` and `select` ask for by name.

type Options = Pick<HeaderOptions, "select"> & Pick<TypeOptions, "types">;

export function wantedNames({ select = [], types }: Options): Record<"types" | "select", string[]> {
  const typed = typeEntries(types);
  return {
    types: typed.flatMap(([key, type]) => type === undefined || isPosition(key) ? [] : [key]),
    select: select.filter((column) => typeof column === "string"),
  };
}

/** The names in `types` that the header must have. */
function requiredNames({ types }: Options): string[] {
  const isOptional = (name: string) => toFormat(typeIn(types, name))?.optional;
  return wantedNames({ types }).types.filter((name) => !isOptional(name));
}

/** The error for an input that has no names to be matched loosely. */
export function noHeaderError(options: Options): CsvError {
  const wanted = wantedNames(options);
  if (wanted.types.length + wanted.select.length > 0) return missingError(wanted, [], undefined);
  const cause = "looseNames needs a header, and there is none";
  return createError({ code: "missing_column", cause, missing: [] }, START);
}

/** What a reader of several tables, or an import, adds to the naming of columns. */
export interface NameRules {
  /** Takes a name in `types` that this table lacks, as another may have it. */
  readonly onAbsent?: ((name: string) => void) | undefined;
  /** Names the columns and checks them against `types`, in the place of `rename` and `looseNames`. */
  readonly matchNames?: (header: readonly string[], trace: RowTrace) => string[];
}

/** Where a later stage takes `types`, its names are checked here: it may never see a row. */
export type HeaderConfig = HeaderOptions & NameRules & Pick<RecordConfig, "types" | "known">;

const LIKE_RECORD: IssueDetails = {
  code: "suspect_header",
  cause: "the first row is taken for names, but looks like the records below it",
  advice: [{
    action: "if the file has no header, pass its names as header, or",
    option: "header",
    value: "auto",
  }],
};

/** Holds the first rows back from a namer, until they show whether the first is a header. */
export class HeaderFinder {
  readonly #namer: Namer;
  readonly #config: HeaderConfig;
  readonly #state: TableState;
  #held: RowGroup[] = [];
  #count = 0;

  constructor(config: HeaderConfig, emit: Emit<RowGroup>, state: TableState) {
    const { known } = config;
    this.#config = known?.header ? { ...config, header: known.header } : config;
    this.#state = state;
    this.#namer = new Namer(config, emit, state, fullNaming(config));
  }

  push(group: RowGroup): void {
    if (this.#namer.columns) return this.#namer.push(group);
    this.#count += group.count;
    const isSure = this.#count >= FEW_ROWS || !this.#isInDoubt(this.#held[0] ?? group);
    this.#held.push(isSure ? group : keepGroup(group));
    if (isSure) this.halt();
  }

  end(): void {
    this.halt();
    const { looseNames, header } = this.#config;
    if (!this.#namer.columns && looseNames && typeof header !== "object") {
      throw noHeaderError(this.#config);
    }
  }

  /** Reads the header from the rows that are held, if that is still to do. */
  halt(): void {
    const held = this.#held;
    this.#held = [];
    const [first] = held;
    if (!first) return;
    const { looseNames, onIssue } = this.#config;
    const header = headerFor(this.#config, first);
    const head = this.#isInDoubt(first)
      ? findHead(firstRowsOf(held), { hasNoTitle: true })
      : undefined;
    const hasNames = head ? head.end > head.start : this.#state.hasHeader;
    const isHeader = header === "auto" ? hasNames === true : header === true;
    const names = isHeader ? spelt(first, 0) : listed(header, first.width);
    if (looseNames && !isHeader && names !== header) throw noHeaderError(this.#config);
    const tell = (details: IssueDetails) =>
      onIssue?.(createIssue(details, positionOfCell(traceAt(first, 0))));
    if (header === "auto" && head?.doubt === "header") tell(DOUBTS.header);
    else if (header === true && head && !hasNames && !head.doubt) tell(LIKE_RECORD);
    this.#namer.readHeader(names, first, isHeader);
    if (isHeader) held[0] = first.slice(1);
    for (const group of held) if (group.count > 0) this.#namer.push(group);
  }

  /** Whether the rows below have a say about the first. A header of words needs no second look. */
  #isInDoubt(first: RowGroup): boolean {
    const header = headerFor(this.#config, first);
    if (header === "auto") return this.#state.hasHeader === undefined;
    return header === true && this.#config.onIssue !== undefined && hasValue(spelt(first, 0));
  }
}

function firstRowsOf(groups: readonly RowGroup[]): string[][] {
  return groups.flatMap((group) =>
    times(Math.min(group.count, FEW_ROWS), (row) => spelt(group, row))
  )
    .slice(0, FEW_ROWS);
}

/** The core's naming, with loose names, indexed rows, and the names that `types` asks for. */
function fullNaming(options: HeaderConfig): Naming {
  const { matchNames, onAbsent } = options;
  function wishes(header: readonly string[], trace: RowTrace): string[] {
    if (!options.looseNames) return plainNaming(options).wishes(header, trace);
    const names = new Set(Object.values(wantedNames(options)).flat());
    const fields = [...names].map((name) => ({
      name,
      isOptional: true,
      heading: undefined,
      parts: [],
    }));
    const placement = new Matcher(fields, options).place(header);
    refuseClashes(placement, header, trace);
    return placement.names;
  }
  return {
    wishes: matchNames ?? wishes,
    check(names, select, header) {
      const required = matchNames ? [] : requiredNames(options);
      const absent = required.filter((name) => positionIn(names, name) < 0);
      if (onAbsent) absent.forEach(onAbsent);
      const types = onAbsent ? [] : absent;
      if (types.length + select.length > 0) throw missingError({ types, select }, names, header);
    },
    shapeOf: options.indexed ? indexedShape : recordShape,
  };
}
