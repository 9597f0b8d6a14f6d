import { DIALECT_RULES } from "../../core/dialect/conflicts.ts";
import type { Decimal, DetectedDialect, Detector, Dialect } from "../../core/dialect/dialect.ts";
import type { Syntax } from "../../core/dialect/syntax.ts";
import {
  BOOLEAN,
  checkOptions,
  DECIMAL,
  either,
  FUNCTION,
  isObject,
  listOf,
  oneOf,
  type Rule,
  type Rules,
} from "../../core/issues/option_rules.ts";
import type { Block } from "../../core/tokens/block.ts";
import { ENCODING } from "../../core/tokens/text_input.ts";
import type { Candidates } from "./detector.ts";

/** Options of detection. Whatever they settle is not detected. */
export interface DetectOptions extends Dialect {
  /** Any WHATWG label, `cp437` or `cp850`. Detected, or else UTF-8. */
  encoding?: string | undefined;
  /** The mark before a number's fraction. Detected, or else `.`. */
  decimal?: Decimal | undefined;
  /**
   * `false` means RFC 4180 and UTF-8. Lists narrow the choice; a function replaces the detector.
   */
  detect?: boolean | Candidates | Detector | undefined;
  /** Called once, before the first row, with what was found. */
  onDialect?: ((dialect: DetectedDialect) => void) | undefined;
}

const MARK: Rule = ["a string that is not empty", (v) => typeof v === "string" && v !== ""];

export const CANDIDATE_RULES: Rules<Candidates> = {
  delimiters: listOf(MARK),
  quotes: listOf(either(MARK, oneOf(null))),
  endQuotes: listOf(MARK),
  newlines: listOf(MARK),
};

const CANDIDATES: Rule = ["lists of candidates", (value) => {
  if (isObject(value)) checkOptions(value, CANDIDATE_RULES);
  return isObject(value);
}];

/** Scans a short text faster, if all its records are regular. The block lasts until the next scan. */
export type QuickScan = (text: string, syntax: Syntax) => Block | undefined;

export const DETECT_RULES: Rules<DetectOptions> = {
  ...DIALECT_RULES,
  encoding: ENCODING,
  decimal: DECIMAL,
  detect: either(BOOLEAN, FUNCTION, CANDIDATES),
  onDialect: FUNCTION,
};
