import { ENCODING } from "../dialect/_intake.ts";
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
} from "../dialect/_options.ts";
import { DIALECT_RULES } from "../dialect/_syntax.ts";
import type { DetectOptions } from "./detect_dialect.ts";
import type { Candidates } from "./detector.ts";

const MARK: Rule = ["a string that is not empty", (v) => typeof v === "string" && v !== ""];

export const CANDIDATE_RULES: Rules<Candidates> = {
  delimiters: listOf(MARK),
  quotes: listOf(either(MARK, oneOf(null))),
  newlines: listOf(MARK),
};

const CANDIDATES: Rule = ["lists of candidates", (value) => {
  if (isObject(value)) checkOptions(value, CANDIDATE_RULES);
  return isObject(value);
}];

export const DETECT_RULES: Rules<DetectOptions> = {
  ...DIALECT_RULES,
  encoding: ENCODING,
  decimal: DECIMAL,
  detect: either(BOOLEAN, FUNCTION, CANDIDATES),
  onDialect: FUNCTION,
};
