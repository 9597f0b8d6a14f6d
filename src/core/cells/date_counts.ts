// Dates as counts of seconds, milliseconds or days.

import { DAY } from "./clocks.ts";

/** When each count is zero, and the milliseconds of its unit. */
export const COUNTS = {
  "unix": { start: 0, unit: 1000 },
  "unix-ms": { start: 0, unit: 1 },
  "excel": { start: -25_569 * DAY, unit: DAY },
} as const;

/** Excel counts a 29 February 1900, which never was. So the days before it are one later than they seem. */
export const EXCEL_LEAP_DAY = 60;

export function isCount(format: string): format is keyof typeof COUNTS {
  return Object.hasOwn(COUNTS, format);
}
