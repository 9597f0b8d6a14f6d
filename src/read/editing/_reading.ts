// Reads the input of an edit, and keeps its bytes on a tape meanwhile.
import { asBytes } from "../../stream/codecs/text.ts";
import {
  type AGAIN,
  type ChainRun,
  type Emit,
  type Link,
  type Run,
  startChain,
} from "../../stream/stages/converter.ts";
import { ignore } from "../../stream/stages/flow.ts";
import type { Chunk, PipelineState } from "../../stream/stages/stage.ts";
import { keepGroup, type RowGroup } from "../../core/rows/row_group.ts";
import type { Block, RecordRange } from "../../core/tokens/block.ts";
import { namingLink, tableChain, typingLinks } from "../chains/chain.ts";
import type { ReadConfig, ReadState } from "../chains/config.ts";
import { TableForm } from "../forms/table_form.ts";
import { QuoteGuard } from "./_quote_guard.ts";
import { Tape } from "./_tape.ts";

/** What holds for all the rows of a table. */
export interface EditedTable {
  readonly form: TableForm;
  /** The fields of its header, and those of them that `select` keeps. */
  readonly header: readonly string[];
  readonly selected: readonly number[] | undefined;
  readonly names: readonly string[];
}

/** Rows in memory of their own. The header is a row without names. */
export interface EditedRows {
  readonly table: EditedTable;
  readonly group: RowGroup;
}

/** A number is the offset up to which the text has no more rows to edit. */
export type ReadItem = EditedRows | number;

/** Where some records end in the whole text. NaN if that is not known. */
export function endOfRecords({ block, first }: RecordRange, count: number): number {
  return block.textStart + block.start(first + count);
}

export class EditReading implements Run<Chunk> {
  readonly tape = new Tape();
  readonly quotes = new QuoteGuard();
  readonly state: ReadState = {};
  readonly #config: ReadConfig;
  readonly #emit: Emit<ReadItem>;
  readonly #before: PipelineState;
  readonly #bytes: Run<Chunk>;
  #rows: ChainRun<Chunk> | undefined;

  constructor(config: ReadConfig, emit: Emit<ReadItem>, before: PipelineState) {
    this.#config = config;
    this.#emit = emit;
    this.#before = before;
    this.#bytes = asBytes(config.encoding ?? "utf-8")((bytes) => this.#take(bytes));
  }

  push(chunk: Chunk): void {
    this.#rows ??= this.#start(typeof chunk === "string");
    this.#bytes.push(chunk);
  }

  end(): void | typeof AGAIN {
    const rows = this.#rows ??= this.#start(false);
    this.#bytes.end!();
    if (!rows.isStopped) return rows.end();
    this.state.input!.end();
  }

  halt(): void {
    this.#rows?.halt();
  }

  #start(isText: boolean): ChainRun<Chunk> {
    const { encoding = isText ? "utf-8" : undefined } = this.#config;
    this.state.context = this.#before.context;
    const onPassed = (block: Block) => this.#emit(endOfRecords({ block, first: 0 }, block.count));
    const config = { ...this.#config, encoding, onPassed, behindTokenizer: this.quotes.link };
    return startChain(tableChain(config, (own) => this.#linksFor(own)), ignore, this.state);
  }

  #take(bytes: Uint8Array): void {
    const { input } = this.state;
    this.tape.add(bytes);
    if (!this.#rows!.isStopped) {
      this.#rows!.push(bytes);
      return;
    }
    // The rest of the file may still show its encoding.
    if (input!.isOpen) input!.push(bytes);
    this.#emit(Infinity);
  }

  #linksFor(config: ReadConfig): Link[] {
    const form = new TableForm(config);
    let top: RowGroup | undefined;
    let table: EditedTable;
    const seeTop: Link = (emit) => ({
      push(group: RowGroup) {
        top ??= keepGroup(group.slice(0, 1));
        emit(group);
      },
    });
    const onHeader = (names: string[]) => {
      const { header = [], selected } = this.state;
      table = { form, header, selected, names: [...names] };
      config.onHeader?.(names);
      const isOwn = config.header === true || (config.header === "auto" && header.some(Boolean));
      if (isOwn) this.#emit({ table, group: top! });
    };
    const push = (group: RowGroup) => this.#emit({ table, group: keepGroup(group) });
    const naming = namingLink({ ...config, onHeader });
    return [seeTop, naming, form.link, ...typingLinks(config), () => ({ push })];
  }
}
