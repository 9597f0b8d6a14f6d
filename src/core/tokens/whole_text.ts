import { markedEncoding } from "../../stream/encodings/byte_order_mark.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import type { Syntax } from "../dialect/syntax.ts";
import type { Finding } from "../issues/finding.ts";
import { finder } from "./finder.ts";
import { type RecordNotice, Records } from "./records.ts";
import { Scanner, withoutEndMark } from "./scanner.ts";
import { binaryFileError, startOf } from "./signatures.ts";
import { checkChunk, undecodable } from "./text_input.ts";

/** The text of an input that is all there, and what is to be told of each U+FFFD in it. */
export function decodeWhole(input: Chunk): [text: string, fault: Finding | undefined] {
  checkChunk(input);
  const error = binaryFileError(startOf(input));
  if (error) throw error;
  const [text, fault] = typeof input === "string" ? [input] : decode(input);
  return [withoutEndMark(text.replace(/^\ufeff/, "")), fault];
}

/** It needs none of what holds a stream together between chunks. */
export function scanWhole(text: string, syntax: Syntax, fault: Finding | undefined): Records {
  const block = new Records(text, syntax, new Scanner(text, syntax, { final: true }).scan(0));
  if (fault) {
    const next = finder(text, "\ufffd");
    const notices: RecordNotice[] = [];
    for (let index = 0; index < block.count; index++) {
      const offset = next(block.start(index));
      if (offset < block.end(index)) {
        notices.push({ ...fault, offset, index });
      }
    }
    block.notices = [...notices, ...block.notices].sort((a, b) => a.offset - b.offset);
  }
  return block;
}

function decode(bytes: Uint8Array): [text: string, fault?: Finding] {
  const name = markedEncoding(bytes) ?? "utf-8";
  // Browsers decode no shared or resizable buffer, hence the copy.
  const read = (fatal: boolean) =>
    new TextDecoder(name, { fatal, ignoreBOM: true }).decode(new Uint8Array(bytes));
  try {
    return [read(true)];
  } catch {
    return [read(false), undecodable(name)];
  }
}
