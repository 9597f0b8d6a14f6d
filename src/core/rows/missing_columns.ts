import { createIssue, quoted, START } from "../issues/create_issue.ts";
import { CsvError } from "../issues/csv_error.ts";
import { cellIssue } from "./cell_issue.ts";
import { isPosition, looseName } from "./names.ts";
import type { Provenance } from "./provenance.ts";

const LISTED_NAMES = 30;

/** The error for the columns that options name and the header lacks. `names` are what it has. */
export function missingError(
  byOption: Readonly<Record<string, readonly (string | number)[]>>,
  names: readonly string[],
  header: Provenance | undefined,
): CsvError {
  const options = Object.keys(byOption).filter((option) => byOption[option]!.length > 0);
  const missing = [...new Set(Object.values(byOption).flat().map(String))];
  const shown = missing.map((column) => isPosition(column) ? column : quoted(column));
  const wanted = new Set(missing.map(looseName));
  const near = names.find((name) => wanted.has(looseName(name)));
  const more = names.length > LISTED_NAMES ? ` and ${names.length - LISTED_NAMES} more` : "";
  const found = names.length === 0
    ? "the input has no header"
    : `the columns are ${names.slice(0, LISTED_NAMES).map(quoted).join(", ")}${more}`;
  const problem = `${options.join(" and ")} ${options.length > 1 ? "name" : "names"} the ` +
    `${missing.length > 1 ? "columns" : "column"} ${shown.join(", ")}, but ${found}` +
    (near === undefined ? "" : `; ${quoted(near)} would match with looseNames: true`);
  const issue = header
    ? cellIssue("invalid_options", problem, header, undefined)
    : createIssue("invalid_options", problem, START);
  const lacking = `The file has no ${missing.length > 1 ? "columns" : "column"} ${
    shown.join(", ")
  }`;
  return new CsvError({ ...issue, problem: lacking, hint: problem, missing });
}
