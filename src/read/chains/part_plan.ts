import type { Label } from "../../core/dialect/syntax.ts";
import { optionsError, splitError } from "../../core/issues/create_issue.ts";
import type { Accepted } from "../../core/types/column_type.ts";
import type { Facts, ReadOptions, ReadSettings } from "./options.ts";

/** Rows and columns have other defaults, so each has its own facts. */
export type Use = "rows" | "columns";

/** The option `split`. */
export interface PartPlan {
  readonly start: number;
  readonly end: number;
  readonly isLast: boolean;
  /** Of the options that it was planned with. */
  readonly fingerprint: string;
  readonly encoding: string;
  /** Whether the plan has seen only ASCII, and no encoding was given. */
  readonly isEncodingAssumed: boolean;
  /** The first part has none of these, as it is read as the whole file would be. */
  readonly dialect?: Label;
  readonly facts?: Partial<Record<Use, Facts>>;
}

/** Options that change nothing of what a plan has settled. */
const FREE = [
  "split",
  "simd",
  "indexed",
  "transform",
  "onInvalid",
  "onIssue",
  "onDialect",
  "onHeader",
];

export function fingerprintOf(options: Accepted<ReadOptions>): string {
  const entries = Object.entries(options)
    .filter(([name, value]) => value !== undefined && !FREE.includes(name));
  return JSON.stringify(entries.sort(([a], [b]) => a < b ? -1 : 1));
}

/** The settings that read one part as it would be read in the whole file. */
export function settingsOfPart(
  { split, ...options }: Accepted<ReadOptions>,
  use: Use,
): ReadSettings {
  const { start, isLast, fingerprint, encoding, isEncodingAssumed, dialect, facts } =
    split as PartPlan;
  if (fingerprintOf(options) !== fingerprint) {
    throw optionsError("these are not the options of this split; give them to planSplits instead");
  }
  if (start > 0 && !facts![use]) {
    throw splitError("the start of the file cannot be read in this way; its first part says why");
  }
  const ends = { isCut: !isLast, skipFooter: isLast ? options.skipFooter : undefined };
  const assumed = isEncodingAssumed && { encoding, mustBeUtf8: true };
  if (start === 0) return { ...options, ...ends, ...!isLast && assumed };
  return {
    ...{ ...options, ...dialect, ...ends, encoding, ...assumed, known: facts![use] },
    ...{ isMidFile: true, detect: false, skipRows: 0, headerRows: undefined },
  };
}
