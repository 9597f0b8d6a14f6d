import { checkCount } from "../../stream/helpers/count.ts";
import { sourceOf } from "./_chunks.ts";
import { findFile } from "./_disk_file.ts";

/** A file on disk: a source of bytes for any stage, and a `RangeSource` for `planSplits`. */
export interface FileSource extends AsyncIterable<Uint8Array<ArrayBuffer>> {
  /** Its length in bytes when it was opened. A pipe has 0. */
  readonly size: number;
  /** Gives the bytes from `start` up to, but not including, `end`. */
  read(start: number, end: number): AsyncIterable<Uint8Array<ArrayBuffer>>;
}

/**
 * Gives a file as the fastest source that the runtime has. It reads ahead while a stage works.
 *
 * There is nothing to close: the file is open only while it is being read, however that ends.
 * Reading throws if the file has been cut short or rewritten, or if another has taken its place.
 *
 * @example
 * ```ts
 * import { pipe, readCsv } from "@rowflow/csv";
 * import { openFile } from "@rowflow/csv/file";
 *
 * const file = await openFile("examples/orders.csv");
 * for await (const order of pipe(file, readCsv({ header: true }))) console.log(order);
 * ```
 */
export async function openFile(path: string | URL): Promise<FileSource> {
  const file = await findFile(path);
  const read = (start: number, end: number) => {
    checkCount("start", start, 0);
    checkCount("end", end, start);
    if (!file.isRegular) {
      throw new TypeError(`${file.path} is a pipe, of which no range can be read`);
    }
    return sourceOf(file, { start, end });
  };
  return { size: file.size, read, ...sourceOf(file) };
}
