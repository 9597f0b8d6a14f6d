import { MISFIT } from "../../core/types/cell_reader.ts";
import { Provenance, ProvenanceField } from "../../core/rows/provenance.ts";
import { isBlankRecord, quotedCells } from "../../core/rows/blank_records.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { rowBuilderSource } from "./_row_builder_source.ts";
import { KernelPasses } from "./kernel_passes.ts";
import type { Plan, RowBuilder, RowRun } from "./plan.ts";
import { readCell, readCells } from "./read_cells.ts";

const MOST_CELLS = 4096;
const CACHE_SIZE = 64;

/** All that generated code may refer to, besides its plan. */
const HELPERS = {
  MISFIT,
  KernelPasses,
  Provenance,
  ProvenanceField,
  isBlankRecord,
  quotedCells,
  readCell,
  readCells,
};

type Factory = (plan: Plan, emit: Emit<never>, helpers: typeof HELPERS) => RowBuilder;

/** By source text. A factory that is used again keeps what the engine has learnt about it. */
const factories = new Map<string, Factory>();
let mayGenerate = true;

/** The row builder of the next run if it can take one, or else one that feeds it. */
export function rowBuilderFor<Row>(
  next: RowRun<Row> | undefined,
  emit: Emit<Row>,
  plan: Plan,
): RowBuilder | undefined {
  if (next?.rowBuilder) return next.rowBuilder(plan);
  if (!mayGenerate || plan.fields.length > MOST_CELLS) return undefined;
  const source = rowBuilderSource(
    plan,
    Object.keys(HELPERS),
  );
  let factory = factories.get(source);
  if (!factory) {
    try {
      factory = new Function("plan", "emit", "helpers", source) as Factory;
    } catch (error) {
      // Where generated code is forbidden, every row takes the general path.
      if (error instanceof SyntaxError) throw error;
      mayGenerate = false;
      return undefined;
    }
    if (factories.size === CACHE_SIZE) factories.clear();
    factories.set(source, factory);
  }
  return factory(plan, emit, HELPERS);
}
