import { remembering } from "../../stream/helpers/lazily.ts";
import { times } from "../../stream/helpers/numbers.ts";
import { quoted } from "../issues/create_issue.ts";
import type { Finding } from "../issues/finding.ts";
import { type UniqueName, uniqueNames } from "../rows/names.ts";
import { Padding } from "../rows/padding.ts";
import { MOST_LAYOUTS } from "../rows/record_reader.ts";
import type { Shape } from "../rows/shape.ts";
import type { HeaderOptions } from "./options.ts";

/** The cells that may be made up for each character of a short row, and each cell of a full one. */
const PADDING_RATE = 8;

export type ShapeOf = (names: readonly string[]) => Shape;

/** The names of one table's columns, and the shape of its records. */
export class ColumnNames {
  /** The header's names, and then those made up for cells beyond it. */
  readonly names: string[];
  /** How many of them the header has. */
  readonly width: number;
  /** For the cells that short rows are given. */
  readonly padding: Padding = new Padding(PADDING_RATE);
  readonly #uniqueName: UniqueName;
  /** The shape of the records that have this many cells. */
  readonly shapeFor: (width: number) => Shape;

  /** `onRepeat` hears of each name that the header has already. */
  constructor(
    header: readonly string[],
    shapeOf: ShapeOf,
    onRepeat: (finding: Finding, position: number) => void,
  ) {
    this.#uniqueName = uniqueNames(header);
    this.width = header.length;
    this.names = header.map((wanted, position) => {
      const name = this.#uniqueName(wanted, position);
      if (name !== wanted && wanted.trim() !== "") {
        const cause = `the name ${quoted(wanted)} is repeated, so this column is ${quoted(name)}`;
        onRepeat({ code: "duplicate_header", cause }, position);
      }
      return name;
    });
    this.shapeFor = remembering((width: number) => shapeOf(this.#namesUpTo(width)), MOST_LAYOUTS);
  }

  #namesUpTo(width: number): string[] {
    const { names } = this;
    while (names.length < width) names.push(this.#uniqueName("", names.length));
    return names.slice(0, width);
  }
}

/** The names of a table without a header: the caller's, or else a blank one for each cell. */
export function listed(header: HeaderOptions["header"], width: number): readonly string[] {
  return typeof header === "object" && header.length > 0 ? header : times(width, () => "");
}
