import { remembering } from "../../stream/helpers/lazily.ts";
import { sameItems } from "../../stream/helpers/strings.ts";
import { type ChainRun, type Emit, startChain } from "../../stream/stages/converter.ts";
import { ignore } from "../../stream/stages/flow.ts";
import type { Row } from "../../core/cells/filled.ts";
import { type BuildRows, tieContext } from "../../core/rows/own_rows.ts";
import { layoutOfRecords } from "../../core/rows/record_reader.ts";
import { eachRow, keepGroup, rangeOf, RowGroup, type RowTrace } from "../../core/rows/row_group.ts";
import type { Block } from "../../core/tokens/block.ts";
import type { RecordRange } from "../../core/tokens/records.ts";
import { unsampled } from "../../core/types/column.ts";
import type { Matcher } from "../../guess/records/matcher.ts";
import type { TableStart } from "../../guess/records/table_reader.ts";
import { type CodeState, rowBuilder } from "../../fast/rows/row_builder.ts";
import { namingLink, recordLinks, typingLinks } from "../chains/chain.ts";
import type { ReadConfig, ReadState } from "../chains/config.ts";
import { checkHeader } from "./_header_check.ts";
import {
  isAddedHeading,
  isSurplusHeading,
  ownPositions,
  withSurplusFault,
} from "./_returned_file.ts";
import type { ImportConfig } from "./_terms.ts";
import type { ImportedColumn } from "./result.ts";

/** Neighbouring rows of data, before a schema has seen them. An object for each would cost a third more time. */
export interface DataRows {
  readonly records: object[];
  readonly lines: number[];
  /** Empty if they are wanted only of a row that is rejected. */
  readonly cells: string[][];
  /** Where the rows are, if any of them may be rejected. One that has `faults` comes alone. */
  readonly group: RowGroup | undefined;
  /** Their headings, if those are not the first table's. */
  readonly header: string[] | undefined;
}

/** What the tables of one reading share. */
interface SharedParts {
  readonly config: ImportConfig;
  readonly state: CodeState;
  readonly emit: Emit<DataRows>;
  /** Absent for the first table itself. */
  readonly first: TableRun | undefined;
}

/** Names, types and builds the records of one table, and says afterwards what its columns were. */
export class TableRun {
  readonly start: TableStart;
  readonly run: ChainRun<Block>;
  readonly #config: ReadConfig;
  readonly #shared: SharedParts;
  readonly #state: ReadState = {};
  readonly #header: DataRows["header"];
  readonly #buildRecords: BuildRows;
  readonly #buildCells: BuildRows;
  /** The keys of the widest record, and of the widest that has no cell too many. */
  #widest: readonly string[] = [];
  #widestFitting: readonly string[] = [];

  constructor(start: TableStart, given: ReadConfig, shared: SharedParts) {
    const { first, state, config: { matcher } } = shared;
    const { names = [] } = start;
    const config = matching(given, names, matcher);
    this.start = start;
    this.#config = config;
    this.#shared = shared;
    const isLikeFirst = !first || sameItems(names, first.start.names ?? []);
    this.#header = isLikeFirst ? undefined : [...names];
    this.#buildRecords = rowBuilder(state, config.sharesStrings);
    this.#buildCells = rowBuilder(state);

    const push = names.some(isSurplusHeading)
      ? (group: RowGroup) => eachRow(group, (row) => this.#take(withSurplusFault(row, names)))
      : (group: RowGroup) => this.#take(group);
    const links = [...recordLinks(config), namingLink(config), ...typingLinks(config)];
    this.run = startChain([...links, () => ({ push })], ignore, this.#state);
  }

  #take(group: RowGroup): void {
    const { config: { givesCells, judgesRows }, emit } = this.#shared;
    const range = rangeOf(group)!;
    if (!group.faults) this.#noteNames(group.layout.shape.names!);
    const records: object[] = [];
    this.#buildRecords(group, records);
    tieContext(group, records);
    const cells: string[][] = [];
    if (givesCells) {
      const layout = layoutOfFields(range.block.width(range.first));
      this.#buildCells(new RowGroup(range, group.count, layout), cells);
    }
    emit({
      records,
      lines: linesOf(range, group.count),
      cells,
      group: judgesRows || group.faults ? keepGroup(group.with(group.layout, [])) : undefined,
      header: this.#header,
    });
  }

  /** The names that the columns were given or read with. Made-up ones are blank. */
  get names(): readonly string[] {
    return this.#state.header ?? [];
  }

  /** The file's own headings, without the blank one that a delimiter at the line's end makes. */
  get headings(): string[] {
    const { names = [] } = this.start;
    return this.#config.header === true ? [...this.names] : [...names];
  }

  /** A record that is wider than the header adds columns. */
  get columns(): ImportedColumn[] {
    const { typed, context } = this.#state;
    const names = context?.names ?? [];
    const all = this.#widest.length > names.length ? this.#widest : names;
    return all.map((name, at) => {
      const column = typed?.columnNamed(name) ?? unsampled(name, at, this.#config);
      const { currency } = column.spelling;
      const type = column.spelling.type === "percent" ? "percent" : column.holds;
      return currency ? { name, type, currency } : { name, type };
    });
  }

  /**
   * The empty cells of the last columns, if those have no name and their first value came late.
   * Records that have nothing there lack them.
   */
  get lateColumns(): (readonly [name: string, empty: unknown])[] {
    const { typed, context } = this.#state;
    const names = context?.names ?? [];
    return this.#widestFitting.slice(names.length).map((name, at) => [
      name,
      typed ? typed.empty(names.length + at, name, name) : "",
    ]);
  }

  #noteNames(names: readonly string[]): void {
    if (names.length > this.#widest.length) this.#widest = names;
    const fits = names.length <= this.#state.widths!.width!;
    if (fits && names.length > this.#widestFitting.length) this.#widestFitting = names;
  }
}

/** For all the fields of a record, as an array. */
const layoutOfFields = /* @__PURE__ */ remembering(
  (width: number) => layoutOfRecords(width),
  4,
);

function linesOf({ block, first }: RecordRange, count: number): number[] {
  const lines = new Array<number>(count);
  for (let row = 0; row < count; row++) lines[row] = block.line(first + row);
  return lines;
}

/** The reading in which the matcher names the columns that have these headings. */
function matching(config: ReadConfig, headings: Row, matcher: Matcher): ReadConfig {
  const hasHeader = config.header === true;
  if (hasHeader) matcher.takeFirstHeader(headings);
  const isReturned = hasHeader && headings.some(isAddedHeading);
  const select = config.select ?? (isReturned ? ownPositions(headings) : undefined);
  function matchNames(header: Row, trace: RowTrace): string[] {
    const placement = matcher.place(header);
    checkHeader(placement, header, trace, config);
    return placement.names;
  }
  return { ...config, select, matchNames };
}
