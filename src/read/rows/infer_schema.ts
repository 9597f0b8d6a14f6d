import { isBytes } from "../../stream/helpers/bytes.ts";
import { toChunk } from "../../stream/stages/bodies.ts";
import { type Converter, endAll, startChain } from "../../stream/stages/converter.ts";
import { slices } from "../../stream/stages/slices.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import { takingRows } from "../../core/rows/own_rows.ts";
import type { RowGroup } from "../../core/rows/row_group.ts";
import { ARRAY, checkRow } from "../../core/rows/shape.ts";
import type { TypeFormat, TypeName } from "../../core/types/column_type.ts";
import type { Spelling } from "../../core/types/spelling.ts";
import type { TypedColumns } from "../../core/types/typed_columns.ts";
import { HeaderFinder } from "../../guess/records/header_finder.ts";
import { type LinksFor, namingLink, tableChain, typingLink } from "../chains/chain.ts";
import type { ReadConfig, ReadState } from "../chains/config.ts";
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
  start: Chunk | ArrayBuffer | Iterable<object>,
  options: ReadOptions = {},
): Record<string, TypeName | TypeFormat> {
  checkReadOptions(options, "split");
  const { header = true } = options;
  const sample = toChunk(start);
  const isCsv = typeof sample === "string" || isBytes(sample);
  const items: Iterable<unknown> = isCsv ? slices(sample) : sample;
  const settled: ReadState = {};
  // The sample may be cut anywhere, and no value is taken from it.
  const settings = { ...options, header, strict: options.strict ?? false };
  const typing = (own: ReadConfig) =>
    typingLink({ ...own, types: own.types === "auto" ? "auto" : "columns" });
  const forTable: LinksFor = (own) => header ? [namingLink(own), typing(own)] : [typing(own)];
  const chain = isCsv
    ? tableChain(settings, forTable)
    : [takingRows(checkRow), namingArrays(settings), typing(settings)];
  // A later table must not take the place of the first.
  let typed: TypedColumns | undefined;
  const run = startChain(chain, () => void (typed ??= settled.typed), settled);
  for (const item of items) {
    run.push(item);
    if (typed || run.isStopped) break;
  }
  if (!typed) endAll(run);
  const columns = (typed ?? settled.typed)?.columns;
  if (!columns) {
    return Object.fromEntries((settled.context?.names ?? []).map((name) => [name, "string"]));
  }
  return Object.fromEntries([...columns].map(([key, { spelling }]) => [key, simplify(spelling)]));
}

/** Records have their names already. */
function namingArrays(options: ReadOptions): Converter<RowGroup, RowGroup> {
  return (emit, _next, settled) => {
    const namer = new HeaderFinder(options, emit, settled);
    return {
      push: (row) => options.header && row.layout.shape === ARRAY ? namer.push(row) : emit(row),
      end: () => namer.end(),
    };
  };
}

/** What a caller can say of a spelling, and a bare name where that says the same. */
function simplify({ type, decimal, thousands, orders }: Spelling): TypeName | TypeFormat {
  const [dateOrder] = orders?.length === 1 ? orders : [];
  if (dateOrder) return { type, dateOrder };
  if (thousands && decimal) return { type, decimal, thousands };
  return decimal === "," ? { type, decimal } : type;
}
