// Columns whose cells read as one type, and are of another.

import { mayBeRoundedId } from "../../core/cells/amounts.ts";
import {
  type DateParts,
  hasShortYear,
  isNamed,
  isPacked,
  isUsualDate,
  splitDate,
} from "../../core/cells/dates.ts";
import { isPlaceholder } from "../../core/cells/words.ts";
import type { Decision, Evidence } from "../../core/types/evidence.ts";
import { asType, OTHER_CALENDAR, ROUNDED_ID } from "../../core/types/findings.ts";
import { mistakenForAmounts, PLAIN_TEXT, staysText } from "../../core/types/infer.ts";
import { existsIn } from "../../core/types/orders.ts";
import type { Spelling } from "../../core/types/spelling.ts";
import { countOf, type Survey } from "../../core/types/survey.ts";
import { remembering } from "../../stream/helpers/lazily.ts";
import { speaksOf } from "./_names.ts";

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
  const { survey } = evidence;
  const areDigits = survey.amounts.every(({ text }) => /^\+?[\d ]+$/.test(text));
  if (areDigits) return speaksOf("address", evidence);
  return !survey.some((text) => text !== "" && !IP_ADDRESS.test(text) && !isPlaceholder(text));
}

/** For `TOP10`, which is no sum in Tongan pa'anga. */
function areLabels({ survey }: Evidence): boolean {
  return survey.amounts.every(({ text }) => /^[A-Za-z]+-?\d+$/.test(text));
}

/** For `4.00638E+12` under `Barcode`. As a number, it would get digits that nobody wrote. */
function asRoundedIds(evidence: Evidence): Decision | undefined {
  const rounded = evidence.survey.amounts.find(({ parts }) => mayBeRoundedId(parts));
  const isId = rounded && (speaksOf("code", evidence) || speaksOf("address", evidence));
  return isId ? staysText(rounded.text, ROUNDED_ID) : undefined;
}

/** More different first numbers are days. */
const MOST_MAJOR_VERSIONS = 7;

/** For the version `1.10.12` and the sort code `20-12-34`. */
function asCodes(evidence: Evidence): Decision | undefined {
  if (!evidence.survey.dates.some(({ parts }) => isLikeCode(parts))) return undefined;
  if (speaksOf("day or moment", evidence)) return undefined;
  const { dates } = evidence.survey.byDay();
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
function asBuddhist({ survey, conventions }: Evidence): Decision | undefined {
  const isBuddhist = ({ numbers }: DateParts) => /^2[45]\d\d$/.test(numbers.at(-1)!);
  const areAll = countOf(survey.dates, isBuddhist) === Math.max(1, countOf(survey.dates));
  return areAll && !conventions.region?.calendar
    ? staysText(survey.dates[0]!.text, OTHER_CALENDAR)
    : undefined;
}

/** Whether all of a column's numbers are days such as `20240325`. */
export function haveLookOfDays({ survey }: Evidence): boolean {
  if (!mayAllBeDays(survey)) return false;
  // Most columns have each day many times.
  const isOther = remembering((text: string) => /^\d+$/.test(text) && !isPackedDay(text), 4096);
  return !survey.some(isOther);
}

function mayAllBeDays({ amounts }: Survey): boolean {
  return amounts.length > 0 && amounts.every(({ text }) => text.length >= 8 && isPackedDay(text));
}

function isPackedDay(text: string): boolean {
  const date = splitDate(text);
  return date !== undefined && isPacked(date) && existsIn(date, "ymd");
}

export function arePackedDates(evidence: Evidence): boolean {
  if (!mayAllBeDays(evidence.survey)) return false;
  return speaksOf("day or moment", evidence) && haveLookOfDays(evidence);
}
