import type { Detector } from "../../core/dialect/dialect.ts";
import { checkOptions } from "../../core/issues/option_rules.ts";
import type { Candidates } from "./detector.ts";
import { CANDIDATE_RULES } from "./options.ts";

/**
 * Makes a detector that picks, from each list, the candidate that occurs first in the sample. Of
 * two at the same place it picks the longer. A bare list is one of delimiters.
 *
 * @example
 * ```ts
 * import { firstOccurrence, parse } from "@rowflow/csv";
 *
 * parse("a|b,c", { detect: firstOccurrence({ delimiters: [",", "|"] }) }); // [["a", "b,c"]]
 * ```
 */
export function firstOccurrence(candidates: Candidates | readonly string[]): Detector {
  const lists: Candidates = Array.isArray(candidates)
    ? { delimiters: candidates }
    : candidates as Candidates;
  checkOptions(lists, CANDIDATE_RULES);
  return (sample) => ({
    delimiter: earliest(sample, lists.delimiters),
    quote: earliest(sample, lists.quotes),
    endQuote: earliest(sample, lists.endQuotes),
    newline: earliest(sample, lists.newlines),
  });
}

function earliest<T extends string | null>(
  sample: string,
  marks: readonly T[] = [],
): T | undefined {
  const found = marks.filter((mark): mark is T & string => mark !== null && sample.includes(mark));
  found.sort((a, b) => sample.indexOf(a) - sample.indexOf(b) || b.length - a.length);
  return found[0] ?? marks[0];
}
