// The converters of the main entry: the core's, with guesses before them and fast paths inside.

import type { Brief } from "../../core/brief.ts";
import { checkedSyntax } from "../../core/dialect/conflicts.ts";
import { sampleFirstRecords } from "../../core/rows/first_records.ts";
import type { RowSettings } from "../../core/rows/options.ts";
import { showsWidths } from "../../core/rows/widths.ts";
import { tokenConverter } from "../../core/tokens/converter.ts";
import type { TokenizeOptions } from "../../core/tokens/options.ts";
import { Tokenizer } from "../../core/tokens/tokenizer.ts";
import type { TypeOptions } from "../../core/types/options.ts";
import { KernelTokenizer } from "../../fast/kernel/kernel_tokenizer.ts";
import { FastParser } from "../../fast/rows/fast_parser.ts";
import { FastNamer } from "../../fast/rows/fast_stages.ts";
import { FastTyper } from "../../fast/rows/fast_typer.ts";
import { textInputFor } from "../../guess/encoding/text_input_for.ts";
import type { HeaderSettings } from "../../guess/records/header_finder.ts";
import { repairRecords, ROWS_FOR_REPAIR } from "../../guess/records/repair.ts";
import { watchForStrays } from "../../guess/records/stray_rows.ts";
import { sampleForTitle, showsTable, skipCounted, skipTitle } from "../../guess/records/titles.ts";
import { GUESSER } from "../../guess/values/guesser.ts";
import { regionOf } from "../../guess/values/region_of.ts";
import type { Link } from "../../stream/stages/converter.ts";

export function tokenLink(options: TokenizeOptions, brief: Brief = {}): Link {
  return tokenConverter(options, {
    Kind: options.simd === false ? Tokenizer : KernelTokenizer,
    syntaxOf: checkedSyntax,
    inputFor: ({ encoding }, settled) => textInputFor({ encoding }, settled),
  }, brief);
}

/** The converters from blocks to drafts of rows. */
export function rowLinks(given: RowSettings, brief: Brief = {}): Link[] {
  const { header, repair, onIssue, table, skipRows = header ? "auto" : 0 } = given;
  const options = { ...given, skipRows };
  const links: Link[] = [skipCounted(options, brief)];
  if (!brief.known) links.push(...samplingLinks(options));
  if (skipRows === "auto") links.push(skipTitle(options, brief));
  if (repair) links.push(repairRecords(options, brief));
  if (header && onIssue && table === undefined) links.push(watchForStrays(options, brief));
  const parsing = { ...brief, readsDumps: true };
  links.push((emit, next, settled) => new FastParser(options, parsing, emit, next, settled));
  return links;
}

/** The converter that takes a sample of the first records, if any of those behind it needs one. */
function samplingLinks(options: RowSettings): Link[] {
  const { header, repair, skipRows, strict } = options;
  if (repair) {
    return [sampleFirstRecords((rows) => rows.length >= ROWS_FOR_REPAIR && showsTable(rows))];
  }
  if (skipRows === "auto") return [strict ? sampleFirstRecords(showsTable) : sampleForTitle];
  return header ? [sampleFirstRecords((rows) => showsWidths(rows, options))] : [];
}

export function namingLink(options: HeaderSettings, brief: Brief = {}): Link {
  return (emit, next, settled) => new FastNamer(options, brief, emit, next, settled);
}

export function typingLink(options: TypeOptions, given: Brief = {}): Link {
  const brief = { ...given, region: regionOf(options), guesser: GUESSER };
  return (emit, next, settled) => new FastTyper(options, brief, emit, next, settled);
}
