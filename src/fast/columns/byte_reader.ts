import type { Syntax } from "../../core/dialect/syntax.ts";
import type { Bypass, Bypassable } from "../../core/tokens/bypass.ts";
import { Kernel } from "../kernel/kernel.ts";
import {
  ASCII,
  ESCAPED,
  FIELD_END,
  FIELD_FLAGS,
  FIELD_SIZE,
  QUOTED,
  RECORD_LINE,
  RECORD_SIZE,
  UTF8,
  WINDOW,
} from "../../core/tokens/layout.ts";
import { LF } from "../../core/tokens/locator.ts";
import { unescape } from "../../core/tokens/unescape.ts";
import type { Run } from "../../stream/stages/converter.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import { isBytes, NO_BYTES } from "../../stream/helpers/bytes.ts";
import type { Fields } from "./_column_buffer.ts";
import { passesOn } from "../kernel/passes.ts";
import type { Batcher } from "./batcher.ts";

/** The most bytes that wait for the end of their line. */
const LONGEST_HELD = 4096;

const utf8 = /* @__PURE__ */ new TextDecoder("utf-8", { ignoreBOM: true });

/**
 * Stands before the reading stages. While they offer a bypass, it takes ordinary records from bytes
 * straight to the batcher. All else goes through the stages, which so decide what anything means.
 */
export class ByteReader {
  readonly #stages: Run<Chunk> & Bypassable;
  readonly #batcher: () => Batcher | undefined;
  /** The start of a line, or of a record while the bypass is in use. */
  #held = NO_BYTES;
  /** Whether the stages have had all of their last line. */
  #isAtLineStart = false;

  constructor(stages: Run<Chunk> & Bypassable, batcher: () => Batcher | undefined) {
    this.#stages = stages;
    this.#batcher = batcher;
  }

  get isHolding(): boolean {
    return this.#held.length > 0;
  }

  push(chunk: Chunk): void {
    if (!isBytes(chunk)) {
      this.release();
      this.#isAtLineStart = false;
      return void this.#stages.push(chunk);
    }
    const held = this.#held;
    this.#held = NO_BYTES;
    const bypass = this.#isAtLineStart ? this.#stages.bypass?.() : undefined;
    const fits = held.length + chunk.length <= WINDOW;
    const kernel = bypass && fits && this.#batcher()?.syntax ? Kernel.acquire() : undefined;
    if (!kernel) return this.#handOver(held, chunk);
    let irregular;
    try {
      irregular = this.#read(kernel, bypass!, held, chunk);
    } finally {
      kernel.release();
    }
    if (irregular) this.#handOver(NO_BYTES, irregular);
  }

  /** Gives the stages what is held, as nothing more will come to complete it. */
  release(): void {
    const held = this.#held;
    this.#held = NO_BYTES;
    if (held.length > 0) this.#stages.push(held);
  }

  /** Returns the bytes from the first record that is out of the ordinary, if there is one. */
  #read(kernel: Kernel, bypass: Bypass, held: Uint8Array, chunk: Uint8Array) {
    const batcher = this.#batcher()!;
    const { records, input } = kernel;
    const { checkUtf8, countOrdinary } = passesOn(kernel);
    const { width, used } = batcher.plan!;
    kernel.loadBytes(held, chunk);
    const result = kernel.scan(0, bypass.settings!);
    const count = result < 0 ? ~result : result;
    const encoding = checkUtf8(records[RECORD_SIZE * count]!);
    const isReadable = encoding === ASCII || encoding === UTF8 && !bypass.isAsciiOnly;
    const taken = batcher.take(
      fieldsOfBytes(kernel, batcher.syntax!),
      0,
      isReadable ? count : 0,
      0,
      (record, most) => countOrdinary(record, record + most, 0, width, used),
    );
    bypass.advance!(taken, records[RECORD_SIZE * taken + RECORD_LINE]!);
    const rest = input.slice(records[RECORD_SIZE * taken], held.length + chunk.length);
    // Scanning a long record again for each small chunk would take quadratic time.
    if (taken < count || result < 0 || taken === 0 && rest.length > LONGEST_HELD) return rest;
    this.#held = rest;
    return undefined;
  }

  /** The stages get whole lines where that is possible, so that they may offer a bypass again. */
  #handOver(held: Uint8Array, chunk: Uint8Array): void {
    const lineEnd = chunk.lastIndexOf(LF) + 1;
    const end = lineEnd > 0 && chunk.length - lineEnd <= LONGEST_HELD ? lineEnd : chunk.length;
    this.#isAtLineStart = end === lineEnd && end > 0;
    if (held.length > 0) this.#stages.push(held);
    if (!this.#stages.isStopped) this.#stages.push(chunk.subarray(0, end));
    if (!this.#stages.isStopped) this.#held = new Uint8Array(chunk.subarray(end));
  }
}

function fieldsOfBytes(kernel: Kernel, syntax: Syntax): Fields {
  const { fields, input } = kernel;
  const at = (field: number, part = 0) => fields[FIELD_SIZE * field + part]!;
  return {
    ...{ kernel, fields, syntax },
    isEmpty: (field) => at(field) === at(field, FIELD_END),
    isQuoted: (field) => (at(field, FIELD_FLAGS) & QUOTED) !== 0,
    cell(field) {
      const text = utf8.decode(input.subarray(at(field), at(field, FIELD_END)));
      return at(field, FIELD_FLAGS) & ESCAPED ? unescape(text, syntax) : text;
    },
  };
}
