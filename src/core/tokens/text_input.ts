import { NamedDecoding } from "../../stream/encodings/byte_order_mark.ts";
import { type Decoded, type DecoderFor, encodingName } from "../../stream/encodings/decoders.ts";
import { isBytes, NO_BYTES } from "../../stream/helpers/bytes.ts";
import { describe } from "../../stream/helpers/inspect.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import { splitError } from "../issues/create_issue.ts";
import type { CsvError } from "../issues/csv_error.ts";
import type { Finding, FindingAt } from "../issues/finding.ts";
import type { Rule } from "../issues/option_rules.ts";
import { SIGNATURE_LENGTH, startOf } from "./signatures.ts";

export const ENCODING: Rule = [
  "an encoding label that this runtime knows, such as utf-8 or windows-1252",
  (value) => typeof value === "string" && encodingName(value) !== undefined,
];

export interface Piece extends Pick<Decoded, "text" | "utf8"> {
  readonly notices: readonly FindingAt[];
}

/** A decoder that may learn its encoding as it goes. */
export interface Decoding {
  readonly encoding: string;
  /** While the encoding is still open: whether bytes are held back until it is not. */
  readonly isHolding?: boolean | undefined;
  /** `notice` is placed where in the text an encoding that may be wrong first matters. */
  decode(bytes: Uint8Array, last: boolean): Decoded & { readonly notice?: FindingAt | undefined };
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

const NO_NOTICES: readonly FindingAt[] = [];

/** Turns chunks into text without a byte-order mark, and refuses files that are not text. */
export class TextInput {
  hasByteOrderMark = false;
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

  #toPiece({ text, invalid, notice, utf8, caveat }: ReturnType<Decoding["decode"]>): Piece {
    const shift = this.#atStart && text.startsWith("\ufeff") ? 1 : 0;
    this.hasByteOrderMark ||= shift > 0;
    this.#atStart &&= text === "";
    if (invalid.length === 0 && !notice && !this.#lineReported) {
      return { text: text.slice(shift), notices: NO_NOTICES, utf8: shift ? undefined : utf8 };
    }
    if (this.#mustBeUtf8 && invalid.length > 0) {
      throw splitError(
        "this part is not UTF-8, as the file's start had suggested; plan with encoding",
      );
    }
    const notices: FindingAt[] = notice ? [{ ...notice, offset: notice.offset - shift }] : [];
    const fault = undecodable(this.encoding!, caveat);
    let reportedTo = this.#lineReported ? lineEnd(text, 0) : 0;
    for (const offset of invalid) {
      if (offset < reportedTo) continue;
      notices.push({ ...fault, offset: offset - shift });
      reportedTo = lineEnd(text, offset);
    }
    this.#lineReported = reportedTo === Infinity;
    return { text: text.slice(shift), notices };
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
export function undecodable(encoding: string, caveat = ""): Finding {
  return {
    code: "invalid_encoding",
    isHarmful: true,
    cause: `this line has bytes that are not valid "${encoding}"${caveat}`,
    outcome: "bytes replaced",
    advice: [{ action: "pass the file's", option: "encoding" }],
  };
}
