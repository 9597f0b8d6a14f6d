import type { MarkHints, Proofs } from "./evidence.ts";
import type { Spelling } from "./spelling.ts";

/** All that a sample has settled about types, as plain data. */
export interface TypeFacts {
  readonly names: readonly string[] | undefined;
  readonly hints: MarkHints;
  readonly proofs: Proofs | undefined;
  readonly columns: readonly (readonly [key: string | number, spelling: Spelling])[];
}
