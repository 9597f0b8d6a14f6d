import { encodingName } from "../stream/encodings/decoders.ts";
import { mayNeedMending } from "../stream/encodings/legacy_decoders.ts";
import { MARK_RULES } from "./dialect/dialect.ts";
import type { HeaderOptions } from "./headers/namer.ts";
import {
  BOOLEAN,
  COUNT,
  DECIMAL,
  either,
  FUNCTION,
  isObject,
  LIMIT,
  listOf,
  type Rules,
  STRING,
} from "./issues/option_rules.ts";
import { RECORD_RULES, type RowOptions } from "./rows/reporter.ts";
import type { TokenizeOptions } from "./tokens/tokenizer.ts";

/** Options of the core's {@linkcode parseRows}. */
export interface CoreRowOptions extends Omit<RowOptions, "header" | "skipRows" | "repair"> {
  /**
   * Says that the table has a header. That changes the default of `skipEmptyLines`, and drops the
   * empty last column that a delimiter at the end of each line makes.
   */
  header?: boolean | readonly string[] | undefined;
  /** Records to skip, empty lines included. */
  skipRows?: number | undefined;
}

/** Options of the core's {@linkcode withHeaders}. */
export interface CoreHeaderOptions
  extends Omit<HeaderOptions, "header" | "looseNames" | "indexed"> {
  /** `true` takes the first row for the names, and a list gives them. */
  header?: boolean | readonly string[] | undefined;
}

/** Options of the core's `readCsv`: those of its three stages. */
export interface CoreReadOptions
  extends
    Omit<TokenizeOptions, "simd" | "backslashes">,
    Omit<CoreRowOptions, "select">,
    Omit<CoreHeaderOptions, "header" | "strict"> {
  /** Changes nothing. It lets the same options serve the main entry. */
  detect?: false | undefined;
}

export const CORE_TOKENIZE_RULES: Rules<Omit<TokenizeOptions, "simd" | "backslashes">> = {
  ...MARK_RULES,
  encoding: [
    "UTF-8, UTF-16 or a Western code page of Windows or ISO",
    (label) => !mayNeedMending(encodingName(`${label}`) ?? "jis"),
  ],
  decimal: DECIMAL,
  maxRecordSize: LIMIT,
  maxColumns: LIMIT,
};

export const CORE_ROW_RULES: Rules<CoreRowOptions> = { ...RECORD_RULES, select: listOf(COUNT) };

export const CORE_HEADER_RULES: Rules<CoreHeaderOptions> = {
  header: RECORD_RULES.header,

  rename: either(FUNCTION, [
    "new names by old name",
    (value) => isObject(value) && Object.values(value).every(STRING[1]),
  ]),
  select: listOf(either(STRING, COUNT)),
  onHeader: FUNCTION,
  strict: BOOLEAN,
  onIssue: FUNCTION,
};
