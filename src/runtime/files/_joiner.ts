import { createIssue, type IssueFacts } from "../../core/issues/create_issue.ts";
import { CsvError, type Issue } from "../../core/issues/csv_error.ts";
import type { Finding } from "../../core/issues/finding.ts";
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
    if (error?.finding.code === "invalid_split") return false;
    const isFirst = this.#lines === 0;
    if (!isFirst && items.some((item) => mayBeTotal(item, isLast))) return false;
    return batches.every((batch) => batch.names.length === names!.length);
  }

  *join({ items, error, lines, records }: PartResult): Generator<ColumnBatch> {
    for (const item of items) {
      if (!isBatch(item)) {
        if (this.#isNews(item.finding)) this.#onIssue?.(this.#placed(item));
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
    const tellIfNew = (issue: Issue) => {
      if (issue.line > this.#lines) onIssue!(issue);
    };
    let given = this.#rows;
    for await (const batch of read(onIssue && tellIfNew)) {
      if (given === 0 || given < batch.length) yield rowsFrom(batch, given);
      given = Math.max(0, given - batch.length);
    }
  }

  /** A fault that repeats down a column is told once by each part. */
  #isNews({ code, field, advice, isToldOnce }: Finding): boolean {
    if (!isToldOnce) return true;
    const key = JSON.stringify([code, field, advice]);
    if (this.#told.has(key)) return false;
    this.#told.add(key);
    return true;
  }

  #placed({ finding, position }: IssueFacts): Issue {
    if (position.line === 0) return createIssue(finding, position);
    const line = position.line + this.#lines;
    const record = position.record + this.#records;
    return createIssue(finding, { ...position, line, record });
  }
}

function isBatch(item: ColumnBatch | IssueFacts): item is ColumnBatch {
  return "columns" in item;
}

/** Only the rest of the file could say whether a row is a total, or ends the table. */
function mayBeTotal(item: ColumnBatch | IssueFacts, isInLastPart: boolean): boolean {
  if (isBatch(item) || item.finding.code !== "not_data") return false;
  return !isInLastPart || item.finding.kind === "subtotal";
}
