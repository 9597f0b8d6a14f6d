// `types: "columns"`, and what `"auto"` shares with it.

import { isTwoWay, isWhole, ownMark, plainSpelling } from "../cells/amounts.ts";
import { isInRange, SAFE_DIGITS } from "../cells/numbers.ts";
import { WRAPPED } from "../cells/words.ts";
import type { Finding } from "../issues/finding.ts";
import { isRefused, MISFIT, Remark } from "./cell_reader.ts";
import type { TypeName } from "./column_type.ts";
import { type Decision, type Evidence, wordsOfName } from "./evidence.ts";
import { asType, OPEN_MARK, OPEN_ZONE } from "./findings.ts";
import { LEAST_PROOFS, LIKE_CHOICES } from "./marks.ts";
import { type Policy, type Spelling, TEXT } from "./spelling.ts";
import { countOf, type Group, isWords, type Survey } from "./survey.ts";
import { parserOf, TYPES } from "./type_table.ts";
import { dependsOnDay } from "./zones.ts";

export const PLAIN_TEXT: Decision = { spelling: TEXT };

/** Cells that a spelling does not read. Those with a finding are in doubt, and the others no values. */
export interface Refused extends Group {
  readonly finding: Finding | undefined;
}

/** The spelling that a column would have as a type, and the cells that this would refuse. */
export function tryType(
  type: TypeName,
  policy: Policy,
  evidence: Evidence,
): [Spelling, Refused[]] {
  const spelling = TYPES[type].settle({ type }, policy, evidence);
  return [spelling, refusedBy(spelling, evidence)];
}

export function refusedBy(spelling: Spelling, { survey, conventions }: Evidence): Refused[] {
  const parse = parserOf(spelling, conventions);
  const refused: Refused[] = [];
  const { groups } = dependsOnDay(spelling) ? survey.byDay() : survey;
  for (const group of groups) {
    // Only the caller's type may read what the grammar takes for words.
    const result = isWords(group) && spelling.policy !== "given" ? MISFIT : parse(group.text);
    const finding = result instanceof Remark ? result.finding : undefined;
    if (isRefused(result)) refused.push({ ...group, finding });
  }
  return refused;
}

/** Whether a cell has several readings, between which an option would settle. */
function leavesOpen(finding: Finding | undefined): boolean {
  return finding === OPEN_MARK || finding === OPEN_ZONE;
}

/** A column that stays text, with the reason to be told at a cell. */
export function staysText(text: string, finding: Finding): Decision {
  const code = leavesOpen(finding) ? "ambiguous" : "untyped_column";
  return {
    spelling: TEXT,
    remark: { text, finding: { ...finding, code, outcome: "column text" } },
  };
}

/** The decision for a column that has no value, or that Excel has wrapped. */
export function decideAtOnce(survey: Survey): Decision | undefined {
  if (survey.words.some(({ text }) => WRAPPED.test(text))) {
    return { spelling: { ...TEXT, isWrapped: true } };
  }
  const isUnseen = survey.groups.length === survey.placeholders.length;
  return isUnseen ? { spelling: { ...TEXT, isUnseen } } : undefined;
}

/** The type that most of a column's cells have the look of. */
export function likeliestType(survey: Survey): TypeName | undefined {
  const { amounts, dates, truths } = survey;
  const half = survey.valueCount / 2;
  if (countOf(dates) > half) return "date";
  if (countOf(truths) > half) return "boolean";
  if (countOf(amounts) <= half) return undefined;
  if (amounts.some(({ parts }) => parts.unit === "%")) return "percent";
  const isTooLarge = amounts.some(({ parts }) =>
    parts.whole.length > SAFE_DIGITS && !isInRange(Number(plainSpelling(parts, undefined)), parts)
  );
  const areWhole = amounts.every(({ parts }) => (isWhole(parts) || isTwoWay(parts)) && !parts.unit);
  return isTooLarge && areWhole ? "bigint" : "number";
}

/** The type that reads all of a column's cells without loss. */
export function inferLossless(evidence: Evidence): Decision {
  const { survey } = evidence;
  const known = decideAtOnce(survey);
  if (known) return known;
  const type = survey.words.length > 0 ? undefined : likeliestType(survey);
  if (!type) return PLAIN_TEXT;
  const [spelling, refused] = tryType(type, "lossless", evidence);
  const [first] = refused;
  if (!first) {
    const other = type === "number" ? mistakenForAmounts(spelling, evidence) : undefined;
    return other ?? { spelling };
  }
  const isOnlyOpen = leavesOpen(first.finding) &&
    refused.every(({ finding }) => finding === first.finding);
  return isOnlyOpen ? staysText(first.text, first.finding!) : PLAIN_TEXT;
}

