// Columns that are not what their cells look like.
import { lazily, remembering } from "../../stream/helpers/basics.ts";
import { isPlaceholder, mayBeRoundedId, splitAmount, SYMBOL } from "../../core/cells/amounts.ts";
import {
  type DateParts,
  hasShortYear,
  isEnglish,
  isNamed,
  isPacked,
  isUsualDate,
  splitDate,
} from "../../core/cells/dates.ts";
import { mayHaveDigit, withAsciiMarks } from "../../core/cells/text.ts";
import type { Severity } from "../../core/issues/issues.ts";
import {
  type ColumnIssue,
  type ColumnStats,
  countOf,
  type Decision,
  type Evidence,
  type Group,
  wordsOfName,
} from "../../core/types/column_stats.ts";
import type { Spelling } from "../../core/types/column_type.ts";
import { existsIn } from "../../core/types/date_type.ts";
import { mistakenForAmounts, PLAIN_TEXT, staysText } from "../../core/types/decider.ts";
import {
  asType,
  BY_FUNCTION,
  inCode,
  OTHER_CALENDAR,
  ROUNDED_ID,
} from "../../core/types/value_issues.ts";

// What the name of a column says of its cells.

const DAY =
  /(?<!man|candi|vali)date\b|\b(?:dat[ao]|fecha|jour|tarih|tanggal|pvm)\b|d[aá]tum|tag\b|dag\b|päivä|ngày|ημερομ|дата|תאריך|تاريخ|วันที่|[日일날]/;
/** These may as well name a duration or a count. */
const MOMENT =
  /\b(?:dt|day|time|when|at|on|born|birthday|created|posted|updated|valuta|buchung|wertstellung)\b|stamp|时间/;

const SUBJECTS = {
  day: DAY,
  "day or moment": new RegExp(`${DAY.source}|${MOMENT.source}`),
  /** Its digits are no amounts. */
  address: /phone|\b(?:tel|telefon\w*|fax|zip|plz)\b|zip ?code|post(?:al)? ?code/,
  code: /version|release|build|code|\b(?:id|no|nr|ip|ref|ean|upc|gtin|isbn|sku)\b|n(?:umb|umm)er/,
};

function speaksOf(subject: keyof typeof SUBJECTS, evidence: Evidence): boolean {
  return SUBJECTS[subject].test(wordsOfName(evidence));
}

// Columns whose cells read as one type, and are of another.

export function lookalike(spelling: Spelling, evidence: Evidence): Decision | undefined {
  const { type } = spelling;
  if (type === "boolean") return undefined;
  if (type === "date") return asCodes(evidence) ?? asBuddhist(evidence);
  if (areAddresses(evidence) || areLabels(evidence)) return PLAIN_TEXT;
  return mistakenForAmounts(spelling, evidence) ?? asRoundedIds(evidence);
}

const IP_ADDRESS = /^(?:(?:1?\d?\d|2[0-5]\d)(?:\.|$)){4}$/;

/** For `10115` under `Zip`, and for `192.168.100.200`. */
function areAddresses(evidence: Evidence): boolean {
  const { stats } = evidence;
  const areDigits = stats.amounts.every(({ text }) => /^\+?[\d ]+$/.test(text));
  if (areDigits) return speaksOf("address", evidence);
  return !stats.some((text) => text !== "" && !IP_ADDRESS.test(text) && !isPlaceholder(text));
}

/** For `TOP10`, which is no sum in Tongan pa'anga. */
function areLabels({ stats }: Evidence): boolean {
  return stats.amounts.every(({ text }) => /^[A-Za-z]+-?\d+$/.test(text));
}

/** For `4.00638E+12` under `Barcode`. As a number, it would get digits that nobody wrote. */
function asRoundedIds(evidence: Evidence): Decision | undefined {
  const rounded = evidence.stats.amounts.find(({ parts }) => mayBeRoundedId(parts));
  const isId = rounded && (speaksOf("code", evidence) || speaksOf("address", evidence));
  return isId ? staysText(rounded.text, ROUNDED_ID) : undefined;
}

/** More different first numbers are days. */
const MOST_MAJOR_VERSIONS = 7;

