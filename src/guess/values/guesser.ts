import { remembering } from "../../stream/helpers/basics.ts";
import {
  type Amount,
  isFiller,
  isMoney,
  isPlaceholder,
  isWhole,
  mayBeCode,
  ownMark,
  splitAmount,
} from "../../core/cells/amounts.ts";
import { datePart, decimalOf, instantOf, offsetsIn } from "../../core/cells/calendar.ts";
import { isEnglish, splitDate } from "../../core/cells/dates.ts";
import { type Advice, type IssueDetails, pass, quoted } from "../../core/issues/issues.ts";
import {
  type ColumnIssue,
  type Conventions,
  countOf,
  type Decision,
  type Evidence,
  type Guesser,
  isWords,
  MOST_ODD,
  type Region,
} from "../../core/types/column_stats.ts";
import type { DateOrder, Spelling } from "../../core/types/column_type.ts";
import {
  decideAtOnce,
  likeliestType,
  PLAIN_TEXT,
  type Refused,
  staysText,
  tryType,
} from "../../core/types/decider.ts";
import { mayBeOfType, type TypeOptions } from "../../core/types/type_table.ts";
import { asType, inCode } from "../../core/types/value_issues.ts";
import { followsFormat, formatParser, meaningsOf } from "./_date_spellings.ts";
import { refineDates } from "./_dates.ts";
import { arePackedDates, asCounts, lookalike, unknownSpelling } from "./_lookalikes.ts";

const NO_SUCH_DAY: Advice = { action: "there is no such day or time" };
const AS_NULL: Advice = { action: "if it means no value, add it to", option: "nullValues" };
const AS_TEXT = asType("string", "to keep such cells");
const OTHER_TYPE = inCode("give the column another type, or a function that reads it");

/** What would make a cell fit a type. */
function advise(text: string, spelling: Spelling, conventions: Conventions): Advice {
  const { type, format, policy, isFixed } = spelling;
  const amount = splitAmount(text);
  const isWord = !amount && !/\d/.test(text);
  // Any other word may be a value of its own, as `X` is among chromosomes, and so may `007`.
  if (isPlaceholder(text)) return AS_NULL;
  const isCode = policy !== "given" && amount !== undefined && mayBeCode(amount);
  if (isWord || isFiller(text) || isCode) return AS_TEXT;
  if (format) {
    if (followsFormat(text, format, conventions)) return NO_SUCH_DAY;
    return { action: `it does not follow the pattern ${quoted(format)}` };
  }
  if (spelling.hasInt64 && /\d{19}/.test(text)) {
    return { action: 'it needs over 64 bits, so use "string"' };
  }
  if (!mayBeOfType({ type }, conventions)(text)) {
    if (type === "date") return adviseOnDate(text);
    return amount && type !== "boolean" ? adviseOnAmount(amount, spelling) : OTHER_TYPE;
  }
  if (policy !== "given" && !isFixed) return asType(type);
  if (type === "date") {
    return { action: "its day and month are in another order; check", option: "dateOrder" };
  }
  const marks = { decimal: ownMark(amount!), thousands: amount!.thousands || undefined };
  if (!marks.decimal || marks.decimal === spelling.decimal) return asType(type);
  return inCode(`it is spelt with ${JSON.stringify(marks)}, which a column's type can say`);
}

function adviseOnDate(text: string): Advice {
  const words = splitDate(text)?.words;
  if (words === "" || isEnglish(words ?? "", "month")) return NO_SUCH_DAY;
  return inCode('give its pattern, as { type: "date", format }');
}

function adviseOnAmount(amount: Amount, { type }: Spelling): Advice {
  if (type === "percent") return { action: "it has no % sign" };
  if (amount.unit === "%") return asType("percent");
  if (type !== "number") return OTHER_TYPE;
  return {
    action: `it is too large to be exact, so use "${isWhole(amount) ? "bigint" : "decimal"}"`,
  };
}

// `types: "auto"`, which reads a column as a person would.

/** A column that stays text is worth a warning if this share of it has a type, and else only info. */
const NEARLY_ALL = 0.75;

function decide(evidence: Evidence): Decision {
  const decision = decideAtOnce(evidence.stats) ?? decideByCells(evidence);
  const { spelling, columnIssue } = decision;
  if (columnIssue || spelling.type === "date") return decision;
  const isText = spelling.type === "string" && !spelling.isWrapped;
  return {
    spelling,
    columnIssue: asCounts(evidence) ?? (isText ? unknownSpelling(evidence) : undefined),
  };
}

