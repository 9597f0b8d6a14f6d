import { isBytes, NO_BYTES, utf8Decoder } from "../../stream/helpers/basics.ts";
import type { Emit, Run } from "../../stream/stages/converter.ts";
import { slices } from "../../stream/stages/drivers.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import type { RowOptions } from "../../core/rows/reporter.ts";
import { Block, type RecordRange, scanText } from "../../core/tokens/block.ts";
import { ESCAPED, FIELD_END, FIELD_FLAGS, FIELD_SIZE, WINDOW } from "../../core/tokens/layout.ts";
import { LF, unescaped } from "../../core/tokens/records.ts";
import type { InputPart } from "../../core/tokens/text_input.ts";
import type { TokenState } from "../../core/tokens/tokenizer.ts";
import type { TypeOptions } from "../../core/types/type_table.ts";
import type { DetectState } from "../../guess/dialect/detect_dialect.ts";
import { Kernel, type KernelTokenizer, passesOn } from "../kernel/kernel.ts";
import type { BatchState } from "./collectors.ts";

/** The most bytes that wait for the end of their line. */
const LONGEST_HELD = 4096;
/** A damaged title is sought in the first lines, which therefore have to be text. */
const FIRST_BYTE_LINE = 64;

/** A later part of a file has no sample, and so needs only a little text before it can do without. */
const FIRST_OF_PART = 8192;

type Options = Pick<RowOptions, "repair" | "onIssue"> & Pick<TypeOptions, "transform"> & InputPart;
type State = DetectState & TokenState & BatchState;

/**
 * Stands before the decoder of `readColumns`, and ends a batch behind each chunk. Once rows
 * reach the batcher, it scans UTF-8 as it is and has the tokenizer deliver that.
 * Whatever the kernel does not read is handed on to be decoded.
 */
export class ByteReader implements Run<Chunk> {
  readonly #options: Options;

  readonly #emit: Emit<Chunk>;
  readonly #state: State;
  /** The start of a line, or of a record. */
  #held = NO_BYTES;
  /** Whether the decoder has had all of its last line. */
  #isAtLineStart = false;

  constructor(
    options: Options,
    emit: Emit<Chunk>,
    state: State,
  ) {
    this.#options = options;

    this.#emit = emit;
    this.#state = state;
  }

  push(chunk: Chunk): void {
    for (const slice of this.#slicesOf(chunk)) {
      if (isBytes(slice)) this.#pushBytes(slice);
      else this.#pushText(slice);
    }
    this.#state.batcher?.afterChunk(chunk.length);
  }

  /** Hands on what is held, as nothing more will come to complete it. */
  end(): void {
    const held = this.#held;
    this.#held = NO_BYTES;
    if (held.length > 0) this.#emit(held);
  }

  halt(): void {
    this.end();
  }

