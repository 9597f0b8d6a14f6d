// A file that reads as one column may be a table that is laid out in another way.
import { findDecimal } from "../../core/cells/decimal_marks.ts";
import { kindOf } from "../../core/cells/kinds.ts";
import type { DialectLabel, Syntax } from "../../core/dialect/syntax.ts";
import { type Finding, pass } from "../../core/issues/finding.ts";
import { type Block, scanText } from "../../core/tokens/block.ts";
import { times } from "../../stream/helpers/numbers.ts";
import { USUAL_DELIMITERS } from "./_delimiter.ts";
import type { SampleReading, SampleRow } from "./_sample_reading.ts";

const QUOTED_WHOLE: Finding = {
  code: "suspect_quote",
  kind: "quoted lines",
  cause: "the lines are quoted whole, so each is read as one cell",
  advice: [pass("repair", true, "to unwrap the lines")],
};

const ALIGNED: Finding = {
  code: "ambiguous",
  cause: "the columns seem to be aligned with spaces, and are read as one",
  advice: [pass("delimiter", " ", "and trim: true if no cell holds a space")],
};

const LINES_COMPARED = 50;
const LONGEST_LINE = 200;
/** The share of lines that must agree. The others may be a title or a rule. */
const MOST = 0.8;

/** What there is to say about such a file, and how its lines are to be unwrapped. */
export function inspectLoneColumn(
  reading: SampleReading,
): { readonly finding: Finding; readonly label?: DialectLabel } | undefined {
  const rows = reading.rows.slice(0, LINES_COMPARED);
  if (rows.length < 2 || rows.slice(1).some(isSplit)) return undefined;
  const label = wrappingOf(rows, reading);
  if (label) return { finding: QUOTED_WHOLE, label };
  return !isSplit(rows[0]!) && areAligned(rows.map(firstCell)) ? { finding: ALIGNED } : undefined;
}

function isSplit({ cells }: SampleRow): boolean {
  return cells.slice(1).some(Boolean);
}

function firstCell({ cells }: SampleRow): string {
  return cells[0]!;
}

function areMostlyQuoted(rows: readonly SampleRow[], block: Block): boolean {
  const quoted = rows.filter(({ record }) => block.isQuoted(block.firstField(record)));
  return quoted.length >= MOST * rows.length;
}

/** A spreadsheet quotes only the lines that need it, so `id,name` may stand above `"1,""Ash"""`. */
function wrappingOf(
  rows: readonly SampleRow[],
  { block, syntax }: SampleReading,
): DialectLabel | undefined {
  const [header, ...below] = rows as [SampleRow, ...SampleRow[]];
  const hasQuotedRows = areMostlyQuoted(below, block);
  if (!isSplit(header)) {
    const isWrapped = hasQuotedRows || areMostlyQuoted(rows, block);
    return isWrapped ? innerLabel(rows.map(firstCell), USUAL_DELIMITERS, syntax) : undefined;
  }
  if (!hasQuotedRows) return undefined;
  const lines = below.map(firstCell);
  // Against `"Ash,Ann",` and `"12 Elm Road, Flat 4, Rear",,` whose other cells are just empty.
  const isPadded = below.every(({ cells }) => cells.length === header.cells.length);
  const isProse = lines.every((line) => line.includes(`${syntax.delimiter} `));
  const areNumbers = lines.every((line) => kindOf(line) !== "word");
  const mayBeCells = header.cells.length < 3 || isProse || areNumbers;
  if (isPadded && mayBeCells) return undefined;
  return innerLabel([block.source(header.record), ...lines], [syntax.delimiter], syntax);
}

/** For `"id,name"` above `"1,Ash"`. Against `"Ash, Ann"` and `"1,5"`, which are cells. */
function innerLabel(
  lines: readonly string[],
  delimiters: readonly string[],
  syntax: Syntax,
): DialectLabel | undefined {
  if (lines.every((line) => kindOf(line) !== "word")) return undefined;
  const tables = delimiters.flatMap((delimiter) => {
    const block = scanText(lines.join("\n"), { ...syntax, delimiter });
    const rows = times(block.count, (record) => block.cells(record));
    const [names, width] = [rows[0]!, rows[0]!.length];
    const isEven = rows.filter((row) => row.length === width).length >= MOST * rows.length;
    const isProse = names.some((name) => name.startsWith(" "));
    return width > 1 && isEven && !isProse ? [{ delimiter, rows, width }] : [];
  });
  const [best] = tables.sort((a, b) => b.width - a.width);
  if (!best) return undefined;
  const decimal = best.delimiter === "," ? "." : findDecimal(best.rows);
  return { innerDelimiter: best.delimiter, decimal };
}

/** Whether a gutter of spaces runs down the lines, which padding keeps straight. */
function areAligned(lines: readonly string[]): boolean {
  const padded = lines.filter((line) => /\S {2,}\S/.test(line));
  if (lines.length < 3 || padded.length < lines.length / 2) return false;
  const isGutter = (at: number) =>
    lines.filter((line) => hasGapAt(line, at)).length >= MOST * lines.length;
  const characters = [...padded.at(-1)!.slice(0, LONGEST_LINE)];
  return characters.some((character, at) => character === " " && isGutter(at));
}

function hasGapAt(line: string, at: number): boolean {
  return line[at] === " " && /\S/.test(line.slice(0, at)) && /\S/.test(line.slice(at));
}
