// The zone that a file names for times which have none of their own.
import { MINUTE, offsetOf, ZONE_NAME } from "../cells/clocks.ts";
import { TIME_ZONE } from "../cells/locales.ts";
import { instantOf, offsetsIn } from "../cells/time_zones.ts";
import { type Conventions, type Evidence, NAME_LENGTH } from "./evidence.ts";
import type { Spelling } from "./spelling.ts";

const OFFSET = /[-+−] ?\d\d?(?::?\d\d)?\b/.source;
const PLACE =
  /(?:Africa|America|Asia|Atlantic|Australia|Etc|Europe|Indian|Pacific|US)(?:\/[\w+-]+)+/.source;
/** `BST`, `CST`, `IST` and `CDT` are zones too, but each of several. */
const SHORT_NAME = `${ZONE_NAME.replace("Z|", "")}|[BCI]ST|CDT`;
const LONG_NAME = `(?:UTC|GMT) ?${OFFSET}|${PLACE}`;
/** A short name must end the heading or its brackets, as it means something else in `EST_ARRIVAL`. */
const ZONE = new RegExp(`(?<![A-Za-z])(?:${LONG_NAME}|(?:${SHORT_NAME})(?= *(?:[)\\]]|$)))`);
const ZONE_ALONE = new RegExp(`^(?:${LONG_NAME}|${SHORT_NAME}|[-+]\\d\\d:\\d\\d)$`);
/** So it may in `ARRIVAL_EST`. */
const LAST_WORD_IN_CAPITALS = /^[A-Z_ ]+$/;
const UTC = /^(?:UTC|GMT)? ?(?:[-+−] ?0+(?::?00)?)?$/;

/** People write the name of winter time all year. So it holds only while the clocks of this place keep it. */
const WINTER_NAMES: Readonly<Record<string, string>> = {
  WET: "Europe/Lisbon",
  CET: "Europe/Berlin",
  MEZ: "Europe/Berlin",
  EET: "Europe/Helsinki",
  AEST: "Australia/Sydney",
  EST: "America/New_York",
  MST: "America/Denver",
  PST: "America/Los_Angeles",
};

/** Gives when a zone's clocks show a time, or NaN if that is not known. */
type Clocks = (wallTime: number) => number;
const UNKNOWN: Clocks = () => NaN;

/** For `Time, GMT+02:00`, and for a column of zones to the right. That settles nothing unless all its rows have the same. */
export function settleZone(evidence: Evidence): Pick<Spelling, "namedZone" | "isZoneOpen"> {
  const { name, survey, neighbour, conventions } = evidence;
  if (conventions.region?.instantOf) return {};
  const [namedZone] = ZONE.exec(name.slice(0, NAME_LENGTH)) ?? [];
  if (namedZone !== undefined) {
    if (UTC.test(namedZone)) return {};
    return LAST_WORD_IN_CAPITALS.test(name) ? { isZoneOpen: true } : { namedZone };
  }
  const hasLocalTimes = survey.dates.some(({ parts: { clock } }) =>
    clock !== undefined && clock.offset === undefined
  );
  if (!hasLocalTimes) return {};
  const beside = neighbour();
  const zone = beside.groups.find(({ text }) => text.length < 40 && ZONE_ALONE.test(text))?.text;
  if (zone === undefined) return {};
  if (beside.some((text) => text !== "" && text !== zone)) return { isZoneOpen: true };
  if (UTC.test(zone)) return {};
  return evidence.isWholeFile ? { namedZone: zone } : { isZoneOpen: true };
}

/** Whether a zone's name settles the time on some days, and not on others. */
export function dependsOnDay({ namedZone = "" }: Spelling): boolean {
  return Object.hasOwn(WINTER_NAMES, namedZone);
}

/** The clocks by which a column's times without a zone go. There are none for UTC. */
export function clocksOf(
  { namedZone, isZoneOpen }: Spelling,
  { region }: Conventions,
): Clocks | undefined {
  if (isZoneOpen) return UNKNOWN;
  return namedZone === undefined ? region?.instantOf : clocksIn(namedZone);
}

function clocksIn(zone: string): Clocks {
  if (zone.includes("/")) {
    return TIME_ZONE[1](zone) ? (wallTime) => instantOf(wallTime, offsetsIn(zone)) : UNKNOWN;
  }
  const offset = MINUTE * offsetOf(zone.replace(/^(?:UTC|GMT)| /g, ""))!;
  const place = WINTER_NAMES[zone];
  if (!place) return (wallTime) => wallTime - offset;
  return (wallTime) => offsetsIn(place)(wallTime - offset) === offset ? wallTime - offset : NaN;
}
