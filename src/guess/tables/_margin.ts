// A sheet may leave its first columns empty from top to bottom, only to look better.
import { FEW_ROWS } from "../../core/rows/widths.ts";
import { Line } from "./_line.ts";
import type { Lines } from "./_look_ahead.ts";

/** The same rows, less the columns in which none of the first ones has anything. */
export function withoutMargin(lines: Lines): Lines {
  const margin = marginOf(lines);
  if (margin === 0) return lines;
  const narrowed: Line[] = [];

  function at(index: number): Line | undefined {
    const line = lines.at(index);
    if (!line || line.cells.length <= margin) return line;
    return narrowed[index] ??= new Line(line.cells.slice(margin));
  }

  return {
    at,
    *filled(from) {
      for (const [, index] of lines.filled(from)) yield [at(index)!, index];
    },
  };
}

function marginOf(lines: Lines): number {
  let margin = Infinity;
  for (const [line, at] of lines.filled(0)) {
    margin = Math.min(margin, line.first);
    if (margin === 0 || at >= FEW_ROWS) break;
  }
  return margin === Infinity ? 0 : margin;
}
