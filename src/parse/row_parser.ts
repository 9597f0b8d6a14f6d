import { countFilled } from "../cells/kinds.ts";
import type { RowBuilder, RowRun } from "../fast/plan.ts";
import { rowBuilderFor } from "../fast/row_builder.ts";
import type { Notice } from "../issues/csv_error.ts";
import { type Layout, type Origin, Provenance, withProvenance } from "../row/provenance.ts";
import { isBlankRecord, isEmptyLine, quotedFields } from "../row/records.ts";
import { ARRAY } from "../row/shape.ts";
import { Block, type RecordNotice } from "../scan/block.ts";
import type { Emit, Run } from "../stage/converter.ts";
import { describe } from "../values/inspect.ts";
import { FirstRecords } from "./_first_records.ts";
import { Inspector } from "./_inspector.ts";
import { originOf, Origins } from "./_origins.ts";
import type { Repairer } from "./_repair.ts";
import { Reporter } from "./_reporter.ts";
import { fieldOfSeveralLines, rowsInTitle, withTitleApart } from "./_runaway_quotes.ts";
import type { RowOptions } from "./options.ts";

/** Ordinary rows between one request for a row builder and the next. A short input never needs one. */
const BUILDER_INTERVAL = 16;
/** How often the records that a repair brings to light may be repaired in turn. */
const REPAIR_DEPTH = 8;

/** The last record that may be found to be a title with a stray quote. At least this many are held. */
const LAST_DAMAGED_TITLE = 16;

const NO_NOTICES: readonly RecordNotice[] = [];

/**
 * Turns blocks into rows. `#record` is the general path and says what a record means; ordinary
 * records go down a row builder, which does the same faster.
 */
export class RowParser implements Run<Block> {
  readonly borrows = true;
  readonly #options: RowOptions;
  readonly #isKept: boolean;
  readonly #emit: Emit<string[]>;
  readonly #next: RowRun<string[]> | undefined;
  readonly #skipsEmpty: boolean | "greedy";
  readonly #layout: Layout;
  readonly #reporter: Reporter;
  readonly #inspector: Inspector | undefined;
  readonly #origins = new Origins();
  #firstRecords: FirstRecords | undefined;
  #repairer: Repairer | undefined;
  /** Records that are still to be kept from `#firstRecords`, and those still to be skipped. */
  #unseen: number;
  #skip: number;
  #isTitle = false;
  /** The fields that a record should have, and how many of them trailing delimiters leave. */
  #width: number | undefined;
  #used = Infinity;
  /** The other width that a strict reader allows, for a delimiter at the end of every row. */
  #rowWidth: number | undefined;
  #rowBuilder: RowBuilder | undefined;
  #builderWidth = 0;
  #ordinaryRows = 0;

