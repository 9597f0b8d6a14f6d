import type { Emit } from "../stream/stages/converter.ts";
import type { Chunk } from "../stream/stages/stage.ts";
import { type Trace, withTrace } from "../stream/stages/trace.ts";
import type { Dialect } from "./dialect/dialect.ts";
import { MARK_RULES, simpleSyntax } from "./dialect/syntax.ts";
import { ColumnNames, listed } from "./headers/column_names.ts";
import { createIssue, startOfRow } from "./issues/create_issue.ts";
import { checkCoreOptions, oneOf } from "./issues/option_rules.ts";
import type { CoreRowOptions } from "./options.ts";
import { type Draft, finish } from "./rows/draft.ts";
import { sampling } from "./rows/first_records.ts";
import { RECORD_RULES } from "./rows/options.ts";
import { Reporter } from "./rows/reporter.ts";
import { RowParser } from "./rows/row_parser.ts";
import { recordShape } from "./rows/shape.ts";
import { skipper } from "./rows/skip_rows.ts";
import { showsWidths } from "./rows/widths.ts";
import type { Records } from "./tokens/records.ts";
import { scanWhole } from "./tokens/whole_text.ts";
import type { RowOf } from "./types/named_row.ts";
import type { Known } from "./types/typed_row.ts";

/** Options of the core's {@linkcode parse}. It has fewer than `readCsv`, to stay small. */
export interface CoreParseOptions
  extends Omit<Dialect, "backslashes">, Omit<CoreRowOptions, "select"> {
  /** Changes nothing. It lets the same options serve the main entry. */
  detect?: false | undefined;
}

const RULES = { ...MARK_RULES, ...RECORD_RULES, detect: oneOf(false) };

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
  const syntax = simpleSyntax(given);
  const block = scanWhole(input instanceof ArrayBuffer ? new Uint8Array(input) : input, syntax);
  const { header } = given;

  // Going through `readCsv` would add all that holds a stream together to the smallest bundle.
  const parts: [block: Records, from: number][] = [];
  skipper(given, (...part) => parts.push(part))(block);
  const sample: string[][] = [];
  const addToSample = sampling(sample, () => showsWidths(sample, given));
  if (header) parts.some((part) => addToSample(...part));

  const rows: object[] = [];
  const keep = (row: Draft) => void rows.push(finish(row));
  const parser = new RowParser(given, {
    emit: header
      ? naming(given, keep, (names) => withTrace(rows, { context: { names } } as Trace))
      : keep,
    settled: { sample },
    reporter: new Reporter(given),
    originOf: ({ text }) => ({ text, syntax }),
  });
  for (const part of parts) parser.push(...part);
  return rows as RowOf<Options>[];
}

/** What the stages' `Namer` does where nothing is renamed, selected or typed. */
function naming(
  { header, onIssue }: CoreParseOptions,
  emit: Emit<Draft>,
  onNames: Emit<readonly string[]>,
): Emit<Draft> {
  const emptyAt = () => "";
  let columns: ColumnNames | undefined;
  return (row) => {
    if (!columns) {
      columns = new ColumnNames(
        header === true ? row.cells as string[] : listed(header, row),
        recordShape,
        (finding) => onIssue?.(createIssue(finding, startOfRow(row.provenance))),
      );
      onNames(columns.names);
      if (header === true) return;
    }
    columns.pad(row, emptyAt);
    row.shape = columns.shapeFor(row.cells.length);
    row.provenance.layout = row.shape;
    emit(row);
  };
}
