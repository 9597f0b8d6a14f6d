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
