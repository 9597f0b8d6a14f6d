import { quoted } from "../issues/create_issue.ts";
import type { Finding } from "../issues/finding.ts";
import type { Draft } from "../rows/draft.ts";
import { type UniqueName, uniqueNames } from "../rows/names.ts";
import { Padding } from "../rows/padding.ts";
import { sizeOf } from "../rows/provenance.ts";
import type { Shape } from "../rows/shape.ts";
import type { HeaderOptions } from "./options.ts";

/** The most shapes that are kept for rows wider than the header. */
const CACHED_SHAPES = 64;
/** The cells that may be made up for each character of a short row, and each cell of a full one. */
const PADDING_RATE = 8;

/** The names of one table's columns, and the shape of its records. */
export class ColumnNames {
  /** The header's names, and then those made up for cells beyond it. */
  readonly names: string[];
  /** How many of them the header has. */
  readonly width: number;
  readonly padding: Padding = new Padding(PADDING_RATE);
  readonly #uniqueName: UniqueName;
  readonly #shapeOf: ShapeOf;
  readonly #shapes: Shape[] = [];

  /** `onRepeat` hears of each name that the header has already. */
  constructor(
    header: readonly string[],
    shapeOf: ShapeOf,
    onRepeat: (finding: Finding, position: number) => void,
  ) {
    this.#uniqueName = uniqueNames(header);
    this.#shapeOf = shapeOf;
    this.width = header.length;
    this.names = header.map((wanted, position) => {
      const name = this.#uniqueName(wanted, position);
      if (name !== wanted && wanted.trim() !== "") {
        const cause = `the name ${quoted(wanted)} is repeated, so this column is ${quoted(name)}`;
        onRepeat({ code: "duplicate_header", cause }, position);
      }
      return name;
    });
  }

  /** Gives a short row a cell for each name. */
  pad({ cells, provenance }: Draft, emptyAt: (position: number) => unknown): void {
    if (cells.length >= this.width) return this.padding.earn(cells.length);
    this.padding.earn(sizeOf(cells));
    this.padding.spend(this.width - cells.length, provenance);
    while (cells.length < this.width) cells.push(emptyAt(cells.length));
  }

  shapeFor(width: number): Shape {
    const surplus = width - this.width;
    let shape = this.#shapes[surplus];
    if (!shape) {
      const { names } = this;
      while (names.length < width) names.push(this.#uniqueName("", names.length));
      shape = this.#shapeOf(names.slice(0, width));
      if (surplus < CACHED_SHAPES) this.#shapes[surplus] = shape;
    }
    return shape;
  }
}

export type ShapeOf = (names: readonly string[]) => Shape;

/** The names of a table without a header: the caller's, or else a blank one for each cell. */
export function listed(header: HeaderOptions["header"], first: Draft): readonly string[] {
  return typeof header === "object" && header.length > 0 ? header : first.cells.map(() => "");
}
