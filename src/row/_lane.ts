import type { Emit } from "../stream/_converter.ts";
import { laneSource } from "./_lane_source.ts";
import { isBlankRecord, quotedFields, quotingMatters, readCell, readCells } from "./_records.ts";
import { type Lane, MISFIT, type Plan, type RowRun } from "./_plan.ts";
import { Passes } from "./_passes.ts";
import { Provenance, Stamp } from "./_provenance.ts";

const MOST_CELLS = 4096;
const CACHE_SIZE = 64;

/** All that generated code may refer to, besides its plan. */
const HELPERS = {
  MISFIT,
  Passes,
  Provenance,
  Stamp,
  isBlankRecord,
  quotedFields,
  quotingMatters,
  readCell,
  readCells,
};

type Factory = (plan: Plan, emit: Emit<never>, helpers: typeof HELPERS) => Lane;

/** By source text. A factory that is used again keeps what the engine has learnt about it. */
const factories = new Map<string, Factory>();
let mayGenerate = true;

/** The lane of the next run if it can take one, or else one that feeds it. */
export function laneTo<Row>(
  next: RowRun<Row> | undefined,
  emit: Emit<Row>,
  plan: Plan,
): Lane | undefined {
  if (next?.express) return next.express(plan);
  if (!mayGenerate || plan.fields.length > MOST_CELLS) return undefined;
  const source = laneSource(next ? { ...plan, stamps: "all" } : plan, Object.keys(HELPERS));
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
