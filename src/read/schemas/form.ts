// What a schema takes, with its unions, intersections and references worked out.

import type { EmptyRule, LevelMember, LevelReader, Presence, ValueKind } from "./_level.ts";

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

export function takesText({ kinds }: SchemaForm): boolean {
  return kinds.includes("string") || kinds.includes("unknown");
}
