// Columns of amounts and dates in many spellings, with the values that they stand for.
import * as fc from "fast-check";
import { two } from "../support.ts";

const MONTHS =
  "January February March April May June July August September October November December"
    .split(" ");
const GERMAN = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"
  .split(" ");
const grouped = (digits, mark) => digits.replace(/\B(?=(\d{3})+$)/g, mark);
const shifted = (text, zero) => text.replace(/\d/g, (digit) => String.fromCharCode(zero + +digit));

export const AMOUNTS = {
  plain: (sign, whole, cents) => `${sign}${whole}.${cents}`,
  english: (sign, whole, cents) => `${sign}${grouped(whole, ",")}.${cents}`,
  german: (sign, whole, cents) => `${sign}${grouped(whole, ".")},${cents}`,
  french: (sign, whole, cents) => `${sign && "−"}${grouped(whole, "\u202f")},${cents}\u00a0€`,
  swiss: (sign, whole, cents) => `CHF ${sign}${grouped(whole, "’")}.${cents}`,
  indian: (sign, whole, cents) => `${sign}₹${whole.replace(/\B(?=(\d\d)*\d{3}$)/g, ",")}.${cents}`,
  brazilian: (sign, whole, cents) => `${sign}R$ ${grouped(whole, ".")},${cents}`,
  signed: (sign, whole, cents) => `${sign || "+"}${whole},${cents}`,
  brackets: (sign, whole, cents) => sign ? `(${whole}.${cents})` : `${whole}.${cents}`,
  trailing: (sign, whole, cents) => `${grouped(whole, ".")},${cents}${sign}`,
  guarded: (sign, whole, cents) => `${sign && "'-"}${whole}.${cents}`,
  padded: (sign, whole, cents) => `${sign}${whole.padStart(12, "0")},${cents}`,
  fullWidth: (sign, whole, cents) => shifted(`${sign && "－"}${whole}．${cents}`, 0xff10),
  arabic: (sign, whole, cents) => shifted(`${sign}${grouped(whole, "٬")}٫${cents}`, 0x660),
};

export const DATES = {
  iso: (year, month, day) => `${year}-${two(month)}-${two(day)}`,
  british: (year, month, day) => `${two(day)}/${two(month)}/${year}`,
  american: (year, month, day) => `${month}/${day}/${year}`,
  short: (year, month, day) => `${month}/${day}/${year % 100}`,
  dutch: (year, month, day) => `${day}-${month}-${year}`,
  czech: (year, month, day) => `${day}. ${month}. ${year}`,
  hungarian: (year, month, day) => `${year}. ${two(month)}. ${two(day)}.`,
  spreadsheet: (year, month, day) => `${day}-${MONTHS[month - 1].slice(0, 3)}-${year % 100}`,
  spoken: (year, month, day) => `${MONTHS[month - 1]} ${day}, ${year}`,
  german: (year, month, day) => `${day}. ${GERMAN[month - 1]} ${year}`,
  japanese: (year, month, day) => `${year}年${month}月${day}日`,
  korean: (year, month, day) => `${year}년 ${month}월 ${day}일`,
  hindi: (year, month, day) => shifted(`${day}/${month}/${year}`, 0x966),
};

const between = (min, max) => fc.integer({ min, max });

const amountParts = fc.tuple(
  fc.constantFrom("", "", "-"),
  between(1, 999).map(String),
  between(1, 99).map(two),
);
const dateParts = fc.tuple(between(2021, 2024), between(1, 12), between(1, 12));

function columnOf(type, spellings, parts, telling, valueOf) {
  return fc.record({
    spell: fc.constantFrom(...Object.values(spellings)),
    usual: fc.array(parts, { minLength: 3, maxLength: 12 }),
    length: fc.constantFrom(5, 40, 1300),
    place: fc.constantFrom("first", "last", "after empty cells"),
  }).map(({ spell, usual, length, place }) => {
    const others = Array.from({ length }, (_, at) => usual[at % usual.length]);
    const all = {
      "first": [telling, ...others],
      "last": [...others, telling],
      "after empty cells": [...others.map(() => null), usual[0], telling],
    }[place];
    return {
      type,
      cells: all.map((one) => one ? spell(...one) : ""),
      values: all.map((one) => one && valueOf(...one)),
      exact: all.map((one) => one && `${one[0]}${one[1]}.${one[2]}`),
    };
  });
}

/** A column in one spelling. Only one of its cells may show how to read it. */
export const speltColumn = fc.oneof(
  columnOf(
    "number",
    AMOUNTS,
    amountParts,
    ["-", "1234567", "50"],
    (sign, whole, cents) => Number(`${sign}${whole}.${cents}`),
  ),
  columnOf(
    "date",
    DATES,
    dateParts,
    [2024, 3, 25],
    (year, month, day) => new Date(Date.UTC(year, month - 1, day)),
  ),
);

/** Cells that contradict each other, or leave each other open. */
const AWKWARD = [
  ["1.200", "1,200", "45", "3,5", "3.5", "36,40", "1.200,50", "1,200.50", "1.125", "007", "1e5"],
  ["$5.00", "€6.00", "1.200 €", "950 €", "(14.50)", "-3", "7%", "2.50", "1.1", "1.10"],
  ["0012,50", "0002,50", "1,05", "1,35", "2,5", "3"],
  ["9007199254740993", "0.123456789012345678", "4.00638E+12", "12", "20240325", "1.5"],
  [
    "25/03/2024",
    "03/25/2024",
    "03/04/2024",
    "01/01/2024",
    "31/04/2024",
    "2024-03-25",
    "5 Mai 2024",
  ],
  ["23.06.14 23:30", "23.06.15 00:00", "01.02.64", "31.12.70", "5 listopada 2024", "5 maja 2024"],
];

/** A column of such cells, each any number of times, and with a few that are no values. */
export const awkwardColumn = fc.constantFrom(...AWKWARD).chain((cells) =>
  fc.array(
    fc.tuple(
      fc.constantFrom(...cells, ...cells, "", "N/A", "pending"),
      fc.constantFrom(1, 1, 2, 30, 1100),
    ),
    { minLength: 2, maxLength: 4 },
  )
).map((runs) => runs.flatMap(([cell, count]) => Array(count).fill(cell)));

/** A table with these cells under `value`. */
export function tableOf(cells, delimiter = ",") {
  const field = (cell) => cell.includes(delimiter) ? `"${cell}"` : cell;
  const rows = cells.map((cell, at) =>
    `${field(cell)}${delimiter}${["Ash", "Elm", "Oak"][at % 3]}\n`
  );
  return `value${delimiter}name\n${rows.join("")}`;
}
