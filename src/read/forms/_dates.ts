// Spells a date as the cells of its column spell theirs.
import { lazily, mostCommon, remembering } from "../../stream/helpers/basics.ts";
import { DAY, MINUTE } from "../../core/cells/calendar.ts";
import {
  type Clock,
  cutClock,
  type DateParts,
  hasShortYear,
  isNamed,
  isPacked,
  splitDate,
} from "../../core/cells/dates.ts";
import { withAsciiMarks } from "../../core/cells/text.ts";
import type { Column } from "../../core/types/column.ts";
import type { Conventions } from "../../core/types/column_stats.ts";
import { type DateOrder, withoutIssue } from "../../core/types/column_type.ts";
import { clocksOf } from "../../core/types/date_type.ts";
import { namesFor } from "../../core/writing/spell_value.ts";

/** What a piece of a date's text stands for. */
type Role =
  | "year"
  | "month"
  | "day"
  | "hour"
  | "minute"
  | "second"
  | "fraction"
  | "half"
  | "month name"
  | "weekday"
  | "text";

interface Piece {
  readonly role: Role;
  readonly text: string;
}

/** A cell that shows how dates are written. */
interface Model {
  readonly pieces: readonly Piece[];
  readonly clock: Clock | undefined;
  /** Shows in UTC what the cell does. */
  readonly wall: Date;
}

/** One way to write a piece. */
type Style = (wall: Date, clock: Clock | undefined) => string;

/** So many cells show a column's styles. */
const MOST_MODELS = 200;

/** What a column's cells show of its dates. */
export class DateForm {
  readonly #column: Column;
  readonly #clocks: ((wall: number) => number) | undefined;
  /** The ways to write each name, in the column's language. */
  readonly #names: Readonly<Record<"month name" | "weekday", Style[]>>;
  readonly #models: readonly Model[];
  readonly #usual: Model | undefined;
  readonly #styleOf = remembering((role: Role) => this.#likeliestStyle(role));

  constructor(cells: readonly string[], column: Column, conventions: Conventions) {
    const locale = column.spelling.languages?.[0] || undefined;
    this.#column = column;
    this.#clocks = clocksOf(column.spelling, conventions);
    this.#names = {
      "month name": nameStyles("month", locale, (wall) => wall.getUTCMonth()),
      weekday: nameStyles("weekday", locale, (wall) => wall.getUTCDay()),
    };
    const step = Math.ceil(cells.length / MOST_MODELS);
    this.#models = cells.flatMap((cell, at) => at % step === 0 ? this.#modelOf(cell) ?? [] : []);
    const outline = mostCommon(this.#models.map(rolesOf));
    this.#usual = this.#models.findLast((model) => rolesOf(model) === outline);
  }

  /** The ways to spell a date, the best first. `old` is the cell that it replaces. */
  *spellings(date: Date, old: string): Generator<string> {
    const model = this.#modelOf(old) ?? this.#usual;
    if (!model) return;
    const isDay = !model.clock && +date % DAY === 0;
    const wall = isDay ? date : this.#wallOf(date, model.clock);
    const time = isDay || model.clock ? "" : ` ${two(wall.getUTCHours())}:${minutesOf(wall)}`;
    yield this.#spell(model, wall, false) + time;
    // Two digits may stand for a year of another century.
    yield this.#spell(model, wall, true) + time;
  }

  /** The model's last piece of time takes on all that it has no piece for. */
  #spell({ pieces, clock }: Model, wall: Date, hasLongYear: boolean): string {
    const has = (wanted: Role) => pieces.some(({ role }) => role === wanted);
    const spellPiece = ({ role, text }: Piece): string => {
      switch (role) {
        case "text":
          return text;
        case "year":
          return `${wall.getUTCFullYear()}`.padStart(4, "0").slice(hasLongYear ? 0 : -text.length);
        case "minute":
          return has("second") ? two(wall.getUTCMinutes()) : minutesOf(wall);
        case "second":
          return has("fraction") ? two(wall.getUTCSeconds()) : secondsOf(wall);
        case "fraction":
          return fractionOf(wall).padEnd(text.length, "0");
        case "half":
          return inCaseOf(text, wall.getUTCHours() < 12 ? "a" : "p") + text.slice(1);
        default:
          return this.#styleOf(role)(wall, clock);
      }
    };
    return pieces.map(spellPiece).join("");
  }

  /** The style that most cells have. Of equals, it is the first. */
  #likeliestStyle(role: Role): Style {
    const styles = this.#stylesFor(role);
    const counts = styles.map((style) =>
      this.#models.filter(({ pieces, wall, clock }) =>
        pieces.some((piece) => piece.role === role && piece.text === style(wall, clock))
      ).length
    );
    return styles[counts.indexOf(Math.max(...counts))]!;
  }

  #stylesFor(role: Role): Style[] {
    if (role === "month name" || role === "weekday") return this.#names[role];
    const numberIn = NUMBERS[role as keyof typeof NUMBERS];
    const padded: Style = (wall, clock) => two(numberIn(wall, clock));
    const bare: Style = (wall, clock) => `${numberIn(wall, clock)}`;
    const isBareLikely = this.#models.some((model) => suggestsNoZero(model, role));
    return isBareLikely ? [bare, padded] : [padded, bare];
  }

  #modelOf(cell: string): Model | undefined {
    const parts = splitDate(cell);
    const date = parts && withoutIssue(this.#column.examine!(cell, false));
    if (!(date instanceof Date)) return undefined;
    const wall = parts!.clock ? this.#wallOf(date, parts!.clock) : date;
    const pieces = piecesOf(withAsciiMarks(cell), parts!, this.#column.spelling.orders?.[0])
      .map((piece) => parts!.words ? this.#named(piece, wall) : piece);
    return { pieces, clock: parts!.clock, wall };
  }

  #named(piece: Piece, wall: Date): Piece {
    const role = (["month name", "weekday"] as const).find((role) =>
      piece.role === "text" &&
      this.#names[role].some((name) => name(wall, undefined) === piece.text)
    );
    return role ? { role, text: piece.text } : piece;
  }

  /** A model's own offset stays, so that its zone need not be spelt anew. */
  #wallOf(date: Date, clock: Clock | undefined): Date {
    const clocks = this.#clocks;
    if (clock?.offset !== undefined || !clocks) {
      return new Date(+date + MINUTE * (clock?.offset ?? 0));
    }
    // The second step corrects for a change of the clocks in between.
    const nearer = (wall: number) => wall + +date - clocks(wall);
    const wall = nearer(+date);
    return new Date(Number.isNaN(wall) ? wall : nearer(wall));
  }
}

