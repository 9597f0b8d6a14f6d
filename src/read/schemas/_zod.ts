// What the schemas of Zod say of themselves.
import { type EmptyRule, type Level, levelOfType, membersOf, type Presence } from "./form.ts";

// The definitions that Zod 4 documents for libraries. They serve `zod/mini`, which has no converter.

export interface ZodSchema {
  readonly _zod: {
    readonly def: Definition;
    /** The values of a literal or an enum. */
    readonly values?: ReadonlySet<unknown>;
    /** Set if an object may lack it. */
    readonly optin?: string;
    readonly bag?: { readonly Class?: unknown };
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
  readonly catchall?: ZodSchema;
  readonly valueType?: ZodSchema;
  readonly in?: ZodSchema;
  readonly out?: ZodSchema;
  readonly innerType?: ZodSchema;
  getter?(): ZodSchema;
}

export function levelOfZod(schema: ZodSchema): Level<ZodSchema> {
  const { def, values } = schema._zod;
  switch (def.type) {
    case "object":
      return { members: membersOf(def.shape!, presenceInZod), rest: def.catchall };
    case "record":
      return { rest: def.valueType };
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
  const empty = emptyRuleOf(schema);
  if (inner) return { allOf: [inner], isNullable: def.type === "nullable", empty };
  return { ...levelOfType(typeInZod(schema)), empty };
}

export function typeInZod({ _zod: { def, bag } }: ZodSchema): string {
  return bag?.Class === Date ? "date" : def.type;
}

export function emptyRuleOf({ _zod: { def } }: ZodSchema): EmptyRule | undefined {
  if (def.type === "catch") return "caught";
  const { coerce, type } = def.out?._zod.def ?? def;
  const isPreprocess = def.in?._zod.def.type === "transform";
  if (isPreprocess) return "as read";
  return coerce && type !== "string" ? "refused" : undefined;
}

function presenceInZod(schema: ZodSchema): Presence {
  if (!schema._zod.optin) return "required";
  if (["optional", "default", "prefault"].includes(schema._zod.def.type)) return "optional";
  const inner = innerOf(schema);
  return inner && presenceInZod(inner) === "optional" ? "optional" : "tolerated";
}

/** The schema that sees a value first, if this one only wraps it. */
function innerOf({ _zod: { def } }: ZodSchema): ZodSchema | undefined {
  return def.innerType ?? def.in;
}

// Zod 3 has no converter either. Its definitions differ in their names.

export interface Zod3Schema {
  readonly _def: {
    readonly typeName: string;
    readonly coerce?: boolean;
    readonly value?: unknown;
    readonly values?: object;
    readonly options?: readonly Zod3Schema[];
    readonly effect?: { readonly type: string };
    shape?(): Readonly<Record<string, Zod3Schema>>;
    getter?(): Zod3Schema;
  } & { readonly [Part in Zod3Part]?: Zod3Schema };
  safeParse(value: unknown): { readonly success: boolean };
}

type Zod3Part =
  | "catchall"
  | "valueType"
  | "left"
  | "right"
  | "innerType"
  | "schema"
  | "type"
  | "in"
  | "out";

export function levelOfZod3(schema: Zod3Schema): Level<Zod3Schema> {
  const def = schema._def;
  switch (def.typeName) {
    case "ZodObject":
      return { members: membersOf(def.shape!(), presenceInZod3), rest: def.catchall };
    case "ZodRecord":
      return { rest: def.valueType };
    case "ZodUnion":
    case "ZodDiscriminatedUnion":
      return { anyOf: def.options };
    case "ZodIntersection":
      return { allOf: [def.left!, def.right!] };
    case "ZodLiteral":
      return { values: [def.value] };
    case "ZodEnum":
    case "ZodNativeEnum":
      // An enum of numbers also lists its names.
      return { values: Object.values(def.values!).filter((one) => schema.safeParse(one).success) };
  }
  if (isDateCheck(schema)) return levelOfType("date");
  const inner = innerOfZod3(schema);
  const empty = emptyRuleOfZod3(schema);
  if (inner) return { allOf: [inner], isNullable: def.typeName === "ZodNullable", empty };
  return { ...levelOfType(def.typeName.slice("Zod".length).toLowerCase()), empty };
}

function innerOfZod3({ _def: def }: Zod3Schema): Zod3Schema | undefined {
  if (def.typeName === "ZodBranded") return def.type;
  return def.innerType ?? def.schema ?? def.in ?? def.getter?.();
}

function emptyRuleOfZod3({ _def: def }: Zod3Schema): EmptyRule | undefined {
  if (def.typeName === "ZodCatch") return "caught";
  if (def.effect?.type === "preprocess") return "as read";
  const { coerce, typeName } = def.out?._def ?? def;
  return coerce && typeName !== "ZodString" ? "refused" : undefined;
}

function presenceInZod3(schema: Zod3Schema): Presence {
  const { typeName, options = [] } = schema._def;
  if (["ZodOptional", "ZodDefault", "ZodUndefined"].includes(typeName)) return "optional";
  const inner = innerOfZod3(schema);
  const presences = (inner ? [inner] : options).map(presenceInZod3);
  if (presences.includes("optional")) return "optional";
  return typeName === "ZodCatch" || presences.includes("tolerated") ? "tolerated" : "required";
}

/** `z.instanceof(Date)` is a refinement of anything, and does not keep its class. */
function isDateCheck(schema: Zod3Schema): boolean {
  const { effect, schema: inner } = schema._def;
  if (effect?.type !== "refinement" || inner!._def.typeName !== "ZodAny") return false;
  const date = new Date(0);
  try {
    return schema.safeParse(date).success && !schema.safeParse(date.toISOString()).success;
  } catch {
    // It is some other check, and has not expected a date.
    return false;
  }
}
