import { chainStage } from "../../stream/stages/converter_flow.ts";
import type { BuiltInStage } from "../../stream/stages/stage.ts";
import { OwnRows } from "../../core/rows/own_rows.ts";
import { Labeller } from "./labeller.ts";
import type { Role } from "./roles.ts";

/** A row, with its place in a report. */
export interface LabelledRow {
  /** What the row is to its table. */
  readonly role: Role;
  /** The table that it belongs to, from 0. A title belongs to the table below it. */
  readonly table: number;
  /** The row as it was given. */
  readonly cells: string[];
  /** The line where it starts, from 1. */
  readonly line: number;
  /** On each row of a header: the names of the columns, joined from all its rows. */
  readonly names?: readonly string[];
}

/**
 * Tells what each row of a report is: a note, a header, data, a total or blank. It gives one item
 * for each row, in order, and looks at most 1,000 rows ahead. When unsure, it calls a row data.
 *
 * @example
 * ```ts
 * import { labelRows, pipe, readCsv } from "@rowflow/csv";
 *
 * const report = "Stock\n\npart,qty\nbolt,4\nnut,7\nTotal,11\n";
 * for await (const row of pipe(report, readCsv({ skipEmptyLines: false }), labelRows())) {
 *   console.log(row.role); // note, blank, header, data, data, total
 * }
 * ```
 */
export function labelRows(): BuiltInStage<readonly string[], LabelledRow> {
  return chainStage<readonly string[], LabelledRow>([(emit, _next, state) => {
    const rows = new OwnRows(state);
    const labeller = new Labeller<Pick<LabelledRow, "cells" | "line">>(
      ({ cells, line }, { role, table, names }) =>
        emit({ role, table, cells, line, ...role === "header" && { names: names! } }),
    );
    const end = () => labeller.end();
    return {
      push(cells: string[]) {
        if (!Array.isArray(cells) || cells.some((cell) => typeof cell !== "string")) {
          throw new TypeError("labelRows takes arrays of strings; read without header and types");
        }
        const { line, quoted } = rows.traceOf(cells);
        labeller.push(cells, { cells: quoted }, { cells, line });
      },
      end,
      halt: end,
    };
  }]);
}
