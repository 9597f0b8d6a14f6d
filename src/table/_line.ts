import { splitAmount } from "../cells/amounts.ts";
import { countFilled, extentOf, isBlank, kindOf, type Row } from "../cells/kinds.ts";
import { lazily } from "../values/lazily.ts";

/**
 * What a cell says about its row. A `period` such as `2024` may be a name as well as a value. A
 * `filler` such as `n/a` or `..` stands where a value is missing.
 */
export type Kind = "empty" | "filler" | "number" | "time" | "period" | "word";

/** Further cells add little evidence. */
const CELLS_JUDGED = 128;
const LONGEST_VALUE = 40;

const FILLER =
  /^(?:[(\[]?(?:#?n\.?\/?[ad]\.?|nan|nil|null|none|missing|unknown|-?inf|x|\\n)[)\]]?|#[\w/]+[!?]|[-–—−.…:*?]+|\([a-z]{1,2}\))$/i;
const PERIOD = /^(?:1[6-9]|20)\d\d(?:\.0|\s?[-–/]\s?(?:\d\d){1,2})?$/;
/** A footnote's mark behind a value, as in `12.5 \1`, `340*` or `2007p`. */
const FOOTNOTE_MARK = /(?<=\d)(?:\s*\\\d+|\s*[*†‡¹²³]+|\s?[eprEPR]|\s*\((?:\d|[a-z])\))$/;
const AMOUNT = lazily(() =>
  /^[<>~±]?\s?[-+−–(]?\s?\p{Sc}?\s?-?\d[\d.,'\s]*\s?(?:[%\p{Sc}]|[A-Z]{3})?[-)]?$/u
);
const SPELT_DATE = lazily(() =>
  /^(?:\d\d?[-. ]+\p{L}{3,9}[-., ]+\d{2,4}|\p{L}{3,9}\.? \d\d?,? \d{4})(?:[ ,]+\d\d?:.*)?$/u
);
/** As a unit, it says that a column counts in thousands. */
const SCALE = lazily(() => /^\s*\(\p{Sc}?(?:1[,. ]?)?000\)\s*$/u);
const RULE = /^\s*[-=_+]{3,}\s*$/;

function kindOfCell(cell: string): Kind {
  const text = cell.trim();
  if (text === "") return "empty";
  if (text.length > LONGEST_VALUE) return "word";
  if (!/\d/.test(text)) {
    return FILLER.test(text) ? "filler" : /^(?:true|false)$/i.test(text) ? "number" : "word";
  }
  const bare = text.replace(FOOTNOTE_MARK, "");
  if (PERIOD.test(bare)) return "period";
  const kind = kindOf(bare);
  if (kind === "number" || kind === "time") return kind;
  if (SPELT_DATE().test(bare)) return "time";
  return AMOUNT().test(bare) || splitAmount(bare) ? "number" : "word";
}

/** Several `(1,000)` in a row without any other number are units, and no losses. */
function kindsOf(cells: Row): Kind[] {
  const kinds = cells.map(kindOfCell);
  const numbers = cells.filter((_, at) => kinds[at] === "number");
  const areUnits = numbers.length > 1 && numbers.every((cell) => SCALE().test(cell));
  return areUnits ? kinds.map((kind) => kind === "number" ? "word" : kind) : kinds;
}

export function wordsIn(text: string): number {
  return text.trim().split(/\s+/).length;
}

export function isValue(kind: Kind | undefined): boolean {
  return kind === "number" || kind === "time" || kind === "period";
}

/** A row, with what the rules ask about it. */
export class Line {
  readonly cells: Row;
  /** How many cells hold anything, the first of them, and where the last one ends. */
  readonly filled: number;
  readonly first: number;
  readonly extent: number;
  /** Whether it is only drawn, as `-----,---` is under the header of a SQL client. */
  readonly isRule: boolean;
  #kinds: Kind[] | undefined;

  constructor(cells: Row) {
    this.cells = cells;
    const filled = countFilled(cells);
    this.isRule = filled > 0 && cells.some((cell) => RULE.test(cell)) &&
      cells.every((cell) => /^[-=_+\s]*$/.test(cell));
    this.filled = this.isRule ? 0 : filled;
    this.first = cells.findIndex((cell) => !isBlank(cell));
    this.extent = extentOf(cells);
  }

  get kinds(): readonly Kind[] {
    return this.#kinds ??= kindsOf(this.cells.slice(0, Math.min(this.extent, CELLS_JUDGED)));
  }

  /** The text of the first cell that holds any. */
  get lead(): string {
    return this.cells[this.first]?.trim() ?? "";
  }

  has(column: number): boolean {
    return !isBlank(this.cells[column] ?? "");
  }

  count(test: (kind: Kind, column: number) => boolean): number {
    return this.kinds.reduce((count, kind, at) => test(kind, at) ? count + 1 : count, 0);
  }

  /** Whether it holds the same text as another. Trimming also drops a byte-order mark. */
  repeats(other: Line): boolean {
    return this.extent === other.extent &&
      this.cells.every((cell, at) => bareName(cell) === bareName(other.cells[at] ?? ""));
  }
}

/** Behind a byte-order mark in mid-file, a name's quotes have been read as text. */
export function bareName(cell: string): string {
  return cell.replace(/^\ufeff"(.*)"$/, "$1").trim();
}
