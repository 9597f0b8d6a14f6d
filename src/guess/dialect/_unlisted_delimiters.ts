// Any sign can be a delimiter. One that no list has is not taken, but it is told.
import { countFilled } from "../../core/cells/filled.ts";
import type { Dialect } from "../../core/dialect/dialect.ts";
import { RARE_DELIMITERS } from "../../core/dialect/misleading.ts";
import { quoted } from "../../core/issues/create_issue.ts";
import { type Finding, pass } from "../../core/issues/finding.ts";
import { lazily } from "../../stream/helpers/lazily.ts";
import { USUAL_DELIMITERS } from "./_delimiter.ts";
import { bestReading } from "./_quoting.ts";
import { isProven } from "./_rare_delimiters.ts";
import type { SampleReading, TextSample } from "./_sample_reading.ts";

/**
 * Symbols, control codes and punctuation, but no dash, bracket or quote, and none of the marks in
 * numbers and paths. Some advertising and legal exports use the letter `þ`.
 */
const SIGN = lazily(() => /(?![./\\'"<>\s\0\ufffd])[\p{S}\p{Cc}\p{Po}þ]/gu);

const LINES_COMPARED = 50;
/** The share of lines that must have a sign equally often. */
const MOST = 0.75;

/** For `id§name§town`, which reads as one column, or is cut where a cell has a comma. */
export function unlistedDelimiter(
  sample: TextSample,
  given: Dialect,
  reading: SampleReading,
): Finding | undefined {
  const { rows, block, width } = reading;
  // Each line of a table has its delimiter, and so has the header.
  const hasSplitHeader = width > 1 && rows[0]!.cells.length > 1;
  const isSound = hasSplitHeader && reading.evenness >= MOST;
  if (isSound || rows.length < 2) return undefined;
  const lines = rows.slice(0, LINES_COMPARED).map(({ record }) => block.source(record));
  for (const delimiter of evenSigns(lines)) {
    const other = bestReading(sample, { ...given, delimiter }, {});
    if (!other || !isTable(other, reading)) continue;
    return {
      code: "ambiguous",
      cause: `the cells seem to be parted by ${quoted(delimiter)}, which is read as text`,
      advice: [pass("delimiter", delimiter)],
    };
  }
  return undefined;
}

/** The signs that most lines have as often as the one in the middle. */
function evenSigns(lines: readonly string[]): string[] {
  const middle = lines[lines.length >> 1]!;
  const signs = [...new Set(middle.match(SIGN()))]
    .filter((sign) => !USUAL_DELIMITERS.includes(sign) && !RARE_DELIMITERS.includes(sign));
  return signs.filter((sign) => {
    const parts = middle.split(sign).length;
    return lines.filter((line) => line.split(sign).length === parts).length >= MOST * lines.length;
  });
}

function isTable(other: SampleReading, taken: SampleReading): boolean {
  // One `=`, `&` or `$` in each line is common in a plain list.
  const isCommon = other.syntax.delimiter < "\x7f" && other.syntax.delimiter > " ";
  if (other.width < (isCommon ? 3 : 2)) return false;
  // Against `4111****1234`.
  if (2 * countFilled(other.table[0]!.cells) <= other.width) return false;
  // Against `5 €` in each row of a table whose header has no such sign.
  const startsAsEarly = other.table[0]!.record <= taken.table[0]!.record;
  return startsAsEarly && other.width >= taken.width && isProven(other);
}
