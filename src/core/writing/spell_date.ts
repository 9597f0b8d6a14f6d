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

type Place = Pick<WriteSettings, "locale" | "timeZone" | "firstYear" | "keepsDays">;

/** Makes a function that spells a date: by a pattern, as a count, or else in ISO 8601. */
export function dateSpeller(format: string | undefined, place: Place): (date: Date) => string {
  const { timeZone, keepsDays } = place;
  const offsetAt = timeZone ? offsetsIn(timeZone) : () => 0;
  const spell = format === undefined
    ? inIso
    : isCount(format)
    ? asCount(format, timeZone !== undefined)
    : byPattern(format, place);
  const spellsDays = keepsDays && format !== undefined && !isCount(format) &&
    !splitPattern(format, "write").some((part) =>
      typeof part === "object" && /[HhXxZ]/.test(part.letter)
    );
  return (date) => {
    if (Number.isNaN(+date)) throw new Unwritable("is an invalid date");
    const offset = spellsDays && +date % DAY === 0 ? 0 : offsetAt(+date);
    return spell(new Date(+date + offset), offset / MINUTE);
  };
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
    return spellOut(count, !Number.isInteger(count) ? EXCEL_PLACES : hasZone ? 1 : 0);
  };
}

/** Enough for the milliseconds of a day. */
const EXCEL_PLACES = 9;

function byPattern(pattern: string, { locale, firstYear = FIRST_SHORT_YEAR }: Place): Spell {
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
  if (letter === "E" || letter === "M" && count > 2) {
    const isMonth = letter === "M";
    const names = locale
      ? namesIn(
        locale,
        isMonth ? "month" : "weekday",
        count > 3 ? "long" : "short",
        isMonth && hasDay,
      )
      : (isMonth ? MONTHS : WEEKDAYS).map((name) => count > 3 ? name : name.slice(0, 3));
    return (clock) => names[isMonth ? clock.getUTCMonth() : clock.getUTCDay()]!;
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
