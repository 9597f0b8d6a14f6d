// The module that each thread runs. It says when it is ready, and answers each task in order.
import { parentPort } from "node:worker_threads";
import { readPart, type Task } from "./_read_part.ts";

/** What a Web Worker's scope and Node's port both have. */
interface Port {
  postMessage(message: unknown, transfer?: ArrayBuffer[]): void;
  addEventListener(type: "message", listener: (event: { data: Task }) => void): void;
}

const port = (parentPort ?? globalThis) as unknown as Port;
const spares = new Map();

port.addEventListener("message", ({ data }) => {
  const result = readPart(data, spares);
  const buffers = result.items.flatMap((item) => "columns" in item ? item.columns : [])
    .flatMap(({ values, offsets, validity }) => [values, offsets, validity])
    .flatMap((list) => ArrayBuffer.isView(list) ? [list.buffer] : []);
  port.postMessage(result, buffers);
});
port.postMessage("ready");
