import type { Draft } from "../../core/rows/draft.ts";
import type { Settled } from "../../core/rows/settled.ts";
import type { TypeSettings } from "../../core/types/options.ts";
import { RowTyper } from "../../core/types/row_typer.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import type { Plan, RowBuilder, RowRun } from "./plan.ts";
import { builderFor, draftBuilder } from "./row_builder.ts";

/** The core's typer, which adds the reader of each column to a plan. */
export class FastTyper extends RowTyper implements RowRun<Draft> {
  readonly #handOn: (plan: Plan) => RowBuilder | undefined;
  /** A row builder may read a cell twice, which a user's function must not see. */
  readonly #isPure: boolean;

  constructor(
    options: TypeSettings,
    emit: Emit<Draft>,
    next: RowRun<Draft> | undefined,
    settled: Settled,
  ) {
    super(options, emit, settled);
    const { types, transform } = options;
    const listed = typeof types === "object" ? Object.values(types) : [];
    this.#isPure = !transform && !listed.some((type) => typeof type === "function");
    this.#handOn = (plan) => builderFor(next, emit, plan);
  }

  rowBuilder(plan: Plan): RowBuilder | undefined {
    if (!this.#isPure || plan.readers) return draftBuilder(plan, (row) => this.push(row));
    const { typed } = this;
    if (!typed) return undefined;
    const { shape, fields: { length } } = plan;
    const readers = typed.columnsOf(shape, length).slice(0, length).map(({ reader }) => reader);
    return this.#handOn({ ...plan, readers, decimal: typed.decimal });
  }
}
