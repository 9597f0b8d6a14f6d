// Asks the caller about each record, and has the answers written.
import { isThenable, Queue } from "../../stream/helpers/basics.ts";
import { type Delay, DONE, type Flow, WAIT } from "../../stream/stages/flow.ts";
import { Relay } from "../../stream/stages/sources.ts";
import type { BuildRows } from "../../core/rows/own_rows.ts";
import { type ColumnData, rangeOf, type RowGroup } from "../../core/rows/row_group.ts";
import { type CodeState, rowBuilder } from "../../fast/rows/row_builder.ts";
import { targetOf } from "../forms/file_form.ts";
import { Output } from "./_output.ts";
import { deletion, type Edit } from "./_patches.ts";
import { type EditedRows, type EditReading, endOfRecords, type ReadItem } from "./_reading.ts";
import { TableEditor } from "./_table_editor.ts";
import type { EditOptions } from "./options.ts";

/** Long enough that a write is worth its system call. */
const PIECE_LENGTH = 1 << 16;

type AnyChange = (record: object, place: { readonly line: number }) => unknown;

export class Editor extends Relay<ReadItem, Uint8Array<ArrayBuffer>> {
  readonly #reading: () => EditReading;
  readonly #change: AnyChange;
  readonly #options: EditOptions;
  /** Whether even a row that is kept gets new cells. */
  readonly #adds: boolean;

  /** What has been read ahead, and how the input has ended, if it has. */
  readonly #ahead = new Queue<ReadItem>();
  #ending: { readonly errors: unknown[] } | undefined;
  #output: Output | undefined;
  #build: BuildRows | undefined;
  #table: TableEditor | undefined;
  /** The rows at hand, with the values that they had, and the next of them. */
  #group: RowGroup | undefined;
  #records: object[] = [];
  #next = 0;

  /** An edit that waits for more of the input to show how it is to be written. */
  #waiting: Edit | undefined;
  /** Up to here, the text has no row that may still change. */
  #settled = 0;

  /** `reading` gives the run behind `upstream`, once that has been asked for anything. */
  constructor(
    upstream: Flow<ReadItem>,
    reading: () => EditReading,
    change: AnyChange,
    options: EditOptions,
  ) {
    super(upstream);
    this.#reading = reading;
    this.#change = change;
    this.#options = options;
    this.#adds = Boolean(options.add?.length);
  }

  protected fill(): Delay {
    if (this.#waiting && !this.#write(this.#waiting)) return this.#readAhead();
    const pending = this.#ask();
    if (pending) return this.#askInTurn(pending);
    if (!this.#waiting) return this.#moveOn();
  }

  /** Goes through the records at hand, up to one whose answer is a promise or has to wait. */
  #ask(): PromiseLike<unknown> | undefined {
    const [records, change] = [this.#records, this.#change];
    if (records.length === 0) return undefined;
    const { block, first } = rangeOf(this.#group!)!;
    while (this.#next < records.length && !this.#waiting) {
      const row = this.#next;
      this.#next++;
      const answer = change(records[row]!, { line: block.line(first + row) });
      if (isThenable(answer)) return answer;
      if (answer !== undefined || this.#adds) this.#hear(row, answer);
    }
    return undefined;
  }

  async #askInTurn(first: PromiseLike<unknown>): Promise<void> {
    for (let pending: typeof first | undefined = first; pending; pending = this.#ask()) {
      const answer = await pending;
      if (this.finished) return;
      if (answer !== undefined || this.#adds) this.#hear(this.#next - 1, answer);
    }
  }

  #hear(row: number, answer: unknown): void {
    this.#write(this.#table!.editFor(this.#group!, row, answer));
  }

  /** Says whether it could be done yet. */
  #write(edit: Edit): boolean {
    const { cells, added, isDeleted } = edit;
    const { form, patcher } = this.#table!;
    const awaitsForm = !form.isComplete && !this.#ending;
    this.#waiting = edit;
    if (awaitsForm && [...cells, ...added].some(({ name, value }) => form.bearsOn(name, value))) {
      return false;
    }
    const patches = isDeleted ? [deletion(edit)] : patcher.patches(edit, cells, added);
    if (!this.#ending && this.#output!.awaitsEncoding(patches)) return false;
    this.#waiting = undefined;
    if (patches.length === 0) return true;
    this.#reading().quotes.check(edit, patches);
    this.#output!.write(edit, patches);
    return true;
  }

  #readAhead(): Delay {
    try {
      const item = this.upstream.poll();
      if (item === WAIT) return this.upstream;
      if (item === DONE) this.#ending = { errors: [] };
      else this.#ahead.add(item);
    } catch (error) {
      this.#ending = { errors: [error] };
    }
  }

  /** For when all rows at hand have been written. */
  #moveOn(): Delay {
    if (this.#group) this.#settle(endOfRecords(rangeOf(this.#group)!, this.#group.count));

    this.#group = undefined;
    this.#records = [];

    // Rows that were held back come all at once.
    if (this.#output && this.#reading().tape.ready >= PIECE_LENGTH) return this.#emitSettled();
    const item = this.#ahead.take();
    if (item === Infinity) return this.#emitAll();
    if (typeof item === "number") return this.#settle(item);

    if (item) return this.#start(item);
    if (this.#ending) return this.#end(this.#ending.errors);
    if (!this.upstream.buffered) this.#emitSettled();
    if (!this.buffered) return this.#readAhead();
  }

  #start({ table, group }: EditedRows): void {
    const { state } = this.#reading();
    this.#openOutput().checkEncoding();

    if (this.#table?.form !== table.form) {
      this.#table = new TableEditor(table, group, { ...this.#options, ...targetOf(state) });
    }
    this.#next = 0;
    if (!group.layout.shape.names) {
      this.#group = group;
      this.#write({ group, row: 0, cells: [], added: this.#table.headings, isDeleted: false });
      return;
    }
    this.#build ??= rowBuilder(state as CodeState);
    this.#build(group, this.#records);
    this.#group = group.with(group.layout, group.values.map(withOwnDates));
  }

  #openOutput(): Output {
    const { tape, state } = this.#reading();
    return this.#output ??= new Output(tape, state.input!, this.#options.encoding);
  }

  #settle(offset: number): void {
    this.#openOutput();
    if (!Number.isNaN(offset)) this.#settled = offset;
  }

  #emitSettled(): void {
    if (!this.#output) return;
    this.#output.copyTo(this.#settled);
    this.#emitReady();
  }

  #emitAll(): void {
    this.#output?.checkEncoding();
    this.#reading().tape.copyAll();
    this.#settled = 0;
    this.#emitReady();
  }

  #emitReady(): void {
    const { tape } = this.#reading();
    if (tape.ready > 0) this.emit(tape.take(this.isBorrowed));
  }

  #end(errors: readonly unknown[]): void {
    if (errors.length > 0) throw errors[0];
    this.#emitAll();
    this.finish();
  }

  /** The rows above an error arrive before it. */
  protected override fail(error: unknown): void {
    if (this.#group) this.#settle(endOfRecords(rangeOf(this.#group)!, Math.max(0, this.#next - 1)));

    if (!this.finished && this.#output?.isSound) this.#emitSettled();
    super.fail(error);
  }
}

/** The caller may change a record's date in place, and the cell must still know what it was. */
function withOwnDates(values: ColumnData | undefined): ColumnData | undefined {
  const list = values as unknown[] | undefined;
  if (!list?.some((value) => value instanceof Date)) return values;
  return list.map((value) => value instanceof Date ? new Date(+value) : value);
}
