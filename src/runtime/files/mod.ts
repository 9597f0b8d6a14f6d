/**
 * Files on disk, on Deno, Node and Bun. Reads one as a source for any stage, or as batches of columns
 * from every core. Saves one, or appends to it.
 *
 * @module
 */

export { type FileSource, openFile } from "./open_file.ts";
export { type FileColumnOptions, readFileColumns } from "./read_file_columns.ts";
export { saveTo } from "./save_to.ts";
export { appendTo } from "./append_to.ts";
export type { AppendOptions } from "../../read/appending/options.ts";
