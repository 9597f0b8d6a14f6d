// What a validator says of itself by Standard JSON Schema.
import { isObject } from "../../core/issues/option_rules.ts";
import { emptyRuleOf, typeInZod, type ZodSchema } from "./_zod.ts";
import { type EmptyRule, formOf, type Level, levelOfType, type SchemaForm } from "./form.ts";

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
  readonly additionalProperties?: Node | boolean;
  readonly patternProperties?: Readonly<Record<string, Node>>;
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
      const type = typeInZod(zodSchema);
      Object.assign(jsonSchema, { empty: emptyRuleOf(zodSchema) ?? jsonSchema.empty });
      if (BEYOND_JSON.includes(type)) Object.assign(jsonSchema, { type });
      // A big integer would come out as a number.
      if (type === "literal") Object.assign(jsonSchema, { enum: zodSchema._zod.def.values });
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

/** A converter need know only one of these. */
export const TARGETS = ["draft-2020-12", "draft-07"];

function levelOfNode(node: Node, root: Node): Level<Node> {
  const { properties, additionalProperties, required = [], $ref, empty } = node;
  // ArkType spells any key as the empty pattern.
  const rest = isObject(additionalProperties) ? additionalProperties : node.patternProperties?.[""];
  const members = properties && Object.entries(properties).map(([key, schema]) => (
    { key, schema, presence: required.includes(key) ? "required" : "optional" } as const
  ));
  const allOf = [...node.allOf ?? []];
  if ($ref !== undefined) allOf.push(targetOf($ref, root));
  const isNullable = Array.isArray(node.type) && node.type.includes("null");
  const anyOf = node.anyOf ?? node.oneOf;
  return { ...valuesOf(node), members, rest, anyOf, allOf, isNullable, empty };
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

export function formByConverter(
  converter: JsonSchemaSource,
  target: string,
  vendor = "",
): SchemaForm {
  const libraryOptions = LIBRARY_OPTIONS[vendor];
  const root = converter.input({ target, ...libraryOptions && { libraryOptions } });
  return formOf(root, (node) => levelOfNode(node, root));
}
