import { finishSteps, type Steps } from "../../stream/helpers/steps.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import type { Decimal } from "../dialect/dialect.ts";
import type { Draft } from "../rows/draft.ts";
import { uniqueNames } from "../rows/names.ts";
import type { Settled } from "../rows/settled.ts";
import { ARRAY } from "../rows/shape.ts";
import { toFormat } from "./column_type.ts";
import { hasSpelling } from "./decider.ts";
import { mayGroupByPoints } from "./marks.ts";
import { isByColumn, namesColumns, type TypeSettings } from "./options.ts";
import { markIn, Sample } from "./sample.ts";
import { isOpen } from "./type_table.ts";
import { TypedColumns } from "./typed_columns.ts";

/** What the typer adds to the settled: the columns, before any row of them is emitted. */
export interface SettledTypes extends Settled {
  typed?: TypedColumns | undefined;
}

/** Holds a sample of rows if the types need one, and then types each row's cells. */
export class RowTyper {
  protected sample: Sample | undefined;
  protected typed: TypedColumns | undefined;
  readonly #options: TypeSettings;
  protected readonly emit: Emit<Draft>;
  readonly #settled: SettledTypes;
  readonly #needsSample: boolean;
  /** For rows of no known file, which pass unheld until one has a number with a mark. */
  #awaitsMark = false;
  #provenMark: Decimal | undefined;

  constructor(options: TypeSettings, emit: Emit<Draft>, settled: SettledTypes) {
    const { types, known } = this.#options = options;
    this.emit = emit;
    this.#settled = settled;
    settled.typed = undefined;
    const listed = typeof types === "object" ? Object.values(types) : [];
    const formats = listed.flatMap((type) => toFormat(type) ?? []);
    const hasOpenType = options.wholeUpTo
      ? formats.some(hasSpelling)
      : formats.some((format) => isOpen(format, options));
    this.#needsSample = !known?.types &&
      (isByColumn(types) || options.region?.decimal !== undefined || hasOpenType);
  }

  push(row: Draft): void {
    if (this.#awaitsMark && row.cells.some(hasMark)) {
      this.typed = undefined;
      this.#awaitsMark = false;
    }
    if (this.typed) return this.pass(row);
    const sample = this.sample ??= this.startSample(row);
    sample.add(row);
    const isNeeded = this.#needsSample || this.#isMarkInDoubt(sample, row);
    if (!isNeeded || sample.isComplete()) this.end();
  }

  /** Settles the columns from the sample, if that is still to do, and passes its rows on. */
  end(): void {
    const { sample } = this;
    if (!sample) return;
    this.sample = undefined;
    this.run(this.#settle(sample), sample);
  }

  protected run(steps: Steps, _sample: Sample): void {
    finishSteps(steps);
  }

  *#settle(sample: Sample): Steps {
    const { types, known } = this.#options;
    const { first } = sample;
    const isHeader = first.shape === ARRAY && !known?.types &&
      (namesColumns(types) || isByColumn(types) && sample.isHeaded);
    const spelling = [...first.cells];
    const names = isHeader ? namesIn(spelling) : known?.types?.names ?? first.shape.names;
    sample.countsFirst = !isHeader && !known?.types;
    const typed = this.typed = this.#settled.typed = new TypedColumns(this.#options, sample, names);
    yield* typed.decide();
    // Whether the first row is a header is for a later stage to say, so its spelling is kept.
    const isKept = isHeader || typed.convert(first);
    const empty = (at: number, name?: string) => typed.empty(at, name);
    const untyped = { cells: spelling, typed: [...first.cells], empty };
    first.provenance.layout = { ...first.provenance.layout, untyped };
    if (isKept) this.emit(first);
    yield* this.passOn(sample);
  }

  protected startSample(first: Draft): Sample {
    return new Sample(first);
  }

  protected *passOn({ rows }: Sample): Steps {
    for (const row of rows) yield this.pass(row);
  }

  halt(): void {
    this.end();
  }

  protected pass(row: Draft): void {
    if (this.typed!.convert(row)) this.emit(row);
  }

  /** Typing cell by cell needs a sample only while the decimal mark is in doubt. */
  #isMarkInDoubt({ syntax, isRebuilt, first }: Sample, row: Draft): boolean {
    const { types = true, decimal, known } = this.#options;
    if (types !== true && types !== "cells" || decimal || known?.types) return false;
    if (syntax) {
      return mayGroupByPoints(syntax, this.#options) || isRebuilt && syntax.decimal === ",";
    }
    this.#awaitsMark = row === first && !row.cells.some(hasMark);
    return !this.#awaitsMark && (this.#provenMark ??= markIn(row.cells)) !== ".";
  }
}

function hasMark(cell: unknown): boolean {
  return typeof cell === "string" && /^-?\d*[.,]\d+$/.test(cell);
}

function namesIn(cells: readonly unknown[]): string[] {
  const header = cells.map(String);
  return header.map(uniqueNames(header));
}
