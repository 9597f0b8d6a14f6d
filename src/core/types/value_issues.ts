// What can be said of a cell. `valueIssue` puts the cell before each cause.
import { type Advice, type IssueDetails, pass } from "../issues/issues.ts";
import type { DateOrder, TypeName } from "./column_type.ts";

export function inCode(action: string): Advice {
  return { action, needsCode: true };
}

export function asType(type: TypeName, purpose = "to read it"): Advice {
  return inCode(`give the column the type "${type}" ${purpose}`);
}

export const BY_FUNCTION: Advice = { action: "read it with a function in types" };

export const OPEN_MARK: IssueDetails = {
  code: "ambiguous",
  cause: "may hold thousands or a fraction",
  advice: [pass("decimal")],
};

export const OTHER_MARK: IssueDetails = {
  code: "ambiguous",
  cause: "has another decimal mark than other numbers of its column",
  advice: [pass("decimal", undefined, "to refuse one of them")],
};

export const OPEN_SIGN: IssueDetails = {
  code: "invalid_value",
  cause: "may or may not be negative",
  advice: [asType("number", "if it is")],
};

export const OTHER_SIGN: IssueDetails = {
  code: "ambiguous",
  cause: "has a minus before it, so other numbers that were read as negative may not be",
  advice: [asType("number", "if they are")],
};

export const TOO_LONG: IssueDetails = {
  code: "invalid_value",
  cause: "has more digits than a number holds",
  advice: [asType("decimal", "to keep them")],
};
export const ROUNDED: IssueDetails = { ...TOO_LONG, code: "repaired", outcome: "rounded" };

export const ROUNDED_ID: IssueDetails = {
  code: "ambiguous",
  cause: "may be a longer number whose last digits a spreadsheet has dropped",
  advice: [{ action: "have the file saved again, with the column formatted as text" }],
};

/** A column takes on its first currency, unless it is read in parts. */
export const FIRST_CURRENCY: IssueDetails = {
  code: "invalid_split",
  cause: "has a currency that the start of the file lacks, so its parts could disagree on it",
  advice: [{ action: "read the column as text, or the file in one piece" }],
};

export function otherCurrency(unit: string, currency: string): IssueDetails {
  return {
    code: "invalid_value",
    cause: `is in ${unit}, but the column is in ${currency}`,
    advice: [{ action: "read a column of several currencies as text, or with a function" }],
  };
}

export const OPEN_ORDER: IssueDetails = {
  code: "ambiguous",
  cause: "may start with the day or the month",
  advice: [pass("dateOrder")],
};
export const OPEN_YEAR: IssueDetails = { ...OPEN_ORDER, cause: "may start or end with its year" };

export const OPEN_LANGUAGE: IssueDetails = {
  code: "ambiguous",
  cause: "names another month in each of two languages",
  advice: [pass("locale")],
};

export const OTHER_ORDER: IssueDetails = {
  code: "ambiguous",
  cause: "has its day and month in another order than other dates of its column",
  advice: [pass("dateOrder", undefined, "to refuse one of them")],
};

export function inOtherOrder(order: DateOrder): IssueDetails {
  return {
    code: "ambiguous",
    cause: order === "ymd"
      ? "may be meant with its year first"
      : "may be in another order, in which the column's dates would follow each other closely",
    advice: [pass("dateOrder", order, "if it is")],
  };
}

export const OPEN_CENTURY: IssueDetails = {
  code: "ambiguous",
  cause: "has a year that may be in the last century",
  advice: [pass("firstYear")],
};

export const OTHER_CALENDAR: IssueDetails = {
  code: "ambiguous",
  cause: "has a year that may be of another calendar",
  advice: [pass("locale", "th-TH", "for Buddhist years"), BY_FUNCTION],
};

export const OPEN_ZONE: IssueDetails = {
  code: "ambiguous",
  cause: "has no zone, and the file names one that does not settle its time",
  advice: [pass("timeZone")],
};

export const TOO_FINE: IssueDetails = {
  code: "invalid_value",
  cause: "is finer than the milliseconds that a date holds",
  advice: [asType("string", "to keep it")],
};

export const CUT_TIME: IssueDetails = {
  code: "repaired",
  severity: "info",
  cause: "is cut to milliseconds, as are any more like it",
  advice: [asType("string", "to keep the rest")],
};

export const NO_VALUE: IssueDetails = {
  code: "repaired",
  severity: "info",
  cause: "is taken to mean no value, as are any more like it",
  advice: [{ action: "name it in", option: "nullValues", purpose: "to say so" }],
};

export const EMPTY: IssueDetails = {
  code: "invalid_value",
  kind: "type error",
  cause: "is empty",
  hint: "the column is required",
};
export const MEANS_EMPTY: IssueDetails = { ...EMPTY, cause: "means no value" };

export const UNSEEN: IssueDetails = {
  code: "untyped_column",
  cause: "comes after the first rows, which had no value to decide by",
  outcome: "column text",
  advice: [inCode("give the column a type")],
};

/** For a cell at which the caller's function has thrown. */
export function refusedWith(error: unknown): IssueDetails {
  const reason = error instanceof Error ? error.message : String(error);
  return { code: "invalid_value", cause: `was refused: ${reason}` };
}