  #slicesOf(chunk: Chunk): Iterable<Chunk> {
    const startsPart = this.#options.isMidFile && !this.#state.tokenizer;
    if (!startsPart || !isBytes(chunk) || chunk.length <= FIRST_OF_PART) return slices(chunk);
    return [chunk.subarray(0, FIRST_OF_PART), ...slices(chunk.subarray(FIRST_OF_PART))];
  }

  #pushText(text: string): void {
    this.end();
    this.#isAtLineStart = false;
    this.#emit(text);
  }

  #pushBytes(chunk: Uint8Array): void {
    const held = this.#held;
    this.#held = NO_BYTES;
    const mayScan = held.length + chunk.length <= WINDOW && this.#mayScan();
    const kernel = mayScan ? Kernel.acquire() : undefined;
    if (!kernel) return this.#handOver(held, chunk);
    let irregular;
    try {
      irregular = this.#scan(kernel, held, chunk);
    } finally {
      kernel.release();
    }
    if (irregular) this.#handOver(NO_BYTES, irregular);
  }

  #mayScan(): boolean {
    const { batcher, input, tokenizer } = this.#state;
    if (!this.#isAtLineStart || !batcher?.hasStarted) return false;
    if (this.#options.repair || this.#options.transform) return false;
    if (input!.encoding !== "utf-8" || input!.isHolding) return false;
    const isPastTitle = (tokenizer!.nextLine ?? 0) > FIRST_BYTE_LINE;
    return isPastTitle && (tokenizer as KernelTokenizer).kernelSettings !== undefined;
  }

  /** Returns the bytes from the first record that the kernel does not read, if there is one. */
  #scan(kernel: Kernel, held: Uint8Array, chunk: Uint8Array): Uint8Array | undefined {
    const tokenizer = this.#state.tokenizer as KernelTokenizer;
    kernel.loadBytes(held, chunk);
    const isRegular = kernel.scan(0, tokenizer.kernelSettings!);
    const block = new ByteBlock("", tokenizer.syntax, kernel, kernel);
    const scanned = block.start(block.count);
    const isAscii = passesOn(kernel).isPlainAscii(scanned);
    const isReadable = isAscii || this.#isReadable(kernel, scanned);
    const end = isReadable ? scanned : 0;
    const rest = kernel.input.slice(end, held.length + chunk.length);
    // Uneven records are read in small groups, whose cells are cut from text much faster.
    const wantsText = isAscii && kernel.commonWidth === 0;
    const text = wantsText ? utf8Decoder().decode(kernel.input.subarray(0, end)) : "";
    if (end > 0) tokenizer.deliver(text ? new Block(text, block.syntax, kernel, kernel) : block);
    const hasRefused = !isReadable && block.count > 0;
    // Scanning a long record again for each small chunk would take quadratic time.
    const isTooLong = end === 0 && rest.length > LONGEST_HELD;
    if (!isRegular || hasRefused || isTooLong) return rest;
    this.#held = rest;
    return undefined;
  }

  /** Whether the decoder would pass these bytes beyond ASCII, and nobody is to hear of a character in them. */
  #isReadable(kernel: Kernel, length: number): boolean {
    const { isUtf8, holdsControl } = passesOn(kernel);
    const isEncodingOpen = this.#state.input!.isHolding === false;
    if (isEncodingOpen || !isUtf8(length)) return false;
    return !(this.#options.onIssue && holdsControl(length));
  }

  /** The decoder gets whole lines where that is possible, so that bytes may be scanned again. */
  #handOver(held: Uint8Array, chunk: Uint8Array): void {
    const lineEnd = chunk.lastIndexOf(LF) + 1;
    const end = lineEnd > 0 && chunk.length - lineEnd <= LONGEST_HELD ? lineEnd : chunk.length;
    this.#isAtLineStart = end === lineEnd && end > 0;
    if (held.length > 0) this.#emit(held);
    this.#emit(chunk.subarray(0, end));
    this.#held = new Uint8Array(chunk.subarray(end));
  }
}

/**
 * Regular records that the kernel has scanned as UTF-8, and that have never been text. Its offsets
 * count bytes and its `text` is empty, so whoever needs that asks for `withText`.
 */
class ByteBlock extends Block {
  readonly #bytes = (this.owner as Kernel).input;

  override charCodeAt(offset: number): number {
    return this.#bytes[offset]!;
  }

  override cell(field: number): string {
    const at = FIELD_SIZE * field;
    const content = utf8Decoder().decode(
      this.#bytes.subarray(this.fields[at], this.fields[at + FIELD_END]),
    );
    return this.fields[at + FIELD_FLAGS]! & ESCAPED ? unescaped(content, this.syntax) : content;
  }

  override isUnterminated(): boolean {
    return false;
  }

  override inText(record: number): RecordRange {
    return { block: this.slice(record, record + 1).withText(), first: 0 };
  }

  override withText(): Block {
    const text = utf8Decoder().decode(this.#bytes.subarray(this.start(0), this.start(this.count)));
    return scanText(text, this.syntax).standFor(this, 0);
  }

  override keepText(from: number, to: number): () => string {
    const bytes = this.#bytes.slice(this.start(from), this.start(to));
    return () => utf8Decoder().decode(bytes);
  }

  override copy(): Block {
    return this.withText();
  }
}
