import type { DialectLabel } from "../../core/dialect/syntax.ts";
import { optionsError, splitError } from "../../core/issues/create_issue.ts";
import type { PartFacts, ReadConfig } from "./config.ts";
import type { ReadOptions } from "./options.ts";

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
  readonly dialect?: DialectLabel;
  readonly facts?: Partial<Record<Use, PartFacts>>;
}

/** Whether a plan holds only for one value of an option. The caller may add the others to a split. */
const IS_PINNED: Readonly<Record<keyof ReadOptions, boolean>> = {
  backslashes: true,
  bom: true,
  comment: true,
  confidence: true,
  dateOrder: true,
  decimal: true,
  delimiter: true,
  detect: true,
  emptyValue: true,
  encoding: true,
  endQuote: true,
  escape: true,
  firstYear: true,
  header: true,
  headerRows: true,
  indexed: false,
  locale: true,
  looseNames: true,
  maxColumns: true,
  maxRecordSize: true,
  newline: true,
  nullValues: true,
  onDialect: false,
  onHeader: false,
  onInvalid: false,
  onIssue: false,
  quote: true,
  rename: true,
  repair: true,
  select: true,
  sepLine: true,
  simd: false,
  skipEmptyLines: true,
  skipFooter: true,
  skipRows: true,
  split: false,
  strict: true,
  table: true,
  timeZone: true,
  trailingNewline: true,
  transform: false,
  trim: true,
  types: true,
};

export function fingerprintOf(options: ReadConfig): string {
  const entries = Object.entries(options)
    .filter(([name, value]) => value !== undefined && IS_PINNED[name as keyof ReadOptions]);
  return JSON.stringify(entries.sort(([a], [b]) => a < b ? -1 : 1));
}

/** How to read one part as it would be read in the whole file. */
export function configOfPart({ split, ...given }: ReadConfig, use: Use): ReadConfig {
  const { start, isLast, fingerprint, encoding, isEncodingAssumed, dialect, facts } =
    split as PartPlan;
  if (fingerprintOf(given) !== fingerprint) {
    throw optionsError("these are not the options of this split; give them to planSplits instead");
  }
  const isCut = !isLast;
  const options = { ...given, skipFooter: isLast ? given.skipFooter : undefined };
  if (start === 0) {
    const mustBeUtf8 = isEncodingAssumed && isCut;
    return { ...options, ...mustBeUtf8 && { encoding }, isCut, mustBeUtf8 };
  }

  const known = facts![use];
  if (!known) {
    throw splitError("the start of the file cannot be read in this way; its first part says why");
  }
  return {
    ...options,
    ...dialect,
    encoding,
    detect: false,
    skipRows: 0,
    headerRows: undefined,
    isMidFile: true,
    isCut,
    mustBeUtf8: isEncodingAssumed,
    known,
  };
}
