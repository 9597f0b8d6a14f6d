/** What kind of value a schema takes, besides its literals. A cell of an unknown kind stays text. */
export type ValueKind = "string" | "number" | "boolean" | "date" | "bigint" | "unknown";

/**
 * Whether an object must have a key. The column of a `"tolerated"` one may be missing too, but its
 * empty cells are for the schema to see, as it has a fallback or a function of its own for them.
 */
export type Presence = "required" | "optional" | "tolerated";

/**
 * What a schema does about an empty cell:
 * - `"refused"`: it converts, and so would make 0, `false` or 1970 of nothing.
 * - `"as read"`: it is a preprocess, which is promised the value that the cell was read as.
 * - `"caught"`: it has a fallback.
 */
export type EmptyRule = "refused" | "as read" | "caught";

/** The top level of a schema, in words that all validators share. A value must pass all its parts. */
export interface Level<Schema> {
  readonly kinds?: readonly ValueKind[] | undefined;
  /** The literals that it takes, besides its `kinds`. */
  readonly values?: readonly unknown[] | undefined;
  readonly members?: readonly LevelMember<Schema>[] | undefined;
  /** For an object: what its further keys must be. */
  readonly rest?: Schema | undefined;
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

export function membersOf<Schema>(
  shape: Readonly<Record<string, Schema>>,
  presenceOf: (schema: Schema) => Presence,
): LevelMember<Schema>[] {
  return Object.entries(shape).map(([key, schema]) => ({
    key,
    schema,
    presence: presenceOf(schema),
  }));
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
  /** For the record itself: what its further keys must be. */
  readonly rest?: SchemaForm | undefined;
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
    const level = levelOf(schema);
    const { kinds, values, members, anyOf, allOf = [], isNullable, empty } = level;
    // No column is known to be a further key of a nested object.
    const rest = prefix === "" ? restOf(level) : undefined;
    const parts: SchemaForm[] = [];
    if (members || rest) parts.push({ ...objectOf(members ?? [], prefix), rest });
    else if (kinds || values) {
      parts.push({ kinds: kinds ?? [], values: values ?? [], variants: [] });
    }
    if (anyOf) parts.push(union(anyOf.map((choice) => visit(choice, prefix))));
    for (const part of allOf) parts.push(visit(part, prefix));
    ancestors.delete(schema);

    const form = parts.reduce(intersection, UNKNOWN);
    const allValues = isNullable ? [...form.values, null] : form.values;
    return { ...form, values: allValues, empty: empty ?? form.empty };
  }

  /** Zod 3 says `never` of an object that has no such keys. */
  function restOf({ rest }: Level<Schema>): SchemaForm | undefined {
    const form = rest === undefined ? undefined : visit(rest, "*.");
    return form && form.kinds.length + form.values.length > 0 ? form : undefined;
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
    rest: forms.find(({ rest }) => rest)?.rest,
    empty: forms.find(({ empty }) => empty)?.empty,
  };
}

/** Objects are merged. Of other forms, one that is known will do, as the schema checks the rest. */
function intersection(a: SchemaForm, b: SchemaForm): SchemaForm {
  if (a.variants.length === 0 || b.variants.length === 0) {
    return a.kinds.includes("unknown") ? b : a;
  }
  const variants = a.variants.flatMap((one) => b.variants.map((other) => merged(one, other)));
  return { ...a, variants, rest: b.rest && !takesText(b.rest) ? b.rest : a.rest };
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

export function takesText({ kinds }: SchemaForm): boolean {
  return kinds.includes("string") || kinds.includes("unknown");
}

/** The types that a column may have for a schema. Of several, the first is tried first. */
const VALUE_TYPES = ["number", "bigint", "date", "boolean"] as const;

export type ValueType = typeof VALUE_TYPES[number];

/** What the cells of a column must be read as. */
export interface SchemaValues {
  /** The types of its values, besides text. */
  readonly types: readonly ValueType[];
  /** The literals that may stand among those values, such as `n/a`. */
  readonly words: readonly string[];
  /** Whether it holds any text in some variant of the record. */
  readonly takesText: boolean;
}

/** A column that a schema asks for. */
export interface SchemaColumn extends SchemaValues {
  readonly name: string;
  readonly isOptional: boolean;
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
    ...valuesIn(forms),
    parts: [...new Set(forms.flatMap(membersWithin).map(({ name }) => name))],
  }));
}

export function valuesIn(forms: readonly SchemaForm[]): SchemaValues {
  return {
    types: VALUE_TYPES.filter((type) => forms.some((form) => needsType(form, type))),
    words: forms.flatMap(({ values }) => values.filter((value) => typeof value === "string")),
    takesText: forms.some(takesText),
  };
}

/** What takes any text needs no other type. */
function needsType(form: SchemaForm, type: ValueType): boolean {
  if (takesText(form)) return false;
  const literalTypes: string[] = form.values.map((value) => typeof value);
  return form.kinds.includes(type) || literalTypes.includes(type);
}

/** The members of all the objects in a form, at any depth. */
export function membersWithin({ variants }: SchemaForm): Member[] {
  return variants.flat().flatMap((member) => [member, ...membersWithin(member.form)]);
}
