import { ignore } from "../../stream/stages/flow.ts";
import type { PartResult, Task } from "./_read_part.ts";
import type { StartThread, Thread } from "./_thread.ts";

/** With a second task at hand, a thread does not wait while the caller's thread is busy. */
const TASKS_EACH = 2;
/** Milliseconds after which threads that neither answer nor are needed are ended. */
const PATIENCE = 2000;

/** A part that is waiting, being read by another thread, or done. */
export interface Job {
  readonly task: Task;
  isAway?: boolean;
  result?: PartResult;
}

interface Helper {
  readonly thread: Thread;
  /** Absent until the thread is ready. */
  jobs?: Job[];
}

/**
 * The threads that help the caller's own. Nothing depends on them: the jobs of one that ends, for
 * whatever reason, are waiting again.
 */
export class Helpers {
  readonly #start: StartThread;
  readonly #helpers = new Set<Helper>();
  readonly #stopping: unknown[] = [];
  #wanted: number;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #wake: () => void = ignore;

  constructor(count: number, start: StartThread) {
    this.#wanted = count;
    this.#start = start;
  }

  /** Starts the threads that are missing. */
  start(): void {
    while (this.#helpers.size < this.#wanted) this.#add();
  }

  /** Starts the threads that are missing, and gives waiting jobs to those that have room. */
  share(jobs: readonly Job[]): void {
    const waiting = jobs.filter(isWaiting);
    if (waiting.length > 0) this.start();
    for (let most = 1; most <= TASKS_EACH; most++) {
      for (const { thread, jobs: own } of this.#helpers) {
        if (!own || own.length >= most) continue;
        const job = waiting.shift();
        if (!job) continue;
        job.isAway = true;
        own.push(job);
        thread.send(job.task);
      }
    }
    // A caller that drops its loop without ending it must not keep the process alive.
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.stop(), PATIENCE);
  }

  /** Resolves when a job is done or is waiting again. */
  change(): Promise<void> {
    return new Promise((resolve) => this.#wake = resolve);
  }

  async stop(): Promise<void> {
    clearTimeout(this.#timer);
    for (const helper of this.#helpers) this.#drop(helper);
    await Promise.all(this.#stopping.splice(0));
  }

  #add(): void {
    try {
      const helper: Helper = {
        thread: this.#start((message) => {
          if (message === "ready") helper.jobs = [];
          else if (this.#helpers.has(helper)) helper.jobs!.shift()!.result = message;
          this.#wake();
        }, () => {
          if (this.#helpers.has(helper)) this.#wanted--;
          this.#drop(helper);
        }),
      };
      this.#helpers.add(helper);
    } catch {
      // The runtime has no threads, or has not been allowed to load their file.
      this.#wanted = 0;
    }
  }

  #drop(helper: Helper): void {
    if (!this.#helpers.delete(helper)) return;
    for (const job of helper.jobs ?? []) job.isAway = false;
    this.#stopping.push(helper.thread.stop());
    this.#wake();
  }
}

export function isWaiting(job: Job): boolean {
  return !job.isAway && !job.result;
}
