import { hasHeader, hasValue, HEADER_SAMPLE, isRecord } from "../../core/cells/header.ts";
import type { HeaderOptions } from "../../core/headers/options.ts";
import { listed } from "../../core/headers/row_namer.ts";
import { spelt, StreamNamer } from "../../core/headers/stream_namer.ts";
import { createIssue } from "../../core/issues/create_issue.ts";
import type { Finding } from "../../core/issues/finding.ts";
import type { Draft } from "../../core/rows/draft.ts";
import { missingError } from "../../core/rows/missing_columns.ts";
import { positionIn } from "../../core/rows/names.ts";
import type { RowSettings } from "../../core/rows/options.ts";
import type { Provenance } from "../../core/rows/provenance.ts";
import { positionOfCell } from "../../core/rows/rescan.ts";
import type { Settled } from "../../core/rows/settled.ts";
import { indexedShape, recordShape, type Shape } from "../../core/rows/shape.ts";
import type { TypeSettings } from "../../core/types/options.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { noHeaderError, requiredNames, respell } from "./wanted_names.ts";

/** Where a later stage takes `types`, its names are checked here: it may never see a row. */
export type HeaderSettings =
  & HeaderOptions
  & Pick<TypeSettings, "types" | "onAbsent">
  & Pick<RowSettings, "known">
  & {
    /** An import's own way to name the columns, and to check them against `types`. */
    readonly matchNames?: (header: readonly string[], provenance: Provenance) => string[];
  };

const LIKE_RECORD: Finding = {
  code: "suspect_header",
  cause: "the first row is taken for names, but looks like the records below it",
  advice: [{
    action: "if the file has no header, pass its names as header, or",
    option: "header",
    value: "auto",
  }],
};

/** A namer that also judges whether the first row is a header, and matches names loosely. */
export class HeaderFinder extends StreamNamer {
  readonly #options: HeaderSettings;
  #held: Draft[] = [];

  constructor(given: HeaderSettings, emit: Emit<Draft>, settled: Settled) {
    const { header = true, known } = given;
    const options = {
      ...given,
      header: known?.header ?? header,
    };
    super(options, emit, settled);
    this.#options = options;
  }

  override push(row: Draft): void {
    if (this.names) return super.push(row);
    if (this.#held.push(row) > HEADER_SAMPLE || !this.#isInDoubt()) this.halt();
  }

  end(): void {
    this.halt();
    const { looseNames, header } = this.#options;
    if (!this.names && looseNames && typeof header !== "object") {
      throw noHeaderError(this.#options);
    }
  }

  /** Reads the header from the rows that are held, if that is still to do. */
  halt(): void {
    const held = this.#held;
    this.#held = [];
    const [first] = held;
    if (!first) return;
    const { header, looseNames, onIssue } = this.#options;
    const isHeader = header === "auto" ? hasHeader(held.map(spelt)) : header === true;
    const names = isHeader ? spelt(first) : listed(header, first);
    if (looseNames && !isHeader && names !== header) throw noHeaderError(this.#options);
    if (header === true && onIssue && isRecord(held.map(spelt))) {
      onIssue(createIssue(LIKE_RECORD, positionOfCell(first.provenance)));
    }
    this.readHeader(names, first);
    for (const row of held.slice(Number(isHeader))) super.push(row);
  }

  protected override shapeOf(names: readonly string[]): Shape {
    return this.#options.indexed ? indexedShape(names) : recordShape(names);
  }

  protected override wishes(header: readonly string[], provenance: Provenance): string[] {
    if (this.#options.matchNames) return this.#options.matchNames(header, provenance);
    const named = super.wishes(header, provenance);
    return this.#options.looseNames ? respell(named, this.#options, provenance) : named;
  }

  protected override checkNames(
    names: readonly string[],
    select: (string | number)[],
    header: Provenance,
  ): void {
    const { onAbsent, matchNames } = this.#options;
    const required = matchNames ? [] : requiredNames(this.#options);
    const types = required.filter((name) => positionIn(names, name) < 0);
    if (onAbsent) types.splice(0).forEach(onAbsent);
    if (types.length + select.length > 0) throw missingError({ types, select }, names, header);
  }

  /** Whether the rows below have a say about the first. A header of words needs no second look. */
  #isInDoubt(): boolean {
    const { header, onIssue } = this.#options;
    if (header !== true) return header === "auto";
    return this.#held.length > 1 || onIssue !== undefined && hasValue(spelt(this.#held[0]!));
  }
}
