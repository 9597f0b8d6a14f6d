import { type Draft, finish } from "../../core/rows/draft.ts";
import { FINDERS, ProvenanceField, provenanceIn, quotedCells } from "../../core/rows/provenance.ts";
import { ARRAY } from "../../core/rows/shape.ts";
import { MISFIT } from "../../core/types/cell_reader.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { Adopter } from "../../stream/stages/trace.ts";
import { kernelOf } from "../kernel/kernel.ts";
import { moved, rowBuilderSource } from "./_row_builder_source.ts";
import { ColumnPass, LEAST_FOR_REPEATS } from "./column_pass.ts";
import { type Plan, type RowBuilder, type RowRun, stripOf } from "./plan.ts";
import { readCell, textOf } from "./read_cells.ts";

/** Past this many cells a function is too long to be optimised. */
const MOST_UNROLLED = 48;
/** Records that a loop builds before it is worth generating code for the rest. */
const WORTH_GENERATING = 16;
/** A short table earns its code by being read again and again, which gives this many calls. */
const SHORT_RUNS = 17;
const CACHE_SIZE = 64;

/** The most shapes that get a private field of their own. Each makes `provenanceOf` a little slower. */
const MOST_OWN_FIELDS = 32;

/** All that generated code may refer to, besides its plan. */
const HELPERS = { Adopter, FINDERS, MISFIT, ProvenanceField, moved, quotedCells, readCell, textOf };

/**
 * A row builder for all the plans of one key. It is no closure over its plan, since the engine
 * inlines the row's private field only into a function of which there is just one.
 */
type Generated = (plan: Plan, emit: Emit<object>, ...records: Parameters<RowBuilder>) => number;

/** Code that is used again keeps what the engine has learnt about it. */
const generated = new Map<string, Generated>();
let mayGenerate = true;
let shortRuns = 0;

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
  if (plan.fields.length > MOST_UNROLLED) return withPasses(plan, build);
  const key = keyOf(plan);
  const known = generated.get(key);
  if (known) return withPasses(plan, known.bind(undefined, plan, emit));

  let records = 0;
  let hasTried = false;
  return withPasses(plan, (block, origin, from, to) => {
    records += to - from;
    if (!hasTried && isWorthGenerating(records)) {
      hasTried = true;
      const code = generate(plan, key);
      if (code) build = code.bind(undefined, plan, emit);
    }
    return build(block, origin, from, to);
  });
}

function isWorthGenerating(records: number): boolean {
  if (records > WORTH_GENERATING) return true;
  shortRuns++;
  return shortRuns % SHORT_RUNS === 0;
}

/** All of a plan that its code depends on. */
function keyOf({ shape, fields, used, readers }: Plan): string {
  const ways = readers?.map((reader) => reader && `${reader.shortcut}${reader.isWary}`);
  return `${used} ${fields} ${ways} ${shape.keys ? JSON.stringify(shape.keys) : shape === ARRAY}`;
}

/** Has the kernel flag each record once, before it is built. */
function withPasses(plan: Plan, build: RowBuilder): RowBuilder {
  if (!plan.readers && !plan.isKept) return build;
  let passes: ColumnPass[] | undefined;
  /** The number of the first record that the kernel has not gone over. */
  let flagged = 0;
  return (block, origin, from, to) => {
    const mayGain = plan.readers || block.firstRecord + to >= LEAST_FOR_REPEATS;
    if (mayGain && block.owner && block.firstRecord + from >= flagged) {
      flagged = block.firstRecord + to;
      kernelOf(block)!.makeRoomForRepeats();
      passes ??= plan.fields.map(() => new ColumnPass());
      passes.forEach((pass, at) =>
        pass.run(stripOf(plan, block, from, at), to - from, plan.isKept)
      );
    }
    return build(block, origin, from, to);
  };
}

export function looped({ fields, readers, shape, layout }: Plan, emit: Emit<Draft>): RowBuilder {
  return (block, origin, from, to) => {
    for (let record = from; record < to; record++) {
      const first = block.firstField(record);
      const cells = new Array<unknown>(fields.length);
      for (let at = 0; at < fields.length; at++) {
        const field = first + fields[at]!;
        const reader = readers?.[at];
        const cell = reader ? readCell(block, field, reader) : textOf(block, field);
        if (cell === MISFIT) return record;
        cells[at] = cell;
      }
      emit({ cells, shape, provenance: provenanceIn(block, record, origin, layout) });
    }
    return to;
  };
}

/** Gives nothing where generated code is forbidden. */
function generate(plan: Plan, key: string): Generated | undefined {
  if (!mayGenerate) return undefined;
  const source = rowBuilderSource(plan, FINDERS.length < MOST_OWN_FIELDS);
  try {
    const code = new Function(...Object.keys(HELPERS), source)(...Object.values(HELPERS));
    if (generated.size === CACHE_SIZE) generated.clear();
    generated.set(key, code);
    return code;
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    mayGenerate = false;
    return undefined;
  }
}
