// Columns that a person would take for amounts or dates, and that are not read as such.

import { splitAmount } from "../../core/cells/amounts.ts";
import { isEnglish } from "../../core/cells/date_words.ts";
import { mayHaveDigit, withAsciiMarks } from "../../core/cells/scripts.ts";
import { SYMBOL } from "../../core/cells/units.ts";
import type { Severity } from "../../core/issues/csv_error.ts";
import type { ColumnRemark, Evidence } from "../../core/types/evidence.ts";
import { asType, BY_FUNCTION, inCode } from "../../core/types/findings.ts";
import { staysText } from "../../core/types/infer.ts";
import { countOf, type Group } from "../../core/types/survey.ts";
import { lazily } from "../../stream/helpers/lazily.ts";
import { haveLookOfDays } from "./_lookalikes.ts";
import { speaksOf } from "./_names.ts";

/** Longer text is no value, and could overflow the stack of a pattern. */
const LONGEST_VALUE = 60;
/** So many spellings stand for the rest. */
const MOST_JUDGED = 1000;

/** For `2 Jan 2024 10:00 CST`, `12.5 mm` and `1,250.00 Dr`. */
export function unknownSpelling(evidence: Evidence): ColumnRemark | undefined {
  const { survey } = evidence;
  const names = lazily(() => (
    { day: speaksOf("day", evidence), moment: speaksOf("day or moment", evidence) }
  ));
  function likeness({ text: given, parts }: Group): Severity | undefined {
    if (given.length > LONGEST_VALUE || !mayHaveDigit(given)) return undefined;
    const text = withAsciiMarks(given);
    if (!/\d/.test(text)) return undefined;
    const hasShape = typeof parts === "object" && /\d{4}|\d:\d/.test(text);
    return likeAmount(text) ?? likeDate(text, names()) ?? (hasShape ? "info" : undefined);
  }
  const others = [...survey.words, ...survey.byDay().dates];
  const judged = others.slice(0, MOST_JUDGED);
  const near = judged.filter(likeness);
  if (near.length === 0) return undefined;
  const nearCount = countOf(others) * countOf(near) / countOf(judged);
  const count = nearCount + countOf(survey.amounts);
  if (2 * count <= survey.valueCount) return undefined;
  const { text } = near[0]!;
  return staysText(text, {
    code: "untyped_column",
    severity: 2 * nearCount > count ? likeness(near[0]!)! : "info",
    cause: "has a spelling that is not known",
    advice: [BY_FUNCTION],
  }).remark;
}

/** A letter right before the digits makes a code of them, as in `E11.65`. */
const MEASURE = /^([^\w ]{0,2}|\D{1,5} )([-+]?\d[\d.,' ]*(?<=\d))( ?)(\D{0,12})$/;
/** A ledger's mark, or the code of a coin. */
const MARK = /^(?:[CD]r\.?|[SH]|[A-Z]{2,5})$/;

/** How sure it is that a text is an amount. `5 years` and `3rd` are none. */
function likeAmount(text: string): Severity | undefined {
  const [, before, digits = "", gap, after = ""] = MEASURE.exec(text) ?? [];
  const amount = splitAmount(digits);
  if (!amount || (before && after)) return undefined;
  const hasUnit = !before && (SYMBOL.test(after.split("/")[0]!) || after.startsWith("°"));
  if (amount.fraction) return hasUnit || MARK.test(after) ? "warning" : "info";
  if (hasUnit && gap) return "warning";
  if (hasUnit && after.length > 1) return "info";
  return /^[<>≤≥~]/.test(text) ? "info" : undefined;
}

/** How sure it is that a text is a date. `2024-01` and `10:30` are none. */
function likeDate(text: string, names: { day: boolean; moment: boolean }): Severity | undefined {
  const { length } = text.match(/\d+/g)!;
  const hasYear = /(?<!\d)(?:19|20)\d\d(?!\d)/.test(text);
  if (hasYear && length >= 3 && names.moment) return "warning";
  if (hasYear) return length >= 4 && /\d:\d\d/.test(text) ? "info" : undefined;
  if (/^\d+:/.test(text)) return undefined;
  const hasMonth = text.split(/[^a-z]+/i).some((word) => isEnglish(word, "month"));
  if (names.moment && length >= 3) return "info";
  const startsWithNumbers = length >= 2 && /^\d/.test(text);
  return names.day && (startsWithNumbers || hasMonth) ? "info" : undefined;
}

/** The counts that are dates of these decades, by their format. */
const LIKELY_COUNTS = [
  ["unix", /^1\d{9}(?:\.\d+)?$/, "day or moment"],
  ["unix-ms", /^1\d{12}$/, "day or moment"],
  ["excel", /^[34]\d{4}(?:[.,]\d+)?$/, "day"],
  ["yyMMdd", /^\d{6}$/, "day"],
  ["ddMMyyyy", /^\d{8}$/, "day"],
] as const;

/** For `45376` under `Date`, and for `20240325` under a name that says nothing. */
export function asCounts(evidence: Evidence): ColumnRemark | undefined {
  const { amounts, words } = evidence.survey;
  if (amounts.length === 0 || words.length > 0) return undefined;
  const [format] =
    LIKELY_COUNTS.find(([, digits, subject]) =>
      amounts.every(({ text }) => digits.test(text)) && speaksOf(subject, evidence)
    ) ?? [];
  if (!format && (!haveLookOfDays(evidence) || speaksOf("code", evidence))) return undefined;
  const advice = format
    ? inCode(`give its format if it is, such as { type: "date", format: "${format}" }`)
    : asType("date", "if it is");
  return {
    text: amounts[0]!.text,
    finding: { code: "ambiguous", severity: "info", cause: "may be a date", advice: [advice] },
  };
}
