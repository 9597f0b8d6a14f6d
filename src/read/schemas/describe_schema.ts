// Asks each kind of validator for its fields and their types.
import type { StandardSchema } from "../../core/types/validate.ts";
import { formByConverter, type JsonSchemaSource, TARGETS } from "./_json_schema.ts";
import { levelOfZod, levelOfZod3, type Zod3Schema, type ZodSchema } from "./_zod.ts";
import {
  formOf,
  type Level,
  levelOfType,
  membersOf,
  type Presence,
  type SchemaForm,
} from "./form.ts";

// Valibot's schemas are plain objects. Its converter is another package, which few programs have.

/** Which members are present depends on `type`. A pipe has those of its first schema. */
export interface ValibotSchema {
  readonly type: string;
  readonly entries?: Readonly<Record<string, ValibotSchema>>;
  readonly options?: readonly unknown[];
  readonly literal?: unknown;
  readonly wrapped?: ValibotSchema;
  readonly fallback?: unknown;
  readonly rest?: ValibotSchema;
  readonly value?: ValibotSchema;
  readonly class?: unknown;
  readonly pipe?: readonly { readonly type: string }[];
  getter?(): ValibotSchema;
}

const CONVERSIONS = ["to_number", "to_bigint", "to_boolean", "to_date"];

function levelOfValibot(schema: ValibotSchema): Level<ValibotSchema> {
  const level = firstLevelOfValibot(schema);
  if (schema.fallback !== undefined) return { ...level, empty: "caught" };
  const converts = schema.pipe?.some(({ type }) => CONVERSIONS.includes(type));
  return converts ? { ...level, empty: "refused" } : level;
}

function firstLevelOfValibot(schema: ValibotSchema): Level<ValibotSchema> {
  const { type, entries, options, wrapped, rest, getter } = schema;
  if (entries) return { members: membersOf(entries, presenceInValibot), rest };
  // A getter that looks at the value may give another schema for each.
  if (getter?.length === 0) return { allOf: [getter()] };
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
    case "record":
      return { rest: schema.value };
    case "instance":
      return levelOfType(schema.class === Date ? "date" : type);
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
  readonly indexSignatures?: readonly { readonly type: EffectNode }[];
  readonly types?: readonly EffectNode[];
  readonly literal?: unknown;
  readonly enums?: readonly (readonly [name: string, value: unknown])[];
  thunk?(): EffectNode;
}

function levelOfEffect(decoded: EffectNode): Level<EffectNode> {
  const input = inputOf(decoded);
  const isNumeric = decoded._tag === "Number" || decoded._tag === "BigInt";
  const converts = isNumeric && input._tag === "String";
  return { ...levelOfInput(input), empty: converts ? "refused" : undefined };
}

function levelOfInput(node: EffectNode): Level<EffectNode> {
  if (node.annotations?.representation?.id === "effect/schema/Date") return { kinds: ["date"] };
  switch (node._tag) {
    case "Objects": {
      const members = node.propertySignatures!.map(({ name, type }) => {
        const presence = inputOf(type).context?.isOptional ? "optional" : "required";
        return { key: String(name), schema: type, presence } as const;
      });
      return { members, rest: node.indexSignatures?.[0]?.type };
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

/** What could be learnt of a schema. */
export interface Description {
  /** Absent unless it is known to take objects with certain keys. */
  readonly form?: SchemaForm;
  /** What its converter said instead, if that has thrown. */
  readonly failure?: string;
}

/** What a schema may have besides `validate`. */
interface Describable extends Partial<ZodSchema>, Partial<Zod3Schema>, Partial<ValibotSchema> {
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
      if (form.rest || form.variants.some((members) => members.length > 0)) return { form };
    } catch (error) {
      failure ??= error instanceof Error ? error.message : String(error);
    }
  }
  return failure === undefined ? {} : { failure };
}

/** The best comes first. */
function waysToDescribe(schema: Describable): (() => SchemaForm)[] {
  const { vendor, jsonSchema } = schema["~standard"];
  const { ast, _zod, _def, type } = schema;
  const ways: (() => SchemaForm)[] = [];
  if (vendor === "effect" && ast) ways.push(() => formOf(ast, levelOfEffect));
  if (vendor === "valibot" && type) ways.push(() => formOf({ ...schema, type }, levelOfValibot));
  if (jsonSchema) {
    ways.push(...TARGETS.map((target) => () => formByConverter(jsonSchema, target, vendor)));
  }
  if (vendor === "zod" && _zod) ways.push(() => formOf(schema as ZodSchema, levelOfZod));
  else if (vendor === "zod" && _def) ways.push(() => formOf(schema as Zod3Schema, levelOfZod3));
  return ways;
}
