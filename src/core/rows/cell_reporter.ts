import { partitionPoint } from "../../stream/helpers/search.ts";
import { copy } from "../../stream/helpers/strings.ts";
import type { Position } from "../issues/create_issue.ts";
import type { Issue, Notice } from "../issues/csv_error.ts";
import type { Block } from "../tokens/block.ts";
import type { Records } from "../tokens/records.ts";
import type { ReportOptions, RowSettings } from "./options.ts";
import { Reporter } from "./reporter.ts";
import type { Widths } from "./widths.ts";

const CELL_CODES = /_(?:quote|character|encoding)$/;

/** A reporter that also says which cell a fault is in. */
export class CellReporter extends Reporter<Block> {
  /** The header, once it is known. */
  #names: readonly string[] | undefined;

  constructor(options: ReportOptions & Pick<RowSettings, "known">) {
    super(options);
    const { header, known } = options;
    this.#names = typeof header === "object" ? header : header ? known?.header : undefined;
  }

  override kept(block: Block, record: number, widths: Widths): void {
    super.kept(block, record, widths);
    if (this.options.header === true) this.#names ??= block.cells(record);
  }

  protected override issueOf(
    block: Block,
    record: number,
    notice: Notice,
    position: Position,
  ): Issue {
    const issue = super.issueOf(block, record, notice, position);
    if (!CELL_CODES.test(notice.code)) return issue;
    const at = positionAt(block, record, notice.offset);
    const field = this.#names?.[at];
    return {
      ...issue,
      ...field && { field },
      value: copy(block.cell(block.firstField(record) + at)),
    };
  }
}

/** The position in its record of the field that an offset lies in. */
export function positionAt(block: Records, record: number, offset: number): number {
  const second = block.firstField(record) + 1;
  return partitionPoint(block.width(record) - 1, (at) => block.offset(second + at) <= offset);
}
