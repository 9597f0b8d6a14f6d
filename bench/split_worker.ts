// Sums one split for the job `splits`.
import { pipe, readColumns } from "../mod.ts";
import { chunksOf, sumOf } from "./file_jobs.ts";

const parent = self as unknown as Worker;

parent.onmessage = async ({ data: { file, start, end, options } }) =>
  parent.postMessage(await sumOf(pipe(chunksOf(file, start, end), readColumns(options))));
