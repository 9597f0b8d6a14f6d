import { type Chunk, type Trace, withTrace } from "../stream/stages/stage.ts";
import { plainNumber, plainTruth } from "./cells/text.ts";
import { type Detector, type Dialect, MARK_RULES, simpleSyntax } from "./dialect/dialect.ts";
import { ColumnNames, listed } from "./headers/namer.ts";
import { createIssue, startOfRow } from "./issues/issues.ts";
import { checkCoreOptions, either, FUNCTION, oneOf, pick } from "./issues/option_rules.ts";
import type { CoreRowOptions } from "./options.ts";
import { isSkipped, sampling, skipper, skippingOf } from "./rows/record_reader.ts";
import { keptWidth, RECORD_RULES, Reporter, showsWidths, widthsOf } from "./rows/reporter.ts";
import { quotedCells, sizeOf } from "./rows/row_group.ts";
import { recordShape } from "./rows/shape.ts";
import type { Records } from "./tokens/records.ts";
import { decodeWhole, scanWhole } from "./tokens/text_input.ts";
import type { Known, RowOf } from "./types/row_types.ts";

/** Options of the core's {@linkcode parse}. It has fewer than `readCsv`, to stay small. */
export interface CoreParseOptions
  extends Omit<Dialect, "backslashes">, Omit<CoreRowOptions, "select"> {
  /** Chooses the marks that you leave out, from the start of the text: `guessDelimiter`, or your own. */
  detect?: false | Detector | undefined;
  /** `true` reads each unquoted cell that is a number or a boolean, and `"cells"` quoted ones too. */
  types?: boolean | "cells" | undefined;
}

const RULES = {
  ...MARK_RULES,
  ...RECORD_RULES,
  detect: either(oneOf(false), FUNCTION),
  types: oneOf(false, true, "cells"),
};

/** The characters that a detector is shown. */
const SAMPLE_LENGTH = 1 << 15;

/**
 * Reads a whole string or `Uint8Array` in the dialect that you give, or else as RFC 4180 in UTF-8.
 *
 * @example
 * ```ts
 * import { parse } from "@rowflow/csv/core";
 *
 * parse("a;b\n1;2", { delimiter: ";", header: true }); // [{ a: "1", b: "2" }]
 * ```
 */
export function parse<const Options extends CoreParseOptions = Record<never, never>>(
  input: Chunk | ArrayBuffer,
  options?: Known<Options, CoreParseOptions>,
): RowOf<Options>[] {
  const given: CoreParseOptions = options ?? {};
  checkCoreOptions(given, RULES);
  const { header, detect, types, onIssue } = given;
  const [text, fault] = decodeWhole(input instanceof ArrayBuffer ? new Uint8Array(input) : input);
  const found = detect && detect(text.slice(0, SAMPLE_LENGTH));
  const syntax = simpleSyntax(found ? { ...found, ...pick(given, MARK_RULES) } : given);

  // Going through `readCsv` would add all that holds a stream together to the smallest bundle.
  const parts: [block: Records, from: number][] = [];
  skipper(given, (...part) => parts.push(part))(scanWhole(text, syntax, fault));
  const sample: string[][] = [];
  const addToSample = sampling(sample, () => showsWidths(sample, given));
  if (header) parts.some((part) => addToSample(...part));

  const rows: object[] = [];
  let columns: ColumnNames | undefined;
  // Semicolons are the delimiter of countries that put points between thousands.
  const isWary = found && syntax.delimiter === ";";

  function addRow(block: Records, record: number, cells: unknown[]): void {
    if (header && !columns) {
      columns = new ColumnNames(
        header === true ? cells as string[] : listed(header, cells.length),
        recordShape,
        (details) => onIssue?.(createIssue(details, startOfRow(block.placeOf(record)))),
      );
      withTrace(rows, { context: { names: columns.names } } as Trace);
      if (header === true) return;
    }
    if (types) typeCells(cells, types === true ? quotedCells(block, record) : undefined, isWary);
    rows.push(columns ? recordOf(cells, columns, block, record) : cells);
  }

  const [skipping, widths] = [skippingOf(given), widthsOf(sample, given)];
  const reporter = new Reporter(given);
  for (const [block, from] of parts) {
    for (let record = from; record < block.count; record++) {
      if (isSkipped(block, record, skipping)) {
        reporter.blank(block, record, widths);
        continue;
      }
      reporter.kept(block, record, widths);
      const cells = block.cells(record);
      if (cells.length > widths.used!) cells.length = keptWidth(block, record, widths);
      addRow(block, record, cells);
    }
  }
  return rows as RowOf<Options>[];
}

/** If it `isWary`, a number such as `1.200` stays text. */
function typeCells(
  cells: unknown[],
  quoted: unknown[] | undefined,
  isWary?: boolean,
): void {
  for (let at = 0; at < cells.length; at++) {
    const text = cells[at] as string;
    const staysText = quoted?.[at] || (isWary && /^-?[1-9]\d{0,2}\.\d{3}$/.test(text));
    if (!staysText) cells[at] = plainTruth(text) ?? plainNumber(text) ?? text;
  }
}

/** What the stages' `Namer` does where nothing is renamed or selected. */
function recordOf(cells: unknown[], columns: ColumnNames, block: Records, record: number): object {
  const { padding, width } = columns;
  padding.earn(cells.length < width ? sizeOf(cells) : width);
  if (cells.length < width) padding.spend(width - cells.length, block.placeOf(record));
  while (cells.length < width) cells.push("");
  const { build, names, isReordered } = columns.shapeFor(cells.length);
  return isReordered ? withTrace(build(cells), { context: { names } } as Trace) : build(cells);
}
