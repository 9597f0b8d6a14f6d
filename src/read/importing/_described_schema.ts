// What a validator says about itself, by Standard JSON Schema.

import type { TypeName } from "../../core/types/column_type.ts";
import type { StandardSchema } from "../../core/types/validate.ts";

/** The part of JSON Schema that tells a column's type. */
interface Node {
  readonly type?: string | readonly string[];
  readonly $ref?: string;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly Node[];
  readonly oneOf?: readonly Node[];
  readonly allOf?: readonly Node[];
  readonly properties?: Readonly<Record<string, Node>>;
  readonly required?: readonly string[];
}

/** A column that a schema asks for. */
export interface Property {
  readonly name: string;
  readonly type: TypeName;
  readonly isOptional: boolean;
  readonly isNullable: boolean;
}

const TYPES: Readonly<Record<string, TypeName>> = {
  number: "number",
  integer: "number",
  boolean: "boolean",
  date: "date",
  bigint: "bigint",
};

/** JSON has no dates or bigints, so Zod must be asked to name them. */
const FOR_ZOD = {
  unrepresentable: "any",
  override(found: { zodSchema: { _zod: { def: { type: string } } }; jsonSchema: object }): void {
    const { type } = found.zodSchema._zod.def;
    if (type === "date" || type === "bigint") Object.assign(found.jsonSchema, { type });
  },
};

/** Gives nothing for a schema that cannot describe itself as an object. */
export function propertiesOf(schema: StandardSchema<unknown>): Property[] | undefined {
  const root = jsonSchemaOf(schema);
  const resolve = (node: Node): Node =>
    node.$ref?.split("/").slice(1).reduce((part, key) => Object(part)[key], root!) ?? node;
  const parts = root ? [root, ...root.allOf ?? []].map(resolve) : [];
  const properties = parts.flatMap(({ properties = {}, required = [] }) =>
    Object.entries(properties).map(([name, node]) => {
      const kinds = new Set(kindsOf(node, resolve));
      const isNullable = kinds.delete("null");
      const [type, other] = new Set([...kinds].map((kind) => TYPES[kind] ?? "string"));
      return {
        name,
        type: other ? "string" : type ?? "string",
        isNullable,
        isOptional: !required.includes(name),
      };
    })
  );
  return properties.length > 0 ? properties : undefined;
}

function jsonSchemaOf(schema: StandardSchema<unknown>): Node | undefined {
  const { jsonSchema, vendor } = schema["~standard"] as {
    jsonSchema?: { input(options: object): Node };
    vendor?: string;
  };
  try {
    return jsonSchema?.input({
      target: "draft-2020-12",
      ...vendor === "zod" && { libraryOptions: FOR_ZOD },
    });
  } catch {
    return undefined;
  }
}

function kindsOf(given: Node, resolve: (node: Node) => Node, depth = 0): string[] {
  const node = resolve(given);
  const choices = node.anyOf ?? node.oneOf ?? node.allOf;
  if (node.type) return [node.type].flat();
  if (choices && depth < 8) return choices.flatMap((choice) => kindsOf(choice, resolve, depth + 1));
  return (node.enum ?? [node.const]).map((value) => value === null ? "null" : typeof value);
}

/** Makes an empty cell what its property allows: left out, so that a default applies, or `null`. */
export function withoutEmpties(
  record: Record<string, unknown>,
  properties: readonly Property[],
): void {
  for (const { name, isOptional, isNullable } of properties) {
    if (record[name] !== "" && record[name] !== null) continue;
    if (isNullable) record[name] = null;
    else if (isOptional) record[name] = undefined;
  }
}
