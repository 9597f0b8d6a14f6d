import type { Brief } from "../../core/brief.ts";
import type { Row } from "../../core/cells/filled.ts";
import { addFault, type Draft } from "../../core/rows/draft.ts";
import type { Provenance } from "../../core/rows/provenance.ts";
import type { Settled } from "../../core/settled.ts";
import type { Block } from "../../core/tokens/block.ts";
import { unsampled } from "../../core/types/column.ts";
import type { RowRun } from "../../fast/rows/plan.ts";
import type { Matcher } from "../../guess/records/matcher.ts";
import type { TableStart } from "../../guess/records/table_reader.ts";
import { sameItems } from "../../stream/helpers/strings.ts";
import { type ChainRun, startChain } from "../../stream/stages/converter.ts";
import { ignore } from "../../stream/stages/flow.ts";
import { recordLinks, typingLinks } from "../chains/chain.ts";
import { namingLink } from "../chains/links.ts";
import type { ReadOptions } from "../chains/options.ts";
import { checkHeader } from "./_header_check.ts";
import { isAddedHeading, isSurplusHeading, ownPositions, surplusFault } from "./_returned_file.ts";
import type { Sorter } from "./_sorter.ts";
import type { ImportedColumn } from "./result.ts";

/** What the tables of one reading share. */
interface SharedParts {
  readonly matcher: Matcher;

  readonly sorter: Sorter;
  /** Absent for the first table itself. */
  readonly first: TableRun | undefined;
}

/** Names and types the records of one table, and says afterwards what its columns were. */
export class TableRun {
  readonly start: TableStart;
  readonly run: ChainRun<Block>;
  readonly #settings: ReadOptions;
  readonly #settled: Settled = {};
  /** The keys of the widest record, and of the widest that has no cell too many. */
  #widest: readonly string[] = [];
  #widestFitting: readonly string[] = [];

  constructor(start: TableStart, given: ReadOptions, told: Brief, shared: SharedParts) {
    const { matcher, sorter, first } = shared;
    const { names = [] } = start;
    const [settings, brief] = matching(given, told, names, matcher);
    this.start = start;
    this.#settings = settings;
    const isLikeFirst = !first || sameItems(names, first.start.names ?? []);
    const header = isLikeFirst ? undefined : [...names];
    const hasSurplus = names.some(isSurplusHeading);
    const last: RowRun<Draft> = {
      push: (draft) => {
        const fault = hasSurplus ? surplusFault(draft.provenance, names) : undefined;
        if (fault) addFault(draft, fault);
        if (!draft.faults) this.#noteNames(draft.shape.names!);
        sorter.take(draft, header);
      },
      ...!hasSurplus && { rowBuilder: (plan) => sorter.rowBuilder(plan, header) },
    };
    const links = [
      ...recordLinks(settings, brief),
      namingLink(settings, brief),
      ...typingLinks(settings, brief),
    ];
    this.run = startChain([...links, () => last], ignore, this.#settled);
  }

  /** The names that the columns were given or read with. Made-up ones are blank. */
  get names(): readonly string[] {
    return this.#settled.header ?? [];
  }

  /** The file's own headings, without the blank one that a delimiter at the line's end makes. */
  get headings(): string[] {
    const { names = [] } = this.start;
    return this.#settings.header === true ? [...this.names] : [...names];
  }

  /** A record that is wider than the header adds columns. */
  get columns(): ImportedColumn[] {
    const { typed, context } = this.#settled;
    const names = context?.names ?? [];
    const all = this.#widest.length > names.length ? this.#widest : names;
    return all.map((name, at) => {
      const column = typed?.columnNamed(name) ?? unsampled(name, at, this.#settings);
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
    const { typed, context } = this.#settled;
    const names = context?.names ?? [];
    return this.#widestFitting.slice(names.length).map((name, at) => [
      name,
      typed ? typed.empty(names.length + at, name, name) : "",
    ]);
  }

  #noteNames(names: readonly string[]): void {
    if (names.length > this.#widest.length) this.#widest = names;
    const fits = names.length <= this.#settled.widths!.width!;
    if (fits && names.length > this.#widestFitting.length) this.#widestFitting = names;
  }
}

/** The options and the brief under which the matcher names the columns that have these headings. */
function matching(
  settings: ReadOptions,
  brief: Brief,
  headings: Row,
  matcher: Matcher,
): [ReadOptions, Brief] {
  const hasHeader = settings.header === true;
  if (hasHeader) matcher.takeFirstHeader(headings);
  const isReturned = hasHeader && headings.some(isAddedHeading);
  const select = settings.select ?? (isReturned ? ownPositions(headings) : undefined);

  function matchNames(header: Row, provenance: Provenance): string[] {
    const placement = matcher.place(header);
    checkHeader(placement, header, provenance, settings, brief);
    return placement.names;
  }
  return [{ ...settings, select }, { ...brief, matchNames }];
}