/** For the version `1.10.12` and the sort code `20-12-34`. */
function asCodes(evidence: Evidence): Decision | undefined {
  if (!evidence.stats.dates.some(({ parts }) => isLikeCode(parts))) return undefined;
  if (speaksOf("day or moment", evidence)) return undefined;
  const { dates } = evidence.stats.byDay();
  const isNamedCode = speaksOf("code", evidence);
  const firstNumbers = new Set(dates.map(({ parts }) => parts.numbers[0]));
  if (!isNamedCode && firstNumbers.size > MOST_MAJOR_VERSIONS) return undefined;
  const doubted = dates.find(({ text, parts }) => {
    if (parts.clock && isUsualDate(text)) return false;
    if (!isLikeCode(parts) || /\. |\D$/.test(text)) return false;
    const isLoneSortCode = parts.mark === "-" && dates.length === 1;
    return isNamedCode || !isPaddedDate(parts) || isLoneSortCode;
  });
  if (!doubted) return undefined;
  if (isNamedCode) return PLAIN_TEXT;
  return staysText(doubted.text, {
    code: "untyped_column",
    cause: "may be a date or a code",
    advice: [asType("date", "if it is a date")],
  });
}

/** Whether a date has neither a name, a time nor a place for its year that says what it is. */
function isLikeCode(date: DateParts): boolean {
  if (isPacked(date)) return true;
  if (isNamed(date) || date.clock) return false;
  if (hasShortYear(date)) return true;
  return date.numbers[0]!.length === 4 && date.mark === ".";
}

/** Versions have no slashes, and no zeros before their numbers. */
function isPaddedDate({ numbers, mark }: DateParts): boolean {
  if (mark === "/") return true;
  return mark !== "" && numbers.every((number) => number.length > 1);
}

/** For `18/09/2563`, which is a day in 2020. */
function asBuddhist({ stats, conventions }: Evidence): Decision | undefined {
  const isBuddhist = ({ numbers }: DateParts) => /^2[45]\d\d$/.test(numbers.at(-1)!);
  const areAll = countOf(stats.dates, isBuddhist) === Math.max(1, countOf(stats.dates));
  return areAll && !conventions.region?.calendar
    ? staysText(stats.dates[0]!.text, OTHER_CALENDAR)
    : undefined;
}

/** Whether all of a column's numbers are days such as `20240325`. */
function haveLookOfDays({ stats }: Evidence): boolean {
  if (!mayAllBeDays(stats)) return false;
  // Most columns have each day many times.
  const isOther = remembering((text: string) => /^\d+$/.test(text) && !isPackedDay(text), 4096);
  return !stats.some(isOther);
}

function mayAllBeDays({ amounts }: ColumnStats): boolean {
  return amounts.length > 0 && amounts.every(({ text }) => text.length >= 8 && isPackedDay(text));
}

function isPackedDay(text: string): boolean {
  const date = splitDate(text);
  return date !== undefined && isPacked(date) && existsIn(date, "ymd");
}

export function arePackedDates(evidence: Evidence): boolean {
  if (!mayAllBeDays(evidence.stats)) return false;
  return speaksOf("day or moment", evidence) && haveLookOfDays(evidence);
}

// Columns that a person would take for amounts or dates, and that are not read as such.

/** Longer text is no value, and could overflow the stack of a pattern. */
const LONGEST_VALUE = 60;
/** So many spellings stand for the rest. */
const MOST_JUDGED = 1000;

/** For `2 Jan 2024 10:00 CST`, `12.5 mm` and `1,250.00 Dr`. */
export function unknownSpelling(evidence: Evidence): ColumnIssue | undefined {
  const { stats } = evidence;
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
  const others = [...stats.words, ...stats.byDay().dates];
  const judged = others.slice(0, MOST_JUDGED);
  const near = judged.filter(likeness);
  if (near.length === 0) return undefined;
  const nearCount = countOf(others) * countOf(near) / countOf(judged);
  const count = nearCount + countOf(stats.amounts);
  if (2 * count <= stats.valueCount) return undefined;
  const { text } = near[0]!;
  return staysText(text, {
    code: "untyped_column",
    severity: 2 * nearCount > count ? likeness(near[0]!)! : "info",
    cause: "has a spelling that is not known",
    advice: [BY_FUNCTION],
  }).columnIssue;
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
export function asCounts(evidence: Evidence): ColumnIssue | undefined {
  const { amounts, words } = evidence.stats;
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
    details: { code: "ambiguous", severity: "info", cause: "may be a date", advice: [advice] },
  };
}
