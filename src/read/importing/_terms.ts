import { isDamage } from "../../core/issues/create_issue.ts";
import type { Finding } from "../../core/issues/finding.ts";
import { pick, STRING } from "../../core/issues/option_rules.ts";
import type { Accepted } from "../../core/types/column_type.ts";
import { namesColumns } from "../../core/types/options.ts";
import type { TableChoice } from "../../guess/records/table_choice.ts";
import type { Expected } from "../../guess/tables/expected.ts";
import { remembering } from "../../stream/helpers/lazily.ts";
import { READ_RULES, type ReadOptions, type ReadSettings } from "../chains/options.ts";
import { propertiesOf, type Property } from "./_described_schema.ts";
import { expectedOf } from "./_expected.ts";
import type { AnyImportOptions } from "./options.ts";

/** What an import's options come to, with its defaults filled in. */
export interface Terms {
  readonly settings: ReadSettings;
  readonly choice: TableChoice;
  /** Present in an upload, where the caller has said what the rows must be like. */
  readonly expected: Expected | undefined;
  /** The columns of a schema that describes itself. */
  readonly properties: readonly Property[] | undefined;
}

export function termsOf(options: AnyImportOptions): Terms {
  const { schema, table, onInvalid, rename } = options;
  const properties = schema && propertiesOf(schema);
  const types = typesOf(options, properties);
  const isUpload = schema !== undefined || typeof types === "object";
  const hasNames = schema !== undefined || namesColumns(types);
  const asksForNames = namesColumns(types) || options.select?.some(STRING[1]) === true;
  const { header = hasNames || "auto" } = options;
  const settings: ReadSettings = {
    ...pick<Accepted<ReadOptions>>(options, READ_RULES),
    types,
    table: table || 0,
    // Records need names, so a table without a header gets made-up ones.
    header: header || [],
    headerRows: options.headerRows ?? (header ? undefined : 0),
    rename: typeof rename === "function" ? askedOnce(rename) : rename,
    // Without names to match, a file that has no header lacks nothing.
    looseNames: asksForNames && (options.looseNames ?? (hasNames && header !== false)),
    optionalNames: properties?.filter(({ isOptional }) => isOptional).map(({ name }) => name),
    keepsText: true,
    rejectsMisfits: onInvalid ? onInvalid === "skip" : isUpload,
    rejectsRecord: isUpload ? damagesRecord : undefined,
  };
  return {
    settings,
    choice: table === false ? "only" : table ?? "first",
    expected: isUpload ? expectedOf(settings) : undefined,
    properties,
  };
}

function typesOf(
  { types, schema }: AnyImportOptions,
  properties: readonly Property[] | undefined,
): NonNullable<ReadSettings["types"]> {
  if (!properties) return types ?? (schema ? false : "auto");
  const described = Object.fromEntries(properties.map(({ name, type }) => [name, type]));
  if (typeof types === "object" && namesColumns(types)) return { ...described, ...types };
  return types ?? described;
}

/** Whether a record's cells cannot be trusted. A stray quote that is read as text does no harm. */
function damagesRecord({ code, kind }: Finding): boolean {
  if (code === "suspect_quote") return kind !== "quoted lines";
  return code !== "stray_quote" && isDamage(code);
}

type Rename = (name: string, index: number) => string | undefined;

/** A heading is renamed to find the header, and again to read it. The caller is asked only once. */
function askedOnce(rename: Rename): Rename {
  const answersAt = remembering(
    (index: number) => remembering((name: string) => rename(name, index)),
    Infinity,
  );
  return (name, index) => answersAt(index)(name);
}
