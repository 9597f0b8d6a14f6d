// Writes patches onto a tape, in the encoding of its file.
import { unitOf } from "../../stream/encodings/legacy_decoders.ts";
import { remembering } from "../../stream/helpers/basics.ts";
import {
  createError,
  type IssueDetails,
  pass,
  type Position,
  quoted,
} from "../../core/issues/issues.ts";
import { positionOfCell, rangeOf, traceAt } from "../../core/rows/row_group.ts";
import type { TextInput } from "../../core/tokens/text_input.ts";
import { unencodableIn } from "../../core/writing/write_csv.ts";
import { encodingToKeep, isAscii } from "../forms/file_form.ts";
import { BYTE_BY_BYTE, type Measure, measureFor } from "./_measures.ts";
import { cellError, type Patch, type Place } from "./_patches.ts";
import type { Tape } from "./_tape.ts";

/** How far an edit looks ahead for the first byte beyond ASCII, before it takes a file for UTF-8. */
const LOOK_AHEAD = 1 << 22;

/** The output of an edit. Its offsets are those of the tokenizer. */
export class Output {
  readonly #tape: Tape;
  readonly #input: TextInput;
  readonly #label: string | undefined;
  /** The first row that was given text beyond ASCII while the encoding was open. */
  #assumed: Position | undefined;
  readonly #codingOf = remembering((name: string) => {
    const encoding = encodingToKeep(name, this.#label);
    return {
      measures: { valid: measureFor(name, true), damaged: measureFor(name, false) },
      extendsAscii: unitOf(name) === 1,
      encode: encoding.encoder(false),
      findUnencodable: unencodableIn(encoding),
    };
  });

  /** `label` is the option `encoding`. */
  constructor(tape: Tape, input: TextInput, label: string | undefined) {
    this.#tape = tape;
    this.#input = input;
    this.#label = label;
    this.#codingOf(input.encoding ?? "utf-8");
  }

  /** Whether more of the input should be seen before these patches are written. */
  awaitsEncoding(patches: readonly Patch[]): boolean {
    return this.#input.isOpen && !this.#assumed && this.#tape.held < LOOK_AHEAD &&
      needEncoding(patches);
  }

  write(place: Place, patches: readonly Patch[]): void {
    const { textStart } = rangeOf(place.group)!.block;
    if (Number.isNaN(textStart)) throw cellError(place, REBUILT);
    const { encode, extendsAscii } = this.#coding;
    const isPlain = extendsAscii && !needEncoding(patches);
    if (!isPlain) this.#checkEncodable(place, patches);
    const [tape, measure, shift] = [this.#tape, this.#measure, this.#onTape(textStart)];
    for (const { start, end, text } of patches) {
      tape.copyTo(shift + start, measure);
      tape.skipTo(shift + end, measure);
      if (isPlain) tape.insertAscii(text);
      else tape.insert(encode(text, false).bytes);
    }
  }

  #checkEncodable(place: Place, patches: readonly Patch[]): void {
    if (this.#input.isOpen) this.#assumed ??= positionOfCell(traceAt(place.group, place.row));
    for (const { text, position } of patches) {
      const cause = this.#coding.findUnencodable(text);
      if (!cause) continue;
      const name = place.group.layout.shape.names?.[position ?? -1];
      throw cellError(place, { cause }, name === undefined ? undefined : { name, position });
    }
  }

  copyTo(offset: number): void {
    this.#tape.copyTo(this.#onTape(offset), this.#measure);
  }

  /** Whether what it has written can stand. */
  get isSound(): boolean {
    const { encoding = "utf-8" } = this.#input;
    return !this.#assumed || encoding === "utf-8";
  }

  /** Throws if it has taken the file for UTF-8, and that has turned out wrong. */
  checkEncoding(): void {
    const { encoding = "utf-8" } = this.#input;
    if (this.isSound) return;
    throw createError({
      code: "invalid_encoding",
      cause: `this row was written in UTF-8, but much further down the file is ${quoted(encoding)}`,
      advice: [pass("encoding", encoding)],
    }, this.#assumed!);
  }

  get #coding() {
    return this.#codingOf(this.#input.encoding ?? "utf-8");
  }

  get #measure(): Measure {
    if (this.#input.isOpen) return BYTE_BY_BYTE;
    const { valid, damaged } = this.#coding.measures;
    return this.#input.isValid ? valid : damaged;
  }

  /** The tokenizer does not see a byte-order mark. */
  #onTape(offset: number): number {
    return offset + Number(this.#input.hasByteOrderMark);
  }
}

function needEncoding(patches: readonly Patch[]): boolean {
  return patches.some(({ text }) => !isAscii(text));
}

const REBUILT: Pick<IssueDetails, "cause"> = {
  cause:
    "is joined from several rows or taken out of quotes, and so cannot be changed in its place",
};
