import type { Finding } from "../../core/issues/finding.ts";
import type { KnownRows, RowConfig } from "../../core/rows/options.ts";
import type { RowState } from "../../core/rows/record_reader.ts";
import type { TypeOptions } from "../../core/types/options.ts";
import type { TableFacts } from "../tables/roles.ts";

/** How faults are dealt with where a record can be rejected, rather than the whole input. */
export interface FaultRules {
  /** Whether a finding rejects its record, which then carries it among its `faults`. */
  readonly rejectsRecord?: ((finding: Finding) => boolean) | undefined;
  /** Whether `onIssue` would drop such an issue, so that its words need not be made. */
  readonly isIgnored?: ((finding: Finding) => boolean) | undefined;
}

/** What the steps that guess about records are told. */
export interface RecordConfig
  extends Omit<RowConfig, "select">, FaultRules, Pick<TypeOptions, "types"> {
  readonly known?: KnownRows & { readonly table?: TableFacts | undefined } | undefined;
  /** Whether the file goes on behind the input. */
  readonly isCut?: boolean | undefined;
}

/** What those steps leave for others, and what they hear from later ones. */
export interface TableState extends RowState {
  /** Gives the start of the table, once that has been found. */
  tableFacts?: () => TableFacts | undefined;
  /** From the search for a title: whether the table under it starts with a header. */
  hasHeader?: boolean | undefined;
  /** From a reader of columns, at the end: whether the row on this line is a total that it leaves out. */
  leavesOut?: (line: number) => boolean;
}
