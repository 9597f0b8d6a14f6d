// Why a cell does not fit a type, and what helps.
import { readsEitherWay, splitAmount } from "../cells/amounts.ts";
import { type Advice, type Finding, type Outcome, pass } from "../issues/finding.ts";
import type { Spelling, TypeName } from "./column_type.ts";
import { ordersOf } from "./dates.ts";

// The cause of each finding here is what is said of a cell. `valueIssue` puts the cell before it.

/** What is told once about a column, at the first cell that matches. */
export interface Concern {
  matches(text: string): boolean;
  readonly finding: Finding;
}

export const OPEN_ORDER: Finding = {
  code: "ambiguous",
  cause: "may start with the day or the month",
  advice: [/* @__PURE__ */ pass("dateOrder")],
};

const OPEN_MARK: Finding = {
  code: "ambiguous",
  cause: "may hold thousands or a fraction",
  advice: [/* @__PURE__ */ pass("decimal")],
};

/** How a sender would say what a cell should have been. */
const WANTED: Record<TypeName, string> = {
  string: "text",
  number: "a number",
  percent: "a percentage",
  bigint: "a whole number",
  boolean: "yes or no",
  date: "a date",
};

export function eitherWay(outcome: Outcome): Concern {
  return { matches: readsEitherWay, finding: { ...OPEN_MARK, outcome } };
}

/** What is known about a misfit besides its text. */
interface Circumstances {
  readonly isInferred: boolean;
  /** That of the cells above it. */
  readonly currency: string | undefined;
  readonly advise: ((text: string, format: Spelling) => Advice) | undefined;
}

/** For a cell at which the caller's function has thrown. */
export function refusal(error: unknown): Finding {
  const reason = error instanceof Error ? error.message : String(error);
  return { code: "invalid_value", cause: `was refused: ${reason}` };
}

export function explainMisfit(
  cell: string,
  format: Spelling = { type: "number" },
  { isInferred, currency, advise }: Circumstances,
): Finding {
  const { type, dateOrder, thousands } = format;
  const text = cell.trim();
  const unit = currencyOf(text);
  if (currency && unit && unit !== currency && unit !== "%") {
    return {
      code: "invalid_value",
      cause: `is in ${unit}, but the column is in ${currency}`,
      advice: [{ action: "read a column of several currencies as text, or with a function" }],
    };
  }
  const isNumeric = type === "percent" ? unit === "%" : /number|bigint/.test(type) && unit !== "%";
  if (isNumeric && readsEitherWay(text) && (!thousands || text.includes(thousands))) {
    return OPEN_MARK;
  }
  const lacksOrder = !isInferred && type === "date" && !dateOrder && !format.format;
  if (lacksOrder && ordersOf(text).length === 2) return OPEN_ORDER;
  return {
    code: "invalid_value",
    kind: "misfit",
    cause: isInferred ? `is no ${type} like those above it` : `is not a valid ${type}`,
    plainCause: `is not ${WANTED[type]}`,
    advice: [advise?.(text, format) ?? { action: "check its type" }],
  };
}

export function currencyOf(text: string): string {
  return splitAmount(text)?.unit ?? "";
}
