import type { TableOptions } from "../tables/options.ts";
import type { Outlines } from "./_repairer.ts";
import type { RowOptions } from "../../core/rows/options.ts";

/** All that the first records have settled about a table's rows, as plain data. */
export interface RowFacts {
  /** The fields that a record should have, and how many of them trailing delimiters leave. */
  readonly width: number | undefined;
  readonly used: number | undefined;
  /** The other width that a strict reader allows, for a delimiter at the end of every row. */
  readonly rowWidth: number | undefined;
  readonly outlines: Outlines | undefined;
}

/** The options, and what matters of those of the other stages. */
export interface RowSettings extends RowOptions, Pick<TableOptions, "table"> {
  readonly backslashes?: boolean | undefined;
  /** Whether a later stage reads `="007"` as text, so that its quotes are no fault. */
  readonly unwraps?: boolean;
  /** Called once they are known. In a later part of a file, the facts and the header are given. */
  readonly onRowFacts?: (facts: RowFacts) => void;
  readonly rowFacts?: RowFacts | undefined;
  readonly knownNames?: readonly string[] | undefined;
}
