import type { Row } from "../../core/cells/filled.ts";
import { looseName } from "../../core/rows/names.ts";
import { sameItems } from "../../stream/helpers/strings.ts";
import type { Expected } from "../tables/roles.ts";

/**
 * Which of an input's tables are read:
 * - A number is that table, and `"all"` is each in turn.
 * - `"first"` is the first, or the first with the caller's names. It goes on wherever its header
 *   comes again, as on the next page of a report.
 * - `"only"` takes all that follows the first header for data.
 */
export type TableChoice = number | "all" | "first" | "only";

/** Whether a table is read. `earlier` is the header of the last that was, if there is one. */
export function isChosen(
  choice: TableChoice,
  table: { readonly index: number; readonly names: Row },
  earlier: Row | undefined,
  expected: Expected | undefined,
): boolean {
  if (typeof choice === "number") return table.index === choice;
  if (choice !== "first" || !earlier) return true;
  if (table.names.length === 0) return false;
  return sameItems(table.names, earlier) || (expected?.countNames(table.names) ?? 0) > 1;
}

/** Whether two headers have the same names, in any order and spelling. */
export function haveSameNames(a: Row, b: Row): boolean {
  return sameItems(a.map(looseName).sort(), b.map(looseName).sort());
}
