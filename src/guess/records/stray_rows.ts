import type { Block } from "../../core/tokens/block.ts";
import { BlockLabeller } from "../tables/block_labeller.ts";
import type { Givens, Label } from "../tables/labeller.ts";
import type { FineRole } from "../tables/role.ts";
import { sameItems } from "../../stream/helpers/strings.ts";
import type { Reporter } from "../../core/rows/reporter.ts";

const LOOKS: Partial<Record<FineRole, string>> = {
  note: "a note",
  total: "a total",
  subtotal: "a total of other records",
};

/** The problem of a record that is kept although it has this role. */
export function notData(role: FineRole, looks = LOOKS[role]): string {
  const advice = role === "subtotal"
    ? "leave it out before you add up the column"
    : 'pass table: 0, or table: "all", to read only data';
  return `this record looks like ${looks}, and is kept; ${advice}`;
}

/** Follows a reading that keeps every row, and tells of those that are no data. A run is told once. */
export class StrayRows {
  readonly #reporter: Reporter;
  readonly #labeller: BlockLabeller;
  /** Whether the row that the reader takes for names is still to come. */
  #awaitsHeader: boolean;
  #firstNames: readonly string[] | undefined;
  #last: Label | undefined;

  constructor(reporter: Reporter, givens: Givens) {
    this.#reporter = reporter;
    this.#awaitsHeader = typeof givens.header !== "object";
    this.#labeller = new BlockLabeller((block, label) => this.#see(block, label), givens);
  }

  push(block: Block, from: number, to: number): void {
    if (from < to) this.#labeller.push(block, from, to);
  }

  end(): void {
    this.#labeller.end();
  }

  #see(block: Block, label: Label): void {
    const { role, table, names } = label;
    if (role === "blank") return;
    if (table === 0) this.#firstNames ??= names;
    if (this.#awaitsHeader) return void (this.#awaitsHeader = false);
    const isNew = role !== this.#last?.role || table !== this.#last.table;
    this.#last = label;
    if (role === "data" || !isNew) return;
    const problem = notData(role, names && this.#looksOfHeader(names, table));
    this.#reporter.at(block, 0, "not_data", problem);
  }

  #looksOfHeader(names: readonly string[], table: number): string {
    if (table === 0) return "names or units of the columns";
    return sameItems(names, this.#firstNames) ? "the header again" : "the header of another table";
  }
}
