// The columns that `types` and `select` ask for by name.

import type { HeaderOptions } from "../../core/headers/options.ts";
import { createError, optionsError, quoted, START } from "../../core/issues/create_issue.ts";
import type { CsvError } from "../../core/issues/csv_error.ts";
import { missingError } from "../../core/rows/missing_columns.ts";
import { isPosition, looseName } from "../../core/rows/names.ts";
import type { Provenance } from "../../core/rows/provenance.ts";
import { positionOfCell } from "../../core/rows/rescan.ts";
import { toFormat } from "../../core/types/column_type.ts";
import { typeEntries, typeIn, type TypeSettings } from "../../core/types/options.ts";

type Options = Pick<HeaderOptions, "select"> & Pick<TypeSettings, "types">;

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
  return createError({ code: "invalid_options", cause, missing: [] }, START);
}

/** A header in which each name that loosely matches a wanted one is spelt as that is. */
export function respell(names: readonly string[], options: Options, header: Provenance): string[] {
  const wanted = new Map<string, string>();
  for (const name of Object.values(wantedNames(options)).flat()) {
    const other = wanted.get(looseName(name)) ?? name;
    if (other !== name) {
      throw optionsError(`with looseNames, ${quoted(other)} and ${quoted(name)} are the same name`);
    }
    wanted.set(looseName(name), name);
  }
  const matched = new Map<string, string>();
  return names.map((name, position) => {
    const spelling = wanted.get(looseName(name));
    if (spelling === undefined) return name;
    if (matched.has(spelling)) {
      const both = `both ${quoted(matched.get(spelling)!)} and ${quoted(name)}`;
      throw createError({
        code: "invalid_options",
        cause: `${both} match ${quoted(spelling)}`,
        advice: [{ action: "rename one of them" }],
      }, positionOfCell(header, position));
    }
    matched.set(spelling, name);
    return spelling;
  });
}
