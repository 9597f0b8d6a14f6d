import type { Brief } from "../../core/brief.ts";
import { HEADER_SAMPLE } from "../../core/cells/header.ts";
import type { Draft } from "../../core/rows/draft.ts";
import { ARRAY } from "../../core/rows/shape.ts";
import type { Settled } from "../../core/settled.ts";
import type { Reader } from "../../core/types/cell_reader.ts";
import type { Column } from "../../core/types/column.ts";
import type { TypeOptions } from "../../core/types/options.ts";
import { RowTyper } from "../../core/types/row_typer.ts";
import type { Sample } from "../../core/types/sample.ts";
import type { Steps } from "../../stream/helpers/steps.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { type QuickReader, quickReader } from "../values/quick_reader.ts";
import { BlockSample, withKernel } from "./_block_sample.ts";
import { WholeSample } from "./_whole_sample.ts";
import type { Plan, RowBuilder, RowRun } from "./plan.ts";
import { builderFor, draftBuilder, looped } from "./row_builder.ts";

/** The types of more columns or rows may take long enough to hold up others. */
const MOST_COLUMNS_AT_ONCE = 32;
const MOST_ROWS_AT_ONCE = 2000;

/** The core's typer, which adds the reader of each column to a plan. */
export class FastTyper extends RowTyper implements RowRun<Draft> {
  readonly #next: RowRun<Draft> | undefined;
  /** A row builder may read a cell twice, which a user's function must not see. */
  readonly #isPure: boolean;

  readonly #quickReaders = new Map<Reader, QuickReader>();
  /** While the typing of the sample is put off: the rows that have come since. */
  #later: Draft[] | undefined;

  constructor(
    options: TypeOptions,
    brief: Brief,
    emit: Emit<Draft>,
    next: RowRun<Draft> | undefined,
    settled: Settled,
  ) {
    super(options, brief, emit, settled);
    const { types, transform } = options;
    const listed = typeof types === "object" ? Object.values(types) : [];
    this.#isPure = !transform && !listed.some((type) => typeof type === "function");

    this.#next = next;
  }

  override push(row: Draft): void {
    if (this.#later) this.#later.push(row);
    else super.push(row);
  }

  rowBuilder(plan: Plan): RowBuilder | undefined {
    if (!this.#isPure || plan.readers) return draftBuilder(plan, (row) => this.push(row));
    if (this.#later) return undefined;
    if (this.typed) return this.#typing(plan);
    // Whether arrays have a header shows in their first rows.
    const least = plan.shape === ARRAY ? HEADER_SAMPLE : 0;
    if (!this.sample || this.sample.rows.length < least) return undefined;
    let build: RowBuilder | undefined;
    return (block, origin, from, to) => {
      if (this.sample) {
        from = (this.sample as BlockSample).hold(block, origin, plan, from, to);
        if (this.sample.isComplete()) this.halt();
        if (this.sample || from === to) return from;
      }
      if (this.#later) return from;
      build ??= this.#typing(plan);
      return build ? build(block, origin, from, to) : from;
    };
  }

  protected override startSample(first: Draft): Sample {
    if (this.brief.wholeUpTo) return new WholeSample(first, this.options, this.brief);
    return new BlockSample(first, this.options);
  }

  protected override run(steps: Steps, sample: Sample): void {
    const isSmall = sample.width <= MOST_COLUMNS_AT_ONCE && sample.count <= MOST_ROWS_AT_ONCE;
    const { putOff } = this.brief;
    if (!putOff || isSmall) return super.run(steps, sample);
    this.#later = [];
    putOff(this.#catchUp(steps));
  }

  *#catchUp(steps: Steps): Steps {
    yield* steps;
    for (const row of this.#later!) yield this.pass(row);
    this.#later = undefined;
  }

  /** Held records go down the fast path too, unless one of their cells is to be told of. */
  protected override *passOn(sample: Sample): Steps {
    let build: RowBuilder | undefined;
    // Each part is let go as it is passed on, as all of a file may be held.
    const parts = (sample as BlockSample).parts.reverse();
    for (let part = parts.pop(); part; part = parts.pop()) {
      yield;
      if (!("block" in part)) {
        this.pass(part);
        continue;
      }
      const { origin, plan } = part;
      withKernel(part, (block) => {
        for (let record = 0; record < block.count; record++) {
          build ??= this.#typing(plan);
          if (build) record = build(block, origin, record, block.count);
          if (record < block.count) {
            looped(plan, (row) => this.pass(row))(block, origin, record, record + 1);
          }
        }
      });
    }
  }

  /** A reader keeps its stencils from one plan to the next. */
  #quickReaderOf({ reader, spelling }: Column): QuickReader | undefined {
    if (!reader) return undefined;
    const quick = this.#quickReaders.get(reader) ??
      quickReader(reader, spelling, this.typed!.conventions);
    this.#quickReaders.set(reader, quick);
    return quick;
  }

  #typing(plan: Plan): RowBuilder | undefined {
    const typed = this.typed!;
    const { shape, fields: { length } } = plan;
    const { decimal } = typed.conventions;
    const quick = typed.columnsOf(shape, length).slice(0, length)
      .map((column) => this.#quickReaderOf(column));
    // The kernel has room for one value in each field, and `select` may have named one twice.
    const hasTwins = new Set(plan.fields).size < length;
    const readers = hasTwins ? quick.map((reader) => reader && { read: reader.read }) : quick;
    const layout = this.layoutFor(plan.layout);
    return builderFor(this.#next, this.emit, { ...plan, layout, readers, decimal });
  }
}
