import { WRAPPED } from "../cells/kinds.ts";
import type { RowBuilder, RowRun } from "../../fast/rows/plan.ts";
import { rowBuilderFor } from "../../fast/rows/row_builder.ts";
import type { Bypass } from "../tokens/bypass.ts";
import type { Notice } from "../issues/csv_error.ts";
import { type Layout, type Origin, Provenance, sizeOf, withProvenance } from "./provenance.ts";
import { cellsWithNulls, isBlankRecord, isEmptyLine, quotedCells } from "./blank_records.ts";
import { ARRAY } from "./shape.ts";
import { Block, type RecordNotice } from "../tokens/block.ts";
import type { Emit, Run } from "../../stream/stages/converter.ts";
import { describe } from "../../stream/helpers/inspect.ts";
import { DamagedTitles } from "../../guess/records/_damaged_titles.ts";
import { FirstRecords } from "./first_records.ts";
import { Inspector } from "../../guess/records/inspector.ts";
import { originOf, Origins } from "./origins.ts";
import { type Outlines, Repairer } from "../../guess/records/_repairer.ts";
import { Reporter } from "./reporter.ts";
import { StrayRows } from "../../guess/records/stray_rows.ts";
import type { RowFacts, RowSettings } from "../../guess/records/settings.ts";

/** Ordinary rows between one request for a row builder and the next. A short input never needs one. */
const BUILDER_INTERVAL = 16;
/** How often the records that a repair brings to light may be repaired in turn. */
const REPAIR_DEPTH = 8;

const NO_NOTICES: readonly RecordNotice[] = [];

/**
 * Turns blocks into rows. `#record` is the general path and says what a record means; ordinary
 * records go down a row builder, which does the same faster.
 */
export class RowParser implements Run<Block> {
  readonly borrows = true;
  readonly #options: RowSettings;
  readonly #isKept: boolean;
  readonly #emit: Emit<string[]>;
  readonly #next: RowRun<string[]> | undefined;
  readonly #skipsEmpty: boolean | "greedy";
  readonly #layout: Layout;
  readonly #reporter: Reporter;
  readonly #inspector: Inspector | undefined;
  readonly #strays: StrayRows | undefined;
  readonly #titles: DamagedTitles;
  readonly #origins = new Origins();
  #firstRecords: FirstRecords | undefined;
  #repairer: Repairer | undefined;
  /** Records that are still to be kept from `#firstRecords`, and those still to be skipped. */
  #unseen: number;
  #skip: number;
  #isTitle = false;
  /** As in `RowFacts`. */
  #width: number | undefined;
  #used = Infinity;
  #rowWidth: number | undefined;
  #outlines: Outlines | undefined;
  #rowBuilder: RowBuilder | undefined;
  #builderWidth = 0;
  #ordinaryRows = 0;

