import { splitAmount } from "../cells/amounts.ts";
import { splitDate } from "../cells/dates.ts";
import { isPlaceholder } from "../cells/words.ts";
import type { Finding } from "../issues/finding.ts";
import { MISFIT, type Parse, type Reader, Remark } from "./cell_reader.ts";
import { type ColumnType, toFormat } from "./column_type.ts";
import type { ColumnRemark, Conventions, Decision } from "./evidence.ts";
import { NO_VALUE, UNSEEN } from "./findings.ts";
import { cellReader, textReader, trimmingReader, valueReader } from "./readers.ts";
import { type Spelling, TEXT } from "./spelling.ts";
import { parserOf, type TypeEntry, TYPES } from "./type_table.ts";

/** The caller's type for a column, or the way of typing that all columns share. */
export type Typing = ColumnType | "columns" | "auto" | "cells" | boolean | undefined;

export function isByCell(typing: unknown): typing is true | "cells" {
  return typing === true || typing === "cells";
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
  /** Gives a cell's value, `MISFIT` or a `Remark`. Absent for text that is left as it is. */
  readonly examine: Reader["read"] | undefined;
  readonly #remark: ColumnRemark | undefined;
  readonly #told = new Set<Finding>();
  /** What the fast paths read with, until the remark is told and after. */
  readonly #readers: readonly (Reader | undefined)[];

  /** Unless `isHeard`, nobody listens for issues. */
  constructor(typing: Typing, decision: Decision, conventions: Conventions, isHeard: boolean) {
    const { spelling, remark } = decision;
    const isMixed = typeof typing === "function" || isByCell(typing);
    this.spelling = spelling;
    this.holds = isMixed ? "any" : TYPES[spelling.type].holds;
    const own = readerFor(typing, spelling, conventions);
    const reader = isHeard ? withRemark(own, spelling, remark) : own;
    this.examine = reader?.read;
    this.#remark = remark;
    this.#readers = [reader, own].map((one) => one && this.#declining(one, isHeard));
  }

  /** For the fast paths. It declines each cell about which something is still to be told. */
  get reader(): Reader | undefined {
    const isRemarkTold = this.#remark !== undefined && this.#told.has(this.#remark.finding);
    return this.#readers[isRemarkTold ? 1 : 0];
  }

  #declining(reader: Reader, isHeard: boolean): Reader {
    const read: Reader["read"] = (text, quoted) => {
      const result = reader.read(text, quoted);
      if (!(result instanceof Remark)) return result;
      return isHeard && !this.#told.has(result.finding) ? MISFIT : result.value;
    };
    return { ...reader, read };
  }

  /** Whether this is the first time that a finding is made about the column. */
  isNews(finding: Finding): boolean {
    if (this.#told.has(finding)) return false;
    this.#told.add(finding);
    return true;
  }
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
    return result === MISFIT && isPlaceholder(text) ? new Remark(null, NO_VALUE) : result;
  };
}

/** Makes a reader give the column's remark at its cell, or one at a value where the sample had none. */
function withRemark(
  reader: Reader | undefined,
  { isUnseen }: Spelling,
  remark: ColumnRemark | undefined,
): Reader | undefined {
  if (!remark && !isUnseen) return reader;
  const isMeant = remark
    ? (text: string) => text === remark.text
    : (text: string) => Boolean(splitAmount(text) ?? splitDate(text));
  return {
    read(text, quoted) {
      const value = reader ? reader.read(text, quoted) : text;
      const hasValue = text !== "" && value !== null && value !== MISFIT;
      if (!hasValue || value instanceof Remark || !isMeant(text.trim())) return value;
      return new Remark(value, remark?.finding ?? UNSEEN);
    },
  };
}

/** A column of a table without rows, of which only the caller can say anything. */
export function unsampled(
  name: string,
  at: number,
  { types }: { readonly types?: unknown },
): ColumnKind {
  const given = typeof types === "object" ? types as Record<string, ColumnType> : {};
  const format = toFormat(Object.hasOwn(given, name) ? given[name] : given[at]);
  const spelling: Spelling = format ? { ...format, policy: "given" } : TEXT;
  return { spelling, holds: TYPES[spelling.type].holds };
}
