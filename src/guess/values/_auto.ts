// `types: "auto"`, which reads a column as a person would.

import { type Amount, isMoney, isWhole, mayBeCode, splitAmount } from "../../core/cells/amounts.ts";
import { isPlaceholder } from "../../core/cells/words.ts";
import { type Finding, pass } from "../../core/issues/finding.ts";
import type { ColumnRemark, Decision, Evidence } from "../../core/types/evidence.ts";
import {
  decideAtOnce,
  likeliestType,
  PLAIN_TEXT,
  type Refused,
  staysText,
  tryType,
} from "../../core/types/infer.ts";
import type { Spelling } from "../../core/types/spelling.ts";
import { countOf, isWords, MOST_ODD } from "../../core/types/survey.ts";
import { mayBeOfType } from "../../core/types/type_table.ts";
import { advise } from "./_advice.ts";
import { arePackedDates, lookalike } from "./_lookalikes.ts";
import { asCounts, unknownSpelling } from "./_near_values.ts";

/** A column that stays text is worth a warning if this share of it has a type, and else only info. */
const NEARLY_ALL = 0.75;

export function decide(evidence: Evidence): Decision {
  const decision = decideAtOnce(evidence.survey) ?? decideByCells(evidence);
  const { spelling, remark } = decision;
  if (remark || spelling.type === "date") return decision;
  const isText = spelling.type === "string" && !spelling.isWrapped;
  return {
    spelling,
    remark: asCounts(evidence) ?? (isText ? unknownSpelling(evidence) : undefined),
  };
}

function decideByCells(evidence: Evidence): Decision {
  const { survey } = evidence;
  const type = arePackedDates(evidence) ? "date" : likeliestType(survey);
  if (!type) return PLAIN_TEXT;
  if (type === "boolean" && survey.placeholders.length > 0) return PLAIN_TEXT;
  const [spelling, all] = tryType(type, "guessed", evidence);
  const refused = all.filter(({ text }) => !isPlaceholder(text));
  const odd = refused.filter(({ finding }) => !finding);
  const hasLook = mayBeOfType({ type }, evidence.conventions);
  const foreign = countOf(odd.filter((group) => isWords(group) || !hasLook(group.text)));
  const share = 1 - foreign / survey.valueCount;
  if (share <= 0.5 && type === "date") return PLAIN_TEXT;

  const other = lookalike(spelling, evidence);
  if (other?.spelling.type === "string") return other;
  if (odd.length > 0 && !toleratesOdd(odd, evidence)) {
    return forOddCells(odd, share, spelling, evidence);
  }
  const doubted = refused.find(({ finding }) => finding);
  if (doubted) return staysText(doubted.text, doubted.finding!);
  const decision = other ?? { spelling };
  return odd.length > 0
    ? { ...decision, spelling: { ...decision.spelling, hasWords: true } }
    : decision;
}

/** For `007`, `+49 30 123456` and `12-345`. */
function isCode({ text }: Refused): boolean {
  const amount = splitAmount(text);
  return amount ? mayBeCode(amount) : text.length < 40 && /^\+?\d+(?:[- ]\d+)+$/.test(text);
}

function hasOnlyIntegers({ survey: { amounts } }: Evidence): boolean {
  const isInteger = (amount: Amount) => isWhole(amount) && !amount.unit && !amount.thousands;
  return amounts.length > 0 && amounts.every(({ parts }) => isInteger(parts));
}

/** `Pending` among many dates or prices does not make text of them. Among whole numbers with no gaps it may be a code. */
function toleratesOdd(odd: readonly Refused[], evidence: Evidence): boolean {
  const { survey, keepsMisfits } = evidence;
  if (!keepsMisfits || countOf(odd) > MOST_ODD * survey.count) return false;
  if (countOf(survey.amounts) < countOf(survey.dates) || arePackedDates(evidence)) return true;
  const mayBeCodes = hasOnlyIntegers(evidence) && survey.placeholders.length === 0;
  return !mayBeCodes && !odd.some(isCode);
}

function forOddCells(
  odd: readonly Refused[],
  share: number,
  spelling: Spelling,
  evidence: Evidence,
): Decision {
  const codes = odd.filter(isCode);
  const hasNoFractions = evidence.survey.amounts.every(({ parts }) => !parts.fraction);
  // Postcodes, telephone numbers and part numbers are text, and no news.
  if (hasNoFractions && codes.some(({ text }) => /^[0+]/.test(text))) return PLAIN_TEXT;
  const areCodes = hasNoFractions ? codes.length > 0 : codes.length === odd.length;
  const { text } = odd[0]!;
  return staysText(text, {
    code: "untyped_column",
    severity: share < NEARLY_ALL || areCodes ? "info" : "warning",
    cause: `is no ${nounOf(spelling)} like the others`,
    advice: [advise(text, spelling, evidence.conventions)],
  });
}

function nounOf({ type }: Spelling): string {
  return type === "percent" || type === "bigint" ? "number" : type;
}

/** For `types: "columns"`: what `"auto"` says of a column, or what keeps it from having that type. */
export function explain(evidence: Evidence): ColumnRemark | undefined {
  const { spelling, remark } = decide(evidence);
  if (spelling.type === "string") return remark;
  const type = spelling.type === "percent" ? "number" : spelling.type;
  const [lossless, [first]] = tryType(type, "lossless", evidence);
  if (!first) return undefined;
  const finding = first.finding ?? whyNotLossless(first.text, lossless, evidence);
  const advice = [...finding.advice!, pass("types", "auto")];
  return staysText(first.text, { ...finding, advice }).remark;
}

function whyNotLossless(text: string, spelling: Spelling, evidence: Evidence): Finding {
  const amount = splitAmount(text);
  let cause = `is a ${nounOf(spelling)} in another spelling`;
  if (amount?.unit) cause = `has a ${isMoney(amount) ? "currency" : "percent"} sign`;
  else if (!/\d/.test(text)) cause = `is no ${nounOf(spelling)} like the others`;
  return { code: "untyped_column", cause, advice: [advise(text, spelling, evidence.conventions)] };
}
