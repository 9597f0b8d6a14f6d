import type { HeaderState } from "../../core/headers/namer.ts";
import type { KnownRows } from "../../core/rows/options.ts";
import type { TokenConfig, TokenState } from "../../core/tokens/converter.ts";
import type { TypeConfig, TypeFacts } from "../../core/types/config.ts";
import type { TypeState } from "../../core/types/typer.ts";
import type { DetectConfig, DetectState } from "../../guess/dialect/converter.ts";
import type { FaultRules, TableState } from "../../guess/records/config.ts";
import type { NameRules } from "../../guess/records/header_finder.ts";
import type { TableFacts } from "../../guess/tables/roles.ts";
import type { BatchState } from "../../fast/columns/batcher.ts";
import type { ReadOptions } from "./options.ts";

/**
 * One reading: the caller's options, and what the function that starts it adds to them. Each step
 * declares the part of it that it needs.
 */
export interface ReadConfig
  extends
    Omit<ReadOptions, "onInvalid">,
    Omit<DetectConfig, keyof ReadOptions>,
    Pick<TokenConfig, "isCut" | "watchQuotes">,
    FaultRules,
    NameRules,
    Pick<TypeConfig, "onInvalid" | "expectsPoints" | "wantsInt64" | "sampleLimit" | "defer"> {
  /** In a later part of a file, this takes the place of every sample. */
  readonly known?: PartFacts | undefined;
  /** Whether equal cells are to share a string, which pays if all rows stay in memory. */
  readonly sharesStrings?: boolean;
  /** Takes a formula's guard off a cell, before anything else sees it. */
  readonly unguard?: ((cell: string) => string) | undefined;
}

/** What the start of a file has settled for one way of reading it, as plain data. */
export interface PartFacts extends KnownRows {
  readonly types?: TypeFacts | undefined;
  readonly table?: TableFacts | undefined;
}

/** What the steps of one reading have found out so far. Each declares the part that it fills in. */
export type ReadState =
  & DetectState
  & TokenState
  & TableState
  & HeaderState
  & TypeState
  & BatchState;
