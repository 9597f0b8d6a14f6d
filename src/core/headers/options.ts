import { optionsError } from "../issues/create_issue.ts";
import type { Issue } from "../issues/csv_error.ts";
import { STRING } from "../issues/option_rules.ts";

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
  /** `false` keeps a value beyond the header, which else throws unless there is an `onIssue`. */
  strict?: boolean | undefined;
  /** Gets every fault that is tolerated, and every guess. */
  onIssue?: ((issue: Issue) => void) | undefined;
}

/** Throws for an option that needs names. `more` says the same of further options. */
export function refuseNames(
  { indexed, looseNames, onHeader, rename, select }: HeaderOptions,
  more?: object,
): void {
  const byName = {
    indexed,
    looseNames,
    onHeader,
    rename,
    select: select?.some(STRING[1]),
    ...more,
  };
  for (const [option, needsNames] of Object.entries(byName)) {
    if (needsNames) throw optionsError(`${option} needs column names here; pass header: true`);
  }
}
