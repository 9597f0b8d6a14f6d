import { Worker as NodeWorker } from "node:worker_threads";
import { ignore } from "../../stream/stages/flow.ts";
import type { PartResult, Task } from "./_read_part.ts";

/** A thread that reads parts. */
export interface Thread {
  send(task: Task): void;
  stop(): void | Promise<unknown>;
}

/** Starts a thread. `onEnd` is called if it fails to start, or dies. */
export type StartThread = (
  onMessage: (message: PartResult | "ready") => void,
  onEnd: () => void,
) => Thread;

/**
 * Each build has the worker's file beside this one, with the same ending. A bundle has none, and its
 * own file must never be taken for it, as each thread would run the caller's whole program.
 */
export function workerUrl(own: string): URL {
  const { pathname, search } = new URL(own);
  const ending = /\.\w+$/.exec(pathname)?.[0];
  if (!ending) throw new Error("a bundle has no file for a thread to run");
  // A bundler would try to follow a name that is written in the call.
  const name = `_column_worker${ending}`;
  const url = new URL(name, own);
  url.search = search;
  return url;
}

/** The part of Deno's API that says what a program may do, without asking its user. */
interface Permissions {
  querySync(descriptor: object): { readonly state: string };
}

/** Deno would stop and ask before it loads the library's files again for a thread. */
function mayLoad(url: URL): boolean {
  const permissions: Permissions | undefined = Reflect.get(globalThis, "Deno")?.permissions;
  const needed = url.protocol === "file:" ? { name: "read", path: new URL("../..", url) } : {
    name: "import",
    host: `${url.hostname}:${url.port || (url.protocol === "https:" ? 443 : 80)}`,
  };
  return !permissions || permissions.querySync(needed).state === "granted";
}

/** Node has no Web Workers, and its own kind cannot load a module over HTTP. */
export const startThread: StartThread = (onMessage, onEnd) => {
  const url = workerUrl(import.meta.url);
  if (!mayLoad(url)) throw new Error("a thread would need a permission of its own");
  if (typeof Worker === "undefined") {
    const worker = new NodeWorker(url, { execArgv: [] }).on("message", onMessage).on("error", onEnd)
      .on("exit", onEnd);
    return { send: (task) => worker.postMessage(task), stop: () => worker.terminate() };
  }
  const worker = new Worker(url, { type: "module" });
  worker.addEventListener("message", ({ data }) => onMessage(data));
  worker.addEventListener("error", (event) => {
    event.preventDefault();
    onEnd();
  });
  return { send: (task) => worker.postMessage(task), stop: () => worker.terminate() };
};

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
