import { setImmediate } from "node:timers/promises";
import type { ReadOptions } from "../../read/chains/options.ts";
import { splitsOf } from "../../read/splits/splits.ts";
import { type DiskFile, rangesIn } from "./_disk_file.ts";
import { Helpers, isWaiting, type Job } from "./_helpers.ts";
import { type PartResult, readPart } from "./_read_part.ts";
import type { StartThread } from "./_thread.ts";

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
export async function* partResults(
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
