import type { ColumnBatch } from "../../fast/columns/column_batch.ts";
import type { ReadOptions } from "../../read/chains/options.ts";
import { readColumns } from "../../read/columns/read_columns.ts";
import { ignore } from "../../stream/stages/flow.ts";
import { pipe } from "../../stream/stages/pipe.ts";
import { sourceOf } from "./_chunks.ts";
import type { DiskFile } from "./_disk_file.ts";
import { Joiner } from "./_joiner.ts";
import { partResults, type Sharing } from "./_part_results.ts";

/** Reads a file in parts for as long as that gives the right result, and the rest in one piece. */
export async function* fileBatches(
  file: DiskFile,
  given: ReadOptions,
  sharing: Sharing,
): AsyncGenerator<ColumnBatch, void> {
  const options = { ...given, onDialect: once(given.onDialect), onHeader: once(given.onHeader) };
  const read = (own: Omit<ReadOptions, "indexed">) => pipe(sourceOf(file), readColumns(own));
  if (sharing.threads < 2 || given.table) return yield* read(given);
  const joiner = new Joiner(given.onIssue);
  let isSplit = true;
  // Without a listener, a row that may be a total would pass unseen.
  const onIssue = given.onIssue ?? (given.table === undefined ? undefined : ignore);
  for await (const part of partResults(file, { ...options, onIssue }, sharing)) {
    isSplit = part !== undefined && joiner.takes(part);
    if (!isSplit) break;
    yield* joiner.join(part!);
  }
  if (!isSplit) yield* joiner.rest((onIssue) => read({ ...options, onIssue }));
}

/** The first part may have called it already. */
function once<Value>(callback: ((value: Value) => void) | undefined): typeof callback {
  let isCalled = false;
  return callback && ((value) => {
    if (!isCalled) callback(value);
    isCalled = true;
  });
}
