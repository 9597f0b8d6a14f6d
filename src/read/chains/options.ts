import { isCount } from "../../core/cells/date_counts.ts";
import { splitPattern } from "../../core/cells/date_pattern.ts";
import { LOCALE, TIME_ZONE } from "../../core/cells/locales.ts";
import { DIALECT_RULES } from "../../core/dialect/conflicts.ts";
import { SNIFFED_RULES } from "../../core/dialect/sniffed.ts";
import type { HeaderOptions } from "../../core/headers/options.ts";
import {
  BOOLEAN,
  checkOptions,
  either,
  isObject,
  oneOf,
  type Rule,
  type Rules,
} from "../../core/issues/option_rules.ts";
import { CORE_HEADER_RULES, CORE_ROW_RULES, CORE_TOKENIZE_RULES } from "../../core/options.ts";
import { RECORD_RULES, type RowOptions } from "../../core/rows/options.ts";
import type { TokenizeOptions } from "../../core/tokens/options.ts";
import { ENCODING } from "../../core/tokens/text_input.ts";
import { CORE_TYPE_RULES, schemaRule, type TypeOptions } from "../../core/types/options.ts";
import { DETECT_RULES, type DetectOptions } from "../../guess/dialect/options.ts";
import { TABLE_RULES, type TableOptions } from "../../guess/tables/options.ts";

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
  types: either(
    BOOLEAN,
    oneOf("cells", "columns", "auto"),
    schemaRule((format) => isCount(format) || splitPattern(format, "read")),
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

/** Checks the options of a function that takes all but some. */
export function checkReadOptions(options: unknown, ...without: (keyof ReadOptions)[]): void {
  const isRefused = isObject(options) && without.some((name) => name in options);
  if (!isRefused) return checkOptions(options, READ_RULES);
  const rules: Partial<Rules<ReadOptions>> = { ...READ_RULES };
  for (const name of without) delete rules[name];
  checkOptions(options, rules);
}
