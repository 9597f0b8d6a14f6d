import { times } from "../../stream/helpers/numbers.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { hasValue } from "../../core/cells/header.ts";
import { listed } from "../../core/headers/column_names.ts";
import { headerFor, Namer, type Naming, plainNaming, spelt } from "../../core/headers/namer.ts";
import type { HeaderOptions } from "../../core/headers/options.ts";
import { createIssue } from "../../core/issues/create_issue.ts";
import type { Finding } from "../../core/issues/finding.ts";
import { missingError } from "../../core/rows/missing_columns.ts";
import { positionIn } from "../../core/rows/names.ts";
import { positionOfCell } from "../../core/rows/rescan.ts";
import { keepGroup, type RowGroup, type RowTrace, traceAt } from "../../core/rows/row_group.ts";
import { indexedShape, recordShape } from "../../core/rows/shape.ts";
import { FEW_ROWS } from "../../core/rows/widths.ts";
import { findHead } from "../tables/head.ts";
import { DOUBTS } from "./_table_findings.ts";
import type { RecordConfig, TableState } from "./config.ts";
import { Matcher, refuseClashes } from "./matcher.ts";
import { noHeaderError, requiredNames, wantedNames } from "./wanted_names.ts";

/** What a reader of several tables, or an import, adds to the naming of columns. */
export interface NameRules {
  /** Takes a name in `types` that this table lacks, as another may have it. */
  readonly onAbsent?: ((name: string) => void) | undefined;
  /** Names the columns and checks them against `types`, in the place of `rename` and `looseNames`. */
  readonly matchNames?: (header: readonly string[], trace: RowTrace) => string[];
}

/** Where a later stage takes `types`, its names are checked here: it may never see a row. */
export type HeaderConfig = HeaderOptions & NameRules & Pick<RecordConfig, "types" | "known">;

const LIKE_RECORD: Finding = {
  code: "suspect_header",
  cause: "the first row is taken for names, but looks like the records below it",
  advice: [{
    action: "if the file has no header, pass its names as header, or",
    option: "header",
    value: "auto",
  }],
};

/** Holds the first rows back from a namer, until they show whether the first is a header. */
export class HeaderFinder {
  readonly #namer: Namer;
  readonly #config: HeaderConfig;
  readonly #state: TableState;
  #held: RowGroup[] = [];
  #count = 0;

  constructor(config: HeaderConfig, emit: Emit<RowGroup>, state: TableState) {
    const { known } = config;
    this.#config = known?.header ? { ...config, header: known.header } : config;
    this.#state = state;
    this.#namer = new Namer(config, emit, state, fullNaming(config));
  }

  push(group: RowGroup): void {
    if (this.#namer.columns) return this.#namer.push(group);
    this.#count += group.count;
    const isSure = this.#count >= FEW_ROWS || !this.#isInDoubt(this.#held[0] ?? group);
    this.#held.push(isSure ? group : keepGroup(group));
    if (isSure) this.halt();
  }

  end(): void {
    this.halt();
    const { looseNames, header } = this.#config;
    if (!this.#namer.columns && looseNames && typeof header !== "object") {
      throw noHeaderError(this.#config);
    }
  }

  /** Reads the header from the rows that are held, if that is still to do. */
  halt(): void {
    const held = this.#held;
    this.#held = [];
    const [first] = held;
    if (!first) return;
    const { looseNames, onIssue } = this.#config;
    const header = headerFor(this.#config, first);
    const head = this.#isInDoubt(first)
      ? findHead(firstRowsOf(held), { hasNoTitle: true })
      : undefined;
    const hasNames = head ? head.end > head.start : this.#state.hasHeader;
    const isHeader = header === "auto" ? hasNames === true : header === true;
    const names = isHeader ? spelt(first, 0) : listed(header, first.width);
    if (looseNames && !isHeader && names !== header) throw noHeaderError(this.#config);
    const tell = (finding: Finding) =>
      onIssue?.(createIssue(finding, positionOfCell(traceAt(first, 0))));
    if (header === "auto" && head?.doubt === "header") tell(DOUBTS.header);
    else if (header === true && head && !hasNames && !head.doubt) tell(LIKE_RECORD);
    this.#namer.readHeader(names, first, isHeader);
    if (isHeader) held[0] = first.slice(1);
    for (const group of held) if (group.count > 0) this.#namer.push(group);
  }

  /** Whether the rows below have a say about the first. A header of words needs no second look. */
  #isInDoubt(first: RowGroup): boolean {
    const header = headerFor(this.#config, first);
    if (header === "auto") return this.#state.hasHeader === undefined;
    return header === true && this.#config.onIssue !== undefined && hasValue(spelt(first, 0));
  }
}

function firstRowsOf(groups: readonly RowGroup[]): string[][] {
  return groups.flatMap((group) =>
    times(Math.min(group.count, FEW_ROWS), (row) => spelt(group, row))
  )
    .slice(0, FEW_ROWS);
}

/** The core's naming, with loose names, indexed rows, and the names that `types` asks for. */
function fullNaming(options: HeaderConfig): Naming {
  const { matchNames, onAbsent } = options;
  function wishes(header: readonly string[], trace: RowTrace): string[] {
    if (!options.looseNames) return plainNaming(options).wishes(header, trace);
    const names = new Set(Object.values(wantedNames(options)).flat());
    const fields = [...names].map((name) => ({
      name,
      isOptional: true,
      heading: undefined,
      parts: [],
    }));
    const placement = new Matcher(fields, options).place(header);
    refuseClashes(placement, header, trace);
    return placement.names;
  }
  return {
    wishes: matchNames ?? wishes,
    check(names, select, header) {
      const required = matchNames ? [] : requiredNames(options);
      const absent = required.filter((name) => positionIn(names, name) < 0);
      if (onAbsent) absent.forEach(onAbsent);
      const types = onAbsent ? [] : absent;
      if (types.length + select.length > 0) throw missingError({ types, select }, names, header);
    },
    shapeOf: options.indexed ? indexedShape : recordShape,
  };
}