function decideByCells(evidence: Evidence): Decision {
  const { stats } = evidence;
  const type = arePackedDates(evidence) ? "date" : likeliestType(stats);
  if (!type) return PLAIN_TEXT;
  if (type === "boolean" && stats.placeholders.length > 0) return PLAIN_TEXT;
  const [spelling, all] = tryType(type, "guessed", evidence);
  const refused = all.filter(({ text }) => !isPlaceholder(text));
  const odd = refused.filter(({ details }) => !details);
  const hasLook = mayBeOfType({ type }, evidence.conventions);
  const foreign = countOf(odd.filter((group) => isWords(group) || !hasLook(group.text)));
  const share = 1 - foreign / stats.valueCount;
  if (share <= 0.5 && type === "date") return PLAIN_TEXT;

  const other = lookalike(spelling, evidence);
  if (other?.spelling.type === "string") return other;
  if (odd.length > 0 && !toleratesOdd(odd, evidence)) {
    return forOddCells(odd, share, spelling, evidence);
  }
  const doubted = refused.find(({ details }) => details);
  if (doubted) return staysText(doubted.text, doubted.details!);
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

function hasOnlyIntegers({ stats: { amounts } }: Evidence): boolean {
  const isInteger = (amount: Amount) => isWhole(amount) && !amount.unit && !amount.thousands;
  return amounts.length > 0 && amounts.every(({ parts }) => isInteger(parts));
}

/** In a short file, whose bad rows are to be rejected, so many words are slips however large their share. */
const FEW_SLIPS = 2;

/** `Pending` among many dates or prices does not make text of them. Among whole numbers with no gaps it may be a code. */
function toleratesOdd(odd: readonly Refused[], evidence: Evidence): boolean {
  const { stats, onMisguess } = evidence;
  // A rejected row comes before whoever can mend it, so more of those can be afforded.
  const mostRejected = Math.max(FEW_SLIPS, (1 - NEARLY_ALL) * stats.count);
  const most = onMisguess === "reject" ? mostRejected : MOST_ODD * stats.count;
  if (onMisguess === "throw" || countOf(odd) > most) return false;
  if (countOf(stats.amounts) < countOf(stats.dates) || arePackedDates(evidence)) return true;
  const mayBeCodes = hasOnlyIntegers(evidence) && stats.placeholders.length === 0;
  return !mayBeCodes && !odd.some(isCode);
}

function forOddCells(
  odd: readonly Refused[],
  share: number,
  spelling: Spelling,
  evidence: Evidence,
): Decision {
  const codes = odd.filter(isCode);
  const hasNoFractions = evidence.stats.amounts.every(({ parts }) => !parts.fraction);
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
function explain(evidence: Evidence): ColumnIssue | undefined {
  const { spelling, columnIssue } = decide(evidence);
  if (spelling.type === "string") return columnIssue;
  const type = spelling.type === "percent" ? "number" : spelling.type;
  const [lossless, [first]] = tryType(type, "lossless", evidence);
  if (!first) return undefined;
  const details = first.details ?? whyNotLossless(first.text, lossless, evidence);
  const advice = [...details.advice!, pass("types", "auto")];
  return staysText(first.text, { ...details, advice }).columnIssue;
}

function whyNotLossless(text: string, spelling: Spelling, evidence: Evidence): IssueDetails {
  const amount = splitAmount(text);
  let cause = `is a ${nounOf(spelling)} in another spelling`;
  if (amount?.unit) cause = `has a ${isMoney(amount) ? "currency" : "percent"} sign`;
  else if (!/\d/.test(text)) cause = `is no ${nounOf(spelling)} like the others`;
  return { code: "untyped_column", cause, advice: [advise(text, spelling, evidence.conventions)] };
}

export const GUESSER: Guesser = { decide, explain, refineDates, meaningsOf, formatParser, advise };

/** What `locale` and `timeZone` say, if either is given. */
export function regionOf(
  { locale, timeZone }: Pick<TypeOptions, "locale" | "timeZone">,
): Region | undefined {
  if (!locale && !timeZone) return undefined;
  return {
    ...timeZone && { instantOf: (clock: number) => instantOf(clock, offsetsIn(timeZone)) },
    ...locale && localRegion(locale),
  };
}

const ORDERS_BY_FIRST: Readonly<Record<string, DateOrder>> = { day: "dmy", month: "mdy" };

const localRegion = /* @__PURE__ */ remembering((locale: string): Region => {
  const [first] = datePart(locale, {})(0).filter(({ type }) => type !== "literal");
  const { calendar } = new Intl.DateTimeFormat(locale).resolvedOptions();
  return {
    locale,
    decimal: decimalOf(locale),
    order: ORDERS_BY_FIRST[first!.type] ?? "ymd",
    calendar: calendar === "gregory" || calendar === "iso8601" ? undefined : calendar,
  };
});
