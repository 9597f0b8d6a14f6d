// The columns that `types` and `select` ask for by name.

import type { HeaderOptions } from "../../core/headers/options.ts";
import { createError, START } from "../../core/issues/create_issue.ts";
import type { CsvError } from "../../core/issues/csv_error.ts";
import { missingError } from "../../core/rows/missing_columns.ts";
import { isPosition } from "../../core/rows/names.ts";
import { toFormat } from "../../core/types/column_type.ts";
import { typeEntries, typeIn, type TypeOptions } from "../../core/types/options.ts";

type Options = Pick<HeaderOptions, "select"> & Pick<TypeOptions, "types">;

export function wantedNames({ select = [], types }: Options): Record<"types" | "select", string[]> {
  const typed = typeEntries(types);
  return {
    types: typed.flatMap(([key, type]) => type === undefined || isPosition(key) ? [] : [key]),
    select: select.filter((column) => typeof column === "string"),
  };
}

/** The names in `types` that the header must have. */
export function requiredNames({ types }: Options): string[] {
  const isOptional = (name: string) => toFormat(typeIn(types, name))?.optional;
  return wantedNames({ types }).types.filter((name) => !isOptional(name));
}

/** The error for an input that has no names to be matched loosely. */
export function noHeaderError(options: Options): CsvError {
  const wanted = wantedNames(options);
  if (wanted.types.length + wanted.select.length > 0) return missingError(wanted, [], undefined);
  const cause = "looseNames needs a header, and there is none";
  return createError({ code: "missing_column", cause, missing: [] }, START);
}
