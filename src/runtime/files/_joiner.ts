import { CsvError, type Issue } from "../../core/issues/csv_error.ts";
import type { ColumnBatch } from "../../fast/columns/column_batch.ts";
import { rowsFrom } from "../../fast/columns/rows_from.ts";
import type { ReadOptions } from "../../read/chains/options.ts";
import type { PartResult } from "./_read_part.ts";

/** Makes one reading of what a file's parts give: true lines, and no fault told again. */
export class Joiner {
  /** What has been handed on. */
  #rows = 0;
  #lines = 0;
  #records = 0;
  #names: readonly string[] | undefined;
  readonly #told = new Set<string>();
  readonly #onIssue: ReadOptions["onIssue"];

  constructor(onIssue: ReadOptions["onIssue"]) {
    this.#onIssue = onIssue;
  }

  /** Whether a part has given just what a reading in one piece would, as far as that shows. */
  takes({ items, error, isLast }: PartResult): boolean {
    const batches = items.filter(isBatch);
    const names = this.#names ??= batches[0]?.names;
    // Only the rest of the file could say whether a row is a total, or ends the table.
    const mayHaveTotal = this.#lines > 0 &&
      items.some((item) =>
        !isBatch(item) && item.code === "not_data" &&
        (!isLast || item.message.includes("of other records"))
      );
    return error?.code !== "invalid_split" && !mayHaveTotal &&
      batches.every((batch) => batch.names.length === names!.length);
  }

  *join({ items, error, lines, records }: PartResult): Generator<ColumnBatch> {
    for (const item of items) {
      if (!isBatch(item)) {
        if (this.#isNews(item)) this.#onIssue?.(this.#placed(item));
      } else if (item.length > 0 || this.#lines === 0) {
        this.#rows += item.length;
        yield rowsFrom(item, 0);
      }
    }
    if (error) throw new CsvError(this.#placed(error));
    this.#lines += lines;
    this.#records += records;
  }

  /** Of a reading in one piece, what the parts have not given. */
  async *rest(
    read: (onIssue: ReadOptions["onIssue"]) => AsyncIterable<ColumnBatch>,
  ): AsyncGenerator<ColumnBatch> {
    const onIssue = this.#onIssue;
    let given = this.#rows;
    for await (
      const batch of read(onIssue && ((issue) => void (issue.line > this.#lines && onIssue(issue))))
    ) {
      if (given === 0 || given < batch.length) yield rowsFrom(batch, given);
      given = Math.max(0, given - batch.length);
    }
  }

  /** A fault that repeats down a column is told once by each part. */
  #isNews({ code, field, hint, severity, message }: Issue): boolean {
    const isToldOnce =
      /^(?:ambiguous|untyped_column|control_character)$/.test(code) && severity !== "error" ||
      message.includes("as are any more");
    const key = JSON.stringify([code, field, hint]);
    return !isToldOnce || !this.#told.has(key) && Boolean(this.#told.add(key));
  }

  #placed(issue: Issue): Issue {
    if (issue.line === 0) return issue;
    const line = issue.line + this.#lines;
    return {
      ...issue,
      message: issue.message.replace(/^line \d+/, `line ${line}`),
      problem: issue.problem!.replace(/^Line \d+/, `Line ${line}`),
      line,
      record: issue.record + this.#records,
    };
  }
}

function isBatch(item: ColumnBatch | Issue): item is ColumnBatch {
  return "columns" in item;
}
