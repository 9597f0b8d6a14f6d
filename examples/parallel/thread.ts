// A worker of threads.ts. It posts the bytes that it has read, and then its sums or an error.
import { pipe, type Split, tap } from "../../mod.ts";
import { openFile } from "../../src/runtime/files/mod.ts";
import { sumByGroup } from "./sums.ts";

const parent = self as unknown as Worker;

parent.onmessage = async (
  { data: { path, split } }: MessageEvent<{ path: string; split: Split }>,
) => {
  const report = tap((chunk: Uint8Array) => parent.postMessage(chunk.length));
  try {
    const sums = await sumByGroup(
      pipe((await openFile(path)).read(split.start, split.end), report),
      split.options,
    );
    parent.postMessage(sums, [sums.totals.buffer]);
  } catch (error) {
    parent.postMessage(error);
  }
};
