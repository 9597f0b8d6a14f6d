import { isBlank } from "../detect/_cell_kinds.ts";
import { createIssue, quoted } from "../dialect/_issue.ts";
import { CsvError, type IssueCode } from "../dialect/csv_error.ts";
import type { Notice } from "../dialect/dialect.ts";
import type { Block } from "../scan/_block.ts";
import type { Repair } from "./_repair.ts";
import type { RowOptions } from "./parse_rows.ts";

const STRICT_CODES: readonly IssueCode[] = [
  "unclosed_quote",
  "stray_quote",
  "invalid_encoding",
  "too_few_fields",
  "too_many_fields",
];

/** Tells `onIssue` about a record, or throws if the reader is strict. */
export class Reporter {
  readonly #options: Pick<RowOptions, "strict" | "onIssue">;

  constructor(options: RowOptions) {
    this.#options = options;
  }

  /** `notices` are in the order of their offsets. */
  faults(block: Block, record: number, notices: readonly Notice[]): void {
    const { strict, onIssue } = this.#options;
    if (notices.length === 0 || !strict && !onIssue) return;
    const locator = block.locator(record);
    for (const { code, problem, offset } of notices) {
      const issue = createIssue(code, problem, locator.locate(offset));
      if (strict && STRICT_CODES.includes(code)) throw new CsvError(issue);
      onIssue?.(issue);
    }
  }

  width(block: Block, record: number, expected: number): void {
    const width = block.width(record);
    const fields = width === 1 ? "1 field" : `${width} fields`;
    const problem = `this record has ${fields} where the table has ${expected}; ` +
      "check the delimiter and quotes, or pass repair: true";
    const notice: Notice = width < expected
      ? { code: "too_few_fields", problem, offset: block.start(record) }
      : {
        code: "too_many_fields",
        problem,
        offset: block.offset(block.firstField(record) + expected),
      };
    this.faults(block, record, [notice]);
  }

  title(block: Block, record: number): void {
    const title = block.cells(record).find((cell) => !isBlank(cell));
    if (title === undefined) return;
    const problem = `the line ${quoted(title)} is skipped as a title; pass skipRows: 0 to keep it`;
    this.faults(block, record, [{ code: "title_skipped", problem, offset: block.start(record) }]);
  }

  repair(block: Block, record: number, { problem, offset }: Repair): void {
    this.faults(block, record, [{ code: "repaired", problem, offset }]);
  }
}
