import {
  type Decoded,
  type DecoderFor,
  encodingName,
  markedEncoding,
  NamedDecoding,
} from "../../stream/encodings/decoders.ts";
import { describe, isBytes, NO_BYTES } from "../../stream/helpers/basics.ts";
import type { Chunk, Context } from "../../stream/stages/stage.ts";
import type { Syntax } from "../dialect/dialect.ts";
import {
  createError,
  type CsvError,
  type IssueAt,
  type IssueDetails,
  splitError,
  START,
} from "../issues/issues.ts";
import type { Rule } from "../issues/option_rules.ts";
import { type RecordIssue, Records } from "./records.ts";
import { finder, Scanner, withoutEndMark } from "./scanner.ts";

const SIGNATURE_LENGTH = 8;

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
function startOf(chunk: Chunk): string {
  const start = chunk.slice(0, SIGNATURE_LENGTH);
  return typeof start === "string" ? start : String.fromCharCode(...start);
}

export function hasSignature(start: string): boolean {
  return SIGNATURES.test(start);
}

/** For a body of which its sender has said that it is compressed, or only a range of its file. */
export function bodyError(
  start: string,
  { packed, isPartial }: Context = {},
): CsvError | undefined {
  const refusal = (cause: string, action: string) =>
    createError({ code: "not_csv", cause, advice: [{ action }], isOfFile: true }, START);
  // A stage in between may have unpacked it, and it then starts in another way.
  if (packed && start.startsWith(packed.start)) {
    return refusal(`this body is compressed with ${packed.coding}`, "unpack it first");
  }
  return isPartial ? refusal("this body is only a part of its file", "fetch all of it") : undefined;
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

export const ENCODING: Rule = [
  "an encoding label that this runtime knows, such as utf-8 or windows-1252",
  (value) => typeof value === "string" && encodingName(value) !== undefined,
];

export interface Piece extends Pick<Decoded, "text" | "utf8"> {
  readonly issues: readonly IssueAt[];
}

/** A decoder that may learn its encoding as it goes. */
export interface Decoding {
  readonly encoding: string;
  /** While the encoding is still open: whether bytes are held back until it is not. */
  readonly isHolding?: boolean | undefined;
  /** `issue` is placed where in the text an encoding that may be wrong first matters. */
  decode(bytes: Uint8Array, last: boolean): Decoded & { readonly issue?: IssueAt | undefined };
}

export function fixedDecoding(label: string, decoderFor: DecoderFor, isMidFile = false): Decoding {
  const encoding = encodingName(label)!;
  return isMidFile
    ? { encoding, decode: decoderFor(encoding) }
    : new NamedDecoding(encoding, decoderFor);
}

/** For an input that is one part of a file. */
export interface InputPart {
  /** Whether a byte-order mark or a signature at its start is only text. */
  readonly isMidFile?: boolean | undefined;
  /** Whether the encoding is only assumed, as all that has been seen of the file was ASCII. */
  readonly mustBeUtf8?: boolean | undefined;
}

const NO_ISSUES: readonly IssueAt[] = [];

/** Turns chunks into text without a byte-order mark, and refuses files that are not text. */
export class TextInput {
  hasByteOrderMark = false;
  /** Whether all the bytes so far could be decoded. */
  isValid = true;

  readonly #createDecoding: () => Decoding;
  readonly #refusal: (start: string) => CsvError | undefined;
  #decoding: Decoding | undefined;
  #signature = "";
  #refused = false;
  readonly #mustBeUtf8: boolean;
  #atStart: boolean;
  /** Undecodable bytes are reported once for each line. */
  #lineReported = false;

  /** `refusal` gives the error for a file that starts so, if it is no text. */
  constructor(
    createDecoding: () => Decoding,
    refusal: (start: string) => CsvError | undefined,
    { isMidFile, mustBeUtf8 }: InputPart = {},
  ) {
    this.#refusal = refusal;
    this.#mustBeUtf8 = mustBeUtf8 === true;
    this.#atStart = !isMidFile;
    if (isMidFile) this.#signature = " ".repeat(SIGNATURE_LENGTH);
    this.#createDecoding = createDecoding;
  }

  /** Whether a chunk has shown that the input is not text. */
  get refused(): boolean {
    return this.#refused;
  }

  get encoding(): string | undefined {
    return this.#decoding?.encoding;
  }

  /** Whether the encoding is still to be guessed, and if so whether bytes are held for that. */
  get isHolding(): boolean | undefined {
    return this.#decoding?.isHolding;
  }

  /** Whether all that has been decoded is ASCII, so that the input has not shown its encoding. */
  get isOpen(): boolean {
    return this.isHolding !== undefined;
  }

  push(chunk: Chunk): Piece {
    checkChunk(chunk);
    if (this.#signature.length < SIGNATURE_LENGTH) {
      this.#signature += startOf(chunk);
      const error = this.#refusal(this.#signature);
      this.#refused = error !== undefined;
      if (error) throw error;
    }
    if (typeof chunk === "string") return this.end(chunk);
    this.#decoding ??= this.#createDecoding();
    return this.#toPiece(this.#decoding.decode(chunk, false));
  }

  /** Ends a run of bytes, and adds the text that follows it. */
  end(text = ""): Piece {
    const held = this.#decoding?.decode(NO_BYTES, true) ?? { text: "", invalid: [] };
    return this.#toPiece({ ...held, text: held.text + text, utf8: undefined });
  }

  #toPiece({ text, invalid, issue, utf8, caveat }: ReturnType<Decoding["decode"]>): Piece {
    const shift = this.#atStart && text.startsWith("\ufeff") ? 1 : 0;
    this.hasByteOrderMark ||= shift > 0;
    this.#atStart &&= text === "";
    this.isValid &&= invalid.length === 0;

    if (invalid.length === 0 && !issue && !this.#lineReported) {
      return { text: text.slice(shift), issues: NO_ISSUES, utf8: shift ? undefined : utf8 };
    }
    if (this.#mustBeUtf8 && invalid.length > 0) {
      throw splitError(
        "this part is not UTF-8, as the file's start had suggested; plan with encoding",
      );
    }
    const issues: IssueAt[] = issue ? [{ ...issue, offset: issue.offset - shift }] : [];
    const fault = undecodable(this.encoding!, caveat);
    let reportedTo = this.#lineReported ? lineEnd(text, 0) : 0;
    for (const offset of invalid) {
      if (offset < reportedTo) continue;
      issues.push({ ...fault, offset: offset - shift });
      reportedTo = lineEnd(text, offset);
    }
    this.#lineReported = reportedTo === Infinity;
    return { text: text.slice(shift), issues };
  }
}

