import type { Proofs } from "./doubt.ts";
import type { Hints } from "./infer.ts";
import type { Decision } from "./decide_column.ts";

/** All that a sample has settled about types, as plain data. */
export interface TypeFacts {
  readonly names: readonly string[] | undefined;
  readonly hints: Pick<Hints, "decimal" | "isDecimalGiven" | "hasSemicolons" | "doubtsCells">;
  readonly proofs: Proofs | undefined;
  readonly columns: readonly (readonly [key: string | number, decision: Decision])[];
}
