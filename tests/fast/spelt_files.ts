// Files whose columns have one spelling of amounts or dates, with a few cells of others among them.
import * as fc from "fast-check";
import { stringify } from "../../mod.ts";
import { two } from "../support.ts";

const ENGLISH = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const GERMAN = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"
  .split(" ");
const RUSSIAN = "янв фев мар апр мая июн июл авг сен окт ноя дек".split(" ");

/** `#` is any digit, and `@` one that is not zero. */
const AMOUNTS = [
  ...["@#", "-@#.##", "0.###", "@.###", "@,###", "@##,##", "@,###.##", "@.###,##", "@ ###,##"],
  ...["$@,###.##", "-$@#.##", "($@#.##)", "(@#.##)", "@#.##-", "+@#.#", "£@##.##", "−@#,#"],
  ...["@.###,## €", "@#,## ₹", "€@#,##", "₹@#,##", "@\xa0###,##\xa0€", "@#,## zł", "CHF @'###.##"],
  ...["@#,-", "$-", "@#%", "#.#%", "#", "00#", "0##.##", "000#.##", "-0##,##", "@.#e#", "#.#E+1#"],
  ...["@##############", "@################", "0.#################", ".##", "@.", " @#.# ", "٣@"],
  ...["@,##,###", "-999", "-@##", "2024031#", "@#.0", "@.#0", "@#.## EUR", "#e0"],
].map((pattern) => (pick) =>
  pattern.replace(/[#@]/g, (sign) => sign === "#" ? pick(10) : 1 + pick(9))
);

const weekdayOn = (y, m, d) => new Date(Date.UTC(y, m - 1, d)).toUTCString().slice(0, 3);

const DAYS = [
  ({ y, m, d }) => `${y}-${two(m)}-${two(d)}`,
  ({ y, m, d }) => `${two(d)}.${two(m)}.${y}`,
  ({ y, m, d }) => `${m}/${d}/${y}`,
  ({ y, m, d }) => `${d}/${m}/${y}`,
  ({ y, m, d }) => `${y}.${m}.${d}`,
  ({ y, m, d }) => `${two(d)}.${two(m)}.${two(y % 100)}`,
  ({ y, m, d }) => `${two(y % 100)}-${two(m)}-${two(d)}`,
  ({ y, m, d }) => `${y}${two(m)}${two(d)}`,
  ({ y, m, d }) => `${d} ${ENGLISH[m - 1]} ${y}`,
  ({ y, m, d }) => `${ENGLISH[m - 1]} ${d}, ${y}`,
  ({ y, m, d }) => `${two(d)}-${ENGLISH[m - 1]}-${two(y % 100)}`,
  ({ y, m, d }) => `${d}. ${GERMAN[m - 1]} ${y}`,
  ({ y, m, d }) => `${d} ${RUSSIAN[m - 1]} ${y}`,
  ({ y, m, d }) => `${y}年${m}月${d}日`,
  ({ y, m, d }) => `Mon, ${d} ${ENGLISH[m - 1]} ${y}`,
  ({ y, m, d }) => `${weekdayOn(y, m, d)}, ${two(d)} ${ENGLISH[m - 1]} ${y}`,
  ({ y, m, d }) => `${weekdayOn(y, m, d)} ${ENGLISH[m - 1]} ${d} ${y} at`,
  ({ y, m, d }) => `${y} ${ENGLISH[m - 1]} ${d} ${weekdayOn(y, m, d)}`,
];

const CLOCKS = [
  ...Array(6).fill(() => ""),
  (pick) => ` ${two(pick(25))}:${two(pick(61))}`,
  (pick) => ` ${pick(14)}:${two(pick(60))} ${pick(2) ? "AM" : "PM"}`,
  (pick) => `T${two(pick(24))}:${two(pick(60))}:${two(pick(61))}.${pick(10)}${pick(10)}Z`,
  (pick) => ` ${two(pick(24))}:00:${two(pick(60))}.${two(pick(99))}0${pick(9) ? "000" : "100"}`,
  (pick) => `T${two(pick(24))}:30:00${pick(2) ? "+" : "-"}${two(pick(25))}:${two(30 * pick(3))}`,
  (pick) => ` ${two(pick(24))}:15 -0${pick(10)}30`,
  (pick) => ` ${pick(24)}:45:10 CET`,
  (pick) => `T10:20:30.${100000 + pick(900000)}${pick(2) ? "Z" : "+01:00"}`,
  (pick) => `${["", "T", ":"][pick(3)]}${two(pick(25))}${two(pick(61))}`,
  (pick) => ` ${two(pick(24))}.${two(pick(60))}.${two(pick(60))}`,
];

/** Which days a column has. Few of them leave the order open, or make a series. */
const PERIODS = [
  (pick) => ({ y: 2020 + pick(6), m: 1 + pick(12), d: 1 + pick(28) }),
  (pick) => ({ y: 2020 + pick(6), m: 1 + pick(12), d: 1 + pick(28) }),
  (pick) => ({ y: 2023 + pick(2), m: 1 + pick(12), d: pick(40) ? 1 + pick(28) : 29 + pick(3) }),
  (pick) => ({ y: 2024, m: 1 + pick(12), d: 1 + pick(12) }),
  (pick) => ({ y: 2024, m: 3, d: 1 + pick(12) }),
  (pick) => ({ y: [1850, 1900, 1968, 2000, 2065, 2100, 2563][pick(7)], m: 2, d: 27 + pick(3) }),
];

const dates = fc.tuple(...[DAYS, CLOCKS, PERIODS].map((list) => fc.constantFrom(...list)))
  .map(([day, clock, period]) => (pick) => day(period(pick)) + clock(pick));
const amounts = fc.constantFrom(...AMOUNTS);
const words = fc.constantFrom("", "", "N/A", "-", "Pending", "true", "\0\0", "A12", '1"2')
  .map((word) => () => word);

const columnOf = (kind) =>
  fc.record({
    usual: fc.array(kind, { minLength: 1, maxLength: kind === dates ? 1 : 2 }),
    odd: fc.array(fc.oneof(kind, words), { maxLength: 2 }),
    oddEvery: fc.constantFrom(3, 40, 500),
  });

/** The text of a file. Its first column is of words, and the others are called `a`, `b` and `Date`. */
export const speltFile = fc.record({
  columns: fc.tuple(
    columnOf(amounts),
    fc.oneof(columnOf(amounts), columnOf(dates)),
    columnOf(dates),
  ),
  delimiter: fc.constantFrom(",", ";", "\t"),
  length: fc.constantFrom(30, 300, 2500),
  word: fc.constantFrom("bolt", "bolt", "für", "東京".repeat(8)),
  seed: fc.integer({ min: 1, max: 1e9 }),
}).map(({ columns, delimiter, length, word, seed }) => {
  const pick = (count) => (seed = seed * 48271 % 2147483647) % count;
  const cellOf = ({ usual, odd, oddEvery }) => {
    const spellings = odd.length > 0 && pick(oddEvery) === 0 ? odd : usual;
    return spellings[pick(spellings.length)](pick);
  };
  const rows = Array.from({ length }, () => [word, ...columns.map(cellOf)]);
  const options = { delimiter, escapeFormulas: false, trailingNewline: true };
  return stringify([["item", "a", "b", "Date"], ...rows], options);
});

export const valueOptions = fc.record({
  types: fc.constantFrom(
    ...["auto", "auto", "auto", "columns"],
    ...["number", "number", "decimal", "percent"].map((a) => ({ a, Date: "date" })),
    { Date: { type: "date", format: "dd.MM.yyyy" } },
  ),
  onInvalid: fc.constantFrom("null", "null", "skip"),
  more: fc.constantFrom(
    ...Array(6).fill({}),
    { nullValues: ["-999", "N/A", "01.01.2024"] },
    { decimal: "," },
    { dateOrder: "mdy" },
    { firstYear: 1950 },
    { locale: "en-US" },
    { locale: "de", timeZone: "Europe/Berlin" },
    { locale: "th" },
  ),
}).map(({ more, ...options }) => ({ ...options, ...more }));
