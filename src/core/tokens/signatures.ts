import { createIssue, START } from "../issues/create_issue.ts";
import { CsvError } from "../issues/csv_error.ts";

export const SIGNATURE_LENGTH = 8;

const EXPORT = "export it as CSV first";
const UNPACK = "unpack it first";

/** How other kinds of file start. None holds a line end, so no row precedes the error. */
const SIGNATURES: readonly (readonly [start: string, kind: string, advice: string])[] = [
  ["PK\x03\x04", "a zip archive or a workbook (.xlsx, .ods)", `${UNPACK}, or export it as CSV`],
  ["PK\x05\x06", "an empty zip archive", EXPORT],
  ["\xd0\xcf\x11\xe0", "an Excel workbook (.xls) or another Office file", EXPORT],
  ["%PDF-", "a PDF document", EXPORT],
  ["\x1f\x8b", "a gzip archive", 'put fromTransformStream(new DecompressionStream("gzip")) first'],
  ["\x1f\ufffd\x08", "a gzip archive", UNPACK],
  ["\x28\xb5\x2f\xfd", "a Zstandard archive", UNPACK],
  ["\xfd7zXZ\0", "an xz archive", UNPACK],
  ["7z\xbc\xaf\x27\x1c", "a 7z archive", UNPACK],
  ["Rar!\x1a\x07", "a RAR archive", UNPACK],
  ["PAR1\x15", "a Parquet file", EXPORT],
  ["\x89PNG", "a PNG image", "choose another file"],
  ["\xff\xd8\xff", "a JPEG image", "choose another file"],
];

/** The error for a file whose first bytes, as one character each, show that it cannot be read. */
export function signatureError(start: string): CsvError | undefined {
  for (const [signature, kind, advice] of SIGNATURES) {
    if (!start.startsWith(signature)) continue;
    return new CsvError(createIssue("not_csv", `this is ${kind}, not CSV; ${advice}`, START));
  }
  if (start.startsWith("\xff\xfe\0\0") || start.startsWith("\0\0\xfe\xff")) {
    const problem = "the file is UTF-32, which cannot be read; save it as UTF-8";
    return new CsvError(createIssue("invalid_encoding", problem, START));
  }
  return undefined;
}
