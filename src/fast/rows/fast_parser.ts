import type { Brief } from "../../core/brief.ts";
import { isSkipped, type Skipping, skippingOf } from "../../core/rows/blank_records.ts";
import type { Draft } from "../../core/rows/draft.ts";
import type { RowSettings } from "../../core/rows/options.ts";
import { ARRAY } from "../../core/rows/shape.ts";
import { checkBlock } from "../../core/rows/skip_rows.ts";
import { StreamParser } from "../../core/rows/stream_parser.ts";
import { fits } from "../../core/rows/widths.ts";
import type { Settled } from "../../core/settled.ts";
import type { Block } from "../../core/tokens/block.ts";
import { FIELD_END, FIELD_SIZE } from "../../core/tokens/layout.ts";
import { noticesBefore } from "../../core/tokens/records.ts";
import { Inspector } from "../../guess/records/inspector.ts";
import { times } from "../../stream/helpers/numbers.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { kernelOf } from "../kernel/kernel.ts";
import type { Plan, RowBuilder, RowRun } from "./plan.ts";
import { builderFor } from "./row_builder.ts";

/** Rows between one request for a row builder and the next, once the first few have been refused. */
const BUILDER_INTERVAL = 16;

/** The core's parser, with a row builder for the records that are ordinary. */
export class FastParser extends StreamParser {
  readonly #inspector: Inspector;
  readonly #next: RowRun<Draft> | undefined;
  readonly #isKept: boolean;
  readonly #skipping: Skipping;
  #plan: Plan | undefined;
  #builder: RowBuilder | undefined;
  #rows = 0;

  constructor(
    options: RowSettings,
    brief: Brief,
    emit: Emit<Draft>,
    next: RowRun<Draft> | undefined,
    settled: Settled,
  ) {
    const inspector = new Inspector(options, brief);
    super(options, brief, { emit, settled, reporter: inspector });
    this.#inspector = inspector;
    this.#next = next;
    this.#isKept = brief.keepsRows === true;
    this.#skipping = skippingOf(options);
  }

  override push(block: Block): void {
    const { count } = checkBlock(block);
    // Both are found once for many records: where the ordinary ones end, and the next with a notice.
    let end = 0;
    let doubtful = -1;
    for (let record = 0; record < count; record++) {
      if (this.#builder) {
        const plan = this.#plan!;
        if (doubtful < record) doubtful = this.#nextDoubtful(block, record);
        if (end <= record) end = ordinaryEnd(block, record, doubtful, plan, this.#skipping);
        if (end > record) {
          record = this.#builder(block, this.parts.originOf(block, record, end), record, end);
        }
        if (record === count) break;
      }
      // A blank record leaves something to tell at the next.
      if (isSkipped(block, record, this.#skipping)) {
        doubtful = -1;
        end = -1;
      }
      if (block.text === "") super.push(block.slice(record, record + 1).withText());
      else super.push(block, record, record + 1);
      this.#considerBuilder(block, record);
    }
  }

  /** The first record from this one on that has a notice, or may get one. */
  #nextDoubtful(block: Block, from: number): number {
    const { notices, count, syntax, scanner } = block;
    // Any record of a dump may hold a null, unless the kernel has found no backslash in it.
    if (syntax.backslashes && scanner === "portable") return from;
    const faulty = notices[noticesBefore(notices, from)]?.index ?? count;
    return this.#inspector.nextDoubtful(block, from, faulty, this.widths!.width!);
  }

  /** Asks the later stages for a builder of records like this one. */
  #considerBuilder(block: Block, record: number): void {
    const widths = this.widths!;
    const width = block.width(record);
    if (width === this.#plan?.width || !fits(block, record, widths, this.options.strict)) return;
    const used = Math.min(width, widths.used ?? width);
    if (ordinaryEnd(block, record, record + 1, { width, used }, this.#skipping) === record) return;
    this.#rows++;
    if (this.#rows > 2 && this.#rows % BUILDER_INTERVAL !== 0) return;
    const fields = this.options.select ?? times(used, (field) => field);
    if (fields.some((field) => field >= used)) return;
    const { layout } = this;
    const { decimal } = block.syntax;
    const plan = { width, used, fields, decimal, layout, shape: ARRAY, isKept: this.#isKept };
    this.#builder = builderFor(this.#next, this.parts.emit, plan);
    this.#plan = this.#builder && plan;
  }
}

/**
 * Where a run of ordinary records ends: those of the usual width, with nothing beyond the columns
 * in use, that are not skipped. Every fast path takes only these. The function takes nothing that
 * belongs to one run, so the engine keeps its optimised code between runs.
 */
function ordinaryEnd(
  block: Block,
  from: number,
  to: number,
  { width, used }: Pick<Plan, "width" | "used">,
  skipping: Skipping,
): number {
  let end = block.endOfWidth(from, to, width);
  if (used < width) end = vacantEnd(block, from, end, used);
  const mayBeSkipped = width === 1 ? skipping : skipping === "greedy";
  if (!mayBeSkipped) return end;
  for (let record = from; record < end; record++) {
    record = nextBlankStart(block, record, end);
    if (record < end && isSkipped(block, record, skipping)) return record;
  }
  return end;
}

/** The first record that has something in a field from `used` on. */
function vacantEnd(block: Block, from: number, to: number, used: number): number {
  for (let record = from; record < to; record++) {
    const end = block.firstField(record + 1);
    for (let field = block.firstField(record) + used; field < end; field++) {
      if (!block.isVacant(field)) return record;
    }
  }
  return to;
}

/** The first record whose first field is empty, or starts with a space. */
function nextBlankStart(block: Block, from: number, to: number): number {
  const kernel = kernelOf(block);
  if (kernel?.hasFilledStarts) return to;
  const { fields } = block;
  const width = block.width(from);
  let entry = FIELD_SIZE * block.firstField(from);
  for (let record = from; record < to; record++, entry += FIELD_SIZE * width) {
    const start = fields[entry]!;
    if (start === fields[entry + FIELD_END] || block.charCodeAt(start) <= 32) return record;
  }
  return to;
}
