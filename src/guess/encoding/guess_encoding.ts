import {
  createDecoder,
  cutUtf8Length,
  type Decoded,
  type Decoder,
  encodingName,
  markedEncoding,
} from "../../stream/encodings/decoders.ts";
import { textOfUnits } from "../../stream/encodings/legacy_decoders.ts";
import { joinBytes, NO_BYTES, plainBytes } from "../../stream/helpers/basics.ts";
import type { PipelineState } from "../../stream/stages/stage.ts";
import { type IssueDetails, pass, quoted } from "../../core/issues/issues.ts";
import {
  bodyError,
  type Decoding,
  fixedDecoding,
  type InputPart,
  signatureError,
  TextInput,
} from "../../core/tokens/text_input.ts";
import { guessCodePage } from "./_code_pages.ts";

/** Bytes in which UTF-16 without a mark shows. */
const START_LENGTH = 256;
/** UTF-8 is accepted after this many valid characters beyond ASCII, or bytes without a fault. */
const PROOF_CHARACTERS = 8;
const PROOF_LENGTH = 1024;
/** Bytes on which a code page is guessed. */
const EVIDENCE_LENGTH = 16 * 1024;

type Result = ReturnType<Decoding["decode"]>;

interface EncodingChoice {
  readonly encoding: string;
  /** Why it may be wrong. */
  readonly details?: IssueDetails | undefined;
}

const UTF_8: EncodingChoice = { encoding: "utf-8" };

/**
 * The encoding that a sender's label stands for, where that says more than the bytes do. They show by
 * themselves whether they are UTF-8 or ASCII.
 */
export function statedEncoding(charset: string | undefined): string | undefined {
  if (charset === undefined || /ascii|ansi_x3/i.test(charset)) return undefined;
  const name = encodingName(charset);
  return name === "utf-8" ? undefined : name;
}

/**
 * Finds the encoding as late as it can. ASCII reads the same in every candidate, so it passes
 * through, and the choice is made at the first other byte, however far into the file that is.
 */
export class GuessedDecoding implements Decoding {
  encoding = "utf-8";
  #decoder: Decoder | undefined;
  readonly #ascii = new TextDecoder("utf-8", { ignoreBOM: true });
  #held = NO_BYTES;
  #started = false;
  /** The last character that passed through: whether it is a letter counts as evidence. */
  #before = "\n";
  readonly #stated: string | undefined;

  /** What the sender has `stated` outranks a guess, but not a byte-order mark or valid UTF-8. */
  constructor(stated?: string) {
    this.#stated = stated;
  }

  /** Whether the encoding is known for good. */
  get settled(): boolean {
    return this.#decoder !== undefined;
  }

  get isHolding(): boolean | undefined {
    return this.settled ? undefined : this.#held.length > 0;
  }

  decode(chunk: Uint8Array, last: boolean): Result {
    if (this.#decoder) return this.#decoder(chunk, last);
    const bytes = this.#held.length > 0 ? joinBytes([this.#held, chunk]) : plainBytes(chunk);
    this.#held = NO_BYTES;
    if (!this.#started) {
      if (bytes.length < START_LENGTH && !last) return this.#hold("", bytes);
      this.#started = true;
      const early = encodingAtStart(bytes.subarray(0, START_LENGTH), this.#stated);
      if (early) return this.#settle(early)(bytes, last);
    }

    const ascii = this.#leadingAscii(bytes);
    this.#before = ascii.at(-1) ?? this.#before;
    const rest = bytes.subarray(ascii.length);
    const choice = rest.length > 0 ? this.#choose(rest, last) : undefined;
    if (!choice) return this.#hold(ascii, rest);
    const { text, invalid, caveat } = this.#settle(choice.encoding)(rest, last);
    return {
      text: ascii + text,
      invalid: invalid.map((offset) => ascii.length + offset),
      caveat,
      issue: choice.details && { ...choice.details, offset: ascii.length },
    };
  }

  /** Chooses from bytes that start beyond ASCII, or gives `undefined` if it needs more of them. */
  #choose(bytes: Uint8Array, last: boolean): EncodingChoice | undefined {
    const proof = countUtf8(bytes, PROOF_LENGTH, last);
    if (proof.leading >= PROOF_CHARACTERS) return UTF_8;
    if (proof.invalid === 0 && (last || bytes.length >= PROOF_LENGTH)) return UTF_8;
    if (!last && bytes.length < EVIDENCE_LENGTH) return undefined;
    if (isMostlyValid(countUtf8(bytes, EVIDENCE_LENGTH, last))) return UTF_8;
    const before = Uint8Array.of(this.#before.charCodeAt(0));
    return chooseCodePage(joinBytes([before, bytes.subarray(0, EVIDENCE_LENGTH)]), this.#stated);
  }

  #leadingAscii(bytes: Uint8Array): string {
    if (bytes[0]! >= 0x80) return "";
    const text = this.#ascii.decode(bytes);
    if (text.length === bytes.length && !text.includes("\ufffd")) return text;
    return text.slice(0, bytes.findIndex((byte) => byte >= 0x80));
  }

  #hold(text: string, bytes: Uint8Array): Result {
    if (bytes.length > 0) this.#held = new Uint8Array(bytes);
    return { text, invalid: [] };
  }

  #settle(encoding: string): Decoder {
    this.encoding = encoding;
    this.#decoder = createDecoder(encoding);
    return this.#decoder;
  }
}

