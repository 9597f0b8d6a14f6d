// `Smith, John,4,` under `Name,Qty,Note` has a cell too many, but that one is empty. A delimiter at the
// end of a line looks the same and does no harm, so only the other cells can tell the two apart.
import { lazily, mostCommon } from "../../stream/helpers/basics.ts";
import type { Converter } from "../../stream/stages/converter.ts";
import { isValue, kindOf } from "../../core/cells/kinds.ts";
import { isBlank, type Row } from "../../core/cells/text.ts";
import { createIssue } from "../../core/issues/issues.ts";
import { UNQUOTED_DELIMITER, widthFault } from "../../core/rows/reporter.ts";
import {
  fieldsOf,
  positionOfField,
  rangeOf,
  type RowGroup,
  traceAt,
} from "../../core/rows/row_group.ts";

/** What a table's first records are like. */
interface UsualRows {
  readonly width: number;
  /** By position: whether the column has values, and nothing else. */
  readonly hasValues: readonly boolean[];
  /** Whether any cell starts with a space. */
  readonly isPadded: boolean;
}

function usualRowsOf(sample: readonly Row[]): UsualRows {
  const width = mostCommon(sample.map(({ length }) => length)) ?? Infinity;
  const rows = sample.filter(({ length }) => length === width);
  const hasValues = (rows[0] ?? []).map((_, at) => {
    const kinds = rows.map((row) => kindOf(row[at]!));
    return kinds.some(isValue) && !kinds.includes("word");
  });
  return { width, hasValues, isPadded: rows.some((row) => row.some(startsWithSpace)) };
}

function startsWithSpace(cell: string): boolean {
  return cell.startsWith(" ") && !isBlank(cell);
}

/** The position of a cell that shows a row to have moved to the right, or -1. */
function signOfShift(cells: Row, { width, hasValues, isPadded }: UsualRows): number {
  const excess = cells.length - width;
  return cells.slice(0, width).findIndex((cell, at) => {
    if (at > 0 && !isPadded && startsWithSpace(cell)) return true;
    // The word has taken the place of a value, which now stands further right.
    return hasValues[at] && kindOf(cell) === "word" && kindOf(cells[at + excess]!) !== "word";
  });
}

/** Gives such a row the fault that rejects it, so that it has no say in the types either. */
export function rejectShiftedRows(
  sample: readonly Row[],
  header: number,
): Converter<RowGroup, RowGroup> {
  const usualRows = lazily(() => usualRowsOf(sample));
  // No row is looked at unless it is wider than the header, and than some other.
  const least = Math.max(header, Math.min(...sample.map(({ length }) => length)));
  return (emit) => ({
    push(group) {
      const { block, first } = rangeOf(group)!;
      const width = block.width(first);
      if (group.faults || width <= least || width <= usualRows().width) return emit(group);
      let from = 0;
      for (let row = 0; row < group.count; row++) {
        const cells = fieldsOf(group, row);
        const at = isBlank(cells.at(-1)!) ? signOfShift(cells, usualRows()) : -1;
        if (at < 0) continue;
        if (from < row) emit(group.slice(from, row));
        const shifted = group.slice(row, row + 1);
        const fault = createIssue({
          ...widthFault(width, usualRows().width),
          advice: [UNQUOTED_DELIMITER],
          cells: [at],
          isHarmful: true,
        }, positionOfField(traceAt(shifted, 0), at));
        emit(shifted.with(shifted.layout, shifted.values, [fault]));
        from = row + 1;
      }
      if (from < group.count) emit(group.slice(from));
    },
  });
}
