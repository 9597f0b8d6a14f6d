import { remembering } from "../../stream/helpers/basics.ts";
import { isEmptyValue } from "../../core/cells/text.ts";

/** What kind of value a schema takes, besides its literals. A cell of an unknown kind stays text. */
export type ValueKind = "string" | "number" | "boolean" | "date" | "bigint" | "unknown";

/**
 * Whether an object must have a key. The column of a `"tolerated"` one may be missing too, but its
 * empty cells are for the schema to see, as it has a fallback or a function of its own for them.
 */
export type Presence = "required" | "optional" | "tolerated";

/**
 * What a required key is given for an empty cell, if not `undefined`. A schema that coerces would
 * make 0, `false` or 1970 of any value. A preprocess is promised the value that the cell was read as.
 */
export type EmptyRule = "absent" | "as read";

/** The top level of a schema, in words that all validators share. A value must pass all its parts. */
export interface Level<Schema> {
  readonly kinds?: readonly ValueKind[] | undefined;
  /** The literals that it takes, besides its `kinds`. */
  readonly values?: readonly unknown[] | undefined;
  readonly members?: readonly LevelMember<Schema>[] | undefined;
  readonly anyOf?: readonly Schema[] | undefined;
  readonly allOf?: readonly Schema[] | undefined;
  /** Whether it takes `null` in any case. */
  readonly isNullable?: boolean;
  readonly empty?: EmptyRule | undefined;
}

export interface LevelMember<Schema> {
  readonly key: string;
  readonly schema: Schema;
  readonly presence: Presence;
}

/** Reads one level at a time, since a schema may contain itself. */
export type LevelReader<Schema> = (schema: Schema) => Level<Schema>;

/** What a type takes, by the name that JSON Schema, Zod and Valibot have for it. */
export function levelOfType(name: string): Level<never> {
  switch (name) {
    case "string":
    case "number":
    case "boolean":
    case "date":
    case "bigint":
      return { kinds: [name] };
    case "integer":
      return { kinds: ["number"] };
    case "null":
      return { values: [null] };
    case "undefined":
    case "never":
      return { values: [] };
    default:
      return { kinds: ["unknown"] };
  }
}

// What a schema takes, with its unions, intersections and references worked out.

/** All the values that pass in one place of a record. */
export interface SchemaForm {
  readonly kinds: readonly ValueKind[];
  /** The literals, and `null` if it is nullable. */
  readonly values: readonly unknown[];
  /** The objects. Each has the keys of all the others too, as optional ones. */
  readonly variants: readonly Variant[];
  readonly empty?: EmptyRule | undefined;
}

export type Variant = readonly Member[];

export interface Member {
  readonly key: string;
  /** The keys from the record down, with points between them. */
  readonly name: string;
  readonly form: SchemaForm;
  readonly presence: Presence;
}

export const UNKNOWN: SchemaForm = { kinds: ["unknown"], values: [], variants: [] };

/** Against a schema that makes up new levels without end. */
const MOST_LEVELS = 64;

export function formOf<Schema>(root: Schema, levelOf: LevelReader<Schema>): SchemaForm {
  const ancestors = new Set<Schema>();

  function visit(schema: Schema, prefix: string): SchemaForm {
    if (ancestors.has(schema) || ancestors.size === MOST_LEVELS) return UNKNOWN;
    ancestors.add(schema);
    const { kinds, values, members, anyOf, allOf = [], isNullable, empty } = levelOf(schema);
    const parts: SchemaForm[] = [];
    if (members) parts.push(objectOf(members, prefix));
    else if (kinds || values) {
      parts.push({ kinds: kinds ?? [], values: values ?? [], variants: [] });
    }
    if (anyOf) parts.push(union(anyOf.map((choice) => visit(choice, prefix))));
    for (const part of allOf) parts.push(visit(part, prefix));
    ancestors.delete(schema);

    const form = parts.reduce(intersection, UNKNOWN);
    const allValues = isNullable ? [...form.values, null] : form.values;
    return { ...form, values: allValues, empty: form.empty ?? empty };
  }

  function objectOf(members: readonly LevelMember<Schema>[], prefix: string): SchemaForm {
    const variant = members.map(({ key, schema, presence }) => {
      const name = prefix + key;
      return { key, name, presence, form: completed(visit(schema, `${name}.`)) };
    });
    return { kinds: [], values: [], variants: [variant] };
  }

  return completed(visit(root, ""));
}

function union(forms: readonly SchemaForm[]): SchemaForm {
  return {
    kinds: [...new Set(forms.flatMap(({ kinds }) => kinds))],
    values: forms.flatMap(({ values }) => values),
    variants: forms.flatMap(({ variants }) => variants),
    empty: forms.find(({ empty }) => empty)?.empty,
  };
}

