// The grammar of times of day: `14:30`, `2:30:05.250 p.m.` and `14.30.05 GMT+2`.

export const MINUTE = 60_000;
export const DAY: number = 24 * 60 * MINUTE;

/** A time of day taken apart. */
export interface Clock {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  /** The digits of the second's fraction. */
  readonly fraction: string;
  /** Absent on a clock of 24 hours. */
  readonly isPm: boolean | undefined;
  /** The minutes by which its zone is ahead of UTC, if it has one. NaN if there is no such zone. */
  readonly offset: number | undefined;
}

/** The hours of the zones whose short name means one thing. `CST`, `BST` and `IST` mean several. */
const ZONES: Readonly<Record<string, number>> = {
  Z: 0,
  UTC: 0,
  GMT: 0,
  WET: 0,
  WEST: 1,
  CET: 1,
  MEZ: 1,
  CEST: 2,
  MESZ: 2,
  EET: 2,
  EEST: 3,
  MSK: 3,
  HKT: 8,
  SGT: 8,
  JST: 9,
  KST: 9,
  AEST: 10,
  AEDT: 11,
  EDT: -4,
  EST: -5,
  MDT: -6,
  MST: -7,
  PDT: -7,
  PST: -8,
};

export const ZONE_NAME: string = /* @__PURE__ */ Object.keys(ZONES).join("|");

const START = /(?:(?<=\d)T|(?<!\d))/.source;
/** A point parts the hours from the minutes only behind a date. */
const DIGITS =
  /(\d\d?)(:| ?h ?|[時时]|(?<=\d\D+\d+\D*[ -]\d\d?)\.)(\d\d)(?:(?:\2|分| min )(\d\d)(?:[.,](\d+))?)?(?!\d)(?:[分秒]| s$)?/
    .source;
const HALF = / ?([ap])\.? ?m\b\.?/.source;
/** The zone's name may follow its offset, as in `+0100 (Central European Time)`. */
const OFFSET = /([-+−](?:\d\d|(?<=[TC].)\d)(?::?\d\d)?)(?: \(\D+\)|\[\D+]| [A-Z]{1,3}[A-Z]T$)?/
  .source;
const CLOCK = new RegExp(
  `${START}${DIGITS}(?:${HALF})?(?: ?(${ZONE_NAME})\\b)?(?: ?${OFFSET})?`,
  "i",
);

/** The time of day in a text, and the text without it. */
export function cutClock(text: string): [clock: Clock, rest: string] | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [found, hour, , minute, second = 0, fraction = "", half, zone, offset] = match;
  const clock = {
    hour: Number(hour),
    minute: Number(minute),
    second: Number(second),
    fraction,
    isPm: half === undefined ? undefined : /p/i.test(half),
    offset: offsetOf(offset ?? zone),
  };
  return [clock, text.slice(0, match.index) + text.slice(match.index + found.length)];
}

const PLAIN_TIME = /(?<=\d |-\d\dT)([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?(?: ([AP])M)?$/;

/**
 * Parts `3/25/2024 2:30 PM` into its day and the milliseconds since midnight, so that the day need be
 * read only once for all its times. Other text is all day.
 */
export function dayAndTime(text: string): [day: string, time: number] {
  const match = text.includes(":") && PLAIN_TIME.exec(text);
  if (!match) return [text, 0];
  const [, hours, minutes, seconds = 0, half] = match;
  if (half && Number(hours) > 12) return [text, 0];
  const hour = half ? Number(hours) % 12 + (half === "P" ? 12 : 0) : Number(hours);
  // No trimmed cell ends in a space, so none is taken for the day of another.
  return [
    `${text.slice(0, match.index - 1)} `,
    MINUTE * (60 * hour + Number(minutes)) + 1000 * Number(seconds),
  ];
}

/** The minutes of a zone such as `CET`, `+02` or `-0530`. */
export function offsetOf(zone: string | undefined): number | undefined {
  if (zone === undefined) return undefined;
  const [, sign, hours, minutes = 0] = /^(\W)(\d\d?):?(\d\d)?$/.exec(zone) ?? [];
  if (!sign) return 60 * ZONES[zone.toUpperCase()]!;
  if (Number(hours) > 23 || Number(minutes) > 59) return NaN;
  return (sign === "+" ? 1 : -1) * (60 * Number(hours) + Number(minutes));
}

/** The milliseconds since midnight, or NaN if no clock shows that time. */
export function timeOf(clock: Clock, isPm = clock.isPm): number {
  const { hour, minute, second, fraction, offset } = clock;
  // ISO 8601 has `24:00` for the end of a day.
  const endsDay = isPm === undefined && minute + second + Number(fraction) === 0;
  const lastHour = (isPm === false ? 12 : 23) + Number(endsDay);
  if (hour > lastHour || minute > 59 || second > 59 || Number.isNaN(offset)) return NaN;
  const hours = isPm === undefined ? hour : hour % 12 + (isPm ? 12 : 0);
  const milliseconds = fraction ? Number(fraction.slice(0, 3).padEnd(3, "0")) : 0;
  return MINUTE * (60 * hours + minute) + 1000 * second + milliseconds;
}

/** Whether a time is finer than the milliseconds that a `Date` holds. */
export function isTooFine({ fraction }: Clock): boolean {
  return fraction.length > 3 && /[1-9]/.test(fraction.slice(3));
}