const LINE_BREAK = /[\r\n]/g;

function lineEnd(text: string, from: number): number {
  LINE_BREAK.lastIndex = from;
  return LINE_BREAK.exec(text)?.index ?? Infinity;
}

export function checkChunk(chunk: unknown): void {
  if (typeof chunk === "string" || isBytes(chunk)) return;
  throw new TypeError(`expected a string or a Uint8Array, not ${describe(chunk)}`);
}

/** For a line that has bytes which could not be decoded. */
function undecodable(encoding: string, caveat = ""): IssueDetails {
  return {
    code: "invalid_encoding",
    isHarmful: true,
    cause: `this line has bytes that are not valid "${encoding}"${caveat}`,
    outcome: "bytes replaced",
    advice: [{ action: "pass the file's", option: "encoding" }],
  };
}

/** The text of an input that is all there, and what is to be told of each U+FFFD in it. */
export function decodeWhole(input: Chunk): [text: string, fault: IssueDetails | undefined] {
  checkChunk(input);
  const error = binaryFileError(startOf(input));
  if (error) throw error;
  const [text, fault] = typeof input === "string" ? [input] : decode(input);
  return [withoutEndMark(text.replace(/^\ufeff/, "")), fault];
}

/** It needs none of what holds a stream together between chunks. */
export function scanWhole(text: string, syntax: Syntax, fault: IssueDetails | undefined): Records {
  const block = new Records(text, syntax, new Scanner(text, syntax, { final: true }).scan(0));
  if (fault) {
    const next = finder(text, "\ufffd");
    const issues: RecordIssue[] = [];
    for (let index = 0; index < block.count; index++) {
      const offset = next(block.start(index));
      if (offset < block.end(index)) {
        issues.push({ ...fault, offset, index });
      }
    }
    block.issues = [...issues, ...block.issues].sort((a, b) => a.offset - b.offset);
  }
  return block;
}

function decode(bytes: Uint8Array): [text: string, fault?: IssueDetails] {
  const name = markedEncoding(bytes) ?? "utf-8";
  // Browsers decode no shared or resizable buffer, hence the copy.
  const read = (fatal: boolean) =>
    new TextDecoder(name, { fatal, ignoreBOM: true }).decode(new Uint8Array(bytes));
  try {
    return [read(true)];
  } catch {
    return [read(false), undecodable(name)];
  }
}
