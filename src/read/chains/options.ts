import type { DetectSettings } from "../../guess/dialect/converter.ts";
import { DETECT_RULES, type DetectOptions } from "../../guess/dialect/options.ts";
import type { Extended } from "../../core/dialect/dialect.ts";
import { SNIFFED_RULES } from "../../core/dialect/sniffed.ts";
import { checkOptions, isObject, type Rules } from "../../core/issues/option_rules.ts";
import { HEADER_RULES, type HeaderOptions } from "../../core/headers/options.ts";
import type { NameSettings } from "../../core/headers/row_namer.ts";
import { ROW_RULES, type RowOptions } from "../../core/rows/options.ts";
import type { RowSettings } from "../../guess/records/settings.ts";
import { TOKENIZE_RULES, type TokenizeOptions } from "../../core/tokens/options.ts";
import { TABLE_RULES, type TableOptions } from "../../guess/tables/options.ts";
import { TYPE_RULES, type TypeOptions, type TypeSettings } from "../../core/types/options.ts";

/** The options of all five reading stages. */
export interface ReadOptions
  extends
    DetectOptions,
    TokenizeOptions,
    Omit<RowOptions, "header" | "select">,
    TableOptions,
    HeaderOptions,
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

/** The options, and all that the stages may be told besides. */
export type ReadSettings =
  & Extended<ReadOptions>
  & DetectSettings
  & TypeSettings
  & NameSettings
  & Pick<RowSettings, "rowFacts" | "onRowFacts">;

/** Checks the options of a function that takes all but some. */
export function checkReadOptions(options: unknown, ...without: (keyof ReadOptions)[]): void {
  const rules: Partial<Rules<ReadOptions>> = { ...READ_RULES };
  for (const name of without) delete rules[name];
  checkOptions(options, rules);
}
