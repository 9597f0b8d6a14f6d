// Valibot's schemas are plain objects. Its converter is another package, which few programs have.

import { type Level, levelOfType, type Presence } from "./_level.ts";

/** Which members are present depends on `type`. A pipe has those of its first schema. */
export interface ValibotSchema {
  readonly type: string;
  readonly entries?: Readonly<Record<string, ValibotSchema>>;
  readonly options?: readonly unknown[];
  readonly literal?: unknown;
  readonly wrapped?: ValibotSchema;
  readonly fallback?: unknown;
}

export function levelOfValibot(schema: ValibotSchema): Level<ValibotSchema> {
  const { type, entries, options, wrapped } = schema;
  if (entries) {
    const members = Object.entries(entries).map(([key, member]) => (
      { key, schema: member, presence: presenceOf(member) }
    ));
    return { members };
  }
  if (wrapped) return { allOf: [wrapped], isNullable: type === "nullable" || type === "nullish" };
  switch (type) {
    case "union":
    case "variant":
      return { anyOf: options as ValibotSchema[] };
    case "intersect":
      return { allOf: options as ValibotSchema[] };
    case "picklist":
    case "enum":
      return { values: options };
    case "literal":
      return { values: [schema.literal] };
    default:
      return levelOfType(type);
  }
}

function presenceOf({ type, fallback }: ValibotSchema): Presence {
  if (["optional", "exact_optional", "nullish"].includes(type)) return "optional";
  return fallback === undefined ? "required" : "tolerated";
}
