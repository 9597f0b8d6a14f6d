import type { Syntax } from "../../core/dialect/syntax.ts";
import { Block } from "../../core/tokens/block.ts";
import { WINDOW } from "../../core/tokens/layout.ts";
import { NO_LIMITS, type Scanner } from "../../core/tokens/scanner.ts";
import { Tokenizer } from "../../core/tokens/tokenizer.ts";
import { Kernel } from "./kernel.ts";
import { type KernelSettings, kernelSettings } from "./settings.ts";

/** Has the kernel scan every regular record, and leaves the others to the core's scanner. */
export class KernelTokenizer extends Tokenizer {
  /** Absent for a dialect that the kernel does not read. */
  readonly kernelSettings: KernelSettings | undefined = kernelSettings(this.syntax, this.limits);

  protected override scanRecords(
    text: string,
    at: number,
    final: boolean,
    utf8?: Uint8Array,
  ): number {
    const kernel = text !== "" && this.kernelSettings ? Kernel.acquire() : undefined;
    if (!kernel) return super.scanRecords(text, at, final);
    try {
      return this.#scanWindows(kernel, text, at, final, utf8);
    } finally {
      kernel.release();
    }
  }

  #scanWindows(kernel: Kernel, text: string, at: number, final: boolean, utf8?: Uint8Array) {
    let scanner: Scanner | undefined;
    let windowStart = 0;
    let windowEnd = 0;
    let quota = 1;
    // After a quote that never closes the kernel stays out, as it would pair quotes across lines.
    while (at < text.length && !scanner?.withinLine) {
      if (at >= windowEnd) {
        windowStart = at;
        windowEnd = kernel.load(text, at, utf8);
      }
      const isRegular = kernel.scan(at, this.kernelSettings!, final && windowEnd === text.length);
      // Where every record is irregular, going back and forth would cost more than it gains.
      quota = kernel.count === 0 && scanner ? 2 * quota : 1;
      at = this.deliver(new Block(text, this.syntax, kernel, kernel));
      if (isRegular && windowEnd < text.length && at > windowStart) {
        windowEnd = at;
        continue;
      }
      const isShort = text.length - at <= Math.min(WINDOW, this.limits.maxRecordSize);
      const awaitsMore = isShort && !final;
      if (isRegular && (awaitsMore || at === text.length)) break;
      scanner ??= this.scannerFor(text, final);
      const end = this.scanWith(scanner, at, quota);
      if (end === at) break;
      at = end;
    }
    return at;
  }
}

/** Scans a text that fits a window, unless it has an irregular record. The block lasts until the next scan. */
export function scanRegular(text: string, syntax: Syntax): Block | undefined {
  const settings = text.length < WINDOW ? kernelSettings(syntax, NO_LIMITS) : undefined;
  const kernel = settings && Kernel.acquire();
  if (!kernel) return undefined;
  kernel.load(text, 0);
  const isRegular = kernel.scan(0, settings, true);
  const block = new Block(text, syntax, kernel, kernel);
  kernel.release();
  return isRegular && block.start(block.count) === text.length ? block : undefined;
}
