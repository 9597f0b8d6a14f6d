// What the rest of a file says about a column of dates.

import { fold } from "../../core/cells/date_words.ts";
import { isNamed } from "../../core/cells/dates.ts";
import { type Evidence, wordsOfName } from "../../core/types/evidence.ts";
import type { Policy, Spelling } from "../../core/types/spelling.ts";
import { OWN_ENGLISH, tagsFor } from "./_languages.ts";
import { narrowOrders } from "./_order_hints.ts";

export function refineDates(own: Spelling, evidence: Evidence): Spelling {
  const spelling = { ...own, ...narrowOrders(own, evidence) };
  const { policy, format, firstYear } = spelling;
  return {
    ...spelling,
    languages: format ? [] : languagesIn(policy, evidence),
    lastYear: firstYear === undefined ? lastLikelyYear(format !== undefined, evidence) : undefined,
  };
}

/** Words that no language knows have no say. */
function languagesIn(policy: Policy, { survey, conventions }: Evidence): string[] {
  const locale = conventions.region?.locale;
  if (policy === "lossless") return [locale ?? OWN_ENGLISH];
  const worded = survey.dates.map(({ parts }) => parts).filter(({ words }) => words);
  const wordings = [...new Map(worded.map((date) => [fold(date.words), isNamed(date)]))];
  if (wordings.length === 0) return [];
  const languages = tagsFor(wordings, locale);
  if (languages.length > 0) return languages;
  const known = wordings.filter((wording) => tagsFor([wording], locale).length > 0);
  return known.length > 0 ? tagsFor(known, locale) : [];
}

const BIRTH =
  /birth|\bborn\b|\bd\.?o\.?b\b|geb[ou]|naissance|nacimiento|nasci|urodz|рожд|[生생][年日년]|出生/;
/** A later birth is more likely a hundred years earlier. It is fixed, so that no result depends on today. */
const LAST_BIRTH = 2024;
/** Any later date is more likely in the last century's sixties. */
const LAST_SHORT_YEAR = 2059;

/** A pattern is taken at its word, except for births. */
function lastLikelyYear(hasFormat: boolean, evidence: Evidence): number | undefined {
  if (BIRTH.test(wordsOfName(evidence))) return LAST_BIRTH;
  return hasFormat ? undefined : LAST_SHORT_YEAR;
}
