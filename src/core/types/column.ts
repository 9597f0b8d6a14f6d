// One column of a typed reading: its type's parser, with empty cells, nulls, padding and quotes.
import { times } from "../../stream/helpers/basics.ts";
import {
  isMoney,
  isPlaceholder,
  isTwoWay,
  splitAmount,
  unwrap,
  WRAPPED,
} from "../cells/amounts.ts";
import { hasShortYear, needsOrder, splitDate } from "../cells/dates.ts";
import { isBlank, isBlankValue, isSimple, plainNumber, plainTruth } from "../cells/text.ts";
import type { IssueDetails } from "../issues/issues.ts";
import { isQuotedAt, listOfValues, type RowGroup } from "../rows/row_group.ts";
import type { ColumnIssue, Conventions, Decision } from "./column_stats.ts";
import {
  isByCell,
  isMode,
  type Parse,
  type Reader,
  refusal,
  type Spelling,
  TEXT,
  toFormat,
  TYPE_ERROR,
  type Typing,
  typingAt,
  ValueWithIssue,
} from "./column_type.ts";
import { dayIn } from "./date_type.ts";
import type { ColumnRead, ReadColumn, TypeConfig } from "./sample.ts";
import { parserOf, type TypeEntry, type TypeOptions, TYPES } from "./type_table.ts";
import { EMPTY, MEANS_EMPTY, NO_VALUE, OPEN_MARK, UNSEEN } from "./value_issues.ts";

/** A column that stays text needs a reader only for empty cells, nulls and wrapping. */
function textReader({ nulls, empty }: Conventions, isWrapped = false): Reader | undefined {
  if (!empty && nulls.size === 0 && !isWrapped) return undefined;
  const fillsEmpty = empty !== undefined && empty.value !== null;
  const changesText = isWrapped || fillsEmpty;
  const bytesAtMost = (text: string) => (/^[ -~]*$/.test(text) ? 1 : 3) * text.length;
  return {
    longestNull: changesText ? undefined : Math.max(0, ...Array.from(nulls, bytesAtMost)),
    read(text, quoted) {
      if (isWrapped && WRAPPED.test(text)) return unwrap(text);
      if (quoted) return text;
      if (text === "" && empty) return empty.value;
      return nulls.has(text) ? null : text;
    },
  };
}

const POINT_AS_TEXT: IssueDetails = { ...OPEN_MARK, outcome: "cell text" };

/** Decides cell by cell. Only a two-way number that the column has put in doubt can be refused. */
function cellReader(
  { trusts, takesPoints, decimal: settled }: Spelling,
  { decimal, nulls, empty }: Conventions,
  readsQuoted: boolean,
): Reader {
  const isTrusted = !trusts || (trusts.fraction && settled === decimal);
  const takesSimple = isTrusted && decimal === ".";

  function readNumber(text: string): unknown {
    if (takesSimple && isSimple(text)) return Number(text);
    const mark = /[.,]/.exec(text)?.[0] ?? decimal;
    const value = plainNumber(text.replace(",", "."));
    if (value === undefined) return text;
    const isOpen = () => isTwoWay(splitAmount(text)!);
    if (mark !== decimal && !(takesPoints && mark === ".")) {
      return takesPoints === false && isOpen() ? new ValueWithIssue(text, POINT_AS_TEXT) : text;
    }
    return isTrusted || !isOpen() ? value : refusal(OPEN_MARK);
  }

  return {
    readsQuoted: nulls.size > 0 ? undefined : readsQuoted,
    isWary: !isTrusted || takesPoints === false,
    read(text, quoted) {
      if (quoted && !readsQuoted) return text;
      if (text === "" && empty && !quoted) return empty.value;
      if (nulls.size > 0 && nulls.has(text)) return null;
      if (text === "") return text;
      return text.charCodeAt(0) > 0x39 ? plainTruth(text) ?? text : readNumber(text);
    },
  };
}

/** The reader of a column in which an empty cell is `null`. */
function valueReader(parse: Parse, { nulls, empty }: Conventions): Reader {
  return {
    read(text, quoted) {
      if (text === "") return empty && !quoted ? empty.value : null;
      return nulls.size > 0 && nulls.has(text) ? null : parse(text);
    },
  };
}

function trimmingReader(parse: Parse, conventions: Conventions): Reader {
  return valueReader((text) => {
    const trimmed = text.trim();
    return trimmed === "" ? null : parse(trimmed);
  }, conventions);
}