/** The encodings that must be known from the first byte on, as their text has bytes of ASCII in it. */
function encodingAtStart(start: Uint8Array, stated = ""): string | undefined {
  const shown = markedEncoding(start) ?? unmarkedUtf16(start);
  if (shown) return shown;
  if (stated === "iso-2022-jp") return start.every((byte) => byte < 0x80) ? stated : undefined;
  if (!stated.startsWith("utf-16")) return undefined;
  const mayBeUtf8 = !start.includes(0) && countUtf8(start, START_LENGTH, true).invalid === 0;
  return mayBeUtf8 ? undefined : stated;
}

/** In UTF-16, delimiters and line ends at least have a zero byte, always on the same side. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  if (!bytes.includes(0)) return undefined;
  let little = 0;
  let big = 0;
  for (let at = 0; at + 1 < bytes.length; at += 2) {
    if (bytes[at] !== 0 && bytes[at + 1] === 0) little++;
    if (bytes[at] === 0 && bytes[at + 1] !== 0) big++;
  }
  const most = Math.max(little, big);
  if (most < 2 || most < bytes.length / 32 || most < 3 * Math.min(little, big)) return undefined;
  const order = little > big ? "utf-16le" : "utf-16be";
  if (most >= bytes.length / 4) return order;
  // Few zeros may be stray ones in a narrow encoding, where a line end has none beside it.
  const lineFeed = bytes.indexOf(0x0a);
  const hasWideLineFeed = bytes.some((byte, at) => byte === 0x0a && bytes[at ^ 1] === 0);
  return lineFeed < 0 || hasWideLineFeed ? order : undefined;
}

/** A sender is believed unless the bytes cannot be what it says. */
function chooseCodePage(evidence: Uint8Array, stated: string | undefined): EncodingChoice {
  const isPossible = stated && !stated.startsWith("utf-16") &&
    isMostlyValid(countCharacters(createDecoder(stated)(evidence, false)));
  if (isPossible) return { encoding: stated, details: issueAbout(stated, evidence) };
  const encoding = guessCodePage(evidence);
  return {
    encoding,
    details: ambiguous(`the file is not UTF-8, and ${quoted(encoding)} is a guess`),
  };
}

/** Many servers say ISO 8859-1 of any file. Western text has no words like `Ïðèâåò`. */
function issueAbout(stated: string, evidence: Uint8Array): IssueDetails | undefined {
  if (stated !== "windows-1252" || !/[\x80-\xff]{4}/.test(textOfUnits(evidence))) return undefined;
  const guess = guessCodePage(evidence);
  if (guess === stated) return undefined;
  return ambiguous(
    `the file is read as ${quoted(stated)}, as its sender says, but looks like ${quoted(guess)}`,
  );
}

function ambiguous(cause: string): IssueDetails {
  const advice = [pass("encoding", undefined, "to be sure")];
  return { code: "ambiguous", cause, advice, isToldOnce: true };
}

/** The characters beyond ASCII: those before the first fault, all valid ones, and faults. */
interface Count {
  readonly leading: number;
  readonly valid: number;
  readonly invalid: number;
}

/** Chance makes few valid sequences of UTF-8, so this many mean the right encoding with some damage. */
function isMostlyValid({ valid, invalid }: Count): boolean {
  return valid >= 2 * invalid;
}

function countUtf8(all: Uint8Array, length: number, last: boolean): Count {
  const bytes = all.subarray(0, length);
  const end = bytes.length - (last && all.length < length ? 0 : cutUtf8Length(bytes));
  return countCharacters(createDecoder("utf-8")(bytes.subarray(0, end), true));
}

function countCharacters({ text, invalid }: Decoded): Count {
  const beyondAscii = (part: string) => part.replace(/[\0-\x7f]+/g, "").length;
  return {
    leading: beyondAscii(text.slice(0, invalid[0])),
    valid: beyondAscii(text) - invalid.length,
    invalid: invalid.length,
  };
}

interface InputSettings extends InputPart {
  readonly encoding?: string | undefined;
  /** Whether an encoding that nobody has named is to be guessed. Otherwise it is UTF-8. */
  readonly guesses?: boolean;
}

/** The input of the main entry. It looks at the context when the first chunk comes. */
export function textInputFor(settings: InputSettings, state: PipelineState): TextInput {
  const { encoding, guesses, isMidFile } = settings;
  function createDecoding(): Decoding {
    const stated = statedEncoding(state.context?.charset);
    const isOpen = !encoding && (guesses || stated);
    if (isOpen) return new GuessedDecoding(stated);
    return fixedDecoding(encoding ?? "utf-8", createDecoder, isMidFile);
  }
  const refusal = (start: string) => signatureError(start) ?? bodyError(start, state.context);
  return new TextInput(createDecoding, refusal, settings);
}
