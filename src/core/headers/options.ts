import type { Issue } from "../issues/csv_error.ts";
import {
  BOOLEAN,
  COUNT,
  either,
  FUNCTION,
  isObject,
  listOf,
  type Rule,
  type Rules,
  STRING,
} from "../issues/option_rules.ts";
import { HEADER } from "../rows/header_option.ts";

/** Options that turn rows into records. */
export interface HeaderOptions {
  /** `true` takes the first row for the names, a list gives them, and `"auto"` decides. */
  header?: boolean | "auto" | readonly string[] | undefined;
  /** New names, by old name or from a function. `select` and `types` use the new ones. */
  rename?:
    | Readonly<Record<string, string>>
    | ((name: string, index: number) => string | undefined)
    | undefined;
  /** The names or positions of the columns to keep, in the order wanted. */
  select?: readonly (string | number)[] | undefined;
  /**
   * Matches the names in `select` and `types` whatever their case, accents, spaces and punctuation.
   * Records then have your spelling.
   */
  looseNames?: boolean | undefined;
  /** Gives `CsvRow`s, which answer to positions as well as names. */
  indexed?: boolean | undefined;
  /** Called before the first record with the names of its columns, even if no record follows. */
  onHeader?: ((names: string[]) => void) | undefined;
  /** Gets every fault that is tolerated, and every guess. */
  onIssue?: ((issue: Issue) => void) | undefined;
}

const NAMES_BY_NAME: Rule = [
  "new names by old name",
  (value) => isObject(value) && Object.values(value).every(STRING[1]),
];

export const HEADER_RULES: Rules<HeaderOptions> = {
  header: HEADER,
  rename: either(FUNCTION, NAMES_BY_NAME),
  select: listOf(either(STRING, COUNT)),
  looseNames: BOOLEAN,
  indexed: BOOLEAN,
  onHeader: FUNCTION,
  onIssue: FUNCTION,
};
