import { Body } from "./_body.ts";
import type { Row } from "../../core/cells/filled.ts";
import { hasHeader } from "../../core/cells/header.ts";
import type { Block } from "../../core/tokens/block.ts";
import { hasBareLabel, LONGEST_LABEL, TOTAL } from "./_labels.ts";
import { Line } from "./_line.ts";
import { MOST_LISTED } from "./_sums.ts";
import { likelihoodOfTotal } from "./_totals.ts";

/** The rows that show which columns hold amounts, and which are filled as a rule. */
const SAMPLE_ROWS = 8;

/** Whether a row has the word for a total in it. Few do, and only those need a closer look. */
export function mayBeTotal(cells: Row): boolean {
  return cells.some((cell) => cell.length <= LONGEST_LABEL && TOTAL().test(cell));
}

/** Whether a row is labelled `Total` or the like, rather than having a name with that word in it. */
export function hasTotalLabel(cells: Row, names: Row): boolean {
  return mayBeTotal(cells) && hasBareLabel(new Line(cells), TOTAL(), names);
}

/** Adds up a table's rows, and says of the next whether it is their total. It asks nothing else of them. */
export class RunningTotal {
  readonly #header: boolean | "auto";
  readonly #firstRows: Row[] = [];
  #body: Body | undefined;

  /** `header` says whether the first row is one. */
  constructor(header: boolean | "auto") {
    this.#header = header;
  }

  add(cells: Row): void {
    if (this.#body) return this.#body.add(new Line(cells));
    this.#firstRows.push(cells);
    if (this.#firstRows.length > SAMPLE_ROWS) this.#body = this.#bodyOfFirstRows();
  }

  /** For records of one width. It makes no string of most. */
  addRecords(block: Block, from: number, to: number): void {
    let record = from;
    for (; record < to && !this.#body; record++) this.add(block.cells(record));
    for (; record < to; record += MOST_LISTED) {
      const [width, count] = [block.width(record), Math.min(MOST_LISTED, to - record)];
      for (const sum of this.#body!.sums) {
        if (sum.column < width) {
          sum.addAll(sum.list(block, block.firstField(record), width, count), count);
        }
      }
    }
  }

  /** Whether a row that has a total's label also has the sums or the gaps of one. */
  isProvenBy(cells: Row): boolean {
    return likelihoodOfTotal(new Line(cells), this.#body ?? this.#bodyOfFirstRows()) === "stated";
  }

  #bodyOfFirstRows(): Body {
    const hasNames = this.#header === "auto" ? hasHeader(this.#firstRows) : this.#header;
    const sample = this.#firstRows.map((cells) => new Line(cells));
    const header = sample.splice(0, Number(hasNames));
    const body = new Body({ title: [], header, sample });
    for (const line of sample) body.add(line);
    return body;
  }
}
