import type { Brief } from "../../core/brief.ts";
import { hasValue } from "../../core/cells/header.ts";
import { listed } from "../../core/headers/column_names.ts";
import { headerFor, Namer, type Naming, plainNaming, spelt } from "../../core/headers/namer.ts";
import type { HeaderOptions } from "../../core/headers/options.ts";
import { createIssue } from "../../core/issues/create_issue.ts";
import type { Finding } from "../../core/issues/finding.ts";
import type { Draft } from "../../core/rows/draft.ts";
import { missingError } from "../../core/rows/missing_columns.ts";
import { positionIn } from "../../core/rows/names.ts";
import type { Provenance } from "../../core/rows/provenance.ts";
import { positionOfCell } from "../../core/rows/rescan.ts";
import { indexedShape, recordShape } from "../../core/rows/shape.ts";
import type { Settled } from "../../core/settled.ts";
import type { TypeOptions } from "../../core/types/options.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { FEW_ROWS } from "../../core/rows/widths.ts";
import { findHead } from "../tables/head.ts";
import { DOUBTS } from "./_table_findings.ts";
import { Matcher, refuseClashes } from "./matcher.ts";
import { noHeaderError, requiredNames, wantedNames } from "./wanted_names.ts";

/** Where a later stage takes `types`, its names are checked here: it may never see a row. */
export type HeaderSettings = HeaderOptions & Pick<TypeOptions, "types">;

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
  protected readonly namer: Namer;
  readonly #options: HeaderSettings;
  readonly #settled: Settled;
  #held: Draft[] = [];

  constructor(options: HeaderSettings, brief: Brief, emit: Emit<Draft>, settled: Settled) {
    this.#options = { ...options, header: brief.known?.header ?? options.header };
    this.#settled = settled;
    this.namer = new Namer(options, emit, settled, fullNaming(options, brief));
  }

  push(row: Draft): void {
    if (this.namer.columns) return this.namer.push(row);
    this.#held.push(row);
    const { length } = this.#held;
    if (length >= FEW_ROWS || (length === 1 && !this.#isInDoubt(row))) this.halt();
  }

  end(): void {
    this.halt();
    const { looseNames, header } = this.#options;
    if (!this.namer.columns && looseNames && typeof header !== "object") {
      throw noHeaderError(this.#options);
    }
  }

  /** Reads the header from the rows that are held, if that is still to do. */
  halt(): void {
    const held = this.#held;
    this.#held = [];
    const [first] = held;
    if (!first) return;
    const { looseNames, onIssue } = this.#options;
    const header = headerFor(this.#options, first);
    const head = this.#isInDoubt(first)
      ? findHead(held.map(spelt), { hasNoTitle: true })
      : undefined;
    const hasNames = head ? head.end > head.start : this.#settled.hasHeader;
    const isHeader = header === "auto" ? hasNames === true : header === true;
    const names = isHeader ? spelt(first) : listed(header, first);
    if (looseNames && !isHeader && names !== header) throw noHeaderError(this.#options);
    const tell = (finding: Finding) =>
      onIssue?.(createIssue(finding, positionOfCell(first.provenance)));
    if (header === "auto" && head?.doubt === "header") tell(DOUBTS.header);
    else if (header === true && head && !hasNames && !head.doubt) tell(LIKE_RECORD);
    this.namer.readHeader(names, first, isHeader);
    for (const row of isHeader ? held.slice(1) : held) this.namer.push(row);
  }

  /** Whether the rows below have a say about the first. A header of words needs no second look. */
  #isInDoubt(first: Draft): boolean {
    const header = headerFor(this.#options, first);
    if (header === "auto") return this.#settled.hasHeader === undefined;
    return header === true && this.#options.onIssue !== undefined && hasValue(spelt(first));
  }
}

/** The core's naming, with loose names, indexed rows, and the names that `types` asks for. */
function fullNaming(options: HeaderSettings, { matchNames, onAbsent }: Brief): Naming {
  function wishes(header: readonly string[], provenance: Provenance): string[] {
    if (!options.looseNames) return plainNaming(options).wishes(header, provenance);
    const names = new Set(Object.values(wantedNames(options)).flat());
    const fields = [...names].map((name) => ({
      name,
      isOptional: true,
      heading: undefined,
      parts: [],
    }));
    const placement = new Matcher(fields, options).place(header);
    refuseClashes(placement, header, provenance);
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
