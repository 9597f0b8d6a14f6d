// The names that `headings` and `unique` may use, for the compiler.

import type { Given, Known, OptionOf } from "../../core/types/typed_row.ts";
import type { StandardSchema } from "../../core/types/validate.ts";

/**
 * The keys of an object, and the paths of those in nested ones. `Depth` counts the levels.
 *
 * @internal
 */
export type FieldPathOf<Value, Depth extends unknown[] = []> = Value extends unknown ? {
    [Key in keyof Value & string]: [NestedIn<Value[Key]>] extends [never] ? Key
      : Depth["length"] extends 4 ? Key | `${Key}.${string}`
      : `${Key}.${FieldPathOf<NestedIn<Value[Key]>, [...Depth, Key]>}`;
  }[keyof Value & string]
  : never;

/**
 * Those of some values that are read from several columns.
 *
 * @internal
 */
export type NestedIn<Value> = Value extends string | number | bigint | Date | readonly unknown[]
  ? never
  : Value extends object ? string extends keyof Value ? never : Value
  : never;

/**
 * The fields of a schema. It is any string if the schema has no types.
 *
 * @internal
 */
export type SchemaField<Schema> = Schema extends
  { readonly "~standard": { readonly types?: { readonly input: infer Input } | undefined } }
  ? unknown extends Input ? string : FieldPathOf<Input>
  : string;

/**
 * The fields that `types` names.
 *
 * @internal
 */
export type TypedField<Types> = Types extends readonly unknown[] ? never
  : Types extends object ? keyof Types & string
  : never;

/**
 * The fields that options declare, or any string if they declare none.
 *
 * @internal
 */
export type FieldOf<
  Options,
  Declared = SchemaField<Given<Options, "schema">> | TypedField<Given<Options, "types">>,
  Selected = Given<Options, "select"> extends readonly (infer Name)[] ? Name : never,
> = [Declared] extends [never] ? string
  : Extract<Declared | ([Given<Options, "select">] extends [never] ? never : Selected), string>;

/**
 * A name, unless it is surely not among the fields.
 *
 * @internal
 */
export type AmongFields<Name, Field> = string extends Name ? Name
  : Name extends Field ? Name
  : Field;

/**
 * The entries of `unique`, each with only such names.
 *
 * @internal
 */
export type AllAmongFields<List, Field> = List extends readonly unknown[]
  ? { readonly [At in keyof List]: AllAmongFields<List[At], Field> }
  : List extends string ? AmongFields<List, Field>
  : List;

/**
 * `headings`, with only such names.
 *
 * @internal
 */
export type KeysAmongFields<Headings, Field> = {
  readonly [Name in keyof Headings]: Name extends AmongFields<Name, Field> | number ? unknown
    : never;
};

/**
 * Keeps options from compiling if `headings` or `unique` has a misspelt field.
 *
 * @internal
 */
export type KnownFields<Options> = NoInfer<{
  headings?: KeysAmongFields<OptionOf<Options, "headings">, FieldOf<Options>> | undefined;
  unique?: AllAmongFields<OptionOf<Options, "unique">, FieldOf<Options>> | undefined;
}>;

/**
 * The options of an import, with no misspelt option or field. Their constraint checks the schema.
 * Here it may be any object, as one of ArkType is too deep to be intersected with `StandardSchema`.
 *
 * @internal
 */
export type Checked<Options, Allowed> =
  & Known<
    Options,
    Omit<Allowed, "schema"> & { schema?: StandardSchema<unknown> | object | undefined }
  >
  & KnownFields<Options>;
