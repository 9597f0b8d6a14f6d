import { createError, quoted, START } from "../issues/create_issue.ts";
import { isIndexed } from "../rows/shape.ts";
import { lacksPath } from "./paths.ts";

/**
 * Watches for a name in `columns` that no record has. Records may all lack an optional key, so it
 * counts as misspelt only if they have something that no column writes.
 */
export class NamedColumns {
  readonly #paths: readonly string[];
  #unseen: readonly string[];
  #hasUnwritten = false;

  constructor(paths: readonly string[]) {
    this.#paths = paths;
    this.#unseen = paths;
  }

  /** `model` is the object whose `toJSON` gave the record, if one did. */
  see(row: object, model: object | undefined): void {
    if (this.#unseen.length === 0) return;
    const record = isIndexed(row) ? row.toObject() : row;
    this.#unseen = this.#unseen.filter((path) =>
      lacksPath(record, path) && lacksPath(model ?? record, path)
    );
    this.#hasUnwritten ||= Object.keys(record).some((key) => !this.#paths.includes(key));
  }

  /** Throws for the names that were misspelt. */
  end(): void {
    const missing = this.#unseen;
    if (missing.length === 0 || !this.#hasUnwritten) return;
    throw createError({
      code: "missing_column",
      cause: `columns names ${missing.map(quoted).join(", ")}, which no record has`,
      advice: [{ action: "if records may lack it, give the column a function as its value" }],
      namesPlace: true,
      missing,
    }, START);
  }
}
