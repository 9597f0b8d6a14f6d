import { FIRST_SHORT_YEAR, MONTHS, WEEKDAYS } from "../cells/calendar.ts";
import { DAY, MINUTE } from "../cells/clocks.ts";
import { COUNTS, EXCEL_LEAP_DAY, isCount } from "../cells/date_counts.ts";
import { type PatternPart, splitPattern } from "../cells/date_pattern.ts";
import { namesIn } from "../cells/locales.ts";
import { spellOut } from "../cells/spell_number.ts";
import { offsetsIn } from "../cells/time_zones.ts";
import { quoted } from "../issues/create_issue.ts";
import { Unwritable } from "./_unwritable.ts";
import type { WriteSettings } from "./options.ts";

type DateSettings = Pick<WriteSettings, "locale" | "timeZone" | "firstYear">;

/** Makes a function that spells a date: by a pattern, as a count, or else in ISO 8601. */
export function dateSpeller(
  format: string | undefined,
  settings: DateSettings,
): (date: Date) => string {
  const { timeZone } = settings;
  const offsetAt = timeZone ? offsetsIn(timeZone) : () => 0;
  const spell = spellerFor(format, settings);
  // Readers give a day as midnight in UTC, so that is the same day in every zone.
  const spellsDays = isPatternOfDays(format);
  return (date) => {
    const time = date.getTime();
    if (Number.isNaN(time)) throw new Unwritable("is an invalid date");
    const offset = spellsDays && time % DAY === 0 ? 0 : offsetAt(time);
    return spell(new Date(time + offset), offset / MINUTE);
  };
}

function spellerFor(format: string | undefined, settings: DateSettings): Spell {
  if (format === undefined) return inIso;
  if (isCount(format)) return asCount(format, settings.timeZone !== undefined);
  return byPattern(format, settings);
}

/** Whether a format is a pattern that has neither hours nor a zone. */
function isPatternOfDays(format: string | undefined): boolean {
  if (format === undefined || isCount(format)) return false;
  const parts = splitPattern(format, "write");
  return !parts.some((part) => typeof part === "object" && /[HhXxZ]/.test(part.letter));
}

/** `clock` shows in UTC what the zone's clocks do, and `offset` is in minutes. */
type Spell = (clock: Date, offset: number) => string;

/** ISO 8601 has no offset with seconds, as some zones had long ago. */
const inIso: Spell = (clock, offset) =>
  Number.isInteger(offset)
    ? clock.toISOString().replace("Z", spellOffset(offset, ":"))
    : new Date(+clock - offset * MINUTE).toISOString();

function spellOffset(offset: number, colon: string): string {
  const [hours, minutes] = [Math.abs(offset) / 60, Math.abs(offset) % 60].map((part) =>
    `${Math.floor(part)}`.padStart(2, "0")
  );
  return `${offset < 0 ? "-" : "+"}${hours}${colon}${minutes}`;
}

/** Excel counts what the clocks show. In a zone, even midnight has a fraction, as it is no bare day. */
function asCount(format: keyof typeof COUNTS, hasZone: boolean): Spell {
  const { start, unit } = COUNTS[format];
  return (clock, offset) => {
    if (unit !== DAY) return spellOut(Math.round(+clock - offset * MINUTE) / unit);
    const days = (+clock - start) / DAY;
    const count = days < EXCEL_LEAP_DAY + 1 ? days - 1 : days;
    if (count < 1) throw new Unwritable("is before 1900, where Excel starts to count");
    if (!Number.isInteger(count)) return spellOut(count, EXCEL_PLACES);
    return spellOut(count, hasZone ? 1 : 0);
  };
}

/** Enough for the milliseconds of a day. */
const EXCEL_PLACES = 9;

function byPattern(pattern: string, { locale, firstYear = FIRST_SHORT_YEAR }: DateSettings): Spell {
  const parts = splitPattern(pattern, "write");
  const has = (letter: string, count?: number) =>
    parts.some((part) =>
      typeof part === "object" && part.letter === letter && part.count === (count ?? part.count)
    );
  const [first, last] = has("y", 2) ? [firstYear, firstYear + 99] : [0, 9999];
  const spells = parts.map((part) =>
    typeof part === "string" ? () => part : partSpeller(part, locale, has("d"))
  );
  return (clock, offset) => {
    const year = clock.getUTCFullYear();
    if (!(year >= first && year <= last)) {
      throw new Unwritable(`is in the year ${year}, which ${quoted(pattern)} cannot spell`);
    }
    return spells.reduce((text, spell) => text + spell(clock, offset), "");
  };
}

function partSpeller(
  { letter, count }: Exclude<PatternPart, string>,
  locale: string | undefined,
  hasDay: boolean,
): Spell {
  const digits = (value: number, length = count) => `${value}`.padStart(length, "0");
  if (letter === "E") {
    const names = namesFor("weekday", count, locale, false);
    return (clock) => names[clock.getUTCDay()]!;
  }
  if (letter === "M" && count > 2) {
    const names = namesFor("month", count, locale, hasDay);
    return (clock) => names[clock.getUTCMonth()]!;
  }
  const spells: Record<string, Spell> = {
    y: (clock) =>
      count === 2 ? digits(clock.getUTCFullYear() % 100) : digits(clock.getUTCFullYear(), 4),
    M: (clock) => digits(clock.getUTCMonth() + 1),
    d: (clock) => digits(clock.getUTCDate()),
    H: (clock) => digits(clock.getUTCHours()),
    h: (clock) => digits(clock.getUTCHours() % 12 || 12),
    a: (clock) => clock.getUTCHours() < 12 ? "AM" : "PM",
    m: (clock) => digits(clock.getUTCMinutes()),
    s: (clock) => digits(clock.getUTCSeconds()),
    S: (clock) => digits(clock.getUTCMilliseconds(), 3).padEnd(count, "0").slice(0, count),
  };
  return spells[letter] ?? ((_, offset) => {
    if (letter === "X" && offset === 0) return "Z";
    const text = spellOffset(offset, letter !== "Z" && count === 3 ? ":" : "");
    return letter !== "Z" && count === 1 ? text.replace(/00$/, "") : text;
  });
}

/** Four letters of a pattern ask for the long names, and fewer for the short ones. */
function namesFor(
  type: "month" | "weekday",
  count: number,
  locale: string | undefined,
  hasDay: boolean,
): readonly string[] {
  const isLong = count > 3;
  if (locale) return namesIn(locale, type, isLong ? "long" : "short", hasDay);
  const names = type === "month" ? MONTHS : WEEKDAYS;
  return isLong ? names : names.map((name) => name.slice(0, 3));
}
