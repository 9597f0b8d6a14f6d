import { copy } from "../../stream/helpers/strings.ts";
import type { Issue, IssueCode } from "../issues/csv_error.ts";
import type { Finding, FindingAt } from "../issues/finding.ts";
import type { Block } from "../tokens/block.ts";
import { positionAt } from "./harm.ts";
import type { ReportOptions } from "./options.ts";
import { Reporter } from "./reporter.ts";
import type { Widths } from "./widths.ts";

const CELL_CODES: readonly IssueCode[] = [
  "unclosed_quote",
  "stray_quote",
  "suspect_quote",
  "control_character",
  "invalid_encoding",
];

/** A reporter that also says which cell a fault is in. */
export class CellReporter extends Reporter<Block> {
  /** The header, once it is known. */
  #names: readonly string[] | undefined;

  constructor(options: ReportOptions) {
    super(options);
    const { header, known } = options;
    this.width = known?.widths?.width;
    if (typeof header === "object") this.#names = header;
    else if (header) this.#names = known?.header;
  }

  override kept(block: Block, record: number, widths: Widths): Issue[] | undefined {
    super.kept(block, record, widths);
    if (this.options.header === true) this.#names ??= block.cells(record);
    return undefined;
  }

  /** Whether the next record that is kept is the header. */
  protected get awaitsHeader(): boolean {
    return this.options.header === true && !this.#names;
  }

  protected override detailed(block: Block, record: number, notice: FindingAt): Finding {
    if (!CELL_CODES.includes(notice.code)) return notice;
    const at = positionAt(block, record, notice.offset);
    const value = copy(block.cell(block.firstField(record) + at));
    return { ...notice, field: this.#names?.[at] || undefined, value };
  }
}
