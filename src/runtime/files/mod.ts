/**
 * Reads files from disk, on Deno, Node and Bun: as a source for any stage, or as batches of columns
 * from every core.
 *
 * @module
 */

export { type FileSource, openFile } from "./open_file.ts";
export { type FileColumnOptions, readFileColumns } from "./read_file_columns.ts";
