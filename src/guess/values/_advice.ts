import { splitAmount } from "../../core/cells/amounts.ts";
import { quoted } from "../../core/issues/create_issue.ts";
import { MISFIT } from "../../core/types/cell_reader.ts";
import type { Spelling } from "../../core/types/column_type.ts";
import { looksLikeDate, ordersOf } from "../../core/types/dates.ts";
import { NUMBER_FORMATS } from "../../core/types/infer.ts";
import { currencyOf } from "../../core/types/misfits.ts";
import { parser } from "../../core/types/readers.ts";
import { patternExpression } from "./_patterned_dates.ts";

const NULL_WORD =
  /^(?:#?n\/?a|n\.[ad]\.?|nan|nil|null|none|missing|unknown|\\n|#[\w/]+[!?]|[-–—?.*x:]+)$/i;
const NO_SUCH_DAY = "there is no such day or time";
const AS_PERCENT = 'give the column the type "percent" to read it';
const AS_NULL = "if it means no value, add it to nullValues";

/** What would make a cell fit a type. */
export function advise(text: string, format: Spelling): string {
  const { type } = format;
  if (!/\d/.test(text) || NULL_WORD.test(text)) return AS_NULL;
  if (!format.format && parser(format, false)(text) !== MISFIT) {
    return `give the column the type "${type}" to read it`;
  }
  if (format.format) {
    const fits = patternExpression(format.format).test(text);
    return fits ? NO_SUCH_DAY : `it does not follow the pattern ${quoted(format.format)}`;
  }
  if (type === "date") {
    if (ordersOf(text).length > 0) return "its day and month are in another order; check dateOrder";
    return looksLikeDate(text) ? NO_SUCH_DAY : 'give its pattern, as { type: "date", format }';
  }
  if (format.hasInt64 && /\d{19}/.test(text)) return 'it needs over 64 bits, so use "string"';
  if (type !== "boolean") {
    if (type === "percent" && splitAmount(text) && currencyOf(text) !== "%") {
      return "it has no % sign";
    }
    if (type !== "percent" && currencyOf(text) === "%") return AS_PERCENT;
    if (/^[-+]?\d{16,999}$/.test(text)) return 'it is too large to be exact, so use "bigint"';
    const marks = NUMBER_FORMATS.find((marks) =>
      parser({ type, ...marks }, false)(text) !== MISFIT
    );
    if (marks) return `it is spelt with ${JSON.stringify(marks)}, which a column's type can say`;
  }
  return "give the column another type, or a function that reads it";
}
