import { remembering } from "../../stream/helpers/lazily.ts";
import { DAY } from "./clocks.ts";

/** Makes a function that gives by how many milliseconds a zone's clocks are ahead at an instant. */
export const offsetsIn: (timeZone: string) => (time: number) => number =
  /* @__PURE__ */ remembering((timeZone) => {
    const format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
    function ask(time: number): number {
      const [, sign, hours = 0, minutes = 0, seconds = 0] =
        /([-+−])(\d\d):(\d\d):?(\d\d)?$/.exec(format.format(time)) ?? [];
      if (!sign) return 0;
      const size = 1000 * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds));
      return sign === "+" ? size : -size;
    }
    // Asking is slow, and a day that starts and ends with one offset has no other.
    const atStartOf = remembering((day: number) => ask(day * DAY), 1 << 16);
    return (time) => {
      const day = Math.floor(time / DAY);
      return atStartOf(day) === atStartOf(day + 1) ? atStartOf(day) : ask(time);
    };
  });

/** When a zone's clocks show a time. One that they skip moves forward, and one shown twice is the earlier. */
export function instantOf(clock: number, offsetAt: (time: number) => number): number {
  const [before, after] = [offsetAt(clock - DAY), offsetAt(clock + DAY)];
  const isBehindChange = offsetAt(clock - before) !== before && offsetAt(clock - after) === after;
  return clock - (isBehindChange ? after : before);
}
