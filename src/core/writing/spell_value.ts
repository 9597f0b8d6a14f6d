// The text of a value, whatever the dialect.
import { describe, hasTag, isBytes, toJson } from "../../stream/helpers/basics.ts";
import {
  COUNTS,
  DAY,
  EXCEL_LEAP_DAY,
  FIRST_SHORT_YEAR,
  isCount,
  MINUTE,
  MONTHS,
  namesIn,
  offsetsIn,
  type PatternPart,
  spellOut,
  splitPattern,
  WEEKDAYS,
} from "../cells/calendar.ts";
import type { Decimal } from "../dialect/dialect.ts";
import { type Advice, quoted } from "../issues/issues.ts";
import { type Speller, Unwritable, type WriteSettings } from "./options.ts";

/** A number or a date that is already spelt, for a column with a spelling of its own. */
export class Spelt {
  readonly spell: () => string;

  /** The number, if it is spelt with all its digits. A column may still round it. */
  readonly exact: unknown;

  /** `spell` is called when the cell's place is known, as it may throw `Unwritable`. */
  constructor(spell: () => string, exact?: unknown) {
    this.spell = spell;
    this.exact = exact;
  }
}

const AS_TEXT: Advice = { action: "turn it into text in", option: "transform", isForWriting: true };

export function spellNumber(value: number): string {
  return value === 0 && 1 / value < 0 ? "-0" : `${value}`;
}

/** What `JSON.stringify` would take an object for. A date stays one, as it has its own spelling. */
export function plainValue(value: object): unknown {
  if (hasTag(value, "Date")) return value;
  if (isBytes(value)) {
    throw new Unwritable("is bytes, which CSV has no spelling for", AS_TEXT);
  }
  const plain = asJson(() => toJson(value));
  return isBoxed(plain) ? plain!.valueOf() : plain;
}

function asJson<Result>(convert: () => Result): Result {
  try {
    return convert();
  } catch (cause) {
    throw new Unwritable(`cannot be written as JSON: ${(cause as Error).message}`);
  }
}

export function spell(value: unknown): string {
  if (typeof value === "function" || typeof value === "symbol") {
    throw new Unwritable(`is a ${typeof value}, which has no text`);
  }
  if (typeof value !== "object") return `${value}`;
  if (hasTag(value, "Date")) {
    if (Number.isNaN((value as Date).getTime())) throw new Unwritable("is an invalid date");
    return (value as Date).toISOString();
  }
  return asJson(() => JSON.stringify(value, toJsonValue)) ?? "";
}

/** `JSON.stringify` refuses bigints, numbers the keys of a typed array, and writes a `Map` or a `Blob` as `{}`. */
function toJsonValue(_key: string, value: unknown): unknown {
  if (typeof value === "bigint") return `${value}`;
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  const isCollection = hasTag(value, "Map") || hasTag(value, "Set") || ArrayBuffer.isView(value);
  if (isCollection && Symbol.iterator in value) return [...value as Iterable<unknown>];
  if (hasTag(value, "Object") || Object.keys(value).length > 0 || isBoxed(value)) return value;
  throw new TypeError(`it would lose ${describe(value)}`);
}

function isBoxed(value: unknown): boolean {
  return / (?:String|Number|Boolean|BigInt)]/.test(Object.prototype.toString.call(value));
}

/** What `COPY` takes for a column of the type `bytea`. */
export function byteaOf(bytes: Uint8Array): string {
  return `\\x${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/** For the values that `LOAD DATA` would refuse, or load as 0, in their usual spelling. */
export function spellForMysql(value: unknown): string | undefined {
  if (typeof value === "boolean") return value ? "1" : "0";
  if (hasTag(value, "Date")) return spell(value).replace("T", " ").replace("Z", "");
  if (typeof value !== "number" || Number.isFinite(value)) return undefined;
  throw new Unwritable(`is ${value}, which MySQL has no number for`);
}

/** An exact decimal, as `"decimal"` reads one and as the libraries for them write one. */
const EXACT = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d{1,3})?$/;

/** The number in a value, if it is one, or is exact text, or has a `toJSON` that gives either. */
export function exactValueOf(given: unknown): number | bigint | string | undefined {
  if (given instanceof Spelt) return exactValueOf(given.exact);
  let value = given;
  try {
    if (typeof given === "object" && given !== null) value = plainValue(given);
  } catch {
    // The writer meets the same fault, and knows its place.
    return undefined;
  }
  if (typeof value === "number" || typeof value === "bigint") return value;
  return typeof value === "string" && EXACT.test(value) ? value : undefined;
}

/** For a column of exact decimals: they keep all their digits, and get the file's mark. */
export function decimalSpeller(mark: Decimal): Speller {
  return (value) => {
    const exact = exactValueOf(value);
    return exact === undefined ? value : new Spelt(() => spellOut(exact).replace(".", mark), exact);
  };
}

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
export function namesFor(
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
