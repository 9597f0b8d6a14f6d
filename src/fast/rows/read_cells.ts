import type { Block } from "../../core/tokens/block.ts";
import { FIELD_FLAGS, FIELD_SIZE, QUOTED } from "../../core/tokens/layout.ts";
import type { Reader } from "../../core/types/cell_reader.ts";
import { copy } from "../../stream/helpers/strings.ts";
import { kernelOf } from "../kernel/kernel.ts";
import { BOOLEAN, DATE, ID_SHIFT, NUMBER, TEXT } from "../kernel/memory_layout.ts";

/** A field's text. Equal fields that the kernel has given one id share one string. */
export function textOf(block: Block, field: number): string {
  const id = block.fields[FIELD_SIZE * field + FIELD_FLAGS]! >> ID_SHIFT;
  if (id === 0) return block.cell(field);
  return kernelOf(block)!.strings[id] ??= copy(block.cell(field));
}

/** A field's value: from the kernel if its flags allow, and else from the reader. */
export function readCell(block: Block, field: number, reader: Reader): unknown {
  const flags = block.fields[FIELD_SIZE * field + FIELD_FLAGS]!;
  const { shortcut } = reader;
  if (shortcut === "cell" && flags & (TEXT | QUOTED)) return textOf(block, field);
  if (shortcut !== undefined && flags & (NUMBER | BOOLEAN | DATE)) {
    const value = kernelOf(block)!.values[field]!;
    if (flags & DATE) return new Date(value);
    if (flags & NUMBER && shortcut !== "boolean") return value;
    if (flags & BOOLEAN && shortcut !== "number") return value === 1;
  }
  return reader.read(textOf(block, field), (flags & QUOTED) !== 0);
}
