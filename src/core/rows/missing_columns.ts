import { type Advice, createError, type CsvError, quoted, START } from "../issues/issues.ts";
import { positionOfCell, type RowTrace } from "./row_group.ts";
import { isPosition, looseName } from "./shape.ts";

export const LISTED_NAMES = 30;

/** The first names in quotes, and the count of the others. */
export function listOfNames(names: readonly string[]): string {
  const listed = names.slice(0, LISTED_NAMES).map(quoted).join(", ");
  return names.length > LISTED_NAMES ? `${listed} and ${names.length - LISTED_NAMES} more` : listed;
}

/** The error for the columns that options name and the header lacks. `names` are what it has. */
export function missingError(
  byOption: Readonly<Record<string, readonly (string | number)[]>>,
  names: readonly string[],
  header: RowTrace | undefined,
): CsvError {
  const options = Object.keys(byOption).filter((option) => byOption[option]!.length > 0);
  const missing = [...new Set(Object.values(byOption).flat().map(String))];
  const shown = missing.map((column) => isPosition(column) ? column : quoted(column));
  const wanted = new Set(missing.map(looseName));
  const near = names.find((name) => wanted.has(looseName(name)));
  const found = names.length === 0
    ? "the input has no header"
    : `the columns are ${listOfNames(names)}`;
  const columns = `${missing.length > 1 ? "columns" : "column"} ${shown.join(", ")}`;
  const verb = options.length > 1 ? "name" : "names";
  const cause = `${options.join(" and ")} ${verb} the ${columns}, but ${found}`;
  return createError({
    code: "missing_column",
    cause,
    plainCause: `the file has no ${columns}`,
    advice: near === undefined ? [] : [matchLoosely(near)],
    hint: cause,
    isOfFile: true,
    missing,
  }, header ? positionOfCell(header) : START);
}

function matchLoosely(column: string): Advice {
  const action = `${quoted(column)} would match with`;
  return { action, option: "looseNames", value: true, column };
}
