import type { Link } from "../../stream/stages/converter.ts";
import { isCount, LOCALE, splitPattern, TIME_ZONE } from "../../core/cells/calendar.ts";
import { DIALECT_RULES } from "../../core/dialect/conflicts.ts";
import { SNIFFED_RULES } from "../../core/dialect/dialect.ts";
import type { HeaderOptions, HeaderState } from "../../core/headers/namer.ts";
import {
  BOOLEAN,
  checkOptions,
  either,
  isObject,
  listOf,
  oneOf,
  type Rule,
  type Rules,
  STRING,
} from "../../core/issues/option_rules.ts";
import { CORE_HEADER_RULES, CORE_ROW_RULES, CORE_TOKENIZE_RULES } from "../../core/options.ts";
import { type KnownRows, RECORD_RULES, type RowOptions } from "../../core/rows/reporter.ts";
import { ENCODING } from "../../core/tokens/text_input.ts";
import type { TokenConfig, TokenizeOptions, TokenState } from "../../core/tokens/tokenizer.ts";
import type { TypeConfig, TypeFacts } from "../../core/types/sample.ts";
import { CORE_TYPE_RULES, type TypeOptions, typeRules } from "../../core/types/type_table.ts";
import type { TypeState } from "../../core/types/typer.ts";
import type { DetectConfig, DetectState } from "../../guess/dialect/detect_dialect.ts";
import { DETECT_RULES, type DetectOptions } from "../../guess/dialect/sample_reading.ts";
import type { NameRules } from "../../guess/records/header_finder.ts";
import type { FaultRules, TableState } from "../../guess/records/inspector.ts";
import type { PassRules } from "../../guess/records/table_reader.ts";
import { TABLE_RULES, type TableFacts, type TableOptions } from "../../guess/tables/line.ts";
import type { BatchState } from "../../fast/columns/collectors.ts";

/** The options of all five reading stages. */
export interface ReadOptions
  extends
    DetectOptions,
    TokenizeOptions,
    Omit<RowOptions, "header" | "select">,
    TableOptions,
    Omit<HeaderOptions, "strict">,
    TypeOptions {
  /** What `planSplits` has settled for one part of a file. Its contents are no public API. */
  split?: object | undefined;
  /** Ignored. It lets the result of `sniff` be spread into options. */
  confidence?: number | undefined;
  /** Ignored, as above. A byte-order mark is always dropped. */
  bom?: boolean | undefined;
  /** Ignored, as above. */
  sepLine?: boolean | undefined;
  /** Ignored, as above. */
  trailingNewline?: boolean | undefined;
}

export const SIGNAL: Rule = ["an AbortSignal", (signal) => "aborted" in Object(signal)];

const HEADER = either(RECORD_RULES.header, oneOf("auto"));

export const TOKENIZE_RULES: Rules<TokenizeOptions> = {
  ...CORE_TOKENIZE_RULES,
  ...DIALECT_RULES,
  encoding: ENCODING,
  simd: BOOLEAN,
};

export const ROW_RULES: Rules<RowOptions> = {
  ...CORE_ROW_RULES,
  header: HEADER,
  skipRows: SNIFFED_RULES.skipRows,
  repair: BOOLEAN,
};

export const HEADER_RULES: Rules<HeaderOptions> = {
  ...CORE_HEADER_RULES,
  header: HEADER,
  looseNames: BOOLEAN,
  indexed: BOOLEAN,
};

export const TYPE_RULES: Rules<TypeOptions> = {
  ...CORE_TYPE_RULES,
  ...typeRules(
    oneOf("cells", "columns", "auto"),
    (format) => isCount(format) || splitPattern(format, "read"),
  ),
  locale: LOCALE,
  timeZone: TIME_ZONE,
};

export const READ_RULES: Rules<ReadOptions> = {
  ...SNIFFED_RULES,
  ...DETECT_RULES,
  ...TOKENIZE_RULES,
  ...ROW_RULES,
  ...TABLE_RULES,
  ...TYPE_RULES,
  ...HEADER_RULES,
  split: ["what planSplits gives", (plan) => isObject(plan) && "start" in plan],
};

/** The rules of a function that reads all of an input, and always as records. */
export function recordRules(): Rules<Omit<ReadOptions, "split">> {
  const { split: _, ...rules } = READ_RULES;
  return { ...rules, header: either(oneOf(true, "auto"), listOf(STRING)) };
}

/** Checks the options of a function that takes all but some. */
export function checkReadOptions(options: unknown, ...without: (keyof ReadOptions)[]): void {
  const isRefused = isObject(options) && without.some((name) => name in options);
  if (!isRefused) return checkOptions(options, READ_RULES);
  const rules: Partial<Rules<ReadOptions>> = { ...READ_RULES };
  for (const name of without) delete rules[name];
  checkOptions(options, rules);
}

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
    PassRules,
    Pick<
      TypeConfig,
      | "onInvalid"
      | "onMisguess"
      | "expectsPoints"
      | "wantsInt64"
      | "sampleLimit"
      | "defer"
      | "recall"
      | "onAmounts"
    > {
  /** In a later part of a file, this takes the place of every sample. */
  readonly known?: PartFacts | undefined;
  /** Whether all rows stay in memory, which changes the fastest way to build them. */
  readonly keepsRows?: boolean;
  /** A step that sees each block as it is scanned, before any other can rebuild it or leave it out. */
  readonly behindTokenizer?: Link | undefined;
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
