import { Block, scanText } from "../../core/tokens/block.ts";
import { ESCAPED, FIELD_END, FIELD_FLAGS, FIELD_SIZE } from "../../core/tokens/layout.ts";
import { unescaped } from "../../core/tokens/unescape.ts";
import { utf8Decoder } from "../../stream/helpers/utf8.ts";
import type { Kernel } from "../kernel/kernel.ts";

/**
 * Regular records that the kernel has scanned as UTF-8, and that have never been text. Its offsets
 * count bytes and its `text` is empty, so whoever needs that asks for `withText`.
 */
export class ByteBlock extends Block {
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

  override withText(): Block {
    const text = utf8Decoder().decode(this.#bytes.subarray(this.start(0), this.start(this.count)));
    return scanText(text, this.syntax).standFor(this, 0);
  }

  override copy(): Block {
    return this.withText();
  }
}