/** The decision for a column whose cells all read as amounts, but are something else. */
export function mistakenForAmounts(spelling: Spelling, evidence: Evidence): Decision | undefined {
  if (areGroupedCodes(evidence.survey)) return PLAIN_TEXT;
  return asQuotedText(evidence) ?? asVersions(evidence) ?? asChoices(spelling, evidence);
}

/** For `"3214.10",12.5`: a program that quotes only its text has said that these digits are text. */
function asQuotedText({ survey: { amounts }, isQuotedAlone }: Evidence): Decision | undefined {
  // A comma may be the reason for the quotes, and a program's own numbers have no unit.
  const arePlain = amounts.every(({ parts }) => parts.style === "plain" && parts.mark !== ",");
  if (!arePlain || !isQuotedAlone()) return undefined;
  return staysText(amounts[0]!.text, {
    code: "untyped_column",
    severity: "info",
    cause: "is in quotes, as the file's other numbers are not",
    advice: [asType("number", "if it is one")],
  });
}

/** For `123 456 789` and `987 654 321`, which are all as long. */
function areGroupedCodes({ amounts }: Survey): boolean {
  return amounts.every(({ text, parts }) =>
    parts.thousands === " " && /^[\d\s]+$/.test(text) && text.length === amounts[0]!.text.length
  );
}

const VERSION_NAME = /version|firmware|\b(?:ver|release|revision|build)\b/;

/** For `1.10`, under a name that speaks of versions or beside `1.1`. */
function asVersions(evidence: Evidence): Decision | undefined {
  const { survey } = evidence;
  const padded = survey.amounts.find(({ parts }) => parts.fraction.endsWith("0"));
  if (!padded || !survey.amounts.every(({ text }) => /^\d+(?:\.\d+)?$/.test(text))) return;
  const finding: Finding = {
    code: "untyped_column",
    cause: "may be a version, whose last zero a number would drop",
    advice: [asType("number", "if it is none")],
  };
  if (VERSION_NAME.test(wordsOfName(evidence))) {
    return staysText(padded.text, { ...finding, severity: "info" });
  }
  const places = new Set(survey.amounts.map(({ parts }) => parts.fraction.length));
  if (!places.has(1) || padded.parts.fraction.length > 2) return undefined;
  const tenth = tenthBesideFirst(survey);
  return tenth === undefined ? undefined : staysText(tenth, finding);
}

/** Finds `1.10` in a column that has `1.1`, unless `1.05` or `1.50` shows that those are fractions. */
function tenthBesideFirst(survey: Survey): string | undefined {
  const seen = new Set<string>();
  const hasFraction = survey.some((text) => {
    if (/\.10?$/.test(text)) seen.add(text);
    return /\.(?:0\d|[3-9]0|\d{3,})$/.test(text);
  });
  return hasFraction ? undefined : [...seen].find((text) => seen.has(text.slice(0, -1)));
}

/** For `"1,3"` and `"2,5"`, in a file whose other columns have decimal points. */
function asChoices(spelling: Spelling, evidence: Evidence): Decision | undefined {
  const { survey, isDecimalGiven, hasSemicolons, proofs } = evidence;
  const listed = survey.amounts.filter(({ parts }) => ownMark(parts) === ",");
  const mayBeChoices = listed.every(({ text }) => LIKE_CHOICES.test(text)) &&
    listed.some(({ parts }) => parts.fraction.length === 1);
  const hasPoints = survey.amounts.some(({ parts }) => ownMark(parts) === ".");
  if (!mayBeChoices || hasPoints || isDecimalGiven) return undefined;
  const hasOtherCommas = proofs()[","] > 2 * countOf(listed);
  if (hasOtherCommas || proofs()["."] < LEAST_PROOFS) return undefined;
  const { text } = listed[0]!;
  const finding: Finding = {
    code: "ambiguous",
    cause: "may be a list, as other columns have decimal points",
    advice: [asType("number", "if it is none")],
  };
  // Between semicolons, a decimal comma is still the likelier.
  return hasSemicolons ? { spelling, remark: { text, finding } } : staysText(text, finding);
}
