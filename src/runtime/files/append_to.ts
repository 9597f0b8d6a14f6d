import {
  closeSync,
  fstatSync,
  ftruncateSync,
  openSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { NO_BYTES } from "../../stream/helpers/basics.ts";
import { chainStage } from "../../stream/stages/drivers.ts";
import { applyStage, drain } from "../../stream/stages/pipe.ts";
import type { Source } from "../../stream/stages/stage.ts";
import { CsvError } from "../../core/issues/issues.ts";
import type { RowLike } from "../../core/rows/shape.ts";
import type { WithColumns } from "../../core/writing/column_names.ts";
import { appending } from "../../read/appending/appender.ts";
import {
  type AppendOptions,
  checkAppendOptions,
  type KeptFile,
} from "../../read/appending/options.ts";
import { growing, rangesIn } from "./_disk_file.ts";
import { absolutePath, pathOf } from "./absolute_path.ts";

/** A stream that has gone on for so many milliseconds may be a live feed. */
const LONGEST_BATCH = 1000;

/**
 * Makes the last step of a `pipe`: it adds records to a file, under the file's own header, and in its
 * dialect, encoding and spelling of numbers and dates. A missing or empty file gets a header. A key
 * that the file lacks throws `missing_column`.
 *
 * An error takes back the rows of this call, so that it can be run again. The rows of a live feed
 * cannot be had again, and so they stay.
 *
 * @example
 * ```ts
 * import { pipe } from "@rowflow/csv";
 * import { appendTo } from "@rowflow/csv/file";
 *
 * const log = await Deno.makeTempFile();
 * await pipe([{ id: 1, qty: 8 }], appendTo(log));
 * await pipe([{ qty: 2, id: 9 }], appendTo(log)); // id,qty  1,8  9,2
 * ```
 */
export function appendTo<Row extends RowLike = RowLike, const Column = unknown>(
  path: string | URL,
  options: WithColumns<AppendOptions<Row, string>, Row, Column> = {},
): (source: Source<Row>) => Promise<void> {
  const given = options as AppendOptions<never, string>;
  checkAppendOptions(given);
  const name = pathOf(path);
  return async (source) => {
    const started = Date.now();
    let file: AppendedFile | undefined;
    const open = () => file ??= new AppendedFile(absolutePath(name));
    const pieces = applyStage(
      source,
      chainStage<Row, Uint8Array>([appending(open, given)], { flushes: true }),
    );
    try {
      await drain(pieces, (bytes) => file!.write(bytes));
    } catch (error) {
      const isBadBatch = error instanceof CsvError && Date.now() - started < LONGEST_BATCH;
      if (pieces.state.isRepeatable || isBadBatch) file?.takeBack();
      throw error;
    } finally {
      file?.close();
    }
  };
}

/**
 * All its work is synchronous. So no other call in this process can come between the look at a file
 * and the first write, which may be its header.
 */
class AppendedFile implements KeptFile {
  readonly size: number;
  readonly read: KeptFile["read"];
  readonly #path: string;
  readonly #isNew: boolean;
  #descriptor: number | undefined;
  #inode = 0;
  /** What has been cut off its end, and how many bytes have been added. */
  #cut = NO_BYTES;
  #added = 0;

  constructor(path: string) {
    const stats = statSync(path, { throwIfNoEntry: false });
    this.size = stats?.isFile() ? stats.size : 0;
    this.read = rangesIn({ path, size: this.size, isRegular: true }).read;
    this.#path = path;
    this.#isNew = !stats;
  }

  #open(): number {
    if (this.#descriptor !== undefined) return this.#descriptor;
    this.#descriptor = openSync(this.#path, "a");
    this.#inode = fstatSync(this.#descriptor).ino;
    growing.push(this.#inode);
    return this.#descriptor;
  }

  cut(count: number): void {
    this.#cut = this.read(this.size - count, this.size).slice();
    ftruncateSync(this.#open(), this.size - count);
  }

  write(bytes: Uint8Array): void {
    const before = fstatSync(this.#open()).size;
    try {
      writeFileSync(this.#open(), bytes);
      this.#added += bytes.length;
    } catch (error) {
      // A full disk leaves half a row.
      const stats = fstatSync(this.#open());
      if (stats.isFile() && stats.size > before) ftruncateSync(this.#open(), before);
      throw error;
    }
  }

  /** It does nothing if another writer has added to the file meanwhile. */
  takeBack(): void {
    const descriptor = this.#descriptor;
    const start = this.size - this.#cut.length;
    if (descriptor === undefined || fstatSync(descriptor).size !== start + this.#added) return;
    ftruncateSync(descriptor, start);
    writeFileSync(descriptor, this.#cut);
    if (this.#isNew) rmSync(this.#path);
  }

  close(): void {
    if (this.#descriptor === undefined) return;
    growing.splice(growing.indexOf(this.#inode), 1);
    closeSync(this.#descriptor);
  }
}
