import type { Decimal, Dialect } from "../dialect/dialect.ts";
import { describeFinding } from "../issues/create_issue.ts";
import type { Notice } from "../issues/csv_error.ts";
import type { FindingAt } from "../issues/finding.ts";

/** Decoded text, with all that `tokenize` needs to know about it. */
export interface LabelledChunk {
  /** A piece of the input. */
  readonly text: string;
  /** How to read it. `newline` is set only if no other line end may end a record. */
  readonly dialect: Dialect & { readonly decimal?: Decimal };
  /** How many characters at the start are a `sep=` line, and no record. */
  readonly skip: number;
  /** Guesses and undecodable bytes, for `parseRows` to report. */
  readonly notices: readonly Notice[];
}

/** A finding as a chunk carries it. Its sentence is for whoever looks at the chunk. */
export function toNotice(finding: FindingAt): Notice & FindingAt {
  return { ...finding, problem: describeFinding(finding) };
}

/** A notice that a caller has made has no facts, and its sentence stands in for them. */
export function fromNotice(notice: Notice | FindingAt): FindingAt {
  if ("cause" in notice) return notice;
  return { code: notice.code, cause: notice.problem, offset: notice.offset };
}
