// What is told of the rows that a reader of tables leaves out.
import { type Advice, type Finding, pass } from "../../core/issues/finding.ts";

export const FURTHER_TABLE: Finding = {
  code: "row_skipped",
  kind: "other table",
  severity: "warning",
  cause: "another table starts here, and is left out",
  advice: [pass("table", "all", "to read it")],
};

export const OTHER_NAMES: Finding = {
  code: "suspect_header",
  cause: "this header has other columns than the one above, and its rows are read too",
  advice: [pass("table", 0, "to read only the first table")],
};

export const ROW_NAMES: Finding = {
  code: "suspect_header",
  cause: "the header is one cell short, as R writes it, so the first column has no name",
  advice: [{ action: "if the last column is the one without, mend the header" }],
};

export const SEE_TITLES: Advice = {
  action: "",
  option: "parseTables",
  purpose: "gives titles too",
};

/** `isGuess` is for a row that does not say itself that it is no record. */
export function leftOut(looks: string, isGuess: boolean, advice: Advice): Finding {
  return {
    code: "row_skipped",
    severity: isGuess ? "warning" : "info",
    cause: `this row looks like ${looks} and is left out, with any others up to the next record`,
    advice: [advice],
  };
}
