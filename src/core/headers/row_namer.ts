import type { Emit } from "../../stream/stages/converter.ts";
import { createIssue, type Position, quoted, startOfRow } from "../issues/create_issue.ts";
import type { Draft } from "../rows/draft.ts";
import { type UniqueName, uniqueNames } from "../rows/names.ts";
import { Padding } from "../rows/padding.ts";
import { type Provenance, sizeOf } from "../rows/provenance.ts";
import { recordShape, type Shape } from "../rows/shape.ts";
import type { HeaderOptions } from "./options.ts";

/** The most shapes that are kept for rows wider than the header. */
const CACHED_SHAPES = 64;
/** The cells that may be made up for each character of a short row, and each cell of a full one. */
const PADDING_RATE = 8;

/** Takes the first row for the names, unless they are given, and makes records of the others. */
export class RowNamer {
  /** The header's names, and then those made up for cells beyond it. */
  protected names: string[] | undefined;
  /** How many of them the header has. */
  protected width = 0;
  readonly #options: HeaderOptions;
  protected readonly emit: Emit<Draft>;
  protected readonly padding = new Padding(PADDING_RATE);
  #uniqueName: UniqueName | undefined;
  readonly #shapes: Shape[] = [];

  constructor(options: HeaderOptions, emit: Emit<Draft>) {
    this.#options = options;
    this.emit = emit;
  }

  push(row: Draft): void {
    if (!this.names) {
      const { header = true } = this.#options;
      this.readHeader(header === true ? row.cells as string[] : listed(header, row), row);
      if (header === true) return;
    }
    this.arrange(row);
    this.emit(row);
  }

  protected readHeader(header: readonly string[], row: Draft): void {
    const uniqueName = this.#uniqueName = uniqueNames(header);
    this.width = header.length;
    this.names = header.map((wanted, position) => {
      const name = uniqueName(wanted, position);
      if (name !== wanted && wanted.trim() !== "") {
        const cause = `the name ${quoted(wanted)} is repeated, so this column is ${quoted(name)}`;
        this.#options.onIssue?.(
          createIssue({ code: "duplicate_header", cause }, this.placeOf(row.provenance, position)),
        );
      }
      return name;
    });
  }

  /** Gives a row a cell for each name, and its shape. */
  protected arrange(row: Draft): void {
    this.pad(row);
    row.provenance.layout = row.shape = this.shapeFor(row.cells.length);
  }

  protected pad({ cells, provenance }: Draft): void {
    if (cells.length >= this.width) return this.padding.earn(cells.length);
    this.padding.earn(sizeOf(cells));
    this.padding.spend(this.width - cells.length, provenance);
    while (cells.length < this.width) cells.push(this.emptyAt(cells.length));
  }

  protected emptyAt(_position: number): unknown {
    return "";
  }

  protected shapeFor(width: number): Shape {
    const surplus = width - this.width;
    let shape = this.#shapes[surplus];
    if (!shape) {
      const names = this.names!;
      while (names.length < width) names.push(this.#uniqueName!("", names.length));
      shape = this.shapeOf(names.slice(0, width));
      if (surplus < CACHED_SHAPES) this.#shapes[surplus] = shape;
    }
    return shape;
  }

  protected shapeOf(names: readonly string[]): Shape {
    return recordShape(names);
  }

  protected placeOf(row: Provenance, _position: number): Position {
    return startOfRow(row);
  }
}

/** The names of a table without a header: the caller's, or else a blank one for each cell. */
export function listed(header: HeaderOptions["header"], first: Draft): readonly string[] {
  return typeof header === "object" && header.length > 0 ? header : first.cells.map(() => "");
}
