import { type Member, type SchemaForm, takesText } from "./form.ts";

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
export function membersWithin({ variants }: SchemaForm): Member[] {
  return variants.flat().flatMap((member) => [member, ...membersWithin(member.form)]);
}
