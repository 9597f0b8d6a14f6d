import { setImmediate } from "node:timers/promises";
import { ignore } from "../../stream/stages/flow.ts";
import { pipe } from "../../stream/stages/pipe.ts";
import {
  createIssue,
  CsvError,
  type Issue,
  type IssueDetails,
  type IssueFacts,
} from "../../core/issues/issues.ts";
import { rowsFrom } from "../../fast/columns/collectors.ts";
import type { ColumnBatch } from "../../fast/columns/column_batch.ts";
import type { ReadOptions } from "../../read/chains/config.ts";
import { readColumns } from "../../read/columns/columns.ts";
import { splitsOf } from "../../read/splits/splits.ts";
import { type DiskFile, rangesIn } from "./_disk_file.ts";
import { type PartResult, readPart } from "./_read_part.ts";
import { Helpers, isWaiting, type Job, type StartThread } from "./_threads.ts";
import { sourceOf } from "./open_file.ts";

/** How a file is shared among threads. */
export interface Sharing {
  readonly threads: number;
  readonly partLength: number;
  readonly startThread: StartThread;
}

/** For each thread, the parts that may be read before the caller has asked for them. */
const PARTS_AHEAD = 2;
/** A part that is this many times too long would take too much memory. */
const MOST_OVERLENGTH = 8;

/**
 * What the parts of a file give, in order. It ends with `undefined` if the rest cannot be split.
 * The caller's thread reads parts too, and always the first, whose callbacks are its own.
 */
async function* partResults(
  file: DiskFile,
  { onIssue, onDialect, onHeader, ...options }: ReadOptions,
  { threads, partLength, startThread }: Sharing,
): AsyncGenerator<PartResult | undefined, void> {
  const splits = splitsOf(rangesIn(file), options, Math.ceil(file.size / partLength));
  const helpers = new Helpers(threads - 1, startThread);
  const jobs: Job[] = [];
  const spares = new Map();
  let state: "planning" | "planned" | "failed" = "planning";

  async function plan(): Promise<typeof state> {
    // Whatever is wrong with the file, reading it in one piece will say.
    const { value: split } = await splits.next().catch(() => ({ value: undefined }));
    if (!split || split.end - split.start > MOST_OVERLENGTH * partLength) return "failed";
    jobs.push({ task: { file, split, hasListener: onIssue !== undefined } });
    return split.end < file.size ? "planning" : "planned";
  }

  try {
    // They load their code while the first parts are planned.
    helpers.start();
    while (state === "planning" || jobs.length > 0) {
      while (state === "planning" && jobs.length < PARTS_AHEAD * threads) state = await plan();
      const isAtStart = jobs[0]?.task.split.start === 0;
      helpers.share(isAtStart ? jobs.slice(1) : jobs);
      const own = jobs.find(isWaiting);
      if (jobs[0]?.result) yield jobs.shift()!.result;
      else if (own) {
        own.result = readPart(own.task, spares, isAtStart ? { onDialect, onHeader } : {});
        await setImmediate();
      } else if (jobs.length > 0) await helpers.change();
    }
  } finally {
    await helpers.stop();
  }
  if (state === "failed") yield undefined;
}

/** Makes one reading of what a file's parts give: true lines, and no fault told again. */
class Joiner {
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
    if (error?.details.code === "invalid_split") return false;
    const isFirst = this.#lines === 0;
    if (!isFirst && items.some((item) => mayBeTotal(item, isLast))) return false;
    return batches.every((batch) => batch.names.length === names!.length);
  }

  *join({ items, error, lines, records }: PartResult): Generator<ColumnBatch> {
    for (const item of items) {
      if (!isBatch(item)) {
        if (this.#isNews(item.details)) this.#onIssue?.(this.#placed(item));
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
  #isNews({ code, field, advice, isToldOnce }: IssueDetails): boolean {
    if (!isToldOnce) return true;
    const key = JSON.stringify([code, field, advice]);
    if (this.#told.has(key)) return false;
    this.#told.add(key);
    return true;
  }

  #placed({ details, position }: IssueFacts): Issue {
    if (position.line === 0) return createIssue(details, position);
    const line = position.line + this.#lines;
    const record = position.record + this.#records;
    return createIssue(details, { ...position, line, record });
  }
}

function isBatch(item: ColumnBatch | IssueFacts): item is ColumnBatch {
  return "columns" in item;
}

/** Only the rest of the file could say whether a row is a total, or ends the table. */
function mayBeTotal(item: ColumnBatch | IssueFacts, isInLastPart: boolean): boolean {
  if (isBatch(item) || item.details.code !== "not_data") return false;
  return !isInLastPart || item.details.kind === "subtotal";
}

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
