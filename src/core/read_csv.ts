import type { Link } from "../stream/stages/converter.ts";
import { chainStage } from "../stream/stages/converter_flow.ts";
import { sliced } from "../stream/stages/slices.ts";
import type { BuiltInStage, Chunk } from "../stream/stages/stage.ts";
import { Namer } from "./headers/namer.ts";
import { refuseNames } from "./headers/options.ts";
import { checkCoreOptions, oneOf } from "./issues/option_rules.ts";
import {
  CORE_HEADER_RULES,
  CORE_ROW_RULES,
  CORE_TOKENIZE_RULES,
  type CoreReadOptions,
} from "./options.ts";
import { rowChain } from "./parse_rows.ts";
import { givingRows } from "./rows/own_rows.ts";
import { CORE_PARTS, tokenConverter } from "./tokens/converter.ts";
import type { RowOf } from "./types/named_row.ts";
import type { Known } from "./types/typed_row.ts";

/**
 * Reads text or bytes of any size in the dialect that you give: `tokenize`, `parseRows` and, with a
 * header, `withHeaders`.
 *
 * @example
 * ```ts
 * import { pipe, readCsv } from "@rowflow/csv/core";
 *
 * const file = new Blob(["part,qty\nbolt,4\n"]);
 * for await (const row of pipe(file.stream(), readCsv({ header: true }))) {
 *   console.log(row.qty); // "4"
 * }
 * ```
 */
export function readCsv<const Options extends CoreReadOptions = Record<never, never>>(
  options?: Known<Options, CoreReadOptions>,
): BuiltInStage<Chunk, RowOf<Options>> {
  const given: CoreReadOptions = options ?? {};
  checkCoreOptions(given, {
    ...CORE_TOKENIZE_RULES,
    ...CORE_ROW_RULES,
    ...CORE_HEADER_RULES,
    detect: oneOf(false),
  });
  if (!given.header) refuseNames(given);
  const rows = rowChain({ ...given, select: given.header ? undefined : given.select as number[] });
  const names: Link = (emit, _next, settled) => new Namer(given, emit, settled);
  return sliced(
    chainStage([
      tokenConverter(given, CORE_PARTS),
      ...rows,
      ...given.header ? [names] : [],
      givingRows(),
    ]),
  );
}
