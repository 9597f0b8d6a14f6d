// The later row stages, each of which adds to a plan what it would do to an ordinary record.

import type { Brief } from "../../core/brief.ts";
import { type Draft, draftRows, finishRows } from "../../core/rows/draft.ts";
import type { Settled } from "../../core/settled.ts";
import { HeaderFinder, type HeaderSettings } from "../../guess/records/header_finder.ts";
import type { Converter, Emit } from "../../stream/stages/converter.ts";
import type { Plan, RowBuilder, RowRun } from "./plan.ts";
import { builderFor, finishedBuilder } from "./row_builder.ts";

export class FastNamer extends HeaderFinder implements RowRun<Draft> {
  readonly #emit: Emit<Draft>;
  readonly #next: RowRun<Draft> | undefined;

  constructor(
    options: HeaderSettings,
    brief: Brief,
    emit: Emit<Draft>,
    next: RowRun<Draft> | undefined,
    settled: Settled,
  ) {
    super(options, brief, emit, settled);
    this.#emit = emit;
    this.#next = next;
  }

  rowBuilder(plan: Plan): RowBuilder | undefined {
    const { fields, readers } = plan;
    const { namer } = this;
    const { columns, selected } = namer;
    if (!columns || namer.checksWidth(fields.length)) return undefined;
    const isCovered = selected?.every((at) => at < fields.length) ?? fields.length >= columns.width;
    if (!isCovered) return undefined;
    const shape = namer.shapeFor(fields.length);
    const build = builderFor(this.#next, this.#emit, {
      ...plan,
      shape,
      layout: namer.layoutFor(plan.layout, shape),
      ...selected && { fields: selected.map((at) => fields[at]!) },
      ...selected && readers && { readers: selected.map((at) => readers[at]) },
    });
    return build && ((block, origin, from, to) => {
      const end = build(block, origin, from, to);
      columns.padding.earn((end - from) * fields.length);
      return end;
    });
  }
}

/** `finishRows`, which ends a plan unless the next stage takes it up. */
export const finishing: Converter<Draft, object> = (
  emit,
  next: RowRun<object> | undefined,
  settled,
) => ({
  ...finishRows(emit, next, settled),
  rowBuilder: (plan: Plan) =>
    next?.rowBuilder ? next.rowBuilder(plan) : finishedBuilder(plan, emit),
});

/** `draftRows`, which lets a plan pass. */
export function drafting(check: (row: object) => void): Converter<object, Draft> {
  return (emit, next, settled) => ({
    ...draftRows(check)(emit, next, settled),
    rowBuilder: (plan: Plan) => builderFor(next, emit, plan),
  });
}
