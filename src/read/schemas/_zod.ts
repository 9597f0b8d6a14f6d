// The definitions that Zod 4 documents for libraries. They serve `zod/mini`, which has no converter.

import { type EmptyRule, type Level, levelOfType, type Presence } from "./_level.ts";

export interface ZodSchema {
  readonly _zod: {
    readonly def: Definition;
    /** The values of a literal or an enum. */
    readonly values?: ReadonlySet<unknown>;
    /** Set if an object may lack it. */
    readonly optin?: string;
  };
}

/** Which members are present depends on `type`. */
interface Definition {
  readonly type: string;
  readonly coerce?: boolean;
  readonly values?: readonly unknown[];
  readonly shape?: Readonly<Record<string, ZodSchema>>;
  readonly options?: readonly ZodSchema[];
  readonly left?: ZodSchema;
  readonly right?: ZodSchema;
  readonly in?: ZodSchema;
  readonly innerType?: ZodSchema;
  getter?(): ZodSchema;
}

export function levelOfZod(schema: ZodSchema): Level<ZodSchema> {
  const { def, values } = schema._zod;
  switch (def.type) {
    case "object": {
      const members = Object.entries(def.shape!).map(([key, member]) => (
        { key, schema: member, presence: presenceOf(member) }
      ));
      return { members };
    }
    case "union":
      return { anyOf: def.options };
    case "intersection":
      return { allOf: [def.left!, def.right!] };
    case "literal":
    case "enum":
      return { values: [...values!] };
    case "lazy":
      return { allOf: [def.getter!()] };
  }
  const inner = innerOf(schema);
  if (inner) return { allOf: [inner], isNullable: def.type === "nullable" };
  return { ...levelOfType(def.type), empty: emptyRuleOf(schema) };
}

export function emptyRuleOf({ _zod: { def } }: ZodSchema): EmptyRule | undefined {
  if (def.coerce) return "absent";
  const isPreprocess = def.in?._zod.def.type === "transform";
  return isPreprocess ? "as read" : undefined;
}

function presenceOf(schema: ZodSchema): Presence {
  if (!schema._zod.optin) return "required";
  if (["optional", "default", "prefault"].includes(schema._zod.def.type)) return "optional";
  const inner = innerOf(schema);
  return inner && presenceOf(inner) === "optional" ? "optional" : "tolerated";
}

/** The schema that sees a value first, if this one only wraps it. */
function innerOf({ _zod: { def } }: ZodSchema): ZodSchema | undefined {
  return def.innerType ?? def.in;
}
