import type { Converter } from "./converter.ts";
import type { BaseSettled } from "./trace.ts";

/** Long enough that a write is worth its system call. */
const PIECE_LENGTH = 1 << 15;

/** One run of something that turns each item into text. */
export interface Writer<In> {
  /** The text so far, of which it may hold back the end. */
  text(item: In): string;
  /** Gives up what was held back. */
  held?(): string;
  /** What follows the last item. */
  end?(): string;
}

/** A converter that joins the text of many items into each chunk. */
export function joining<In>(
  start: (settled: BaseSettled) => Writer<In>,
): Converter<In, string> {
  return (emit, _next, settled) => {
    const writer = start(settled);
    // Joining makes flat text. With `+=`, every part of it would stay alive until it is read.
    let parts: string[] = [];
    let length = 0;
    function flush(): void {
      parts.push(writer.held?.() ?? "");
      emitParts();
    }
    function emitParts(): void {
      const text = parts.join("");
      parts = [];
      length = 0;
      if (text !== "") emit(text);
    }
    return {
      push(item) {
        const text = writer.text(item);
        if (text === "") return;
        parts.push(text);
        length += text.length;
        if (length >= PIECE_LENGTH) emitParts();
      },
      end() {
        parts.push(writer.held?.() ?? "", writer.end?.() ?? "");
        flush();
      },
      flush,
      halt: flush,
    };
  };
}