/** Objects are merged. Of other forms, one that is known will do, as the schema checks the rest. */
function intersection(a: SchemaForm, b: SchemaForm): SchemaForm {
  if (a.variants.length === 0 || b.variants.length === 0) {
    return a.kinds.includes("unknown") ? b : a;
  }
  const variants = a.variants.flatMap((one) => b.variants.map((other) => merged(one, other)));
  return { ...a, variants };
}

function merged(a: Variant, b: Variant): Variant {
  const byKey = new Map(a.map((member) => [member.key, member]));
  for (const member of b) {
    const twin = byKey.get(member.key) ?? member;
    const form = twin === member ? member.form : intersection(twin.form, member.form);
    const presence = member.presence === "required" ? "required" : twin.presence;
    byKey.set(member.key, { ...member, form, presence });
  }
  return [...byKey.values()];
}

/** A file has the columns of all variants, so each must know what to do with those of the others. */
function completed(form: SchemaForm): SchemaForm {
  if (form.variants.length < 2) return form;
  const byKey = new Map(form.variants.flat().map((member) => [member.key, member]));
  const variants = form.variants.map((variant) => {
    const own = new Set(variant.map(({ key }) => key));
    const foreign = [...byKey.values()].filter(({ key }) => !own.has(key));
    return [...variant, ...foreign.map(asForeign)];
  });
  return { ...form, variants };
}

function asForeign(member: Member): Member {
  const values = member.form.values.filter((value) => value !== null);
  return { ...member, presence: "optional", form: { ...member.form, values } };
}

function takesText({ kinds }: SchemaForm): boolean {
  return kinds.includes("string") || kinds.includes("unknown");
}

/** The types that a column may have for a schema. Of several, the first is tried first. */
const VALUE_TYPES = ["number", "bigint", "date", "boolean"] as const;

export type ValueType = typeof VALUE_TYPES[number];

/** A column that a schema asks for. */
export interface SchemaColumn {
  readonly name: string;
  readonly isOptional: boolean;
  /** The types of its values, besides text. */
  readonly types: readonly ValueType[];
  /** The literals that may stand among those values, such as `n/a`. */
  readonly words: readonly string[];
  /** Whether it holds any text in some variant of the record. */
  readonly takesText: boolean;
  /** For a nested object: the names of all the columns within it. */
  readonly parts: readonly string[];
}

/** The columns for all variants and levels of a form, in its order. */
export function columnsOf(form: SchemaForm): SchemaColumn[] {
  const uses = new Map<string, { forms: SchemaForm[]; isOptional: boolean }>();
  function visit({ variants }: SchemaForm, isInOptional: boolean): void {
    for (const { name, form, presence } of variants.flat()) {
      const isOptional = isInOptional || presence !== "required";
      const use = uses.get(name) ?? { forms: [], isOptional };
      use.forms.push(form);
      use.isOptional ||= isOptional;
      uses.set(name, use);
      visit(form, isOptional);
    }
  }
  visit(form, false);
  return Array.from(uses, ([name, { forms, isOptional }]) => ({
    name,
    isOptional,
    types: VALUE_TYPES.filter((type) => forms.some((form) => needsType(form, type))),
    words: forms.flatMap(({ values }) => values.filter((value) => typeof value === "string")),
    takesText: forms.some(takesText),
    parts: [...new Set(forms.flatMap(membersWithin).map(({ name }) => name))],
  }));
}

/** What takes any text needs no other type. */
function needsType(form: SchemaForm, type: ValueType): boolean {
  if (takesText(form)) return false;
  const literalTypes: string[] = form.values.map((value) => typeof value);
  return form.kinds.includes(type) || literalTypes.includes(type);
}

/** The members of all the objects in a form, at any depth. */
function membersWithin({ variants }: SchemaForm): Member[] {
  return variants.flat().flatMap((member) => [member, ...membersWithin(member.form)]);
}

/** A typed row, by the names of its columns. */
type TypedRecord = Readonly<Record<string, unknown>>;

/** Gives a cell as the file has it, if its column was typed for another variant of the record. */
export type TextOf = (name: string) => string | undefined;

const ABSENT = Symbol("absent");
const PLAIN_PROPERTY = { enumerable: true, writable: true, configurable: true };

