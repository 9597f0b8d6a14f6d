import { DETECT_RULES, type DetectOptions } from "../detect/options.ts";
import { SNIFFED_RULES } from "../dialect/sniffed.ts";
import type { Rules } from "../issues/option_rules.ts";
import { HEADER_RULES, type HeaderOptions } from "../names/options.ts";
import { ROW_RULES, type RowOptions } from "../parse/options.ts";
import { TOKENIZE_RULES, type TokenizeOptions } from "../scan/options.ts";
import { TABLE_RULES, type TableOptions } from "../table/options.ts";
import { TYPE_RULES, type TypeOptions } from "../types/options.ts";

/** The options of all five reading stages. */
export interface ReadOptions
  extends
    DetectOptions,
    TokenizeOptions,
    Omit<RowOptions, "header" | "select">,
    TableOptions,
    HeaderOptions,
    TypeOptions {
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
};
