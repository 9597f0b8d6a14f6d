import { movePoint } from "../../stream/helpers/numbers.ts";
import { type Amount, splitAmount } from "../cells/amounts.ts";
import { unwrap, WRAPPED } from "../cells/kinds.ts";
import type { Decimal } from "../dialect/dialect.ts";
import { MISFIT, type Reader } from "./cell_reader.ts";
import type { Spelling } from "./column_type.ts";
import { readDate, readUnorderedDate } from "./dates.ts";
import {
  exactBigint,
  exactNumber,
  lenientBigint,
  lenientNumber,
  respelling,
  withinInt64,
} from "./numbers.ts";
import type { Region } from "./region.ts";

/** What all the columns of a run share. */
export interface Conventions {
  readonly decimal: Decimal;
  readonly nulls: ReadonlySet<string>;
  readonly wantsInt64: boolean;
  readonly region: Region | undefined;
  readonly patternReader: PatternReader | undefined;
  /** The value of an unquoted empty cell, if the caller gave one. */
  readonly empty: { readonly value: unknown } | undefined;
}

export type PatternReader = (pattern: string, region?: Region) => Parse;

type Parse = (text: string) => unknown;

function readBoolean(text: string): boolean | typeof MISFIT {
  const word = text.length <= 5 ? text.toLowerCase() : "";
  return word === "true" ? true : word === "false" ? false : MISFIT;
}

/** A column that stays text needs a reader only for empty cells, nulls and wrapping. */
export function textReader({ nulls, empty }: Conventions, isWrapped = false): Reader | undefined {
  if (!empty && nulls.size === 0 && !isWrapped) return undefined;
  const changesText = isWrapped || empty && empty.value !== null;
  const bytesAtMost = (text: string) => (/^[ -~]*$/.test(text) ? 1 : 3) * text.length;
  return {
    longestNull: changesText ? undefined : Math.max(0, ...Array.from(nulls, bytesAtMost)),
    read(text, quoted) {
      if (isWrapped && WRAPPED.test(text)) return unwrap(text);
      return quoted ? text : text === "" && empty ? empty.value : nulls.has(text) ? null : text;
    },
  };
}

/** Decides cell by cell, and never refuses one. `takesPoints` allows a point beside the file's mark. */
export function cellReader(
  { decimal, nulls, empty }: Conventions,
  readsQuoted: boolean,
  takesPoints = false,
): Reader {
  const own = respelling({ decimal });
  const respell = takesPoints ? (text: string) => own(text) || text : own;
  return {
    shortcut: nulls.size > 0 ? undefined : readsQuoted ? "any cell" : "cell",
    read(text, quoted) {
      if (quoted && !readsQuoted) return text;
      if (text === "" && empty && !quoted) return empty.value;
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

export function trimmingReader(parse: Parse, conventions: Conventions): Reader {
  return valueReader((text) => text.trim() === "" ? null : parse(text.trim()), conventions);
}

/** With `exact`, text is converted only if nothing of it is lost. */
export function typeReader(
  format: Spelling,
  exact: boolean,
  conventions: Conventions,
  takesMoney?: (amount: Amount) => boolean,
): Reader | undefined {
  const { type } = format;
  if (type === "string") return textReader(conventions, format.isWrapped);
  const decimal = format.decimal ?? conventions.decimal;
  const parse = format.format
    ? conventions.patternReader!(format.format, conventions.region)
    : parser({ ...format, decimal }, exact, conventions.region, takesMoney);
  const reader = trimmingReader(parse, conventions);
  // The kernel knows one decimal mark, and nothing of nulls such as -999.
  const isPlain = type !== "bigint" && type !== "percent" && !format.format &&
    !(type === "date" && conventions.region?.instantOf) &&
    (type !== "number" || decimal === conventions.decimal) &&
    [...conventions.nulls].every((text) => parse(text) === MISFIT);
  return isPlain ? { ...reader, shortcut: type } : reader;
}

/** `takesMoney` narrows the amounts that an explicit number may have. */
export function parser(
  format: Spelling,
  exact: boolean,
  region?: Region,
  takesMoney: (amount: Amount) => boolean = () => true,
): Parse {
  const { type, decimal = ".", thousands, dateOrder } = format;
  if (type === "boolean") return exact ? readBoolean : readFlag;
  if (type === "date") {
    return (text) =>
      dateOrder || exact
        ? readDate(text, dateOrder, exact, region)
        : readUnorderedDate(text, region);
  }
  const respell = respelling({ decimal, thousands });
  if (type === "percent") return (text) => readPercent(text, respell);
  const [strictly, leniently] = type === "number"
    ? [exactNumber, lenientNumber]
    : [exactBigint, lenientBigint];
  const read = exact ? strictly : leniently;
  const convert = format.hasInt64 ? (text: string) => withinInt64(read(text)) : read;
  const isAllowed = (amount: Amount) =>
    amount.unit === ""
      ? !exact || !amount.hasLedgerSign || format.hasLedgerSigns
      : !exact && amount.unit !== "%" && takesMoney(amount);
  return (text) => {
    const value = convert(respell(text));
    const amount = value === MISFIT ? splitAmount(text) : undefined;
    return amount && isAllowed(amount) ? convert(respell(amount.number)) : value;
  };
}

/** Without its sign, `7` could mean 7% or 700%. Only zero is the same either way. */
function readPercent(text: string, respell: (text: string) => string): number | typeof MISFIT {
  const amount = splitAmount(text);
  const value = amount ? lenientNumber(respell(amount.number)) : MISFIT;
  if (value === MISFIT) return MISFIT;
  return amount!.unit === "%"
    ? movePoint(value, -2)
    : amount!.unit === "" && value === 0
    ? 0
    : MISFIT;
}

const FLAGS = new Map([
  ...["true", "t", "yes", "y", "1"].map((word) => [word, true] as const),
  ...["false", "f", "no", "n", "0"].map((word) => [word, false] as const),
]);

function readFlag(text: string): boolean | typeof MISFIT {
  return FLAGS.get(text.toLowerCase()) ?? MISFIT;
}
