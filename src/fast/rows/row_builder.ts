import { type Draft, finish } from "../../core/rows/draft.ts";
import { ProvenanceField, provenanceIn, quotedCells } from "../../core/rows/provenance.ts";
import { MISFIT } from "../../core/types/cell_reader.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { kernelOf } from "../kernel/kernel.ts";
import { rowBuilderSource } from "./_row_builder_source.ts";
import { ColumnPass } from "./column_pass.ts";
import { type Plan, type RowBuilder, type RowRun, stripOf } from "./plan.ts";
import { readCell, textOf } from "./read_cells.ts";

/** Past this many cells a function is too long to be optimised. */
const MOST_UNROLLED = 48;
/** Records that a loop builds before it is worth generating code for the rest. */
const WORTH_GENERATING = 16;
const CACHE_SIZE = 64;

/** All that generated code may refer to, besides its plan. */
const HELPERS = { MISFIT, ProvenanceField, quotedCells, readCell, textOf };

type Factory = (plan: Plan, emit: Emit<object>, helpers: typeof HELPERS) => RowBuilder;

/** By source text. A factory that is used again keeps what the engine has learnt about it. */
const factories = new Map<string, Factory>();
let mayGenerate = true;

/** The row builder of the next run if it can take one, or else one that feeds it. */
export function builderFor(
  next: RowRun<Draft> | undefined,
  emit: Emit<Draft>,
  plan: Plan,
): RowBuilder | undefined {
  return next?.rowBuilder ? next.rowBuilder(plan) : draftBuilder(plan, emit);
}

export function draftBuilder(plan: Plan, emit: Emit<Draft>): RowBuilder {
  return withPasses(plan, looped(plan, emit));
}

/** Builds the rows that the caller gets. */
export function finishedBuilder(plan: Plan, emit: Emit<object>): RowBuilder {
  let build = looped(plan, (draft) => emit(finish(draft)));
  let left = plan.fields.length > MOST_UNROLLED ? Infinity : WORTH_GENERATING;
  return withPasses(plan, (block, origin, from, to) => {
    if ((left -= to - from) < 0) {
      left = Infinity;
      build = generated(plan, emit) ?? build;
    }
    return build(block, origin, from, to);
  });
}

/** Has the kernel flag each record once, before it is built. */
function withPasses(plan: Plan, build: RowBuilder): RowBuilder {
  if (!plan.readers && !plan.isKept) return build;
  const passes = plan.fields.map(() => new ColumnPass());
  let flagged = 0;
  return (block, origin, from, to) => {
    if (block.owner && block.firstRecord + from >= flagged) {
      flagged = block.firstRecord + to;
      kernelOf(block)!.makeRoomForRepeats();
      passes.forEach((pass, at) =>
        pass.run(stripOf(plan, block, from, at), to - from, plan.isKept)
      );
    }
    return build(block, origin, from, to);
  };
}

function looped({ fields, readers, shape, layout }: Plan, emit: Emit<Draft>): RowBuilder {
  return (block, origin, from, to) => {
    for (let record = from; record < to; record++) {
      const first = block.firstField(record);
      const cells = new Array<unknown>(fields.length);
      for (let at = 0; at < fields.length; at++) {
        const field = first + fields[at]!;
        const reader = readers?.[at];
        const cell = cells[at] = reader ? readCell(block, field, reader) : textOf(block, field);
        if (cell === MISFIT) return record;
      }
      emit({ cells, shape, provenance: provenanceIn(block, record, origin, layout) });
    }
    return to;
  };
}

/** Gives nothing where generated code is forbidden. */
function generated(plan: Plan, emit: Emit<object>): RowBuilder | undefined {
  if (!mayGenerate) return undefined;
  const source = rowBuilderSource(plan, Object.keys(HELPERS));
  let factory = factories.get(source);
  if (!factory) {
    try {
      factory = new Function("plan", "emit", "helpers", source) as Factory;
    } catch (error) {
      if (error instanceof SyntaxError) throw error;
      mayGenerate = false;
      return undefined;
    }
    if (factories.size === CACHE_SIZE) factories.clear();
    factories.set(source, factory);
  }
  return factory(plan, emit, HELPERS);
}
