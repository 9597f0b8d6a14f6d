// Files whose every row has a known fate: several faults, cells of several lines, pages and tables.
import * as fc from "fast-check";
import { two } from "../support.ts";

const NAMES = [
  "Alder",
  "Mill Lane",
  "Émile",
  "Pipe 12",
  "Oak & Co",
  "Birch Road West",
  "東京",
  "Yew",
];
const NAMES_LIKE_LABELS = [
  "Total Recall",
  "Sum 41",
  "New Balance",
  "Notebook",
  "Max Power",
  "Grand Hotel",
  "Balance Bike",
  "Count Basie",
  "Source Water",
];
const TOWNS = ["Leeds", "Bad Ems", "Hull"];
const MISFITS = ["free", "on request", "see note"];
const LONG_CELLS = [
  "first floor\nback door",
  "Dear all,\nit is late, sorry",
  'a "b"\n\nc',
  "x\r\ny",
];

const COLUMNS = {
  town: { type: "string", cell: (n) => TOWNS[n % TOWNS.length] },
  qty: { type: "number", cell: (n) => String(3 + n % 1500) },
  price: { type: "number", cell: (n) => `${1 + n % 800}.${two(n % 97)}` },
  day: { type: "date", cell: (n) => `2024-${two(1 + n % 12)}-${two(1 + n % 28)}` },
};

/** The faults that reject a row, and then the oddities that must not. */
const FAULTS = ["word", "cut cell", "short", "open quote"];
const ODDITIES = ["empty", "label", "long cell", "inch mark"];

const oddRow = fc.record({
  at: fc.oneof(fc.constantFrom(0, 1, -1, -2), fc.nat(2000)),
  kind: fc.constantFrom(...FAULTS, ...ODDITIES),
  blankAbove: fc.constantFrom(undefined, undefined, "line", "cells"),
});

const plan = fc.record({
  seed: fc.nat(1e6),
  delimiter: fc.constantFrom(",", ",", ";", "\t", "|"),
  newline: fc.constantFrom("\n", "\r\n"),
  quotesAll: fc.constantFrom(false, false, false, true),
  columns: fc.shuffledSubarray(Object.keys(COLUMNS), { minLength: 1 })
    .filter((names) => names.includes("qty") || names.includes("price")),
  length: fc.constantFrom(8, 8, 20, 20, 45, 45, 150, 1100),
  oddRows: fc.array(oddRow, { maxLength: 4 }),
  title: fc.constantFrom(undefined, undefined, "plain", "settings"),
  pageLength: fc.constantFrom(Infinity, Infinity, Infinity, 7, 30),
  ending: fc.subarray(["total", "note", "table"]),
});

/** A file, its `types`, and for each row that is not blank its `line`, `status` and what it holds. */
export const faultyFile = plan.map((plan) => {
  const writer = new Writer(plan);
  const names = ["name", ...plan.columns];
  const types = Object.fromEntries(names.map((name) => [name, COLUMNS[name]?.type ?? "string"]));
  if (plan.title === "plain") writer.skip(["Stock list"], "note");
  if (plan.title === "settings") {
    writer.skip(["Depot:", "North"], "note");
    writer.skip(["Printed:", "2024-03-25"], "note");
  }
  if (plan.title) writer.blank(1);

  const odd = new Map(plan.oddRows.map((row) => [(row.at + plan.length) % plan.length, row]));
  for (let at = 0; at < plan.length; at++) {
    if (at % plan.pageLength === 0) writer.skip(names, "header");
    const { kind, blankAbove } = odd.get(at) ?? {};
    // Between blank rows, a short row or two are what the title of the next table would be.
    const mayBeTitle = at >= plan.length - 2 && plan.ending.includes("table");
    if (blankAbove && !mayBeTitle) writer.blank(blankAbove === "line" ? 1 : names.length);
    const number = (column) => (plan.seed + at) * (7919 + 104729 * column) % 999983;
    const cells = [
      `${NAMES[number(0) % NAMES.length]} ${String.fromCharCode(65 + at % 26)}`,
      ...plan.columns.map((name, column) => COLUMNS[name].cell(number(column + 1))),
    ];
    writer.data(cells, kind, types, number(9));
  }
  if (plan.ending.includes("total") && names.length > 2) {
    const amount = names.findIndex((name) => types[name] === "number");
    writer.skip(names.map((_, at) => at === 0 ? "Total" : at === amount ? "12345" : ""), "total");
  }
  if (plan.ending.includes("note")) writer.skip(["Source: the depot"], "note");
  if (plan.ending.includes("table")) {
    writer.blank(1);
    writer.skip(["Fund", "Units", "Bought", "Sold", "Fee", "Gain"], "header");
    for (const fund of ["Alpha", "Beta"]) writer.skip([fund, "4", "50", "61", "2", "9"], "data");
  }
  return { text: writer.text, types, rows: writer.rows, plan };
});

class Writer {
  text = "";
  rows = [];
  #line = 1;
  #plan;

  constructor(plan) {
    this.#plan = plan;
  }

  blank(width) {
    this.#write(Array(width).fill(""));
  }

  skip(cells, role) {
    this.rows.push({ line: this.#line, status: "skipped", cells, role });
    this.#write(cells.map((cell) => this.#field(cell)));
  }

  /** `choice` picks the words of an odd row. */
  data(cells, kind, types, choice) {
    const names = Object.keys(types);
    const amount = names.findIndex((name) => types[name] === "number");
    const pick = (words) => words[choice % words.length];
    if (kind === "word") cells[amount] = pick(MISFITS);
    if (kind === "empty") cells.fill("", 1);
    if (kind === "label") cells[0] = pick(NAMES_LIKE_LABELS);
    if (kind === "label" && names.length > 2) cells[amount === 1 ? 2 : 1] = "";
    if (kind === "long cell") cells[0] = pick(LONG_CELLS);
    if (kind === "inch mark") cells[0] = '3" nail';
    if (kind === "short") cells.pop();

    const fields = cells.map((cell) => this.#field(cell));
    if (kind === "inch mark" && !this.#plan.quotesAll) fields[0] = cells[0];
    if (kind === "cut cell") fields[0] = `Lee${this.#plan.delimiter} Ash`;
    if (kind === "open quote") {
      const at = this.#plan.quotesAll ? cells.length - 1 : choice % cells.length;
      fields[at] = `"${cells[at]}`;
    }
    const line = this.#line;
    if (FAULTS.includes(kind)) this.rows.push({ line, status: "rejected", kind });
    else {
      const entries = names.map((name, at) => [name, valueOf(cells[at], types[name])]);
      this.rows.push({
        line,
        status: "accepted",
        cells,
        record: Object.fromEntries(entries),
        kind,
      });
    }
    this.#write(fields);
  }

  #field(cell) {
    const needsQuotes = this.#plan.quotesAll || /["\r\n]/.test(cell);
    return needsQuotes ? `"${cell.replaceAll('"', '""')}"` : cell;
  }

  #write(fields) {
    const text = fields.join(this.#plan.delimiter) + this.#plan.newline;
    this.text += text;
    this.#line += text.split("\n").length - 1;
  }
}

function valueOf(cell, type) {
  if (type === "string") return cell;
  if (cell === "") return null;
  return type === "date" ? new Date(cell) : Number(cell);
}