  constructor(
    options: RowOptions,
    isKept: boolean,
    emit: Emit<string[]>,
    next: RowRun<string[]> | undefined,
  ) {
    const { header = false, repair = false, skipRows = header ? "auto" : 0 } = options;
    this.#options = options;
    this.#isKept = isKept;
    this.#reporter = new Reporter(options);
    this.#inspector = options.onIssue && new Inspector();
    this.#emit = emit;
    this.#next = next;
    this.#skipsEmpty = options.skipEmptyLines ?? (header ? "greedy" : true);
    this.#layout = { fields: options.select };
    this.#skip = this.#unseen = skipRows === "auto" ? 0 : skipRows;
    if (header || repair || skipRows === "auto") {
      this.#firstRecords = new FirstRecords({
        findsTitle: skipRows === "auto",
        names: typeof header === "object" ? header : undefined,
        repairs: repair,
        findsRowWidth: options.strict === true && header !== false,
      });
    }
  }

  push(block: Block): void {
    if (!(block instanceof Block)) {
      throw new TypeError(`expected token blocks, not ${describe(block)}; put tokenize() first`);
    }
    let rest = block;
    for (let record = 0; record < rest.count && this.#mayBeTitle(rest, record); record++) {
      const title = withTitleApart(rest, record, record < this.#unseen);
      if (!title) continue;
      this.#take(rest.slice(0, record));
      this.#take(title);
      [rest, record] = [rest.slice(record + 1), -1];
    }
    this.#take(rest);
  }

  /** Whether a record of a damaged block is one to skip, or follows nothing but lone cells. */
  #mayBeTitle(block: Block, record: number): boolean {
    if (block.notices.length === 0) return false;
    if (record < this.#unseen) return true;
    if (!this.#firstRecords?.isInTitle || block.firstRecord + record > LAST_DAMAGED_TITLE) {
      return false;
    }
    return record === 0 || countFilled(block.cells(record - 1)) < 2;
  }

  #take(block: Block): void {
    const firstRecords = this.#firstRecords;
    const from = Math.min(this.#unseen, block.count);
    this.#unseen -= from;
    if (firstRecords && from < block.count) {
      if (!firstRecords.add(block, from)) return void firstRecords.blocks.push(block.copy());
      this.end();
    }
    this.#block(block, this.#origins.of(block), 0);
  }

  /** Reads the first records, if they are still held. */
  end(): void {
    const firstRecords = this.#firstRecords;
    if (!firstRecords) return;
    this.#firstRecords = undefined;
    const { skip, used, rowWidth, repairer } = firstRecords.findings;
    const { header } = this.#options;
    this.#skip += skip;
    this.#isTitle = skip > 0;
    this.#repairer = repairer;
    this.#rowWidth = rowWidth;
    this.#width = typeof header === "object" ? header.length : repairer?.width || undefined;
    if (header && used > 0) this.#used = typeof header === "object" ? header.length : used;
    for (const block of firstRecords.blocks) this.#block(block, this.#origins.of(block), 0);
  }

  halt(): void {
    this.end();
  }

  /** `depth` counts the repairs that led to this block. */
  #block(block: Block, origin: Origin, depth: number): void {
    const { count, notices } = block;
    for (let record = 0, nextNotice = 0, doubtful = -1; record < count; record++) {
      const faulty = notices[nextNotice]?.index ?? count;
      if (this.#rowBuilder && record < faulty && !this.#reporter.awaitsRecord) {
        if (doubtful < record) {
          doubtful = this.#inspector?.nextDoubtful(block, record, count, this.#width!) ?? count;
        }
        record = this.#rowBuilder(block, origin, record, Math.min(faulty, doubtful));
      }
      if (record === count) break;
      const firstNotice = nextNotice;
      while (notices[nextNotice]?.index === record) nextNotice++;
      const own = nextNotice > firstNotice ? notices.slice(firstNotice, nextNotice) : NO_NOTICES;
      // The first record of a repaired block is the one that was repaired.
      this.#record(block, origin, record, own, record === 0 && depth > 0 ? REPAIR_DEPTH : depth);
    }
  }

  #record(
    block: Block,
    origin: Origin,
    record: number,
    notices: readonly RecordNotice[],
    depth: number,
  ) {
    if (this.#skip > 0) return this.#skipRecord(block, record, notices);
    const isSkipped = this.#skipsEmpty === "greedy"
      ? isBlankRecord(block, record)
      : this.#skipsEmpty && isEmptyLine(block, record);
    if (isSkipped) return this.#skipBlank(block, record, notices);
    this.#reporter.recordFollows();
    if (block.firstRecord + record === 1) this.#reporter.path(block, record);

    const width = block.width(record);
    const row = block.cells(record);
    while (row.length > this.#used && row.at(-1) === "") row.pop();
    this.#width ??= width;
    const fits = width === this.#width ||
      row.length === this.#used && (!this.#options.strict || width === this.#rowWidth);
    const mayRepair = this.#repairer && depth < REPAIR_DEPTH && (!fits || notices.length > 0);
    if (mayRepair && this.#repair(block, record, notices, depth)) return;
    this.#reporter.report(block, record, this.#withDoubts(block, record, notices));
    if (!fits) this.#reporter.width(block, record, this.#width);

    const { select } = this.#options;
    const quoting = quotedFields(block, record);
    const number = block.firstRecord + record;
    this.#emit(withProvenance(
      select ? select.map((field) => row[field] ?? "") : row,
      new Provenance(
        origin,
        block.start(record),
        block.line(record),
        number,
        quoting,
        this.#layout,
      ),
    ));
    const isOrdinary = fits && notices.length === 0 && row.length === Math.min(width, this.#used);
    if (
      isOrdinary && width !== this.#builderWidth && ++this.#ordinaryRows % BUILDER_INTERVAL === 0
    ) {
      this.#askForBuilder(block, width, row.length);
    }
  }

  #withDoubts(block: Block, record: number, notices: readonly Notice[]): readonly Notice[] {
    const found = this.#inspector?.inspect(block, record, this.#width!) ?? [];
    // Damaged quotes have been reported as such.
    const isDamaged = notices.some(({ code }) => code.endsWith("_quote"));
    const doubts = found.filter(({ code }) => code !== "suspect_quote" || !isDamaged);
    return doubts.length > 0
      ? [...notices, ...doubts].sort((a, b) => a.offset - b.offset)
      : notices;
  }

  #askForBuilder({ decimal }: Block, width: number, used: number): void {
    const fields = this.#options.select ?? Array.from({ length: used }, (_, field) => field);
    if (fields.some((field) => field >= used)) return;
    const skipsBlank = this.#skipsEmpty === "greedy" || this.#skipsEmpty && width === 1;
    const isKept = this.#isKept;
    // Where all rows are kept, only those whose provenance could change their typing pay for it.
    const provenanceOn = isKept && decimal === "." ? "quoted" : "all";
    const plan = { width, used, skipsBlank, fields, decimal, isKept, provenanceOn } as const;
    this.#rowBuilder = rowBuilderFor(this.#next, this.#emit, {
      ...plan,
      shape: ARRAY,
      layout: this.#layout,
    });
    this.#builderWidth = this.#rowBuilder ? width : 0;
  }

  #skipRecord(block: Block, record: number, notices: readonly RecordNotice[]): void {
    this.#skip--;
    // Damage in a skipped record matters only if it may have drawn rows into it.
    const field = fieldOfSeveralLines(block, record);
    const matters = ({ code }: Notice) =>
      code === "ambiguous" || field !== undefined && code.endsWith("_quote");
    const told: Notice[] = notices.filter(matters);
    if (told.length === 0 && field !== undefined) told.push(...rowsInTitle(block, record, field));
    if (told.length > 0) this.#reporter.tell(block, record, told);
    if (this.#isTitle) this.#reporter.title(block, record);
  }

  #skipBlank(block: Block, record: number, notices: readonly RecordNotice[]): void {
    this.#reporter.report(block, record, notices);
    const width = block.width(record);
    if (width === 1 || this.#width === undefined) return;
    const { strict, skipEmptyLines } = this.#options;
    if (strict && width !== this.#width && width !== this.#rowWidth) {
      this.#reporter.width(block, record, this.#width);
    }
    if (skipEmptyLines === undefined) this.#reporter.emptyRow(block, record);
  }

  #repair(block: Block, record: number, notices: readonly RecordNotice[], depth: number): boolean {
    const repair = this.#repairer!.repair(block, record, notices);
    if (!repair) return false;
    // Faults in quoting are found anew in the record as it is read again.
    this.#reporter.report(block, record, notices.filter(({ code }) => !code.endsWith("_quote")));
    this.#reporter.repair(block, record, repair);
    const mended = repair.block;
    const origin = mended.text === block.text ? this.#origins.of(mended) : originOf(mended);
    this.#block(mended, origin, depth + 1);
    return true;
  }
}
