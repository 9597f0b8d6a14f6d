// This file holds only types, so every folder of the core may import it.
import type { Steps } from "../stream/helpers/steps.ts";
import type { Finding } from "./issues/finding.ts";
import type { Provenance } from "./rows/provenance.ts";
import type { Settled, TableFacts } from "./settled.ts";
import type { WatchFor } from "./tokens/quote_watch.ts";
import type { Guesser, Region } from "./types/evidence.ts";
import type { TypeFacts } from "./types/type_facts.ts";

/**
 * What a reader is told besides the caller's options, by the function that starts it. It is fixed
 * before the first chunk comes. A plain stage has an empty one.
 */
export interface Brief extends PartBrief, ImportBrief {
  /** Whether all the rows stay in memory. It changes what is worth optimising, and no result. */
  readonly keepsRows?: boolean;
  /** Whether `\N` in a dump is `null`. The core's own stages give only strings. */
  readonly readsDumps?: boolean;
  /** Whether a later stage reads `="007"` as text, so that its quotes are no fault. */
  readonly unwraps?: boolean;
  /** Takes a formula's guard off a cell, before anything else sees it. */
  readonly unguard?: ((cell: string) => string) | undefined;
  /** Takes a name in `types` that this table lacks, as another may have it. */
  readonly onAbsent?: (name: string) => void;
  /** Whether an earlier stage has checked the names in `types`. It may have dropped their columns. */
  readonly hasCheckedNames?: boolean;
  /** What `locale` and `timeZone` say, and the guesses that the main entry adds. */
  readonly region?: Region | undefined;
  readonly guesser?: Guesser;
  /** Whether the caller writes decimal points, so that `1.125` is a fraction unless the file says no. */
  readonly expectsPoints?: boolean;
  /** Whether a column of big integers is held to 64 bits, if its sample allows that. */
  readonly wantsInt64?: boolean;
}

/** For an input that is one part of a file. */
export interface PartBrief {
  /** Whether a byte-order mark or a signature at its start is only text. */
  readonly isMidFile?: boolean | undefined;
  /** Whether the file goes on, so that the part must end where a record does. */
  readonly isCut?: boolean | undefined;
  /** Whether the encoding is only assumed, as all that the plan has seen was ASCII. */
  readonly mustBeUtf8?: boolean | undefined;
  /** If each line of the file is quoted whole: the delimiter inside those quotes. */
  readonly innerDelimiter?: string | undefined;
  /** In a later part, this takes the place of every sample. */
  readonly known?: PartFacts | undefined;
}

/** What the start of a file has settled for one way of reading it, as plain data. */
export interface PartFacts extends Pick<Settled, "widths" | "header"> {
  readonly types?: TypeFacts | undefined;
  readonly table?: TableFacts | undefined;
}

/** For a reading under `importCsv` or `importRows`. */
interface ImportBrief {
  /** Without it, a quoted field goes on until it closes, or the input ends. */
  readonly watchQuotes?: WatchFor;
  /** Whether every row is to keep its input at hand, however long it is held. */
  readonly keepsText?: boolean;
  /** Whether a finding rejects its record, which then carries it among its `faults`. */
  readonly rejectsRecord?: (finding: Finding) => boolean;
  /** The same for a cell that does not fit its type. */
  readonly rejectsMisfits?: boolean;
  /** Whether `onIssue` would drop such an issue, so that its words need not be made. */
  readonly isIgnored?: ((finding: Finding) => boolean) | undefined;
  /** The import's own way to name the columns, and to check them against `types`. */
  readonly matchNames?: (header: readonly string[], provenance: Provenance) => string[];
  /** Makes all the rows the sample, unless they pass these limits and so will be refused anyway. */
  readonly wholeUpTo?: { readonly rows: number; readonly faults: number } | undefined;
  /** Takes the typing of a large sample, to run it in steps before any more input is pushed. */
  readonly putOff?: (steps: Steps) => void;
}