/** Makes of a row what its schema expects: nested objects, and for an empty cell no key or `null`. */
export class InputBuilder {
  readonly #form: SchemaForm;
  readonly #textOf: TextOf;
  /** By the name of each column that the schema knows, the key of the record that it goes under. */
  readonly #keys = new Map<string, string>();
  /** The members, if the schema is one object with none inside it. */
  readonly #flat: Variant | undefined;
  readonly #namesWithin = remembering(
    (form: SchemaForm) => membersWithin(form).map(({ name }) => name),
    Infinity,
  );

  constructor(form: SchemaForm, textOf: TextOf) {
    this.#form = form;
    this.#textOf = textOf;
    const members = form.variants.flat();
    for (const { key, form } of members) {
      for (const name of [key, ...this.#namesWithin(form)]) this.#keys.set(name, key);
    }
    const isNested = members.some(({ form }) => form.variants.length > 0);
    this.#flat = form.variants.length === 1 && !isNested ? members : undefined;
  }

  /** The keys keep the order of the file, and other columns pass as they are. */
  build(row: TypedRecord): object {
    if (this.#flat) return flatInput(this.#flat, row);
    const own = this.#membersOf(this.#form, row);
    const input = {};
    for (const name of Object.keys(row)) {
      const key = this.#keys.get(name);
      if (key === undefined) set(input, name, row[name]);
      else if (own.has(key)) set(input, key, own.get(key));
    }
    for (const [key, value] of own) set(input, key, value);
    return input;
  }

  #membersOf(form: SchemaForm, row: TypedRecord): Map<string, unknown> {
    const values = new Map<string, unknown>();
    for (const member of variantFor(form.variants, row)) {
      const value = this.#valueOf(member, row);
      if (value !== ABSENT) values.set(member.key, value);
    }
    return values;
  }

  #valueOf(member: Member, row: TypedRecord): unknown {
    const { name, form } = member;
    if (!Object.hasOwn(row, name)) {
      return form.variants.length > 0 ? this.#objectOf(member, row) : ABSENT;
    }
    const isTyped = typeof row[name] !== "string" && takesText(form);
    const value = isTyped ? this.#textOf(name) ?? row[name] : row[name];
    return isEmptyValue(value) ? emptyValueOf(member, value) : value;
  }

  /** An object whose cells are all empty is itself empty. */
  #objectOf({ form, presence }: Member, row: TypedRecord): unknown {
    const names = this.#namesWithin(form).filter((name) => Object.hasOwn(row, name));
    if (names.every((name) => isEmptyValue(row[name]))) {
      if (names.length > 0 && form.values.includes(null)) return null;
      if (presence !== "required") return ABSENT;
    }
    return Object.fromEntries(this.#membersOf(form, row));
  }
}

/** Most schemas are flat, and most rows have no empty cell. Those are passed on without a copy. */
function flatInput(members: Variant, row: TypedRecord): object {
  if (!hasEmptyCell(row)) return row;
  let changes: Map<string, unknown> | undefined;
  for (const member of members) {
    const cell = row[member.name];
    if (!isEmptyValue(cell) || !Object.hasOwn(row, member.name)) continue;
    const value = emptyValueOf(member, cell);
    if (value === cell) continue;
    changes ??= new Map();
    changes.set(member.name, value);
  }
  if (!changes) return row;
  const input = {};
  for (const name of Object.keys(row)) {
    const value = changes.has(name) ? changes.get(name) : row[name];
    if (value !== ABSENT) set(input, name, value);
  }
  return input;
}

/** Engines read the values of `for in` by their place, which is faster than by the schema's names. */
function hasEmptyCell(row: TypedRecord): boolean {
  for (const name in row) if (isEmptyValue(row[name])) return true;
  return false;
}

function emptyValueOf({ form, presence }: Member, value: unknown): unknown {
  if (form.values.includes(null)) return null;
  if (presence === "optional") return ABSENT;
  if (form.values.includes("")) return "";
  if (form.kinds.includes("unknown") || form.empty === "as read") return value;
  if (value === "" && takesText(form)) return "";
  return form.empty === "absent" ? ABSENT : undefined;
}

/** Of the variants whose literals the row has, the first that lacks no cell. */
function variantFor(variants: readonly Variant[], row: TypedRecord): Variant {
  if (variants.length === 1) return variants[0]!;
  const tagged = variants.filter((members) => members.every((one) => !contradicts(one, row)));
  const isFilled = ({ name, form, presence }: Member) =>
    presence !== "required" || form.variants.length > 0 || !isEmptyValue(row[name]);
  return tagged.find((members) => members.every(isFilled)) ?? tagged[0] ?? variants[0]!;
}

/** Whether a member takes only literals, as `kind: "payment"` does, and the row has another value. */
function contradicts({ name, form }: Member, row: TypedRecord): boolean {
  const isTag = form.kinds.length === 0 && form.variants.length === 0;
  return isTag && !isEmptyValue(row[name]) && !form.values.includes(row[name]);
}

/** Assigning to `__proto__` would set the prototype. */
function set(object: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, ...PLAIN_PROPERTY });
}
