import type { Syntax } from "../dialect/_syntax.ts";
import type { Decimal } from "../dialect/dialect.ts";
import type { Limits, Tables } from "./_block.ts";
import { KERNEL_BINARY } from "./_kernel_binary.ts";
import {
  FIELD_SIZE,
  FIELDS_AT,
  INPUT_AT,
  INPUT_LENGTH,
  NUMBERS_AT,
  RECORD_SIZE,
  RECORDS_AT,
  UNUSED,
  WINDOW,
} from "./_layout.ts";

/** A dialect and limits as the kernel's `scan` takes them. */
export type KernelSettings = readonly number[];

interface Exports {
  memory: WebAssembly.Memory;
  narrow(length: number): void;
  scan(from: number, length: number, ...settings: KernelSettings): number;
  readNumbers(count: number, decimal: number): void;
}

const NEWLINES = new Map([["", 0], ["\n", 0x10a], ["\r", 0x10d], ["\r\n", 0x20d]]);
const encoder = /* @__PURE__ */ new TextEncoder();

/** Gives `undefined` for a dialect that only the portable scanner reads. */
export function kernelSettings(syntax: Syntax, limits: Limits): KernelSettings | undefined {
  const { delimiter, quote, endQuote, escape, comment } = syntax;
  const newline = NEWLINES.get(syntax.newline);
  const marks = [delimiter, quote, escape === endQuote ? "" : escape];
  const isByte = (mark: string) => mark.length <= 1 && mark < "\x80" && !/[\r\n]/.test(mark);
  if (newline === undefined || syntax.trim || quote !== endQuote || !marks.every(isByte)) return;
  return [
    ...marks.map((mark) => mark === "" ? UNUSED : mark.charCodeAt(0)),
    comment === "" ? UNUSED : encoder.encode(comment)[0]!,
    newline,
    Math.min(limits.maxRecordSize, WINDOW),
    Math.min(limits.maxColumns, WINDOW),
  ];
}

/** `null` once WebAssembly has turned out to be missing, forbidden or without SIMD. */
let compiled: WebAssembly.Module | null | undefined;
const idle: Kernel[] = [];

/**
 * An instance of the kernel. Its memory has a fixed size, and is held only during one synchronous
 * scan, so a second instance is needed only when a callback starts to parse something else.
 */
export class Kernel implements Tables {
  readonly fields: Int32Array;
  readonly records: Int32Array;
  readonly #numbers: Float64Array;
  readonly #input: Uint8Array;
  readonly #exports: Exports;
  #length = 0;

  static acquire(): Kernel | undefined {
    if (idle.length > 0 || compiled === null) return idle.pop();
    try {
      compiled ??= new WebAssembly.Module(
        Uint8Array.from(atob(KERNEL_BINARY), (character) => character.charCodeAt(0)),
      );
      return new Kernel(new WebAssembly.Instance(compiled));
    } catch {
      compiled = null;
      return undefined;
    }
  }

  private constructor(instance: WebAssembly.Instance) {
    this.#exports = instance.exports as unknown as Exports;
    const { buffer } = this.#exports.memory;
    this.#input = new Uint8Array(buffer, INPUT_AT, INPUT_LENGTH);
    this.fields = new Int32Array(buffer, FIELDS_AT, FIELD_SIZE * WINDOW);
    this.records = new Int32Array(buffer, RECORDS_AT, RECORD_SIZE * (WINDOW + 1));
    this.#numbers = new Float64Array(buffer, NUMBERS_AT, WINDOW);
  }

  release(): void {
    idle.push(this);
  }

  /** Copies in at most `WINDOW` characters. */
  load(text: string): void {
    const { written } = encoder.encodeInto(text, this.#input);
    if (written > text.length) this.#exports.narrow(written);
    this.#length = text.length;
  }

  /** The count of records scanned, complemented if an irregular one follows them. */
  scan(from: number, settings: KernelSettings): number {
    return this.#exports.scan(from, this.#length, ...settings);
  }

  readNumbers(fieldCount: number, decimal: Decimal): Float64Array {
    this.#exports.readNumbers(fieldCount, decimal.charCodeAt(0));
    return this.#numbers;
  }
}
