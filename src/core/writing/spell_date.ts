import { FIRST_SHORT_YEAR, MONTHS, WEEKDAYS } from "../cells/calendar.ts";
import { type PatternPart, splitPattern } from "../cells/date_pattern.ts";
import { quoted } from "../issues/create_issue.ts";
import { Unwritable } from "./_unwritable.ts";

/** Makes a function that spells a date in UTC. */
export function dateSpeller(pattern: string): (date: Date) => string {
  const parts = splitPattern(pattern, "write");
  const hasShortYear = parts.some((part) =>
    typeof part === "object" && part.letter === "y" && part.count === 2
  );
  const [first, last] = hasShortYear ? [FIRST_SHORT_YEAR, FIRST_SHORT_YEAR + 99] : [0, 9999];
  return (date) => {
    const year = date.getUTCFullYear();
    if (Number.isNaN(year)) throw new Unwritable("is an invalid date");
    if (year < first || year > last) {
      throw new Unwritable(`is in the year ${year}, which ${quoted(pattern)} cannot spell`);
    }
    return parts.map((part) => typeof part === "string" ? part : spellPart(date, part)).join("");
  };
}

function spellPart(date: Date, { letter, count }: Exclude<PatternPart, string>): string {
  const digits = (value: number, length = count) => `${value}`.padStart(length, "0");
  const name = (full: string) => count > 3 ? full : full.slice(0, 3);
  switch (letter) {
    case "y":
      return count === 2 ? digits(date.getUTCFullYear() % 100) : digits(date.getUTCFullYear(), 4);
    case "M":
      return count > 2 ? name(MONTHS[date.getUTCMonth()]!) : digits(date.getUTCMonth() + 1);
    case "d":
      return digits(date.getUTCDate());
    case "E":
      return name(WEEKDAYS[date.getUTCDay()]!);
    case "H":
      return digits(date.getUTCHours());
    case "h":
      return digits(date.getUTCHours() % 12 || 12);
    case "a":
      return date.getUTCHours() < 12 ? "AM" : "PM";
    case "m":
      return digits(date.getUTCMinutes());
    case "s":
      return digits(date.getUTCSeconds());
    case "S":
      return digits(date.getUTCMilliseconds(), 3).padEnd(count, "0").slice(0, count);
    case "X":
      return "Z";
    case "x":
      return ["+00", "+0000", "+00:00"][count - 1]!;
    default:
      return "+0000";
  }
}