  constructor(
    options: RowSettings,
    isKept: boolean,
    emit: Emit<string[]>,
    next: RowRun<string[]> | undefined,
  ) {
    const { header = false, repair = false, skipRows = header ? "auto" : 0 } = options;
    this.#options = options;
    this.#isKept = isKept;
    this.#reporter = new Reporter(options);
    this.#inspector = options.onIssue && new Inspector();
    const isTable = options.table !== undefined;
    const { knownNames, rowFacts } = options;
    this.#reporter.names ??= header ? knownNames : undefined;
    if (header && options.onIssue && !isTable) {
      const givens = { header: knownNames ?? header, hasNoTitle: rowFacts !== undefined };
      this.#strays = new StrayRows(this.#reporter, givens);
    }
    this.#emit = emit;
    this.#next = next;
    // In a dump, an empty line is a row of one empty string.
    this.#skipsEmpty = options.skipEmptyLines ??
      (options.backslashes ? false : header || isTable ? "greedy" : true);
    this.#layout = { fields: options.select };
    this.#skip = this.#unseen = skipRows === "auto" ? 0 : skipRows;
    this.#titles = new DamagedTitles(this.#skip, skipRows === "auto");
    if (rowFacts) this.#adopt(rowFacts);
    else if (header || repair || skipRows === "auto") {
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
    this.#titles.mend(block, (part) => this.#take(part));
  }

  /** Whoever listens for issues needs every record to be looked at. */
  bypass(): Bypass | undefined {
    return this.#rowBuilder && !this.#options.onIssue ? {} : undefined;
  }

  #take(block: Block): void {
    const firstRecords = this.#firstRecords;
    const from = Math.min(this.#unseen, block.count);
    this.#unseen -= from;
    if (firstRecords && from < block.count) {
      if (!firstRecords.add(block, from)) return void firstRecords.blocks.push(block.copy());
      this.#readFirstRecords();
    }
    this.#block(block, this.#origins.of(block), 0);
  }

  end(): void {
    this.#readFirstRecords();
    this.#strays?.end();
  }

  #readFirstRecords(): void {
    const firstRecords = this.#firstRecords;
    if (!firstRecords) return;
    this.#firstRecords = undefined;
    const { skip, used, rowWidth, outlines } = firstRecords.findings;
    const { header } = this.#options;
    this.#skip += skip;
    this.#isTitle = skip > 0;
    const named = typeof header === "object" ? header.length : 0;
    const width = named || outlines?.length || undefined;
    this.#adopt({
      width,
      used: header && used > 0 ? named || used : undefined,
      rowWidth,
      outlines,
    });
    for (const block of firstRecords.blocks) this.#block(block, this.#origins.of(block), 0);
  }

  #adopt({ width, used = Infinity, rowWidth, outlines }: RowFacts): void {
    [this.#width, this.#used, this.#rowWidth, this.#outlines] = [width, used, rowWidth, outlines];
    this.#repairer = outlines && new Repairer(outlines);
  }

  #tellFacts(): void {
    const [width, rowWidth, outlines] = [this.#width, this.#rowWidth, this.#outlines];
    const used = Number.isFinite(this.#used) ? this.#used : undefined;
    this.#options.onRowFacts?.({ width, used, rowWidth, outlines });
  }

  halt(): void {
    this.end();
  }

  /** `depth` counts the repairs that led to this block. */
  #block(block: Block, origin: Origin, depth: number): void {
    const { count, notices } = block;
    // The kernel leaves every record that has a backslash to the portable scanner.
    const mayHoldNulls = block.syntax.backslashes && block.scanner === "portable";
    const strays = depth === 0 ? this.#strays : undefined;
    for (let record = 0, nextNotice = 0, doubtful = -1; record < count; record++) {
      const from = record;
      const faulty = notices[nextNotice]?.index ?? count;
      if (this.#rowBuilder && !mayHoldNulls && record < faulty && !this.#reporter.awaitsRecord) {
        if (doubtful < record) {
          doubtful = this.#inspector?.nextDoubtful(block, record, count, this.#width!) ?? count;
        }
        record = this.#rowBuilder(block, origin, record, Math.min(faulty, doubtful));
      }
      if (this.#skip === 0) strays?.push(block, from, Math.min(record + 1, count));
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
    if (this.#skip > 0) return this.#skipRecord(block, record);
    const isSkipped = this.#skipsEmpty === "greedy"
      ? isBlankRecord(block, record)
      : this.#skipsEmpty && isEmptyLine(block, record);
    if (isSkipped) return this.#skipBlank(block, record, notices);
    this.#reporter.recordFollows(block.width(record));
    if (block.firstRecord + record === 1) this.#reporter.path(block, record);

    const width = block.width(record);
    const row = cellsWithNulls(block, record);
    while (row.length > this.#used && row.at(-1) === "") row.pop();
    this.#width ??= width;
    if (this.#ordinaryRows === 0) this.#tellFacts();
    const fits = width === this.#width ||
      row.length === this.#used && (!this.#options.strict || width === this.#rowWidth);
    const mayRepair = this.#repairer && depth < REPAIR_DEPTH && (!fits || notices.length > 0);
    if (mayRepair && this.#repair(block, record, notices, depth)) return;
    this.#reporter.report(block, record, this.#withDoubts(block, record, notices));
    if (this.#options.header === true) this.#reporter.names ??= [...row];
    if (!fits) this.#reporter.width(block, record, this.#width);

    const { select } = this.#options;
    const quoting = quotedCells(block, record);
    const number = block.firstRecord + record;
    this.#emit(withProvenance(
      select ? select.map((field) => field < row.length ? row[field]! : "") : row,
      new Provenance(
        origin,
        block.start(record),
        block.line(record),
        number,
        quoting,
        this.#layout,
        sizeOf(row),
      ),
    ));
    const isOrdinary = fits && notices.length === 0 && row.length === Math.min(width, this.#used);
    if (
      isOrdinary && width !== this.#builderWidth && ++this.#ordinaryRows % BUILDER_INTERVAL === 0
    ) {
      this.#askForBuilder(block, width, row.length);
    }
  }

  #withDoubts(block: Block, record: number, all: readonly Notice[]): readonly Notice[] {
    const notices = this.#options.unwraps && all.length > 0
      ? all.filter(({ code, offset }) =>
        code !== "stray_quote" || !WRAPPED.test(block.cell(block.fieldAt(record, offset)))
      )
      : all;
    const found = this.#inspector?.inspect(block, record, this.#width!) ?? [];
    // Damaged quotes have been reported as such.
    const isDamaged = notices.some(({ code }) => code.endsWith("_quote"));
    const doubts = found.filter(({ code }) => code !== "suspect_quote" || !isDamaged);
    return doubts.length > 0
      ? [...notices, ...doubts].sort((a, b) => a.offset - b.offset)
      : notices;
  }

  #askForBuilder({ syntax: { decimal } }: Block, width: number, used: number): void {
    const fields = this.#options.select ?? Array.from({ length: used }, (_, field) => field);
    if (fields.some((field) => field >= used)) return;
    const skipsBlank = this.#skipsEmpty === "greedy" || this.#skipsEmpty && width === 1;
    const isKept = this.#isKept;
    const plan = { width, used, skipsBlank, fields, decimal, isKept } as const;
    this.#rowBuilder = rowBuilderFor(this.#next, this.#emit, {
      ...plan,
      shape: ARRAY,
      layout: this.#layout,
    });
    this.#builderWidth = this.#rowBuilder ? width : 0;
  }

  #skipRecord(block: Block, record: number): void {
    this.#skip--;
    this.#reporter.leftOut(block, record, record + 1);
    if (this.#isTitle) this.#reporter.title(block, record, "pass skipRows: 0 to keep it");
  }

  #skipBlank(block: Block, record: number, notices: readonly RecordNotice[]): void {
    this.#reporter.report(block, record, notices);
    const width = block.width(record);
    // In a table of one column, an empty line may be a row whose cell is empty.
    if (this.#width === undefined || width === 1 && this.#width > 1) return;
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
