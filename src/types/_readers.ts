import type { Decimal } from "../dialect/dialect.ts";
import { MISFIT, type Reader } from "../row/cell_reader.ts";
import { readDate, readUnorderedDate } from "./_dates.ts";
import { exactBigint, exactNumber, lenientBigint, lenientNumber, respelling } from "./_numbers.ts";
import type { TypeFormat } from "./column_type.ts";

/** What all the columns of a run share. */
export interface Conventions {
  readonly decimal: Decimal;
  readonly nulls: ReadonlySet<string>;
  /** The value of an unquoted empty cell, if the caller gave one. */
  readonly empty: { readonly value: unknown } | undefined;
}

type Parse = (text: string) => unknown;

function readBoolean(text: string): boolean | typeof MISFIT {
  const word = text.length <= 5 ? text.toLowerCase() : "";
  return word === "true" ? true : word === "false" ? false : MISFIT;
}

/** A column that stays text needs a reader only for empty cells and nulls. */
export function textReader({ nulls, empty }: Conventions): Reader | undefined {
  if (!empty && nulls.size === 0) return undefined;
  return {
    read: (text, quoted) =>
      quoted ? text : text === "" && empty ? empty.value : nulls.has(text) ? null : text,
  };
}

/** Decides cell by cell, and never refuses one. */
export function cellReader({ decimal, nulls, empty }: Conventions): Reader {
  const respell = respelling({ decimal });
  return {
    shortcut: nulls.size === 0 ? "cell" : undefined,
    read(text, quoted) {
      if (quoted) return text;
      if (text === "" && empty) return empty.value;
      if (nulls.size > 0 && nulls.has(text)) return null;
      if (text === "") return text;
      const value = text.charCodeAt(0) > 0x39 ? readBoolean(text) : exactNumber(respell(text));
      return value === MISFIT ? text : value;
    },
  };
}

/** The reader of a column in which an empty cell is `null`. */
export function valueReader(parse: Parse, { nulls, empty }: Conventions): Reader {
  return {
    read(text, quoted) {
      if (text === "") return empty && !quoted ? empty.value : null;
      return nulls.size > 0 && nulls.has(text) ? null : parse(text);
    },
  };
}

/** With `exact`, text is converted only if nothing of it is lost. */
export function typeReader(
  format: TypeFormat,
  exact: boolean,
  conventions: Conventions,
): Reader | undefined {
  if (format.type === "string") return textReader(conventions);
  const decimal = format.decimal ?? conventions.decimal;
  const parse = parser({ ...format, decimal }, exact);
  const padded = (text: string) => text.trim() === "" ? null : parse(text.trim());
  const reader = valueReader(padded, conventions);
  // The kernel knows one decimal mark, and nothing of nulls such as -999.
  const isPlain = format.type !== "bigint" &&
    (format.type !== "number" || decimal === conventions.decimal) &&
    [...conventions.nulls].every((text) => parse(text) === MISFIT);
  return isPlain ? { ...reader, shortcut: format.type } : reader;
}

export function parser(format: TypeFormat, exact: boolean): Parse {
  const { type, decimal = ".", thousands, dateOrder } = format;
  if (type === "boolean") return exact ? readBoolean : readFlag;
  if (type === "date") {
    return dateOrder || exact ? (text) => readDate(text, dateOrder, exact) : readUnorderedDate;
  }
  const respell = respelling({ decimal, thousands });
  const convert = type === "number"
    ? exact ? exactNumber : lenientNumber
    : exact
    ? exactBigint
    : lenientBigint;
  return (text) => convert(respell(text));
}

const FLAGS = new Map([
  ...["true", "t", "yes", "y", "1"].map((word) => [word, true] as const),
  ...["false", "f", "no", "n", "0"].map((word) => [word, false] as const),
]);

function readFlag(text: string): boolean | typeof MISFIT {
  return FLAGS.get(text.toLowerCase()) ?? MISFIT;
}
