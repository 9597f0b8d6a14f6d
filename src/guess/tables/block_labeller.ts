import { quotedCells } from "../../core/rows/row_group.ts";
import type { Block } from "../../core/tokens/block.ts";
import { isUnclosed } from "../../core/tokens/quote_faults.ts";
import type { Quoting } from "./_line.ts";
import { Labeller, type RowLabel } from "./labeller.ts";
import type { Givens, TableFacts } from "./roles.ts";

/** Without sums, a total with the averages below it passes for plain rows. */
const MOST_CLOSING_ROWS = 4;

/** A block, or what is left of it, for as long as some of its records wait for their role. */
interface Holder {
  block: Block;
  /** The index that the first of its records had in the block as it came. */
  offset: number;
}

/** Neighbouring records that have the same label. */
interface Neighbours {
  readonly holder: Holder;
  readonly label: RowLabel;
  readonly from: number;
  to: number;
}

/** Labels the records of blocks, and gives them on as slices in which all have the same label. */
export class BlockLabeller {
  /** The record of the last block at which a role was last decided. */
  position = 0;
  readonly #emit: (block: Block, label: RowLabel) => void;
  readonly labeller: Labeller<readonly [Holder, number]>;
  /** How many rows at the end of a plain run are looked at all the same. */
  readonly #doubted: number;
  #neighbours: Neighbours | undefined;
  /** Stays set if whoever takes the slices throws, since nothing may follow an error. */
  #isBusy = false;

  constructor(
    emit: (block: Block, label: RowLabel) => void,
    givens: Givens & { readonly isCut?: boolean | undefined },
  ) {
    this.#emit = emit;
    this.#doubted = givens.start && !givens.isCut ? MOST_CLOSING_ROWS : 0;
    this.labeller = new Labeller(
      ([holder, record], label) => this.#extend(holder, record, record + 1, label),
      givens,
    );
  }

  /** How the table starts, once that has been found. */
  readonly tableFacts = (): TableFacts | undefined => {
    const { body } = this.labeller;
    return body && [body.header, body.sample].map((lines) => lines.map(({ cells }) => cells));
  };

  push(block: Block, from = 0, to = block.count): void {
    const labeller = this.labeller;
    const holder = { block, offset: 0 };
    this.#isBusy = true;
    for (let record = from; record < to; record++) {
      const plain = labeller.plainRows?.takeRecords(block, record, to) ?? record;
      const end = Math.max(record, plain - this.#doubted);
      if (end > record) this.#extend(holder, record, end, { role: "data", table: labeller.table });
      record = end;
      this.position = end;
      if (end < to) labeller.push(block.cells(end), quotingOf(block, end), [holder, end]);
    }
    this.#flush();
    holder.offset = Math.max(from, to - labeller.waiting);
    if (holder.offset < to) holder.block = block.slice(holder.offset, to).copy();
    this.#isBusy = false;
  }

  end(): void {
    if (this.#isBusy) return;
    this.#isBusy = true;
    this.labeller.end();
    this.#flush();
  }

  #extend(holder: Holder, from: number, to: number, label: RowLabel): void {
    const last = this.#neighbours;
    const goesOn = last?.holder === holder && last.label.table === label.table && isOrdinary(label);
    if (goesOn) last.to = to;
    else {
      this.#flush();
      this.#neighbours = { holder, label, from, to };
    }
    // Only data wait for more, so that when a row is told of does not depend on the chunks.
    if (!isOrdinary(label)) this.#flush();
  }

  #flush(): void {
    if (!this.#neighbours) return;
    const { holder: { block, offset }, label, from, to } = this.#neighbours;
    this.#neighbours = undefined;
    const part = block.slice(from - offset, to - offset);
    this.#emit(label.role === "data" ? part : part.withText(), label);
  }
}

function isOrdinary({ role, looksLike, doubt }: RowLabel): boolean {
  return role === "data" && !looksLike && !doubt;
}

function quotingOf(block: Block, record: number): Quoting {
  return {
    cells: quotedCells(block, record),
    isBroken: block.noticesOf(record).some((notice) =>
      isUnclosed(notice) || notice.kind === "lone quote"
    ),
  };
}
