import { dialectProblems } from "../../core/dialect/conflicts.ts";
import type { Dialect } from "../../core/dialect/dialect.ts";
import { times } from "../../stream/helpers/numbers.ts";
import { SampleReading, type SampleRow, type TextSample } from "./_sample_reading.ts";
import type { Candidates } from "./detector.ts";

/**
 * Finds how a sample is padded, escaped and quoted, given its delimiter. Each starts as RFC 4180
 * has it, and changes only on evidence. `given` holds what the caller has settled.
 */
export function bestReading(
  sample: TextSample,
  given: Dialect,
  { quotes, endQuotes }: Candidates,
): SampleReading | undefined {
  const candidates = given.quote !== undefined ? [given.quote] : quotes ?? ['"', "'"];
  const { delimiter = "," } = given;
  let best: SampleReading | undefined;
  for (const quote of candidates) {
    if (best && (quote === null || !mayOpenField(sample, quote, delimiter))) continue;
    const isOpen = quote !== null && given.endQuote === undefined;
    const dialects = isOpen && endQuotes?.length
      ? endQuotes.map((endQuote) => ({ ...given, quote, endQuote }))
      : [{ ...given, quote }];
    const [reading] = dialects.filter((dialect) => dialectProblems(dialect).length === 0)
      .map((dialect) => withEscape(sample, withPadding(sample, new SampleReading(sample, dialect))))
      .sort((a, b) => b.wellQuoted - a.wellQuoted || b.evenness - a.evenness);
    if (!reading) continue;
    if (!best || quotesBetter(reading, best)) best = reading;
  }
  const mayTurnOff = given.quote === undefined &&
    (quotes?.includes(null) ?? delimiter !== ",");
  return best && mayTurnOff ? withoutQuotes(sample, best) : best;
}

function mayOpenField(sample: TextSample, quote: string, delimiter: string): boolean {
  return sample.text.startsWith(quote) ||
    ["\n", "\r", delimiter, `${delimiter} `].some((before) => sample.text.includes(before + quote));
}

/** An apostrophe is a quote only if it makes rows more even, or encloses a whole column. */
function quotesBetter(reading: SampleReading, usual: SampleReading): boolean {
  const { wellQuoted } = reading;
  if (wellQuoted <= usual.wellQuoted || wellQuoted < 2 * reading.broken) return false;
  const gain = reading.evenness - usual.evenness;
  if (gain !== 0) return gain > 0;
  const isQuotedAt = (column: number) => ({ cells, record }: SampleRow) =>
    column < cells.length && reading.block.isQuoted(reading.block.firstField(record) + column);
  const records = reading.table.slice(reading.table.length > 2 ? 1 : 0);
  return wellQuoted > 1 &&
    times(reading.width, isQuotedAt).some((isQuoted) => records.every(isQuoted));
}

function withPadding(sample: TextSample, plain: SampleReading): SampleReading {
  const { delimiter } = plain.syntax;
  if (plain.dialect.trim !== undefined || !sample.text.includes(`${delimiter} `)) return plain;
  const trimmed = new SampleReading(sample, { ...plain.dialect, trim: true });
  if (delimiter === " ") return trimmed.evenness >= plain.evenness ? trimmed : plain;
  if (trimmed.wellQuoted > plain.wellQuoted && trimmed.evenness > plain.evenness) return trimmed;
  const { block } = trimmed;
  const counts = (field: number, column: number) =>
    column > 0 && (!block.isEmpty(field) || block.isQuoted(field));
  const fields = trimmed.countFields((field, _, column) => counts(field, column));
  const padded = trimmed.countFields((field, _, column) =>
    counts(field, column) && sample.text[block.offset(field) - 1] === " "
  );
  // The header alone may be written tight.
  const tight = trimmed.rows.length > 2 ? trimmed.width - 1 : 0;
  return padded > 0 && padded >= Math.max(0.9 * (fields - tight), fields / 2) ? trimmed : plain;
}

function withEscape(sample: TextSample, doubled: SampleReading): SampleReading {
  const { endQuote } = doubled.syntax;
  const dialect = { ...doubled.dialect, escape: "\\" };
  if (doubled.dialect.escape !== undefined || endQuote === "") return doubled;
  if (!sample.text.includes(`\\${endQuote}`) || dialectProblems(dialect).length > 0) return doubled;
  const escaped = new SampleReading(sample, dialect);
  const faultsMended = doubled.block.notices.length - escaped.block.notices.length;
  const isBetter = faultsMended === 0 ? escaped.evenness > doubled.evenness : faultsMended > 0;
  return isBetter ? escaped : doubled;
}

/** Some tab and pipe formats have no quoting, so a cell may simply start with a quote. */
function withoutQuotes(sample: TextSample, quoted: SampleReading): SampleReading {
  if (quoted.broken < 2 || quoted.wellQuoted > quoted.broken) return quoted;
  const plain = new SampleReading(sample, { ...quoted.dialect, quote: null, escape: null });
  return plain.width > 1 && plain.evenness === 1 ? plain : quoted;
}
