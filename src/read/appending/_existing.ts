// What a file that is added to says of how it goes on.
import type { Encoding } from "../../stream/encodings/encodings.ts";
import { unitOf } from "../../stream/encodings/legacy_decoders.ts";
import { lazily } from "../../stream/helpers/basics.ts";
import { convertAll, endAll, startChain } from "../../stream/stages/converter.ts";
import { ignore } from "../../stream/stages/flow.ts";
import { DIALECT_RULES } from "../../core/dialect/conflicts.ts";
import type { Dialect } from "../../core/dialect/dialect.ts";
import { createError } from "../../core/issues/issues.ts";
import { pick } from "../../core/issues/option_rules.ts";
import type { Block } from "../../core/tokens/block.ts";
import { isUnclosed, withoutEndMark } from "../../core/tokens/scanner.ts";
import type { TextInput } from "../../core/tokens/text_input.ts";
import type { WriteCsvOptions } from "../../core/writing/write_csv.ts";
import { tailOf } from "../../guess/dialect/detect_dialect.ts";
import { endsLine } from "../../guess/dialect/sample_reading.ts";
import { blockChain, namingLink, tableChain } from "../chains/chain.ts";
import type { ReadConfig, ReadState } from "../chains/config.ts";
import { encodingToKeep, targetOf } from "../forms/file_form.ts";
import { TableForm } from "../forms/table_form.ts";
import { type AppendOptions, type KeptFile, readingOf } from "./options.ts";

const PIECE_LENGTH = 1 << 16;
/** A longer file is searched for an open quote only if its last line is unfinished. */
const MOST_SEARCHED = 1 << 20;

export class Existing {
  readonly form: TableForm;
  /** The names of its columns. It has none if it has no rows. */
  readonly names: readonly string[];
  /** The fields of its rows, if a delimiter ends each and so makes more than it has names. */
  readonly width: number;
  /** Its dialect and decimal mark, and whether it is meant for a spreadsheet. */
  readonly dialect: WriteCsvOptions;
  /** What has to be written before a new line. */
  readonly lead: string;
  /** The bytes of the Ctrl-Z with which DOS ends a file. */
  readonly endMark: number;
  readonly #input: TextInput;
  readonly #label: string | undefined;
  readonly #unread: Iterator<Uint8Array>;

  constructor(file: KeptFile, options: AppendOptions<never, string>) {
    const config = readingOf(options);
    const state: ReadState = {};
    this.form = new TableForm(config);
    this.#label = options.encoding;
    this.#unread = piecesOf(file);
    const chain = tableChain(config, (own) => [namingLink(own), this.form.link]);
    const run = startChain(chain, ignore, state);
    while (!this.form.isComplete) {
      const piece = this.#unread.next();
      if (piece.done) endAll(run);
      else run.push(piece.value);
    }
    this.#input = state.input!;
    this.names = state.context?.names ?? [];
    const { width = 0, rowWidth = width, usualWidth } = state.widths ?? {};
    this.width = usualWidth ? width : rowWidth;

    const { encoding = "utf-8" } = this.#input;
    encodingToKeep(encoding, this.#label);
    const tail = tailOf(file.size, (start) => file.read(start, file.size), encoding);
    const text = withoutEndMark(tail);
    const { newline = /\r*\n$|\r$/.exec(text)?.[0] ?? options.newline ?? "\r\n", decimal } = state
      .describe!();
    const { decimal: _, ...marks } = state.label!;
    const isEnded = /^\ufeff?$/.test(text) || endsLine(text, config.newline);
    this.dialect = { ...pick<Dialect>(marks, DIALECT_RULES), newline, decimal, ...targetOf(state) };
    this.lead = isEnded ? "" : newline;
    this.endMark = (tail.length - text.length) * unitOf(encoding);
    if (!isEnded || file.size <= MOST_SEARCHED) refuseOpenQuote(file, config);
  }

  /** Whether all that has been read is ASCII, so that the file has not shown its encoding. */
  get isOpen(): boolean {
    return this.#input.isOpen;
  }

  /** Reads on to the first byte beyond ASCII, which may be far down. */
  readonly encoding: () => Encoding = lazily(() => {
    for (let piece = this.#unread.next(); this.isOpen && !piece.done; piece = this.#unread.next()) {
      this.#input.push(piece.value);
    }
    this.#input.end();
    return encodingToKeep(this.#input.encoding ?? "utf-8", this.#label);
  });
}

function* piecesOf(file: KeptFile): Generator<Uint8Array> {
  for (let at = 0; at < file.size; at += PIECE_LENGTH) {
    yield file.read(at, Math.min(file.size, at + PIECE_LENGTH));
  }
}

/** A quote that is left open, as by a writer that was cut off, would take in the new rows. */
function refuseOpenQuote(file: KeptFile, config: ReadConfig): void {
  function push(block: Block): void {
    const issue = block.issues.find(isUnclosed);
    if (!issue) return;
    const advice = [{ action: "close it before more rows are added" }];
    const position = block.locator(issue.index)(issue.offset);
    throw createError({ ...issue, outcome: undefined, advice }, position);
  }
  convertAll([...blockChain(config), () => ({ borrows: true, push })], piecesOf(file));
}
