// What is told of the rows that the labeller leaves out, or is in doubt about.
import { type Advice, type Finding, pass } from "../../core/issues/finding.ts";
import type { Doubt } from "../tables/roles.ts";

export const DOUBTS: Readonly<Record<Doubt, Finding>> = {
  title: {
    code: "suspect_header",
    cause: "it is not clear whether this row is a title or starts the table",
    advice: [pass("skipRows", undefined, "to say how many rows precede the table")],
  },
  header: {
    code: "suspect_header",
    cause: "it is not clear whether the table's first row has names or is a record",
    advice: [pass("header", undefined, "to be sure")],
  },
  units: {
    code: "suspect_header",
    cause: "it is not clear whether the row under the names has their units or is a record",
    advice: [pass("headerRows", undefined, "to be sure")],
  },
};

const READ_ONLY_DATA: readonly Advice[] = [
  pass("table", 0),
  { action: "", option: "table", value: "all", purpose: "to read only data" },
];

/** For a record that is kept although it `looks` like none. If it `staysAnyway`, `table` would keep it too. */
export function notData(looks: string, staysAnyway = false): Finding {
  return {
    code: "not_data",
    kind: staysAnyway ? "subtotal" : undefined,
    cause: `this record looks like ${looks}`,
    outcome: "record kept",
    advice: staysAnyway ? [{ action: "if it is one, leave it out yourself" }] : READ_ONLY_DATA,
  };
}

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
