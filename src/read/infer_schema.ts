import type { Extended } from "../dialect/dialect.ts";
import { RowNamer } from "../names/row_namer.ts";
import { CsvRow } from "../row/csv_row.ts";
import { type Emit, endAll, type Link, type Run, startChain } from "../stage/converter.ts";
import { ignore } from "../stage/flow.ts";
import { slices } from "../stage/slices.ts";
import type { Chunk } from "../stage/stage.ts";
import type { Spelling, TypeFormat, TypeName } from "../types/column_type.ts";
import { typeConverter } from "../types/converter.ts";
import type { TypedColumns } from "../types/typed_columns.ts";
import { isBytes } from "../values/bytes.ts";
import { tableChain } from "./chain.ts";
import { checkReadOptions, type ReadOptions } from "./options.ts";

/**
 * Tells what `types: "columns"` decides for a sample, in the form that `types` accepts. The sample
 * is CSV, or rows or records of strings. `header` defaults to `true`; with `false`, the keys are
 * positions.
 *
 * @example
 * ```ts
 * import { inferSchema } from "@rowflow/csv";
 *
 * inferSchema("zip;mass\n00501;4,5\n");
 * // { zip: "string", mass: { type: "number", decimal: "," } }
 * ```
 */
export function inferSchema(
  sample: Chunk | Iterable<object>,
  options: Extended<ReadOptions> = {},
): Record<string, TypeName | TypeFormat> {
  checkReadOptions(options, "split");
  const { header = true } = options;
  const isCsv = typeof sample === "string" || isBytes(sample);
  const items: Iterable<unknown> = isCsv ? slices(sample) : sample;
  let typed: TypedColumns | undefined;
  let rowNamer: RowNamer | undefined;
  const links = (own: Extended<ReadOptions>): Link[] => [
    (emit: Emit<object>): Run<object> => {
      const arrays = new RowNamer(own, emit, undefined, {});
      const isNamed = (row: object) => !header || !Array.isArray(row) || row instanceof CsvRow;
      rowNamer ??= arrays;
      return {
        push: (row) => isNamed(row) ? emit(row) : arrays.push(row as unknown[]),
        end: () => arrays.end(),
      };
    },
    typeConverter({ ...own, types: "columns" }, (settled) => typed ??= settled),
  ];
  const settings = { ...options, header };
  const run = startChain(isCsv ? tableChain(settings, "streamed", links) : links(settings), ignore);
  for (const item of items) {
    run.push(item);
    if (typed || run.isStopped) break;
  }
  if (!typed) endAll(run);
  const formats = typed?.formats ??
    rowNamer?.columns?.map((name) => [name, { type: "string" }] as const);
  return Object.fromEntries((formats ?? []).map(([key, format]) => [key, simplify(format)]));
}

/** A bare name where it says the same. */
function simplify({ hasLedgerSigns: _, hasInt64: __, ...format }: Spelling): TypeName | TypeFormat {
  const { type, decimal, thousands, dateOrder } = format;
  return decimal === "," || thousands || dateOrder ? format : type;
}
