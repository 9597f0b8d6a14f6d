import { dialectProblems } from "./conflicts.ts";
import type { Dialect } from "./dialect.ts";

/**
 * Lists what keeps a dialect from being read back as it was written: empty marks, and marks that
 * can be mistaken for each other. An empty list means that the dialect is valid.
 *
 * @example
 * ```ts
 * import { validateDialect } from "@rowflow/csv";
 *
 * validateDialect({ delimiter: ";" }); // []
 * validateDialect({ delimiter: "" }); // ["delimiter must not be empty"]
 * ```
 */
export function validateDialect(dialect: Dialect): string[] {
  return dialectProblems(dialect);
}
