import { detectConverter } from "../detect/converter.ts";
import { DETECT_RULES } from "../detect/options.ts";
import { optionsError } from "../issues/create_issue.ts";
import { checkOptions, pick } from "../issues/option_rules.ts";
import { RowNamer } from "../names/row_namer.ts";
import type { RowOptions } from "../parse/options.ts";
import { RowParser } from "../parse/row_parser.ts";
import { tokenConverter } from "../scan/converter.ts";
import { type Chain, convertAll, type Converter } from "../stage/converter.ts";
import { slices } from "../stage/slices.ts";
import type { Chunk } from "../stage/stage.ts";
import { typeConverter } from "../types/converter.ts";
import { namesColumns, TYPE_RULES } from "../types/options.ts";
import { READ_RULES, type ReadOptions } from "./options.ts";

type Link = Converter<never, unknown>;

/** What becomes of the rows. It changes what is worth optimising, and no result. */
type Fate = "kept" | "streamed";

/** The converters from chunks to arrays of strings. `select` is theirs unless there is a header. */
export function rowChain(options: ReadOptions, fate: Fate): Link[] {
  const { header, detect, encoding, decimal, simd, maxRecordSize, maxColumns } = options;
  const select = header ? undefined : options.select;
  const skipRows = options.skipRows ?? (detect === false ? 0 : undefined);
  const rowOptions = { ...options, select, skipRows } as RowOptions;
  return [
    detectConverter(pick(options, DETECT_RULES)),
    tokenConverter({ encoding, decimal, simd, maxRecordSize, maxColumns }),
    (emit, next) => new RowParser(rowOptions, fate === "kept", emit, next),
  ];
}

/** All the converters under `readCsv`. */
export function readingChain<Row>(options: ReadOptions, fate: Fate): Chain<Chunk, Row> {
  checkOptions(options, READ_RULES);
  const { header, types = false, transform, nullValues } = options;
  if (!header) checkHeadless(options);
  const chain = rowChain(options, fate);
  if (header) chain.push((emit, next) => new RowNamer(options, emit, next));
  if (types || transform || nullValues || "emptyValue" in options) {
    chain.push(typeConverter({ ...pick(options, TYPE_RULES), types }));
  }
  return chain;
}

/** Runs a chain over a whole input. Text is scanned where it lies; bytes are decoded in slices. */
export function readAll<Row>(chain: Chain<Chunk, Row>, input: Chunk): Row[] {
  return convertAll(chain, typeof input === "string" ? [input] : slices(input));
}

function checkHeadless({ indexed, rename, select, types }: ReadOptions): void {
  const byName = {
    indexed,
    rename,
    select: select?.some((column) => typeof column === "string"),
    types: namesColumns(types),
  };
  for (const [option, needsNames] of Object.entries(byName)) {
    if (needsNames) throw optionsError(`${option} needs column names here; pass header: true`);
  }
}
