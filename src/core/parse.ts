import type { Chunk } from "../stream/stages/stage.ts";
import type { Dialect } from "./dialect/dialect.ts";
import { MARK_RULES, simpleSyntax } from "./dialect/syntax.ts";
import { RowNamer } from "./headers/row_namer.ts";
import { checkCoreOptions, oneOf } from "./issues/option_rules.ts";
import type { CoreRowOptions } from "./options.ts";
import { type Draft, finish } from "./rows/draft.ts";
import { sampling } from "./rows/first_records.ts";
import { RECORD_RULES } from "./rows/options.ts";
import { Reporter } from "./rows/reporter.ts";
import { RowParser } from "./rows/row_parser.ts";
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

  // The converters of `readCsv`, joined by hand: with all the input at hand, nothing is held back.
  const parts: [block: Records, from: number][] = [];
  skipper(given, (...part) => parts.push(part))(block);
  const sample: string[][] = [];
  const addToSample = sampling(sample, () => showsWidths(sample, given));
  if (header) parts.some((part) => addToSample(...part));

  const rows: object[] = [];
  const keep = (row: Draft) => void rows.push(finish(row));
  const namer = header && new RowNamer(given, keep);
  const parser = new RowParser(given, {
    emit: namer ? (row) => namer.push(row) : keep,
    settled: { sample },
    reporter: given.strict || given.onIssue ? new Reporter(given) : undefined,
    originOf: ({ text }) => ({ text, syntax }),
  });
  for (const part of parts) parser.push(...part);

  return rows as RowOf<Options>[];
}
