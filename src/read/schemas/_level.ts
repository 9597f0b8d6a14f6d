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
