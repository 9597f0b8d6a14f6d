import { DETECT_RULES } from "../detect/_options.ts";
import {
  BOOLEAN,
  COUNT,
  either,
  FUNCTION,
  isObject,
  listOf,
  oneOf,
  type Rule,
  type Rules,
  STRING,
} from "../dialect/_options.ts";
import { SNIFFED_RULES, TOKENIZE_RULES } from "../scan/_tokenizing.ts";
import { TYPE_RULES } from "../types/_options.ts";
import type { RowOptions } from "./parse_rows.ts";
import type { ReadOptions } from "./read_csv.ts";
import type { HeaderOptions } from "./with_headers.ts";

const HEADER = either(BOOLEAN, oneOf("auto"), listOf(STRING));
const NAMES_BY_NAME: Rule = [
  "new names by old name",
  (value) => isObject(value) && Object.values(value).every(STRING[1]),
];

export const ROW_RULES: Rules<RowOptions> = {
  header: HEADER,
  skipRows: SNIFFED_RULES.skipRows,
  skipEmptyLines: either(BOOLEAN, oneOf("greedy")),
  select: listOf(COUNT),
  strict: BOOLEAN,
  repair: BOOLEAN,
  onIssue: FUNCTION,
};

export const HEADER_RULES: Rules<HeaderOptions> = {
  header: HEADER,
  rename: either(FUNCTION, NAMES_BY_NAME),
  select: listOf(either(STRING, COUNT)),
  indexed: BOOLEAN,
  onIssue: FUNCTION,
};

export const READ_RULES: Rules<ReadOptions> = {
  ...DETECT_RULES,
  ...TOKENIZE_RULES,
  ...ROW_RULES,
  ...TYPE_RULES,
  ...HEADER_RULES,
  confidence: SNIFFED_RULES.confidence,
};
