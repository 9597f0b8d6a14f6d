import { mostCommon, times } from "../stream/helpers/basics.ts";
import { plainSyntax } from "./dialect/dialect.ts";
import { Records } from "./tokens/records.ts";
import { Scanner } from "./tokens/scanner.ts";

/** Where two fit as well, the first is taken: a comma is more often part of a cell than the others. */
const DELIMITERS = "\t;|,";
const MOST_RECORDS = 32;

/**
 * A small `detect`, which chooses among `,` `;` tab and `|`. It takes the one that gives most of the
 * first rows one width, and a comma if the text has none of them.
 *
 * @example
 * ```ts
 * import { guessDelimiter, parse } from "@rowflow/csv/core";
 *
 * parse("part;mass\nbolt;4,5", { detect: guessDelimiter }); // [["part", "mass"], ["bolt", "4,5"]]
 * ```
 */
export function guessDelimiter(sample: string): { delimiter: string } {
  let best = ",";
  let most = 0;
  for (const delimiter of DELIMITERS) {
    const syntax = plainSyntax({ delimiter });
    const tables = new Scanner(sample, syntax, { final: true }).scan(0, MOST_RECORDS);
    const block = new Records(sample, syntax, tables);
    const widths = times(block.count, (record) => block.width(record)).filter((width) => width > 1);
    const usual = mostCommon(widths);
    const rows = widths.filter((width) => width === usual).length;
    // With the wrong delimiter, quotes land in the middle of fields.
    const score = rows / (1 + block.issues.length);
    if (score <= most) continue;
    best = delimiter;
    most = score;
  }
  return { delimiter: best };
}
