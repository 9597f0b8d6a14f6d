import { quoted } from "../dialect/_issue.ts";
import { CsvError } from "../dialect/csv_error.ts";
import type { Decimal } from "../dialect/dialect.ts";
import { cellIssue } from "../row/_cell_issue.ts";
import { isPosition, missingColumn } from "../row/_names.ts";
import { MISFIT } from "../row/_plan.ts";
import type { Provenance } from "../row/_provenance.ts";
import type { Shape } from "../row/_shape.ts";
import { type Column, createColumn, explainMisfit } from "./_columns.ts";
import type { Hints } from "./_infer.ts";
import type { Conventions } from "./_readers.ts";
import type { ColumnType, TypeFormat } from "./column_type.ts";
import type { TypeOptions } from "./infer_types.ts";

/** A row taken apart. */
export interface Unpacked {
  readonly cells: unknown[];
  readonly shape: Shape;
  readonly provenance: Provenance;
}

type Names = readonly string[] | undefined;

/**
 * The columns of one run, settled from its sample. They go by name in records, else by position.
 */
export class Typer {
  readonly decimal: Decimal;
  readonly #options: TypeOptions;
  readonly #hints: Hints;
  readonly #conventions: Conventions;
  /** The names of the first row, or those that a header above arrays gives. */
  readonly #names: Names;
  readonly #given = new Map<string | number, ColumnType | undefined>();
  readonly #columns = new Map<string | number, Column>();
  #sample: readonly Unpacked[];
  /** The columns of the last shape, by position. */
  #shape: Shape | undefined;
  #ordered: Column[] = [];

  constructor(options: TypeOptions, first: Provenance, names: Names, sample: readonly Unpacked[]) {
    const { types, dateOrder, nullValues } = this.#options = options;
    const decimal = this.decimal = options.decimal ?? first.origin?.decimal ?? ".";
    this.#hints = { decimal, isDecimalGiven: options.decimal !== undefined, dateOrder };
    const empty = "emptyValue" in options ? { value: options.emptyValue } : undefined;
    this.#conventions = { decimal, nulls: new Set(nullValues), empty };
    this.#names = names;
    this.#sample = sample;

    const known = new Set(names);
    for (const [key, type] of typeof types === "object" ? Object.entries(types) : []) {
      const isName = !Array.isArray(types) && known.has(key);
      const column = isName ? key : !isPosition(key) ? undefined : names ? names[+key] : +key;
      if (column !== undefined) this.#given.set(column, type);
      else if (type !== undefined) {
        const problem = missingColumn("types", isPosition(key) ? +key : key, names ?? []);
        throw new CsvError(cellIssue("invalid_options", problem, first, undefined));
      }
    }
    for (const { cells, shape } of sample) this.columnsOf(shape, cells.length);
    this.#sample = [];
  }

  /** The type of each column that has one. */
  get formats(): (readonly [string | number, TypeFormat])[] {
    return [...this.#columns].flatMap(([key, { format }]) =>
      format ? [[key, format] as const] : []
    );
  }

  columnsOf(shape: Shape, width: number): readonly Column[] {
    if (shape !== this.#shape) [this.#shape, this.#ordered] = [shape, []];
    const ordered = this.#ordered;
    while (ordered.length < width) ordered.push(this.#column(this.#keyOf(shape, ordered.length)));
    return ordered;
  }

  /** Types a row's cells in place. */
  convert({ cells, shape, provenance }: Unpacked): void {
    const { transform } = this.#options;
    const columns = this.columnsOf(shape, cells.length);
    const order = provenance.layout.names;
    for (let at = 0; at < cells.length; at++) {
      const column = columns[at]!;
      const text = cells[at];
      const name = (shape.names ?? this.#names)?.[at];
      if (column.reader && typeof text === "string") {
        // A stage in between may have added or dropped keys.
        const position = order && order[at] !== name ? order.indexOf(name!) : at;
        cells[at] = this.#read(column, text, name ?? at, provenance, position);
      }
      if (transform) cells[at] = transform(cells[at], at, name);
    }
  }

  /** What an empty cell at a position of an array reads as. */
  empty(position: number, name: string | undefined): unknown {
    const { reader } = this.#column(this.#names?.[position] ?? position);
    const value = reader ? reader.read("", false) : "";
    return this.#options.transform ? this.#options.transform(value, position, name) : value;
  }

  #read(column: Column, text: string, key: string | number, row: Provenance, at: number): unknown {
    const position = at < 0 ? undefined : at;
    const label = () => typeof key === "string" ? quoted(key) : `${key + 1}`;
    let value;
    try {
      value = column.reader!.read(text, at >= 0 && row.isQuoted(at));
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      const problem = `${quoted(text)} in column ${label()} was refused: ${reason}`;
      throw new CsvError(cellIssue("invalid_value", problem, row, position), { cause });
    }
    if (value !== MISFIT) return value;
    const { types, onIssue } = this.#options;
    const isInferred = types === "columns";
    const issue = () =>
      cellIssue(...explainMisfit(text, label(), column.format!, isInferred), row, position);
    if (!isInferred) throw new CsvError(issue());
    onIssue?.(issue());
    return text;
  }

  #keyOf(shape: Shape, position: number): string | number {
    return (shape.names ?? this.#names)?.[position] ?? position;
  }

  #column(key: string | number): Column {
    let column = this.#columns.get(key);
    if (!column) {
      const { types = true } = this.#options;
      const type = typeof types === "object" ? this.#given.get(key) : types;
      column = createColumn(type, () => this.#valuesOf(key), this.#hints, this.#conventions);
      this.#columns.set(key, column);
    }
    return column;
  }

  /** The sample's cells in one column, trimmed, and without blank ones and nulls. */
  #valuesOf(key: string | number): string[] {
    const values = [];
    let known: Shape | undefined;
    let position = -1;
    for (const { cells, shape } of this.#sample) {
      if (shape !== known) position = this.#positionOf(known = shape, key);
      const text = cells[position];
      if (typeof text !== "string" || this.#conventions.nulls.has(text)) continue;
      if (text.trim() !== "") values.push(text.trim());
    }
    return values;
  }

  #positionOf(shape: Shape, key: string | number): number {
    if (typeof key === "number") return key;
    // Columns are made in order, so this spares a search through a very wide header.
    const next = this.#ordered.length;
    const names = shape.names ?? this.#names ?? [];
    return names[next] === key ? next : names.indexOf(key);
  }
}