/** What a column holds. */
export interface ColumnKind {
  readonly spelling: Spelling;
  /** `"any"` is for cells that may be of several types. */
  readonly holds: TypeEntry["holds"] | "any";
}

/** How one column is read. */
export class Column implements ColumnKind {
  readonly spelling: Spelling;
  readonly holds: ColumnKind["holds"];
  /** Gives a cell's value, `TYPE_ERROR` or a `ValueWithIssue`. Absent for text that is left as it is. */
  readonly examine: Reader["read"] | undefined;
  /** Whether its type is a guess, rather than the caller's. */
  readonly isGuessed: boolean;
  readonly #conventions: Conventions;
  readonly #config: ColumnConfig;
  /** The caller's function must see each cell once, and in the order of the file. */
  readonly #isPure: boolean;
  readonly #columnIssue: ColumnIssue | undefined;
  #told: Set<IssueDetails> | undefined;
  /** The reader until the issue is told, and the one after that. */
  #reader: Reader | undefined;
  readonly #plainReader: Reader | undefined;
  #readColumn: ReadColumn | undefined;

  constructor(typing: Typing, decision: Decision, conventions: Conventions, config: ColumnConfig) {
    const { spelling, columnIssue } = decision;
    const isMixed = typeof typing === "function" || isByCell(typing);
    this.spelling = spelling;
    this.holds = isMixed ? "any" : TYPES[spelling.type].holds;
    this.isGuessed = isMode(typing);
    this.#conventions = conventions;
    this.#config = config;
    this.#isPure = typeof typing !== "function";
    this.#columnIssue = columnIssue;
    const plain = readerFor(typing, spelling, conventions);
    this.#plainReader = plain;
    this.#reader = config.onIssue ? withColumnIssue(plain, spelling, columnIssue) : plain;
    this.examine = spelling.required ? requiring(this.#reader, conventions) : this.#reader?.read;
  }

  /** Reads this column of a group. It gives nothing for text that is left as it is. */
  read(group: RowGroup, position: number, odd: number[]): ColumnRead | undefined {
    this.#readColumn ??= this.#reader && this.#columnReader(this.#reader);
    const read = this.#readColumn?.(group, position, odd);
    const gaps = this.spelling.required && gapsIn(read, group, position, this.#conventions);
    if (!gaps || gaps.length === 0) return read;
    const listed = listedRead(read, group, position);
    for (const row of gaps) {
      listed.cells[row] = TYPE_ERROR;
      odd.push(row);
    }
    return listed;
  }

  #columnReader(reader: Reader): ReadColumn {
    const { onIssue, fastReading } = this.#config;
    if (!this.#isPure) return readingCells(() => TYPE_ERROR);
    // It leaves each cell about which something is still to be told.
    const read: Reader["read"] = (text, quoted) => {
      const result = reader.read(text, quoted);
      if (!(result instanceof ValueWithIssue)) return result;
      return onIssue && !this.#told?.has(result.details) ? TYPE_ERROR : result.value;
    };
    const fast = fastReading?.reader({ ...reader, read }, this.spelling, this.#conventions);
    return fast ?? readingCells(read);
  }

  /**
   * Makes a test for the cells that any sample would have read as this column does. If its type
   * `isOpen`, that is not so for a spelling whose meaning the other cells decide.
   */
  sureTest(isOpen: boolean): (text: string) => boolean {
    const readsDates = this.spelling.type === "date";
    return (cell) => {
      const result = this.examine!(cell, false);
      if (result instanceof ValueWithIssue) return false;
      if (!isOpen) return true;
      const text = cell.trim();
      // It may fit a column that turns out to have another mark or order.
      if (result === TYPE_ERROR) return !splitAmount(text) && !splitDate(text);
      return !(readsDates ? isOpenDate : isOpenAmount)(text);
    };
  }

  /** Whether this is the first time that an issue is made about the column. */
  isNews(details: IssueDetails): boolean {
    this.#told ??= new Set();
    if (this.#told.has(details)) return false;
    this.#told.add(details);
    if (details === this.#columnIssue?.details) {
      this.#reader = this.#plainReader;
      this.#readColumn = undefined;
    }
    return true;
  }
}

type ColumnConfig = Pick<TypeConfig, "onIssue" | "fastReading">;

/** Reads a column cell by cell. One that an earlier stage has made a value stays as it is. */
export function readingCells(read: Reader["read"]): ReadColumn {
  return (group, position, odd) => {
    const cells = new Array<unknown>(group.count);
    for (let row = 0; row < cells.length; row++) {
      const cell = group.cell(row, position);
      const isText = typeof cell === "string";
      cells[row] = isText ? read(cell, isQuotedAt(group, row, position, cell)) : cell;
      if (cells[row] === TYPE_ERROR) odd.push(row);
    }
    return { values: cells, cells };
  };
}

/** The same column as a list of its own, whose every cell may be replaced. */
export function listedRead(
  read: ColumnRead | undefined,
  group: RowGroup,
  position: number,
): ColumnRead {
  const cells = read
    ? listOfValues(read.values, group.count)
    : times(group.count, (row) => group.cell(row, position));
  return { values: cells, cells };
}

// A column that is `required` is read as any other, and then searched for cells without a value.

function requiring(reader: Reader | undefined, { nulls }: Conventions): Reader["read"] {
  return (text, quoted) => {
    if (isBlank(text)) return refusal(EMPTY);
    const value = reader ? reader.read(text, quoted) : text;
    return value === null && nulls.has(text) ? refusal(MEANS_EMPTY) : value;
  };
}

function gapsIn(
  read: ColumnRead | undefined,
  group: RowGroup,
  position: number,
  { empty }: Conventions,
): number[] {
  const gaps: number[] = [];
  for (let row = 0; row < group.count; row++) {
    // `emptyValue` may be one that other cells have too.
    const value = read ? read.values.at(row) : group.cell(row, position);
    const cell = empty && Object.is(value, empty.value) ? group.cell(row, position) : value;
    if (value === null || isBlankValue(cell)) gaps.push(row);
  }
  return gaps;
}

/** For `1.200`, and for `$5` in a column that may be in euros. */
function isOpenAmount(text: string): boolean {
  const amount = isSimple(text) && text.at(-4) !== "." ? undefined : splitAmount(text);
  return amount !== undefined && (isTwoWay(amount) || isMoney(amount));
}

/** For `03/04/2024` and `25/03/24`, and for a number that may count days. */
function isOpenDate(text: string): boolean {
  const date = splitDate(text);
  if (!date) return splitAmount(text) !== undefined;
  if (hasShortYear(date)) return true;
  // A day that does not exist is NaN, and so no rival.
  return needsOrder(date) && Math.abs(dayIn(date, "dmy") - dayIn(date, "mdy")) > 0;
}

function readerFor(
  typing: Typing,
  spelling: Spelling,
  conventions: Conventions,
): Reader | undefined {
  if (typeof typing === "function") return valueReader((text) => typing(text), conventions);
  if (isByCell(typing)) return cellReader(spelling, conventions, typing === "cells");
  const { reads } = TYPES[spelling.type];
  if (reads === "text") return textReader(conventions, spelling.isWrapped);
  const parse = parserOf(spelling, conventions);
  const takesPlaceholders = spelling.policy === "guessed" && reads !== "truths";
  const reader = trimmingReader(takesPlaceholders ? orNull(parse) : parse, conventions);
  return { ...reader, followsSpelling: true };
}

function orNull(parse: Parse): Parse {
  return (text) => {
    const result = parse(text);
    return result === TYPE_ERROR && isPlaceholder(text)
      ? new ValueWithIssue(null, NO_VALUE)
      : result;
  };
}

/** Makes a reader give the column's issue at its cell, or one at a value where the sample had none. */
function withColumnIssue(
  reader: Reader | undefined,
  { isUnseen }: Spelling,
  columnIssue: ColumnIssue | undefined,
): Reader | undefined {
  if (!columnIssue && !isUnseen) return reader;
  const isMeant = columnIssue
    ? (text: string) => text === columnIssue.text
    : (text: string) => Boolean(splitAmount(text) ?? splitDate(text));
  return {
    read(text, quoted) {
      const value = reader ? reader.read(text, quoted) : text;
      const hasValue = text !== "" && value !== null && value !== TYPE_ERROR;
      if (!hasValue || value instanceof ValueWithIssue || !isMeant(text.trim())) return value;
      return new ValueWithIssue(value, columnIssue?.details ?? UNSEEN);
    },
  };
}

/** A column of a table without rows, of which only the caller can say anything. */
export function unsampled(
  name: string,
  at: number,
  options: Pick<TypeOptions, "types" | "otherTypes">,
): ColumnKind {
  const format = toFormat(typingAt(options, name, at));
  const spelling: Spelling = format ? { ...format, policy: "given" } : TEXT;
  return { spelling, holds: TYPES[spelling.type].holds };
}
