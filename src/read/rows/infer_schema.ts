import type { Extended } from "../../core/dialect/dialect.ts";
import { RowNamer } from "../../core/headers/row_namer.ts";
import { CsvRow } from "../../core/rows/csv_row.ts";
import {
  type Emit,
  endAll,
  type Link,
  type Run,
  startChain,
} from "../../stream/stages/converter.ts";
import { ignore } from "../../stream/stages/flow.ts";
import { slices } from "../../stream/stages/slices.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import type { Spelling, TypeFormat, TypeName } from "../../core/types/column_type.ts";
import { typeConverter } from "../../core/types/row_typer.ts";
import type { TypedColumns } from "../../core/types/typed_columns.ts";
import { isBytes } from "../../stream/helpers/bytes.ts";
import { tableChain } from "../chains/chain.ts";
import { checkReadOptions, type ReadOptions } from "../chains/options.ts";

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
