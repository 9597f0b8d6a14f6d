// Asks each kind of validator for its fields and their types.
import { isObject } from "../../core/issues/option_rules.ts";
import type { StandardSchema } from "../../core/types/validate.ts";
import {
  type EmptyRule,
  formOf,
  type Level,
  levelOfType,
  type Presence,
  type SchemaForm,
} from "./form.ts";

// The definitions that Zod 4 documents for libraries. They serve `zod/mini`, which has no converter.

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

function levelOfZod(schema: ZodSchema): Level<ZodSchema> {
  const { def, values } = schema._zod;
  switch (def.type) {
    case "object": {
      const members = Object.entries(def.shape!).map(([key, member]) => (
        { key, schema: member, presence: presenceInZod(member) }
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

function emptyRuleOf({ _zod: { def } }: ZodSchema): EmptyRule | undefined {
  if (def.coerce) return "absent";
  const isPreprocess = def.in?._zod.def.type === "transform";
  return isPreprocess ? "as read" : undefined;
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

// Valibot's schemas are plain objects. Its converter is another package, which few programs have.

/** Which members are present depends on `type`. A pipe has those of its first schema. */
export interface ValibotSchema {
  readonly type: string;
  readonly entries?: Readonly<Record<string, ValibotSchema>>;
  readonly options?: readonly unknown[];
  readonly literal?: unknown;
  readonly wrapped?: ValibotSchema;
  readonly fallback?: unknown;
}

function levelOfValibot(schema: ValibotSchema): Level<ValibotSchema> {
  const { type, entries, options, wrapped } = schema;
  if (entries) {
    const members = Object.entries(entries).map(([key, member]) => (
      { key, schema: member, presence: presenceInValibot(member) }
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

function presenceInValibot({ type, fallback }: ValibotSchema): Presence {
  if (["optional", "exact_optional", "nullish"].includes(type)) return "optional";
  return fallback === undefined ? "required" : "tolerated";
}

// The syntax tree of an Effect schema. Its JSON Schema describes the value as JSON, which is not what
// it validates: there a date is text, and an optional key takes `null`.

/** Which members are present depends on `_tag`. */
export interface EffectNode {
  readonly _tag: string;
  /** The steps from the decoded value to the input. */
  readonly encoding?: readonly { readonly to: EffectNode }[];
  readonly context?: { readonly isOptional: boolean };
  readonly annotations?: { readonly representation?: { readonly id: string } };
  readonly propertySignatures?: readonly {
    readonly name: PropertyKey;
    readonly type: EffectNode;
  }[];
  readonly types?: readonly EffectNode[];
  readonly literal?: unknown;
  readonly enums?: readonly (readonly [name: string, value: unknown])[];
  thunk?(): EffectNode;
}

function levelOfEffect(decoded: EffectNode): Level<EffectNode> {
  const node = inputOf(decoded);
  if (node.annotations?.representation?.id === "effect/schema/Date") return { kinds: ["date"] };
  switch (node._tag) {
    case "Objects": {
      const members = node.propertySignatures!.map(({ name, type }) => {
        const presence = inputOf(type).context?.isOptional ? "optional" : "required";
        return { key: String(name), schema: type, presence } as const;
      });
      return { members };
    }
    case "Union":
      return { anyOf: node.types };
    case "Suspend":
      return { allOf: [node.thunk!()] };
    case "Literal":
      return { values: [node.literal] };
    case "Enum":
      return { values: node.enums!.map(([, value]) => value) };
    default:
      return levelOfType(node._tag.toLowerCase());
  }
}

function inputOf(node: EffectNode): EffectNode {
  const last = node.encoding?.at(-1);
  return last ? inputOf(last.to) : node;
}

// What a validator says of itself by Standard JSON Schema.

/** The part of JSON Schema that bears on columns. `empty` is our own. */
export interface Node {
  readonly type?: string | readonly string[];
  readonly $ref?: string;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly Node[];
  readonly oneOf?: readonly Node[];
  readonly allOf?: readonly Node[];
  readonly properties?: Readonly<Record<string, Node>>;
  readonly required?: readonly string[];
  readonly empty?: EmptyRule | undefined;
}

export interface JsonSchemaSource {
  input(options: object): Node;
}

/** The types that JSON lacks. Each converter is asked to name them all the same. */
const BEYOND_JSON = ["date", "bigint", "undefined"];

/** By vendor: how to have its converter name those types, and pass over what it cannot describe. */
const LIBRARY_OPTIONS: Readonly<Record<string, object>> = {
  zod: {
    unrepresentable: "any",
    override({ zodSchema, jsonSchema }: { zodSchema: ZodSchema; jsonSchema: Node }): void {
      const { type, values } = zodSchema._zod.def;
      Object.assign(jsonSchema, { empty: jsonSchema.empty ?? emptyRuleOf(zodSchema) });
      if (BEYOND_JSON.includes(type)) Object.assign(jsonSchema, { type });
      // A big integer would come out as a number.
      if (type === "literal") Object.assign(jsonSchema, { enum: values });
    },
  },
  valibot: {
    errorMode: "ignore",
    overrideSchema({ valibotSchema: { type } }: { valibotSchema: { type: string } }) {
      return BEYOND_JSON.includes(type) ? { type } : undefined;
    },
  },
  arktype: {
    fallback: {
      date: (): Node => ({ type: "date" }),
      domain: ({ domain }: { domain: string }): Node => ({ type: domain }),
      unit: ({ unit }: { unit: unknown }): Node => ({ const: unit }),
      default: ({ base }: { base: Node }): Node => base,
    },
  },
};

function jsonSchemaOf(converter: JsonSchemaSource, vendor = ""): Node {
  const libraryOptions = LIBRARY_OPTIONS[vendor];
  return converter.input({ target: "draft-2020-12", ...libraryOptions && { libraryOptions } });
}

function levelOfNode(node: Node, root: Node): Level<Node> {
  const { properties, required = [], $ref, empty } = node;
  const members = properties && Object.entries(properties).map(([key, schema]) => (
    { key, schema, presence: required.includes(key) ? "required" : "optional" } as const
  ));
  const allOf = [...node.allOf ?? []];
  if ($ref !== undefined) allOf.push(targetOf($ref, root));
  const isNullable = Array.isArray(node.type) && node.type.includes("null");
  const anyOf = node.anyOf ?? node.oneOf;
  return { ...valuesOf(node), members, anyOf, allOf, isNullable, empty };
}

function valuesOf(node: Node): Level<never> {
  if (node.enum) return { values: node.enum };
  if (node.const !== undefined) return { values: [node.const] };
  if (node.type === undefined) return {};
  const levels = [node.type].flat().map(levelOfType);
  return {
    kinds: levels.flatMap(({ kinds = [] }) => kinds),
    values: levels.flatMap(({ values = [] }) => values),
  };
}

/** Follows a JSON Pointer such as `#/$defs/a~1b%20c`. One that leads nowhere allows anything. */
function targetOf(reference: string, root: Node): Node {
  if (!reference.startsWith("#")) return {};
  let target: unknown = root;
  for (const step of reference.split("/").slice(1)) {
    const children: Record<string, unknown> = Object(target);
    // Zod leaves out the escapes of a URL, so a `%` may be just that.
    const key = unescaped(step);
    target = Object.hasOwn(children, key) ? children[key] : children[unescaped(decoded(step))];
  }
  return isObject(target) ? target : {};
}

function unescaped(step: string): string {
  return step.replaceAll("~1", "/").replaceAll("~0", "~");
}

function decoded(step: string): string {
  try {
    return decodeURIComponent(step);
  } catch {
    return step;
  }
}

/** What could be learnt of a schema. */
export interface Description {
  /** Absent unless it is known to take objects with certain keys. */
  readonly form?: SchemaForm;
  /** What its converter said instead, if that has thrown. */
  readonly failure?: string;
}

/** What a schema may have besides `validate`. */
interface Describable extends Partial<ZodSchema>, Partial<ValibotSchema> {
  readonly "~standard": { readonly vendor?: string; readonly jsonSchema?: JsonSchemaSource };
  readonly ast?: EffectNode;
}

/** A converter takes longer than a small file does to read. */
const known = /* @__PURE__ */ new WeakMap<object, Description>();

export function describeSchema(schema: StandardSchema<unknown>): Description {
  const description = known.get(schema) ?? describeAnew(schema as Describable);
  known.set(schema, description);
  return description;
}

function describeAnew(schema: Describable): Description {
  let failure: string | undefined;
  for (const describe of waysToDescribe(schema)) {
    try {
      const form = describe();
      if (form.variants.some((members) => members.length > 0)) return { form };
    } catch (error) {
      failure ??= error instanceof Error ? error.message : String(error);
    }
  }
  return failure === undefined ? {} : { failure };
}

/** The best comes first. */
function waysToDescribe(schema: Describable): (() => SchemaForm)[] {
  const { vendor, jsonSchema } = schema["~standard"];
  const { ast, _zod, type } = schema;
  const ways: (() => SchemaForm)[] = [];
  if (vendor === "effect" && ast) ways.push(() => formOf(ast, levelOfEffect));
  if (vendor === "valibot" && type) ways.push(() => formOf({ ...schema, type }, levelOfValibot));
  if (jsonSchema) ways.push(() => formByConverter(jsonSchema, vendor));
  if (vendor === "zod" && _zod) ways.push(() => formOf(schema as ZodSchema, levelOfZod));
  return ways;
}

function formByConverter(converter: JsonSchemaSource, vendor: string | undefined): SchemaForm {
  const root = jsonSchemaOf(converter, vendor);
  return formOf(root, (node) => levelOfNode(node, root));
}
