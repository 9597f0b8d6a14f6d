// The columns that an import is asked for, and their types.
import { optionsError, quoted } from "../../core/issues/issues.ts";
import { isPosition } from "../../core/rows/shape.ts";
import {
  type ColumnType,
  isRefused,
  type Parse,
  type Spelling,
  toFormat,
  TYPE_ERROR,
  type Typing,
} from "../../core/types/column_type.ts";
import { namesColumns, openParser, typeEntries } from "../../core/types/type_table.ts";
import { type Field, wantedNames } from "../../guess/records/header_finder.ts";
import { GUESSER, regionOf } from "../../guess/values/guesser.ts";
import type { ReadOptions } from "../chains/config.ts";
import {
  type SchemaColumn,
  type SchemaForm,
  type SchemaValues,
  valuesIn,
} from "../schemas/form.ts";
import type { ImportOptions } from "./options.ts";

type Types = NonNullable<ReadOptions["types"]>;

/** `described` has the columns of the schema, if they are known. */
export function typesOf(
  options: ImportOptions,
  described: readonly SchemaColumn[] | undefined,
): Types {
  const { types, schema } = options;
  if (!described) return types ?? (schema ? false : "auto");
  if (!takesSchemaTypes(options)) return types!;
  const entries = described.map((column) => [column.name, typeOf(column, options)]);
  return { ...Object.fromEntries(entries), ...types as object };
}

/** The type that a schema has for its further keys, as with `catchall`, unless the caller has one. */
export function otherTypeOf(
  options: ImportOptions,
  form: SchemaForm | undefined,
): ImportOptions["otherTypes"] {
  const rest = takesSchemaTypes(options) && form?.rest && valuesIn([form.rest]);
  return options.otherTypes ?? (rest && rest.types.length > 0 ? typeOf(rest, options) : undefined);
}

/** Types by name are added to those of a schema. Any others take their place. */
export function takesSchemaTypes({ types }: ImportOptions): boolean {
  return types === undefined || namesColumns(types);
}

/** To the typer each is optional, as it is the matcher that knows which a file must have. */
function typeOf(column: SchemaValues, options: ImportOptions): ColumnType {
  const { types: [type = "string", ...others], words, takesText } = column;
  const isUnion = others.length > 0 || words.length > 0 || takesText;
  if (type === "string" || !isUnion) return { type, optional: true };

  const parsers = others.map((other) => parserFor(other, options)!);
  function orElse(text: string): unknown {
    if (words.includes(text)) return text;
    for (const parse of parsers) {
      const value = parse(text);
      if (!isRefused(value)) return value;
    }
    return takesText ? text : TYPE_ERROR;
  }
  const format: Omit<Spelling, "policy"> = { type, optional: true, orElse };
  return format;
}

/** Reads a type in any spelling, with no sample. Text and the caller's functions have no parser. */
export function parserFor(
  type: Typing,
  options: Pick<ReadOptions, "decimal" | "dateOrder" | "firstYear" | "locale" | "timeZone">,
): Parse | undefined {
  const format = toFormat(type);
  if (!format || format.type === "string") return undefined;
  const { decimal = ".", dateOrder, firstYear } = options;
  const order = format.dateOrder ?? dateOrder;
  return openParser(
    { firstYear, ...format, orders: order && [order] },
    { decimal, nulls: new Set(), region: regionOf(options), guesser: GUESSER },
  );
}

export function wantedFields(
  options: ImportOptions,
  described: readonly SchemaColumn[] | undefined,
): Field[] {
  const headings = new Map(Object.entries(options.headings ?? {}));
  const types = new Map(typeEntries(options.types));
  const fields = new Map<string, Field>();
  function add(name: string, isOptional: boolean, parts: readonly string[] = []): void {
    fields.set(name, { name, isOptional, parts, heading: headings.get(name) });
  }

  // A schema that is given other types may find its columns in a way of its own.
  const isBinding = takesSchemaTypes(options);
  for (const { name, isOptional, parts } of described ?? []) {
    const isSetAside = types.has(name) && types.get(name) === undefined;
    if (!isSetAside) add(name, isOptional || !isBinding, parts);
  }
  for (const [name, type] of types) {
    const isByPosition = isPosition(name) && !fields.has(name);
    if (type === undefined || isByPosition) continue;
    const known = fields.get(name);
    add(name, toFormat(type)?.optional ?? known?.isOptional ?? false, known?.parts);
  }
  for (const name of wantedNames(options).select) add(name, false, fields.get(name)?.parts);

  const byOption = { headings: [...headings.keys()], unique: options.unique?.flat() ?? [] };
  for (const [option, names] of Object.entries(byOption)) {
    for (const name of names.filter((name) => !fields.has(name))) {
      if (described) throw unknownField(option, name, [...fields.keys()]);
      add(name, headings.get(name) === null);
    }
  }
  return [...fields.values()];
}

function unknownField(option: string, name: string, known: readonly string[]): Error {
  const fields = known.map(quoted).join(", ");
  return optionsError(`${option} names ${quoted(name)}, but the schema's fields are ${fields}`);
}
