import type { Converter } from "./_converter.ts";

/** Long enough that a write is worth its system call. */
const PIECE_LENGTH = 1 << 15;

/** One run of something that turns each item into text. */
export interface Writer<In> {
  text(item: In): string;
  /** What follows the last item. */
  end?(): string;
}

/** A converter that joins the text of many items into each chunk that it emits. */
export function joining<In>(start: () => Writer<In>): Converter<In, string> {
  return (emit) => {
    const writer = start();
    let piece = "";
    function flush(): void {
      const text = piece;
      piece = "";
      // Reading a character makes the engine join the parts now, while they are young and in cache.
      if (text.charCodeAt(0) >= 0) emit(text);
    }
    return {
      push(item) {
        piece += writer.text(item);
        if (piece.length >= PIECE_LENGTH) flush();
      },
      end() {
        piece += writer.end?.() ?? "";
        flush();
      },
      flush,
      halt: flush,
    };
  };
}
