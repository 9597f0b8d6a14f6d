// The converters of the main entry: the core's, with guesses before them and fast paths inside.

import { checkedSyntax } from "../../core/dialect/conflicts.ts";
import type { Extended } from "../../core/dialect/dialect.ts";
import { type IsEnough, sampleFirstRecords } from "../../core/rows/first_records.ts";
import type { RowSettings } from "../../core/rows/options.ts";
import { showsWidths } from "../../core/rows/widths.ts";
import { tokenConverter } from "../../core/tokens/converter.ts";
import type { TokenizeOptions } from "../../core/tokens/options.ts";
import type { QuoteSettings } from "../../core/tokens/quote_watch.ts";
import type { PartSettings } from "../../core/tokens/text_input.ts";
import { Tokenizer } from "../../core/tokens/tokenizer.ts";
import type { TypeSettings } from "../../core/types/options.ts";
import { KernelTokenizer } from "../../fast/kernel/kernel_tokenizer.ts";
import { FastParser } from "../../fast/rows/fast_parser.ts";
import { FastNamer } from "../../fast/rows/fast_stages.ts";
import { FastTyper } from "../../fast/rows/fast_typer.ts";
import { textInputFor } from "../../guess/encoding/text_input_for.ts";
import type { HeaderSettings } from "../../guess/records/header_finder.ts";
import type { InspectorSettings } from "../../guess/records/inspector.ts";
import { repairRecords, ROWS_FOR_REPAIR } from "../../guess/records/repair.ts";
import { watchForStrays } from "../../guess/records/stray_rows.ts";
import { sampleForTitle, skipCounted, skipTitle } from "../../guess/records/titles.ts";
import { startsPlainly } from "../../guess/tables/title.ts";
import { GUESSER } from "../../guess/values/guesser.ts";
import { regionOf } from "../../guess/values/region_of.ts";
import type { Link } from "../../stream/stages/converter.ts";

/** What becomes of the rows. It changes what is worth optimising, and no result. */
export type Fate = "kept" | "streamed";

export function tokenLink(options: Extended<TokenizeOptions> & PartSettings & QuoteSettings): Link {
  return tokenConverter(options, {
    Kind: options.simd === false ? Tokenizer : KernelTokenizer,
    syntaxOf: checkedSyntax,
    inputFor: ({ encoding }, settled) => textInputFor({ encoding }, settled),
  });
}

/** The converters from blocks to drafts of rows. */
export function rowLinks(given: RowSettings & InspectorSettings, fate: Fate): Link[] {
  const { header, repair, onIssue, known, table, skipRows = header ? "auto" : 0 } = given;
  const options = { ...given, skipRows };
  const findsTitle = skipRows === "auto";
  const isEnough: IsEnough = (rows) =>
    repair
      ? startsPlainly(rows, ROWS_FOR_REPAIR)
      : findsTitle
      ? startsPlainly(rows)
      : showsWidths(rows, options);
  const links: (Link | false | undefined)[] = [
    skipCounted(options),
    !known && (repair || findsTitle || !!header) &&
    (findsTitle && !repair && !options.strict ? sampleForTitle : sampleFirstRecords(isEnough)),
    findsTitle && skipTitle(options),
    repair && repairRecords(options),
    header && onIssue && table === undefined && watchForStrays(options),
    (emit, next, settled) => new FastParser(options, fate === "kept", emit, next, settled),
  ];
  return links.filter((link) => !!link);
}

export function namingLink(options: HeaderSettings): Link {
  return (emit, next, settled) => new FastNamer(options, emit, next, settled);
}

export function typingLink(given: TypeSettings): Link {
  const options = { ...given, region: regionOf(given), guesser: GUESSER };
  return (emit, next, settled) => new FastTyper(options, emit, next, settled);
}
