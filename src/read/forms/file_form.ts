// What a new cell has to keep to, apart from its column.
import { encodingName } from "../../stream/encodings/decoders.ts";
import { type Encoding, findEncoding } from "../../stream/encodings/encodings.ts";
import type { Dialect, Syntax } from "../../core/dialect/dialect.ts";
import { createError, quoted, START } from "../../core/issues/issues.ts";
import type { WriteOptions } from "../../core/writing/options.ts";
import type { DetectState } from "../../guess/dialect/detect_dialect.ts";

/** The encoding in which a file is added to. `label` is the caller's, which may be narrower. */
export function encodingToKeep(name: string, label: string | undefined): Encoding {
  if (name === "iso-2022-jp") {
    throw createError({
      code: "invalid_encoding",
      cause: `a file in ${
        quoted(name)
      } cannot be changed, as its bytes depend on those before them`,
      advice: [{ action: "convert it to UTF-8 first" }],
      isOfFile: true,
    }, START);
  }
  return findEncoding(label && encodingName(label) === name ? label : name);
}

export function isAscii(text: string): boolean {
  return !/[\x80-\uffff]/.test(text);
}

/** The marks by which a file shows that it is meant for a spreadsheet. */
export function targetOf(
  { input, hasSepLine }: DetectState,
): Pick<WriteOptions, "bom" | "sepLine"> {
  return { bom: input!.hasByteOrderMark, sepLine: hasSepLine };
}

/** What stands between two cells. Without its spaces, a padded file would soon not be seen as one. */
export function separatorOf({ delimiter, trim }: Syntax, given: Pick<Dialect, "trim">): string {
  const isPadded = trim && given.trim === undefined && delimiter !== " ";
  return isPadded ? `${delimiter} ` : delimiter;
}
