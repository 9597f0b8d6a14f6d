import { checkOptions, pick } from "../dialect/_options.ts";
import { CsvRow } from "../row/csv_row.ts";
import { type Converter, endAll, startChain } from "../stream/_converter.ts";
import { ignore } from "../stream/_flow.ts";
import { slices } from "../stream/_slices.ts";
import { isBytes } from "../stream/_sources.ts";
import type { Chunk } from "../stream/stage.ts";
import { TYPE_RULES } from "../types/_options.ts";
import type { Typer } from "../types/_typer.ts";
import { typing } from "../types/_typing.ts";
import type { TypeFormat, TypeName } from "../types/column_type.ts";
import { Naming } from "./_naming.ts";
import { READ_RULES } from "./_options.ts";
import { rowChain } from "./_reading.ts";
import type { ReadOptions } from "./read_csv.ts";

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
  options: ReadOptions = {},
): Record<string, TypeName | TypeFormat> {
  checkOptions(options, READ_RULES);
  const { header = true } = options;
  const isCsv = typeof sample === "string" || isBytes(sample);
  const items: Iterable<unknown> = isCsv ? slices(sample) : sample;
  let typer: Typer | undefined;
  let naming: Naming | undefined;
  const name: Converter<object, object> = (emit) => {
    const arrays = naming = new Naming({ ...options, header }, emit, undefined);
    const isNamed = (row: object) => !header || !Array.isArray(row) || row instanceof CsvRow;
    return {
      push: (row) => isNamed(row) ? emit(row) : arrays.push(row as unknown[]),
      end: () => arrays.end(),
    };
  };
  const typeOptions = { ...pick(options, TYPE_RULES), types: "columns" } as const;
  const run = startChain([
    ...isCsv ? rowChain({ ...options, header }, "streamed") : [],
    name as Converter<never, unknown>,
    typing(typeOptions, (settled) => typer = settled),
  ], ignore);
  for (const item of items) {
    run.push(item);
    if (typer) break;
  }
  if (!typer) endAll(run);
  const formats = typer?.formats ??
    naming?.columns?.map((name) => [name, { type: "string" }] as const);
  return Object.fromEntries((formats ?? []).map(([key, format]) => [key, simplify(format)]));
}

/** A bare name where it says the same. */
function simplify(format: TypeFormat): TypeName | TypeFormat {
  const { type, decimal, thousands, dateOrder } = format;
  return decimal === "," || thousands || dateOrder ? format : type;
}
