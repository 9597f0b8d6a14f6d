import { parse } from "../../mod.ts";
import { two } from "../support.ts";
import { assertScores, times } from "./made.ts";

const MONTHS = [
  "Jan Feb Mar Apr May Jun",
  "Januar Februar März April Mai Juni",
  "janv. févr. mars avr. mai juin",
];

/** Makes a function that gives a number and its text, in one spelling. */
function amounts({ pick, below, oneIn }) {
  const [decimal, thousands] = pick([[".", ""], [".", ""], [".", ","], [",", ""], [",", "."], [
    ",",
    " ",
  ], [".", "'"]]);
  const places = pick([0, 0, 1, 2, 2, 3]);
  const frame = pick(["#", "#", "#", "#", "$#", "# €", "EUR #", "R #", "# kr"]);
  const negative = pick(["", "", "-#", "(#)", "#-", "−#", "- #"]);
  const dropsZeros = oneIn(3);
  const sizes = pick([[9], [900], [900, 9000], [9000, 9e6]]);
  return () => {
    const size = Number((below(pick(sizes)) + below(40) / 40).toFixed(places));
    const [whole, fraction] = (dropsZeros ? `${size}` : size.toFixed(places)).split(".");
    const digits = whole.replace(/\B(?=(?:\d{3})+$)/g, thousands) +
      (fraction ? decimal + fraction : "");
    const isNegative = negative !== "" && size > 0 && oneIn(3);
    const text = frame.replace("#", digits);
    return isNegative ? [-size, negative.replace("#", () => text)] : [size, text];
  };
}

const PATTERNS = [
  "Y-M-D",
  "D.M.Y",
  "D/M/Y",
  "M/D/Y",
  "m/d/Y",
  "d.m.Y",
  "D.M.y",
  "M/D/y",
  "D/M/y",
  "y-M-D",
  "y.M.D",
  "D-M-y",
  "Y/M/D",
  "Y.m.d",
  "YMD",
  "d N Y",
  "N d, Y",
  "D-N-y",
  "Y年m月d日",
  "W d N Y",
  "W, M/D/Y",
];

function dates({ pick, below, oneIn }) {
  const pattern = pick(PATTERNS);
  const months = pick(MONTHS).split(" ");
  const clock = pick(["", "", "", " H:I", " h:I A", "TH:I:00Z"]);
  const step = pick([1, 1, 0.25, 30.5, undefined]);
  const start = Date.UTC(pick([2014, 2023, 2024, 1995]), below(2), oneIn(3) ? 1 : 1 + below(28));
  return (row) => {
    const day = start + 864e5 * Math.floor(step ? row * step % 120 : below(120));
    const date = new Date(day + (clock ? 6e4 * below(1440) : 0));
    const [year, month, hour] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCHours()];
    const parts = {
      Y: year,
      y: two(year % 100),
      M: two(month),
      m: month,
      D: two(date.getUTCDate()),
      d: date.getUTCDate(),
      N: months[month - 1],
      W: date.toUTCString().slice(0, 3),
      H: two(hour),
      h: hour % 12 || 12,
      I: two(date.getUTCMinutes()),
      A: hour < 12 ? "AM" : "PM",
    };
    return [date, (pattern + clock).replace(/[a-z]/gi, (letter) => parts[letter] ?? letter)];
  };
}

/** Text that has the look of a value, and must stay as it is. */
const CODES = [
  ({ below }) => `0${1000 + below(9000)}`,
  ({ below }) => `+49${1e7 + below(1e7)}`,
  ({ below }) => `1.${pickMinor(below)}`,
  ({ below }) => `${1 + below(3)}.${below(12)}.${10 + below(9)}`,
  ({ below }) => `20-${two(1 + below(12))}-${10 + below(80)}`,
  ({ below }) => `192.168.${100 + below(99)}.${100 + below(99)}`,
  ({ below }) => `TOP${1 + below(40)}`,
  ({ below }) => `${1 + below(4)},${5 + below(5)}`,
  ({ below }) => `${100 + below(899)} ${100 + below(899)} ${100 + below(899)}`,
  ({ below }) => `${100000 + below(99999)}e${below(9)}`,
  ({ below }) => `${1 + below(9)}.`,
];
const pickMinor = (below) => [1, 10, 2, 9, 11][below(5)];

