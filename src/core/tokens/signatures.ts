import type { Chunk } from "../../stream/stages/stage.ts";
import type { Context } from "../../stream/stages/trace.ts";
import { createError, START } from "../issues/create_issue.ts";
import type { CsvError } from "../issues/csv_error.ts";

export const SIGNATURE_LENGTH = 8;

/** How other kinds of file start. None holds a line end, so no row precedes the error. */
const SIGNATURES =
  // deno-lint-ignore no-control-regex
  /^(?:(PK\x03\x04)|(PK\x05\x06)|(\xd0\xcf\x11\xe0)|(%PDF-)|(\x1f\x8b)|(\x1f\ufffd\x08)|(\x28\xb5\x2f\xfd)|(\xfd7zXZ\0)|(7z\xbc\xaf\x27\x1c)|(Rar!\x1a\x07)|(PAR1\x15)|(\x89PNG)|(\xff\xd8\xff)|(\xff\xfe\0\0|\0\0\xfe\xff))/;

const GZIP = "a gzip archive";

/** What each group of the pattern is, and what helps. The last group is UTF-32. */
const KINDS = [
  ["a zip archive or a workbook (.xlsx, .ods)", "unpack it first, or export it as CSV"],
  ["an empty zip archive", "export it as CSV first"],
  ["an Excel workbook (.xls) or another Office file", "export it as CSV first"],
  ["a PDF document", "export it as CSV first"],
  [GZIP, 'put fromTransformStream(new DecompressionStream("gzip")) first'],
  [GZIP, "unpack it first"],
  ["a Zstandard archive", "unpack it first"],
  ["an xz archive", "unpack it first"],
  ["a 7z archive", "unpack it first"],
  ["a RAR archive", "unpack it first"],
  ["a Parquet file", "export it as CSV first"],
  ["a PNG image", "choose another file"],
  ["a JPEG image", "choose another file"],
];

/** A chunk's first bytes, as one character each. */
export function startOf(chunk: Chunk): string {
  const start = chunk.slice(0, SIGNATURE_LENGTH);
  return typeof start === "string" ? start : String.fromCharCode(...start);
}

export function hasSignature(start: string): boolean {
  return SIGNATURES.test(start);
}

/** For a body that still starts as it did when it came, although it came compressed. */
export function packedError(start: string, { packed }: Context = {}): CsvError | undefined {
  if (!packed || !start.startsWith(packed.start)) return undefined;
  const cause = `this body is compressed with ${packed.coding}`;
  const advice = [{ action: "unpack it first" }];
  return createError({ code: "not_csv", cause, advice, isOfFile: true }, START);
}

export function binaryFileError(start: string): CsvError | undefined {
  if (!hasSignature(start)) return undefined;
  return createError({ code: "not_csv", cause: "this is a binary file, not CSV" }, START);
}

/** The same, with the kind of file and what to do about it. */
export function signatureError(start: string): CsvError | undefined {
  const group = SIGNATURES.exec(start)?.slice(1).findIndex(Boolean);
  if (group === undefined) return undefined;
  const [format, action = "save it as UTF-8"] = KINDS[group] ?? [];
  const advice = [{ action }];
  if (!format) {
    const cause = "the file is UTF-32, which cannot be read";
    return createError({ code: "invalid_encoding", cause, advice }, START);
  }
  const kind = format === GZIP ? "gzip" : undefined;
  return createError({
    code: "not_csv",
    kind,
    cause: `this is ${format}, not CSV`,
    advice,
    isOfFile: true,
  }, START);
}
