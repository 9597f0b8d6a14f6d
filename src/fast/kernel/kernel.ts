import { utf8Encoder } from "../../stream/helpers/utf8.ts";
import { Block } from "../../core/tokens/block.ts";
import { WINDOW } from "../../core/tokens/layout.ts";
import type { Owner, Records } from "../../core/tokens/records.ts";
import { KERNEL_BINARY } from "./_kernel_binary.ts";
import { Instance } from "./instance.ts";
import type { Strip, ValueReader } from "./strip.ts";
import { readValues } from "./values.ts";

/**
 * Each byte is a digit from `(` to `[`, behind a letter from `a` on for each 52 more. Unlike Base64
 * this spells equal bytes alike, so the text gzips to three quarters of the size.
 */
export function compileModule(text: string): WebAssembly.Module {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 96) bytes[length] = 52 * (code - 96);
    else bytes[length++]! += code - 40;
  }
  return new WebAssembly.Module(bytes.subarray(0, length));
}

/** `null` once WebAssembly with SIMD, or `TextEncoder`, has turned out to be missing or forbidden. */
let compiled: WebAssembly.Module | null | undefined;
const idle: Kernel[] = [];

/** About as many characters as the portable scanner reads while the kernel is being compiled. */
const COST_OF_COMPILING = 8192;
let lengthSoFar = 0;

/** Whether the kernel pays for an input of this length, given those that came before it. */
export function isWorthKernel(length: number): boolean {
  lengthSoFar += length;
  return compiled !== undefined || lengthSoFar > COST_OF_COMPILING;
}

/**
 * An instance as the stages borrow it. Its memory has a fixed size, and is held only during one
 * synchronous scan, so a second is needed only when a callback starts to parse something else.
 */
export class Kernel extends Instance implements Owner {
  static acquire(): Kernel | undefined {
    if (idle.length > 0 || compiled === null) return idle.pop();
    try {
      utf8Encoder();
      compiled ??= compileModule(KERNEL_BINARY);
      return new Kernel(new WebAssembly.Instance(compiled));
    } catch {
      compiled = null;
      return undefined;
    }
  }

  release(): void {
    idle.push(this);
  }

  /** Reads a strip's values in every way that its reader allows. */
  readValues(strip: Strip, reader: ValueReader, count: number): number {
    return readValues(this, strip, reader, count);
  }

  /** What the last pass has listed, in a place where it lasts until the next scan. */
  keepValues(count: number): Float64Array {
    return this.lists.keep(this.values, count);
  }

  /** Takes up a block that was copied or scanned without the kernel, if it fits a window. */
  adopt(block: Records, narrowed?: Uint8Array): Records {
    const { text, fields, count } = block;
    const [start, end] = [block.start(0), block.start(count)];
    if (end - start >= WINDOW || block.firstField(count) > WINDOW) return block;
    if (narrowed) this.loadNarrowed(narrowed, start);
    else this.load(text, start, undefined, end);
    this.fields.set(fields);
    this.lists.clear();
    this.commonWidth = 0;
    this.hasFilledStarts = false;
    this.mayHaveGaps = true;
    const own = new Block(text, block.syntax, {
      fields: this.fields,
      records: block.records,
      count,
      notices: [],
    }, this);
    own.firstLine = block.firstLine;
    own.firstRecord = block.firstRecord;
    return own;
  }
}

/** The kernel that holds a block's input and tables, if one does. */
export function kernelOf(block: Records): Kernel | undefined {
  return block.owner as Kernel | undefined;
}
