import { COUNT, either, oneOf, type Rules } from "../../core/issues/option_rules.ts";

/** Options that find the table in a report. */
export interface TableOptions {
  /**
   * Reads only this table, counted from 0, or with `"all"` every table in turn. Titles, totals and
   * footnotes are left out, and a header of several rows becomes one.
   */
  table?: number | "all" | undefined;
  /** How many rows the header has. They are joined to one row of names. */
  headerRows?: number | undefined;
  /** How many rows to leave out at the end, or with `table` at each table's end. */
  skipFooter?: number | undefined;
}

export const TABLE_RULES: Rules<TableOptions> = {
  table: either(COUNT, oneOf("all")),
  headerRows: COUNT,
  skipFooter: COUNT,
};