/** Values in spellings that are not read, and which should therefore be told of. */
const UNKNOWN = [
  ({ below }) => `${below(90)}.5 mm`,
  ({ below }) => `${below(90)} kg`,
  ({ below }) => `${below(90)}°C`,
  ({ below }) => `<${below(90)}`,
  ({ below }) => `1,2${two(below(99))}.00 Dr`,
  ({ below }) => `${1 + below(9)} Jan 2024 10:00 CST`,
  ({ below }) => `2024-W${two(1 + below(50))}-${1 + below(7)}`,
  ({ below }) => `Mar ${1 + below(28)}`,
  ({ below }) => `${13 + below(9)}/${1 + below(9)}`,
  ({ below }) => `${45300 + below(90)}`,
  ({ below }) => `${17e8 + below(1e6)}`,
];

const asText = (list) => (random) => {
  const cell = random.pick(list);
  return () => Array(2).fill(cell(random));
};

const KINDS = [
  ["amounts", amounts, ["n", "price", "n", "qty"]],
  ["amounts", amounts, ["n", "price", "n", "qty"]],
  ["dates", dates, ["n", "date", "created", "born"]],
  ["dates", dates, ["n", "date", "Date (DD/MM/YYYY)", "day"]],
  ["codes", asText(CODES), ["n", "version", "code", "zip"]],
  ["unknown", asText(UNKNOWN), ["n", "date", "time"]],
];

/** A file whose first column is judged, beside one in the same spelling or in any other. */
function makeFile(random) {
  const { pick, below, oneIn } = random;
  const [kind, spelling, names] = pick(KINDS);
  const own = spelling(random);
  const other = pick([own, amounts(random), () => ["", "x"]]);
  const cells = times(pick([1, 2, 3, 5, 8, 24]), own);
  if (cells.length > 2 && oneIn(5)) {
    cells[below(cells.length)] = pick([[null, "n/a"], [null, ""], ["pending", "pending"]]);
  }
  const delimiter = pick([",", ";", "\t"]);
  const name = pick(names);
  const rows = [[name, "other"], ...cells.map(([, text], row) => [text, other(row + 9)[1]])];
  const text = rows.map((row) => row.map((cell) => `"${cell}"`).join(delimiter)).join("\n");
  return {
    kind,
    name,
    text,
    values: cells.map(([value]) => value),
    texts: cells.map(([, text]) => text),
  };
}

const FLOORS = {
  auto: {
    amounts: 552,
    dates: 515,
    codes: 269,
    quiet: 1221,
    unknownTold: 265,
    typedOrTold: 1295,
    safe: 1904,
  },
  columns: {
    amounts: 213,
    dates: 201,
    codes: 248,
    quiet: 551,
    unknownTold: 240,
    typedOrTold: 1308,
    safe: 1861,
  },
  given: { amounts: 574, dates: 531, quiet: 1060, safe: 1315 },
};

for (const [mode, floors] of Object.entries(FLOORS)) {
  Deno.test(`made columns get their values, or stay text and are told of, with ${mode} types`, () =>
    assertScores(2000, (random) => {
      const { kind, name, text, values, texts } = makeFile(random);
      const type = { amounts: "number", dates: "date" }[kind];
      if (mode === "given" && !type) return { file: text, points: {} };
      let isTold = false;
      const onIssue = ({ field, code }) => isTold ||= field === name && code !== "repaired";
      const types = mode === "given" ? { [name]: type } : mode;
      const onInvalid = mode === "given" ? "null" : undefined;
      const read = parse(text, { header: true, skipRows: 0, types, onInvalid, onIssue }).map((
        row,
      ) => row[name]);
      const equals = (list) => JSON.stringify(read) === JSON.stringify(list);
      const [isRight, isText] = [equals(values), equals(texts)];
      const points = {
        [kind]: isRight || (kind === "codes" && isText),
        quiet: isRight && !isTold && kind !== "unknown",
        unknownTold: kind === "unknown" && isTold,
        typedOrTold: type !== undefined && (isRight || (isText && isTold)),
        safe: isRight || isText || isTold,
      };
      return { file: text, points };
    }, floors));
}