const NUMBERS = {
  month: (wall: Date) => wall.getUTCMonth() + 1,
  day: (wall: Date) => wall.getUTCDate(),
  hour: (wall: Date, clock: Clock | undefined) =>
    clock?.isPm === undefined ? wall.getUTCHours() : wall.getUTCHours() % 12 || 12,
} as const;

/** For a role whose own cells all have two digits: `3/25/2024`, `March 25` and `11:30 PM` have no zeros. */
function suggestsNoZero({ pieces, clock }: Model, role: Role): boolean {
  if (role === "hour") return clock?.isPm !== undefined;
  return pieces.some(({ role, text }, at) => {
    if (role === "month name") return pieces[at + 1]?.text !== "-";
    return (role === "day" || role === "month") && text.length === 1;
  });
}

function rolesOf({ pieces }: Model): string {
  return pieces.map(({ role }) => role).join();
}

const PIECE = /\d+(?:st|nd|rd|th)?|[^\d\s.,:/'()_-]+|[^]/g;
const PACKED_PIECE = /^\d{4}|(?<=[.,])\d+|[-+]\d\d:?(?:\d\d)?$(?<=T.*)|\d\d|[^]/g;
const OF_CLOCK: readonly Role[] = ["hour", "minute", "second", "fraction"];

function piecesOf(text: string, parts: DateParts, order: DateOrder = "dmy"): Piece[] {
  const [clock, rest = text, start = text.length] = isPacked(parts) ? [] : cutClock(text) ?? [];
  const end = start + text.length - rest.length;
  const ofDay = [...rolesOfDay(parts, order), ...isPacked(parts) ? OF_CLOCK : []];
  const ofClock = OF_CLOCK.slice(0, clock?.fraction ? 4 : 3);
  let isInZone = false;
  return Array.from(text.matchAll(isPacked(parts) ? PACKED_PIECE : PIECE), ({ 0: text, index }) => {
    const isInClock = index >= start && index < end;
    isInZone = isInClock && (isInZone || /[-+−]/.test(text));
    if (isInClock && /^[ap]m?$/i.test(text)) return { role: "half", text };
    const isNumber = /^\d/.test(text) && !isInZone;
    return { role: (isNumber && (isInClock ? ofClock : ofDay).shift()) || "text", text };
  });
}

function rolesOfDay(parts: DateParts, order: DateOrder): Role[] {
  const isYearFirst = parts.numbers[0]!.length === 4 || (order === "ymd" && hasShortYear(parts));
  if (isNamed(parts)) return isYearFirst ? ["year", "day"] : ["day", "year"];
  if (isYearFirst) return ["year", "month", "day"];
  return order === "mdy" ? ["month", "day", "year"] : ["day", "month", "year"];
}

/** Short, cut and long names, each in three cases. A point behind a short one is the cell's own. */
function nameStyles(
  type: "month" | "weekday",
  locale: string | undefined,
  indexIn: (wall: Date) => number,
): Style[] {
  const [short, long] = [3, 4].map((count) => lazily(() => namesFor(type, count, locale, true)));
  const names: Style[] = [
    (wall) => short!()[indexIn(wall)]!.replace(/\.$/, ""),
    (wall) => long!()[indexIn(wall)]!.slice(0, 3),
    (wall) => long!()[indexIn(wall)]!,
  ];
  return names.flatMap((name): Style[] => [
    name,
    (wall, clock) => name(wall, clock).toUpperCase(),
    (wall, clock) => name(wall, clock).toLowerCase(),
  ]);
}

function inCaseOf(model: string, text: string): string {
  return model === model.toUpperCase() ? text.toUpperCase() : text;
}

function two(number: number): string {
  return `${number}`.padStart(2, "0");
}

// Each of these goes on for as long as the time has more digits.

function minutesOf(wall: Date): string {
  const minutes = two(wall.getUTCMinutes());
  return +wall % MINUTE === 0 ? minutes : `${minutes}:${secondsOf(wall)}`;
}

function secondsOf(wall: Date): string {
  const seconds = two(wall.getUTCSeconds());
  return +wall % 1000 === 0 ? seconds : `${seconds}.${fractionOf(wall).padEnd(3, "0")}`;
}

function fractionOf(wall: Date): string {
  return `${wall.getUTCMilliseconds()}`.padStart(3, "0").replace(/0+$/, "");
}
