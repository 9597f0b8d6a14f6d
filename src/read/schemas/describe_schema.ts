import type { StandardSchema } from "../../core/types/validate.ts";
import { type EffectNode, levelOfEffect } from "./_effect.ts";
import { jsonSchemaOf, type JsonSchemaSource, levelOfNode } from "./_json_schema.ts";
import { levelOfValibot, type ValibotSchema } from "./_valibot.ts";
import { levelOfZod, type ZodSchema } from "./_zod.ts";
import { formOf, type SchemaForm } from "./form.ts";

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
