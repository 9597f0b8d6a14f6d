import { Worker as NodeWorker } from "node:worker_threads";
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

/** Node has no Web Workers, and its own kind cannot load a module over HTTP. */
export const startThread: StartThread = (onMessage, onEnd) => {
  // Each build has the worker's file beside this one, with the same ending.
  const url = new URL(import.meta.url);
  url.pathname = url.pathname.replace(/[^/]*(\.\w+)$/, "_column_worker$1");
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
