import type { Extended } from "../../core/dialect/dialect.ts";
import {
  checkOptions,
  COUNT,
  either,
  FUNCTION,
  LIMIT,
  oneOf,
} from "../../core/issues/option_rules.ts";
import type { StandardSchema } from "../../core/types/validate.ts";
import type { Progress } from "../../stream/combinators/progress.ts";
import { READ_RULES, type ReadOptions, SIGNAL } from "../chains/options.ts";

/** Options of {@linkcode importCsv}. It starts from `header: "auto"`, `table: 0` and `types: "auto"`. */
export interface ImportOptions extends Extended<Omit<ReadOptions, "indexed" | "split">> {
  /** Any Standard Schema. If it describes itself, as Zod's do, it also gives the names and types. */
  schema?: StandardSchema<unknown> | undefined;
  /** A longer input throws `limit_exceeded`. The default is 256 MiB. */
  maxBytes?: number | undefined;
  /** More issues throw `limit_exceeded`. The default is 1,000. */
  maxIssues?: number | undefined;
  /** Stops the import, which then throws the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Called as the input is read. */
  onProgress?: ((progress: Progress) => void) | undefined;
}

export function checkImportOptions(options: unknown): void {
  const { indexed: _, split: __, ...rules } = READ_RULES;
  checkOptions(options, {
    ...rules,
    schema: [
      "a Standard Schema",
      (schema) => typeof Object(schema)["~standard"]?.validate === "function",
    ],
    maxBytes: LIMIT,
    maxIssues: either(COUNT, oneOf(Infinity)),
    signal: SIGNAL,
    onProgress: FUNCTION,
  });
}
