// Every type that a column can have. A new one is a member of `Values`, and an entry here.

import { plainTruth } from "../cells/numbers.ts";
import { anyTruth } from "../cells/words.ts";
import {
  amountParser,
  type Convert,
  settleAmounts,
  toBigint,
  toDecimal,
  toNumber,
  toShare,
} from "./amount_type.ts";
import { isRefused, MISFIT, type Parse } from "./cell_reader.ts";
import type { TypeFormat, TypeName } from "./column_type.ts";
import { dateParser, settleDates } from "./date_type.ts";
import type { Conventions, Evidence } from "./evidence.ts";
import { SURE } from "./marks.ts";
import type { Policy, Spelling } from "./spelling.ts";

export interface TypeEntry {
  /** How a sender would say what a cell should have been. */
  readonly wanted: string;
  /** What its values are in a batch. */
  readonly holds: Exclude<TypeName, "percent">;
  /** What its cells are to the grammar. That decides which options and which samples bear on it. */
  readonly reads: "text" | "amounts" | "truths" | "dates";
  settle(given: TypeFormat, policy: Policy, evidence: Evidence): Spelling;
  parser(spelling: Spelling, conventions: Conventions): Parse;
}

const asGiven: TypeEntry["settle"] = (given, policy) => ({ ...given, policy });

function amounts(wanted: string, holds: TypeEntry["holds"], convert: Convert): TypeEntry {
  const parser = (spelling: Spelling) => amountParser(spelling, convert);
  return { wanted, holds, reads: "amounts", settle: settleAmounts, parser };
}

export const TYPES: Readonly<Record<TypeName, TypeEntry>> = {
  string: {
    wanted: "text",
    holds: "string",
    reads: "text",
    settle: asGiven,
    parser: () => (text) => text,
  },
  number: amounts("a number", "number", toNumber),
  decimal: amounts("a number", "decimal", toDecimal),
  percent: amounts("a percentage", "number", toShare),
  bigint: { ...amounts("a whole number", "bigint", toBigint), settle: settleBigints },
  boolean: {
    wanted: "yes or no",
    holds: "boolean",
    reads: "truths",
    settle: asGiven,
    parser: ({ policy }) => (text) => (policy === "given" ? anyTruth : plainTruth)(text) ?? MISFIT,
  },
  date: {
    wanted: "a date",
    holds: "date",
    reads: "dates",
    settle: settleDates,
    parser: dateParser,
  },
};

/** A batch holds big integers in 64 bits, if those of the sample allow it. */
function settleBigints(given: TypeFormat, policy: Policy, evidence: Evidence): Spelling {
  const spelling = settleAmounts(given, policy, evidence);
  const wide = amountParser(spelling, toBigint);
  const narrow = amountParser({ ...spelling, hasInt64: true }, toBigint);
  const { amounts } = evidence.survey;
  const hasInt64 = amounts.every(({ text }) => isRefused(wide(text)) === isRefused(narrow(text)));
  return { ...spelling, hasInt64 };
}

/** Whether a caller's type leaves something for a sample to show. */
export function isOpen(format: TypeFormat, options: Pick<Conventions, "dateOrder">): boolean {
  const { reads } = TYPES[format.type];
  if (reads !== "dates") return reads === "amounts" && !format.decimal;
  return format.format ? format.format === "excel" : !format.dateOrder && !options.dateOrder;
}

export function parserOf(spelling: Spelling, conventions: Conventions): Parse {
  const parse = TYPES[spelling.type].parser(spelling, conventions);
  const { orElse } = spelling;
  if (!orElse) return parse;
  return (text) => {
    const result = parse(text);
    const other = isRefused(result) ? orElse(text) : MISFIT;
    return other === MISFIT ? result : other;
  };
}

/** Reads a type in any spelling that it leaves open. */
export function openParser(given: Omit<Spelling, "policy">, conventions: Conventions): Parse {
  return parserOf({ ...given, policy: "given", trusts: SURE, hasLedgerSigns: true }, conventions);
}

/** Makes a function that says whether a text is of a type, in any such spelling. */
export function mayBeOfType(
  given: TypeFormat,
  conventions: Conventions,
): (text: string) => boolean {
  const parse = openParser(given, conventions);
  return (text) => parse(text) !== MISFIT;
}
