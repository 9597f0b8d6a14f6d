import { dialectProblems } from "../../core/dialect/conflicts.ts";
import type { Dialect } from "../../core/dialect/dialect.ts";
import {
  type FirstRow,
  firstRowOf,
  isRegularRow,
  misleads,
} from "../../core/dialect/misleading.ts";
import { toSyntax } from "../../core/dialect/syntax.ts";
import { type Block, scanText } from "../../core/tokens/block.ts";
import { isUnclosed } from "../../core/tokens/quote_faults.ts";
import { SampleReading, type TextSample } from "./_sample_reading.ts";

/**
 * The sample as RFC 4180 reads it with this delimiter, if that leaves nothing to explain: no quote is
 * at fault, no line is empty, and no bare cell is padded or misleads. All that our writer gives is so.
 */
export function readAsWritten(sample: TextSample, given: Dialect): SampleReading | undefined {
  const dialect = { delimiter: ",", quote: '"', ...given };
  if (dialect.quote !== '"' || dialectProblems(dialect).length > 0) return undefined;
  // Between spaces, an empty cell is padding.
  if (dialect.delimiter === " ") return undefined;
  const syntax = toSyntax(dialect);
  // Most files of another dialect show that in their first record.
  if (hasMisleadingCell(scanText(sample.text, syntax, 1), 0, undefined)) return undefined;

  let block = scanText(sample.text, syntax);
  // A cut inside a quoted field is no fault.
  if (sample.isCut && block.notices.some(isUnclosed)) block = scanText(`${sample.text}"`, syntax);
  if (block.count === 0 || block.notices.length > 0) return undefined;
  const first = firstRowOf(block.width(0), block.source(0));
  for (let record = 1; record < block.count - Number(sample.isCut); record++) {
    if (hasMisleadingCell(block, record, first)) return undefined;
  }
  return new SampleReading(sample, dialect);
}

function hasMisleadingCell(block: Block, record: number, first: FirstRow | undefined): boolean {
  if (record >= block.count || block.source(record) === "") return true;
  const start = block.firstField(record);
  const fields = block.cells(record).map((cell, at) =>
    block.isQuoted(start + at) ? `"${cell}"` : cell
  );
  if (fields.some((field) => field.startsWith(" "))) return true;
  if (isRegularRow(fields.length, first)) return false;
  return fields.some((_, at) => misleads(fields, at, first, block.syntax.delimiter));
}
