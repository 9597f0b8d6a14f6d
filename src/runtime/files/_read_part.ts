import { lazily } from "../../stream/helpers/basics.ts";
import { endAll, startChain } from "../../stream/stages/converter.ts";
import { CsvError, factsOf, type IssueFacts } from "../../core/issues/issues.ts";
import type { SpareBuffers } from "../../fast/columns/collectors.ts";
import type { ColumnBatch } from "../../fast/columns/column_batch.ts";
import type { ReadOptions, ReadState } from "../../read/chains/config.ts";
import { configOfPart } from "../../read/chains/parts.ts";
import { batchChain } from "../../read/columns/columns.ts";
import type { Split } from "../../read/splits/splits.ts";
import { type DiskFile, readPieces } from "./_disk_file.ts";

/** A part to be read. It is plain data. */
export interface Task {
  readonly file: DiskFile;
  readonly split: Split<ReadOptions>;
  readonly hasListener: boolean;
}

/** All that a part gives. Its lines and records count from its own start. */
export interface PartResult {
  /** In the order in which they came. */
  readonly items: (ColumnBatch | IssueFacts)[];
  readonly error?: IssueFacts;
  readonly isLast: boolean;
  readonly lines: number;
  readonly records: number;
}

/** The input of one batch. It is short enough to be still in the core's cache when it is scanned. */
const buffer = lazily(() => new Uint8Array(1 << 18));

/** Reads a part, on whichever thread this is. */
export function readPart(
  { file, split, hasListener }: Task,
  spares: SpareBuffers,
  callbacks?: ReadOptions,
): PartResult {
  const items: PartResult["items"] = [];
  const keep = (item: ColumnBatch | IssueFacts) => void items.push(item);
  const config = configOfPart({
    ...split.options,
    ...callbacks,
    onIssue: hasListener ? (issue) => keep(factsOf(issue)) : undefined,
  }, "columns");
  const state: ReadState = {};
  const run = startChain(batchChain(config, spares), keep, state);
  const isLast = split.end === file.size;

  try {
    readPieces(file, split, buffer(), (piece) => {
      if (!run.isStopped) run.push(piece);
    });
    endAll(run);
  } catch (thrown) {
    const error = afterHalt(run, thrown);
    if (!(error instanceof CsvError)) throw error;
    return { items, error: factsOf(error), isLast, lines: 0, records: 0 };
  }
  const { line, record } = state.tokenizer!;
  return { items, isLast, lines: line - 1, records: record - 1 };
}

/** What was held back may have a fault of its own, which comes first. */
function afterHalt(run: { halt(): void }, error: unknown): unknown {
  try {
    run.halt();
    return error;
  } catch (earlier) {
    return earlier;
  }
}
