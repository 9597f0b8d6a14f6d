import type { Emit } from "../stream/stages/converter.ts";
import type { Chunk } from "../stream/stages/stage.ts";
import { type Trace, withTrace } from "../stream/stages/trace.ts";
import type { Dialect } from "./dialect/dialect.ts";
import { MARK_RULES, simpleSyntax } from "./dialect/syntax.ts";
import { ColumnNames, listed } from "./headers/column_names.ts";
import { createIssue, startOfRow } from "./issues/create_issue.ts";
import { checkCoreOptions, oneOf } from "./issues/option_rules.ts";
import type { CoreRowOptions } from "./options.ts";
import { sampling } from "./rows/first_records.ts";
import { RECORD_RULES } from "./rows/options.ts";
import { buildRows, tieContext } from "./rows/own_rows.ts";
import { RecordReader } from "./rows/record_reader.ts";
import { Reporter } from "./rows/reporter.ts";
import type { RowGroup } from "./rows/row_group.ts";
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
  function keep(group: RowGroup): void {
    buildRows(group, rows);
    tieContext(group, rows);
  }
  const onNames = (names: readonly string[]) => withTrace(rows, { context: { names } } as Trace);
  const emit = header ? naming(given, keep, onNames) : keep;
  const reader = new RecordReader(given, new Reporter(given), emit, { sample });
  for (const part of parts) reader.push(...part);
  return rows as RowOf<Options>[];
}

/** What the stages' `Namer` does where nothing is renamed, selected or typed. */
function naming(
  { header, onIssue }: CoreParseOptions,
  emit: Emit<RowGroup>,
  onNames: Emit<readonly string[]>,
): Emit<RowGroup> {
  let columns: ColumnNames | undefined;
  return (group) => {
    if (!columns) {
      const start = startOfRow(group.placeOf(0));
      columns = new ColumnNames(
        header === true ? group.cells(0) as string[] : listed(header, group.width),
        recordShape,
        (finding) => onIssue?.(createIssue(finding, start)),
      );
      onNames(columns.names);
      if (header === true) group = group.slice(1);
    }
    const fields = columns.padded(group.layout.fields);
    const shape = columns.shapeFor(fields.length);
    const layout = { ...group.layout, fields, shape, context: { names: shape.names } };
    columns.payFor(group, (rows) => emit(rows.with(layout)));
  };
}
