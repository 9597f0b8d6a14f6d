import type { Advice } from "../issues/finding.ts";
import type { Decision, Evidence, Note } from "./evidence.ts";
import type { Conventions } from "./readers.ts";
import type { Spelling } from "./spelling.ts";

/** What the main entry adds to typing by column. */
export interface Guesser extends Pick<Conventions, "formatParser"> {
  /** For `types: "auto"`. */
  decide(evidence: Evidence): Decision;
  /** Why `types: "columns"` leaves a column as text although it nearly has a type, if it does. */
  explain(evidence: Evidence): Note | undefined;
  /** What would make a cell fit a type. */
  advise(text: string, spelling: Spelling, conventions: Conventions): Advice;
}
